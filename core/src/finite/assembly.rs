//! Building an NFA from copies of others.

use std::collections::HashSet;

use super::{Edge, Nfa, names};
use crate::{Alphabet, Budget, Limit, Recorder, Result, StateId, StateNames, SymbolId};

/// A larger machine, or one of more copies, has its states numbered: primes would not help a
/// reader.
const MOST_STATES_NAMED: usize = 256;
const MOST_PRIMES: usize = 3;

/// A part of an NFA that was put together from others.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum AssemblyStep {
    /// An operand was copied with its moves. States that are in no copy are new.
    #[non_exhaustive]
    Copied {
        /// Which operand, counted from 0.
        operand: usize,
        /// The states of the result that it became, in its own order.
        states: std::ops::Range<usize>,
    },
    /// A move was added.
    Linked(Edge),
}

enum Part {
    Copy(StateNames),
    New(&'static str),
}

/// Where a copy of a machine lies.
#[derive(Clone, Copy)]
pub(super) struct Placed<'a> {
    nfa: &'a Nfa,
    offset: usize,
}

impl<'a> Placed<'a> {
    pub fn state(self, original: StateId) -> StateId {
        StateId::new(self.offset + original.index())
    }

    pub fn start(self) -> StateId {
        self.state(self.nfa.start())
    }

    pub fn accepting(self) -> impl Iterator<Item = StateId> + 'a {
        self.nfa.accepting().map(move |state| self.state(state))
    }
}

pub(super) struct Assembly<'a> {
    alphabet: Alphabet,
    parts: Vec<Part>,
    len: usize,
    edges: Vec<Edge>,
    budget: &'a Budget,
    working: &'a mut Recorder<AssemblyStep>,
}

impl<'a> Assembly<'a> {
    pub fn new(
        alphabet: Alphabet,
        budget: &'a Budget,
        working: &'a mut Recorder<AssemblyStep>,
    ) -> Self {
        Self {
            alphabet,
            parts: Vec::new(),
            len: 0,
            edges: Vec::new(),
            budget,
            working,
        }
    }

    fn grow(&mut self, part: Part, states: usize) -> Result<usize> {
        self.budget.check(Limit::States, self.len + states)?;
        self.len += states;
        if self.len <= MOST_STATES_NAMED {
            self.parts.push(part);
        }
        Ok(self.len - states)
    }

    /// Adds a state called `stem`, with a number after it if that is taken.
    pub fn state(&mut self, stem: &'static str) -> Result<StateId> {
        self.grow(Part::New(stem), 1).map(StateId::new)
    }

    /// Adds the states of `nfa` without its moves.
    pub fn states_of<'n>(&mut self, operand: usize, nfa: &'n Nfa) -> Result<Placed<'n>> {
        let offset = self.grow(Part::Copy(nfa.states().clone()), nfa.states().len())?;
        self.working.record(|| AssemblyStep::Copied {
            operand,
            states: offset..self.len,
        });
        Ok(Placed { nfa, offset })
    }

    /// Adds the states and moves of `nfa`.
    pub fn copy<'n>(&mut self, operand: usize, nfa: &'n Nfa) -> Result<Placed<'n>> {
        let placed = self.states_of(operand, nfa)?;
        self.budget.reserve(size_of_val(nfa.edges()))?;
        let ids: Vec<_> = nfa
            .alphabet()
            .symbols()
            .iter()
            .map(|symbol| self.alphabet.id(symbol))
            .collect();
        self.edges.extend(nfa.edges().iter().map(|edge| Edge {
            from: placed.state(edge.from),
            symbol: edge.symbol.and_then(|symbol| ids[symbol.index()]),
            to: placed.state(edge.to),
        }));
        Ok(placed)
    }

    pub fn link(&mut self, from: StateId, symbol: Option<SymbolId>, to: StateId) {
        let edge = Edge { from, symbol, to };
        self.working.record(|| AssemblyStep::Linked(edge));
        self.edges.push(edge);
    }

    /// Adds an ε-move from each of `sources`.
    pub fn join(&mut self, sources: impl IntoIterator<Item = StateId>, to: StateId) {
        for from in sources {
            self.link(from, None, to);
        }
    }

    pub fn finish(
        self,
        start: StateId,
        accepting: impl IntoIterator<Item = StateId>,
    ) -> Result<Nfa> {
        let names = match self.listed_names() {
            Some(listed) => {
                names::derived(self.len, move |state| Some(listed[state.index()].clone()))
            }
            None => StateNames::numbered(self.len),
        };
        let names = self.with_layout_of_only_copy(names);
        Nfa::build(
            self.alphabet,
            names,
            start,
            accepting,
            self.edges,
            self.budget,
        )
    }

    /// A machine that is built round one other is drawn as that was.
    fn with_layout_of_only_copy(&self, names: StateNames) -> StateNames {
        let is_copy = |part: &&Part| matches!(part, Part::Copy(_));
        let mut copies = self.parts.iter().filter(is_copy);
        let (Some(Part::Copy(old)), None) = (copies.next(), copies.next()) else {
            return names;
        };
        let offset = self.parts.iter().take_while(|part| !is_copy(part)).count();
        names.laid_out_as(old, |state| Some(StateId::new(offset + state.index())))
    }

    /// Copies keep their names; all of a copy is primed if any of its names is taken.
    fn listed_names(&self) -> Option<Vec<String>> {
        if self.len > MOST_STATES_NAMED {
            return None;
        }
        let mut taken = HashSet::new();
        let mut listed = vec![Vec::new(); self.parts.len()];
        for (part, listed) in self.parts.iter().zip(&mut listed) {
            let Part::Copy(names) = part else { continue };
            let primed = |primes| {
                names
                    .ids()
                    .map(|state| names.peek(state) + &"'".repeat(primes))
                    .collect::<Vec<_>>()
            };
            *listed = (0..=MOST_PRIMES)
                .map(primed)
                .find(|names| names.iter().all(|name| !taken.contains(name)))?;
            taken.extend(listed.iter().cloned());
        }
        for (part, listed) in self.parts.iter().zip(&mut listed) {
            let Part::New(stem) = part else { continue };
            let mut candidates = [stem.to_string()]
                .into_iter()
                .chain((1..).map(|number| format!("{stem}{number}")));
            listed.extend(candidates.find(|name| taken.insert(name.clone())));
        }
        Some(listed.concat())
    }
}
