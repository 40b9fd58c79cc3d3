//! Trees, which are placed here because Graphviz does not centre a parent over its children.

use super::geometry::{Vector, vector};
use super::graph::Graph;

const SIBLING_GAP: f64 = 22.0;
const LEVEL_GAP: f64 = 22.0;
/// A branch should run at most this far sideways for each pixel that it drops.
const FLATTEST: f64 = 5.0;

/// How far a subtree reaches on each side of its root, level by level from the root down.
type Outline = Vec<(f64, f64)>;

/// The centre of each node, with children in the order of their edges; `None` unless the graph is a
/// forest.
pub fn place(graph: &Graph) -> Option<Vec<Vector>> {
    let count = graph.nodes.len();
    let children = graph.successors();
    let oriented = |size: Vector| {
        if graph.runs_down() {
            size
        } else {
            vector(size.y, size.x)
        }
    };
    let mut labels: Vec<Option<Vector>> = vec![None; count];
    for edge in &graph.edges {
        if labels[edge.to].replace(oriented(edge.size)).is_some() {
            return None;
        }
    }
    let roots: Vec<usize> = (0..count).filter(|&node| labels[node].is_none()).collect();
    let mut order = roots.clone();
    let mut visited = 0;
    while let Some(&node) = order.get(visited) {
        order.extend(&children[node]);
        visited += 1;
    }
    if order.len() < count {
        return None;
    }
    let mut outlines = vec![Outline::new(); count];
    let mut offsets = vec![0.0; count];
    for &node in order.iter().rev() {
        let half = (oriented(graph.nodes[node].size).x / 2.0)
            .max(labels[node].map_or(0.0, |label| label.x));
        let below = pack(&children[node], &mut outlines, &mut offsets);
        outlines[node] = std::iter::once((-half, half)).chain(below).collect();
    }
    pack(&roots, &mut outlines, &mut offsets);
    let tallest_node = graph
        .nodes
        .iter()
        .map(|node| oriented(node.size).y)
        .fold(0.0, f64::max);
    let tallest_label = labels
        .iter()
        .flatten()
        .map(|label| label.y)
        .fold(0.0, f64::max);
    // A wide level needs more height, or its edges would run flat through the labels.
    let mut depths = vec![0; count];
    let mut drops = vec![0.0_f64; count];
    for &node in &order {
        for &child in &children[node] {
            depths[child] = depths[node] + 1;
            drops[depths[node]] =
                drops[depths[node]].max((offsets[child].abs() / FLATTEST).min(3.0 * LEVEL_GAP));
        }
    }
    let mut centres: Vec<Vector> = offsets.iter().map(|&offset| vector(offset, 0.0)).collect();
    for &node in &order {
        let drop = tallest_node + tallest_label + drops[depths[node]].max(LEVEL_GAP);
        for &child in &children[node] {
            centres[child] = centres[node] + vector(offsets[child], drop);
        }
    }
    Some(centres.into_iter().map(oriented).collect())
}

/// Sets subtrees side by side, as close as their outlines allow and centred on 0, and gives their
/// joint outline.
fn pack(siblings: &[usize], outlines: &mut [Outline], offsets: &mut [f64]) -> Outline {
    let mut joint = Outline::new();
    let mut shift = 0.0;
    for &sibling in siblings {
        let outline = std::mem::take(&mut outlines[sibling]);
        shift = joint
            .iter()
            .zip(&outline)
            .map(|(left, right)| left.1 - right.0 + SIBLING_GAP)
            .fold(0.0, f64::max);
        offsets[sibling] = shift;
        for (level, (left, right)) in outline.into_iter().enumerate() {
            match joint.get_mut(level) {
                Some(reach) => reach.1 = right + shift,
                None => joint.push((left + shift, right + shift)),
            }
        }
    }
    for &sibling in siblings {
        offsets[sibling] -= shift / 2.0;
    }
    joint
        .into_iter()
        .map(|(left, right)| (left - shift / 2.0, right - shift / 2.0))
        .collect()
}
