//! The subset construction.

use super::arena::Arena;
use super::subsets::{Keep, Subsets};
use super::{Dfa, Nfa, names};
use crate::{Budget, Recorder, Result, StateId, StateNames};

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
