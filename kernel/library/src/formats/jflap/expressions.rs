//! Reads grammars and regular expressions.

use deltahat_core::notation::{EPSILON_SIGNS, quote};
use deltahat_core::regex::Regex;
use deltahat_core::{Alphabet, Error, Result, Symbol, Word};
use deltahat_lang::Value;
use roxmltree::Node;

use super::Reader;
use super::graph::{declared, members, part, split};
use super::xml::{children, field};
use crate::formats::rules;

pub fn grammar(root: Node, reader: &mut Reader) -> Result<Value> {
    let variables = declared(root, "variable_alph");
    let terminals = declared(root, "terminal_alph");
    let symbols = variables.union(&terminals);
    let mut rules = Vec::new();
    for node in children(root, "production").chain(members(root, "production_set")) {
        reader.budget.tick()?;
        let [mut left, mut right] = if reader.is_eight {
            ["lhs", "rhs"]
        } else {
            ["left", "right"]
        }
        .map(|side| field(node, side));
        let mut is_split = false;
        if !reader.is_eight {
            if format!("{left}{right}").contains(' ')
                && reader.doubt("spaces", "a space in a rule as a terminal", "no spaces")
            {
                left = left.replace(' ', "");
                right = right.replace(' ', "");
            }
            is_split = right.contains('|')
                && right != "|"
                && reader.doubt(
                    "bars",
                    format!("the | in `{right}` as a terminal"),
                    "alternatives",
                );
        }
        for right in right
            .split(|c| is_split && c == '|')
            .filter(|_| !left.is_empty())
        {
            rules.push((split(&left, &symbols)?, reader.word(right, &symbols)?));
        }
    }
    let is_variable = |symbol: &Symbol| {
        variables.contains(symbol)
            || (!terminals.contains(symbol) && symbol.as_str().starts_with(char::is_uppercase))
    };
    let named = part(root, "start_var")
        .map(|part| field(part, "value"))
        .filter(|name| !name.is_empty());
    let start = match (named, rules.first()) {
        (Some(name), _) => name,
        (None, _) if reader.is_eight => {
            return Err(Error::new("the grammar has no start variable"));
        }
        (None, None) => {
            return Err(Error::new(
                "the grammar has no rules, and so no start variable",
            ));
        }
        (None, Some((left, _))) if left.len() == 1 && is_variable(&left[0]) => left.text(),
        (None, Some((left, _))) => {
            return Err(Error::new(format!(
                "the first rule must have the start variable on its left, not `{left}`"
            ))
            .with_hint("in JFLAP a variable is one capital letter"));
        }
    };
    let hides_s =
        !reader.is_eight && start != "S" && rules.iter().any(|(left, _)| left.text() == "S");
    let prefers_s = hides_s
        && reader.doubt(
            "start",
            format!("{start}, the first left side, as the start variable"),
            "S",
        );
    let used = rules
        .iter()
        .flat_map(|(left, right)| left.iter().chain(right.iter()))
        .chain(variables.symbols());
    let variables: Vec<Symbol> = used.filter(|symbol| is_variable(symbol)).cloned().collect();
    Ok(Value::new(rules::grammar(
        &rules,
        if prefers_s { "S" } else { &start },
        &variables,
        &terminals,
        reader.budget,
    )?))
}

/// Spells the expression in the cell notation, with every symbol quoted, and reads that.
pub fn regex(root: Node, reader: &mut Reader) -> Result<Value> {
    let alphabet = declared(root, "input_alph");
    let typed =
        part(root, "exp").map_or_else(|| field(root, "expression"), |part| field(part, "exp"));
    if typed.is_empty() {
        return Err(Error::new("the regular expression is empty")
            .with_hint("in JFLAP the empty word is written !"));
    }
    let known = if alphabet.is_empty() {
        alphabet.clone()
    } else {
        alphabet.union(&Alphabet::of_chars("+*()"))
    };
    let tokens = if typed.trim().chars().count() == 1 {
        Word::of_chars(&typed)
    } else {
        split(&typed, &known)?
    };
    let mut text = String::new();
    for token in tokens.iter() {
        reader.budget.tick()?;
        let is_declared = alphabet.contains(token);
        let token = token.as_str();
        let meant = match token {
            "|" => Some(("+", "union")),
            "." | "·" => Some(("", "concatenation")),
            " " => Some(("", "no spaces")),
            "?" => Some(("?", "an optional part")),
            "∅" | "Ø" => Some(("∅", "the empty set")),
            _ if token.starts_with(EPSILON_SIGNS) => Some(("ε", "the empty word")),
            _ => None,
        };
        text += &match (token, meant) {
            ("+" | "*" | "(" | ")", _) => token.to_owned(),
            _ if is_declared => quote(token),
            ("!" | "λ", _) => "ε".to_owned(),
            (_, Some((sign, meaning)))
                if reader.is_eight
                    || reader.doubt("signs", format!("{} as a letter", quote(token)), meaning) =>
            {
                sign.to_owned()
            }
            _ => quote(token),
        };
        text.push(' ');
    }
    let regex = Regex::parse(&text, reader.budget).map_err(|mut error| {
        let shown: String = typed.chars().take(60).collect();
        error.message = format!("in the expression `{shown}`, {}", error.message);
        error.span = None;
        error.hint = None;
        error
    })?;
    Ok(Value::new(regex.value.with_symbols(&alphabet)))
}
