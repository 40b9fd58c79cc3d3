//! The LALR(1) sets: those of the canonical LR(1) collection, merged where only lookaheads differ.

use hashbrown::{HashMap, HashSet};

use super::LrState;
use crate::{Budget, Result};

/// A name made of more numbers than this is harder to read than a new number.
const MOST_NUMBERS_IN_A_NAME: usize = 3;

/// The numbers of the sets that have each core, in the order of the first of them.
pub(super) fn same_cores(states: &[LrState], budget: &Budget) -> Result<Vec<Vec<usize>>> {
    let mut groups: Vec<Vec<usize>> = Vec::new();
    let mut places = HashMap::new();
    for (number, state) in states.iter().enumerate() {
        budget.tick()?;
        let kernel = &state.items[..state.kernel];
        let mut core: Vec<_> = kernel.iter().map(|item| (item.rule, item.dot)).collect();
        core.sort_unstable();
        core.dedup();
        let place = *places.entry(core).or_insert(groups.len());
        if place == groups.len() {
            groups.push(Vec::new());
        }
        groups[place].push(number);
    }
    Ok(groups)
}

/// One set for each group, with the items of all its members.
pub(super) fn merge(
    states: &[LrState],
    groups: &[Vec<usize>],
    budget: &Budget,
) -> Result<Vec<LrState>> {
    let mut group_of = vec![0; states.len()];
    for (place, group) in groups.iter().enumerate() {
        for &member in group {
            group_of[member] = place;
        }
    }
    let mut merged = Vec::new();
    for group in groups {
        budget.tick()?;
        let members = || group.iter().map(|&member| &states[member]);
        let mut seen = HashSet::new();
        let kernels = members().flat_map(|state| &state.items[..state.kernel]);
        let mut items: Vec<_> = kernels.filter(|&item| seen.insert(item)).copied().collect();
        let kernel = items.len();
        let closures = members().flat_map(|state| &state.items[state.kernel..]);
        items.extend(closures.filter(|&item| seen.insert(item)));
        // Sets with one core move to sets with one core, so any member's moves will do.
        let moves = states[group[0]].moves.iter();
        merged.push(LrState {
            items,
            kernel,
            moves: moves.map(|&(letter, to)| (letter, group_of[to])).collect(),
        });
    }
    Ok(merged)
}

/// `36` for sets 3 and 6, or `4-11` where numbers have two digits. If names would be long, the
/// merged sets are numbered afresh.
pub(super) fn names(groups: &[Vec<usize>]) -> Vec<String> {
    if groups
        .iter()
        .any(|group| group.len() > MOST_NUMBERS_IN_A_NAME)
    {
        return (0..groups.len()).map(|number| number.to_string()).collect();
    }
    let single_digits = groups.iter().flatten().all(|&number| number < 10);
    let joint = if single_digits { "" } else { "-" };
    let name = |group: &Vec<usize>| {
        let numbers: Vec<String> = group.iter().map(usize::to_string).collect();
        numbers.join(joint)
    };
    groups.iter().map(name).collect()
}
