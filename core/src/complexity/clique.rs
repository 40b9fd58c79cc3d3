//! Cliques by branch and bound.
//!
//! The search adds one node at a time, and has a level for each choice. Invariant: the chosen
//! nodes are compatible with each other and with every candidate of the top level. It backs up
//! when the candidates that are left cannot make a set as large as is wanted.

use fixedbitset::FixedBitSet;

use super::Graph;
use crate::{Budget, Limit, Result};

/// A set of nodes all joined, or with `independent` none joined: one of exactly `size` nodes if
/// there is one, or else, with no size given, a largest.
pub(super) fn find(
    graph: &Graph,
    independent: bool,
    size: Option<usize>,
    budget: &Budget,
) -> Result<Option<Vec<usize>>> {
    let compatible = compatible_nodes(graph, independent, budget)?;
    let mut everything = FixedBitSet::with_capacity(graph.len());
    everything.insert_range(..);
    let mut best = Vec::new();
    let mut chosen = Vec::new();
    let mut visited = 0;
    let mut levels = vec![Level::new(everything, &compatible, budget)?];
    while size != Some(best.len())
        && let Some(level) = levels.last_mut()
    {
        let wanted = size.unwrap_or(best.len() + 1);
        let Some((node, _)) = level
            .untried
            .pop()
            .filter(|(_, bound)| chosen.len() + bound >= wanted)
        else {
            levels.pop();
            chosen.pop();
            continue;
        };
        visited += 1;
        budget.check(Limit::Search, visited)?;
        level.candidates.remove(node);
        let candidates = &level.candidates & &compatible[node];
        chosen.push(node);
        if chosen.len() > best.len() {
            best.clone_from(&chosen);
        }
        levels.push(Level::new(candidates, &compatible, budget)?);
    }
    best.sort_unstable();
    Ok(size.is_none_or(|size| size == best.len()).then_some(best))
}

/// For each node, those that may be chosen with it.
fn compatible_nodes(graph: &Graph, independent: bool, budget: &Budget) -> Result<Vec<FixedBitSet>> {
    let len = graph.len();
    budget.reserve(len.saturating_mul(len) / u8::BITS as usize)?;
    let mut compatible = Vec::new();
    for (node, neighbours) in graph.successors().into_iter().enumerate() {
        budget.tick()?;
        let mut row = FixedBitSet::with_capacity(len);
        row.extend(neighbours);
        if independent {
            row.insert(node);
            row.toggle_range(..);
        }
        compatible.push(row);
    }
    Ok(compatible)
}

struct Level {
    /// The nodes that are compatible with all those chosen.
    candidates: FixedBitSet,
    /// Each with a bound on how many can be chosen from it and those before it.
    untried: Vec<(usize, usize)>,
}

impl Level {
    /// Sorts the candidates into groups of incompatible nodes; at most one of each group can be
    /// chosen.
    fn new(candidates: FixedBitSet, compatible: &[FixedBitSet], budget: &Budget) -> Result<Self> {
        let mut left = candidates.clone();
        let mut untried = Vec::new();
        let mut groups = 0;
        while !left.is_clear() {
            groups += 1;
            let mut open = left.clone();
            while let Some(node) = open.minimum() {
                budget.tick()?;
                open.remove(node);
                open.difference_with(&compatible[node]);
                left.remove(node);
                untried.push((node, groups));
            }
        }
        Ok(Self {
            candidates,
            untried,
        })
    }
}
