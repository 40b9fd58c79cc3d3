//! The LL(1) table and its parser.

use std::collections::BTreeMap;

use super::{Action, Lookaheads, ParserRun, ParserStep, Rejection};
use crate::grammar::{Grammar, Letter, VariableId};
use crate::{Budget, Error, Limit, Recorder, Result, SymbolId, Word};

/// For each variable and next symbol (`None` is the end of the input), the rules to expand by.
#[derive(Clone, Debug)]
pub struct Ll1Table<'g> {
    grammar: &'g Grammar,
    rows: Vec<BTreeMap<Option<SymbolId>, Vec<usize>>>,
}

impl<'g> Ll1Table<'g> {
    /// The table of `grammar`, whose FIRST and FOLLOW sets are `sets`.
    pub fn new(grammar: &'g Grammar, sets: &Lookaheads, budget: &Budget) -> Result<Self> {
        let mut rows = vec![BTreeMap::<_, Vec<usize>>::new(); grammar.names.len()];
        for (index, rule) in grammar.rules.iter().enumerate() {
            for next in sets.predict(grammar.head(index), &rule.right) {
                budget.tick()?;
                rows[grammar.head(index).index()]
                    .entry(next)
                    .or_default()
                    .push(index);
            }
        }
        Ok(Self { grammar, rows })
    }

    /// The indices of the rules in one cell.
    pub fn rules(&self, variable: VariableId, next: Option<SymbolId>) -> &[usize] {
        self.rows[variable.index()]
            .get(&next)
            .map_or(&[], Vec::as_slice)
    }

    /// The cells with more than one rule.
    pub fn conflicts(&self) -> impl Iterator<Item = (VariableId, Option<SymbolId>)> {
        self.grammar
            .variables()
            .zip(&self.rows)
            .flat_map(|(variable, row)| {
                row.iter()
                    .filter(|(_, rules)| rules.len() > 1)
                    .map(move |(&next, _)| (variable, next))
            })
    }

    /// Parses `word`. Fails if the table has a conflict.
    pub fn run(
        &self,
        word: &Word,
        budget: &Budget,
        working: &mut Recorder<ParserStep>,
    ) -> Result<ParserRun> {
        if let Some((variable, _)) = self.conflicts().next() {
            let message = format!(
                "this grammar is not LL(1): the row of {} has a conflict",
                self.grammar.name(variable)
            );
            return Err(Error::new(message).with_hint(
                "ll1_table(G) shows it; remove_left_recursion and left_factor may help",
            ));
        }
        let mut stack = vec![Letter::from(self.grammar.start)];
        let mut read = 0;
        let mut steps = 0;
        loop {
            budget.check(Limit::Steps, steps)?;
            let next = lookahead(self.grammar, word, read);
            let action = match stack.last() {
                None if next == Some(None) => Action::Accept,
                Some(&Letter::Terminal(top)) if next == Some(Some(top)) => Action::Match,
                Some(&Letter::Variable(top)) => next
                    .and_then(|next| self.rules(top, next).first())
                    .map_or(Action::Reject, |&rule| Action::Expand(rule)),
                _ => Action::Reject,
            };
            working.record(|| ParserStep::new(stack.iter().rev().copied(), &[], read, action));
            match (action, stack.pop()) {
                (Action::Match, _) => read += 1,
                (Action::Expand(rule), _) => {
                    stack.extend(self.grammar.rules[rule].right.iter().rev())
                }
                (Action::Accept, _) => return Ok(ParserRun::ended(steps, None)),
                (_, top) => {
                    let expected = match top {
                        Some(Letter::Variable(top)) => {
                            self.rows[top.index()].keys().copied().collect()
                        }
                        _ => vec![top.and_then(Letter::terminal)],
                    };
                    return Ok(ParserRun::ended(steps, Some(Rejection { read, expected })));
                }
            }
            steps += 1;
        }
    }
}

/// The column of a table for position `at` of `word`, unless the symbol there is foreign.
pub(super) fn lookahead(grammar: &Grammar, word: &Word, at: usize) -> Option<Option<SymbolId>> {
    word.get(at)
        .map_or(Some(None), |symbol| grammar.terminals.id(symbol).map(Some))
}
