//! Where everything in a diagram goes. Every choice rests on sizes, never on the clock, so it is
//! repeatable.

use deltahat_core::Result;
use deltahat_core::layout::{SCALES, UNIT};

use super::geometry::{Bounds, Vector, vector};
use super::graph::Graph;
use super::place::{as_authored, grid, ring};
use super::route::Route;
use super::search::{Drawing, extent, fixed, roomy, tidiest};
use super::{spacing, tree};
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
    /// Whether some label or line could be misread.
    pub collides: bool,
    /// How many pixels of the drawing make one of an author's.
    pub stretch: f64,
}

impl Layout {
    /// The size at which it is shown, where 1 is usual.
    pub fn scale(&self) -> f64 {
        let scale = self.graph.arrangement.refinements.scale;
        scale.filter(|scale| SCALES.contains(scale)).unwrap_or(1.0)
    }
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
    let (drawing, stretch) = match as_tree {
        Some(centres) => (fixed(&graph, centres, canvas)?, 1.0),
        None if graph.nodes.len() > MOST_NODES_DRAWN || graph.edges.len() > MOST_EDGES => {
            return Ok(None);
        }
        None => arranged(diagram, &graph, canvas)?,
    };
    let mut bounds = extent(&graph, &drawing.centres, &drawing.routes).grown(MARGIN);
    if let Some((min, max)) = graph.arrangement.refinements.frame {
        let frame = [vector(min.0, min.1), vector(max.0, max.1)];
        bounds = Bounds::of([bounds.min, bounds.max].into_iter().chain(frame));
    }
    Ok(Some(Layout {
        graph,
        centres: drawing.centres,
        routes: drawing.routes,
        bounds,
        collides: drawing.collides,
        stretch: stretch * drawing.spread,
    }))
}

/// The drawing that the diagram's arrangement asks for, and by how much its author's positions were
/// stretched.
fn arranged(diagram: &Diagram, graph: &Graph, canvas: Canvas) -> Result<(Drawing, f64)> {
    let wishes = &graph.arrangement.refinements;
    if let Some((centres, stretch)) = as_authored(graph, canvas.budget)? {
        let drawing = if wishes.is_pinned {
            fixed(graph, centres, canvas)?
        } else {
            roomy(graph, &centres, canvas)?
        };
        return Ok((drawing, stretch));
    }
    let centres = match &wishes.ring {
        Some(rim) => Some(ring(graph, rim, canvas.budget)?),
        None => grid(graph),
    };
    let drawing = match centres {
        Some(centres) => roomy(graph, &centres, canvas)?,
        None => tidiest(diagram, graph, canvas)?,
    };
    Ok((drawing, spacing::usual(graph) / UNIT))
}
