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
        if inner == outer || inner.is_epsilon() || (inner.is_nullable() && !outer.is_nullable()) {
            return outer.is_nullable() || inner == outer;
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
                *self
                    .known
                    .entry(question)
                    .or_insert(search(inner, outer).is_some())
            }
        }
    }
}

/// Follows each path of `inner` beside the set of positions that `outer` could be in.
fn search(inner: &Term, outer: &Term) -> Option<()> {
    let inner = Positions::of(inner, usize::MAX)?;
    let outer = Positions::of(outer, usize::MAX)?;
    let bits = |positions: &[usize]| {
        positions
            .iter()
            .fold(0_u128, |set, position| set | 1 << position)
    };
    let follow: Vec<u128> = outer.follow.iter().map(|targets| bits(targets)).collect();
    let inner_last = bits(&inner.last);
    let outer_last = bits(&outer.last);
    let mut entered_on = HashMap::new();
    for (position, symbols) in outer.symbols.iter().enumerate() {
        symbols
            .iter()
            .for_each(|symbol| *entered_on.entry(symbol).or_insert(0_u128) |= 1 << position);
    }
    let mut seen = HashSet::new();
    let mut pending = vec![(0, 1_u128)];
    while let Some((position, mut set)) = pending.pop() {
        if (inner_last >> position & 1 == 1 && set & outer_last == 0) || seen.len() > MOST_PAIRS {
            return None;
        }
        let mut reach = 0;
        while set != 0 {
            reach |= follow[set.trailing_zeros() as usize];
            set &= set - 1;
        }
        for &next in &inner.follow[position] {
            for symbol in &inner.symbols[next] {
                let pair = (next, reach & entered_on.get(symbol).unwrap_or(&0));
                if pair.1 == 0 {
                    return None;
                }
                pending.extend(seen.insert(pair).then_some(pair));
            }
        }
    }
    Some(())
}
