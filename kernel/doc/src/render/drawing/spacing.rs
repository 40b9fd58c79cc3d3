//! How far apart nodes must stand to leave room for their edges and labels. Lengths are in pixels.

use deltahat_core::layout::UNIT;
use deltahat_core::{Budget, Result};

use super::geometry::{Bounds, Vector, vector};
use super::graph::{Edge, Graph};
use crate::NodeShape;

/// The length of an edge with a short label.
const USUAL_EDGE: f64 = 62.0;
/// The same in a drawing with more columns than a page usually holds.
const SHORT_EDGE: f64 = 40.0;
const MOST_USUAL_COLUMNS: usize = 8;
/// What an edge needs beyond the width of its label.
const LABEL_ROOM: f64 = 32.0;
/// How far a loop stands out from its node.
const LOOP_HEIGHT: f64 = 30.0;
/// Between the labels of two loops side by side.
const LOOP_GAP: f64 = 16.0;
/// No more is left for an edge on a ring or among springs, however long its label.
const LONGEST_EDGE: f64 = 170.0;
/// The gap to which overlapping nodes are pushed.
const NODE_GAP: f64 = 26.0;
/// Pushing two nodes apart may push one into a third, so it is done up to this many times.
const SEPARATING_ROUNDS: usize = 60;
/// An author's drawing is enlarged by at most this factor to part its nodes.
const MOST_STRETCH: f64 = 3.0;

/// The distance between neighbours that leaves room for any label.
pub fn usual(graph: &Graph) -> f64 {
    let widest_node = graph.nodes.iter().map(|node| node.size.x);
    let between = graph.edges.iter().filter(|edge| edge.from != edge.to);
    let longest_edge = between.map(|edge| edge.size.x + LABEL_ROOM);
    widest_node.fold(0.0, f64::max) + longest_edge.fold(USUAL_EDGE, f64::max).min(LONGEST_EDGE)
}

/// The centres of nodes that stand at `points`, which are in whole and half steps. Columns and rows
/// are evenly spaced, except where a wide label or a large node needs more room.
pub fn on_paper(graph: &Graph, points: &[Vector]) -> Vec<Vector> {
    let origin = Bounds::of(points.iter().copied()).min;
    let halves = |steps: f64| (steps * 2.0).round() as usize;
    let columns: Vec<usize> = points.iter().map(|at| halves(at.x - origin.x)).collect();
    let rows: Vec<usize> = points.iter().map(|at| halves(at.y - origin.y)).collect();
    let size = |node: usize| graph.nodes[node].size;
    let mut loops = vec![Vector::default(); points.len()];
    for edge in graph.edges.iter().filter(|edge| edge.from == edge.to) {
        loops[edge.from] = edge.size + vector(0.0, LOOP_HEIGHT);
    }

    let last_row = rows.iter().copied().max().unwrap_or(0);
    let is_long = columns
        .iter()
        .any(|&column| column >= 2 * MOST_USUAL_COLUMNS);
    let edge = if is_long { SHORT_EDGE } else { USUAL_EDGE };
    let mut across = Axis::new(&columns);
    let mut down = Axis::new(&rows);
    for a in 0..points.len() {
        for b in 0..a {
            let halves = (size(a) + size(b)) * 0.5;
            let is_beside = columns[a].abs_diff(columns[b]) >= 2;
            if is_beside && rows[a].abs_diff(rows[b]) <= 2 {
                across.require(a, b, halves.x + edge);
                if rows[a] == rows[b] && loops[a].x.min(loops[b].x) > 0.0 {
                    across.require(a, b, (loops[a].x + loops[b].x) / 2.0 + LOOP_GAP);
                }
            } else if !is_beside {
                down.require(a, b, halves.y + edge);
                // A loop in the last row hangs below it, and any other stands above its node.
                let lower = if rows[a] > rows[b] { a } else { b };
                if rows[lower] < last_row {
                    down.require(a, b, halves.y + loops[lower].y + LOOP_GAP);
                }
            }
        }
    }
    for edge in graph.edges.iter().filter(|edge| edge.from != edge.to) {
        let Edge { from, to, .. } = *edge;
        let room = (size(from) + size(to)) * 0.5 + edge.size + vector(LABEL_ROOM, LABEL_ROOM);
        let is_steep = rows[from].abs_diff(rows[to]) > columns[from].abs_diff(columns[to]);
        if is_steep {
            down.require(from, to, room.y);
        } else {
            across.require(from, to, room.x);
        }
    }
    let is_round = |node: usize| graph.nodes[node].shape == NodeShape::Circle;
    let (least_across, least_down) = if (0..points.len()).all(is_round) {
        let widest = (0..points.len()).map(|node| size(node).x);
        let tallest = (0..points.len()).map(|node| size(node).y);
        let height = tallest.fold(0.0, f64::max) + edge;
        let width = widest.fold(0.0, f64::max) + edge;
        // Wide labels make wide columns, and then flat edges would run through the labels.
        let for_labels = if is_long { 0.0 } else { usual(graph) * 0.8 };
        (width, height.max(for_labels))
    } else {
        (UNIT, UNIT * 0.8)
    };
    let xs = across.offsets(least_across);
    let ys = down.offsets(least_down);
    let centre = |node: usize| vector(xs[columns[node]], ys[rows[node]]);
    (0..points.len()).map(centre).collect()
}

/// The columns, or the rows, each half a step from the next.
struct Axis<'a> {
    /// By node.
    lines: &'a [usize],
    /// The least distance from one line to a later one.
    needs: Vec<(usize, usize, f64)>,
}

impl<'a> Axis<'a> {
    fn new(lines: &'a [usize]) -> Self {
        let needs = Vec::new();
        Self { lines, needs }
    }

    fn require(&mut self, a: usize, b: usize, distance: f64) {
        let first = self.lines[a].min(self.lines[b]);
        let last = self.lines[a].max(self.lines[b]);
        self.needs.push((first, last, distance));
    }

    /// Where each line lies, if a step is at least `step`.
    fn offsets(mut self, step: f64) -> Vec<f64> {
        /// Steps that differ by less than this share look better made equal.
        const NEARLY_EVEN: f64 = 1.25;
        let count = self.lines.iter().copied().max().unwrap_or(0);
        let mut gaps = vec![step / 2.0; count];
        self.needs.sort_by_key(|&(first, last, _)| last - first);
        for (first, last, distance) in self.needs {
            let between = &mut gaps[first..last];
            let lack = (distance - between.iter().sum::<f64>()).max(0.0) / between.len() as f64;
            between.iter_mut().for_each(|gap| *gap += lack);
        }
        let widest = gaps.iter().copied().fold(0.0, f64::max);
        if gaps.iter().all(|gap| gap * NEARLY_EVEN >= widest) {
            gaps.fill(widest);
        }
        let mut offsets = vec![0.0];
        for gap in gaps {
            offsets.push(offsets[offsets.len() - 1] + gap.round());
        }
        offsets
    }
}

/// By how much an author's drawing must be enlarged to hold its nodes and labels. It keeps its
/// shape.
pub fn stretch(graph: &Graph, centres: &[Option<Vector>]) -> f64 {
    let span = |a: usize, b: usize| Some(centres[b]? - centres[a]?);
    let radii = |a: usize, b: usize, span: Vector| {
        graph.nodes[a].reach(span.unit()) + graph.nodes[b].reach(span.unit())
    };
    let mut for_nodes: f64 = 1.0;
    for a in 0..centres.len() {
        for b in 0..a {
            // Nodes in one place cannot be parted by stretching.
            if let Some(span) = span(a, b).filter(|span| span.length() > 1.0) {
                for_nodes = for_nodes.max((radii(a, b, span) + NODE_GAP) / span.length());
            }
        }
    }
    let mut for_labels: f64 = 1.0;
    for edge in &graph.edges {
        if let Some(span) = span(edge.from, edge.to).filter(|span| span.length() > 1.0) {
            let ahead = span.unit();
            let label = ahead.x.abs() * edge.size.x + ahead.y.abs() * edge.size.y;
            let needed = radii(edge.from, edge.to, span) + label + LABEL_ROOM;
            for_labels = for_labels.max(needed / span.length());
        }
    }
    let most_for_labels = (usual(graph) / UNIT).max(1.6);
    for_nodes
        .min(MOST_STRETCH)
        .max(for_labels.min(most_for_labels))
}

/// Pushes overlapping nodes apart.
pub fn separate(graph: &Graph, centres: &mut [Vector], budget: &Budget) -> Result<()> {
    for _ in 0..SEPARATING_ROUNDS {
        let mut has_moved = false;
        for a in 0..centres.len() {
            budget.tick()?;
            for b in 0..a {
                let between = centres[b] - centres[a];
                let ahead = if between.length() < 1.0 {
                    Vector::towards(137.5 * (a + b) as f64)
                } else {
                    between.unit()
                };
                let radii = graph.nodes[a].reach(ahead) + graph.nodes[b].reach(ahead);
                let lack = radii + NODE_GAP - between.length();
                if lack > 0.5 {
                    centres[a] = centres[a] - ahead * (lack / 2.0);
                    centres[b] = centres[b] + ahead * (lack / 2.0);
                    has_moved = true;
                }
            }
        }
        if !has_moved {
            break;
        }
    }
    Ok(())
}
