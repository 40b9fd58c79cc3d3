//! Inclusion and equivalence of NFAs, with the first counterexample.
//!
//! Two searches take turns with a growing allowance, since each is exponentially better than the
//! other on some inputs: forwards through pairs of subsets, and backwards through antichains.

use std::borrow::Cow;

use hashbrown::HashSet;

use super::reach::WordTree;
use super::subsets::{Keep, Subsets};
use super::{Nfa, antichain};
use crate::{Alphabet, Budget, Limit, Result, StateId, Verdict, Word};

const FIRST_ALLOWANCE: usize = 1 << 10;
/// About how many comparisons of sets cost as much as one new pair.
const COMPARISONS_PER_PAIR: usize = 8;

/// What a search with an allowance found.
pub(super) enum Search {
    Ended(Option<Word>),
    Unfinished,
}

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
        let backwards = |from, to| {
            antichain::search(
                from,
                to,
                allowance.saturating_mul(COMPARISONS_PER_PAIR),
                budget,
            )
        };
        if let Search::Ended(witness) = backwards(&left, &right)? {
            let opposite = if both_ways {
                backwards(&right, &left)?
            } else {
                Search::Ended(None)
            };
            if let Search::Ended(other) = opposite {
                return Ok(Verdict::unless(witness.into_iter().chain(other).min()));
            }
        }
        allowance = allowance.saturating_mul(4);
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
    fn insert(&mut self, left: StateId, right: StateId) -> bool {
        let parents = match self {
            Self::Pairs(pairs) => return pairs.insert((left, right)),
            Self::Classes(parents) => parents,
        };
        let nodes = [2 * left.index(), 2 * right.index() + 1];
        parents.extend(parents.len() as u32..=nodes[0].max(nodes[1]) as u32);
        let [one, other] = nodes.map(|mut node| {
            while parents[node] as usize != node {
                parents[node] = parents[parents[node] as usize];
                node = parents[node] as usize;
            }
            node
        });
        parents[one.max(other)] = one.min(other) as u32;
        one != other
    }
}

/// Breadth-first search through the two subset automata side by side.
struct Forwards<'a> {
    left: Subsets<'a>,
    right: Subsets<'a>,
    visited: Visited,
    queue: Vec<(StateId, StateId)>,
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

    fn resume(&mut self, allowance: usize, alphabet: &Alphabet, budget: &Budget) -> Result<Search> {
        let one_way = matches!(self.visited, Visited::Pairs(_));
        while let Some(&(p, q)) = self.queue.get(self.explored) {
            if self.queue.len() > allowance {
                return Ok(Search::Unfinished);
            }
            budget.check(Limit::States, self.queue.len())?;
            let in_left = self.left.is_accepting(p);
            let in_right = self.right.is_accepting(q);
            if in_left != in_right && (in_left || !one_way) {
                return Ok(Search::Ended(Some(
                    self.words.word(self.explored, alphabet),
                )));
            }
            for symbol in alphabet.ids() {
                let p = self.left.next(p, symbol)?;
                let q = self.right.next(q, symbol)?;
                if !(one_way && self.left.sets().is_empty(p)) && self.visited.insert(p, q) {
                    self.queue.push((p, q));
                    self.words.extend(self.explored, symbol);
                }
            }
            self.explored += 1;
        }
        Ok(Search::Ended(None))
    }
}
