//! Deterministic finite automata.

use fixedbitset::FixedBitSet;

use super::Edge;
use crate::layout::Layout;
use crate::{Alphabet, Budget, Error, Result, StateId, StateNames, Symbol, SymbolId};

/// Marks a missing move in the table; an `Option` would double its size.
pub(super) const NO_MOVE: StateId = StateId::new(u32::MAX as usize);

/// A deterministic finite automaton. It may be partial: a missing move rejects.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Dfa {
    alphabet: Alphabet,
    names: StateNames,
    start: StateId,
    accepting: FixedBitSet,
    table: Vec<StateId>,
}

impl Dfa {
    /// The machine with a state for each name, whose moves are given by `delta`.
    pub fn new(
        alphabet: Alphabet,
        names: StateNames,
        start: StateId,
        mut is_accepting: impl FnMut(StateId) -> bool,
        mut delta: impl FnMut(StateId, SymbolId) -> Option<StateId>,
    ) -> Result<Self> {
        let mut accepting = FixedBitSet::with_capacity(names.len());
        let mut table = Vec::with_capacity(names.len() * alphabet.len());
        for state in names.ids() {
            accepting.set(state.index(), is_accepting(state));
            table.extend(
                alphabet
                    .ids()
                    .map(|symbol| delta(state, symbol).unwrap_or(NO_MOVE)),
            );
        }
        let exists = |state: &StateId| state.index() < names.len();
        if !exists(&start) || !table.iter().all(|to| *to == NO_MOVE || exists(to)) {
            return Err(Error::new(
                "the automaton refers to a state that it does not have",
            ));
        }
        Ok(Self {
            alphabet,
            names,
            start,
            accepting,
            table,
        })
    }

    /// For constructions whose table is valid by the way it was built.
    pub(super) fn from_table(
        alphabet: Alphabet,
        names: StateNames,
        start: StateId,
        is_accepting: impl Fn(StateId) -> bool,
        table: Vec<StateId>,
    ) -> Self {
        debug_assert_eq!(table.len(), names.len() * alphabet.len());
        let mut accepting = FixedBitSet::with_capacity(names.len());
        accepting.extend(
            names
                .ids()
                .filter(|&state| is_accepting(state))
                .map(StateId::index),
        );
        Self {
            alphabet,
            names,
            start,
            accepting,
            table,
        }
    }

    /// The input alphabet.
    pub fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    /// The states.
    pub fn states(&self) -> &StateNames {
        &self.names
    }

    /// The start state.
    pub fn start(&self) -> StateId {
        self.start
    }

    /// Whether `state` is final.
    #[inline]
    pub fn is_accepting(&self, state: StateId) -> bool {
        self.accepting[state.index()]
    }

    /// δ(`state`, `symbol`), if there is such a move.
    #[inline]
    pub fn next(&self, state: StateId, symbol: SymbolId) -> Option<StateId> {
        let to = self.table[state.index() * self.alphabet.len() + symbol.index()];
        (to != NO_MOVE).then_some(to)
    }

    /// Whether no move is missing.
    pub fn is_complete(&self) -> bool {
        !self.table.contains(&NO_MOVE)
    }

    /// How many moves it has.
    pub(super) fn move_count(&self) -> usize {
        self.table.iter().filter(|&&to| to != NO_MOVE).count()
    }

    /// The final states, in order.
    pub fn accepting(&self) -> impl Iterator<Item = StateId> {
        self.accepting.ones().map(StateId::new)
    }

    /// The moves that leave `state`, ordered by symbol.
    pub fn edges_from(&self, from: StateId) -> impl Iterator<Item = Edge> {
        self.alphabet.ids().filter_map(move |id| {
            Some(Edge {
                from,
                symbol: Some(id),
                to: self.next(from, id)?,
            })
        })
    }

    /// Every move, ordered by state and symbol.
    pub fn edges(&self) -> impl Iterator<Item = Edge> {
        self.names.ids().flat_map(|state| self.edges_from(state))
    }

    /// The states that it is in as it reads `word`, from the start state until the word ends or a
    /// move is missing.
    pub fn walk(&self, word: &[Symbol]) -> impl Iterator<Item = StateId> {
        let mut symbols = word.iter();
        std::iter::successors(Some(self.start), move |&state| {
            self.next(state, self.alphabet.id(symbols.next()?)?)
        })
    }

    /// Whether it accepts `word`.
    pub fn accepts(&self, word: &[Symbol]) -> bool {
        self.walk(word)
            .nth(word.len())
            .is_some_and(|state| self.is_accepting(state))
    }

    /// The same machine with other names. Fails unless there is one for each state.
    pub fn with_names(mut self, names: StateNames) -> Result<Self> {
        self.names = super::names::replacing(&self.names, names)?;
        Ok(self)
    }

    /// The same machine, to be drawn as `layout` says.
    #[doc(hidden)]
    #[must_use]
    pub fn with_layout(mut self, layout: Layout) -> Self {
        self.names = self.names.with_layout(layout);
        self
    }

    /// The same machine with other final states.
    #[must_use]
    pub fn with_accepting(&self, is_accepting: impl Fn(StateId) -> bool) -> Self {
        Self::from_table(
            self.alphabet.clone(),
            self.names.clone(),
            self.start,
            is_accepting,
            self.table.clone(),
        )
    }

    /// The same machine over `alphabet`: it has no moves on new symbols, and loses those on the
    /// rest.
    pub fn over(&self, alphabet: &Alphabet, budget: &Budget) -> Result<Self> {
        let known: Vec<_> = alphabet
            .symbols()
            .iter()
            .map(|symbol| self.alphabet.id(symbol))
            .collect();
        let table = tabulate(self.names.len(), alphabet, budget, |state, id| {
            self.next(state, known[id.index()]?)
        })?;
        Ok(Self::from_table(
            alphabet.clone(),
            self.names.clone(),
            self.start,
            |state| self.is_accepting(state),
            table,
        ))
    }
}

/// The table of `delta`, built within the budget.
pub(super) fn tabulate(
    states: usize,
    alphabet: &Alphabet,
    budget: &Budget,
    mut delta: impl FnMut(StateId, SymbolId) -> Option<StateId>,
) -> Result<Vec<StateId>> {
    budget.reserve(
        states
            .saturating_mul(alphabet.len())
            .saturating_mul(size_of::<StateId>()),
    )?;
    let mut table = Vec::with_capacity(states * alphabet.len());
    for state in (0..states).map(StateId::new) {
        budget.tick()?;
        table.extend(
            alphabet
                .ids()
                .map(|symbol| delta(state, symbol).unwrap_or(NO_MOVE)),
        );
    }
    Ok(table)
}
