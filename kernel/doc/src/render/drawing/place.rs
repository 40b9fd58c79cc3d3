//! Ways to place the nodes of a graph. Lengths are in pixels.

use deltahat_core::{Budget, Result};

use super::dot::{self, Plan, Positions};
use super::geometry::{Bounds, Vector, vector};
use super::graph::{Edge, Graph};
use super::layers::places;
use crate::Arrangement;
use crate::render::{Canvas, LayoutJob};

/// Graphviz's `neato` is slow on more, so its rougher `sfdp` takes over.
const MOST_NODES_FOR_NEATO: usize = 40;
/// A graph with no more nodes and edges than this is laid out in a few milliseconds.
const MOST_PARTS_BRIEF: usize = 36;
/// An author's position further from the origin is taken for a mistake.
const FARTHEST: f64 = 20_000.0;
/// Nodes that are out of line by no more than this are brought into line.
const NEARLY: f64 = 36.0;
/// An author's nodes are in a heap unless they span this, times the root of their number.
const LEAST_SPAN: f64 = 10.0;
/// What an author's edge needs beyond the width of its label.
const LABEL_ROOM: f64 = 24.0;
/// An author's drawing is enlarged by at most this factor.
const MOST_STRETCH: f64 = 1.6;
/// What an edge is given beyond the width of its label, where the choice is free.
const EDGE_ROOM: f64 = 60.0;
/// The least room that is left for an edge.
const SHORTEST_EDGE: f64 = 44.0;
/// The most, however long a label is.
const LONGEST_EDGE: f64 = 160.0;
/// A large graph is drawn with this share of the usual spacing.
const LARGE_SPACING: f64 = 0.7;
/// The distance from a lone node to its nearest neighbour.
const NO_NEIGHBOUR: f64 = 1e6;
/// Pushing two nodes apart may push one into a third, so it is done this many times.
const SEPARATING_ROUNDS: usize = 12;
/// The gap to which overlapping nodes are pushed.
const NODE_GAP: f64 = 22.0;
/// Nodes that are further apart in the direction of reading are in different layers.
const LAYER_GAP: f64 = 30.0;

pub fn positions(graph: &Graph, plan: Plan, canvas: Canvas) -> Result<Option<Positions>> {
    let engine = match plan {
        Plan::Springs if graph.nodes.len() > MOST_NODES_FOR_NEATO => "sfdp",
        Plan::Springs => "neato",
        _ => "dot",
    };
    let is_brief = graph.nodes.len() + graph.edges.len() <= MOST_PARTS_BRIEF;
    let job = LayoutJob {
        dot: dot::for_layout(graph, plan),
        engine,
        is_brief,
    };
    let plain = canvas.tools.graphviz(job, canvas.budget)?;
    Ok(plain.and_then(|plain| dot::read_positions(graph, &plain)))
}

/// The author's own positions, spread out if the nodes here need more room than theirs did.
pub fn as_authored(graph: &Graph, canvas: Canvas) -> Result<Option<Vec<Vector>>> {
    let Arrangement {
        downward,
        rows,
        positions,
    } = &graph.arrangement;
    let centres: Vec<Vector> = positions.iter().map(|&(x, y)| vector(x, y)).collect();
    let span = Bounds::of(centres.iter().copied()).size().length();
    let is_usable = centres.iter().all(|centre| centre.length() < FARTHEST)
        && span > LEAST_SPAN * (centres.len() as f64).sqrt();
    if centres.len() != graph.nodes.len() || downward.is_some() || !rows.is_empty() || !is_usable {
        return Ok(None);
    }
    let crowding = |edge: &Edge| {
        let needed = (graph.nodes[edge.from].size.x + graph.nodes[edge.to].size.x) / 2.0
            + edge.size.x
            + LABEL_ROOM;
        needed / (centres[edge.to] - centres[edge.from]).length().max(1.0)
    };
    let scale = graph
        .edges
        .iter()
        .filter(|edge| edge.from != edge.to)
        .map(crowding)
        .fold(1.0, f64::max)
        .min(MOST_STRETCH);
    let mut centres: Vec<Vector> = centres.iter().map(|&centre| centre * scale).collect();
    separate(graph, &mut centres, canvas.budget)?;
    Ok(Some(centres))
}

/// Brings nodes that are nearly in line, and the nodes of each row, exactly into line.
pub fn aligned(graph: &Graph, centres: &[Vector]) -> Vec<Vector> {
    let oriented = |point: Vector| {
        if graph.runs_down() {
            vector(point.y, point.x)
        } else {
            point
        }
    };
    let mut centres: Vec<Vector> = centres.iter().copied().map(oriented).collect();
    let size = |node: usize| oriented(graph.nodes[node].size);
    let mut order: Vec<usize> = (0..centres.len()).collect();
    order.sort_by(|&a, &b| centres[a].y.total_cmp(&centres[b].y));
    let mut lines: Vec<Vec<usize>> = Vec::new();
    for node in order {
        let fits = |line: &&mut Vec<usize>| {
            let is_beside =
                |&other: &usize| (centres[node].x - centres[other].x).abs() > size(node).x;
            centres[node].y - centres[line[0]].y <= NEARLY && line.iter().all(is_beside)
        };
        match lines.last_mut().filter(fits) {
            Some(line) => line.push(node),
            None => lines.push(vec![node]),
        }
    }
    for line in lines
        .iter()
        .chain(&graph.arrangement.rows)
        .filter(|line| !line.is_empty())
    {
        let level = centres[line[line.len() / 2]].y;
        for &node in line {
            let was = centres[node].y;
            let place = vector(centres[node].x, level);
            let area = Bounds::around(place, size(node));
            let in_the_way = |&other: &usize| {
                other != node && area.meets(&Bounds::around(centres[other], size(other)))
            };
            if let Some(other) = (0..centres.len()).find(in_the_way) {
                centres[other].y = was;
            }
            centres[node] = place;
        }
    }
    centres.into_iter().map(oriented).collect()
}

/// The distance between neighbours that leaves room for a label.
fn spacing(graph: &Graph) -> f64 {
    let widest_node = graph
        .nodes
        .iter()
        .map(|node| node.size.x)
        .fold(0.0, f64::max);
    widest_node
        + graph
            .edges
            .iter()
            .map(|edge| edge.size.x + EDGE_ROOM)
            .fold(SHORTEST_EDGE, f64::max)
            .min(LONGEST_EDGE)
}

pub fn springs(graph: &Graph, canvas: Canvas) -> Result<Option<Vec<Vector>>> {
    let is_large = graph.nodes.len() > MOST_NODES_FOR_NEATO;
    let Some(Positions { centres, .. }) = positions(graph, Plan::Springs, canvas)? else {
        return Ok(None);
    };
    let nearest = |(node, centre): (usize, &Vector)| {
        let others = centres
            .iter()
            .enumerate()
            .filter(|(other, _)| *other != node);
        others
            .map(|(_, other)| (*other - *centre).length())
            .fold(NO_NEIGHBOUR, f64::min)
    };
    let mut gaps: Vec<f64> = centres.iter().enumerate().map(nearest).collect();
    gaps.sort_by(f64::total_cmp);
    // The scale goes by the closer nodes, but not by the very closest.
    let Some(usual) = gaps.get(gaps.len() / 3) else {
        return Ok(None);
    };
    let scale = spacing(graph) * if is_large { LARGE_SPACING } else { 1.0 } / usual.max(1.0);
    // Turned so that the start is on the left.
    let sum = centres
        .iter()
        .fold(Vector::default(), |sum, &centre| sum + centre);
    let middle = sum * (1.0 / centres.len() as f64);
    let start = graph.nodes.iter().position(|node| node.start).unwrap_or(0);
    let right = (middle - centres[start]).unit();
    let turned = centres
        .iter()
        .map(|&centre| vector(centre.dot(right), centre.dot(right.left())) * scale);
    let mut centres: Vec<Vector> = turned.collect();
    separate(graph, &mut centres, canvas.budget)?;
    Ok(Some(centres))
}

/// Pushes overlapping nodes apart.
fn separate(graph: &Graph, centres: &mut [Vector], budget: &Budget) -> Result<()> {
    for _ in 0..SEPARATING_ROUNDS {
        for a in 0..centres.len() {
            budget.tick()?;
            for b in 0..a {
                let between = centres[b] - centres[a];
                let lack = (graph.nodes[a].size.x + graph.nodes[b].size.x) / 2.0 + NODE_GAP
                    - between.length();
                if lack > 0.0 {
                    centres[a] = centres[a] - between.unit() * (lack / 2.0);
                    centres[b] = centres[b] + between.unit() * (lack / 2.0);
                }
            }
        }
    }
    Ok(())
}

/// Clockwise round a circle from the left.
pub fn ring(graph: &Graph) -> Vec<Vector> {
    let count = graph.nodes.len().max(2) as f64;
    let radius = spacing(graph) / (Vector::towards(0.0) - Vector::towards(360.0 / count)).length();
    let order = if graph.has_arrows() {
        graph.depth_first()
    } else {
        (0..graph.nodes.len()).collect()
    };
    // Four nodes look better as a square than as a diamond.
    let first = if graph.nodes.len() == 4 { 135.0 } else { 180.0 };
    places(&order)
        .into_iter()
        .map(|place| Vector::towards(first - 360.0 * place as f64 / count) * radius)
        .collect()
}

/// Every node on one line, if each has a layer to itself.
pub fn in_one_line(graph: &Graph, centres: &[Vector]) -> Option<Vec<Vector>> {
    let along = |centre: &Vector| {
        if graph.runs_down() {
            vector(0.0, centre.y)
        } else {
            vector(centre.x, 0.0)
        }
    };
    let line: Vec<Vector> = centres.iter().map(along).collect();
    (0..line.len())
        .all(|a| (0..a).all(|b| (line[a] - line[b]).length() > LAYER_GAP))
        .then_some(line)
}

/// The rows one under another with their columns in line, if they hold every node.
pub fn grid(graph: &Graph) -> Option<Vec<Vector>> {
    let mut centres = vec![None; graph.nodes.len()];
    let step = spacing(graph);
    for (row, nodes) in graph.arrangement.rows.iter().enumerate() {
        for (column, &node) in nodes.iter().enumerate() {
            let along = column as f64 * step;
            let across = row as f64 * step;
            centres[node] = Some(if graph.runs_down() {
                vector(across, along)
            } else {
                vector(along, across)
            });
        }
    }
    centres.into_iter().collect()
}
