//! Nondeterministic finite automata.

use fixedbitset::FixedBitSet;

use crate::layout::Layout;
use crate::{Alphabet, Budget, Error, Result, StateId, StateNames, SymbolId};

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

impl Edge {
    /// How much of a word it takes: one symbol, or none for an ε-move.
    #[inline]
    pub(super) fn symbols_read(&self) -> usize {
        match self.symbol {
            Some(_) => 1,
            None => 0,
        }
    }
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
    /// The moves of state q are `edges[first_edge[q]..first_edge[q + 1]]`.
    first_edge: Vec<usize>,
}

impl Nfa {
    /// The machine with a state for each name. Repeated edges count once.
    pub fn new(
        alphabet: Alphabet,
        names: StateNames,
        start: StateId,
        accepting: impl IntoIterator<Item = StateId>,
        edges: Vec<Edge>,
    ) -> Result<Self> {
        Self::build(alphabet, names, start, accepting, edges, &Budget::default())
    }

    /// As [`new`](Self::new), for constructions, whose lists of moves can be very long.
    pub(crate) fn build(
        alphabet: Alphabet,
        names: StateNames,
        start: StateId,
        accepting: impl IntoIterator<Item = StateId>,
        mut edges: Vec<Edge>,
        budget: &Budget,
    ) -> Result<Self> {
        let stray =
            || Error::new("the automaton refers to a state or symbol that it does not have");
        let known = |state: StateId| {
            if state.index() < names.len() {
                Ok(state.index())
            } else {
                Err(stray())
            }
        };
        let mut finals = FixedBitSet::with_capacity(names.len());
        for state in accepting {
            finals.insert(known(state)?);
        }
        known(start)?;
        let mut previous = None;
        let mut in_order = true;
        for edge in &edges {
            budget.tick()?;
            known(edge.from.max(edge.to))?;
            if edge
                .symbol
                .is_some_and(|symbol| symbol.index() >= alphabet.len())
            {
                return Err(stray());
            }
            in_order &= previous < Some(edge);
            previous = Some(edge);
        }
        if !in_order {
            edges = sorted(edges.iter().copied(), names.len(), budget)?;
            edges.dedup();
        }
        let first_edge = row_starts(edges.iter().copied(), names.len(), budget)?;
        Ok(Self {
            alphabet,
            names,
            start,
            accepting: finals,
            edges,
            first_edge,
        })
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
        edges[first..]
            .iter()
            .take_while(move |edge| edge.symbol == symbol)
            .map(|edge| edge.to)
    }

    /// The final states, in order.
    pub fn accepting(&self) -> impl Iterator<Item = StateId> {
        self.accepting.ones().map(StateId::new)
    }

    /// Whether it has an ε-move.
    pub fn has_epsilon(&self) -> bool {
        self.edges.iter().any(|edge| edge.symbol.is_none())
    }

    /// The moves that are not deterministic: ε-moves, and each after the first from one state on
    /// one symbol.
    pub fn choices(&self) -> impl Iterator<Item = Edge> {
        let groups = self
            .edges
            .chunk_by(|one, other| (one.from, one.symbol) == (other.from, other.symbol));
        groups
            .flat_map(|group| match group[0].symbol {
                None => group,
                Some(_) => &group[1..],
            })
            .copied()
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
        let mut changed = self.clone();
        for state in self.names.ids() {
            changed.accepting.set(state.index(), is_accepting(state));
        }
        changed
    }

    /// The same machine over `alphabet`: it has no moves on new symbols, and loses those on the
    /// rest.
    pub fn over(&self, alphabet: &Alphabet, budget: &Budget) -> Result<Self> {
        budget.reserve(size_of_val(self.edges()))?;
        if *alphabet == self.alphabet {
            return Ok(self.clone());
        }
        let ids: Vec<_> = self
            .alphabet
            .symbols()
            .iter()
            .map(|symbol| alphabet.id(symbol))
            .collect();
        let translate = |edge: &Edge| match edge.symbol {
            Some(symbol) => ids[symbol.index()].map(|id| Edge {
                symbol: Some(id),
                ..*edge
            }),
            None => Some(*edge),
        };
        let edges = self.edges.iter().filter_map(translate).collect();
        Self::build(
            alphabet.clone(),
            self.names.clone(),
            self.start,
            self.accepting(),
            edges,
            budget,
        )
    }

    /// The same states with every move turned round.
    pub(super) fn flipped(&self, budget: &Budget) -> Result<Self> {
        let turned = self.edges.iter().map(|edge| Edge {
            from: edge.to,
            symbol: edge.symbol,
            to: edge.from,
        });
        let edges = sorted(turned, self.names.len(), budget)?;
        Self::build(
            self.alphabet.clone(),
            self.names.clone(),
            self.start,
            self.accepting(),
            edges,
            budget,
        )
    }
}

/// Where the moves of each state begin once `edges` are sorted, and then where the last end.
fn row_starts(
    edges: impl Iterator<Item = Edge>,
    states: usize,
    budget: &Budget,
) -> Result<Vec<usize>> {
    let mut starts = vec![0; states + 1];
    for edge in edges {
        budget.tick()?;
        starts[edge.from.index() + 1] += 1;
    }
    for row in 0..states {
        starts[row + 1] += starts[row];
    }
    Ok(starts)
}

/// Placing the edges by source leaves only short sorts, between which an interrupt is seen.
fn sorted(
    edges: impl ExactSizeIterator<Item = Edge> + Clone,
    states: usize,
    budget: &Budget,
) -> Result<Vec<Edge>> {
    budget.reserve(edges.len() * size_of::<Edge>())?;
    let mut next_place = row_starts(edges.clone(), states, budget)?;
    let mut placed: Vec<Edge> = edges.clone().collect();
    for edge in edges {
        budget.tick()?;
        placed[next_place[edge.from.index()]] = edge;
        next_place[edge.from.index()] += 1;
    }
    for row in placed.chunk_by_mut(|one, other| one.from == other.from) {
        budget.tick()?;
        row.sort_unstable();
    }
    Ok(placed)
}
