//! From an automaton to an expression by Kleene's recurrence on k-paths.
//!
//! R(k, i, j) denotes the paths from i to j that pass through only the first k states. Such a
//! path either avoids the k-th state v, or goes to it, loops there, and goes on:
//!
//! R(k, i, j) = R(k−1, i, j) + R(k−1, i, v) R(k−1, v, v)* R(k−1, v, j).

use super::elimination::Generalised;
use super::simplify::Simplifier;
use super::{Regex, Term};
use crate::finite::Nfa;
use crate::{Budget, Limit, Recorder, Result, StateId};

/// Up to this many states every entry is worked out, as on paper. Above it, useless states are
/// left out, and so are the entries that the answer does not need.
const MOST_TABULATED: usize = 6;
/// With more states than this, the working has no tables.
const MOST_RECORDED: usize = 36;

/// A step of [`k_paths`]. States are counted from 0 in the order of `Numbering`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum PathStep {
    /// The states, in the order in which paths may pass through them.
    Numbering(Vec<StateId>),
    /// For k = 0, 1, …: the expression for the k-paths from i to j, as `(i, j, expression)`.
    Table(Vec<(usize, usize, Term)>),
}

/// An expression for the language of `nfa`, over its alphabet. The states in `order` are
/// numbered first, and the others follow in their own order.
pub fn k_paths(
    nfa: &Nfa,
    order: &[StateId],
    budget: &Budget,
    working: &mut Recorder<PathStep>,
) -> Result<Regex> {
    let in_full = nfa.states().len() <= MOST_TABULATED;
    let graph = if in_full {
        Generalised::whole(nfa, budget)?
    } else {
        Generalised::of(nfa, budget)?
    };
    let mut states: Vec<StateId> = if in_full {
        nfa.states().ids().collect()
    } else {
        graph.states().map(StateId::new).collect()
    };
    let len = states.len();
    budget.check(Limit::Search, len.saturating_mul(len))?;
    states.sort_by_key(|state| {
        order
            .iter()
            .position(|listed| listed == state)
            .unwrap_or(usize::MAX)
    });
    working.record(|| PathStep::Numbering(states.clone()));

    let mut simplifier = Simplifier::new(budget);
    let mut paths = Paths::direct(&graph, &states, &mut simplifier, budget)?;
    for k in 0..=len {
        // An entry is needed for the answer, or to pass through a state that is still to come.
        let is_wanted =
            |state: usize, in_answer: bool| in_answer || state >= k || (in_full && k < len);
        let rows: Vec<usize> = (0..len)
            .filter(|&i| is_wanted(i, states[i] == nfa.start()))
            .collect();
        let columns: Vec<usize> = (0..len)
            .filter(|&j| is_wanted(j, nfa.is_accepting(states[j])))
            .collect();
        if k > 0 {
            paths.pass_through(k - 1, &rows, &columns, &mut simplifier, budget)?;
        }
        if len <= MOST_RECORDED {
            working.record(|| PathStep::Table(paths.entries(&rows, &columns)));
        }
    }
    let start = states.iter().position(|&state| state == nfa.start());
    let finals = (0..len).filter(|&j| nfa.is_accepting(states[j]));
    let term = simplifier.shorten(Term::union(
        finals.filter_map(|j| Some(paths.get(start?, j).clone())),
    ))?;
    Ok(Regex::new(term, nfa.alphabet().clone()))
}

/// R(k, i, j) for the current k.
struct Paths {
    len: usize,
    /// By i, then j.
    terms: Vec<Term>,
}

impl Paths {
    /// For k = 0: the single moves, and ε from a state to itself.
    fn direct(
        graph: &Generalised,
        states: &[StateId],
        simplifier: &mut Simplifier,
        budget: &Budget,
    ) -> Result<Self> {
        let len = states.len();
        let empty = Term::empty();
        let mut terms = Vec::with_capacity(len * len);
        for from in states {
            budget.tick()?;
            for to in states {
                let direct = graph.leaving[from.index()].get(&to.index()).cloned();
                if from == to {
                    let stay_or_loop = Term::union([Term::epsilon()].into_iter().chain(direct));
                    terms.push(simplifier.shorten(stay_or_loop)?);
                } else {
                    terms.push(direct.unwrap_or_else(|| empty.clone()));
                }
            }
        }
        Ok(Self { len, terms })
    }

    fn get(&self, i: usize, j: usize) -> &Term {
        &self.terms[i * self.len + j]
    }

    /// One step of the recurrence: the entries in `rows` and `columns` may now pass through `via`.
    fn pass_through(
        &mut self,
        via: usize,
        rows: &[usize],
        columns: &[usize],
        simplifier: &mut Simplifier,
        budget: &Budget,
    ) -> Result<()> {
        // The table changes in place, so the old row of `via` is copied.
        let onward: Vec<Term> = (0..self.len).map(|j| self.get(via, j).clone()).collect();
        let mut reached = columns.to_vec();
        reached.retain(|&j| !onward[j].is_empty_set());
        let mut size = 0;
        for &i in rows {
            budget.tick()?;
            let into = self.get(i, via).clone();
            if into.is_empty_set() {
                continue;
            }
            for &j in &reached {
                let around = onward[via].clone().star();
                let through = Term::concat([into.clone(), around, onward[j].clone()]);
                let either = simplifier.shorten(Term::union([self.get(i, j).clone(), through]))?;
                size += either.size();
                budget.check(Limit::RegexSize, size)?;
                self.terms[i * self.len + j] = either;
            }
        }
        Ok(())
    }

    fn entries(&self, rows: &[usize], columns: &[usize]) -> Vec<(usize, usize, Term)> {
        let mut entries = Vec::new();
        for &i in rows {
            for &j in columns {
                entries.push((i, j, self.get(i, j).clone()));
            }
        }
        entries
    }
}
