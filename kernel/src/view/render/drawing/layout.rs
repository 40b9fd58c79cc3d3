//! Where everything in a diagram goes. Every choice rests on sizes, never on the clock, so it is repeatable.

use deltahat_core::{Budget, Result};

use super::dot::{self, Plan, Positions};
use super::engine::run_graphviz;
use super::geometry::{Bounds, Vector, vector};
use super::graph::Graph;
use super::route::{COLLISION, Form, Label, MOST_EDGES_SEARCHED, Route, route};
use super::tree;
use crate::view::machine::MOST_STATES_DRAWN;
use crate::view::{Arrangement, Diagram, DiagramKind};

const MOST_TREE_NODES: usize = 1_500;
const MOST_EDGES: usize = 800;
/// Before parallel edges are merged.
const MOST_LINKS: usize = 20_000;
/// `dot` slows steeply with the number of layers that edges cross in all; past this, springs take over.
const MOST_LAYERS_CROSSED: usize = 900;
/// A small graph is laid out in several ways, and the tidiest is kept.
const MOST_NODES_COMPARED: usize = 14;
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
        None => match as_authored(&graph, budget)? {
            Some(centres) => routed(&graph, centres, Vec::new(), budget)?,
            None => best_attempt(&graph, budget)?,
        },
    };
    let bounds = extent(&graph, &attempt).grown(MARGIN);
    Ok(Some(Layout { graph, centres: attempt.centres, routes: attempt.routes, bounds }))
}

/// The author's own positions, spread out if the nodes here need more room than theirs did.
fn as_authored(graph: &Graph, budget: &Budget) -> Result<Option<Vec<Vector>>> {
    const FARTHEST: f64 = 20_000.0;
    let Arrangement { downward, rows, positions } = &graph.arrangement;
    let centres: Vec<Vector> = positions.iter().map(|&(x, y)| vector(x, y)).collect();
    let span = Bounds::of(centres.iter().copied()).size().length();
    let is_usable =
        centres.iter().all(|centre| centre.length() < FARTHEST) && span > 10.0 * (centres.len() as f64).sqrt();
    if centres.len() != graph.nodes.len() || downward.is_some() || !rows.is_empty() || !is_usable {
        return Ok(None);
    }
    let crowding = |edge: &super::graph::Edge| {
        let needed = (graph.nodes[edge.from].size.x + graph.nodes[edge.to].size.x) / 2.0 + edge.size.x + 24.0;
        needed / (centres[edge.to] - centres[edge.from]).length().max(1.0)
    };
    let scale = graph.edges.iter().filter(|edge| edge.from != edge.to).map(crowding).fold(1.0, f64::max).min(1.6);
    let mut centres: Vec<Vector> = centres.iter().map(|&centre| centre * scale).collect();
    separate(graph, &mut centres, budget)?;
    Ok(Some(centres))
}

fn best_attempt(graph: &Graph, budget: &Budget) -> Result<Attempt> {
    let is_small = graph.nodes.len() <= MOST_NODES_COMPARED && graph.edges.len() <= MOST_EDGES_SEARCHED;
    let is_free = graph.arrangement.rows.is_empty() && graph.arrangement.downward.is_none();
    let mut attempts = Vec::new();
    if graph.kind != DiagramKind::Undirected || !is_free {
        for plan in layered_plans(graph, is_small) {
            attempts.extend(layered(graph, &plan, budget)?);
            if attempts.iter().any(|attempt| score(graph, attempt) < 2.0 * graph.edges.len() as f64) {
                break;
            }
        }
    }
    let is_tidy = attempts.iter().any(|attempt| score(graph, attempt) < 3.0 * graph.edges.len().max(4) as f64);
    if attempts.is_empty() || (is_small && is_free && !is_tidy) {
        let mut placements = Vec::from_iter(springs(graph, budget)?);
        if is_small || placements.is_empty() {
            placements.push(ring(graph));
        }
        for centres in placements {
            let mut attempt = routed(graph, centres, Vec::new(), budget)?;
            // Reading from left to right is worth a little untidiness.
            attempt.cost += 12.0;
            attempts.push(attempt);
        }
    }
    let best = attempts.into_iter().min_by(|a, b| score(graph, a).total_cmp(&score(graph, b)));
    best.map_or_else(|| routed(graph, ring(graph), Vec::new(), budget), Ok)
}

fn score(graph: &Graph, attempt: &Attempt) -> f64 {
    let size = extent(graph, attempt).size();
    attempt.cost + (size.x - PAGE_WIDTH).max(0.0) / 25.0 + size.y / 40.0
}

fn extent(graph: &Graph, attempt: &Attempt) -> Bounds {
    let nodes = graph.nodes.iter().zip(&attempt.centres).map(|(node, centre)| Bounds::around(*centre, node.size));
    let labels = attempt.routes.iter().filter_map(|route| Some(route.label?.bounds));
    let corners = nodes.chain(labels).flat_map(|area| [area.min, area.max]);
    Bounds::of(corners.chain(attempt.routes.iter().flat_map(|route| route.points.iter().copied())))
}

fn routed(graph: &Graph, centres: Vec<Vector>, given: Vec<Option<Route>>, budget: &Budget) -> Result<Attempt> {
    let routing = route(graph, &centres, given, budget)?;
    Ok(Attempt { centres, routes: routing.routes, cost: routing.cost })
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

fn positions(graph: &Graph, plan: &Plan, engine: &'static str, budget: &Budget) -> Result<Option<Positions>> {
    let plain = run_graphviz(dot::for_layout(graph, plan), engine, budget)?;
    Ok(plain.and_then(|plain| dot::read_positions(graph, &plain)))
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
        for stretch in [1.0, 1.3] {
            attempts.push(routed(graph, aligned.iter().map(|&centre| centre * stretch).collect(), Vec::new(), budget)?);
            if attempts.iter().any(|attempt| attempt.cost < COLLISION) {
                return Ok(attempts);
            }
        }
    }
    if rows_hold {
        let spline = |(index, edge): (usize, &super::graph::Edge)| {
            let (curve, label) = splines.remove(&index)?;
            Some(Route::new(Form::Spline, curve, (!edge.lines.is_empty()).then(|| Label::at(label, edge.size))))
        };
        let mut attempt = routed(graph, centres, graph.edges.iter().enumerate().map(spline).collect(), budget)?;
        attempt.cost = COLLISION / 2.0 + 9.0 * graph.edges.len() as f64;
        attempts.push(attempt);
    }
    Ok(attempts)
}

/// Brings nodes that are nearly in line, and the nodes of each row, exactly into line.
fn aligned(graph: &Graph, centres: &[Vector]) -> Vec<Vector> {
    const NEARLY: f64 = 36.0;
    let oriented = |point: Vector| if graph.runs_down() { vector(point.y, point.x) } else { point };
    let mut centres: Vec<Vector> = centres.iter().copied().map(oriented).collect();
    let size = |node: usize| oriented(graph.nodes[node].size);
    let mut order: Vec<usize> = (0..centres.len()).collect();
    order.sort_by(|&a, &b| centres[a].y.total_cmp(&centres[b].y));
    let mut lines: Vec<Vec<usize>> = Vec::new();
    for node in order {
        let fits = |line: &&mut Vec<usize>| {
            let is_beside = |&other: &usize| (centres[node].x - centres[other].x).abs() > size(node).x;
            centres[node].y - centres[line[0]].y <= NEARLY && line.iter().all(is_beside)
        };
        match lines.last_mut().filter(fits) {
            Some(line) => line.push(node),
            None => lines.push(vec![node]),
        }
    }
    for line in lines.iter().chain(&graph.arrangement.rows).filter(|line| !line.is_empty()) {
        let level = centres[line[line.len() / 2]].y;
        for &node in line {
            let (was, place) = (centres[node].y, vector(centres[node].x, level));
            let area = Bounds::around(place, size(node));
            let in_the_way = |&other: &usize| other != node && area.meets(&Bounds::around(centres[other], size(other)));
            if let Some(other) = (0..centres.len()).find(in_the_way) {
                centres[other].y = was;
            }
            centres[node] = place;
        }
    }
    centres.into_iter().map(oriented).collect()
}

/// The distance between neighbours that leaves room for a label.
fn spacing(graph: &Graph) -> f64 {
    let widest_node = graph.nodes.iter().map(|node| node.size.x).fold(0.0, f64::max);
    widest_node + graph.edges.iter().map(|edge| edge.size.x + 60.0).fold(44.0, f64::max).min(160.0)
}

fn springs(graph: &Graph, budget: &Budget) -> Result<Option<Vec<Vector>>> {
    let is_large = graph.nodes.len() > 40;
    let Some(Positions { centres, .. }) =
        positions(graph, &Plan::Springs, if is_large { "sfdp" } else { "neato" }, budget)?
    else {
        return Ok(None);
    };
    let nearest = |(node, centre): (usize, &Vector)| {
        let others = centres.iter().enumerate().filter(|(other, _)| *other != node);
        others.map(|(_, other)| (*other - *centre).length()).fold(1e6, f64::min)
    };
    let mut gaps: Vec<f64> = centres.iter().enumerate().map(nearest).collect();
    gaps.sort_by(f64::total_cmp);
    let Some(usual) = gaps.get(gaps.len() / 3) else { return Ok(None) };
    let scale = spacing(graph) * if is_large { 0.7 } else { 1.0 } / usual.max(1.0);
    // Turned so that the start is on the left.
    let middle = centres.iter().fold(Vector::default(), |sum, &centre| sum + centre) * (1.0 / centres.len() as f64);
    let right = (middle - centres[graph.nodes.iter().position(|node| node.start).unwrap_or(0)]).unit();
    let turned = centres.iter().map(|&centre| vector(centre.dot(right), centre.dot(right.left())) * scale);
    let mut centres: Vec<Vector> = turned.collect();
    separate(graph, &mut centres, budget)?;
    Ok(Some(centres))
}

/// Pushes overlapping nodes apart.
fn separate(graph: &Graph, centres: &mut [Vector], budget: &Budget) -> Result<()> {
    for _ in 0..12 {
        for a in 0..centres.len() {
            budget.tick()?;
            for b in 0..a {
                let between = centres[b] - centres[a];
                let lack = (graph.nodes[a].size.x + graph.nodes[b].size.x) / 2.0 + 22.0 - between.length();
                if lack > 0.0 {
                    centres[a] = centres[a] - between.unit() * (lack / 2.0);
                    centres[b] = centres[b] + between.unit() * (lack / 2.0);
                }
            }
        }
    }
    Ok(())
}

/// Clockwise round a circle from the left.
fn ring(graph: &Graph) -> Vec<Vector> {
    let count = graph.nodes.len().max(2) as f64;
    let radius = spacing(graph) / (Vector::towards(0.0) - Vector::towards(360.0 / count)).length();
    let order = if graph.has_arrows() { graph.depth_first() } else { (0..graph.nodes.len()).collect() };
    dot::places(&order)
        .into_iter()
        .map(|place| Vector::towards(180.0 - 360.0 * place as f64 / count) * radius)
        .collect()
}
