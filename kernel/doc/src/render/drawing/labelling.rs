//! Where the label of an edge stands: best in the middle, outside an arc and above a line.

use super::cost::{self, Obstacles};
use super::geometry::{Vector, vector};
use super::route::{Form, Label, Route, Side};

/// In pixels, between a route and its label, when that stands beside it and when it stands above.
const GAP: Vector = vector(4.0, 1.5);
/// How far along its route a label may stand, from the middle outwards.
const ALONG: [f64; 9] = [0.5, 0.4, 0.6, 0.3, 0.7, 0.22, 0.78, 0.14, 0.86];
/// Too small a step or slope to see.
const TINY: f64 = 0.01;

/// The best place for a label of this size and its cost, if any costs less than `to_beat`.
pub fn cheapest(
    route: &Route,
    size: Vector,
    obstacles: &Obstacles,
    mut to_beat: f64,
) -> Option<(f64, Label)> {
    let mut best = None;
    let mut offer = |mut cost: f64, mut label: Label, to_beat: &mut f64| {
        if cost < *to_beat {
            label.claim = cost::claim(label.centre, route);
            cost += obstacles.label_cost(&label, route, *to_beat - cost);
        }
        if cost < *to_beat {
            *to_beat = cost;
            best = Some((cost, label));
        }
    };
    // Graphviz has left room where it put the label of one of its splines.
    if let Some(label) = route.label {
        offer(cost::LABEL_ADRIFT, label, &mut to_beat);
    }
    let is_loop = matches!(route.form, Form::Loop(_));
    let spots = if is_loop { &ALONG[..1] } else { &ALONG };
    let sides = if is_loop {
        &[Side::Left][..]
    } else {
        &[Side::Left, Side::Right]
    };
    for &along in spots {
        if cost::off_centre(along) >= to_beat {
            break;
        }
        for &side in sides {
            let (cost, label) = beside(route, size, along, side, obstacles.middle);
            offer(cost, label, &mut to_beat);
        }
    }
    for &along in spots {
        let cost = cost::LABEL_ACROSS + cost::off_centre(along);
        if is_loop || cost >= to_beat {
            break;
        }
        let label = Label {
            along,
            side: Side::Across,
            ..Label::at(route.at(along), size)
        };
        offer(cost, label, &mut to_beat);
    }
    best
}

/// A label beside a route, and its own cost.
fn beside(route: &Route, size: Vector, along: f64, side: Side, middle: Vector) -> (f64, Label) {
    let foot = route.at(along);
    let ahead = (route.at(along + TINY) - route.at(along - TINY)).unit();
    let is_left = side == Side::Left;
    let out = ahead.left() * if is_left { 1.0 } else { -1.0 };
    let reach = size * 0.5 + GAP;
    let distance = out.x.abs() * reach.x + out.y.abs() * reach.y;
    let is_above_or_right = out.y < -TINY || (out.y < TINY && out.x > 0.0);
    let oddness = match route.form {
        Form::Bend(0.0) | Form::Spline => {
            let under = if is_above_or_right {
                0.0
            } else {
                cost::LABEL_UNDER_LINE
            };
            under + cost::of_facing(out, foot, middle)
        }
        Form::Bend(bend) if is_left != (bend > 0.0) => cost::LABEL_INSIDE_ARC,
        _ => 0.0,
    };
    let label = Label {
        along,
        side,
        ..Label::at(foot + out * distance, size)
    };
    (cost::off_centre(along) + oddness, label)
}
