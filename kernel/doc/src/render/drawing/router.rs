//! Edges as a textbook draws them: straight lines, even arcs and round loops.
//!
//! A route has a few forms to choose from, and its label a few places. Each choice has a cost: a
//! little for being unusual, and much for getting in the way of a node, a label or another route
//! (see [`super::cost`]). The routes take turns to make their cheapest choice, given the others,
//! until none changes. An edge that no arc can carry past the nodes takes a [`detour`]. The total
//! tells the caller how tidy the drawing is.
//!
//! Lengths are in pixels, and angles in degrees anticlockwise from the right.

use std::cell::OnceCell;

use deltahat_core::{Budget, Result};

use super::cost::{self, COLLISION, Obstacles, THROUGH_NODE};
use super::geometry::{Bounds, Vector};
use super::graph::{Edge, Graph};
use super::route::{Form, LOOP_SPREAD, Route, Side};
use super::{detour, labelling};
use crate::{DiagramKind, NodeShape};

/// The most turns that each route gets.
const PASSES: usize = 4;
/// With more edges, each keeps clear of the nodes, and takes no notice of other edges.
pub const MOST_EDGES_SEARCHED: usize = 100;
/// How far from the nodes a detour may keep. Several give two detours room to pass.
const DETOUR_MARGINS: [f64; 3] = [14.0, 24.0, 36.0];

/// The angles at which an edge may leave the straight line, to the left.
#[rustfmt::skip]
const BENDS: [f64; 17] = [
    0.0, 12.0, -12.0, SLIGHT_BEND, -SLIGHT_BEND, 27.0, -27.0, 35.0, -35.0, 45.0, -45.0, 55.0, -55.0,
    67.0, -67.0, 80.0, -80.0,
];
/// The usual bend of two edges that run opposite ways.
const SLIGHT_BEND: f64 = 20.0;
/// The sides of its node on which a loop may stand, best first.
const LOOP_SIDES: [f64; 8] = [90.0, 270.0, 0.0, 180.0, 45.0, 135.0, 315.0, 225.0];
/// The sides from which a start arrow may come, best first.
const START_SIDES: [f64; 8] = [180.0, 90.0, 270.0, 135.0, 225.0, 0.0, 45.0, 315.0];
/// In a drawing that runs down, a side is taken from this, which moves a loop from top to right.
const LOOP_MIRROR: f64 = 450.0;
/// Likewise, this moves a start arrow from the left to the top.
const START_MIRROR: f64 = 630.0;

/// From the foot of a loop to its control point.
const LOOP_ARM: f64 = 42.0;
/// How much wider the arms of a loop spread than its feet.
const LOOP_FLARE: f64 = 1.15;
/// From the end of an arc to its control point, as a share of the chord. It is TikZ's figure.
const ARC_ARM: f64 = 0.3915;
const START_LENGTH: f64 = 27.0;

/// The routes of the edges in order, and then of the start arrows.
pub struct Routing {
    pub routes: Vec<Route>,
    pub cost: f64,
    /// Whether something could be misread, or a label has had to break its line.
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
    middle: Vector,
    /// Whether a route minds the other routes, and not only the nodes.
    is_thorough: bool,
}

/// Routes the edges and the start arrows. An edge keeps the curve that `given` has for it. It gives
/// up once the cost reaches `to_beat`, not counting collisions, which a later turn often mends.
pub fn route(
    graph: &Graph,
    centres: &[Vector],
    mut given: Vec<Option<Route>>,
    to_beat: f64,
    budget: &Budget,
) -> Result<Option<Routing>> {
    let starts = (0..graph.nodes.len()).filter(|&node| graph.nodes[node].start);
    let edges = graph.edges.iter().map(Subject::Edge);
    let subjects: Vec<Subject> = edges.chain(starts.map(Subject::Start)).collect();
    given.resize(subjects.len(), None);
    let mut router = Router {
        graph,
        centres,
        routes: vec![None; subjects.len()],
        middle: Bounds::of(centres.iter().copied()).centre(),
        is_thorough: graph.edges.len() <= MOST_EDGES_SEARCHED,
    };
    let mut choices: Vec<Vec<Choice>> = (subjects.iter().zip(given))
        .map(|(&subject, given)| match given {
            Some(route) => vec![Choice::made(0.0, route)],
            None => router.choices(subject),
        })
        .collect();
    let mut has_detours = vec![false; subjects.len()];
    let mut prices = vec![0.0; subjects.len()];
    let mut settled = 0;
    let passes = if router.is_thorough { PASSES } else { 1 };
    for index in turns(&subjects, centres).repeat(passes) {
        budget.tick()?;
        let lasting_cost: f64 = prices.iter().filter(|&&price| price < COLLISION).sum();
        if lasting_cost >= to_beat {
            return Ok(None);
        }
        let subject = subjects[index];
        let before = router.routes[index].take();
        let mut found = router.cheapest(subject, &choices[index]);
        if found
            .as_ref()
            .is_some_and(|(price, _)| *price >= THROUGH_NODE)
            && !has_detours[index]
        {
            has_detours[index] = true;
            choices[index].extend(router.detours(subject));
            found = router.cheapest(subject, &choices[index]);
        }
        let Some((price, best)) = found else {
            continue;
        };
        // Once every other route has kept its shape since this one changed, more turns change
        // nothing.
        settled = if before.is_some_and(|before| before.is_like(&best)) {
            settled + 1
        } else {
            1
        };
        prices[index] = price;
        router.routes[index] = Some(best);
        if settled == subjects.len() {
            break;
        }
    }
    let routes: Vec<Route> = router.routes.into_iter().flatten().collect();
    let is_broken = |route: &Route| route.label.is_some_and(|label| label.side == Side::Across);
    let collides = prices.iter().any(|&price| price >= COLLISION) || routes.iter().any(is_broken);
    Ok(Some(Routing {
        routes,
        cost: prices.iter().sum(),
        collides,
    }))
}

/// The order in which the routes are made. Short edges have the least choice, so they go first;
/// loops fit in wherever room is left.
fn turns(subjects: &[Subject], centres: &[Vector]) -> Vec<usize> {
    let length = |index: usize| match subjects[index] {
        Subject::Start(_) => 0.0,
        Subject::Edge(edge) if edge.from == edge.to => f64::MAX,
        Subject::Edge(edge) => (centres[edge.to] - centres[edge.from]).length().round(),
    };
    let mut order: Vec<usize> = (0..subjects.len()).collect();
    order.sort_by(|&a, &b| length(a).total_cmp(&length(b)));
    order
}

impl Choice {
    fn made(price: f64, route: Route) -> Self {
        Self {
            price,
            form: route.form,
            route: route.into(),
        }
    }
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
            let side = |(rank, &side): (usize, &f64)| {
                choice(
                    cost::of_start(rank),
                    Form::Start(turned(side, START_MIRROR)),
                )
            };
            return START_SIDES.iter().enumerate().map(side).collect();
        };
        if edge.from == edge.to {
            let side = |(rank, &side): (usize, &f64)| {
                let side = turned(side, LOOP_MIRROR);
                let facing =
                    cost::of_facing(Vector::towards(side), self.centres[edge.from], self.middle);
                choice(cost::of_loop(rank) + facing, Form::Loop(side))
            };
            return cheapest_first(LOOP_SIDES.iter().enumerate().map(side).collect());
        }
        if self.graph.kind == DiagramKind::Tree {
            return vec![choice(0.0, Form::Bend(0.0))];
        }
        let two_way = self
            .graph
            .edges
            .iter()
            .any(|other| (other.from, other.to) == (edge.to, edge.from));
        let from = self.centres[edge.from];
        let to = self.centres[edge.to];
        let left = (to - from).unit().left();
        let price = |bend: f64| match bend {
            _ if two_way => cost::of_two_way_bend(bend, SLIGHT_BEND),
            0.0 => 0.0,
            _ => {
                let facing = cost::of_facing(left * bend.signum(), (from + to) * 0.5, self.middle);
                cost::of_bend(bend) + facing
            }
        };
        cheapest_first(
            BENDS
                .map(|bend| choice(price(bend), Form::Bend(bend)))
                .into(),
        )
    }

    fn detours(&self, subject: Subject) -> Vec<Choice> {
        let Subject::Edge(edge) = subject else {
            return Vec::new();
        };
        if edge.from == edge.to || self.graph.kind == DiagramKind::Tree {
            return Vec::new();
        }
        let count = if self.is_thorough {
            DETOUR_MARGINS.len()
        } else {
            1
        };
        let ends = [edge.from, edge.to];
        let around = |&margin: &f64| detour::routes(&self.graph.nodes, self.centres, ends, margin);
        let routes = DETOUR_MARGINS[..count].iter().flat_map(around);
        routes
            .map(|route| Choice::made(cost::DETOUR, route))
            .collect()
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
        let tip = self.outline(node, outward);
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
        let arm = (to - from).length() * ARC_ARM;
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
        let arm = |turn: f64| foot(turn) + Vector::towards(side + turn * LOOP_FLARE) * LOOP_ARM;
        let curve = vec![
            foot(LOOP_SPREAD),
            arm(LOOP_SPREAD),
            arm(-LOOP_SPREAD),
            foot(-LOOP_SPREAD),
        ];
        Route::new(Form::Loop(side), curve, None)
    }

    fn obstacles(&self) -> Obstacles<'_> {
        Obstacles {
            nodes: &self.graph.nodes,
            centres: self.centres,
            middle: self.middle,
            routes: if self.is_thorough { &self.routes } else { &[] },
        }
    }

    /// The best of `choices` with its label, and their cost.
    fn cheapest(&self, subject: Subject, choices: &[Choice]) -> Option<(f64, Route)> {
        let ends = match subject {
            Subject::Edge(edge) => [edge.from, edge.to],
            Subject::Start(node) => [node, node],
        };
        let mut best = None;
        let mut to_beat = f64::MAX;
        for Choice { price, form, route } in choices {
            let mut cost = *price;
            if cost >= to_beat {
                break;
            }
            let route = route.get_or_init(|| self.shaped(subject, *form));
            cost += self.obstacles().curve_cost(route, ends, to_beat - cost);
            let mut label = None;
            if let Subject::Edge(edge) = subject
                && !edge.lines.is_empty()
            {
                let found =
                    labelling::cheapest(route, edge.size, &self.obstacles(), to_beat - cost);
                let Some((label_cost, found)) = found else {
                    continue;
                };
                cost += label_cost;
                label = Some(found);
            }
            if cost < to_beat {
                to_beat = cost;
                best = Some((route, label));
            }
        }
        let (route, label) = best?;
        Some((
            to_beat,
            Route {
                label,
                ..route.clone()
            },
        ))
    }
}

fn cheapest_first(mut choices: Vec<Choice>) -> Vec<Choice> {
    choices.sort_by(|a, b| a.price.total_cmp(&b.price));
    choices
}
