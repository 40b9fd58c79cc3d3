//! Nodes and edges, before layout.
//!
//! Notebooks store these types, so the order of fields and the numbers of variants must never
//! change: see [`crate::render::packed`].

use serde_repr::{Deserialize_repr, Serialize_repr};
use serde_tuple::{Deserialize_tuple, Serialize_tuple};

use super::{Text, Tone};

#[derive(Clone, Debug, Default, PartialEq, Serialize_tuple, Deserialize_tuple)]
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
#[derive(Clone, Debug, Default, PartialEq, Serialize_tuple, Deserialize_tuple)]
pub struct Arrangement {
    /// Top to bottom, or left to right; `None` leaves it to the kind of diagram.
    pub downward: Option<bool>,
    /// Nodes to keep in line, in order.
    pub rows: Vec<Vec<usize>>,
    /// Where an author put the nodes, in pixels with y growing downwards. Used only if every node
    /// has one.
    pub positions: Vec<super::Point>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize_repr, Deserialize_repr)]
#[repr(u8)]
pub enum DiagramKind {
    /// States from left to right.
    #[default]
    Machine = 0,
    /// Top down, with children in the order of their edges and no arrowheads.
    Tree = 1,
    Directed = 2,
    Undirected = 3,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize_tuple, Deserialize_tuple)]
pub struct Node {
    pub label: Text,
    pub shape: NodeShape,
    pub start: bool,
    pub accepting: bool,
    pub tone: Tone,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize_repr, Deserialize_repr)]
#[repr(u8)]
pub enum NodeShape {
    #[default]
    Circle = 0,
    Box = 1,
    /// The label alone, as in a parse tree.
    Bare = 2,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize_tuple, Deserialize_tuple)]
pub struct Link {
    pub from: usize,
    pub to: usize,
    pub label: Text,
    pub tone: Tone,
}

impl Diagram {
    pub fn new(kind: DiagramKind, description: impl Into<String>) -> Self {
        Self {
            kind,
            description: description.into(),
            ..Self::default()
        }
    }

    /// Adds a node and gives its index.
    pub fn node(&mut self, node: Node) -> usize {
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    /// The nodes, other than the start, from which no accepting node can be reached.
    pub fn dead_nodes(&self) -> Vec<usize> {
        let mut sources = vec![Vec::new(); self.nodes.len()];
        for link in &self.edges {
            sources[link.to].push(link.from);
        }
        let mut live: Vec<bool> = self.nodes.iter().map(|node| node.accepting).collect();
        let mut pending: Vec<usize> = (0..live.len()).filter(|&node| live[node]).collect();
        while let Some(node) = pending.pop() {
            for &source in &sources[node] {
                if !live[source] {
                    live[source] = true;
                    pending.push(source);
                }
            }
        }
        (0..live.len())
            .filter(|&node| !live[node] && !self.nodes[node].start)
            .collect()
    }

    /// Removes nodes, given in ascending order, with their edges. The rest are numbered afresh.
    pub fn remove_nodes(&mut self, gone: &[usize]) {
        // Tells whether the node stays.
        let renumber = |node: &mut usize| match gone.binary_search(node) {
            Ok(_) => false,
            Err(gone_before) => {
                *node -= gone_before;
                true
            }
        };
        self.edges
            .retain_mut(|link| renumber(&mut link.from) && renumber(&mut link.to));
        for row in &mut self.arrangement.rows {
            row.retain_mut(renumber);
        }
        for &node in gone.iter().rev() {
            self.nodes.remove(node);
            if node < self.arrangement.positions.len() {
                self.arrangement.positions.remove(node);
            }
        }
    }

    pub fn link(&mut self, from: usize, to: usize, label: impl Into<Text>, tone: Tone) {
        self.edges.push(Link {
            from,
            to,
            label: label.into(),
            tone,
        });
    }
}

/// A diagram with more nodes is too large to be of use, unless it is a tree.
pub const MOST_NODES_DRAWN: usize = 250;
