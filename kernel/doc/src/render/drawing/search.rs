//! Placing a graph in several ways, and keeping the tidiest.

use deltahat_core::Result;

use super::dot::{Plan, Positions};
use super::geometry::{Bounds, Vector};
use super::graph::{Edge, Graph};
use super::layers::{Layers, layerings};
use super::place::{aligned, in_one_line, positions, ring, springs};
use super::route::{Form, Label, Route};
use super::router::{COLLISION, MOST_EDGES_SEARCHED, route};
use crate::DiagramKind;
use crate::render::Canvas;

/// A larger graph is placed in one way only.
const MOST_NODES_COMPARED: usize = 20;
/// A wider drawing is shrunk to fit a page.
const PAGE_WIDTH: f64 = 680.0;
/// Reading from left to right is worth a little untidiness.
const COST_OF_NO_LAYERS: f64 = 8.0;
/// A drawing that scores less is so tidy that no other layers are tried.
const TIDY_PER_EDGE: f64 = 1.2;
/// Springs seldom score less, since all their edges slant.
const SPRINGS_PER_EDGE: f64 = 4.5;

#[derive(Default)]
pub struct Drawing {
    pub centres: Vec<Vector>,
    pub routes: Vec<Route>,
}

/// The drawing whose nodes stand at `centres`.
pub fn fixed(graph: &Graph, centres: Vec<Vector>, canvas: Canvas) -> Result<Drawing> {
    let routes = route(graph, &centres, Vec::new(), f64::INFINITY, canvas.budget)?
        .map(|routing| routing.routes);
    Ok(Drawing {
        centres,
        routes: routes.unwrap_or_default(),
    })
}

pub fn tidiest(graph: &Graph, canvas: Canvas) -> Result<Drawing> {
    let is_small =
        graph.nodes.len() <= MOST_NODES_COMPARED && graph.edges.len() <= MOST_EDGES_SEARCHED;
    let is_free = graph.arrangement.rows.is_empty() && graph.arrangement.downward.is_none();
    let is_layered = graph.kind != DiagramKind::Undirected || !is_free;
    let plans = if is_layered {
        layerings(graph, is_small)
    } else {
        Vec::new()
    };
    let mut search = Search {
        graph,
        canvas,
        best: Drawing::default(),
        score: f64::INFINITY,
    };
    let edges = graph.edges.len() as f64;
    let mut tangled = Vec::new();
    for layers in &plans {
        if search.score >= TIDY_PER_EDGE * edges && search.try_arcs(layers)? {
            tangled.push(layers);
        }
    }
    if is_small && is_free && search.score >= SPRINGS_PER_EDGE * edges + 6.0 {
        search.try_springs()?;
        search.try_centres(ring(graph), COST_OF_NO_LAYERS)?;
    }
    for layers in tangled {
        search.try_splines(layers)?;
    }
    if search.score.is_infinite() {
        search.try_springs()?;
    }
    if search.score.is_infinite() {
        fixed(graph, ring(graph), canvas)
    } else {
        Ok(search.best)
    }
}

struct Search<'a> {
    graph: &'a Graph,
    canvas: Canvas<'a>,
    best: Drawing,
    /// Of the best drawing so far. Lower is tidier.
    score: f64,
}

impl Search<'_> {
    fn offer(&mut self, centres: Vec<Vector>, routes: Vec<Route>, cost: f64) {
        let score = cost + untidiness(self.graph, &centres, &routes);
        if score < self.score {
            self.best = Drawing { centres, routes };
            self.score = score;
        }
    }

    /// Tells whether something collides, in a drawing that is otherwise worth having.
    fn try_centres(&mut self, centres: Vec<Vector>, cost: f64) -> Result<bool> {
        let to_beat = self.score - cost - untidiness(self.graph, &centres, &[]);
        let Some(routing) = route(
            self.graph,
            &centres,
            Vec::new(),
            to_beat,
            self.canvas.budget,
        )?
        else {
            return Ok(false);
        };
        self.offer(centres, routing.routes, cost + routing.cost);
        Ok(routing.collides)
    }

    fn try_springs(&mut self) -> Result<()> {
        let Some(centres) = springs(self.graph, self.canvas)? else {
            return Ok(());
        };
        self.try_centres(centres, COST_OF_NO_LAYERS).map(drop)
    }

    /// Graphviz's nodes with even arcs between them. Tells whether splines might do better.
    fn try_arcs(&mut self, layers: &Layers) -> Result<bool> {
        let graph = self.graph;
        let is_searched = graph.edges.len() <= MOST_EDGES_SEARCHED;
        let has_rows = !graph.arrangement.rows.is_empty();
        let placed = if is_searched || has_rows {
            positions(graph, Plan::Nodes(layers), self.canvas)?
        } else {
            None
        };
        let Some(Positions { centres, .. }) =
            placed.filter(|placed| is_searched || !rows_hold(graph, &placed.centres))
        else {
            return Ok(true);
        };
        let aligned = aligned(graph, &centres);
        if let Some(line) =
            in_one_line(graph, &centres).filter(|line| !has_rows && *line != aligned)
        {
            self.try_centres(line, 0.0)?;
        }
        let spread = aligned.iter().map(|&centre| centre * 1.3).collect();
        Ok(self.try_centres(aligned, 0.0)? && self.try_centres(spread, 0.0)?)
    }

    /// Graphviz's nodes with its own splines, which never collide but do wander.
    fn try_splines(&mut self, layers: &Layers) -> Result<()> {
        let graph = self.graph;
        let cost = COLLISION / 2.0 + 9.0 * graph.edges.len() as f64;
        let placed = if cost < self.score {
            positions(graph, Plan::Splines(layers), self.canvas)?
        } else {
            None
        };
        let Some(Positions {
            centres,
            mut splines,
        }) = placed.filter(|placed| rows_hold(graph, &placed.centres))
        else {
            return Ok(());
        };
        let spline = |(index, edge): (usize, &Edge)| {
            let (curve, label) = splines.remove(&index)?;
            Some(Route::new(
                Form::Spline,
                curve,
                (!edge.lines.is_empty()).then(|| Label::at(label, edge.size)),
            ))
        };
        let given = graph.edges.iter().enumerate().map(spline).collect();
        if let Some(routing) = route(graph, &centres, given, f64::INFINITY, self.canvas.budget)? {
            self.offer(centres, routing.routes, cost);
        }
        Ok(())
    }
}

/// Whether Graphviz has kept each row in line.
fn rows_hold(graph: &Graph, centres: &[Vector]) -> bool {
    let aligned = aligned(graph, centres);
    graph
        .arrangement
        .rows
        .iter()
        .flatten()
        .all(|&node| (aligned[node] - centres[node]).length() < 2.0)
}

/// Low for level or upright edges that are short, in a drawing that fits a page. Routes can only
/// raise it.
fn untidiness(graph: &Graph, centres: &[Vector], routes: &[Route]) -> f64 {
    let along = |point: Vector| if graph.runs_down() { point.y } else { point.x };
    let of_edge = |edge: &Edge| {
        let span = centres[edge.to] - centres[edge.from];
        span.length() / 200.0
            + if along(span) < -1.0 { 2.0 } else { 0.0 }
            + if span.x.abs().min(span.y.abs()) > 1.0 {
                1.0
            } else {
                0.0
            }
    };
    let size = extent(graph, centres, routes).size();
    let start = graph
        .nodes
        .iter()
        .position(|node| node.start)
        .map_or(f64::MIN, |node| along(centres[node]));
    let buried_start = if centres.iter().any(|&centre| along(centre) < start - 20.0) {
        15.0
    } else {
        0.0
    };
    buried_start
        + graph.edges.iter().map(of_edge).sum::<f64>()
        + (size.x - PAGE_WIDTH).max(0.0) / 45.0
        + size.y / 30.0
}

pub fn extent(graph: &Graph, centres: &[Vector], routes: &[Route]) -> Bounds {
    let nodes = graph
        .nodes
        .iter()
        .zip(centres)
        .map(|(node, centre)| Bounds::around(*centre, node.size));
    let labels = routes.iter().filter_map(|route| Some(route.label?.bounds));
    let corners = nodes.chain(labels).flat_map(|area| [area.min, area.max]);
    Bounds::of(corners.chain(routes.iter().flat_map(|route| route.points.iter().copied())))
}
