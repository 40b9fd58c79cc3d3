//! The SLR(1) table and its parser.

use std::collections::BTreeMap;

use super::ll1::lookahead;
use super::{Action, Lookaheads, LrState, ParserRun, ParserStep, Rejection, lr0_states};
use crate::grammar::{Grammar, Letter, VariableId};
use crate::{Budget, Error, Limit, Recorder, Result, SymbolId, Word};

/// ACTION and GOTO over the sets of LR(0) items. A next symbol of `None` is the end of the input.
#[derive(Clone, Debug)]
pub struct SlrTable<'g> {
    grammar: &'g Grammar,
    states: Vec<LrState>,
    rows: Vec<BTreeMap<Option<SymbolId>, Vec<Action>>>,
}

impl<'g> SlrTable<'g> {
    /// The table of `grammar`, whose FIRST and FOLLOW sets are `sets`.
    pub fn new(grammar: &'g Grammar, sets: &Lookaheads, budget: &Budget) -> Result<Self> {
        let states = lr0_states(grammar, budget)?;
        let mut rows = Vec::new();
        for state in &states {
            let mut row = BTreeMap::<_, Vec<Action>>::new();
            for (terminal, to) in state
                .moves
                .iter()
                .filter_map(|&(letter, to)| Some((letter.terminal()?, to)))
            {
                row.insert(Some(terminal), vec![Action::Shift(Some(to))]);
            }
            for item in state
                .items
                .iter()
                .filter(|item| item.next(grammar).is_none())
            {
                for next in item
                    .rule
                    .map_or(vec![None], |rule| sets.follow(grammar.head(rule)))
                {
                    budget.tick()?;
                    row.entry(next)
                        .or_default()
                        .push(item.rule.map_or(Action::Accept, Action::Reduce));
                }
            }
            budget.tick()?;
            rows.push(row);
        }
        Ok(Self {
            grammar,
            states,
            rows,
        })
    }

    /// The sets of items, one for each row.
    pub fn states(&self) -> &[LrState] {
        &self.states
    }

    /// One cell of ACTION, a shift first.
    pub fn actions(&self, state: usize, next: Option<SymbolId>) -> &[Action] {
        self.rows[state].get(&next).map_or(&[], Vec::as_slice)
    }

    /// One cell of GOTO.
    pub fn goto(&self, state: usize, variable: VariableId) -> Option<usize> {
        self.states[state]
            .moves
            .iter()
            .find(|(letter, _)| *letter == variable.into())
            .map(|&(_, to)| to)
    }

    /// The cells with more than one action.
    pub fn conflicts(&self) -> impl Iterator<Item = (usize, Option<SymbolId>)> {
        self.rows.iter().enumerate().flat_map(|(state, row)| {
            row.iter()
                .filter(|(_, actions)| actions.len() > 1)
                .map(move |(&next, _)| (state, next))
        })
    }

    /// Parses `word`. Fails if the table has a conflict, or if useless variables make the parser
    /// loop.
    pub fn run(
        &self,
        word: &Word,
        budget: &Budget,
        working: &mut Recorder<ParserStep>,
    ) -> Result<ParserRun> {
        if let Some((state, _)) = self.conflicts().next() {
            return Err(Error::new(format!(
                "this grammar is not SLR(1): state {state} has a conflict"
            ))
            .with_hint(
                "slr_table(G) shows it; method=shift_reduce works for any context-free grammar",
            ));
        }
        let mut stack = Vec::<Letter>::new();
        let mut states = vec![0];
        let mut read = 0;
        let mut steps = 0;
        let mut watch = LoopWatch::default();
        loop {
            budget.check(Limit::Steps, steps)?;
            if watch.repeats(read, &states) {
                return Err(Error::new(
                    "the parser reduces for ever here, since the grammar has useless variables",
                )
                .with_hint("use remove_useless(G) first"));
            }
            let state = states[stack.len()];
            let next = lookahead(self.grammar, word, read);
            let action = next
                .and_then(|next| self.actions(state, next).first())
                .copied()
                .unwrap_or(Action::Reject);
            working.record(|| ParserStep::new(stack.iter().rev().copied(), &states, read, action));
            let (letter, to) = match action {
                Action::Accept => return Ok(ParserRun::ended(steps, None)),
                Action::Shift(to) => {
                    read += 1;
                    (next.flatten().map(Letter::from), to)
                }
                Action::Reduce(rule) => {
                    stack.truncate(stack.len() - self.grammar.rules[rule].right.len());
                    states.truncate(stack.len() + 1);
                    (
                        Some(self.grammar.head(rule).into()),
                        self.goto(states[stack.len()], self.grammar.head(rule)),
                    )
                }
                _ => {
                    let expected = self.rows[state].keys().copied().collect();
                    return Ok(ParserRun::ended(steps, Some(Rejection { read, expected })));
                }
            };
            stack.extend(letter);
            states.extend(to);
            steps += 1;
        }
    }
}

/// Between two shifts, the moves depend only on the top two states for as long as the lower one
/// stays. So if the same two come on top again in that time, they will for ever.
#[derive(Default)]
struct LoopWatch {
    read: usize,
    height: usize,
    top: [usize; 2],
    moves: usize,
}

impl LoopWatch {
    fn repeats(&mut self, read: usize, states: &[usize]) -> bool {
        let Some(&top) = states.last_chunk() else {
            return false;
        };
        let lower_has_stayed = read == self.read && states.len() >= self.height;
        if lower_has_stayed && top == self.top {
            return true;
        }
        self.moves = if read == self.read { self.moves + 1 } else { 0 };
        if !lower_has_stayed || self.moves.is_power_of_two() {
            self.read = read;
            self.height = states.len();
            self.top = top;
        }
        false
    }
}
