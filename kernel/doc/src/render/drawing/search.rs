//! Placing a graph in several ways, and keeping the tidiest.
//!
//! A machine that has one of the [`patterns`] is drawn so. Otherwise each placing gets a score:
//! what the router pays for its edges, plus its [`untidiness`] as a whole. A small machine is
//! placed on the [`Lattice`], which is quick. Graphviz's layers are tried for larger ones and where
//! something collides, then its springs and a ring, and last its splines. The best score so far
//! lets the router give up early on a placing that cannot win.

use deltahat_core::Result;

use super::cost::{COLLISION, THROUGH_NODE};
use super::dot::{Plan, Positions};
use super::geometry::{Bounds, Vector, vector};
use super::graph::{Edge, Graph};
use super::lattice::{Lattice, Sketch};
use super::layers::{Layers, layerings};
use super::place::{aligned, completed, filled_in, in_one_line, positions, ring, springs};
use super::route::{Form, Label, Route};
use super::router::{MOST_EDGES_SEARCHED, Routing, route};
use super::{patterns, spacing};
use crate::render::Canvas;
use crate::{Diagram, DiagramKind};

/// A larger graph is placed in one way only.
const MOST_NODES_COMPARED: usize = 20;
/// Graphviz seldom does better than the lattice with so few nodes.
const MOST_NODES_FOR_LATTICE_ALONE: usize = 10;
const MOST_NODES_FOR_LATTICE: usize = 32;
/// How many part drawings the lattice keeps, for each node.
const BREADTH_PER_NODE: usize = 2;
/// How many of its drawings are routed, at most.
const MOST_SKETCHES: usize = 4;
/// One that the lattice puts so far behind its best is not routed, unless that collides.
const SKETCH_LEEWAY: f64 = 2.0;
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
const SPLINE_PER_EDGE: f64 = 5.0;
/// The cost of using splines at all.
const SPLINES_BASE: f64 = COLLISION / 2.0;
/// Nodes whose edges collide are tried again this many times as far apart.
const SPREAD: f64 = 1.25;
/// How many times that is done for the sake of a label, and for an edge that strikes a node.
const MOST_SPREADS: usize = 3;
const MOST_SPREADS_FOR_NODES: usize = 6;
/// A drawing whose routes cost more is tried further apart, and is kept so if it saves enough.
const CRAMPED_PER_EDGE: f64 = 2.5;
const COST_OF_SPREADING: f64 = 9.0;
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
    pub collides: bool,
    /// How many times as far apart the nodes are as they were first put.
    pub spread: f64,
}

/// The drawing whose nodes stand exactly at `centres`.
pub fn fixed(graph: &Graph, centres: Vec<Vector>, canvas: Canvas) -> Result<Drawing> {
    let routing = route(graph, &centres, Vec::new(), f64::INFINITY, canvas.budget)?;
    Ok(Drawing {
        centres,
        collides: routing.as_ref().is_some_and(|routing| routing.collides),
        routes: routing.map(|routing| routing.routes).unwrap_or_default(),
        spread: 1.0,
    })
}

/// The drawing with the shape of `centres`, enlarged if that stops things colliding.
pub fn roomy(graph: &Graph, centres: &[Vector], canvas: Canvas) -> Result<Drawing> {
    let mut best = Drawing::default();
    // The arches over a row cost much, but gain nothing from a longer row.
    let is_row = centres.iter().all(|centre| centre.y == centres[0].y);
    let mut least = f64::INFINITY;
    let mut spread = 1.0;
    for spreads in 0..=MOST_SPREADS_FOR_NODES {
        let centres: Vec<Vector> = centres.iter().map(|&centre| centre * spread).collect();
        let Some(routing) = route(graph, &centres, Vec::new(), f64::INFINITY, canvas.budget)?
        else {
            break;
        };
        // A larger picture must be worth its size.
        let is_better = routing.cost + COST_OF_SPREADING < least;
        if is_better {
            least = routing.cost;
            best = Drawing {
                centres,
                routes: routing.routes,
                collides: routing.collides,
                spread,
            };
        }
        let is_cramped =
            spreads == 0 && !is_row && routing.cost > CRAMPED_PER_EDGE * graph.edges.len() as f64;
        let is_hopeless = spreads >= MOST_SPREADS || graph.edges.len() > MOST_EDGES_SEARCHED;
        if least < THROUGH_NODE && (is_hopeless || !(best.collides || is_cramped)) {
            break;
        }
        spread *= SPREAD;
    }
    Ok(best)
}

/// The places of a machine that has one of the [`patterns`].
fn by_pattern(diagram: &Diagram, graph: &Graph, canvas: Canvas) -> Result<Option<Vec<Vector>>> {
    if let Some(points) = patterns::grid_by_names(diagram) {
        return Ok(Some(spacing::on_paper(graph, &points)));
    }
    if let Some(points) = patterns::grid_by_moves(diagram, graph) {
        let points = filled_in(graph, points, canvas.budget)?;
        return Ok(Some(spacing::on_paper(graph, &points)));
    }
    let ring = patterns::cycle(graph).or_else(|| patterns::counter(diagram, graph));
    if let Some(ring) = ring {
        return completed(graph, ring.points(graph.nodes.len()), canvas.budget).map(Some);
    }
    let points = patterns::forks(diagram, graph).or_else(|| patterns::chain(graph));
    Ok(points.map(|points| spacing::on_paper(graph, &points)))
}

pub fn tidiest(diagram: &Diagram, graph: &Graph, canvas: Canvas) -> Result<Drawing> {
    let count = graph.nodes.len();
    let is_searched = graph.edges.len() <= MOST_EDGES_SEARCHED;
    let is_small = count <= MOST_NODES_COMPARED && is_searched;
    let is_free = graph.arrangement.rows.is_empty() && graph.arrangement.downward.is_none();
    let is_ours = is_free && !canvas.tools.has_chosen_graphviz();
    if is_ours
        && graph.kind == DiagramKind::Machine
        && let Some(centres) = by_pattern(diagram, graph, canvas)?
    {
        return roomy(graph, &centres, canvas);
    }
    let mut search = Search {
        graph,
        canvas,
        best: Drawing::default(),
        score: f64::INFINITY,
    };
    if is_ours && is_searched && count <= MOST_NODES_FOR_LATTICE {
        search.try_lattice()?;
        if graph.has_arrows() && count <= MOST_NODES_FOR_LATTICE_ALONE && !search.best.collides {
            return Ok(search.best);
        }
    }
    let is_layered = graph.kind != DiagramKind::Undirected || !is_free;
    let plans = if is_layered {
        layerings(graph, is_small)
    } else {
        Vec::new()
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
        search.try_centres(ring(graph, &[], canvas.budget)?, COST_OF_NO_LAYERS)?;
    }
    for layers in tangled {
        search.try_splines(layers)?;
    }
    if search.score.is_infinite() {
        search.try_springs()?;
    }
    if search.score.is_infinite() {
        return roomy(graph, &ring(graph, &[], canvas.budget)?, canvas);
    }
    search.make_room()?;
    Ok(search.best)
}

struct Search<'a> {
    graph: &'a Graph,
    canvas: Canvas<'a>,
    best: Drawing,
    /// Of the best drawing so far. Lower is tidier.
    score: f64,
}

impl Search<'_> {
    fn offer(&mut self, centres: Vec<Vector>, routing: Routing, cost: f64) {
        let score = cost + routing.cost + untidiness(self.graph, &centres, &routing.routes);
        if score < self.score {
            self.best = Drawing {
                centres,
                routes: routing.routes,
                collides: routing.collides,
                spread: 1.0,
            };
            self.score = score;
        }
    }

    fn try_lattice(&mut self) -> Result<()> {
        let graph = self.graph;
        let count = graph.nodes.len();
        let lattice = Lattice::new(graph, PAGE_WIDTH / spacing::usual(graph) - 1.0);
        let breadth = BREADTH_PER_NODE * count.max(1);
        let sketches = lattice.sketches(
            vec![None; count],
            breadth,
            MOST_SKETCHES,
            self.canvas.budget,
        )?;
        for sketch in &sketches {
            let is_good = self.score.is_finite() && !self.best.collides;
            if is_good && sketch.cost > sketches[0].cost + SKETCH_LEEWAY {
                break;
            }
            let behind = sketch.cost - sketches[0].cost;
            self.try_centres(spacing::on_paper(graph, &upright(graph, sketch)), behind)?;
        }
        if self.best.collides {
            let centres = self.best.centres.iter();
            self.try_centres(centres.map(|&centre| centre * SPREAD).collect(), 0.0)?;
        }
        Ok(())
    }

    /// Enlarges the best drawing, if something in it collides and that helps.
    fn make_room(&mut self) -> Result<()> {
        if self.best.collides {
            let drawing = roomy(self.graph, &self.best.centres, self.canvas)?;
            let has_splines = self
                .best
                .routes
                .iter()
                .any(|route| route.form == Form::Spline);
            if !drawing.collides || !has_splines || self.score >= THROUGH_NODE {
                self.best = drawing;
            }
        }
        Ok(())
    }

    /// Tells whether something collides, in a drawing that is otherwise worth having.
    fn try_centres(&mut self, centres: Vec<Vector>, cost: f64) -> Result<bool> {
        let to_beat = self.score - cost - untidiness(self.graph, &centres, &[]);
        let budget = self.canvas.budget;
        let Some(routing) = route(self.graph, &centres, Vec::new(), to_beat, budget)? else {
            return Ok(false);
        };
        let collides = routing.collides;
        self.offer(centres, routing, cost);
        Ok(collides)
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
            // Our own loops are rounder.
            let (curve, label) = splines.remove(&index).filter(|_| edge.from != edge.to)?;
            Some(Route::new(
                Form::Spline,
                curve,
                (!edge.lines.is_empty()).then(|| Label::at(label, edge.size)),
            ))
        };
        let given = graph.edges.iter().enumerate().map(spline).collect();
        if let Some(routing) = route(graph, &centres, given, f64::INFINITY, self.canvas.budget)? {
            self.offer(centres, routing, cost);
        }
        Ok(())
    }
}

/// The points of a sketch, or their mirror image if that puts the dead state lower, and the start
/// and the earlier nodes higher.
fn upright(graph: &Graph, sketch: &Sketch) -> Vec<Vector> {
    let points: Vec<Vector> = sketch.points.iter().flatten().copied().collect();
    let middle = Bounds::of(points.iter().copied()).centre().y;
    let mean = (points.len() as f64 - 1.0) / 2.0;
    let trap = graph.trap();
    let drop = |(node, at): (usize, &Vector)| {
        let lateness = if graph.nodes[node].start {
            -1e3
        } else if trap == Some(node) {
            2e3
        } else {
            node as f64 - mean
        };
        (at.y - middle) * lateness
    };
    let is_upside_down = points.iter().enumerate().map(drop).sum::<f64>() < 0.0;
    let sign = if is_upside_down { -1.0 } else { 1.0 };
    points.iter().map(|at| vector(at.x, at.y * sign)).collect()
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
        if graph.has_arrows() && along(span) < -UNSEEN {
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
