//! From an automaton to an expression by Kleene's recurrence on k-paths.

use super::elimination::Generalised;
use super::simplify::Simplifier;
use super::{Regex, Term};
use crate::finite::Nfa;
use crate::{Budget, Limit, Recorder, Result, StateId};

/// Up to this many states every entry is worked out, as on paper. Above it, useless states are
/// left out, and so are the entries that the answer does not need.
const MOST_TABULATED: usize = 6;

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
    let empty = Term::empty();
    let mut paths = Vec::with_capacity(len * len);
    for from in &states {
        budget.tick()?;
        for to in &states {
            let direct = graph.leaving[from.index()].get(&to.index()).cloned();
            paths.push(match direct {
                _ if from == to => {
                    simplifier.shorten(Term::union([Term::epsilon()].into_iter().chain(direct)))?
                }
                _ => direct.unwrap_or_else(|| empty.clone()),
            });
        }
    }
    for k in 0..=len {
        let is_wanted =
            |state: usize, in_answer: bool| in_answer || state >= k || (in_full && k < len);
        let rows: Vec<usize> = (0..len)
            .filter(|&i| is_wanted(i, states[i] == nfa.start()))
            .collect();
        let columns: Vec<usize> = (0..len)
            .filter(|&j| is_wanted(j, nfa.is_accepting(states[j])))
            .collect();
        if let Some(via) = k.checked_sub(1) {
            let onward = paths[via * len..][..len].to_vec();
            let mut size = 0;
            let reached: Vec<usize> = columns
                .iter()
                .copied()
                .filter(|&j| !onward[j].is_empty_set())
                .collect();
            for &i in &rows {
                budget.tick()?;
                let into = paths[i * len + via].clone();
                for &j in reached.iter().take_while(|_| !into.is_empty_set()) {
                    let through =
                        Term::concat([into.clone(), onward[via].clone().star(), onward[j].clone()]);
                    paths[i * len + j] =
                        simplifier.shorten(Term::union([paths[i * len + j].clone(), through]))?;
                    size += paths[i * len + j].size();
                    budget.check(Limit::RegexSize, size)?;
                }
            }
        }
        let entries = rows
            .iter()
            .flat_map(|&i| columns.iter().map(move |&j| (i, j)));
        if len <= MOST_TABULATED * MOST_TABULATED {
            working.record(|| {
                PathStep::Table(
                    entries
                        .map(|(i, j)| (i, j, paths[i * len + j].clone()))
                        .collect(),
                )
            });
        }
    }
    let start = states.iter().position(|&state| state == nfa.start());
    let finals = (0..len).filter(|&j| nfa.is_accepting(states[j]));
    let term = simplifier.shorten(Term::union(
        finals.filter_map(|j| Some(paths[start? * len + j].clone())),
    ))?;
    Ok(Regex::new(term, nfa.alphabet().clone()))
}
