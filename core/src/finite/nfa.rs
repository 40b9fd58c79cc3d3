//! Nondeterministic finite automata.

use fixedbitset::FixedBitSet;

use super::Dfa;
use crate::{Alphabet, Budget, Class, Error, Language, Recorder, Result, StateId, StateNames, SymbolId, Verdict, Word};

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
        let mut first_edge = vec![0; names.len() + 1];
        edges.iter().for_each(|edge| first_edge[edge.from.index() + 1] += 1);
        (0..names.len()).for_each(|row| first_edge[row + 1] += first_edge[row]);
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

    /// The final states, in order.
    pub fn accepting(&self) -> impl Iterator<Item = StateId> {
        self.accepting.ones().map(StateId::new)
    }

    /// Whether it has an ε-move.
    pub fn has_epsilon(&self) -> bool {
        self.edges.iter().any(|edge| edge.symbol.is_none())
    }

    /// The moves that are not deterministic: ε-moves, and each after the first from one state on one symbol.
    pub fn choices(&self) -> impl Iterator<Item = Edge> {
        let groups = self.edges.chunk_by(|one, other| (one.from, one.symbol) == (other.from, other.symbol));
        groups.flat_map(|group| &group[usize::from(group[0].symbol.is_some())..]).copied()
    }

    /// The same machine with other names. Fails unless there is one for each state.
    pub fn with_names(mut self, names: StateNames) -> Result<Self> {
        self.names = super::names::replacing(&self.names, names)?;
        Ok(self)
    }

    /// The same machine over `alphabet`: it has no moves on new symbols, and loses those on the rest.
    pub fn over(&self, alphabet: &Alphabet, budget: &Budget) -> Result<Self> {
        budget.reserve(size_of_val(self.edges()))?;
        if *alphabet == self.alphabet {
            return Ok(self.clone());
        }
        let ids: Vec<_> = self.alphabet.symbols().iter().map(|symbol| alphabet.id(symbol)).collect();
        let translate = |edge: &Edge| match edge.symbol {
            Some(symbol) => ids[symbol.index()].map(|id| Edge { symbol: Some(id), ..*edge }),
            None => Some(*edge),
        };
        let edges = self.edges.iter().filter_map(translate).collect();
        Self::new(alphabet.clone(), self.names.clone(), self.start, self.accepting(), edges)
    }

    /// The same states with every move turned round.
    pub(super) fn flipped(&self, budget: &Budget) -> Result<Self> {
        budget.reserve(size_of_val(self.edges()))?;
        // Placing the edges by target leaves only short sorts, between which an interrupt is seen.
        let mut ends = vec![0; self.names.len() + 1];
        self.edges.iter().for_each(|edge| ends[edge.to.index() + 1] += 1);
        (0..self.names.len()).for_each(|row| ends[row + 1] += ends[row]);
        let (first_edge, mut edges) = (ends.clone(), self.edges.clone());
        for edge in &self.edges {
            budget.tick()?;
            edges[ends[edge.to.index()]] = Edge { from: edge.to, symbol: edge.symbol, to: edge.from };
            ends[edge.to.index()] += 1;
        }
        for row in first_edge.windows(2) {
            budget.tick()?;
            edges[row[0]..row[1]].sort_unstable();
        }
        let (alphabet, names, accepting) = (self.alphabet.clone(), self.names.clone(), self.accepting.clone());
        Ok(Self { alphabet, names, start: self.start, accepting, edges, first_edge })
    }
}

impl Language for Nfa {
    fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    fn class(&self) -> Class {
        Class::Regular
    }

    fn contains(&self, word: &Word, budget: &Budget) -> Result<Verdict> {
        Ok(Verdict::exact(super::run(self, word, budget, &mut Recorder::off())?.accepted))
    }

    fn words(&self, max_len: usize, budget: &Budget) -> Result<Vec<Word>> {
        super::words::words(self, max_len, budget)
    }

    fn to_nfa(&self, _: &Budget) -> Result<Nfa> {
        Ok(self.clone())
    }

    fn to_dfa(&self, budget: &Budget) -> Result<Dfa> {
        if self.choices().next().is_some() {
            return super::determinize(self, budget, &mut Recorder::off());
        }
        let table = super::dfa::tabulate(self.names.len(), &self.alphabet, budget, |state, symbol| {
            self.next(state, Some(symbol)).next()
        })?;
        Ok(Dfa::from_table(self.alphabet.clone(), self.names.clone(), self.start, |q| self.is_accepting(q), table))
    }
}
