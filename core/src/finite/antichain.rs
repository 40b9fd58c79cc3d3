//! Inclusion by antichains, searched from the ends of words towards their beginnings.
//!
//! A node (p, T) stands for a suffix that the left machine accepts from p, where T is the set of
//! states from which the right machine accepts it. A smaller T is nearer to a counterexample, so
//! only the minimal sets are kept. Working backwards leaves, for each length, all that is needed to
//! spell the least counterexample from its first symbol.

use super::Nfa;
use super::inclusion::Search;
use super::run::StateSet;
use super::subsets::{Arena, Keep, Subsets};
use crate::{Budget, Result, StateId, Word};

type Node = (StateId, StateId);

/// The minimal sets met so far with each state.
struct Antichains {
    minimal: Vec<Vec<StateId>>,
    comparisons: usize,
}

impl Antichains {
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
    let left_back = left.flipped(budget)?;
    let right_back = right.flipped(budget)?;
    let mut subsets = Subsets::starting_at(&right_back, right.accepting(), Keep::All, budget)?;
    let mut antichains = Antichains {
        minimal: vec![Vec::new(); left.states().len()],
        comparisons: 0,
    };
    let mut pending: Vec<Node> = left
        .accepting()
        .map(|state| (state, Subsets::START))
        .collect();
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
                pending.extend(left_back.next(state, None).map(|before| (before, set)));
            }
        }
        level.retain(|(state, set)| antichains.minimal[state.index()].contains(set));
        if level.iter().any(|&(state, set)| {
            state == left.start() && !subsets.sets().contains(set, right.start())
        }) {
            return spell(left, right, &levels, subsets.sets(), budget)
                .map(|word| Search::Ended(Some(word)));
        }
        for &(state, set) in &level {
            let known = subsets.len();
            for edge in left_back.edges_from(state) {
                if let Some(symbol) = edge.symbol {
                    pending.push((edge.to, subsets.next(set, symbol)?));
                }
            }
            // Sets of a large machine can be as costly to build as many comparisons.
            let built = (known..subsets.len())
                .map(|new| subsets.sets().members(StateId::new(new)).count() / 16);
            antichains.comparisons += built.sum::<usize>();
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
    let machines = [left, right];
    let mut current = machines.map(StateSet::new);
    let mut next = machines.map(StateSet::new);
    for (set, nfa) in current.iter_mut().zip(machines) {
        set.close(nfa, [nfa.start()], budget)?;
    }
    let mut word = Vec::new();
    for level in levels.iter().rev() {
        for symbol in left.alphabet().ids() {
            for (side, nfa) in machines.into_iter().enumerate() {
                next[side].close(nfa, current[side].moved(nfa, symbol), budget)?;
            }
            let works = |&(state, set): &Node| {
                next[0].contains(state) && !sets.members(set).any(|q| next[1].contains(q))
            };
            if level.iter().any(works) {
                word.push(symbol);
                break;
            }
        }
        std::mem::swap(&mut current, &mut next);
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
