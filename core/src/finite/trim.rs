//! Dropping useless states, and adding a dead one.

use std::borrow::Cow;

use super::dfa::tabulate;
use super::{Dfa, Edge, Nfa, live_states, names, reachable_states};
use crate::{Budget, Language, Limit, Result, StateId};

/// The same language with no move missing. If any was, it now leads to a new last state, `dead`.
pub fn complete(dfa: &Dfa, budget: &Budget) -> Result<Dfa> {
    if dfa.is_complete() {
        return Ok(dfa.clone());
    }
    let old = dfa.states().clone();
    let dead = StateId::new(dfa.states().len());
    budget.check(Limit::States, old.len() + 1)?;
    let table = tabulate(old.len() + 1, dfa.alphabet(), budget, |state, symbol| {
        Some(if state == dead {
            dead
        } else {
            dfa.next(state, symbol).unwrap_or(dead)
        })
    })?;
    let names = names::derived(old.len() + 1, move |q| {
        Some(if q == dead {
            names::DEAD.into()
        } else {
            old.peek(q)
        })
    });
    Ok(Dfa::from_table(
        dfa.alphabet().clone(),
        names.laid_out_as(dfa.states(), Some),
        dfa.start(),
        |q| q != dead && dfa.is_accepting(q),
        table,
    ))
}

/// The DFA without the states that lie on no accepting path. The start state always stays.
pub fn trim_dfa(dfa: &Dfa, budget: &Budget) -> Result<Dfa> {
    restrict(dfa, &useful_states(&dfa.to_nfa(budget)?, budget)?, budget)
}

/// The NFA without the states that lie on no accepting path. The start state always stays.
pub fn trim_nfa(nfa: &Nfa, budget: &Budget) -> Result<Nfa> {
    let useful = useful_states(nfa, budget)?;
    let (kept, renumbered) = renumber(&useful, nfa.start());
    let edges = nfa
        .edges()
        .iter()
        .filter(|edge| useful[edge.from.index()] && useful[edge.to.index()]);
    let edges = edges.map(|edge| Edge {
        from: renumbered[edge.from.index()],
        to: renumbered[edge.to.index()],
        ..*edge
    });
    let accepting = nfa
        .accepting()
        .filter(|state| useful[state.index()])
        .map(|state| renumbered[state.index()]);
    let start = renumbered[nfa.start().index()];
    Nfa::build(
        nfa.alphabet().clone(),
        names::selected(nfa.states(), kept),
        start,
        accepting,
        edges.collect(),
        budget,
    )
}

fn useful_states(nfa: &Nfa, budget: &Budget) -> Result<Vec<bool>> {
    let reachable = reachable_states(nfa, budget)?;
    let live = live_states(nfa, budget)?;
    Ok(reachable
        .into_iter()
        .zip(live)
        .map(|(reachable, live)| reachable && live)
        .collect())
}

/// The states that stay, and the new number of each old state that does.
fn renumber(keep: &[bool], start: StateId) -> (Vec<StateId>, Vec<StateId>) {
    let kept: Vec<StateId> = (0..keep.len())
        .map(StateId::new)
        .filter(|&q| keep[q.index()] || q == start)
        .collect();
    let mut renumbered = vec![start; keep.len()];
    for (new, old) in kept.iter().enumerate() {
        renumbered[old.index()] = StateId::new(new);
    }
    (kept, renumbered)
}

fn restrict(dfa: &Dfa, keep: &[bool], budget: &Budget) -> Result<Dfa> {
    let (kept, renumbered) = renumber(keep, dfa.start());
    let table = tabulate(kept.len(), dfa.alphabet(), budget, |state, symbol| {
        dfa.next(kept[state.index()], symbol)
            .filter(|to| keep[to.index()])
            .map(|to| renumbered[to.index()])
    })?;
    let names = names::selected(dfa.states(), kept.clone());
    let start = renumbered[dfa.start().index()];
    Ok(Dfa::from_table(
        dfa.alphabet().clone(),
        names,
        start,
        |state| dfa.is_accepting(kept[state.index()]),
        table,
    ))
}

/// As [`reachable_states`], without the cost of making an NFA.
pub(crate) fn reachable_in_dfa(dfa: &Dfa, budget: &Budget) -> Result<Vec<bool>> {
    let mut reached = vec![false; dfa.states().len()];
    reached[dfa.start().index()] = true;
    let mut queue = std::collections::VecDeque::from([dfa.start()]);
    while let Some(state) = queue.pop_front() {
        budget.tick()?;
        for edge in dfa.edges_from(state) {
            if !reached[edge.to.index()] {
                reached[edge.to.index()] = true;
                queue.push_back(edge.to);
            }
        }
    }
    Ok(reached)
}

/// The `reachable` part of `dfa`, completed.
pub(super) fn prepared<'a>(
    dfa: &'a Dfa,
    reachable: &[bool],
    budget: &Budget,
) -> Result<Cow<'a, Dfa>> {
    let part = if reachable.contains(&false) {
        Cow::Owned(restrict(dfa, reachable, budget)?)
    } else {
        Cow::Borrowed(dfa)
    };
    Ok(if part.is_complete() {
        part
    } else {
        Cow::Owned(complete(&part, budget)?)
    })
}
