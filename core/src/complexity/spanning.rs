//! Minimum spanning trees.

use std::collections::BTreeSet;

use super::{Graph, GraphEdge};
use crate::{Budget, Recorder, Result};

/// Prim's working lists no more of the edges that it could have taken.
const MOST_CANDIDATES: usize = 12;

/// An edge that an algorithm considers.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TreeStep {
    /// The edge. Prim's leads from the tree to the new node.
    pub edge: GraphEdge,
    /// Whether it joins the tree.
    pub is_taken: bool,
    /// For Prim, the lightest edges that left the tree at this point, itself first.
    pub candidates: Vec<GraphEdge>,
}

/// A minimum spanning tree, or a forest if `graph` is not connected. Of equally light edges, the
/// one that was given first is tried first.
pub fn kruskal(graph: &Graph, budget: &Budget, working: &mut Recorder<TreeStep>) -> Result<Graph> {
    graph.require_undirected("a spanning tree")?;
    let mut edges = graph.edges().to_vec();
    edges.sort_by_key(|edge| edge.weight);
    let mut parents: Vec<usize> = (0..graph.len()).collect();
    let mut tree: Vec<GraphEdge> = Vec::new();
    for edge in edges {
        if tree.len() + 1 == graph.len() {
            break;
        }
        budget.tick()?;
        let one = root(&mut parents, edge.from);
        let other = root(&mut parents, edge.to);
        // An edge within one tree would close a cycle.
        let is_taken = one != other;
        if is_taken {
            parents[one] = other;
            tree.push(edge);
        }
        working.record(|| TreeStep {
            edge,
            is_taken,
            candidates: Vec::new(),
        });
    }
    Ok(graph.with_edges(tree, graph.is_weighted()))
}

/// The node that stands for the tree of `node`. Each node on the way is pointed at its
/// grandparent, which halves the path for next time.
fn root(parents: &mut [usize], mut node: usize) -> usize {
    while parents[node] != node {
        parents[node] = parents[parents[node]];
        node = parents[node];
    }
    node
}

/// A minimum spanning tree grown from the node `root`. If `graph` is not connected, a new tree
/// starts at the first node that is left.
pub fn prim(
    graph: &Graph,
    root: usize,
    budget: &Budget,
    working: &mut Recorder<TreeStep>,
) -> Result<Graph> {
    graph.require_undirected("a spanning tree")?;
    let neighbours = graph.successors();
    let mut is_reached = vec![false; graph.len()];
    let mut tree = Vec::new();
    // Invariant: these are the edges from the tree to the other nodes, as (weight, from, to).
    let mut leaving: BTreeSet<(i64, usize, usize)> = BTreeSet::new();
    let edge = |&(weight, from, to): &(i64, usize, usize)| GraphEdge { from, to, weight };
    for start in [root].into_iter().chain(0..graph.len()) {
        let mut next = Some(start).filter(|&node| is_reached.get(node) == Some(&false));
        while let Some(node) = next {
            is_reached[node] = true;
            for &other in &neighbours[node] {
                budget.tick()?;
                let weight = graph.weight(node, other).unwrap_or(1);
                if is_reached[other] {
                    leaving.remove(&(weight, other, node));
                } else {
                    leaving.insert((weight, node, other));
                }
            }
            let lightest = leaving.first().map(edge);
            if let Some(lightest) = lightest {
                let candidates = || leaving.iter().take(MOST_CANDIDATES).map(edge).collect();
                working.record(|| TreeStep {
                    edge: lightest,
                    is_taken: true,
                    candidates: candidates(),
                });
                tree.push(lightest);
            }
            next = lightest.map(|taken| taken.to);
        }
    }
    Ok(graph.with_edges(tree, graph.is_weighted()))
}
