//! Placing a graph in several ways, and keeping the tidiest.
//!
//! Each placing gets a score: what the router pays for its edges, plus its [`untidiness`] as a
//! whole. Layers joined by even arcs come first, since books draw machines so. Springs and a ring
//! are tried only if those score badly, and Graphviz's splines only where arcs collide. The best
//! score so far lets the router give up early on a placing that cannot win.

use deltahat_core::Result;

use super::cost::COLLISION;
use super::dot::{Plan, Positions};
use super::geometry::{Bounds, Vector};
use super::graph::{Edge, Graph};
use super::layers::{Layers, layerings};
use super::place::{aligned, in_one_line, positions, ring, springs};
use super::route::{Form, Label, Route};
use super::router::{MOST_EDGES_SEARCHED, route};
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
/// What springs score on top of that, however few the edges.
const SPRINGS_BASE: f64 = 6.0;
/// The cost of a wandering spline in place of an even arc.
const SPLINE_PER_EDGE: f64 = 9.0;
/// The cost of using splines at all.
const SPLINES_BASE: f64 = COLLISION / 2.0;
/// Nodes whose edges collide are tried again this many times as far apart.
const SPREAD: f64 = 1.3;
/// A node within this many pixels of its row is in line.
const ROW_TOLERANCE: f64 = 2.0;

/// The pixels of edge that cost 1.
const LENGTH_PER_COST: f64 = 200.0;
/// The pixels of height that cost 1.
const HEIGHT_PER_COST: f64 = 30.0;
/// The pixels of width beyond the page that cost 1.
const OVERHANG_PER_COST: f64 = 45.0;
/// The cost of an edge that runs against the direction of reading.
const BACKWARD_EDGE: f64 = 2.0;
/// The cost of an edge that is neither level nor upright.
const SLANTED_EDGE: f64 = 1.0;
/// The cost of having nodes before the start state.
const BURIED_START: f64 = 15.0;
/// A node must be this many pixels before the start state to count.
const START_LEEWAY: f64 = 20.0;
/// An offset of so few pixels is not noticed.
const UNSEEN: f64 = 1.0;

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
    if is_small && is_free && search.score >= SPRINGS_PER_EDGE * edges + SPRINGS_BASE {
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
        let budget = self.canvas.budget;
        let Some(routing) = route(self.graph, &centres, Vec::new(), to_beat, budget)? else {
            return Ok(false);
        };
        self.offer(centres, routing.routes, cost + routing.cost);
        Ok(routing.collides)
    }

    fn try_springs(&mut self) -> Result<()> {
        if let Some(centres) = springs(self.graph, self.canvas)? {
            self.try_centres(centres, COST_OF_NO_LAYERS)?;
        }
        Ok(())
    }

    /// Graphviz's nodes with even arcs between them. Tells whether splines might do better.
    fn try_arcs(&mut self, layers: &Layers) -> Result<bool> {
        let graph = self.graph;
        let is_searched = graph.edges.len() <= MOST_EDGES_SEARCHED;
        let has_rows = !graph.arrangement.rows.is_empty();
        if !is_searched && !has_rows {
            return Ok(true);
        }
        let Some(Positions { centres, .. }) = positions(graph, Plan::Nodes(layers), self.canvas)?
        else {
            return Ok(true);
        };
        if !is_searched && rows_hold(graph, &centres) {
            return Ok(true);
        }
        let aligned = aligned(graph, &centres);
        if let Some(line) =
            in_one_line(graph, &centres).filter(|line| !has_rows && *line != aligned)
        {
            self.try_centres(line, 0.0)?;
        }
        let spread = aligned.iter().map(|&centre| centre * SPREAD).collect();
        Ok(self.try_centres(aligned, 0.0)? && self.try_centres(spread, 0.0)?)
    }

    /// Graphviz's nodes with its own splines, which never collide but do wander.
    fn try_splines(&mut self, layers: &Layers) -> Result<()> {
        let graph = self.graph;
        let cost = SPLINES_BASE + SPLINE_PER_EDGE * graph.edges.len() as f64;
        if cost >= self.score {
            return Ok(());
        }
        let placed = positions(graph, Plan::Splines(layers), self.canvas)?;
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
        .all(|&node| (aligned[node] - centres[node]).length() < ROW_TOLERANCE)
}

/// Low for level or upright edges that are short, in a drawing that fits a page. Routes can only
/// raise it.
fn untidiness(graph: &Graph, centres: &[Vector], routes: &[Route]) -> f64 {
    let along = |point: Vector| if graph.runs_down() { point.y } else { point.x };
    let of_edge = |edge: &Edge| {
        let span = centres[edge.to] - centres[edge.from];
        let mut cost = span.length() / LENGTH_PER_COST;
        if along(span) < -UNSEEN {
            cost += BACKWARD_EDGE;
        }
        if span.x.abs().min(span.y.abs()) > UNSEEN {
            cost += SLANTED_EDGE;
        }
        cost
    };
    let mut cost: f64 = graph.edges.iter().map(of_edge).sum();
    if let Some(start) = graph.nodes.iter().position(|node| node.start) {
        let front = along(centres[start]) - START_LEEWAY;
        if centres.iter().any(|&centre| along(centre) < front) {
            cost += BURIED_START;
        }
    }
    let size = extent(graph, centres, routes).size();
    cost += (size.x - PAGE_WIDTH).max(0.0) / OVERHANG_PER_COST;
    cost + size.y / HEIGHT_PER_COST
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
