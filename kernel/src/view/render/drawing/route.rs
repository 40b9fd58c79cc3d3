//! Edges as a textbook draws them: straight lines, even arcs and round loops.
//!
//! Each edge in turn takes the cheapest of a few shapes and label places, given the others. What that
//! costs in all tells the caller whether Graphviz's own splines, which wander but never collide, are better.

use deltahat_core::{Budget, Result};

use super::geometry::{Bounds, Vector, bezier, flatten, nearest_on_segment, segments_cross};
use super::graph::{Edge, Graph, Vertex};
use crate::view::DiagramKind;

/// The cost of something that makes a diagram hard to read, such as an edge through a node.
pub const COLLISION: f64 = 100.0;
const CROSSING: f64 = 7.0;
const PASSES: usize = 3;
/// With more edges, each takes its first shape without a search.
pub const MOST_EDGES_SEARCHED: usize = 64;
const BENDS: [f64; 11] = [0.0, 20.0, -20.0, 32.0, -32.0, 45.0, -45.0, 60.0, -60.0, 80.0, -80.0];
const LOOP_SIDES: [f64; 8] = [90.0, 270.0, 0.0, 180.0, 45.0, 135.0, 315.0, 225.0];
const START_SIDES: [f64; 8] = [180.0, 90.0, 270.0, 135.0, 225.0, 0.0, 45.0, 315.0];
pub const LOOP_SPREAD: f64 = 22.0;
const LOOP_ARM: f64 = 42.0;
const START_LENGTH: f64 = 27.0;

/// Angles are in degrees, as TikZ takes them.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Form {
    /// To the left of travel, or straight.
    Bend(f64),
    /// On this side of its node.
    Loop(f64),
    /// The arrow into a start state, from this side.
    Start(f64),
    Spline,
}

#[derive(Clone)]
pub struct Route {
    pub form: Form,
    /// A chain of cubic segments from outline to outline.
    pub curve: Vec<Vector>,
    pub label: Option<Label>,
    pub points: Vec<Vector>,
    bounds: Bounds,
}

#[derive(Clone, Copy)]
pub struct Label {
    pub centre: Vector,
    pub bounds: Bounds,
    /// How far along the edge it stands, from 0 to 1.
    pub along: f64,
    pub on_left: bool,
}

impl Label {
    pub fn at(centre: Vector, size: Vector) -> Self {
        Self { centre, bounds: Bounds::around(centre, size), along: 0.5, on_left: true }
    }
}

impl Route {
    pub fn new(form: Form, curve: Vec<Vector>, label: Option<Label>) -> Self {
        let points =
            if matches!(form, Form::Bend(0.0) | Form::Start(_)) { vec![curve[0], curve[3]] } else { flatten(&curve) };
        Self { form, bounds: Bounds::of(points.iter().copied()).grown(6.0), points, curve, label }
    }

    fn meets(&self, area: &Bounds) -> bool {
        self.bounds.meets(area) && self.points.windows(2).any(|pair| area.meets_segment(pair[0], pair[1]))
    }

    fn passes_by(&self, point: Vector) -> bool {
        let mut gaps = self.points.windows(2).map(|pair| nearest_on_segment(point, pair[0], pair[1]) - point);
        self.bounds.nearest(point) == point && gaps.any(|gap| gap.length() < 4.0)
    }

    fn ends(&self) -> [Vector; 2] {
        [self.curve[0], self.curve[self.curve.len() - 1]]
    }
}

/// The routes of the edges in order, and then of the start arrows.
pub struct Routing {
    pub routes: Vec<Route>,
    pub cost: f64,
    pub collides: bool,
}

struct Router<'a> {
    graph: &'a Graph,
    centres: &'a [Vector],
    routes: Vec<Option<Route>>,
}

/// Routes the start arrows and every edge that `given` has no route for.
pub fn route(graph: &Graph, centres: &[Vector], mut given: Vec<Option<Route>>, budget: &Budget) -> Result<Routing> {
    let starts: Vec<usize> = (0..graph.nodes.len()).filter(|&node| graph.nodes[node].start).collect();
    let edge_count = graph.edges.len();
    given.resize(edge_count + starts.len(), None);
    let mut open: Vec<usize> = (0..given.len()).filter(|&index| given[index].is_none()).collect();
    // Short edges have the least choice, so they go first; loops fit in wherever room is left.
    let length = |edge: &Edge| {
        if edge.from == edge.to { f64::MAX } else { (centres[edge.to] - centres[edge.from]).length().round() }
    };
    let urgency = |index: usize| graph.edges.get(index).map_or(0.0, length);
    open.sort_by(|&a, &b| urgency(a).total_cmp(&urgency(b)));
    let searching = open.len() <= MOST_EDGES_SEARCHED + starts.len().min(8);
    let (mut router, mut cost, mut collides) = (Router { graph, centres, routes: given }, 0.0, false);
    let shapes_of = |index: usize| {
        let mut shapes = match graph.edges.get(index) {
            Some(edge) => router.edge_shapes(edge),
            None => router.start_shapes(starts[index - edge_count]),
        };
        shapes.truncate(if searching { usize::MAX } else { 1 });
        budget.tick().map(|()| (index, shapes))
    };
    let open = open.into_iter().map(shapes_of).collect::<Result<Vec<_>>>()?;
    for _ in 0..if searching { PASSES } else { 1 } {
        let before = cost;
        (cost, collides) = (0.0, false);
        for &(index, ref shapes) in &open {
            budget.tick()?;
            router.routes[index] = None;
            if let Some((price, best)) = router.cheapest(shapes, graph.edges.get(index), searching) {
                cost += price;
                collides |= price >= COLLISION;
                router.routes[index] = Some(best);
            }
        }
        if cost == before {
            break;
        }
    }
    Ok(Routing { routes: router.routes.into_iter().flatten().collect(), cost, collides })
}

impl Router<'_> {
    fn outline(&self, node: usize, direction: Vector) -> Vector {
        self.centres[node] + direction * self.graph.nodes[node].reach(direction)
    }

    fn start_shapes(&self, node: usize) -> Vec<(f64, Route)> {
        let shape = |(rank, side): (usize, &f64)| {
            let side = if self.graph.runs_down() { (630.0 - side) % 360.0 } else { *side };
            let (outward, tip) = (Vector::towards(side), self.outline(node, Vector::towards(side)));
            let curve = [3.0, 2.0, 1.0, 0.0].map(|thirds| tip + outward * (START_LENGTH * thirds / 3.0));
            (if rank == 0 { 0.0 } else { 12.0 + rank as f64 }, Route::new(Form::Start(side), curve.to_vec(), None))
        };
        START_SIDES.iter().enumerate().map(shape).collect()
    }

    /// The shapes that an edge may take, each with its own cost, cheapest first.
    fn edge_shapes(&self, edge: &Edge) -> Vec<(f64, Route)> {
        if edge.from == edge.to {
            let shape = |(rank, side): (usize, &f64)| {
                let side = if self.graph.runs_down() { (450.0 - side) % 360.0 } else { *side };
                (rank.min(5) as f64 * 1.5, self.looped(edge.from, side))
            };
            return LOOP_SIDES.iter().enumerate().map(shape).collect();
        }
        if self.graph.kind == DiagramKind::Tree {
            return vec![(0.0, self.branch(edge))];
        }
        let two_way = self.graph.edges.iter().any(|other| (other.from, other.to) == (edge.to, edge.from));
        let price = |bend: f64| match two_way {
            true if bend == 0.0 => 9.0,
            true => (bend.abs() - 20.0) / 10.0 + if bend < 0.0 { 3.0 } else { 0.0 },
            false => bend.abs() / 10.0 + if bend < 0.0 { 0.2 } else { 0.0 },
        };
        let mut shapes: Vec<_> = BENDS.iter().map(|&bend| (price(bend), self.arc(edge, bend))).collect();
        shapes.sort_by(|a, b| a.0.total_cmp(&b.0));
        shapes
    }

    /// The curve that TikZ draws for `bend left`.
    fn arc(&self, edge: &Edge, bend: f64) -> Route {
        let ahead = (self.centres[edge.to] - self.centres[edge.from]).unit();
        let (out, back) = (ahead.turned(bend), (ahead * -1.0).turned(-bend));
        let (from, to) = (self.outline(edge.from, out), self.outline(edge.to, back));
        let arm = (to - from).length() * 0.3915;
        Route::new(Form::Bend(bend), vec![from, from + out * arm, to + back * arm, to], None)
    }

    /// The branches of a tree fan out from one point.
    fn branch(&self, edge: &Edge) -> Route {
        if self.graph.nodes[edge.from].shape == crate::view::NodeShape::Circle {
            return self.arc(edge, 0.0);
        }
        let onward = Vector::towards(if self.graph.runs_down() { 270.0 } else { 0.0 });
        let (from, to) = (self.outline(edge.from, onward), self.outline(edge.to, onward * -1.0));
        let curve = [0.0, 1.0, 2.0, 3.0].map(|thirds| from + (to - from) * (thirds / 3.0));
        Route::new(Form::Bend(0.0), curve.to_vec(), None)
    }

    fn looped(&self, node: usize, side: f64) -> Route {
        let foot = |turn: f64| self.outline(node, Vector::towards(side + turn));
        let arm = |turn: f64| foot(turn) + Vector::towards(side + turn * 1.15) * LOOP_ARM;
        let curve = vec![foot(LOOP_SPREAD), arm(LOOP_SPREAD), arm(-LOOP_SPREAD), foot(-LOOP_SPREAD)];
        Route::new(Form::Loop(side), curve, None)
    }

    fn cheapest(&self, shapes: &[(f64, Route)], edge: Option<&Edge>, searching: bool) -> Option<(f64, Route)> {
        let mut best: Option<(f64, &Route, Option<Label>)> = None;
        for (price, route) in shapes {
            let (mut cost, mut chosen) = (*price, None);
            let to_beat = best.as_ref().map_or(f64::MAX, |(cost, ..)| *cost);
            if cost < to_beat && searching {
                cost += self.curve_cost(route, edge, to_beat - cost);
            }
            if let Some(edge) = edge.filter(|edge| cost < to_beat && !edge.lines.is_empty()) {
                let mut label_cost = f64::MAX;
                for (price, label) in label_places(route, edge.size) {
                    let price =
                        if price < label_cost && searching { price + self.label_cost(&label, route) } else { price };
                    if price < label_cost {
                        (label_cost, chosen) = (price, Some(label));
                    }
                }
                cost += label_cost;
            }
            if cost < to_beat {
                best = Some((cost, route, chosen));
            }
        }
        best.map(|(cost, route, label)| (cost, Route { label, ..route.clone() }))
    }

    fn nodes(&self) -> impl Iterator<Item = (&Vertex, Vector)> {
        self.graph.nodes.iter().zip(self.centres.iter().copied())
    }

    /// Counting stops once the cost is well past `enough`.
    fn curve_cost(&self, route: &Route, edge: Option<&Edge>, enough: f64) -> f64 {
        let mut cost = 0.0;
        for (index, (node, centre)) in self.nodes().enumerate() {
            let is_end = edge.map_or_else(
                || clearance(node, centre, route.ends()[1]).abs() < 0.5,
                |edge| index == edge.from || index == edge.to,
            );
            if !is_end && route.bounds.meets(&Bounds::around(centre, node.size).grown(8.0)) {
                let nearest = route.points.windows(2).map(|pair| nearest_on_segment(centre, pair[0], pair[1]));
                let gap = nearest.chain(route.points.iter().copied()).map(|point| clearance(node, centre, point));
                cost += crowding(gap.fold(f64::MAX, f64::min), 5.0, 13.0);
            }
        }
        for other in self.routes.iter().flatten() {
            if cost > enough + 1e-6 {
                break;
            }
            if other.label.is_some_and(|label| route.meets(&label.bounds)) {
                cost += COLLISION;
            }
            if route.bounds.meets(&other.bounds) {
                cost += tangle(route, other);
            }
        }
        cost
    }

    fn label_cost(&self, label: &Label, own: &Route) -> f64 {
        let (area, near) = (label.bounds, label.bounds.grown(5.0));
        let mut cost = if own.meets(&area.grown(-1.0)) { COLLISION } else { 0.0 };
        for (node, centre) in self.nodes().filter(|(node, centre)| near.meets(&Bounds::around(*centre, node.size))) {
            cost += crowding(clearance(node, centre, area.nearest(centre)), 1.0, 4.0);
        }
        for other in self.routes.iter().flatten() {
            if other.meets(&near) {
                // A label as near to another edge as to its own could belong to either.
                cost += if other.meets(&area) { COLLISION } else { 9.0 };
            }
            if let Some(theirs) = other.label.filter(|theirs| theirs.bounds.meets(&near)) {
                cost += if theirs.bounds.meets(&area.grown(1.0)) { COLLISION } else { 6.0 };
            }
        }
        cost
    }
}

/// How far outside a node a point is.
fn clearance(node: &Vertex, centre: Vector, point: Vector) -> f64 {
    (point - centre).length() - node.reach((point - centre).unit())
}

fn crowding(gap: f64, least: f64, ample: f64) -> f64 {
    if gap < least { COLLISION } else { (ample - gap).max(0.0) }
}

/// The cost of two routes crossing, running together or sharing an end.
fn tangle(route: &Route, other: &Route) -> f64 {
    let crosses = |a: &[Vector]| other.points.windows(2).filter(|b| segments_cross(a[0], a[1], b[0], b[1])).count();
    let crossings: usize =
        route.points.windows(2).filter(|a| other.bounds.meets_segment(a[0], a[1])).map(crosses).sum();
    let has_loop = [route, other].iter().any(|route| matches!(route.form, Form::Loop(_) | Form::Start(_)));
    let alongside = [0.15, 0.3, 0.5, 0.7, 0.85]
        .iter()
        .map(|&t| bezier(&route.curve, t))
        .filter(|&point| other.passes_by(point))
        .count();
    let ([tail, tip], [other_tail, other_tip]) = (route.ends(), other.ends());
    let gaps = [tip - other_tip, tip - other_tail, tail - other_tip].map(Vector::length);
    let crowded_ends: f64 = gaps.iter().map(|gap| (9.0 - gap).max(0.0) * 2.0).sum();
    crossings as f64 * if has_loop { COLLISION / 2.0 } else { CROSSING }
        + if alongside > 1 { COLLISION } else { 0.0 }
        + crowded_ends
}

/// Places beside a route, each with its own cost: best in the middle, outside an arc and above a line.
fn label_places(route: &Route, size: Vector) -> Vec<(f64, Label)> {
    let place = |along: f64, on_left: bool| {
        let ahead = (bezier(&route.curve, along + 0.01) - bezier(&route.curve, along - 0.01)).unit();
        let side = ahead.left() * if on_left { 1.0 } else { -1.0 };
        let distance = side.x.abs() * (size.x / 2.0 + 4.0) + side.y.abs() * (size.y / 2.0 + 1.5);
        let is_usual = match route.form {
            Form::Bend(0.0) => side.y < -0.01 || (side.y < 0.01 && side.x > 0.0),
            Form::Bend(bend) => on_left == (bend > 0.0),
            _ => true,
        };
        let label = Label { along, on_left, ..Label::at(bezier(&route.curve, along) + side * distance, size) };
        let oddness = if route.form == Form::Bend(0.0) { 1.2 } else { 7.0 };
        ((along - 0.5).abs() * 10.0 + if is_usual { 0.0 } else { oddness }, label)
    };
    match route.form {
        Form::Loop(_) => vec![place(0.5, true)],
        _ => {
            [0.5, 0.38, 0.62, 0.25, 0.75].iter().flat_map(|&along| [place(along, true), place(along, false)]).collect()
        }
    }
}
