//! The stored form of the enums whose variants have fields, which serde cannot derive. The numbers
//! must never change.

use serde::de::{DeserializeOwned, Error};
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use serde_json::Value as Json;

use crate::{Block, Paint, Shape, Tone};

/// A stored variant: its number, and the fields that are still to be read.
struct Variant {
    number: u8,
    fields: std::vec::IntoIter<Json>,
}

impl Variant {
    fn read<'de, D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        let parts = match Json::deserialize(input)? {
            Json::Array(parts) => parts,
            number => vec![number],
        };
        let mut fields = parts.into_iter();
        let number = u8::deserialize(fields.next().unwrap_or_default()).map_err(Error::custom)?;
        Ok(Self { number, fields })
    }

    fn field<T: DeserializeOwned, E: Error>(&mut self) -> Result<T, E> {
        let field = self
            .fields
            .next()
            .ok_or_else(|| E::custom("a field is missing"))?;
        T::deserialize(field).map_err(E::custom)
    }
}

impl Serialize for Tone {
    fn serialize<S: Serializer>(&self, output: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Normal => output.serialize_u8(0),
            Self::Accent => output.serialize_u8(1),
            Self::Good => output.serialize_u8(2),
            Self::Bad => output.serialize_u8(3),
            Self::Warning => output.serialize_u8(4),
            Self::Muted => output.serialize_u8(5),
            Self::Series(index) => (6, index).serialize(output),
        }
    }
}

impl<'de> Deserialize<'de> for Tone {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        let mut variant = Variant::read(input)?;
        Ok(match variant.number {
            0 => Self::Normal,
            1 => Self::Accent,
            2 => Self::Good,
            3 => Self::Bad,
            4 => Self::Warning,
            5 => Self::Muted,
            6 => Self::Series(variant.field()?),
            _ => return Err(Error::custom("unknown tone")),
        })
    }
}

impl Serialize for Paint {
    fn serialize<S: Serializer>(&self, output: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Outline(tone) => (0, tone).serialize(output),
            Self::Tint(tone) => (1, tone).serialize(output),
            Self::Solid(tone) => (2, tone).serialize(output),
        }
    }
}

impl<'de> Deserialize<'de> for Paint {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        let mut variant = Variant::read(input)?;
        Ok(match variant.number {
            0 => Self::Outline(variant.field()?),
            1 => Self::Tint(variant.field()?),
            2 => Self::Solid(variant.field()?),
            _ => return Err(Error::custom("unknown paint")),
        })
    }
}

impl Serialize for Shape {
    fn serialize<S: Serializer>(&self, output: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Rectangle {
                corner,
                size,
                paint,
            } => (0, corner, size, paint).serialize(output),
            Self::Ellipse {
                centre,
                radii,
                paint,
            } => (1, centre, radii, paint).serialize(output),
            Self::Line { points, tone } => (2, points, tone).serialize(output),
            Self::Label { at, text, anchor } => (3, at, text, anchor).serialize(output),
        }
    }
}

impl<'de> Deserialize<'de> for Shape {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        let mut variant = Variant::read(input)?;
        Ok(match variant.number {
            0 => Self::Rectangle {
                corner: variant.field()?,
                size: variant.field()?,
                paint: variant.field()?,
            },
            1 => Self::Ellipse {
                centre: variant.field()?,
                radii: variant.field()?,
                paint: variant.field()?,
            },
            2 => Self::Line {
                points: variant.field()?,
                tone: variant.field()?,
            },
            3 => Self::Label {
                at: variant.field()?,
                text: variant.field()?,
                anchor: variant.field()?,
            },
            _ => return Err(Error::custom("unknown shape")),
        })
    }
}

impl Serialize for Block {
    fn serialize<S: Serializer>(&self, output: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Heading(level, text) => (0, level, text).serialize(output),
            Self::Exercise(text) => (1, text).serialize(output),
            Self::Paragraph(text) => (2, text).serialize(output),
            Self::Callout(tone, text) => (3, tone, text).serialize(output),
            Self::Equations(lines) => (4, lines).serialize(output),
            Self::List { numbered, items } => (5, numbered, items).serialize(output),
            Self::Table(table) => (6, table).serialize(output),
            Self::Code(code) => (7, code).serialize(output),
            Self::Diagram(diagram) => (8, diagram).serialize(output),
            Self::Figure(figure) => (9, figure).serialize(output),
            Self::Strip(strip) => (10, strip).serialize(output),
            Self::Columns(columns) => (11, columns).serialize(output),
            Self::Fold(summary, body) => (12, summary, body).serialize(output),
            Self::Stepper(stepper) => (13, stepper).serialize(output),
            Self::Steps(steps) => (14, steps).serialize(output),
        }
    }
}

impl<'de> Deserialize<'de> for Block {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        let mut variant = Variant::read(input)?;
        Ok(match variant.number {
            0 => Self::Heading(variant.field()?, variant.field()?),
            1 => Self::Exercise(variant.field()?),
            2 => Self::Paragraph(variant.field()?),
            3 => Self::Callout(variant.field()?, variant.field()?),
            4 => Self::Equations(variant.field()?),
            5 => Self::List {
                numbered: variant.field()?,
                items: variant.field()?,
            },
            6 => Self::Table(variant.field()?),
            7 => Self::Code(variant.field()?),
            8 => Self::Diagram(variant.field()?),
            9 => Self::Figure(variant.field()?),
            10 => Self::Strip(variant.field()?),
            11 => Self::Columns(variant.field()?),
            12 => Self::Fold(variant.field()?, variant.field()?),
            13 => Self::Stepper(variant.field()?),
            14 => Self::Steps(variant.field()?),
            _ => return Err(Error::custom("unknown block")),
        })
    }
}
