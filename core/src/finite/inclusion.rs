//! Inclusion and equivalence of NFAs, with the first counterexample.
//!
//! Two searches take turns with a growing allowance, since each is exponentially better than the
//! other on some inputs: forwards through pairs of subsets, and backwards through antichains.
//!
//! A word leads the two machines to a pair of sets, and is a counterexample if the left set is
//! final and the right is not (for equivalence, if just one is). The forward search is
//! breadth-first and tries symbols in order. Invariant: the pairs are queued in the order of the
//! words that led to them, so the first bad pair gives the first counterexample.

use std::borrow::Cow;

use hashbrown::HashSet;

use super::antichain::Search;
use super::reach::WordTree;
use super::subsets::{Keep, Subsets};
use super::{Nfa, antichain};
use crate::{Alphabet, Budget, Limit, Result, StateId, Verdict};

/// The pairs in the first turn, besides one for each state.
const FIRST_ALLOWANCE: usize = 1 << 10;
/// Each turn is this many times longer, so the turns that fail cost little beside the last.
const GROWTH: usize = 4;
/// About how many comparisons of sets cost as much as one new pair.
const COMPARISONS_PER_PAIR: usize = 8;

/// Whether every word of `left` is one of `right`. If not, the witness is the first that is not.
pub fn subset(left: &Nfa, right: &Nfa, budget: &Budget) -> Result<Verdict> {
    decide(left, right, Visited::Pairs(HashSet::new()), budget)
}

/// Whether two machines accept the same words. If not, the witness is the first that just one
/// accepts.
pub fn equivalent(left: &Nfa, right: &Nfa, budget: &Budget) -> Result<Verdict> {
    decide(left, right, Visited::Classes(Vec::new()), budget)
}

fn widened<'a>(nfa: &'a Nfa, alphabet: &Alphabet, budget: &Budget) -> Result<Cow<'a, Nfa>> {
    Ok(if nfa.alphabet() == alphabet {
        Cow::Borrowed(nfa)
    } else {
        Cow::Owned(nfa.over(alphabet, budget)?)
    })
}

fn decide(left: &Nfa, right: &Nfa, visited: Visited, budget: &Budget) -> Result<Verdict> {
    let alphabet = left.alphabet().union(right.alphabet());
    let left = widened(left, &alphabet, budget)?;
    let right = widened(right, &alphabet, budget)?;
    let both_ways = matches!(visited, Visited::Classes(_));
    let mut forwards = Forwards::new(&left, &right, visited, budget)?;
    // Two deterministic machines have only quadratically many pairs: forwards is enough.
    let deterministic = left.choices().chain(right.choices()).next().is_none();
    let mut allowance = if deterministic {
        usize::MAX
    } else {
        FIRST_ALLOWANCE + left.states().len() + right.states().len()
    };
    loop {
        if let Search::Ended(witness) = forwards.resume(allowance, &alphabet, budget)? {
            return Ok(Verdict::unless(witness));
        }
        let comparisons = allowance.saturating_mul(COMPARISONS_PER_PAIR);
        let backwards = |from, to| antichain::search(from, to, comparisons, budget);
        if let Search::Ended(witness) = backwards(&left, &right)? {
            let opposite = if both_ways {
                backwards(&right, &left)?
            } else {
                Search::Ended(None)
            };
            if let Search::Ended(other) = opposite {
                let first = witness.into_iter().chain(other).min();
                return Ok(Verdict::unless(first));
            }
        }
        allowance = allowance.saturating_mul(GROWTH);
    }
}

/// The pairs that need not be explored again.
enum Visited {
    /// For inclusion.
    Pairs(HashSet<(StateId, StateId)>),
    /// For equivalence: Hopcroft and Karp's union-find forest. A pair that earlier pairs connect
    /// is told apart only if one of those is, by an earlier word.
    Classes(Vec<u32>),
}

impl Visited {
    /// Adds a pair, and tells whether it has to be explored.
    fn insert(&mut self, left: StateId, right: StateId) -> bool {
        match self {
            Self::Pairs(pairs) => pairs.insert((left, right)),
            // One forest holds the sets of both sides: the left at even nodes, the right at odd.
            Self::Classes(parents) => unite(parents, 2 * left.index(), 2 * right.index() + 1),
        }
    }
}

/// Joins the trees of two nodes, and tells whether they were apart.
fn unite(parents: &mut Vec<u32>, one: usize, other: usize) -> bool {
    // A node that is new is its own parent.
    parents.extend(parents.len() as u32..=one.max(other) as u32);
    let one = root(parents, one);
    let other = root(parents, other);
    parents[one.max(other)] = one.min(other) as u32;
    one != other
}

/// Points each node on the way at its grandparent, which halves the path for next time.
fn root(parents: &mut [u32], mut node: usize) -> usize {
    while parents[node] as usize != node {
        parents[node] = parents[parents[node] as usize];
        node = parents[node] as usize;
    }
    node
}

/// Breadth-first search through the two subset automata side by side.
struct Forwards<'a> {
    left: Subsets<'a>,
    right: Subsets<'a>,
    visited: Visited,
    /// Every pair that has been queued. Those from `explored` on are still waiting.
    queue: Vec<(StateId, StateId)>,
    /// The word that led to each pair, under its index in `queue`.
    words: WordTree,
    explored: usize,
}

impl<'a> Forwards<'a> {
    fn new(
        left: &'a Nfa,
        right: &'a Nfa,
        mut visited: Visited,
        budget: &'a Budget,
    ) -> Result<Self> {
        let left = Subsets::new(left, Keep::Important, budget)?;
        let right = Subsets::new(right, Keep::Important, budget)?;
        visited.insert(Subsets::START, Subsets::START);
        let queue = vec![(Subsets::START, Subsets::START)];
        Ok(Self {
            left,
            right,
            visited,
            queue,
            words: WordTree::new(),
            explored: 0,
        })
    }

    /// Goes on from where it stopped, until more than `allowance` pairs have been queued.
    fn resume(&mut self, allowance: usize, alphabet: &Alphabet, budget: &Budget) -> Result<Search> {
        let one_way = matches!(self.visited, Visited::Pairs(_));
        while let Some(&(p, q)) = self.queue.get(self.explored) {
            if self.queue.len() > allowance {
                return Ok(Search::Unfinished);
            }
            budget.check(Limit::States, self.queue.len())?;
            let in_left = self.left.is_accepting(p);
            let in_right = self.right.is_accepting(q);
            let is_counterexample = if one_way {
                in_left && !in_right
            } else {
                in_left != in_right
            };
            if is_counterexample {
                let word = self.words.word(self.explored, alphabet);
                return Ok(Search::Ended(Some(word)));
            }
            for symbol in alphabet.ids() {
                let p = self.left.next(p, symbol)?;
                let q = self.right.next(q, symbol)?;
                // A stuck left machine accepts nothing more, so inclusion cannot fail from here.
                if one_way && self.left.sets().is_empty(p) {
                    continue;
                }
                if self.visited.insert(p, q) {
                    self.queue.push((p, q));
                    self.words.extend(self.explored, symbol);
                }
            }
            self.explored += 1;
        }
        Ok(Search::Ended(None))
    }
}
