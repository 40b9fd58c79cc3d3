//! Ways to place the nodes of a graph. Lengths are in pixels.

use deltahat_core::{Budget, Result};

use super::dot::{self, Plan, Positions};
use super::geometry::{Bounds, Vector, vector};
use super::graph::Graph;
use super::lattice::Lattice;
use super::patterns::Ring;
use super::spacing;
use crate::render::{Canvas, LayoutJob};

/// Graphviz's `neato` is slow on more, so its rougher `sfdp` takes over.
const MOST_NODES_FOR_NEATO: usize = 40;
/// A graph with no more nodes and edges than this is laid out in a few milliseconds.
const MOST_PARTS_BRIEF: usize = 36;
/// An author's position further from the origin is taken for a mistake.
const FARTHEST: f64 = 20_000.0;
/// How many part drawings are kept when nodes are put beside an author's.
const BREADTH: usize = 6;
/// Nodes that are out of line by no more than this are brought into line.
const NEARLY: f64 = 36.0;
/// A large graph is drawn with this share of the usual spacing.
const LARGE_SPACING: f64 = 0.7;
/// The distance from a lone node to its nearest neighbour.
const NO_NEIGHBOUR: f64 = 1e6;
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

/// The author's own positions with the other nodes beside them, and by how much they were spread
/// out to make room.
pub fn as_authored(graph: &Graph, budget: &Budget) -> Result<Option<(Vec<Vector>, f64)>> {
    let wishes = &graph.arrangement;
    let position = |node: usize| wishes.positions.get(node)?.map(|(x, y)| vector(x, y));
    let given: Vec<Option<Vector>> = (0..graph.nodes.len()).map(position).collect();
    let span = Bounds::of(given.iter().flatten().copied()).size().length();
    let count = given.iter().flatten().count();
    let is_heap = count > 2 && span < 1.0;
    let is_near = given
        .iter()
        .flatten()
        .all(|at| at.length() < FARTHEST * 1e4)
        && span < FARTHEST;
    if count == 0 || !wishes.rows.is_empty() || is_heap || !is_near {
        return Ok(None);
    }
    let is_pinned = wishes.refinements.is_pinned;
    let stretch = if is_pinned {
        1.0
    } else {
        spacing::stretch(graph, &given)
    };
    let step = spacing::usual(graph);
    let points = given.iter().map(|at| at.map(|at| at * (stretch / step)));
    let mut centres = completed(graph, points.collect(), budget)?;
    if !is_pinned {
        spacing::separate(graph, &mut centres, budget)?;
    }
    Ok(Some((centres, stretch)))
}

/// The centres of nodes at `points`, once those are [`filled_in`].
pub fn completed(
    graph: &Graph,
    points: Vec<Option<Vector>>,
    budget: &Budget,
) -> Result<Vec<Vector>> {
    let step = spacing::usual(graph);
    let points = filled_in(graph, points, budget)?;
    Ok(points.into_iter().map(|at| at * step).collect())
}

/// Points are in steps between neighbours. A node that has none is put beside those that it is
/// joined to.
pub fn filled_in(
    graph: &Graph,
    mut points: Vec<Option<Vector>>,
    budget: &Budget,
) -> Result<Vec<Vector>> {
    if points.contains(&None) {
        let sketches = Lattice::new(graph, f64::MAX).sketches(points, BREADTH, 1, budget)?;
        points = sketches
            .into_iter()
            .flat_map(|sketch| sketch.points)
            .collect();
    }
    Ok(points.into_iter().flatten().collect())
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
    let scale = spacing::usual(graph) * if is_large { LARGE_SPACING } else { 1.0 } / usual.max(1.0);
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
    spacing::separate(graph, &mut centres, canvas.budget)?;
    Ok(Some(centres))
}

/// The nodes of `rim` round a circle; all of them if it is empty.
pub fn ring(graph: &Graph, rim: &[usize], budget: &Budget) -> Result<Vec<Vector>> {
    let rim = match rim {
        [] if graph.has_arrows() => graph.depth_first(),
        [] => (0..graph.nodes.len()).collect(),
        listed => listed.to_vec(),
    };
    let ring = Ring { rim, hub: None };
    completed(graph, ring.points(graph.nodes.len()), budget)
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
    let mut points = vec![None; graph.nodes.len()];
    for (row, nodes) in graph.arrangement.rows.iter().enumerate() {
        for (column, &node) in nodes.iter().enumerate() {
            points[node] = Some(if graph.runs_down() {
                vector(row as f64, column as f64)
            } else {
                vector(column as f64, row as f64)
            });
        }
    }
    let points: Vec<Vector> = points.into_iter().collect::<Option<_>>()?;
    Some(spacing::on_paper(graph, &points))
}
