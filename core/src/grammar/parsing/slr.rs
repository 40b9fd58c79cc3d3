//! The SLR(1) table, as a type of its own.

use super::{Action, Lookaheads, LrMethod, LrState, LrTable, ParserRun, ParserStep};
use crate::grammar::{Grammar, VariableId};
use crate::{Budget, Recorder, Result, SymbolId, Word};

/// The [`LrTable`] of [`LrMethod::Slr`]. A next symbol of `None` is the end of the input.
#[derive(Clone, Debug)]
pub struct SlrTable<'g>(LrTable<'g>);

impl<'g> SlrTable<'g> {
    /// The table of `grammar`, whose FIRST and FOLLOW sets are `sets`.
    pub fn new(grammar: &'g Grammar, sets: &Lookaheads, budget: &Budget) -> Result<Self> {
        LrTable::new(grammar, LrMethod::Slr, sets, budget).map(Self)
    }

    /// The sets of items, one for each row.
    pub fn states(&self) -> &[LrState] {
        self.0.states()
    }

    /// One cell of ACTION, a shift first.
    pub fn actions(&self, state: usize, next: Option<SymbolId>) -> &[Action] {
        self.0.actions(state, next)
    }

    /// One cell of GOTO.
    pub fn goto(&self, state: usize, variable: VariableId) -> Option<usize> {
        self.0.goto(state, variable)
    }

    /// The cells with more than one action.
    pub fn conflicts(&self) -> impl Iterator<Item = (usize, Option<SymbolId>)> {
        self.0.conflicts()
    }

    /// Parses `word`. Fails if the table has a conflict, or if useless variables make the parser
    /// loop.
    pub fn run(
        &self,
        word: &Word,
        budget: &Budget,
        working: &mut Recorder<ParserStep>,
    ) -> Result<ParserRun> {
        self.0.run(word, budget, working)
    }
}
