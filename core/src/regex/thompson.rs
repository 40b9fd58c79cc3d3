//! Thompson's construction.

use std::ops::Range;

use super::{Regex, Term, TermKind};
use crate::finite::{Edge, Nfa};
use crate::{Budget, Limit, Recorder, Result, StateId, StateNames};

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
    let end = StateId::new(whole.end - 1);
    Nfa::build(
        regex.alphabet().clone(),
        names,
        StateId::new(0),
        [end],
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

impl Builder<'_> {
    fn build(&mut self, term: &Term) -> Result<Range<usize>> {
        self.budget.check(Limit::States, self.states)?;
        let parts: Vec<&Term> = match term.kind() {
            TermKind::Power(body, times) => vec![body; *times],
            _ => term.operands().iter().collect(),
        };
        let is_chain = matches!(term.kind(), TermKind::Concat(_) | TermKind::Power(_, 1..));
        let start = self.states;
        self.states += usize::from(!is_chain);
        let operands = parts
            .into_iter()
            .map(|part| self.build(part))
            .collect::<Result<Vec<_>>>()?;
        self.states += usize::from(!is_chain);
        let end = self.states - 1;

        let mut links: Vec<(usize, usize)> = if is_chain {
            operands
                .windows(2)
                .map(|pair| (pair[0].end - 1, pair[1].start))
                .collect()
        } else {
            operands
                .iter()
                .flat_map(|inner| [(start, inner.start), (inner.end - 1, end)])
                .collect()
        };
        if matches!(term.kind(), TermKind::Star(_) | TermKind::Plus(_)) {
            links.push((end - 1, start + 1));
        }
        let is_direct = matches!(
            term.kind(),
            TermKind::Epsilon | TermKind::Symbol(_) | TermKind::Power(_, 0)
        );
        if is_direct || matches!(term.kind(), TermKind::Star(_) | TermKind::Optional(_)) {
            links.push((start, end));
        }
        let symbol = if let TermKind::Symbol(symbol) = term.kind() {
            self.regex.alphabet().id(symbol)
        } else {
            None
        };
        let added = links.iter().map(|&(from, to)| Edge {
            from: StateId::new(from),
            symbol,
            to: StateId::new(to),
        });
        self.edges.extend(added.clone());
        self.working.record(|| Fragment {
            term: term.clone(),
            states: start..end + 1,
            operands,
            added: added.collect(),
        });
        Ok(start..end + 1)
    }
}
