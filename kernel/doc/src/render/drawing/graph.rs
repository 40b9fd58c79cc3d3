//! A [`Diagram`] ready for layout: parallel edges merged, labels set and everything measured.

use std::collections::{BTreeMap, VecDeque};

use deltahat_core::{Budget, Result};

use super::geometry::{Vector, vector};
use crate::render::typography::{Piece, pieces, width};
use crate::{Arrangement, Diagram, DiagramKind, Link, Node, NodeShape, Run, Text, Tone, math};

pub const NODE_FONT: f64 = 17.0;
pub const EDGE_FONT: f64 = 16.0;
pub const LINE_HEIGHT: f64 = 17.0;
/// The gap between the two circles of an accepting state.
pub const RING: f64 = 3.5;
const RADII: std::ops::RangeInclusive<f64> = 20.0..=33.0;
const LONGEST_LABEL: usize = 80;
const MOST_LINES: usize = 24;
/// A list of symbols wraps after about this many characters.
const LONGEST_LIST_LINE: usize = 18;

pub struct Graph {
    pub kind: DiagramKind,
    pub arrangement: Arrangement,
    pub nodes: Vec<Vertex>,
    pub edges: Vec<Edge>,
}

pub struct Vertex {
    pub label: Vec<Piece>,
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
    /// Of the label.
    pub size: Vector,
    pub tone: Tone,
}

impl Vertex {
    /// The distance from the centre to the outline along the unit vector `direction`.
    pub fn reach(&self, direction: Vector) -> f64 {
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
        let mut bundles = Vec::<Vec<&Link>>::new();
        let mut bundle_of = BTreeMap::new();
        for link in diagram
            .edges
            .iter()
            .filter(|link| exists(link.from) && exists(link.to))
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
            bundles[bundle].push(link);
        }
        let edges = bundles
            .iter()
            .map(|links| budget.tick().map(|()| merged(links)))
            .collect::<Result<_>>()?;
        let mut arrangement = diagram.arrangement.clone();
        for row in &mut arrangement.rows {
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
    let labels: Vec<Vec<Piece>> = nodes
        .iter()
        .map(|node| pieces(&abridged(&node.label)))
        .collect();
    let half_width = |node: &Node, label: &[Piece]| {
        (width(label) * NODE_FONT / 2.0 + 6.0 + if node.accepting { RING } else { 0.0 }).ceil()
    };
    let circles = nodes
        .iter()
        .zip(&labels)
        .filter(|(node, _)| node.shape == NodeShape::Circle);
    let needs: Vec<f64> = circles
        .map(|(node, label)| half_width(node, label))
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
    let vertex = |(node, label): (&Node, Vec<Piece>)| {
        let half = half_width(node, &label);
        let size = match node.shape {
            NodeShape::Circle if half <= radius => vector(radius, radius) * 2.0,
            NodeShape::Circle => vector((half * 1.08).ceil(), radius.max(23.0)) * 2.0,
            NodeShape::Box => vector(2.0 * half + 4.0, 30.0),
            NodeShape::Bare => vector((2.0 * half - 4.0).max(20.0), 25.0),
        };
        Vertex {
            label,
            size,
            shape: node.shape,
            start: node.start,
            accepting: node.accepting,
            tone: node.tone,
        }
    };
    nodes.iter().zip(labels).map(vertex).collect()
}

fn abridged(text: &Text) -> Text {
    let mut kept = Text::default();
    let mut room = LONGEST_LABEL;
    for run in &text.runs {
        let part: String = run
            .text
            .chars()
            .take(room)
            .map(|c| if c == '\n' { ' ' } else { c })
            .collect();
        let whole = part.len() == run.text.len();
        room -= part.chars().count();
        kept.runs.push(Run { text: part, ..*run });
        if !whole {
            kept.push(math("…"));
            break;
        }
    }
    kept
}

fn merged(links: &[&Link]) -> Edge {
    let lines: Vec<Vec<Piece>> = label_lines(links)
        .iter()
        .map(|line| pieces(&abridged(line)))
        .collect();
    let widest = lines
        .iter()
        .map(|line| width(line) * EDGE_FONT)
        .fold(0.0, f64::max);
    let size = vector(widest.ceil(), lines.len() as f64 * LINE_HEIGHT);
    Edge {
        from: links[0].from,
        to: links[0].to,
        lines,
        size,
        tone: merged_tone(links),
    }
}

/// The first tone that stands out. An edge is muted only if all its links are.
fn merged_tone(links: &[&Link]) -> Tone {
    let mut tones = links.iter().map(|link| link.tone);
    if tones.clone().all(|tone| tone == Tone::Muted) {
        return Tone::Muted;
    }
    tones
        .find(|tone| !matches!(tone, Tone::Normal | Tone::Muted))
        .unwrap_or(Tone::Normal)
}

/// The distinct labels, as a wrapped list or one to a line.
fn label_lines(links: &[&Link]) -> Vec<Text> {
    let mut labels: Vec<&Text> = Vec::new();
    for link in links.iter().filter(|link| !link.label.is_empty()) {
        if labels.len() <= MOST_LINES * LONGEST_LIST_LINE && !labels.contains(&&link.label) {
            labels.push(&link.label);
        }
    }
    // A comma between labels that have their own commas or slashes could not be told from theirs.
    let stacked = labels
        .iter()
        .any(|label| label.plain().contains([',', '/', '→', ';']));
    let mut lines: Vec<Text> = Vec::new();
    for label in labels {
        match lines.last_mut().filter(|_| !stacked) {
            Some(line)
                if line.plain().chars().count() + label.plain().chars().count()
                    < LONGEST_LIST_LINE =>
            {
                line.push(math(", "));
                line.push(label);
            }
            Some(line) => {
                line.push(math(","));
                lines.push(label.clone());
            }
            None => lines.push(label.clone()),
        }
    }
    if lines.len() > MOST_LINES {
        lines.truncate(MOST_LINES - 1);
        lines.push(math("…"));
    }
    lines
}
