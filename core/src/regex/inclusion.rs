//! A quick test of inclusion between small terms, for the laws that have a side condition.

use hashbrown::{HashMap, HashSet};

use super::Term;
use super::positions::Positions;

/// A set of positions must fit a `u128`.
pub(super) const LARGEST_TERM: usize = 120;
const MOST_PAIRS: usize = 2_000;
/// The total size of the terms that are compared. Past it the simplifier goes on with its other
/// laws, so that large inputs stay quick.
const MOST_COMPARED: usize = 100_000;

#[derive(Default)]
pub(super) struct Inclusions {
    known: HashMap<(Term, Term), bool>,
    compared: usize,
}

impl Inclusions {
    /// True only if L(`inner`) ⊆ L(`outer`). False may also mean that the terms are too large.
    pub fn proves(&mut self, inner: &Term, outer: &Term) -> bool {
        if inner == outer {
            return true;
        }
        if inner.is_nullable() && !outer.is_nullable() {
            return false;
        }
        if inner.is_epsilon() {
            return outer.is_nullable();
        }
        if inner.size().max(outer.size()) > LARGEST_TERM {
            return false;
        }
        let question = (inner.clone(), outer.clone());
        match self.known.get(&question) {
            Some(&known) => known,
            None if self.compared >= MOST_COMPARED => false,
            None => {
                self.compared += inner.size() + outer.size();
                let is_included = search(inner, outer);
                self.known.insert(question, is_included);
                is_included
            }
        }
    }
}

/// A set of positions, with a bit for each.
type PositionSet = u128;

fn set_of(positions: &[usize]) -> PositionSet {
    positions
        .iter()
        .fold(0, |set, position| set | 1 << position)
}

fn contains(set: PositionSet, position: usize) -> bool {
    set & (1 << position) != 0
}

/// The positions that may come straight after a member of `set`.
fn following(mut set: PositionSet, follow: &[PositionSet]) -> PositionSet {
    let mut after = 0;
    while set != 0 {
        let lowest = set.trailing_zeros() as usize;
        after |= follow[lowest];
        set &= !(1 << lowest);
    }
    after
}

/// Follows each path of `inner` beside the set of positions that `outer` could be in. True if
/// `outer` always keeps up, and can end wherever `inner` can.
fn search(inner: &Term, outer: &Term) -> bool {
    let Some(inner) = Positions::of(inner, usize::MAX) else {
        return false;
    };
    let Some(outer) = Positions::of(outer, usize::MAX) else {
        return false;
    };
    let follow: Vec<PositionSet> = outer.follow.iter().map(|targets| set_of(targets)).collect();
    let inner_last = set_of(&inner.last);
    let outer_last = set_of(&outer.last);
    let mut entered_on: HashMap<_, PositionSet> = HashMap::new();
    for (position, symbols) in outer.symbols.iter().enumerate() {
        for symbol in symbols {
            *entered_on.entry(symbol).or_default() |= set_of(&[position]);
        }
    }
    let mut seen = HashSet::new();
    let mut pending = vec![(0, set_of(&[0]))];
    while let Some((position, set)) = pending.pop() {
        let only_inner_ends = contains(inner_last, position) && set & outer_last == 0;
        if only_inner_ends || seen.len() > MOST_PAIRS {
            return false;
        }
        let after = following(set, &follow);
        for &next in &inner.follow[position] {
            for symbol in &inner.symbols[next] {
                let next_set = after & entered_on.get(symbol).unwrap_or(&0);
                if next_set == 0 {
                    return false;
                }
                if seen.insert((next, next_set)) {
                    pending.push((next, next_set));
                }
            }
        }
    }
    true
}
