//! Edges as a textbook draws them: straight lines, even arcs and round loops.
//!
//! Each edge in turn takes the cheapest of a few shapes and label places, given the others. What
//! that costs in all tells the caller whether Graphviz's own splines, which wander but never
//! collide, are better.

use std::cell::OnceCell;

use deltahat_core::{Budget, Result};

use super::geometry::{Bounds, Vector, bezier, nearest_on_segment, segments_cross};
use super::graph::{Edge, Graph, Vertex};
use super::route::{Form, LOOP_SPREAD, Label, Route};
use crate::{DiagramKind, NodeShape};

/// The cost of something that makes a diagram hard to read, such as an edge through a node.
pub const COLLISION: f64 = 100.0;
const CROSSING: f64 = 7.0;
const PASSES: usize = 3;
/// With more edges, each takes its first shape without a search.
pub const MOST_EDGES_SEARCHED: usize = 64;
const BENDS: [f64; 11] = [
    0.0, 20.0, -20.0, 32.0, -32.0, 45.0, -45.0, 60.0, -60.0, 80.0, -80.0,
];
const LOOP_SIDES: [f64; 8] = [90.0, 270.0, 0.0, 180.0, 45.0, 135.0, 315.0, 225.0];
const START_SIDES: [f64; 8] = [180.0, 90.0, 270.0, 135.0, 225.0, 0.0, 45.0, 315.0];
const LOOP_ARM: f64 = 42.0;
const START_LENGTH: f64 = 27.0;

/// The routes of the edges in order, and then of the start arrows.
pub struct Routing {
    pub routes: Vec<Route>,
    pub cost: f64,
    pub collides: bool,
}

/// What a route is for.
#[derive(Clone, Copy)]
enum Subject<'a> {
    Edge(&'a Edge),
    /// The arrow into this node.
    Start(usize),
}

/// A form that a route may take, and its own cost. Most are never looked at, so the curve is made
/// on demand.
struct Choice {
    price: f64,
    form: Form,
    route: OnceCell<Route>,
}

struct Router<'a> {
    graph: &'a Graph,
    centres: &'a [Vector],
    routes: Vec<Option<Route>>,
}

/// Routes the start arrows and every edge that `given` has no route for. It gives up once the cost
/// reaches `to_beat`, not counting collisions, which a later turn often mends.
pub fn route(
    graph: &Graph,
    centres: &[Vector],
    mut given: Vec<Option<Route>>,
    to_beat: f64,
    budget: &Budget,
) -> Result<Option<Routing>> {
    let starts: Vec<usize> = (0..graph.nodes.len())
        .filter(|&node| graph.nodes[node].start)
        .collect();
    let edge_count = graph.edges.len();
    given.resize(edge_count + starts.len(), None);
    let mut open: Vec<usize> = (0..given.len())
        .filter(|&index| given[index].is_none())
        .collect();
    // Short edges have the least choice, so they go first; loops fit in wherever room is left.
    let length = |edge: &Edge| {
        if edge.from == edge.to {
            f64::MAX
        } else {
            (centres[edge.to] - centres[edge.from]).length().round()
        }
    };
    let urgency = |index: usize| graph.edges.get(index).map_or(0.0, length);
    open.sort_by(|&a, &b| urgency(a).total_cmp(&urgency(b)));
    let searching = open.len() <= MOST_EDGES_SEARCHED + starts.len().min(8);
    let mut router = Router {
        graph,
        centres,
        routes: given,
    };
    let subject = |index: usize| match graph.edges.get(index) {
        Some(edge) => Subject::Edge(edge),
        None => Subject::Start(starts[index - edge_count]),
    };
    let mut choices: Vec<Vec<Choice>> = open
        .iter()
        .map(|&index| router.choices(subject(index)))
        .collect();
    let mut prices = vec![0.0; open.len()];
    let mut settled = 0;
    for turn in (0..open.len())
        .cycle()
        .take(open.len() * if searching { PASSES } else { 1 })
    {
        budget.tick()?;
        if prices
            .iter()
            .filter(|&&price| price < COLLISION)
            .sum::<f64>()
            >= to_beat
        {
            return Ok(None);
        }
        let index = open[turn];
        let choices = &mut choices[turn];
        choices.truncate(if searching { usize::MAX } else { 1 });
        let before = router.routes[index].take();
        let Some((price, best)) = router.cheapest(subject(index), choices, searching) else {
            continue;
        };
        // Once every other route has kept its shape since this one changed, more turns change
        // nothing.
        settled = if before.is_some_and(|before| before.is_like(&best)) {
            settled + 1
        } else {
            1
        };
        prices[turn] = price;
        router.routes[index] = Some(best);
        if settled == open.len() {
            break;
        }
    }
    let cost = prices.iter().sum();
    let collides = prices.iter().any(|&price| price >= COLLISION);
    Ok(Some(Routing {
        routes: router.routes.into_iter().flatten().collect(),
        cost,
        collides,
    }))
}

impl Router<'_> {
    fn outline(&self, node: usize, direction: Vector) -> Vector {
        self.centres[node] + direction * self.graph.nodes[node].reach(direction)
    }

    /// The forms that a route may take, cheapest first.
    fn choices(&self, subject: Subject) -> Vec<Choice> {
        let choice = |price: f64, form: Form| Choice {
            price,
            form,
            route: OnceCell::new(),
        };
        let turned = |side: f64, by: f64| {
            if self.graph.runs_down() {
                (by - side) % 360.0
            } else {
                side
            }
        };
        let Subject::Edge(edge) = subject else {
            let price = |rank: usize| if rank == 0 { 0.0 } else { 12.0 + rank as f64 };
            let side = |(rank, &side): (usize, &f64)| {
                choice(price(rank), Form::Start(turned(side, 630.0)))
            };
            return START_SIDES.iter().enumerate().map(side).collect();
        };
        if edge.from == edge.to {
            let side = |(rank, &side): (usize, &f64)| {
                choice(rank.min(5) as f64 * 1.5, Form::Loop(turned(side, 450.0)))
            };
            return LOOP_SIDES.iter().enumerate().map(side).collect();
        }
        if self.graph.kind == DiagramKind::Tree {
            return vec![choice(0.0, Form::Bend(0.0))];
        }
        let two_way = self
            .graph
            .edges
            .iter()
            .any(|other| (other.from, other.to) == (edge.to, edge.from));
        let price = |bend: f64| match two_way {
            true if bend == 0.0 => 9.0,
            true => (bend.abs() - 20.0) / 10.0 + if bend < 0.0 { 3.0 } else { 0.0 },
            false => bend.abs() / 10.0 + if bend < 0.0 { 0.2 } else { 0.0 },
        };
        let mut choices: Vec<Choice> = BENDS
            .iter()
            .map(|&bend| choice(price(bend), Form::Bend(bend)))
            .collect();
        choices.sort_by(|a, b| a.price.total_cmp(&b.price));
        choices
    }

    fn shaped(&self, subject: Subject, form: Form) -> Route {
        let (Form::Bend(angle) | Form::Loop(angle) | Form::Start(angle)) = form else {
            unreachable!("not a choice")
        };
        match subject {
            Subject::Start(node) => self.start(node, angle),
            Subject::Edge(edge) if edge.from == edge.to => self.looped(edge.from, angle),
            Subject::Edge(edge) if self.graph.kind == DiagramKind::Tree => self.branch(edge),
            Subject::Edge(edge) => self.arc(edge, angle),
        }
    }

    fn start(&self, node: usize, side: f64) -> Route {
        let outward = Vector::towards(side);
        let tip = self.outline(node, Vector::towards(side));
        let curve =
            [3.0, 2.0, 1.0, 0.0].map(|thirds| tip + outward * (START_LENGTH * thirds / 3.0));
        Route::new(Form::Start(side), curve.to_vec(), None)
    }

    /// The curve that TikZ draws for `bend left`.
    fn arc(&self, edge: &Edge, bend: f64) -> Route {
        let ahead = (self.centres[edge.to] - self.centres[edge.from]).unit();
        let out = ahead.turned(bend);
        let back = (ahead * -1.0).turned(-bend);
        let from = self.outline(edge.from, out);
        let to = self.outline(edge.to, back);
        let arm = (to - from).length() * 0.3915;
        Route::new(
            Form::Bend(bend),
            vec![from, from + out * arm, to + back * arm, to],
            None,
        )
    }

    /// The branches of a tree fan out from one point.
    fn branch(&self, edge: &Edge) -> Route {
        if self.graph.nodes[edge.from].shape == NodeShape::Circle {
            return self.arc(edge, 0.0);
        }
        let onward = Vector::towards(if self.graph.runs_down() { 270.0 } else { 0.0 });
        let from = self.outline(edge.from, onward);
        let to = self.outline(edge.to, onward * -1.0);
        let curve = [0.0, 1.0, 2.0, 3.0].map(|thirds| from + (to - from) * (thirds / 3.0));
        Route::new(Form::Bend(0.0), curve.to_vec(), None)
    }

    fn looped(&self, node: usize, side: f64) -> Route {
        let foot = |turn: f64| self.outline(node, Vector::towards(side + turn));
        let arm = |turn: f64| foot(turn) + Vector::towards(side + turn * 1.15) * LOOP_ARM;
        let curve = vec![
            foot(LOOP_SPREAD),
            arm(LOOP_SPREAD),
            arm(-LOOP_SPREAD),
            foot(-LOOP_SPREAD),
        ];
        Route::new(Form::Loop(side), curve, None)
    }

    fn cheapest(
        &self,
        subject: Subject,
        choices: &[Choice],
        searching: bool,
    ) -> Option<(f64, Route)> {
        let mut best: Option<(f64, &Route, Option<Label>)> = None;
        for Choice { price, form, route } in choices {
            let mut cost = *price;
            let mut chosen = None;
            let to_beat = best.as_ref().map_or(f64::MAX, |(cost, ..)| *cost);
            if cost >= to_beat {
                break;
            }
            let route = route.get_or_init(|| self.shaped(subject, *form));
            if searching {
                cost += self.curve_cost(route, subject, to_beat - cost);
            }
            if let Subject::Edge(edge) = subject
                && !edge.lines.is_empty()
            {
                let mut label_cost = to_beat - cost;
                for &(along, on_left) in label_spots(route) {
                    if off_centre(along) >= label_cost {
                        break;
                    }
                    let (price, label) = label_at(route, edge.size, along, on_left);
                    let price = if price < label_cost && searching {
                        price + self.label_cost(&label, route)
                    } else {
                        price
                    };
                    if price < label_cost {
                        label_cost = price;
                        chosen = Some(label);
                    }
                }
                cost = if chosen.is_some() {
                    cost + label_cost
                } else {
                    f64::MAX
                };
            }
            if cost < to_beat {
                best = Some((cost, route, chosen));
            }
        }
        best.map(|(cost, route, label)| {
            (
                cost,
                Route {
                    label,
                    ..route.clone()
                },
            )
        })
    }

    fn nodes(&self) -> impl Iterator<Item = (&Vertex, Vector)> {
        self.graph.nodes.iter().zip(self.centres.iter().copied())
    }

    /// Counting stops once the cost is well past `enough`.
    fn curve_cost(&self, route: &Route, subject: Subject, enough: f64) -> f64 {
        let mut cost = 0.0;
        for (index, (node, centre)) in self.nodes().enumerate() {
            let is_end = match subject {
                Subject::Edge(edge) => index == edge.from || index == edge.to,
                Subject::Start(node) => index == node,
            };
            if !is_end
                && route
                    .bounds
                    .meets(&Bounds::around(centre, node.size).grown(8.0))
            {
                let nearest = route
                    .points
                    .windows(2)
                    .map(|pair| nearest_on_segment(centre, pair[0], pair[1]));
                let gap = nearest
                    .chain(route.points.iter().copied())
                    .map(|point| clearance(node, centre, point));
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
        let area = label.bounds;
        let near = label.bounds.grown(5.0);
        let mut cost = if own.meets(&area.grown(-1.0)) {
            COLLISION
        } else {
            0.0
        };
        for (node, centre) in self
            .nodes()
            .filter(|(node, centre)| near.meets(&Bounds::around(*centre, node.size)))
        {
            cost += crowding(clearance(node, centre, area.nearest(centre)), 1.0, 4.0);
        }
        for other in self.routes.iter().flatten() {
            if other.meets(&near) {
                // A label as near to another edge as to its own could belong to either.
                cost += if other.meets(&area) { COLLISION } else { 9.0 };
            }
            if let Some(theirs) = other.label.filter(|theirs| theirs.bounds.meets(&near)) {
                cost += if theirs.bounds.meets(&area.grown(1.0)) {
                    COLLISION
                } else {
                    6.0
                };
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
    if gap < least {
        COLLISION
    } else {
        (ample - gap).max(0.0)
    }
}

/// The cost of two routes crossing, running together or sharing an end.
fn tangle(route: &Route, other: &Route) -> f64 {
    let crosses = |a: &[Vector]| {
        other
            .points
            .windows(2)
            .filter(|b| segments_cross(a[0], a[1], b[0], b[1]))
            .count()
    };
    let crossings: usize = route
        .points
        .windows(2)
        .filter(|a| other.bounds.meets_segment(a[0], a[1]))
        .map(crosses)
        .sum();
    let has_loop = [route, other]
        .iter()
        .any(|route| matches!(route.form, Form::Loop(_) | Form::Start(_)));
    let alongside = [0.15, 0.3, 0.5, 0.7, 0.85]
        .iter()
        .map(|&t| bezier(&route.curve, t))
        .filter(|&point| other.passes_by(point))
        .count();
    let [tail, tip] = route.ends();
    let [other_tail, other_tip] = other.ends();
    let gaps = [tip - other_tip, tip - other_tail, tail - other_tip].map(Vector::length);
    let crowded_ends: f64 = gaps.iter().map(|gap| (9.0 - gap).max(0.0) * 2.0).sum();
    crossings as f64 * if has_loop { COLLISION / 2.0 } else { CROSSING }
        + if alongside > 1 { COLLISION } else { 0.0 }
        + crowded_ends
}

/// How far along a route its label may stand, and whether on the left; from the middle outwards.
fn label_spots(route: &Route) -> &'static [(f64, bool)] {
    #[rustfmt::skip]
    const SPOTS: [(f64, bool); 10] = [
        (0.5, true), (0.5, false), (0.38, true), (0.38, false), (0.62, true), (0.62, false),
        (0.25, true), (0.25, false), (0.75, true), (0.75, false),
    ];
    if matches!(route.form, Form::Loop(_)) {
        &SPOTS[..1]
    } else {
        &SPOTS
    }
}

fn off_centre(along: f64) -> f64 {
    (along - 0.5).abs() * 10.0
}

/// A label beside a route, and its own cost: it is best in the middle, outside an arc and above a
/// line.
fn label_at(route: &Route, size: Vector, along: f64, on_left: bool) -> (f64, Label) {
    let ahead = (bezier(&route.curve, along + 0.01) - bezier(&route.curve, along - 0.01)).unit();
    let side = ahead.left() * if on_left { 1.0 } else { -1.0 };
    let distance = side.x.abs() * (size.x / 2.0 + 4.0) + side.y.abs() * (size.y / 2.0 + 1.5);
    let is_usual = match route.form {
        Form::Bend(0.0) => side.y < -0.01 || (side.y < 0.01 && side.x > 0.0),
        Form::Bend(bend) => on_left == (bend > 0.0),
        _ => true,
    };
    let label = Label {
        along,
        on_left,
        ..Label::at(bezier(&route.curve, along) + side * distance, size)
    };
    let oddness = if route.form == Form::Bend(0.0) {
        1.2
    } else {
        7.0
    };
    (
        off_centre(along) + if is_usual { 0.0 } else { oddness },
        label,
    )
}
