//! The orders in which the nodes of a graph may be dealt into layers.

use super::graph::Graph;

/// `dot` slows steeply with the number of layers that edges cross in all; past this, springs take
/// over.
const MOST_LAYERS_CROSSED: usize = 900;

/// Layers, with every edge pointing the way of `order`. With `depths`, nodes equally deep share a
/// layer.
pub struct Layers {
    pub order: Vec<usize>,
    pub depths: Option<Vec<usize>>,
}

/// Those worth trying: several for a small graph, and none for a large tangle.
pub fn layerings(graph: &Graph, is_small: bool) -> Vec<Layers> {
    let deep = with_rows(graph, graph.depth_first());
    let (broad, depths) = graph.breadth_first();
    let broad = with_rows(graph, broad);
    let mut orders = vec![deep.clone()];
    if broad != deep {
        orders.push(broad.clone());
    }
    orders.retain(|order| layers_crossed(graph, order) <= MOST_LAYERS_CROSSED);
    if !is_small {
        // Long chains, as in Thompson's construction, read best depth first; tangles are smaller
        // breadth first.
        let weight =
            |order: &Vec<usize>| layers_crossed(graph, order) * if *order == deep { 2 } else { 3 };
        orders = Vec::from_iter(orders.into_iter().min_by_key(weight));
    }
    let mut plans: Vec<Layers> = orders
        .into_iter()
        .map(|order| Layers {
            order,
            depths: None,
        })
        .collect();
    let has_level_edge = graph
        .edges
        .iter()
        .any(|edge| edge.from != edge.to && depths[edge.from] == depths[edge.to]);
    if is_small && has_level_edge && graph.arrangement.rows.is_empty() {
        plans.push(Layers {
            order: broad,
            depths: Some(depths),
        });
    }
    plans
}

/// Deals the places that a row's nodes hold in `order` out again, in the order of the row.
fn with_rows(graph: &Graph, mut order: Vec<usize>) -> Vec<usize> {
    for row in &graph.arrangement.rows {
        let places: Vec<usize> = (0..order.len())
            .filter(|&place| row.contains(&order[place]))
            .collect();
        let distinct = row
            .iter()
            .enumerate()
            .filter(|(at, node)| !row[..*at].contains(node));
        for (place, (_, &node)) in places.into_iter().zip(distinct) {
            order[place] = node;
        }
    }
    order
}

fn layers_crossed(graph: &Graph, order: &[usize]) -> usize {
    let places = places(order);
    let ends = graph
        .edges
        .iter()
        .map(|edge| (places[edge.from], places[edge.to]));
    let mut spans: Vec<_> = ends
        .filter(|(a, b)| a != b)
        .map(|(a, b)| (a.min(b), a.max(b)))
        .collect();
    spans.sort_unstable();
    let mut layers = vec![0; order.len()];
    for &(from, to) in &spans {
        layers[to] = layers[to].max(layers[from] + 1);
    }
    spans
        .iter()
        .map(|&(from, to)| layers[to] - layers[from])
        .sum()
}

/// Where each node comes in `order`.
pub fn places(order: &[usize]) -> Vec<usize> {
    let mut places = vec![0; order.len()];
    for (place, &node) in order.iter().enumerate() {
        places[node] = place;
    }
    places
}
