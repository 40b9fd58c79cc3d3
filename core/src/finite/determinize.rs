//! The subset construction.

use super::subsets::{Arena, Keep, Subsets};
use super::{Dfa, Nfa, names};
use crate::{Budget, ErrorKind, Language, Limit, Recorder, Result, StateId, StateNames};

/// One state of the DFA. The steps come in the order of its states.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SubsetStep {
    /// The states of the NFA that it stands for.
    pub members: Vec<StateId>,
}

/// The complete DFA whose states are the reachable ε-closed sets of states, ∅ included if it is
/// reached. They are in breadth-first order, and named as sets.
pub fn determinize(nfa: &Nfa, budget: &Budget, working: &mut Recorder<SubsetStep>) -> Result<Dfa> {
    build(nfa, Keep::All, budget, |sets, len| {
        for set in (0..len).map(StateId::new) {
            working.record(|| SubsetStep {
                members: sets.members(set).collect(),
            });
        }
        let members = nfa.states().clone();
        names::derived(len, move |set| {
            names::of_set(&members, sets.members(set), usize::MAX)
        })
    })
}

/// A DFA for a regular language, unless making one takes more than `most` states.
pub fn dfa_within(language: &dyn Language, most: usize, budget: &Budget) -> Result<Option<Dfa>> {
    match language.to_dfa(&budget.narrowed(Limit::States, most)) {
        Err(error) if error.kind == ErrorKind::Limit(Limit::States) => Ok(None),
        built => built.map(|dfa| Some(dfa).filter(|dfa| dfa.states().len() <= most)),
    }
}

/// A DFA with numbered states, for an NFA that the reader never sees.
pub(crate) fn subset_construction(nfa: &Nfa, budget: &Budget) -> Result<Dfa> {
    build(nfa, Keep::Important, budget, |_, len| {
        StateNames::numbered(len)
    })
}

fn build(
    nfa: &Nfa,
    keep: Keep,
    budget: &Budget,
    name: impl FnOnce(Arena, usize) -> StateNames,
) -> Result<Dfa> {
    let mut subsets = Subsets::new(nfa, keep, budget)?;
    subsets.explore_all()?;
    let (sets, accepting, table) = subsets.into_parts();
    let names = name(sets, accepting.len());
    Ok(Dfa::from_table(
        nfa.alphabet().clone(),
        names,
        Subsets::START,
        |set| accepting[set.index()],
        table,
    ))
}
