//! Recursive descent with backtracking, on stacks of its own.

use std::collections::BTreeSet;
use std::iter::successors;
use std::ops::Range;

use super::ll1::lookahead;
use super::{Action, ParserRun, ParserStep, Rejection};
use crate::grammar::{Grammar, Letter, left_recursive};
use crate::{Bound, Budget, Error, Recorder, Result, Verdict, Word};

/// An expansion, with the rules that it has yet to try.
struct Choice {
    rules: Range<usize>,
    top: Option<usize>,
    read: usize,
    cells: usize,
}

/// Tries the rules of the leftmost variable in the order in which they are written, and goes back
/// on a mismatch, for at most `most_steps` moves. Fails on a left-recursive grammar, where it would
/// not end.
pub fn recursive_descent(
    grammar: &Grammar,
    word: &Word,
    most_steps: usize,
    budget: &Budget,
    working: &mut Recorder<ParserStep>,
) -> Result<ParserRun> {
    if let Some(&variable) = left_recursive(grammar)?.first() {
        let message = format!(
            "{} is left-recursive, so recursive descent would expand it for ever",
            grammar.name(variable)
        );
        return Err(Error::new(message).with_hint("parse with remove_left_recursion(G)"));
    }
    // Stacks share their lower parts: each cell is a symbol and the cell below it.
    let mut cells = vec![(Letter::from(grammar.start), None)];
    let mut top = Some(0);
    let mut choices = Vec::<Choice>::new();
    let mut retry = None;
    let mut read = 0;
    let mut furthest = 0;
    let mut expected = BTreeSet::new();
    for steps in 0..=most_steps {
        budget.progress(steps, "steps")?;
        let next = lookahead(grammar, word, read);
        let symbol = top.map(|cell: usize| cells[cell].0);
        let mut rules = retry
            .take()
            .or_else(|| Some(grammar.rule_indices(symbol?.variable()?)))
            .unwrap_or(0..0);
        let action = match (symbol, rules.next()) {
            (_, Some(rule)) => Action::Expand(rule),
            (None, _) if next == Some(None) => Action::Accept,
            (Some(Letter::Terminal(wanted)), _) if next == Some(Some(wanted)) => Action::Match,
            _ if choices.is_empty() => Action::Reject,
            _ => Action::Backtrack,
        };
        working.record(|| {
            ParserStep::new(
                successors(top, |&cell| cells[cell].1).map(|cell| cells[cell].0),
                &[],
                read,
                action,
            )
        });
        match action {
            Action::Accept => return Ok(ParserRun::ended(steps, None)),
            Action::Match => (top, read) = (top.and_then(|cell| cells[cell].1), read + 1),
            Action::Expand(rule) => {
                if !rules.is_empty() {
                    choices.push(Choice {
                        rules,
                        top,
                        read,
                        cells: cells.len(),
                    });
                }
                top = top.and_then(|cell| cells[cell].1);
                for &letter in grammar.rules[rule].right.iter().rev() {
                    cells.push((letter, top));
                    top = Some(cells.len() - 1);
                }
            }
            _ => {
                if read > furthest {
                    furthest = read;
                    expected = BTreeSet::new();
                }
                if read == furthest && symbol.and_then(Letter::variable).is_none() {
                    expected.insert(symbol.and_then(Letter::terminal));
                }
                let Some(choice) = choices.pop() else {
                    let rejection = Rejection {
                        read: furthest,
                        expected: expected.into_iter().collect(),
                    };
                    return Ok(ParserRun::ended(steps, Some(rejection)));
                };
                cells.truncate(choice.cells);
                top = choice.top;
                read = choice.read;
                retry = Some(choice.rules);
            }
        }
    }
    Ok(ParserRun {
        verdict: Verdict::unknown(Bound::Steps(most_steps)),
        steps: most_steps,
        rejection: None,
    })
}
