//! The line of one edge or start arrow, and the place of its label.

use super::geometry::{Bounds, Vector, bezier, distance_to_line, flatten};

/// Half the angle between the two feet of a loop.
pub const LOOP_SPREAD: f64 = 22.0;
/// The room round a route, in pixels, that counts as within its bounds.
const MARGIN: f64 = 6.0;
/// Lines that are fewer pixels apart look like one.
const CLOSE: f64 = 4.0;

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
    pub bounds: Bounds,
}

/// Where a label is, seen along its edge.
#[derive(Clone, Copy, PartialEq)]
pub enum Side {
    Left,
    Right,
    /// In a gap in the line. It is the last resort, since it is plain even in a tangle.
    Across,
}

#[derive(Clone, Copy)]
pub struct Label {
    pub centre: Vector,
    pub bounds: Bounds,
    /// How far along the edge it stands, from 0 to 1.
    pub along: f64,
    pub side: Side,
    /// Another line that comes so near to its centre could be taken for its own.
    pub claim: f64,
}

impl Label {
    pub fn at(centre: Vector, size: Vector) -> Self {
        Self {
            centre,
            bounds: Bounds::around(centre, size),
            along: 0.5,
            side: Side::Left,
            claim: 0.0,
        }
    }
}

impl Route {
    pub fn new(form: Form, curve: Vec<Vector>, label: Option<Label>) -> Self {
        let points = if matches!(form, Form::Bend(0.0) | Form::Start(_)) {
            vec![curve[0], curve[3]]
        } else {
            flatten(&curve)
        };
        Self {
            form,
            bounds: Bounds::of(points.iter().copied()).grown(MARGIN),
            points,
            curve,
            label,
        }
    }

    /// The point so far along it, from 0 to 1.
    pub fn at(&self, along: f64) -> Vector {
        if self.curve.len() == 4 {
            return bezier(&self.curve, along);
        }
        let length = |pair: &[Vector]| (pair[1] - pair[0]).length();
        let mut left = self.points.windows(2).map(length).sum::<f64>() * along;
        for pair in self.points.windows(2) {
            if left <= length(pair) {
                return pair[0] + (pair[1] - pair[0]).unit() * left;
            }
            left -= length(pair);
        }
        self.ends()[1]
    }

    pub fn meets(&self, area: &Bounds) -> bool {
        self.bounds.meets(area)
            && self
                .points
                .windows(2)
                .any(|pair| area.meets_segment(pair[0], pair[1]))
    }

    pub fn passes_by(&self, point: Vector) -> bool {
        self.bounds.holds(point) && distance_to_line(point, &self.points) < CLOSE
    }

    pub fn is_like(&self, other: &Self) -> bool {
        self.form == other.form
            && self.label.map(|label| label.centre) == other.label.map(|label| label.centre)
    }

    pub fn ends(&self) -> [Vector; 2] {
        [self.curve[0], self.curve[self.curve.len() - 1]]
    }
}
