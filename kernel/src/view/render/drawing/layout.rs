//! Where everything in a diagram goes. Every choice rests on sizes, never on the clock, so it is repeatable.

use deltahat_core::{Budget, Result};

use super::dot::{self, Plan, Positions};
use super::geometry::{Bounds, Vector};
use super::graph::{Edge, Graph};
use super::place::{aligned, as_authored, grid, in_one_line, positions, ring, springs};
use super::route::{COLLISION, Form, Label, MOST_EDGES_SEARCHED, Route, route};
use super::tree;
use crate::view::machine::MOST_STATES_DRAWN;
use crate::view::{Diagram, DiagramKind};

const MOST_TREE_NODES: usize = 1_500;
const MOST_EDGES: usize = 800;
/// Before parallel edges are merged.
const MOST_LINKS: usize = 20_000;
/// `dot` slows steeply with the number of layers that edges cross in all; past this, springs take over.
const MOST_LAYERS_CROSSED: usize = 900;
/// A small graph is laid out in several ways, and the tidiest is kept.
const MOST_NODES_COMPARED: usize = 20;
/// A wider drawing is shrunk to fit a page.
const PAGE_WIDTH: f64 = 680.0;
const MARGIN: f64 = 5.0;

pub struct Layout {
    pub graph: Graph,
    pub centres: Vec<Vector>,
    /// Of the edges in order, and then of the start arrows.
    pub routes: Vec<Route>,
    pub bounds: Bounds,
}

struct Attempt {
    centres: Vec<Vector>,
    routes: Vec<Route>,
    cost: f64,
    collides: bool,
}

/// `None` if the diagram is too large for a drawing to be of use.
pub fn lay_out(diagram: &Diagram, budget: &Budget) -> Result<Option<Layout>> {
    let is_tree = diagram.kind == DiagramKind::Tree;
    if diagram.nodes.len() > if is_tree { MOST_TREE_NODES } else { MOST_STATES_DRAWN }
        || diagram.edges.len() > MOST_LINKS
    {
        return Ok(None);
    }
    let graph = Graph::new(diagram, budget)?;
    let attempt = match is_tree.then(|| tree::place(&graph)).flatten() {
        Some(centres) => routed(&graph, centres, Vec::new(), budget)?,
        None if graph.nodes.len() > MOST_STATES_DRAWN || graph.edges.len() > MOST_EDGES => return Ok(None),
        None => match as_authored(&graph, budget)?.or_else(|| grid(&graph)) {
            Some(centres) => routed(&graph, centres, Vec::new(), budget)?,
            None => best_attempt(&graph, budget)?,
        },
    };
    let bounds = extent(&graph, &attempt).grown(MARGIN);
    Ok(Some(Layout { graph, centres: attempt.centres, routes: attempt.routes, bounds }))
}

fn best_attempt(graph: &Graph, budget: &Budget) -> Result<Attempt> {
    let is_small = graph.nodes.len() <= MOST_NODES_COMPARED && graph.edges.len() <= MOST_EDGES_SEARCHED;
    let is_free = graph.arrangement.rows.is_empty() && graph.arrangement.downward.is_none();
    let mut attempts = Vec::new();
    if graph.kind != DiagramKind::Undirected || !is_free {
        for plan in layered_plans(graph, is_small) {
            attempts.extend(layered(graph, &plan, budget)?);
            if attempts.iter().any(|attempt| score(graph, attempt) < 1.2 * graph.edges.len() as f64) {
                break;
            }
        }
    }
    let is_tidy = attempts.iter().any(|attempt| score(graph, attempt) < 3.5 * graph.edges.len() as f64 + 6.0);
    if attempts.is_empty() || (is_small && is_free && !is_tidy) {
        let mut placements = Vec::from_iter(springs(graph, budget)?);
        if is_small || placements.is_empty() {
            placements.push(ring(graph));
        }
        for centres in placements {
            let mut attempt = routed(graph, centres, Vec::new(), budget)?;
            // Reading from left to right is worth a little untidiness.
            attempt.cost += 8.0;
            attempts.push(attempt);
        }
    }
    let best = attempts.into_iter().min_by(|a, b| score(graph, a).total_cmp(&score(graph, b)));
    best.map_or_else(|| routed(graph, ring(graph), Vec::new(), budget), Ok)
}

/// Lower is tidier: level or upright edges that are short, in a drawing that fits a page.
fn score(graph: &Graph, attempt: &Attempt) -> f64 {
    let untidiness = |edge: &Edge| {
        let span = attempt.centres[edge.to] - attempt.centres[edge.from];
        let runs_back = (if graph.runs_down() { span.y } else { span.x }) < -1.0;
        span.length() / 200.0
            + if runs_back { 2.0 } else { 0.0 }
            + if span.x.abs().min(span.y.abs()) > 1.0 { 1.0 } else { 0.0 }
    };
    let size = extent(graph, attempt).size();
    let along = |centre: &Vector| if graph.runs_down() { centre.y } else { centre.x };
    let start = graph.nodes.iter().position(|node| node.start).map_or(f64::MIN, |node| along(&attempt.centres[node]));
    let buried_start = if attempt.centres.iter().any(|centre| along(centre) < start - 20.0) { 15.0 } else { 0.0 };
    attempt.cost
        + buried_start
        + graph.edges.iter().map(untidiness).sum::<f64>()
        + (size.x - PAGE_WIDTH).max(0.0) / 45.0
        + size.y / 30.0
}

fn extent(graph: &Graph, attempt: &Attempt) -> Bounds {
    let nodes = graph.nodes.iter().zip(&attempt.centres).map(|(node, centre)| Bounds::around(*centre, node.size));
    let labels = attempt.routes.iter().filter_map(|route| Some(route.label?.bounds));
    let corners = nodes.chain(labels).flat_map(|area| [area.min, area.max]);
    Bounds::of(corners.chain(attempt.routes.iter().flat_map(|route| route.points.iter().copied())))
}

fn routed(graph: &Graph, centres: Vec<Vector>, given: Vec<Option<Route>>, budget: &Budget) -> Result<Attempt> {
    let routing = route(graph, &centres, given, budget)?;
    Ok(Attempt { centres, routes: routing.routes, cost: routing.cost, collides: routing.collides })
}

fn layered_plans(graph: &Graph, is_small: bool) -> Vec<Plan> {
    let (deep, (broad, depths)) = (with_rows(graph, graph.depth_first()), graph.breadth_first());
    let broad = with_rows(graph, broad);
    let mut orders = vec![deep.clone()];
    orders.extend((broad != deep).then(|| broad.clone()));
    orders.retain(|order| layers_crossed(graph, order) <= MOST_LAYERS_CROSSED);
    if !is_small {
        // Long chains, as in Thompson's construction, read best depth first; tangles are smaller breadth first.
        let weight = |order: &Vec<usize>| layers_crossed(graph, order) * if *order == deep { 2 } else { 3 };
        orders = Vec::from_iter(orders.into_iter().min_by_key(weight));
    }
    let mut plans: Vec<Plan> = orders.into_iter().map(|order| Plan::Layered { order, depths: None }).collect();
    let has_level_edge = graph.edges.iter().any(|edge| edge.from != edge.to && depths[edge.from] == depths[edge.to]);
    if is_small && has_level_edge && graph.arrangement.rows.is_empty() {
        plans.push(Plan::Layered { order: broad, depths: Some(depths) });
    }
    plans
}

/// Deals the places that a row's nodes hold in `order` out again, in the order of the row.
fn with_rows(graph: &Graph, mut order: Vec<usize>) -> Vec<usize> {
    for row in &graph.arrangement.rows {
        let places: Vec<usize> = (0..order.len()).filter(|&place| row.contains(&order[place])).collect();
        let distinct = row.iter().enumerate().filter(|(at, node)| !row[..*at].contains(node));
        places.into_iter().zip(distinct).for_each(|(place, (_, &node))| order[place] = node);
    }
    order
}

fn layers_crossed(graph: &Graph, order: &[usize]) -> usize {
    let places = dot::places(order);
    let ends = graph.edges.iter().map(|edge| (places[edge.from], places[edge.to]));
    let mut spans: Vec<_> = ends.filter(|(a, b)| a != b).map(|(a, b)| (a.min(b), a.max(b))).collect();
    spans.sort_unstable();
    let mut layers = vec![0; order.len()];
    spans.iter().for_each(|&(from, to)| layers[to] = layers[to].max(layers[from] + 1));
    spans.iter().map(|&(from, to)| layers[to] - layers[from]).sum()
}

/// Graphviz's nodes with even arcs between them, and with its own splines too if arcs collide.
fn layered(graph: &Graph, plan: &Plan, budget: &Budget) -> Result<Vec<Attempt>> {
    let Some(Positions { centres, mut splines }) = positions(graph, plan, "dot", budget)? else {
        return Ok(Vec::new());
    };
    let mut attempts = Vec::new();
    let (aligned, has_rows) = (aligned(graph, &centres), !graph.arrangement.rows.is_empty());
    let rows_hold = graph.arrangement.rows.iter().flatten().all(|&node| (aligned[node] - centres[node]).length() < 2.0);
    if graph.edges.len() <= MOST_EDGES_SEARCHED || (has_rows && !rows_hold) {
        if let Some(line) = in_one_line(graph, &centres).filter(|line| !has_rows && *line != aligned) {
            attempts.push(routed(graph, line, Vec::new(), budget)?);
        }
        for stretch in [1.0, 1.3] {
            attempts.push(routed(graph, aligned.iter().map(|&centre| centre * stretch).collect(), Vec::new(), budget)?);
            if attempts.last().is_some_and(|attempt| !attempt.collides) {
                return Ok(attempts);
            }
        }
    }
    if rows_hold {
        let spline = |(index, edge): (usize, &Edge)| {
            let (curve, label) = splines.remove(&index)?;
            Some(Route::new(Form::Spline, curve, (!edge.lines.is_empty()).then(|| Label::at(label, edge.size))))
        };
        let mut attempt = routed(graph, centres, graph.edges.iter().enumerate().map(spline).collect(), budget)?;
        attempt.cost = COLLISION / 2.0 + 9.0 * graph.edges.len() as f64;
        attempts.push(attempt);
    }
    Ok(attempts)
}
