//! Inclusion by antichains, searched from the ends of words towards their beginnings.
//!
//! A node (p, T) stands for a suffix that the left machine accepts from p, where T is the set of
//! states from which the right machine accepts it. A smaller T is nearer to a counterexample, so
//! only the minimal sets are kept. Working backwards leaves, for each length, all that is needed to
//! spell the least counterexample from its first symbol.
//!
//! The suffix is a counterexample if p is the left start and T lacks the right start. If T ⊆ T′,
//! any prefix that makes a counterexample of (p, T′) makes one of (p, T), so (p, T′) can be
//! dropped.
//!
//! Invariant: no set that is kept for p contains another (they form an *antichain*), and after
//! level n, every node of a suffix of at most n symbols has a kept node at or below it.

use super::Nfa;
use super::arena::Arena;
use super::run::StateSet;
use super::subsets::{Keep, Subsets};
use crate::{Budget, Result, StateId, Word};

/// Building a set of this many members costs about as much as one comparison.
const MEMBERS_PER_COMPARISON: usize = 16;

/// What a search with an allowance found.
pub(super) enum Search {
    /// The first counterexample, or `None` if there is none.
    Ended(Option<Word>),
    /// The allowance ran out.
    Unfinished,
}

/// A state p of the left machine, and the number of a set T of states of the right.
type Node = (StateId, StateId);

/// The minimal sets met so far with each state.
struct Antichains {
    minimal: Vec<Vec<StateId>>,
    /// The work done so far.
    comparisons: usize,
}

impl Antichains {
    /// Keeps a node unless one at or below it is known, and drops those above it. Tells whether it
    /// was kept.
    fn insert(&mut self, (state, set): Node, sets: &Arena) -> bool {
        let minimal = &mut self.minimal[state.index()];
        self.comparisons += 1 + minimal.len();
        if minimal.iter().any(|&known| sets.is_subset(known, set)) {
            return false;
        }
        minimal.retain(|&known| !sets.is_subset(set, known));
        minimal.push(set);
        true
    }
}

/// The first word of `left` that `right`, which has the same alphabet, rejects. Gives up after
/// about `allowance` comparisons of sets.
pub(super) fn search(left: &Nfa, right: &Nfa, allowance: usize, budget: &Budget) -> Result<Search> {
    // Putting a symbol before a suffix is a move of the machines with their moves turned round.
    let left_back = left.flipped(budget)?;
    let right_back = right.flipped(budget)?;
    let mut subsets = Subsets::starting_at(&right_back, right.accepting(), Keep::All, budget)?;
    let mut antichains = Antichains {
        minimal: vec![Vec::new(); left.states().len()],
        comparisons: 0,
    };
    // The empty suffix is accepted from the final states.
    let mut pending: Vec<Node> = left
        .accepting()
        .map(|state| (state, Subsets::START))
        .collect();
    // Level n has the nodes that are kept for suffixes of n symbols.
    let mut levels: Vec<Vec<Node>> = Vec::new();
    while !pending.is_empty() {
        let mut level = Vec::new();
        while let Some((state, set)) = pending.pop() {
            budget.tick()?;
            if antichains.comparisons > allowance {
                return Ok(Search::Unfinished);
            }
            if antichains.insert((state, set), subsets.sets()) {
                level.push((state, set));
                // An ε-move reads nothing, so its source is on the same level.
                pending.extend(left_back.next(state, None).map(|before| (before, set)));
            }
        }
        // A later node of this level may have displaced an earlier one.
        level.retain(|(state, set)| antichains.minimal[state.index()].contains(set));
        let is_counterexample = |&(state, set): &Node| {
            state == left.start() && !subsets.sets().contains(set, right.start())
        };
        if level.iter().any(is_counterexample) {
            let word = spell(left, right, &levels, subsets.sets(), budget)?;
            return Ok(Search::Ended(Some(word)));
        }
        // The next level: each suffix with one more symbol before it.
        for &(state, set) in &level {
            let known = subsets.len();
            for edge in left_back.edges_from(state) {
                if let Some(symbol) = edge.symbol {
                    pending.push((edge.to, subsets.next(set, symbol)?));
                }
            }
            // Sets of a large machine can be as costly to build as many comparisons.
            for new in known..subsets.len() {
                let members = subsets.sets().members(StateId::new(new)).count();
                antichains.comparisons += members / MEMBERS_PER_COMPARISON;
            }
            if antichains.comparisons > allowance {
                return Ok(Search::Unfinished);
            }
        }
        levels.push(level);
    }
    Ok(Search::Ended(None))
}

/// Takes at each position the least symbol after which some suffix of the right length still works.
fn spell(
    left: &Nfa,
    right: &Nfa,
    levels: &[Vec<Node>],
    sets: &Arena,
    budget: &Budget,
) -> Result<Word> {
    // Where each machine is after the symbols chosen so far, and after one more.
    let mut in_left = StateSet::new(left);
    let mut in_right = StateSet::new(right);
    let mut next_left = StateSet::new(left);
    let mut next_right = StateSet::new(right);
    in_left.close(left, [left.start()], budget)?;
    in_right.close(right, [right.start()], budget)?;
    let mut word = Vec::new();
    for level in levels.iter().rev() {
        for symbol in left.alphabet().ids() {
            next_left.close(left, in_left.moved(left, symbol), budget)?;
            next_right.close(right, in_right.moved(right, symbol), budget)?;
            // The left machine accepts the node's suffix from here, and the right does not.
            let works = |&(state, set): &Node| {
                next_left.contains(state) && !sets.members(set).any(|q| next_right.contains(q))
            };
            if level.iter().any(works) {
                word.push(symbol);
                break;
            }
        }
        std::mem::swap(&mut in_left, &mut next_left);
        std::mem::swap(&mut in_right, &mut next_right);
    }
    Ok(left.alphabet().decode(&word))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::finite::{Operation, concat, random_nfa, search_pairs, union};
    use crate::{Alphabet, Language, Random, Recorder, StateNames};

    /// Small machines never reach this search through `subset`, so it is tested here.
    #[test]
    fn it_finds_the_same_first_counterexample_as_the_pair_table() -> Result<()> {
        let budget = Budget::default();
        let alphabet = Alphabet::of_chars("ab");
        let mut longest = 0;
        for seed in 0..600 {
            let mut random = Random::new(seed);
            let [a, b, c] = [3, 4, 5]
                .map(|size| random_nfa(size, &alphabet, true, &mut random, &budget).unwrap());
            let left = concat(&a, &b, &budget, &mut Recorder::off())?;
            let mut right = union(&c, &b, &budget, &mut Recorder::off())?;
            if seed % 4 == 0 {
                // With this many states, sets are stored as lists.
                let names = StateNames::numbered(600);
                right = Nfa::new(
                    alphabet.clone(),
                    names,
                    right.start(),
                    right.accepting(),
                    right.edges().to_vec(),
                )?;
            }
            let one = left.to_dfa(&budget)?;
            let other = right.to_dfa(&budget)?;
            let expected = search_pairs(
                &one,
                &other,
                Operation::Difference,
                &budget,
                &mut Recorder::off(),
            )?;
            let found = search(&left, &right, usize::MAX, &budget)?;
            assert!(
                matches!(found, Search::Ended(word) if word == expected),
                "seed {seed}"
            );
            longest = longest.max(expected.map_or(0, |word| word.len()));
        }
        assert!(longest >= 5, "the cases are too easy");
        Ok(())
    }
}
