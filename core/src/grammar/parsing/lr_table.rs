//! The SLR(1), LALR(1) and canonical LR(1) tables, and the parser that they share.

use std::collections::BTreeMap;
use std::fmt;

use super::ll1::lookahead;
use super::lr::lr1_states;
use super::{Action, Lookaheads, LrState, ParserRun, ParserStep, Rejection, lalr, lr0_states};
use crate::grammar::{Grammar, Letter, VariableId};
use crate::{Budget, Error, Limit, Recorder, Result, SymbolId, Word};

/// How a table is made. Each method serves every grammar that the one before it does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LrMethod {
    /// Sets of LR(0) items, which reduce on all of FOLLOW.
    Slr,
    /// Sets of LR(1) items, merged where only their lookaheads differ.
    Lalr,
    /// Sets of LR(1) items, which reduce on their own lookaheads.
    Lr1,
}

impl fmt::Display for LrMethod {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Slr => "SLR(1)",
            Self::Lalr => "LALR(1)",
            Self::Lr1 => "LR(1)",
        })
    }
}

/// ACTION and GOTO over sets of items. A next symbol of `None` is the end of the input.
///
/// ```
/// use deltahat_core::grammar::{Grammar, Lookaheads, LrMethod, LrTable};
/// use deltahat_core::{Budget, Recorder};
///
/// let budget = Budget::default();
/// let grammar = Grammar::parse("S -> CC; C -> cC | d", &budget)?.value;
/// let sets = Lookaheads::new(&grammar, &budget, &mut Recorder::off())?;
/// let table = LrTable::new(&grammar, LrMethod::Lalr, &sets, &budget)?;
/// assert_eq!(table.state_name(3), "36");
/// # Ok::<(), deltahat_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct LrTable<'g> {
    grammar: &'g Grammar,
    method: LrMethod,
    states: Vec<LrState>,
    /// For LALR, the LR(1) sets that each state was merged from, and its name.
    merged: Vec<Vec<usize>>,
    names: Vec<String>,
    rows: Vec<Row>,
}

type Row = BTreeMap<Option<SymbolId>, Vec<Action>>;

/// The actions of one state.
fn row(
    grammar: &Grammar,
    method: LrMethod,
    sets: &Lookaheads,
    state: &LrState,
    budget: &Budget,
) -> Result<Row> {
    let mut row = Row::new();
    for &(letter, to) in &state.moves {
        if let Letter::Terminal(terminal) = letter {
            row.insert(Some(terminal), vec![Action::Shift(Some(to))]);
        }
    }
    for item in state
        .items
        .iter()
        .filter(|item| item.next(grammar).is_none())
    {
        let followers = match item.rule {
            Some(rule) if method == LrMethod::Slr => sets.follow(grammar.head(rule)),
            _ => vec![item.lookahead()],
        };
        let action = item.rule.map_or(Action::Accept, Action::Reduce);
        for next in followers {
            budget.tick()?;
            row.entry(next).or_default().push(action);
        }
    }
    // Merging leaves the items in no one order.
    if method == LrMethod::Lalr {
        for actions in row.values_mut() {
            actions.sort_unstable();
        }
    }
    Ok(row)
}

impl<'g> LrTable<'g> {
    /// The table of `grammar`, whose FIRST and FOLLOW sets are `sets`.
    pub fn new(
        grammar: &'g Grammar,
        method: LrMethod,
        sets: &Lookaheads,
        budget: &Budget,
    ) -> Result<Self> {
        let mut states = match method {
            LrMethod::Slr => lr0_states(grammar, budget)?,
            LrMethod::Lalr | LrMethod::Lr1 => lr1_states(grammar, sets, budget)?,
        };
        let mut merged = Vec::new();
        if method == LrMethod::Lalr {
            merged = lalr::same_cores(&states, budget)?;
            states = lalr::merge(&states, &merged, budget)?;
        }
        let mut rows = Vec::new();
        for state in &states {
            budget.tick()?;
            rows.push(row(grammar, method, sets, state, budget)?);
        }
        Ok(Self {
            grammar,
            method,
            states,
            names: lalr::names(&merged),
            merged,
            rows,
        })
    }

    /// How it was made.
    pub fn method(&self) -> LrMethod {
        self.method
    }

    /// What a state is called on the page: its number, or for LALR a name such as `36`.
    pub fn state_name(&self, state: usize) -> String {
        self.names
            .get(state)
            .cloned()
            .unwrap_or_else(|| state.to_string())
    }

    /// The numbers of the LR(1) sets that an LALR state was made from. Other tables have none.
    pub fn merged_from(&self, state: usize) -> &[usize] {
        self.merged.get(state).map_or(&[], Vec::as_slice)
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
            let table = match self.method {
                LrMethod::Slr => "slr_table",
                LrMethod::Lalr => "lalr_table",
                LrMethod::Lr1 => "lr1_table",
            };
            let class = self.method;
            let state = self.state_name(state);
            let message = format!("this grammar is not {class}: state {state} has a conflict");
            return Err(Error::new(message).with_hint(format!(
                "{table}(G) shows it; method=shift_reduce works for any context-free grammar"
            )));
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
