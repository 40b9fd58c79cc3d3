//! Nondeterministic finite automata.

use fixedbitset::FixedBitSet;

use crate::{Alphabet, Error, Result, StateId, StateNames, SymbolId};

/// One move of an [`Nfa`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Edge {
    /// The state it leaves.
    pub from: StateId,
    /// The symbol it reads, or `None` for ε.
    pub symbol: Option<SymbolId>,
    /// The state it enters.
    pub to: StateId,
}

/// A nondeterministic finite automaton with ε-moves and one start state.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Nfa {
    alphabet: Alphabet,
    names: StateNames,
    start: StateId,
    accepting: FixedBitSet,
    /// Sorted, so the moves of one state are adjacent, ε-moves first.
    edges: Vec<Edge>,
    first_edge: Vec<usize>,
}

impl Nfa {
    /// The machine with a state for each name. Repeated edges count once.
    pub fn new(
        alphabet: Alphabet,
        names: StateNames,
        start: StateId,
        accepting: impl IntoIterator<Item = StateId>,
        mut edges: Vec<Edge>,
    ) -> Result<Self> {
        let finals: Vec<StateId> = accepting.into_iter().collect();
        let states = edges.iter().flat_map(|edge| [&edge.from, &edge.to]).chain(&finals).chain([&start]);
        let (last_state, last_symbol) = (states.max().copied(), edges.iter().filter_map(|edge| edge.symbol).max());
        if last_state >= Some(StateId::new(names.len())) || last_symbol >= Some(SymbolId::new(alphabet.len())) {
            return Err(Error::new("the automaton refers to a state or symbol that it does not have"));
        }
        edges.sort_unstable();
        edges.dedup();
        let mut accepting = FixedBitSet::with_capacity(names.len());
        accepting.extend(finals.iter().map(|state| state.index()));
        let first_edge = (0..=names.len()).map(|row| edges.partition_point(|edge| edge.from.index() < row)).collect();
        Ok(Self { alphabet, names, start, accepting, edges, first_edge })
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

    /// Every move, ordered by state, symbol and target.
    pub fn edges(&self) -> &[Edge] {
        &self.edges
    }

    /// The moves that leave `state`, ε-moves first.
    #[inline]
    pub fn edges_from(&self, state: StateId) -> &[Edge] {
        &self.edges[self.first_edge[state.index()]..self.first_edge[state.index() + 1]]
    }

    /// δ(`state`, `symbol`), where `None` is ε.
    pub fn next(&self, state: StateId, symbol: Option<SymbolId>) -> impl Iterator<Item = StateId> {
        let edges = self.edges_from(state);
        let first = edges.partition_point(|edge| edge.symbol < symbol);
        edges[first..].iter().take_while(move |edge| edge.symbol == symbol).map(|edge| edge.to)
    }
}
