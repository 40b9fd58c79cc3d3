//! The first halves of the words of a regular language.

use std::collections::HashMap;

use super::{Dfa, names};
use crate::{Budget, Limit, Recorder, Result, StateId};

/// The words x such that xy is accepted for some y as long as x.
///
/// After i symbols the result is in (q, Sᵢ), where q is the state of `dfa` and Sᵢ holds the states
/// from which exactly i symbols can lead to a final state. The working is the sets S₀, S₁, …, up to
/// and including the first that repeats an earlier one.
pub fn half(dfa: &Dfa, budget: &Budget, working: &mut Recorder<Vec<StateId>>) -> Result<Dfa> {
    let (sets, repeated) = finishing_sets(dfa, budget)?;
    for set in sets.iter().chain([&sets[repeated]]) {
        working.record(|| set.clone());
    }
    let following = |set: usize| {
        if set + 1 < sets.len() {
            set + 1
        } else {
            repeated
        }
    };

    let mut pairs = vec![(dfa.start(), 0)];
    let mut ids = HashMap::from([(pairs[0], StateId::new(0))]);
    let mut moves = Vec::new();
    let mut done = 0;
    while let Some(&(state, set)) = pairs.get(done) {
        budget.check(Limit::States, pairs.len())?;
        for symbol in dfa.alphabet().ids() {
            let target = dfa.next(state, symbol).map(|to| (to, following(set)));
            moves.push(target.map(|pair| {
                *ids.entry(pair).or_insert_with(|| {
                    pairs.push(pair);
                    StateId::new(pairs.len() - 1)
                })
            }));
        }
        done += 1;
    }

    let is_final: Vec<bool> = pairs
        .iter()
        .map(|(state, set)| sets[*set].binary_search(state).is_ok())
        .collect();
    let old_names = dfa.states().clone();
    let names = names::derived(pairs.len(), move |id| {
        let (state, set) = pairs[id.index()];
        Some(format!("({},S{set})", old_names.peek(state)))
    });
    Dfa::new(
        dfa.alphabet().clone(),
        names,
        StateId::new(0),
        |state| is_final[state.index()],
        |state, symbol| moves[state.index() * dfa.alphabet().len() + symbol.index()],
    )
}

/// The different sets S₀, S₁, …, each in order, and which of them comes again after the last.
fn finishing_sets(dfa: &Dfa, budget: &Budget) -> Result<(Vec<Vec<StateId>>, usize)> {
    let mut sets = Vec::new();
    let mut places = HashMap::new();
    let mut current: Vec<StateId> = dfa.accepting().collect();
    loop {
        if let Some(&place) = places.get(&current) {
            return Ok((sets, place));
        }
        budget.check(Limit::States, sets.len())?;
        let mut before = Vec::new();
        for state in dfa.states().ids() {
            budget.tick()?;
            let mut targets = dfa.edges_from(state).map(|edge| edge.to);
            if targets.any(|to| current.binary_search(&to).is_ok()) {
                before.push(state);
            }
        }
        places.insert(current.clone(), sets.len());
        sets.push(std::mem::replace(&mut current, before));
    }
}
