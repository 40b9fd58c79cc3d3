//! Drawings placed by their maker: Venn diagrams, plots, dominoes and space-time pictures.

use super::{Text, Tone};

/// In CSS pixels, with y growing downwards.
pub type Point = (f64, f64);

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Figure {
    /// What it shows. Plain text has only this.
    pub description: String,
    pub size: Point,
    pub shapes: Vec<Shape>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Shape {
    Rectangle {
        corner: Point,
        size: Point,
        paint: Paint,
    },
    Ellipse {
        centre: Point,
        radii: Point,
        paint: Paint,
    },
    Line {
        points: Vec<Point>,
        tone: Tone,
    },
    /// 14 pixels high, centred vertically on `at`.
    Label {
        at: Point,
        text: Text,
        anchor: Anchor,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Paint {
    Outline(Tone),
    /// An outline with a see-through fill.
    Tint(Tone),
    Solid(Tone),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Anchor {
    Start,
    Middle,
    End,
}
