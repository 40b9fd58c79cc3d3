//! Instances of NP-complete problems, and their certificates.

use std::collections::{BTreeSet, HashMap};

use super::{Assignment, Formula, Graph};
use crate::{Error, Result};

/// An instance. Where a bound is `None`, the question is the best bound that can be met.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Problem {
    /// Is the formula satisfiable?
    Sat(Formula),
    /// Are at least so many nodes all joined to each other?
    Clique(Graph, Option<usize>),
    /// Are there at least so many nodes with no edge among them?
    IndependentSet(Graph, Option<usize>),
    /// Do at most so many nodes touch every edge?
    NodeCover(Graph, Option<usize>),
    /// Do at most so many colours give the ends of each edge different ones?
    Colouring(Graph, Option<usize>),
    /// Does a circuit pass through every node once?
    Hamiltonian(Graph),
    /// Does such a circuit weigh at most so much?
    Tsp(Graph, Option<i64>),
    /// Does the second graph contain a copy of the first, perhaps with more edges among its nodes?
    Subgraph(Graph, Graph),
    /// Do some of the sets hold each element exactly once?
    ExactCover(SetFamily),
}

/// What shows that the answer is yes. Nodes, colours and sets are numbered from 0.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Certificate {
    /// For a formula.
    Assignment(Assignment),
    /// The nodes of a clique, independent set or cover, or the sets of an exact cover.
    Members(Vec<usize>),
    /// The nodes of a circuit in order, without the return to the first.
    Circuit(Vec<usize>),
    /// For each node, its colour, or its image in the larger graph.
    Labels(Vec<usize>),
}

impl Problem {
    /// Its graph; of two, the one that is searched.
    pub fn graph(&self) -> Option<&Graph> {
        match self {
            Self::Sat(_) | Self::ExactCover(_) => None,
            Self::Clique(graph, _) | Self::IndependentSet(graph, _) | Self::NodeCover(graph, _) => {
                Some(graph)
            }
            Self::Colouring(graph, _)
            | Self::Hamiltonian(graph)
            | Self::Tsp(graph, _)
            | Self::Subgraph(_, graph) => Some(graph),
        }
    }

    /// Whether it asks for the best bound, and not whether a given one can be met.
    pub fn is_optimisation(&self) -> bool {
        matches!(
            self,
            Self::Clique(_, None)
                | Self::IndependentSet(_, None)
                | Self::NodeCover(_, None)
                | Self::Colouring(_, None)
                | Self::Tsp(_, None)
        )
    }

    /// Fails if the question makes no sense for this kind of graph.
    pub fn validate(&self) -> Result<()> {
        match self {
            Self::Clique(graph, _) => graph.require_undirected("a clique"),
            Self::IndependentSet(graph, _) => graph.require_undirected("an independent set"),
            Self::NodeCover(graph, _) => graph.require_undirected("a node cover"),
            Self::Colouring(graph, _) => graph.require_undirected("a colouring"),
            Self::Tsp(graph, _) if !graph.is_weighted() && !graph.edges().is_empty() => {
                Err(Error::new("a travelling salesman needs weights")
                    .with_hint("write the edges as a - b : 5"))
            }
            Self::Subgraph(pattern, host) if pattern.is_directed() != host.is_directed() => {
                Err(Error::new("one graph is directed and the other is not")
                    .with_hint("use - in both, or -> in both"))
            }
            _ => Ok(()),
        }
    }
}

/// Named sets of named elements.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SetFamily {
    elements: Vec<String>,
    sets: Vec<(String, Vec<usize>)>,
}

impl SetFamily {
    /// The sets, each with its name. The elements to cover are `universe`, or else all that the
    /// sets have.
    pub fn new(sets: Vec<(String, Vec<String>)>, universe: Option<Vec<String>>) -> Result<Self> {
        let mut elements = universe.unwrap_or_else(|| {
            sets.iter()
                .flat_map(|(_, members)| members)
                .cloned()
                .collect()
        });
        elements.sort_by(|one, other| (one.len(), one).cmp(&(other.len(), other)));
        elements.dedup();
        let ids: HashMap<&String, usize> = elements.iter().zip(0..).collect();
        let mut numbered = Vec::new();
        for (name, members) in sets {
            let stray = |member| {
                Error::new(format!(
                    "{member} is in the set {name} but not among the elements"
                ))
                .with_hint("add it")
            };
            let members = members
                .iter()
                .map(|member| ids.get(member).copied().ok_or_else(|| stray(member)));
            let members = members.collect::<Result<BTreeSet<_>>>()?;
            numbered.push((name, members.into_iter().collect()));
        }
        Ok(Self {
            elements,
            sets: numbered,
        })
    }

    /// The names of the elements.
    pub fn elements(&self) -> &[String] {
        &self.elements
    }

    /// Each set's name and the numbers of its elements, in order.
    pub fn sets(&self) -> &[(String, Vec<usize>)] {
        &self.sets
    }
}
