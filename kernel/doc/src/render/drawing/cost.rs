//! What the router pays for each thing that makes a diagram harder to read.
//!
//! Only the ratios matter: a cost of 1 is about as bad as bending an edge by ten degrees. Gaps are
//! in pixels.

use std::ops::Range;

use super::geometry::{Bounds, Vector, distance_to_line, segments_cross, vector};
use super::graph::Vertex;
use super::route::{Form, Label, Route, Side};
use crate::NodeShape;

/// Something that may be misread, such as an edge through a label.
pub const COLLISION: f64 = 100.0;
/// An edge through a node, which is worse than any number of those.
pub const THROUGH_NODE: f64 = 10_000.0;
/// An edge that winds between the nodes, since no arc will do.
pub const DETOUR: f64 = 14.0;
/// A loop, an arc or a label that is turned towards the middle of the drawing.
const INWARD: f64 = 2.0;
/// Two edges that cross.
const CROSSING: f64 = 7.0;
/// A crossing with a loop or a start arrow, which are short enough to be hidden by it.
const LOOP_CROSSING: f64 = COLLISION / 2.0;
/// For each pixel by which an arrowhead is nearer than [`ARROWHEAD_ROOM`] to another route's end.
const CROWDED_END: f64 = 2.0;

/// The bend that costs 1.
const DEGREES_PER_COST: f64 = 10.0;
/// The least that a bend costs, since a very slight one looks like a slip.
const ANY_BEND: f64 = 2.0;
/// Settles a tie between the two sides.
const RIGHT_BEND: f64 = 0.2;
/// A straight edge, where another edge comes back.
const TWO_WAY_STRAIGHT: f64 = 9.0;
/// Two opposite edges part only if both bend to the same hand, so one hand is much preferred.
const TWO_WAY_RIGHT_BEND: f64 = 3.0;
/// A start arrow on any side but the usual one.
const UNUSUAL_START: f64 = 12.0;
/// For each better side that a loop passes over.
const LOOP_SIDE: f64 = 1.5;
/// The sides of a loop from this rank on are equally bad.
const WORST_LOOP_RANK: usize = 5;

/// For a label that is a whole edge's length from the middle.
const LABEL_OFF_CENTRE: f64 = 10.0;
/// A label under a straight edge, or to the left of an upright one.
pub const LABEL_UNDER_LINE: f64 = 1.2;
/// A label where Graphviz put it, which may be some way from its edge.
pub const LABEL_ADRIFT: f64 = 5.0;
/// A label in a gap in its edge.
pub const LABEL_ACROSS: f64 = 30.0;
/// A label on the hollow side of an arc.
pub const LABEL_INSIDE_ARC: f64 = 5.0;
/// A label that is clearly its own edge's, though another edge is near.
const LABEL_NEAR_EDGE: f64 = 3.0;
/// Two labels that could be read as one.
const LABEL_NEAR_LABEL: f64 = 6.0;

/// The gaps from a node at which an edge is cramped. Any nearer, it collides.
const EDGE_CRAMPED: Range<f64> = 5.0..13.0;
/// The same for a label.
const LABEL_CRAMPED: Range<f64> = 1.0..4.0;
/// A node further than this from the bounds of a route is not looked at.
const NODE_MARGIN: f64 = 7.0;
/// An edge within this of a label could be taken for its own.
const LABEL_MARGIN: f64 = 4.5;
/// Anything within this of a label is near it.
const LABEL_SURROUNDINGS: f64 = 9.0;
/// The centre of a label must be so much nearer to its own edge than to another.
const LABEL_LEAD: f64 = 5.0;
/// However large a label is, an edge further than this from it is not taken for its own.
const LABEL_RANGE: f64 = 20.0;
/// A label may overlap its own edge by this much, and must keep this far from other labels.
const LABEL_TOLERANCE: f64 = 1.0;
/// The gap that an arrowhead needs from the ends of other routes.
const ARROWHEAD_ROOM: f64 = 9.0;
/// How far along a route to look for another one running beside it.
const SAMPLES: [f64; 5] = [0.15, 0.3, 0.5, 0.7, 0.85];
/// More than rounding can change a cost by.
const ROUNDING: f64 = 1e-6;

/// A start arrow on the side of this rank, where 0 is the best.
pub fn of_start(rank: usize) -> f64 {
    if rank == 0 {
        0.0
    } else {
        UNUSUAL_START + rank as f64
    }
}

/// A loop on the side of this rank, where 0 is the best.
pub fn of_loop(rank: usize) -> f64 {
    rank.min(WORST_LOOP_RANK) as f64 * LOOP_SIDE
}

pub fn of_bend(bend: f64) -> f64 {
    let hand = if bend < 0.0 { RIGHT_BEND } else { 0.0 };
    (bend.abs() / DEGREES_PER_COST).max(ANY_BEND) + hand
}

/// The bend of an edge that has another coming back, for which the `usual` bend is free.
pub fn of_two_way_bend(bend: f64, usual: f64) -> f64 {
    if bend == 0.0 {
        return TWO_WAY_STRAIGHT;
    }
    let hand = if bend < 0.0 { TWO_WAY_RIGHT_BEND } else { 0.0 };
    (bend.abs() - usual) / DEGREES_PER_COST + hand
}

/// A label this far along its edge, from 0 to 1.
pub fn off_centre(along: f64) -> f64 {
    (along - 0.5).abs() * LABEL_OFF_CENTRE
}

/// Something that stands out from `at` towards `side`, in a drawing whose middle is `middle`.
pub fn of_facing(side: Vector, at: Vector, middle: Vector) -> f64 {
    /// Nearer to the middle than this, one side is as good as another.
    const CENTRAL: f64 = 25.0;
    let inwards = side.dot(middle - at);
    if inwards > CENTRAL && inwards > 0.3 * (middle - at).length() {
        INWARD
    } else {
        0.0
    }
}

/// How near to the centre of a label, beside `own`, another line must not come.
pub fn claim(centre: Vector, own: &Route) -> f64 {
    distance_to_line(centre, &own.points) + LABEL_LEAD
}

/// The cost of a route passing the label of another.
fn passing(route: &Route, label: &Label) -> f64 {
    let range = if label.side == Side::Across {
        0.0
    } else {
        LABEL_RANGE
    };
    if !route.meets(&label.bounds.grown(range)) {
        return 0.0;
    }
    if route.meets(&label.bounds.grown(LABEL_MARGIN)) {
        let is_struck = route.meets(&label.bounds);
        COLLISION * if is_struck { 2.0 } else { 1.0 }
    } else if distance_to_line(label.centre, &route.points) < label.claim {
        COLLISION
    } else if route.meets(&label.bounds.grown(LABEL_SURROUNDINGS)) {
        LABEL_NEAR_EDGE
    } else {
        0.0
    }
}

/// What is in the drawing so far.
pub struct Obstacles<'a> {
    pub nodes: &'a [Vertex],
    pub centres: &'a [Vector],
    pub middle: Vector,
    pub routes: &'a [Option<Route>],
}

impl Obstacles<'_> {
    fn nodes(&self) -> impl Iterator<Item = (&Vertex, Vector)> {
        self.nodes.iter().zip(self.centres.iter().copied())
    }

    /// The cost of a route between the nodes `ends`. Counting stops once it is past `enough`.
    pub fn curve_cost(&self, route: &Route, ends: [usize; 2], enough: f64) -> f64 {
        let mut cost = 0.0;
        for (index, (node, centre)) in self.nodes().enumerate() {
            let surroundings = Bounds::around(centre, node.size).grown(NODE_MARGIN);
            if route.bounds.meets(&surroundings) && !ends.contains(&index) {
                let gap = clearance_of_line(node, centre, &route.points);
                cost += crowding(gap, EDGE_CRAMPED, THROUGH_NODE);
            }
        }
        for other in self.routes.iter().flatten() {
            if cost > enough + ROUNDING {
                break;
            }
            if let Some(label) = &other.label {
                cost += passing(route, label);
            }
            if route.bounds.meets(&other.bounds) {
                cost += tangle(route, other);
            }
        }
        cost
    }

    /// Counting stops once it is past `enough`.
    pub fn label_cost(&self, label: &Label, own: &Route, enough: f64) -> f64 {
        let area = label.bounds;
        let near = area.grown(LABEL_MARGIN);
        let mut cost = 0.0;
        let is_spoilt = match label.side {
            Side::Across => own
                .ends()
                .iter()
                .any(|&end| area.grown(ARROWHEAD_ROOM).holds(end)),
            _ => own.meets(&area.grown(-LABEL_TOLERANCE)),
        };
        if is_spoilt {
            cost += COLLISION;
        }
        for (node, centre) in self.nodes() {
            if near.meets(&Bounds::around(centre, node.size)) {
                let gap = match node.shape {
                    NodeShape::Box if area.meets(&Bounds::around(centre, node.size)) => 0.0,
                    _ => clearance(node, centre, area.nearest(centre)),
                };
                cost += crowding(gap, LABEL_CRAMPED, 3.0 * COLLISION);
            }
        }
        for other in self.routes.iter().flatten() {
            if cost > enough + ROUNDING {
                break;
            }
            cost += passing(other, label);
            if let Some(theirs) = other.label
                && theirs.bounds.meets(&area.grown(LABEL_SURROUNDINGS))
            {
                let touches = theirs.bounds.meets(&area.grown(LABEL_TOLERANCE));
                cost += if touches {
                    2.0 * COLLISION
                } else {
                    LABEL_NEAR_LABEL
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

/// How far outside a node a line through `points` stays. Of a box, it is told only roughly.
pub fn clearance_of_line(node: &Vertex, centre: Vector, points: &[Vector]) -> f64 {
    if node.shape == NodeShape::Circle && node.size.x == node.size.y {
        return distance_to_line(centre, points) - node.size.x / 2.0;
    }
    let comes_within = |gap: &f64| {
        let half = node.size * 0.5 + vector(*gap, *gap);
        let area = Bounds::around(centre, half * 2.0);
        // An ellipse is a circle once the picture is squeezed.
        let squeezed = |at: Vector| vector((at.x - centre.x) / half.x, (at.y - centre.y) / half.y);
        points.windows(2).any(|pair| {
            let line = [squeezed(pair[0]), squeezed(pair[1])];
            area.meets_segment(pair[0], pair[1])
                && (node.shape == NodeShape::Box
                    || distance_to_line(Vector::default(), &line) < 1.0)
        })
    };
    let gaps = [EDGE_CRAMPED.end, 9.0, EDGE_CRAMPED.start];
    match gaps.into_iter().take_while(comes_within).count() {
        3 => 0.0,
        within => gaps[within],
    }
}

fn crowding(gap: f64, cramped: Range<f64>, collision: f64) -> f64 {
    if gap < cramped.start {
        collision
    } else {
        (cramped.end - gap).max(0.0)
    }
}

/// The cost of two routes crossing, running together or sharing an end.
fn tangle(route: &Route, other: &Route) -> f64 {
    let is_short = |route: &Route| matches!(route.form, Form::Loop(_) | Form::Start(_));
    let per_crossing = if is_short(route) || is_short(other) {
        LOOP_CROSSING
    } else {
        CROSSING
    };
    let mut cost = crossings(route, other) as f64 * per_crossing;
    if run_together(route, other) {
        cost += COLLISION;
    }
    cost + crowded_ends(route, other)
}

fn crossings(route: &Route, other: &Route) -> usize {
    let mut count = 0;
    for ours in route.points.windows(2) {
        if other.bounds.meets_segment(ours[0], ours[1]) {
            let crosses =
                |theirs: &&[Vector]| segments_cross(ours[0], ours[1], theirs[0], theirs[1]);
            count += other.points.windows(2).filter(crosses).count();
        }
    }
    count
}

/// Being close at just one point is a crossing.
fn run_together(route: &Route, other: &Route) -> bool {
    let points = SAMPLES.iter().map(|&along| route.at(along));
    points.filter(|&point| other.passes_by(point)).count() > 1
}

fn crowded_ends(route: &Route, other: &Route) -> f64 {
    let [tail, tip] = route.ends();
    let [other_tail, other_tip] = other.ends();
    let gaps = [tip - other_tip, tip - other_tail, tail - other_tip];
    gaps.iter()
        .filter(|gap| gap.square() < ARROWHEAD_ROOM * ARROWHEAD_ROOM)
        .map(|gap| (ARROWHEAD_ROOM - gap.length()).max(0.0) * CROWDED_END)
        .sum()
}
