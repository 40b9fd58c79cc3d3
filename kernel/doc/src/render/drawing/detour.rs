//! A way between two nodes that goes round the others, for an edge that no even arc can carry.
//!
//! It is the shortest path through the corners of an octagon round each node, found by A*, with
//! its own corners then rounded.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::cost::clearance_of_line;
use super::geometry::{Vector, nearest_on_segment, vector};
use super::graph::Vertex;
use super::route::{Form, Route};
use crate::NodeShape;

/// In pixels, the least gap between a stretch of the path and a node.
const LEAST_GAP: f64 = 8.0;
/// Only the nodes nearest to the straight line offer corners.
const MOST_NODES_PASSED: usize = 24;
/// How far before a corner the path may start to turn, most graceful first.
const ROUNDINGS: [f64; 3] = [60.0, 24.0, 8.0];
/// The corners of an octagon lie this many times as far out as its sides.
const CORNER_REACH: f64 = 1.083;

/// Routes from node `from` to node `to` that keep about `margin` from the others.
pub fn routes(nodes: &[Vertex], centres: &[Vector], ends: [usize; 2], margin: f64) -> Vec<Route> {
    let Some(mut path) = shortest(nodes, centres, ends, margin) else {
        return Vec::new();
    };
    let last = path.len() - 1;
    for (node, end, next) in [(ends[0], 0, 1), (ends[1], last, last - 1)] {
        let ahead = (path[next] - centres[node]).unit();
        path[end] = centres[node] + ahead * nodes[node].reach(ahead);
    }
    let route = |rounding: f64| Route::new(Form::Spline, rounded(&path, rounding), None);
    ROUNDINGS.map(route).into()
}

fn corners(node: &Vertex, centre: Vector, margin: f64) -> Vec<Vector> {
    let half = node.size * 0.5 + vector(margin, margin);
    if node.shape == NodeShape::Box {
        let signs = [(1.0, 1.0), (1.0, -1.0), (-1.0, 1.0), (-1.0, -1.0)];
        return signs
            .map(|(x, y)| centre + vector(half.x * x, half.y * y))
            .into();
    }
    let corner = |eighth: u8| {
        let out = Vector::towards(22.5 + 45.0 * f64::from(eighth)) * CORNER_REACH;
        centre + vector(out.x * half.x, out.y * half.y)
    };
    (0..8).map(corner).collect()
}

fn shortest(
    nodes: &[Vertex],
    centres: &[Vector],
    ends: [usize; 2],
    margin: f64,
) -> Option<Vec<Vector>> {
    let [from, to] = ends.map(|node| centres[node]);
    let distance =
        |node: usize| (nearest_on_segment(centres[node], from, to) - centres[node]).square();
    let mut others: Vec<usize> = (0..nodes.len())
        .filter(|node| !ends.contains(node))
        .collect();
    others.sort_by(|&a, &b| distance(a).total_cmp(&distance(b)));
    let mut points = vec![from, to];
    for &node in others.iter().take(MOST_NODES_PASSED) {
        points.extend(corners(&nodes[node], centres[node], margin));
    }
    let is_clear = |a: usize, b: usize| {
        let passes = |&node: &usize| {
            clearance_of_line(&nodes[node], centres[node], &[points[a], points[b]]) >= LEAST_GAP
        };
        others.iter().all(passes) && (a == 0 || passes(&ends[0])) && (b == 1 || passes(&ends[1]))
    };
    // Whether a stretch is clear is costly to know, so it is asked only when the stretch is next.
    let mut queue = BinaryHeap::from([Reverse((0, 0, 0))]);
    let mut reached: Vec<Option<(usize, f64)>> = vec![None; points.len()];
    while let Some(Reverse((_, at, before))) = queue.pop() {
        if reached[at].is_some() || (at != 0 && !is_clear(before, at)) {
            continue;
        }
        let so_far = reached[before].map_or(0.0, |(_, length)| length);
        let length = so_far + (points[at] - points[before]).length();
        reached[at] = Some((before, length));
        if at == 1 {
            let back = |&at: &usize| reached[at].map(|(before, _)| before).filter(|_| at != 0);
            let mut path: Vec<Vector> = std::iter::successors(Some(1), back)
                .map(|at| points[at])
                .collect();
            path.reverse();
            return Some(path);
        }
        for next in (0..points.len()).filter(|&next| reached[next].is_none()) {
            let whole =
                length + (points[next] - points[at]).length() + (to - points[next]).length();
            queue.push(Reverse((whole as u64, next, at)));
        }
    }
    None
}

/// The path as a chain of cubic segments, each corner cut by up to `rounding` on both sides.
fn rounded(path: &[Vector], rounding: f64) -> Vec<Vector> {
    let mut curve = vec![path[0]];
    let straight_to = |curve: &mut Vec<Vector>, to: Vector| {
        let from = curve[curve.len() - 1];
        if (to - from).length() > 1.0 || curve.len() == 1 {
            curve.extend([1.0, 2.0, 3.0].map(|thirds| from + (to - from) * (thirds / 3.0)));
        }
    };
    for three in path.windows(3) {
        let corner = three[1];
        let cut = |other: Vector| {
            let leg = other - corner;
            leg.unit() * rounding.min(leg.length() / 2.0)
        };
        let before = cut(three[0]);
        let after = cut(three[2]);
        straight_to(&mut curve, corner + before);
        curve.extend([
            corner + before * (1.0 / 3.0),
            corner + after * (1.0 / 3.0),
            corner + after,
        ]);
    }
    straight_to(&mut curve, path[path.len() - 1]);
    curve
}
