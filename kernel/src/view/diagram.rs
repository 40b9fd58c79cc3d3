//! Nodes and edges, before layout.

use super::{Text, Tone};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Diagram {
    /// What it shows, for readers who cannot see it.
    pub description: String,
    pub kind: DiagramKind,
    pub nodes: Vec<Node>,
    /// Edges with the same two ends are drawn as one, with their labels merged.
    pub edges: Vec<Link>,
    pub arrangement: Arrangement,
}

/// Wishes about the layout.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Arrangement {
    /// Top to bottom, or left to right; `None` leaves it to the kind of diagram.
    pub downward: Option<bool>,
    /// Nodes to keep in line, in order.
    pub rows: Vec<Vec<usize>>,
    /// Where an author put the nodes, in pixels with y growing downwards. Used only if every node has one.
    pub positions: Vec<super::Point>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum DiagramKind {
    /// States from left to right.
    #[default]
    Machine,
    /// Top down, with children in the order of their edges and no arrowheads.
    Tree,
    Directed,
    Undirected,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Node {
    pub label: Text,
    pub shape: NodeShape,
    pub start: bool,
    pub accepting: bool,
    pub tone: Tone,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum NodeShape {
    #[default]
    Circle,
    Box,
    /// The label alone, as in a parse tree.
    Bare,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Link {
    pub from: usize,
    pub to: usize,
    pub label: Text,
    pub tone: Tone,
}

impl Diagram {
    pub fn new(kind: DiagramKind, description: impl Into<String>) -> Self {
        Self { kind, description: description.into(), ..Self::default() }
    }

    /// Adds a node and gives its index.
    pub fn node(&mut self, node: Node) -> usize {
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    pub fn link(&mut self, from: usize, to: usize, label: impl Into<Text>, tone: Tone) {
        self.edges.push(Link { from, to, label: label.into(), tone });
    }
}
