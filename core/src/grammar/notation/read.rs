//! Reads a `grammar` block.

use hashbrown::HashSet;

use super::declarations::Declarations;
use super::ebnf::{Helper, expand_ebnf};
use super::iso;
use super::layout::Layout;
use super::left_sides::name_variables;
use super::ranges::fill_ranges;
use super::slips::{is_other_epsilon, likely_slips};
use super::source::{ARROWS, Source};
use super::tuple::Tuple;
use super::vocabulary::{Role, Split, Token, Vocabulary};
use super::words::glued_name;
use crate::grammar::{Grammar, GrammarBuilder, Letter};
use crate::notation::is_empty_set;
use crate::{Alphabet, Budget, Error, Limit, Parsed, Result, Warning};

const MOST_WARNINGS: usize = 20;

impl Grammar {
    /// Reads the text between the braces of a `grammar` block.
    pub fn parse(body: &str, budget: &Budget) -> Result<Parsed<Grammar>> {
        Ok(Self::parse_with_helpers(body, budget)?.0)
    }

    /// Also gives the variables that were added for the operators of EBNF.
    #[doc(hidden)]
    pub fn parse_with_helpers(
        body: &str,
        budget: &Budget,
    ) -> Result<(Parsed<Grammar>, Vec<Helper>)> {
        let mut source = Source::new(body, budget)?;
        let (mut layout, declared) = lay_out(&mut source, budget)?;
        let mut warnings = std::mem::take(&mut layout.warnings);
        let mut vocabulary = declared.vocabulary();
        vocabulary.ebnf = layout.ebnf;
        let start = declared.start.as_ref();
        name_variables(
            &source,
            &layout,
            start,
            &mut vocabulary,
            &mut warnings,
            budget,
        )?;

        let doubted = warnings.iter().filter_map(|warning| warning.span.as_ref());
        let mut settled: HashSet<&str> = doubted.map(|span| source.text(span)).collect();
        settled.extend(declared.variables.iter().map(|token| token.name.as_str()));

        let (rules, helpers) = if layout.ebnf {
            expand_ebnf(&source, &layout, &vocabulary, &mut warnings, budget)?
        } else {
            let rules = split_rules(&source, &layout, start, &vocabulary, &mut warnings, budget)?;
            (rules, Vec::new())
        };
        let start = start_variable(body, &layout, &declared, &rules)?;
        let value = build(body, start, &declared, &rules, &mut warnings, budget)?;
        warnings.extend(without_rules(start, &declared, &rules));
        warnings.extend(likely_slips(&source, &layout, &vocabulary, &rules));
        warnings.extend(glued_name(&source, &rules, &settled));
        warnings.extend(declared.omissions(&rules, &helpers));
        warnings.truncate(MOST_WARNINGS);
        Ok((Parsed { value, warnings }, helpers))
    }
}

/// Finds the declarations and the rules, and masks all else in `source`.
fn lay_out(source: &mut Source, budget: &Budget) -> Result<(Layout, Declarations)> {
    let mut layout = Layout::default();
    layout.ebnf = iso::cut_ebnf_directive(source);
    layout.iso = layout.ebnf && !ARROWS.iter().any(|arrow| source.masked.contains(arrow));
    let mut declared = Declarations::default();
    if layout.iso {
        iso::blank_comments(source);
        iso::read_rules(&mut layout, source, budget)?;
    } else {
        let whole = source.clone();
        let tuple = Tuple::cut_from(&whole, source, budget)?;
        declared = Declarations::of_tuple(&whole, &tuple, budget)?;
        layout.slash_separates = declared.rules_out("/") && !source.masked.contains('|');
        layout.punctuation = [",", ";", "."]
            .into_iter()
            .filter(|sign| declared.rules_out(sign))
            .collect();
        layout.read(source, budget)?;
    }
    declared.add_directives(source, &layout, budget)?;
    Ok((layout, declared))
}

fn start_variable<'a>(
    body: &str,
    layout: &Layout,
    declared: &'a Declarations,
    rules: &'a [Split],
) -> Result<&'a Token> {
    match (&declared.start, rules.first().map(|rule| &rule.left[..])) {
        (Some(start), _) | (None, Some([start])) => Ok(start),
        (None, Some(_)) => Err(Error::new(
            "the first left side is not one variable, so it cannot be the start",
        )
        .at(layout.rules[0].left.clone())
        .with_hint("add a line such as `start S`")),
        (None, None) => Err(Error::new("this grammar has no rules")
            .at(0..body.len())
            .with_hint("write one as `S -> aSb | ε`")),
    }
}

fn left_symbols(rules: &[Split]) -> impl Iterator<Item = &Token> {
    rules.iter().flat_map(|rule| &rule.left)
}

fn right_symbols(rules: &[Split]) -> impl Iterator<Item = &Token> {
    rules.iter().flat_map(|rule| &rule.rights).flatten()
}

fn build(
    body: &str,
    start: &Token,
    declared: &Declarations,
    rules: &[Split],
    warnings: &mut Vec<Warning>,
    budget: &Budget,
) -> Result<Grammar> {
    let named = |role: Role| {
        [start]
            .into_iter()
            .chain(left_symbols(rules))
            .chain(right_symbols(rules))
            .chain(&declared.variables)
            .chain(&declared.terminals)
            .filter(move |token| token.role == role)
            .map(|token| token.name.as_str())
    };
    let terminals: HashSet<&str> = named(Role::Terminal).collect();
    let alphabet: Alphabet = terminals.into_iter().collect();
    let mut builder = GrammarBuilder::new(alphabet.clone(), budget);
    for name in named(Role::Variable) {
        builder.variable(name);
    }
    let mut seen = HashSet::new();
    for rule in rules {
        for right in &rule.rights {
            let mut letter = |token: &Token| match alphabet.find(&token.name) {
                Some(terminal) if token.role == Role::Terminal => Letter::from(terminal),
                _ => Letter::from(builder.variable(&token.name)),
            };
            let left_letters: Vec<Letter> = rule.left.iter().map(&mut letter).collect();
            let right_letters: Vec<Letter> = right.iter().map(&mut letter).collect();
            builder.general_rule(left_letters.clone(), right_letters.clone())?;
            if !seen.insert((left_letters, right_letters)) {
                let ends = right.first().zip(right.last());
                let span = ends.map(|(first, last)| first.span.start..last.span.end);
                let text = span.clone().map_or("ε", |span| &body[span]);
                let message = format!("The alternative {text} is repeated; it counts once.");
                warnings.push(Warning::new(message, span));
            }
        }
    }
    let start = builder.variable(&start.name);
    builder.build(start)
}

/// A warning for each variable that has no rules and was not declared.
fn without_rules(start: &Token, declared: &Declarations, rules: &[Split]) -> Vec<Warning> {
    let mut explained: HashSet<&str> = left_symbols(rules)
        .chain(&declared.variables)
        .map(|token| token.name.as_str())
        .collect();
    let mut warnings = Vec::new();
    for token in [start].into_iter().chain(right_symbols(rules)) {
        if token.role == Role::Variable && explained.insert(&token.name) {
            let name = &token.name;
            let message = format!(
                "{name} has no rules, so it derives nothing. If it is a terminal, add the line \
                 `terminals {name}`."
            );
            warnings.push(Warning::new(message, Some(token.span.clone())));
        }
    }
    warnings
}

fn split_rules(
    source: &Source,
    layout: &Layout,
    start: Option<&Token>,
    vocabulary: &Vocabulary,
    warnings: &mut Vec<Warning>,
    budget: &Budget,
) -> Result<Vec<Split>> {
    let mut rules = Vec::new();
    let mut count = 0;
    for rule in &layout.rules {
        let left = vocabulary.split(source, &rule.left, budget)?;
        let written = &source.body[rule.left.clone()];
        let refuse = |message: &str, hint: &str| {
            Err(Error::new(message).at(rule.left.clone()).with_hint(hint))
        };
        if left.is_empty() {
            return refuse(
                "the left side of a rule cannot be empty",
                "put a variable before the arrow",
            );
        }
        if source.text(&rule.left).contains('|') {
            return refuse(
                "a left side cannot have alternatives",
                "write a rule for each, or quote the terminal: '|'",
            );
        }
        if left.iter().all(|token| token.role == Role::Terminal) {
            if rules.is_empty() && start.is_none() {
                return refuse(
                    "the first left side has no variable",
                    "start with a rule such as `S -> a`",
                );
            }
            let message = format!(
                "The left side {written} has no variable, so this rule rewrites terminals."
            );
            warnings.push(Warning::new(message, Some(rule.left.clone())));
        }
        let mut rights = Vec::new();
        for side in &rule.alternatives {
            count += 1;
            budget.check(Limit::Rules, count)?;
            let text = source.text(side);
            if text.is_empty() {
                let message = format!("An empty alternative of {written} was read as ε.");
                warnings.push(Warning::new(message, Some(rule.left.clone())));
            }
            match text {
                _ if vocabulary.role(text).is_some() => {
                    rights.push(vocabulary.split(source, side, budget)?)
                }
                _ if is_empty_set(text) => {}
                "∈" => rights.push(Vec::new()),
                // It is not one of the terminals, so it can be nothing else.
                _ if vocabulary.has_all_terminals && is_other_epsilon(text) => {
                    rights.push(Vec::new())
                }
                _ => rights.push(vocabulary.split(source, side, budget)?),
            }
        }
        let is_known = |name: &str| vocabulary.role(name) == Some(Role::Variable);
        let rights = fill_ranges(source, rights, &is_known, budget)?;
        rules.push(Split { left, rights });
    }
    Ok(rules)
}
