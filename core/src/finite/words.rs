//! Listing the words of an automaton.

use super::reach::{NEVER, WordTree, distances_to_accept};
use super::subsets::{Keep, Subsets};
use super::{Extent, Nfa, extent};
use crate::{Budget, ErrorKind, Limit, Result, StateId, Symbol, Word};

/// Every word that `nfa` accepts, in order, unless there are more than `most`.
pub fn all_words(nfa: &Nfa, most: usize, budget: &Budget) -> Result<Option<Vec<Word>>> {
    let longest = match extent(nfa, budget)? {
        Extent::Empty => 0,
        Extent::Longest(length) => length,
        Extent::Infinite(_) => return Ok(None),
    };
    match words(nfa, longest, &budget.narrowed(Limit::Words, most)) {
        Err(error) if error.kind == ErrorKind::Limit(Limit::Words) => Ok(None),
        listed => listed.map(Some),
    }
}

/// Extends only the prefixes that can still be accepted in time, so the work is bounded by the
/// output. Each of them promises a word of its own, so too long a list is refused before it is
/// built.
pub(super) fn words(nfa: &Nfa, max_len: usize, budget: &Budget) -> Result<Vec<Word>> {
    let to_accept = distances_to_accept(nfa, budget)?;
    let mut subsets = Subsets::new(nfa, Keep::Important, budget)?;
    // For each set that has been met, the fewest symbols that lead from it to a final state.
    let mut nearest: Vec<u32> = Vec::new();
    let mut tree = WordTree::new();
    let mut accepted = Vec::new();
    let mut symbols_in_all = 0_usize;
    // The prefixes of one length, in order: each is a node of `tree` and the set it reaches.
    let mut level = vec![(0, Subsets::START)];
    for len in 0..=max_len {
        let before = accepted.len();
        accepted.extend(
            level
                .iter()
                .filter(|&&(_, set)| subsets.is_accepting(set))
                .map(|&(node, _)| node),
        );
        budget.check(Limit::Words, accepted.len())?;
        symbols_in_all =
            symbols_in_all.saturating_add((accepted.len() - before).saturating_mul(len));
        budget.reserve(symbols_in_all.saturating_mul(size_of::<Symbol>()))?;
        if level.is_empty() || len == max_len {
            break;
        }
        for (node, set) in std::mem::take(&mut level) {
            for symbol in nfa.alphabet().ids() {
                let next = subsets.next(set, symbol)?;
                for new in (nearest.len()..subsets.len()).map(StateId::new) {
                    let members = subsets.sets().members(new);
                    let least = members.map(|state| to_accept[state.index()]).min();
                    nearest.push(least.unwrap_or(NEVER));
                }
                let needed = nearest[next.index()];
                if needed != NEVER && (needed as usize) < max_len - len {
                    level.push((tree.extend(node, symbol), next));
                }
            }
            budget.check(Limit::Words, accepted.len() + level.len())?;
        }
    }
    let mut words = Vec::with_capacity(accepted.len());
    for node in accepted {
        budget.tick()?;
        words.push(tree.word(node, nfa.alphabet()));
    }
    Ok(words)
}
