//! Graphs, directed or not, with or without weights.

use hashbrown::HashMap;

use crate::{Budget, Error, Limit, Result, StateId, StateNames};

/// An edge between two nodes, which are numbered from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct GraphEdge {
    /// Its first end.
    pub from: usize,
    /// Its other end.
    pub to: usize,
    /// Its weight; 1 in a graph without weights.
    pub weight: i64,
}

/// A graph with no loops and no repeated edges.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Graph {
    names: StateNames,
    edges: Vec<GraphEdge>,
    weights: HashMap<(usize, usize), i64>,
    is_directed: bool,
    is_weighted: bool,
}

impl Graph {
    /// `edges` has no loop and no repeat.
    pub(super) fn new(
        names: StateNames,
        edges: Vec<GraphEdge>,
        is_directed: bool,
        is_weighted: bool,
    ) -> Self {
        let weights = edges
            .iter()
            .map(|edge| (key(is_directed, edge.from, edge.to), edge.weight))
            .collect();
        Self {
            names,
            is_weighted: is_weighted && !edges.is_empty(),
            edges,
            weights,
            is_directed,
        }
    }

    pub(super) fn unweighted(
        names: Vec<String>,
        pairs: Vec<(usize, usize)>,
        is_directed: bool,
    ) -> Self {
        let edges = pairs
            .into_iter()
            .map(|(from, to)| GraphEdge {
                from,
                to,
                weight: 1,
            })
            .collect();
        Self::new(StateNames::listed(names), edges, is_directed, false)
    }

    /// The same nodes with other edges.
    pub(super) fn with_edges(&self, edges: Vec<GraphEdge>, is_weighted: bool) -> Self {
        Self::new(self.names.clone(), edges, self.is_directed, is_weighted)
    }

    /// The number of nodes.
    pub fn len(&self) -> usize {
        self.names.len()
    }

    /// Whether it has no nodes.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The name of `node`.
    pub fn name(&self, node: usize) -> &str {
        self.names.get(StateId::new(node))
    }

    /// The node called `name`.
    pub fn find(&self, name: &str) -> Option<usize> {
        self.names.find(name).map(StateId::index)
    }

    /// The edges, in the order in which they were given.
    pub fn edges(&self) -> &[GraphEdge] {
        &self.edges
    }

    /// The weight of the edge from one node to another, if there is such an edge.
    pub fn weight(&self, from: usize, to: usize) -> Option<i64> {
        self.weights.get(&key(self.is_directed, from, to)).copied()
    }

    /// The sum of the weights of all its edges.
    pub fn total_weight(&self) -> i64 {
        self.edges.iter().map(|edge| edge.weight).sum()
    }

    /// Whether each edge has a direction.
    pub fn is_directed(&self) -> bool {
        self.is_directed
    }

    /// Whether its edges were given weights.
    pub fn is_weighted(&self) -> bool {
        self.is_weighted
    }

    /// The graph with an edge exactly where this one has none.
    pub fn complement(&self, budget: &Budget) -> Result<Self> {
        let missing = self
            .pairs(budget)?
            .filter(|&(from, to)| self.weight(from, to).is_none());
        Ok(self.with_edges(
            missing
                .map(|(from, to)| GraphEdge {
                    from,
                    to,
                    weight: 1,
                })
                .collect(),
            false,
        ))
    }

    /// Every pair of nodes that could be an edge.
    pub(super) fn pairs(
        &self,
        budget: &Budget,
    ) -> Result<impl Iterator<Item = (usize, usize)> + use<>> {
        let len = self.len();
        let is_directed = self.is_directed;
        budget.check(
            Limit::Rules,
            len.saturating_mul(len) / if is_directed { 1 } else { 2 },
        )?;
        let all = (0..len).flat_map(move |from| (0..len).map(move |to| (from, to)));
        Ok(all.filter(move |(from, to)| from < to || (is_directed && from > to)))
    }

    /// For each node, the nodes that an edge leads to.
    pub(super) fn successors(&self) -> Vec<Vec<usize>> {
        let mut successors = vec![Vec::new(); self.len()];
        for edge in &self.edges {
            successors[edge.from].push(edge.to);
            if !self.is_directed {
                successors[edge.to].push(edge.from);
            }
        }
        successors
    }

    /// The fewest nodes that a circuit has: it may not go back along the edge that it came by.
    pub(super) fn shortest_circuit(&self) -> usize {
        if self.is_directed { 2 } else { 3 }
    }

    pub(super) fn require_undirected(&self, purpose: &str) -> Result<()> {
        if self.is_directed {
            return Err(Error::new(format!("{purpose} needs an undirected graph"))
                .with_hint("write its edges as a - b"));
        }
        Ok(())
    }
}

pub(super) fn key(is_directed: bool, from: usize, to: usize) -> (usize, usize) {
    if is_directed {
        (from, to)
    } else {
        (from.min(to), from.max(to))
    }
}
