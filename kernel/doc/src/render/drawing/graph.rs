//! A [`Diagram`] ready for layout: parallel edges merged, labels set and everything measured.

use std::collections::{BTreeMap, VecDeque};

use deltahat_core::{Budget, Result};

use super::geometry::{Vector, vector};
use super::labels::{Labels, merged_tone, node_lines};
use crate::render::typography::{Piece, width};
use crate::{Arrangement, Diagram, DiagramKind, Link, Node, NodeShape, Tone};

pub const NODE_FONT: f64 = 17.0;
pub const EDGE_FONT: f64 = 16.0;
pub const LINE_HEIGHT: f64 = 17.0;
/// The gap between the two circles of an accepting state.
pub const RING: f64 = 3.5;
const RADII: std::ops::RangeInclusive<f64> = 20.0..=33.0;
/// The size of the lines under the heading of a box, and the room round them.
pub const BODY_FONT: f64 = 15.0;
pub const BOX_PADDING: f64 = 8.0;

pub struct Graph {
    pub kind: DiagramKind,
    pub arrangement: Arrangement,
    pub nodes: Vec<Vertex>,
    pub edges: Vec<Edge>,
}

pub struct Vertex {
    /// Only a box has more than one.
    pub lines: Vec<Vec<Piece>>,
    pub size: Vector,
    pub shape: NodeShape,
    pub start: bool,
    pub accepting: bool,
    pub tone: Tone,
}

pub struct Edge {
    pub from: usize,
    pub to: usize,
    pub lines: Vec<Vec<Piece>>,
    /// For each piece of each line, the link whose label it is part of.
    pub owners: Vec<Vec<Option<usize>>>,
    /// Of the label.
    pub size: Vector,
    pub tone: Tone,
    /// Whether its links differ in tone, so that each label has its own.
    pub is_mixed: bool,
}

impl Vertex {
    /// The distance from the centre to the outline along the unit vector `direction`.
    pub fn reach(&self, direction: Vector) -> f64 {
        if self.shape != NodeShape::Box && self.size.x == self.size.y {
            return self.size.x / 2.0;
        }
        let scaled = vector(
            2.0 * direction.x / self.size.x,
            2.0 * direction.y / self.size.y,
        );
        1.0 / if self.shape == NodeShape::Box {
            scaled.x.abs().max(scaled.y.abs())
        } else {
            scaled.length()
        }
    }
}

impl Graph {
    pub fn new(diagram: &Diagram, budget: &Budget) -> Result<Self> {
        let exists = |node: usize| node < diagram.nodes.len();
        let mut bundles = Vec::<Vec<(usize, &Link)>>::new();
        let mut bundle_of = BTreeMap::new();
        for (index, link) in diagram
            .edges
            .iter()
            .enumerate()
            .filter(|(_, link)| exists(link.from) && exists(link.to))
        {
            budget.tick()?;
            let swapped = diagram.kind == DiagramKind::Undirected && link.from > link.to;
            let ends = if swapped {
                (link.to, link.from)
            } else {
                (link.from, link.to)
            };
            let bundle = *bundle_of.entry(ends).or_insert(bundles.len());
            if bundle == bundles.len() {
                bundles.push(Vec::new());
            }
            bundles[bundle].push((index, link));
        }
        let edges = bundles
            .iter()
            .map(|links| budget.tick().map(|()| merged(links)))
            .collect::<Result<_>>()?;
        let mut arrangement = diagram.arrangement.clone();
        for row in arrangement
            .rows
            .iter_mut()
            .chain(&mut arrangement.refinements.ring)
        {
            row.retain(|&node| exists(node));
        }
        Ok(Self {
            kind: diagram.kind,
            arrangement,
            nodes: vertices(&diagram.nodes),
            edges,
        })
    }

    pub fn has_arrows(&self) -> bool {
        matches!(self.kind, DiagramKind::Machine | DiagramKind::Directed)
    }

    pub fn runs_down(&self) -> bool {
        self.arrangement
            .downward
            .unwrap_or(self.kind == DiagramKind::Tree)
    }

    pub fn successors(&self) -> Vec<Vec<usize>> {
        let mut successors = vec![Vec::new(); self.nodes.len()];
        for edge in &self.edges {
            successors[edge.from].push(edge.to);
        }
        successors
    }

    /// The dead state, if there is just one: it does not accept, and only its loop leaves it.
    pub fn trap(&self) -> Option<usize> {
        let successors = self.successors();
        let is_trap = |&node: &usize| {
            successors[node] == [node] && !self.nodes[node].accepting && !self.nodes[node].start
        };
        let mut traps = (0..self.nodes.len()).filter(is_trap);
        traps.next().filter(|_| traps.next().is_none())
    }

    fn roots(&self) -> impl Iterator<Item = usize> {
        (0..self.nodes.len())
            .filter(|&node| self.nodes[node].start)
            .chain(0..self.nodes.len())
    }

    /// The nodes in an order in which only the edges that close a cycle run backwards.
    pub fn depth_first(&self) -> Vec<usize> {
        let successors = self.successors();
        let mut seen = vec![false; self.nodes.len()];
        let mut order = Vec::new();
        for root in self.roots() {
            let mut stack = Vec::new();
            let first = order.len();
            if !seen[root] {
                seen[root] = true;
                stack.push((root, successors[root].iter()));
            }
            while let Some((node, rest)) = stack.last_mut() {
                if let Some(&next) = rest.find(|&&next| !seen[next]) {
                    seen[next] = true;
                    stack.push((next, successors[next].iter()));
                } else {
                    order.push(*node);
                    stack.pop();
                }
            }
            order[first..].reverse();
        }
        order
    }

    /// The nodes from the start outwards, and how far each is from it.
    pub fn breadth_first(&self) -> (Vec<usize>, Vec<usize>) {
        let successors = self.successors();
        let mut depths = vec![usize::MAX; self.nodes.len()];
        let mut order = Vec::new();
        for root in self.roots() {
            let mut queue = VecDeque::from([(root, 0)]);
            while let Some((node, depth)) = queue.pop_front() {
                if depths[node] == usize::MAX {
                    depths[node] = depth;
                    order.push(node);
                    queue.extend(successors[node].iter().map(|&next| (next, depth + 1)));
                }
            }
        }
        (order, depths)
    }
}

/// Circles share one radius; a name too long for the largest gets an ellipse of the same height.
fn vertices(nodes: &[Node]) -> Vec<Vertex> {
    let labels: Vec<Vec<Vec<Piece>>> = nodes.iter().map(node_lines).collect();
    let half_width = |node: &Node, label: &[Piece]| {
        (width(label) * NODE_FONT / 2.0 + 6.0 + if node.accepting { RING } else { 0.0 }).ceil()
    };
    let circles = nodes
        .iter()
        .zip(&labels)
        .filter(|(node, _)| node.shape == NodeShape::Circle);
    let needs: Vec<f64> = circles
        .map(|(node, lines)| half_width(node, &lines[0]))
        .collect();
    // One name that only just passes the largest circle is not worth a different shape.
    let slack = if needs.iter().all(|need| *need <= RADII.end() + 5.0) {
        5.0
    } else {
        -5.0
    };
    let radius = needs
        .into_iter()
        .filter(|need| *need <= RADII.end() + slack)
        .fold(*RADII.start(), f64::max);
    let vertex = |(node, lines): (&Node, Vec<Vec<Piece>>)| {
        let half = half_width(node, &lines[0]);
        let size = match node.shape {
            NodeShape::Circle if half <= radius => vector(radius, radius) * 2.0,
            NodeShape::Circle => vector((half * 1.08).ceil(), radius.max(23.0)) * 2.0,
            NodeShape::Box if lines.len() > 1 => {
                let body = lines[1..].iter().map(|line| width(line) * BODY_FONT);
                let widest = body.fold(width(&lines[0]) * NODE_FONT, f64::max).ceil();
                let padding = BOX_PADDING + if node.accepting { RING } else { 0.0 };
                vector(widest + 4.0, lines.len() as f64 * LINE_HEIGHT)
                    + vector(padding, padding) * 2.0
            }
            NodeShape::Box => vector(2.0 * half + 4.0, 30.0),
            NodeShape::Bare => vector((2.0 * half - 4.0).max(20.0), 25.0),
        };
        Vertex {
            lines,
            size,
            shape: node.shape,
            start: node.start,
            accepting: node.accepting,
            tone: node.tone,
        }
    };
    nodes.iter().zip(labels).map(vertex).collect()
}

fn merged(links: &[(usize, &Link)]) -> Edge {
    let Labels {
        lines,
        owners,
        is_mixed,
    } = Labels::of(links);
    let widest = lines
        .iter()
        .map(|line| width(line) * EDGE_FONT)
        .fold(0.0, f64::max);
    let size = vector(widest.ceil(), lines.len() as f64 * LINE_HEIGHT);
    let (_, first) = links[0];
    Edge {
        from: first.from,
        to: first.to,
        lines,
        owners,
        size,
        tone: merged_tone(links),
        is_mixed,
    }
}
