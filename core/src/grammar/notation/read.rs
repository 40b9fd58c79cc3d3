//! Reads a `grammar` block.

use hashbrown::HashSet;

use super::layout::Layout;
use super::left_sides::name_variables;
use super::slips::likely_slips;
use super::source::Source;
use super::vocabulary::{Role, Token, Vocabulary, bracketed};
use crate::grammar::{Grammar, GrammarBuilder, Letter};
use crate::notation::{is_empty_set, is_epsilon};
use crate::{Alphabet, Budget, Error, Limit, Parsed, Result, Span, Warning};

const MOST_WARNINGS: usize = 20;

/// A left side with its alternatives.
type Split = (Vec<Token>, Vec<Vec<Token>>);

impl Grammar {
    /// Reads the text between the braces of a `grammar` block.
    pub fn parse(body: &str, budget: &Budget) -> Result<Parsed<Grammar>> {
        let source = Source::new(body, budget)?;
        let mut layout = Layout::read(&source, budget)?;
        let mut warnings = std::mem::take(&mut layout.warnings);
        let declare = |spans: &[Span], role| {
            spans
                .iter()
                .map(|span| declared(&source, span, role))
                .collect()
        };
        let terminals: Result<Vec<Token>> = declare(&layout.terminals, Role::Terminal);
        let terminals = terminals?;
        let variables = declare(&layout.variables, Role::Variable)?;
        let start = layout
            .start
            .as_ref()
            .map(|span| declared(&source, span, Role::Variable))
            .transpose()?;

        let mut vocabulary = Vocabulary::default();
        for token in terminals.iter().chain(&variables).chain(&start) {
            if !is_epsilon(&token.name) && !is_empty_set(&token.name) {
                vocabulary.insert(&token.name, token.role);
            }
        }
        name_variables(&source, &layout, &mut vocabulary, &mut warnings, budget)?;
        let rules = split_rules(&source, &layout, &vocabulary, &mut warnings, budget)?;
        let start = match (&start, rules.first().map(|(left, _)| &left[..])) {
            (Some(start), _) | (None, Some([start])) => start,
            (None, Some(_)) => {
                return Err(Error::new(
                    "the first left side is not one variable, so it cannot be the start",
                )
                .at(layout.rules[0].left.clone())
                .with_hint("add a line such as `start S`"));
            }
            (None, None) => {
                return Err(Error::new("this grammar has no rules")
                    .at(0..body.len())
                    .with_hint("write one as `S -> aSb | ε`"));
            }
        };

        let lefts = || rules.iter().flat_map(|(left, _)| left);
        let rights = || rules.iter().flat_map(|(_, rights)| rights).flatten();
        let all = || {
            [start]
                .into_iter()
                .chain(lefts())
                .chain(rights())
                .chain(&variables)
                .chain(&terminals)
        };
        let names: HashSet<&str> = all()
            .filter(|token| token.role == Role::Terminal)
            .map(|t| t.name.as_str())
            .collect();
        let alphabet: Alphabet = names.into_iter().collect();
        let mut builder = GrammarBuilder::new(alphabet.clone(), budget);
        for token in all().filter(|token| token.role == Role::Variable) {
            builder.variable(&token.name);
        }
        let mut seen = HashSet::new();
        for (left, rights) in &rules {
            for right in rights {
                let mut letter = |token: &Token| match alphabet.find(&token.name) {
                    Some(terminal) if token.role == Role::Terminal => Letter::from(terminal),
                    _ => Letter::from(builder.variable(&token.name)),
                };
                let sides =
                    [left, right].map(|side| side.iter().map(&mut letter).collect::<Vec<Letter>>());
                builder.general_rule(sides[0].clone(), sides[1].clone())?;
                if !seen.insert(sides) {
                    let span = right
                        .first()
                        .zip(right.last())
                        .map(|(first, last)| first.span.start..last.span.end);
                    let text = span.clone().map_or("ε", |span| &body[span]);
                    warnings.push(Warning::new(
                        format!("The alternative {text} is repeated; it counts once."),
                        span,
                    ));
                }
            }
        }

        let mut explained: HashSet<&str> = lefts()
            .chain(&variables)
            .map(|token| token.name.as_str())
            .collect();
        for token in [start]
            .into_iter()
            .chain(rights())
            .filter(|token| token.role == Role::Variable)
        {
            if explained.insert(&token.name) {
                let name = &token.name;
                let message = format!(
                    "{name} has no rules, so it derives nothing. If it is a terminal, add the \
                     line `terminals {name}`."
                );
                warnings.push(Warning::new(message, Some(token.span.clone())));
            }
        }
        warnings.extend(likely_slips(&source, &layout, &vocabulary));
        warnings.truncate(MOST_WARNINGS);
        let start = builder.variable(&start.name);
        Ok(Parsed {
            value: builder.build(start)?,
            warnings,
        })
    }
}

fn declared(source: &Source, span: &Span, role: Role) -> Result<Token> {
    let text = source.text(span);
    let name = match source.quoted(span.start) {
        Some(quoted) if quoted.len == text.len() && !quoted.name.is_empty() => quoted.name.clone(),
        _ if is_epsilon(text) || text.contains(char::is_control) => {
            let error = Error::new(format!(
                "`{}` cannot be declared",
                &source.body[span.clone()]
            ));
            return Err(error
                .at(span.clone())
                .with_hint("list the symbols with commas between them, and without ε"));
        }
        _ => bracketed(text).map_or_else(|| text.to_owned(), |(name, len)| name + &text[len..]),
    };
    Ok(Token {
        role,
        name,
        span: span.clone(),
    })
}

fn split_rules(
    source: &Source,
    layout: &Layout,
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
            if rules.is_empty() && layout.start.is_none() {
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
                _ => rights.push(vocabulary.split(source, side, budget)?),
            }
        }
        rules.push((left, rights));
    }
    Ok(rules)
}
