//! Backus–Naur form, as in `<sum> ::= <sum> "+" <term> | <term>`.

use std::collections::HashSet;

use deltahat_core::grammar::Grammar;
use deltahat_core::notation::{is_epsilon, quote};
use deltahat_core::{Budget, Error, Limit, Parsed, Result, Span, Warning};
use deltahat_lang::Value;

pub use super::backus_text::recognises;
use super::backus_text::{Piece, Written, parse};
use super::{Item, Rule, grammar, listed, yacc};
use crate::formats::Request;

pub const NAME: &str = "BNF";
const OPERATORS: &str = "()[]{}*+?";
const EMPTY_NAMES: [&str; 5] = ["<empty>", "<epsilon>", "<lambda>", "<null>", "<ε>"];

pub fn read(text: &str, request: Request) -> Result<Parsed<Value>> {
    let budget = request.budget;
    // Rules in the style of yacc are often called BNF too.
    if !recognises(text) && yacc::recognises(text) {
        return yacc::read(text, request);
    }
    let written = parse(text, budget)?;
    let Some(first) = written.first() else {
        return Err(Error::new("the file has no rules"));
    };
    if is_extended(&written) {
        return read_extended(&written, budget);
    }
    let mut reader = Reader::new(&written);
    let mut rules = Vec::new();
    for rule in &written {
        reader.add_alternatives(rule, &mut rules, budget)?;
    }
    Ok(Parsed {
        value: Value::new(grammar(&first.head, &rules, &[], budget)?),
        warnings: reader.warnings(&written),
    })
}

fn pieces<'r, 'a>(rules: &'r [Written<'a>]) -> impl Iterator<Item = &'r Piece<'a>> {
    rules.iter().flat_map(|rule| &rule.right)
}

/// Whether something looks like a repeated or optional part.
fn hints_at_operators(rules: &[Written]) -> bool {
    let opens = |piece: &Piece| matches!(piece, Piece::Sign('{' | '['));
    rules.iter().any(|rule| rule.has_suffix) || pieces(rules).any(opens)
}

/// Where all the terminals are in quotes, the signs outside them are those of EBNF.
fn is_extended(rules: &[Written]) -> bool {
    let heads: HashSet<&str> = rules.iter().map(|rule| rule.head.as_str()).collect();
    let is_operator = |piece: &Piece| matches!(piece, Piece::Sign(c) if OPERATORS.contains(*c));
    let is_bare_terminal = |piece: &Piece| match piece {
        Piece::Word(word) => !heads.contains(word) && !is_epsilon(word),
        Piece::Sign(sign) => *sign != '|' && !is_operator(piece),
        _ => false,
    };
    let quoted = || {
        pieces(rules).filter_map(|piece| match piece {
            Piece::Quoted(text) => Some(text),
            _ => None,
        })
    };
    let quotes_signs = quoted().any(|text| text.contains(|c: char| c.is_ascii_punctuation()));
    pieces(rules).any(is_operator)
        && !pieces(rules).any(is_bare_terminal)
        && (quotes_signs || (quoted().next().is_some() && hints_at_operators(rules)))
}

/// Spells the rules as a block's, one on each line, and reads that.
fn read_extended(rules: &[Written], budget: &Budget) -> Result<Parsed<Value>> {
    let spell = |piece: &Piece| match piece {
        Piece::Variable(name) => name.clone(),
        Piece::Quoted(text) if text.is_empty() => "ε".into(),
        Piece::Quoted(text) => quote(text),
        Piece::Word(word) => (*word).into(),
        Piece::Sign(sign) => sign.to_string(),
        Piece::Ellipsis => "…".into(),
    };
    let mut block = "ebnf\n".to_owned();
    for rule in rules {
        let right: Vec<String> = rule.right.iter().map(spell).collect();
        block += &format!("{} -> {}\n", rule.head, right.join(" "));
    }
    parse_block(&block, budget).map_err(|mut error| {
        let rule =
            |span: Span| rules.get(block[..span.start].matches('\n').count().checked_sub(1)?);
        error.span = error
            .span
            .take()
            .and_then(rule)
            .map(|rule| rule.span.clone());
        error
    })
}

/// An `.ebnf` file, which is read as a block with that directive is.
pub fn read_ebnf(text: &str, request: Request) -> Result<Parsed<Value>> {
    const DIRECTIVE: &str = "ebnf\n";
    let block = format!("{DIRECTIVE}{text}");
    parse_block(&block, request.budget).map_err(|mut error| {
        let in_text = |at: usize| at.saturating_sub(DIRECTIVE.len());
        error.span = error
            .span
            .map(|span| in_text(span.start)..in_text(span.end));
        error
    })
}

fn parse_block(block: &str, budget: &Budget) -> Result<Parsed<Value>> {
    let read = Grammar::parse(block, budget)?;
    let unplaced = |warning: Warning| Warning::new(warning.message, None);
    Ok(Parsed {
        value: Value::new(read.value),
        warnings: read.warnings.into_iter().map(unplaced).collect(),
    })
}

/// Decides what the words without quotes or brackets are.
struct Reader<'r> {
    heads: HashSet<&'r str>,
    /// The terminals that stand alone somewhere.
    letters: HashSet<char>,
    keywords: Vec<&'r str>,
    undefined: Vec<&'r str>,
}

impl<'r> Reader<'r> {
    fn new(rules: &'r [Written]) -> Self {
        Self {
            heads: rules.iter().map(|rule| rule.head.as_str()).collect(),
            letters: pieces(rules).filter_map(character).collect(),
            keywords: Vec::new(),
            undefined: Vec::new(),
        }
    }

    fn add_alternatives(
        &mut self,
        written: &'r Written,
        rules: &mut Vec<Rule>,
        budget: &Budget,
    ) -> Result<()> {
        let alternatives = written.right.split(|piece| *piece == Piece::Sign('|'));
        let alternatives: Vec<&[Piece]> = alternatives.collect();
        for (index, alternative) in alternatives.iter().enumerate() {
            if !alternative.contains(&Piece::Ellipsis) {
                budget.check(Limit::Rules, rules.len())?;
                let right = alternative.iter().flat_map(|piece| self.items(piece));
                rules.push((written.head.clone(), right.collect()));
                continue;
            }
            let Some(range) = range(&alternatives, index) else {
                return Err(Error::new("what the dots leave out is not clear")
                    .at(written.span.clone())
                    .with_hint("a range is written a | b | ... | z"));
            };
            for character in range {
                budget.check(Limit::Rules, rules.len())?;
                rules.push((written.head.clone(), vec![Item::Terminal(character.into())]));
            }
        }
        Ok(())
    }

    fn items(&mut self, piece: &'r Piece) -> Vec<Item> {
        match piece {
            Piece::Variable(name) if self.heads.contains(name.as_str()) => {
                vec![Item::Variable(name.clone())]
            }
            Piece::Variable(name) if EMPTY_NAMES.contains(&name.to_lowercase().as_str()) => vec![],
            Piece::Variable(name) => {
                self.undefined.push(name);
                vec![Item::Variable(name.clone())]
            }
            Piece::Quoted(text) if text.is_empty() => vec![],
            Piece::Quoted(text) => vec![Item::Terminal(text.clone())],
            Piece::Word(word) => self.word(word),
            Piece::Sign(sign) => vec![Item::Terminal(sign.to_string())],
            Piece::Ellipsis => vec![],
        }
    }

    fn word(&mut self, word: &'r str) -> Vec<Item> {
        if self.heads.contains(word) {
            return vec![Item::Variable(word.into())];
        }
        if is_epsilon(word) {
            return vec![];
        }
        let is_head = |c: char| self.heads.contains(c.to_string().as_str());
        let is_known = |c: char| c.is_ascii_digit() || c == '-' || self.letters.contains(&c);
        if !word.chars().any(is_head) && !word.chars().all(is_known) {
            self.keywords.push(word);
            return vec![Item::Terminal(word.into())];
        }
        // As in `aSb`, `01`, or `ab` beside `a` and `b`.
        let mut items = Vec::new();
        let mut rest = word;
        while let Some(first) = rest.chars().next() {
            let unprimed = rest[first.len_utf8()..].trim_start_matches('\'');
            let name = &rest[..rest.len() - unprimed.len()];
            items.push(if self.heads.contains(name) {
                Item::Variable(name.into())
            } else {
                Item::Terminal(name.into())
            });
            rest = unprimed;
        }
        items
    }

    fn warnings(self, rules: &[Written]) -> Vec<Warning> {
        let mut messages = Vec::new();
        if let Some(words) = listed(self.keywords) {
            messages.push(format!(
                "Each of these is read as one terminal: {words}. Put it in quotes to say so, or \
                 put spaces between its letters."
            ));
        }
        if let Some(names) = listed(self.undefined) {
            messages.push(format!(
                "These variables have no rules, so they derive nothing: {names}. For a terminal, \
                 write quotes instead of angle brackets."
            ));
        }
        let barred = rules.iter().filter(|rule| rule.has_leading_bar);
        if let Some(names) = listed(barred.map(|rule| rule.head.as_str())) {
            messages.push(format!(
                "Nothing comes before the first |, so these derive the empty word: {names}. If \
                 they should not, leave that bar out."
            ));
        }
        if hints_at_operators(rules) {
            messages.push(
                "Brackets and the signs * + ? are read as terminals. If they mark repeated or \
                 optional parts, put the terminals in quotes, or name the file .ebnf."
                    .to_owned(),
            );
        }
        let warning = |message| Warning::new(message, None);
        messages.into_iter().map(warning).collect()
    }
}

fn character(piece: &Piece) -> Option<char> {
    match piece {
        Piece::Quoted(text) => text.parse().ok(),
        Piece::Word(text) => text.parse().ok(),
        _ => None,
    }
}

/// The letters or digits that the dots in one of the alternatives stand for, and their neighbours.
fn range(alternatives: &[&[Piece]], index: usize) -> Option<std::ops::RangeInclusive<char>> {
    let alone = |index: usize| match alternatives.get(index)? {
        [only] => character(only),
        _ => None,
    };
    let (first, last) = match alternatives[index] {
        [Piece::Ellipsis] => alone(index.checked_sub(1)?).zip(alone(index + 1))?,
        [first, Piece::Ellipsis, last] => character(first).zip(character(last))?,
        _ => return None,
    };
    let classes = [char::is_numeric, char::is_lowercase, char::is_uppercase];
    let are_alike = classes.iter().any(|is_in| is_in(first) && is_in(last));
    (are_alike && first < last).then_some(first..=last)
}
