//! Nodes and edges, before layout.
//!
//! Notebooks store these types, so the order of fields and the numbers of variants must never
//! change: see [`crate::render::packed`].

use deltahat_core::layout::Layout;
use deltahat_core::{StateId, StateNames};
use serde_repr::{Deserialize_repr, Serialize_repr};
use serde_tuple::{Deserialize_tuple, Serialize_tuple};

use super::{Point, Text, Tone};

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
    /// Where an author put the nodes, in pixels with y growing downwards. Those that have no
    /// place are put beside the others.
    pub positions: Vec<Option<Point>>,
    /// It is stored only if it says something, and older outputs have none.
    #[serde(default, skip_serializing_if = "Refinements::is_empty")]
    pub refinements: Refinements,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize_tuple, Deserialize_tuple)]
pub struct Refinements {
    /// Nodes to set round a circle, clockwise. An empty list stands for all of them.
    pub ring: Option<Vec<usize>>,
    /// The size of the picture, where 1 is usual.
    pub scale: Option<f64>,
    /// Whether the positions are exact, and so are not spread to make room for labels.
    pub is_pinned: bool,
    /// Two corners of an area that the picture covers, even where it is empty.
    pub frame: Option<(Point, Point)>,
}

impl Refinements {
    fn is_empty(&self) -> bool {
        *self == Self::default()
    }
}

impl From<&Layout> for Arrangement {
    /// For a diagram whose node i is state i.
    fn from(layout: &Layout) -> Self {
        let nodes = |states: &Vec<StateId>| states.iter().map(|state| state.index()).collect();
        Self {
            downward: layout.downward,
            rows: layout.rows.iter().map(nodes).collect(),
            positions: layout.places.clone(),
            refinements: Refinements {
                ring: layout.ring.as_ref().map(nodes),
                scale: layout.scale,
                ..Refinements::default()
            },
        }
    }
}

impl From<&StateNames> for Arrangement {
    fn from(states: &StateNames) -> Self {
        states.layout().map(Self::from).unwrap_or_default()
    }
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
    /// In a box, it may have several lines. The first is then a heading.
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
        let Arrangement {
            rows, refinements, ..
        } = &mut self.arrangement;
        for row in rows.iter_mut().chain(&mut refinements.ring) {
            row.retain_mut(renumber);
        }
        for &node in gone.iter().rev() {
            self.nodes.remove(node);
            if node < self.arrangement.positions.len() {
                self.arrangement.positions.remove(node);
            }
        }
    }

    /// The nodes and edges that pass the tests, numbered afresh. Of a
    /// [`pinned`](crate::render::drawing::pinned) diagram, they keep their places.
    pub fn part(&self, has_node: impl Fn(usize) -> bool, has_link: impl Fn(&Link) -> bool) -> Self {
        let mut part = self.clone();
        part.edges.retain(has_link);
        let gone: Vec<usize> = (0..self.nodes.len())
            .filter(|&node| !has_node(node))
            .collect();
        part.remove_nodes(&gone);
        part
    }

    /// The same diagram, no larger than what it shows.
    pub fn cropped(mut self) -> Self {
        self.arrangement.refinements.frame = None;
        self
    }

    /// Which of the edges has these ends and this label, whatever its colour.
    pub fn link_index(&self, from: usize, to: usize, label: &Text) -> Option<usize> {
        let label = label.plain();
        let is_same =
            |link: &Link| (link.from, link.to) == (from, to) && link.label.plain() == label;
        self.edges.iter().position(is_same)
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
