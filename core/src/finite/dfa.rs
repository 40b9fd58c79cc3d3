//! Deterministic finite automata.

use fixedbitset::FixedBitSet;

use crate::{Alphabet, Error, Result, StateId, StateNames, SymbolId};

/// Marks a missing move in the table; an `Option` would double its size.
const NO_MOVE: StateId = StateId::new(u32::MAX as usize);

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
            table.extend(alphabet.ids().map(|symbol| delta(state, symbol).unwrap_or(NO_MOVE)));
        }
        let exists = |state: &StateId| state.index() < names.len();
        if !exists(&start) || !table.iter().all(|to| *to == NO_MOVE || exists(to)) {
            return Err(Error::new("the automaton refers to a state that it does not have"));
        }
        Ok(Self { alphabet, names, start, accepting, table })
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
}
