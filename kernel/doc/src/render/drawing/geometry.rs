//! Points, boxes and curves, in pixels with y growing downwards.

use std::ops::{Add, Mul, Sub};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Vector {
    pub x: f64,
    pub y: f64,
}

pub const fn vector(x: f64, y: f64) -> Vector {
    Vector { x, y }
}

impl Vector {
    /// The unit vector at an angle as TikZ measures it: anticlockwise from the right.
    pub fn towards(degrees: f64) -> Self {
        vector(1.0, 0.0).turned(degrees)
    }

    pub fn turned(self, degrees: f64) -> Self {
        // Rounding hides the last-digit differences between maths libraries, which could tip a
        // choice of route.
        let rounded = |value: f64| (value * 1e9).round() / 1e9;
        let sin = rounded(degrees.to_radians().sin());
        let cos = rounded(degrees.to_radians().cos());
        vector(self.x * cos + self.y * sin, self.y * cos - self.x * sin)
    }

    /// The square of its length, which is quicker to find.
    pub fn square(self) -> f64 {
        self.dot(self)
    }

    pub fn length(self) -> f64 {
        self.square().sqrt()
    }

    pub fn unit(self) -> Self {
        let length = self.length();
        if length < 1e-9 {
            vector(1.0, 0.0)
        } else {
            self * (1.0 / length)
        }
    }

    /// A quarter turn anticlockwise.
    pub fn left(self) -> Self {
        vector(self.y, -self.x)
    }

    pub fn dot(self, other: Self) -> f64 {
        self.x * other.x + self.y * other.y
    }
}

impl Add for Vector {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        vector(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Vector {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        vector(self.x - other.x, self.y - other.y)
    }
}

impl Mul<f64> for Vector {
    type Output = Self;

    fn mul(self, factor: f64) -> Self {
        vector(self.x * factor, self.y * factor)
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Bounds {
    pub min: Vector,
    pub max: Vector,
}

impl Bounds {
    pub fn around(centre: Vector, size: Vector) -> Self {
        Self {
            min: centre - size * 0.5,
            max: centre + size * 0.5,
        }
    }

    pub fn of(points: impl IntoIterator<Item = Vector>) -> Self {
        let mut points = points.into_iter();
        let first = points.next().unwrap_or_default();
        points.fold(
            Self {
                min: first,
                max: first,
            },
            Self::with,
        )
    }

    /// The same, large enough to hold `point` too.
    pub fn with(self, point: Vector) -> Self {
        Self {
            min: vector(self.min.x.min(point.x), self.min.y.min(point.y)),
            max: vector(self.max.x.max(point.x), self.max.y.max(point.y)),
        }
    }

    pub fn holds(&self, point: Vector) -> bool {
        self.min.x <= point.x
            && point.x <= self.max.x
            && self.min.y <= point.y
            && point.y <= self.max.y
    }

    pub fn grown(self, margin: f64) -> Self {
        Self {
            min: self.min - vector(margin, margin),
            max: self.max + vector(margin, margin),
        }
    }

    pub fn size(&self) -> Vector {
        self.max - self.min
    }

    pub fn centre(&self) -> Vector {
        (self.min + self.max) * 0.5
    }

    pub fn meets(&self, other: &Self) -> bool {
        self.min.x < other.max.x
            && other.min.x < self.max.x
            && self.min.y < other.max.y
            && other.min.y < self.max.y
    }

    /// The point of the box that is closest to `point`.
    pub fn nearest(&self, point: Vector) -> Vector {
        vector(
            point.x.max(self.min.x).min(self.max.x),
            point.y.max(self.min.y).min(self.max.y),
        )
    }

    pub fn meets_segment(&self, from: Vector, to: Vector) -> bool {
        let outside = (from.x < self.min.x && to.x < self.min.x)
            || (from.x > self.max.x && to.x > self.max.x)
            || (from.y < self.min.y && to.y < self.min.y)
            || (from.y > self.max.y && to.y > self.max.y);
        if outside {
            return false;
        }
        let normal = (to - from).left();
        let half = self.size() * 0.5;
        normal.dot(self.min + half - from).abs()
            <= half.x * normal.x.abs() + half.y * normal.y.abs()
    }
}

pub fn segments_cross(a: Vector, b: Vector, c: Vector, d: Vector) -> bool {
    let side =
        |p: Vector, q: Vector, r: Vector| (q.x - p.x) * (r.y - p.y) > (q.y - p.y) * (r.x - p.x);
    side(a, b, c) != side(a, b, d) && side(c, d, a) != side(c, d, b)
}

/// The point of the segment that is closest to `point`.
pub fn nearest_on_segment(point: Vector, from: Vector, to: Vector) -> Vector {
    let along = to - from;
    from + along * ((point - from).dot(along) / along.dot(along).max(1e-9)).clamp(0.0, 1.0)
}

/// How far `point` is from a line through `points`.
pub fn distance_to_line(point: Vector, points: &[Vector]) -> f64 {
    let square = |pair: &[Vector]| (nearest_on_segment(point, pair[0], pair[1]) - point).square();
    points
        .windows(2)
        .map(square)
        .fold(f64::MAX, f64::min)
        .sqrt()
}

/// A point of one cubic Bézier segment, for `t` from 0 to 1.
pub fn bezier(segment: &[Vector], t: f64) -> Vector {
    let s = 1.0 - t;
    segment[0] * (s * s * s)
        + segment[1] * (3.0 * s * s * t)
        + segment[2] * (3.0 * s * t * t)
        + segment[3] * (t * t * t)
}

/// A chain of cubic segments as a line through its points.
pub fn flatten(curve: &[Vector]) -> Vec<Vector> {
    const STEPS: u8 = 8;
    let segments = curve.windows(4).step_by(3);
    let rest = segments.flat_map(|segment| {
        (1..=STEPS).map(|step| bezier(segment, f64::from(step) / f64::from(STEPS)))
    });
    curve.first().copied().into_iter().chain(rest).collect()
}
