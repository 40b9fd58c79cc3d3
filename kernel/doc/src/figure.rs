//! Drawings placed by their maker: Venn diagrams, plots, dominoes and space-time pictures.
//!
//! Notebooks store these types, so the order of fields and the numbers of variants must never
//! change: see [`crate::render::packed`].

use serde_repr::{Deserialize_repr, Serialize_repr};
use serde_tuple::{Deserialize_tuple, Serialize_tuple};

use super::{Text, Tone};

/// In CSS pixels, with y growing downwards.
pub type Point = (f64, f64);

#[derive(Clone, Debug, Default, PartialEq, Serialize_tuple, Deserialize_tuple)]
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

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize_repr, Deserialize_repr)]
#[repr(u8)]
pub enum Anchor {
    Start = 0,
    Middle = 1,
    End = 2,
}
