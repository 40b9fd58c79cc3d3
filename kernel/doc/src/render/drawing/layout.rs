//! Where everything in a diagram goes. Every choice rests on sizes, never on the clock, so it is
//! repeatable.

use deltahat_core::Result;

use super::geometry::{Bounds, Vector};
use super::graph::Graph;
use super::place::{as_authored, grid};
use super::route::Route;
use super::search::{Drawing, extent, fixed, tidiest};
use super::tree;
use crate::render::Canvas;
use crate::{Diagram, DiagramKind, MOST_NODES_DRAWN};

const MOST_TREE_NODES: usize = 1_500;
const MOST_EDGES: usize = 800;
/// Before parallel edges are merged.
const MOST_LINKS: usize = 20_000;
const MARGIN: f64 = 5.0;

pub struct Layout {
    pub graph: Graph,
    pub centres: Vec<Vector>,
    /// Of the edges in order, and then of the start arrows.
    pub routes: Vec<Route>,
    pub bounds: Bounds,
}

/// `None` if the diagram is too large for a drawing to be of use.
pub fn lay_out(diagram: &Diagram, canvas: Canvas) -> Result<Option<Layout>> {
    let is_tree = diagram.kind == DiagramKind::Tree;
    let most_nodes = if is_tree {
        MOST_TREE_NODES
    } else {
        MOST_NODES_DRAWN
    };
    if diagram.nodes.len() > most_nodes || diagram.edges.len() > MOST_LINKS {
        return Ok(None);
    }
    let graph = Graph::new(diagram, canvas.budget)?;
    let as_tree = if is_tree { tree::place(&graph) } else { None };
    let Drawing { centres, routes } = match as_tree {
        Some(centres) => fixed(&graph, centres, canvas)?,
        None if graph.nodes.len() > MOST_NODES_DRAWN || graph.edges.len() > MOST_EDGES => {
            return Ok(None);
        }
        None => match as_authored(&graph, canvas)?.or_else(|| grid(&graph)) {
            Some(centres) => fixed(&graph, centres, canvas)?,
            None => tidiest(&graph, canvas)?,
        },
    };
    let bounds = extent(&graph, &centres, &routes).grown(MARGIN);
    Ok(Some(Layout {
        graph,
        centres,
        routes,
        bounds,
    }))
}

#[cfg(test)]
mod tests {
    use deltahat_core::{Budget, Random};

    use super::*;
    use crate::{Node, Tone, name, symbols};

    fn machine(states: usize, random: &mut Random) -> Diagram {
        let mut diagram = Diagram::new(DiagramKind::Machine, "");
        for state in 0..states {
            diagram.node(Node {
                label: name(format!("q{state}")),
                start: state == 0,
                ..Node::default()
            });
            diagram.link(state, (state + 1) % states, symbols("a"), Tone::Normal);
            diagram.link(state, random.below(states), symbols("b"), Tone::Normal);
        }
        diagram
    }

    fn drawn(diagram: &Diagram) -> Layout {
        lay_out(diagram, Canvas::bare(&Budget::default()))
            .unwrap()
            .unwrap()
    }

    #[test]
    fn edges_join_their_own_nodes_and_nothing_covers_a_node() {
        let mut random = Random::new(1);
        for states in (1..=10).cycle().take(40) {
            let Layout {
                graph,
                centres,
                routes,
                ..
            } = drawn(&machine(states, &mut random));
            let radius = graph.nodes[0].size.x / 2.0;
            let gap = |node: usize, point: Vector| (point - centres[node]).length() - radius;
            assert_eq!(routes.len(), graph.edges.len() + 1);
            for (edge, route) in graph.edges.iter().zip(&routes) {
                let [tail, tip] = route.ends();
                let label = route.label.unwrap().bounds;
                assert!(gap(edge.from, tail).abs() < 2.0 && gap(edge.to, tip).abs() < 2.0);
                for (node, &centre) in centres.iter().enumerate() {
                    assert!(route.points.iter().all(|&point| gap(node, point) > -2.0));
                    assert!(gap(node, label.nearest(centre)) > -2.0);
                }
            }
            assert!((0..states).all(|a| (0..a).all(|b| gap(a, centres[b]) > radius)));
        }
    }

    #[test]
    fn a_layout_does_not_depend_on_earlier_ones() {
        let mut random = Random::new(2);
        let diagrams: Vec<Diagram> = (0..8).map(|_| machine(7, &mut random)).collect();
        let forwards: Vec<_> = diagrams
            .iter()
            .map(|diagram| drawn(diagram).centres)
            .collect();
        assert!(
            diagrams
                .iter()
                .rev()
                .map(|diagram| drawn(diagram).centres)
                .eq(forwards.into_iter().rev())
        );
    }
}
