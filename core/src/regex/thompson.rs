//! Thompson's construction.

use std::iter::repeat_n;
use std::ops::Range;

use super::{Regex, Term, TermKind};
use crate::finite::{Edge, Nfa};
use crate::{Budget, Limit, Recorder, Result, StateId, StateNames, SymbolId};

/// The part of Thompson's automaton that was built for one subexpression.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Fragment {
    /// The subexpression.
    pub term: Term,
    /// The indices of its states. The first is its start, and the last its only final state.
    pub states: Range<usize>,
    /// The states of the fragments that it joins.
    pub operands: Vec<Range<usize>>,
    /// The moves that join them.
    pub added: Vec<Edge>,
}

/// An ε-NFA with one final state, built from a fragment for each subexpression. States are
/// numbered from left to right; fragments are recorded from the inside out.
pub fn thompson(regex: &Regex, budget: &Budget, working: &mut Recorder<Fragment>) -> Result<Nfa> {
    let mut builder = Builder {
        regex,
        budget,
        working,
        states: 0,
        edges: Vec::new(),
    };
    let whole = builder.build(regex.term())?;
    let names = StateNames::numbered(whole.end);

    Nfa::build(
        regex.alphabet().clone(),
        names,
        start_of(&whole),
        [end_of(&whole)],
        builder.edges,
        budget,
    )
}

struct Builder<'a> {
    regex: &'a Regex,
    budget: &'a Budget,
    working: &'a mut Recorder<Fragment>,
    states: usize,
    edges: Vec<Edge>,
}

/// The one state at which a fragment is entered.
fn start_of(fragment: &Range<usize>) -> StateId {
    StateId::new(fragment.start)
}

/// The one final state of a fragment.
fn end_of(fragment: &Range<usize>) -> StateId {
    StateId::new(fragment.end - 1)
}

fn epsilon(from: StateId, to: StateId) -> Edge {
    Edge {
        from,
        symbol: None,
        to,
    }
}

/// What one case of the construction makes: the fragments that it joins, and its new moves.
struct Joined {
    operands: Vec<Range<usize>>,
    added: Vec<Edge>,
}

/// A fragment for R between two new states.
struct Wrapped {
    start: StateId,
    inner: Range<usize>,
    end: StateId,
}

impl Wrapped {
    /// The ε-move that goes back to read R again.
    fn repeat(&self) -> Edge {
        epsilon(end_of(&self.inner), start_of(&self.inner))
    }

    /// The ε-move that leaves R out.
    fn skip(&self) -> Edge {
        epsilon(self.start, self.end)
    }

    /// Adds ε-moves into R and out of it, and then `extra`.
    fn joined_with(&self, extra: &[Edge]) -> Joined {
        let mut added = vec![
            epsilon(self.start, start_of(&self.inner)),
            epsilon(end_of(&self.inner), self.end),
        ];
        added.extend_from_slice(extra);
        Joined {
            operands: vec![self.inner.clone()],
            added,
        }
    }
}

impl Builder<'_> {
    /// Builds the fragment for `term`, and gives its states.
    fn build(&mut self, term: &Term) -> Result<Range<usize>> {
        self.budget.check(Limit::States, self.states)?;
        let first = self.states;
        let Joined { operands, added } = match term.kind() {
            TermKind::Empty => self.empty_set(),
            TermKind::Epsilon | TermKind::Power(_, 0) => self.one_move(None),
            TermKind::Symbol(symbol) => self.one_move(self.regex.alphabet().id(symbol)),
            TermKind::Union(alternatives) => self.union(alternatives)?,
            TermKind::Concat(factors) => self.concat(factors)?,
            TermKind::Power(body, times) => self.concat(repeat_n(body, *times))?,
            TermKind::Star(body) => self.star(body)?,
            TermKind::Plus(body) => self.plus(body)?,
            TermKind::Optional(body) => self.optional(body)?,
        };
        let states = first..self.states;
        self.edges.extend_from_slice(&added);
        self.working.record(|| Fragment {
            term: term.clone(),
            states: states.clone(),
            operands,
            added,
        });
        Ok(states)
    }

    /// ∅: two states, and no way from one to the other.
    fn empty_set(&mut self) -> Joined {
        self.new_state();
        self.new_state();
        Joined {
            operands: Vec::new(),
            added: Vec::new(),
        }
    }

    /// A symbol or ε: two states, and a move that reads it.
    fn one_move(&mut self, symbol: Option<SymbolId>) -> Joined {
        let from = self.new_state();
        let to = self.new_state();
        Joined {
            operands: Vec::new(),
            added: vec![Edge { from, symbol, to }],
        }
    }

    /// R + S: a new start has an ε-move into each, and each has one to a new final state.
    fn union(&mut self, alternatives: &[Term]) -> Result<Joined> {
        let start = self.new_state();
        let operands = self.build_each(alternatives)?;
        let end = self.new_state();
        let mut added = Vec::new();
        for operand in &operands {
            added.push(epsilon(start, start_of(operand)));
            added.push(epsilon(end_of(operand), end));
        }
        Ok(Joined { operands, added })
    }

    /// RS: no new state, and an ε-move from the end of each factor to the start of the next.
    fn concat<'t>(&mut self, factors: impl IntoIterator<Item = &'t Term>) -> Result<Joined> {
        let operands = self.build_each(factors)?;
        let mut added = Vec::new();
        for pair in operands.windows(2) {
            added.push(epsilon(end_of(&pair[0]), start_of(&pair[1])));
        }
        Ok(Joined { operands, added })
    }

    /// R*: R may be read again, or left out.
    fn star(&mut self, body: &Term) -> Result<Joined> {
        let wrapped = self.wrap(body)?;
        Ok(wrapped.joined_with(&[wrapped.repeat(), wrapped.skip()]))
    }

    /// R⁺: R may be read again.
    fn plus(&mut self, body: &Term) -> Result<Joined> {
        let wrapped = self.wrap(body)?;
        Ok(wrapped.joined_with(&[wrapped.repeat()]))
    }

    /// R?: R may be left out.
    fn optional(&mut self, body: &Term) -> Result<Joined> {
        let wrapped = self.wrap(body)?;
        Ok(wrapped.joined_with(&[wrapped.skip()]))
    }

    fn wrap(&mut self, body: &Term) -> Result<Wrapped> {
        let start = self.new_state();
        let inner = self.build(body)?;
        let end = self.new_state();
        Ok(Wrapped { start, inner, end })
    }

    fn build_each<'t>(
        &mut self,
        terms: impl IntoIterator<Item = &'t Term>,
    ) -> Result<Vec<Range<usize>>> {
        let mut fragments = Vec::new();
        for term in terms {
            fragments.push(self.build(term)?);
        }
        Ok(fragments)
    }

    fn new_state(&mut self) -> StateId {
        let state = StateId::new(self.states);
        self.states += 1;
        state
    }
}
