//! The splits that the proofs of the lemmas find.

use std::collections::HashMap;
use std::sync::Arc;

use super::{Lemma, Split};
use crate::finite::Dfa;
use crate::grammar::ParseTree;
use crate::{Budget, Result, Word};

/// The split of `word` around the first loop of its run, if a state repeats.
pub fn split_at_loop(dfa: &Dfa, word: &Word, budget: &Budget) -> Result<Option<Split>> {
    let mut first_visit = HashMap::new();
    for (read, state) in dfa.walk(word).enumerate() {
        budget.tick()?;
        if let Some(earlier) = first_visit.insert(state, read) {
            return Ok(Some(Split {
                lemma: Lemma::Regular,
                word: Arc::new(word.clone()),
                cuts: [earlier, read, read, read],
            }));
        }
    }
    Ok(None)
}

/// A variable that occurs under itself in a parse tree.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Nesting {
    /// The upper node, which yields vwx.
    pub outer: usize,
    /// The lower node, which yields w.
    pub inner: usize,
    /// The split that they give.
    pub split: Split,
}

/// The nesting in a tree of `word` that has the shortest vwx, if there is one with vx not empty.
pub fn split_at_nesting(tree: &ParseTree, word: &Word, budget: &Budget) -> Result<Option<Nesting>> {
    let nodes = tree.nodes();
    let mut best = None;
    // For each variable, the nearest node above that it labels; and what to restore on the way up.
    let mut above = HashMap::new();
    let mut pending = vec![(0, None)];
    while let Some((inner, restore)) = pending.pop() {
        budget.tick()?;
        let Some(variable) = nodes[inner].letter.variable() else {
            continue;
        };
        if let Some(outer) = restore {
            above.insert(variable, outer);
            continue;
        }
        let outer: Option<usize> = above.insert(variable, Some(inner)).flatten();
        if let Some(outer) = outer.filter(|&outer| nodes[outer].span != nodes[inner].span) {
            let found = (
                nodes[outer].span.len(),
                nodes[outer].span.start,
                outer,
                inner,
            );
            best = Some(best.map_or(found, |best| found.min(best)));
        }
        pending.push((inner, Some(outer)));
        pending.extend(nodes[inner].children.clone().map(|child| (child, None)));
    }
    Ok(best.map(|(_, _, outer, inner)| {
        let wide = &nodes[outer].span;
        let narrow = &nodes[inner].span;
        let cuts = [wide.start, narrow.start, narrow.end, wide.end];
        Nesting {
            outer,
            inner,
            split: Split {
                lemma: Lemma::ContextFree,
                word: Arc::new(word.clone()),
                cuts,
            },
        }
    }))
}
