//! A [`Doc`] as a short string that travels in each notebook output, so that a stored notebook can
//! be exported to any format without being run again. It is JSON arrays, deflated, in base 64.

use std::io::{Read, Write};

use base64::prelude::{BASE64_STANDARD, Engine};
use deltahat_core::{Budget, Error, Limit, Result};
use flate2::Compression;
use flate2::read::DeflateDecoder;
use flate2::write::DeflateEncoder;
use serde_json::{Value as Json, json};

use crate::{
    Anchor, Arrangement, Block, Diagram, DiagramKind, Doc, Equation, Figure, Frame, Link, Node,
    NodeShape, Paint, Run, Shape, Stepper, Strip, Style, Table, Text, Tone, lasting,
};

/// Any change to the encoding needs a new version here; an output with another falls back to its
/// other forms.
pub const MIME_TYPE: &str = "application/vnd.deltahat.doc.v1";

pub fn pack(doc: &Doc, budget: &Budget) -> Result<String> {
    let failure = |error: std::io::Error| Error::new(format!("cannot store the output: {error}"));
    let mut deflater = DeflateEncoder::new(Vec::new(), Compression::default());
    let mut size = 0;
    for block in &doc.blocks {
        let line = format!("{}\n", block.pack());
        for chunk in line.as_bytes().chunks(1 << 14) {
            size += chunk.len();
            budget.check(Limit::Output, size)?;
            deflater.write_all(chunk).map_err(failure)?;
        }
    }
    Ok(BASE64_STANDARD.encode(deflater.finish().map_err(failure)?))
}

/// `None` if it is damaged.
pub fn unpack(packed: &str, budget: &Budget) -> Option<Doc> {
    let bytes = BASE64_STANDARD.decode(packed.trim()).ok()?;
    let mut lines = String::new();
    let most = budget
        .limit(Limit::Output)
        .max(budget.limit(Limit::FileSize));
    let size = DeflateDecoder::new(bytes.as_slice())
        .take(most as u64)
        .read_to_string(&mut lines)
        .ok()?;
    let blocks = lines
        .lines()
        .map(|line| Block::unpack(&serde_json::from_str(line).ok()?));
    (size < most).then(|| {
        Some(Doc {
            blocks: blocks.collect::<Option<_>>()?,
        })
    })?
}

trait Packed: Sized {
    fn pack(&self) -> Json;
    fn unpack(json: &Json) -> Option<Self>;
}

macro_rules! scalars {
    ($($type:ty),*) => {$(
        impl Packed for $type {
            fn pack(&self) -> Json {
                json!(self)
            }

            fn unpack(json: &Json) -> Option<Self> {
                serde_json::from_value(json.clone()).ok()
            }
        }
    )*};
}

scalars!(
    String,
    usize,
    u8,
    bool,
    Option<bool>,
    (usize, usize),
    (f64, f64)
);

macro_rules! structs {
    ($($type:ident { $($field:ident),* })*) => {$(
        impl Packed for $type {
            fn pack(&self) -> Json {
                Json::Array(vec![$(self.$field.pack()),*])
            }

            fn unpack(json: &Json) -> Option<Self> {
                let mut fields = json.as_array()?.iter();
                Some(Self { $($field: Packed::unpack(fields.next()?)?),* })
            }
        }
    )*};
}

structs! {
    Doc { blocks }
    Text { runs }
    Run { text, style, tone }
    Equation { left, relation, right, reason }
    Table { head, rows, row_heads, left_out }
    Strip { label, cells, heads, consumed, upright }
    Stepper { diagram, frames, fallback }
    Frame { caption, nodes, edges, strips }
    Diagram { description, kind, nodes, edges, arrangement }
    Arrangement { downward, rows, positions }
    Node { label, shape, start, accepting, tone }
    Link { from, to, label, tone }
    Figure { description, size, shapes }
}

/// A variant is its number, or an array of its number and its fields.
macro_rules! enums {
    ($($type:ident { $($tag:literal $variant:ident $(($($item:ident),*))? $({$($field:ident),*})?),* })*) => {$(
        impl Packed for $type {
            fn pack(&self) -> Json {
                let parts = match self {$(
                    Self::$variant $(($($item),*))? $({$($field),*})? => {
                        vec![json!($tag) $($(, $item.pack())*)? $($(, $field.pack())*)?]
                    }
                )*};
                if let [tag] = parts.as_slice() { tag.clone() } else { Json::Array(parts) }
            }

            fn unpack(json: &Json) -> Option<Self> {
                let mut parts = json.as_array().map_or(std::slice::from_ref(json), Vec::as_slice).iter();
                match parts.next()?.as_u64()? {
                    $($tag => {
                        $($(let $item = Packed::unpack(parts.next()?)?;)*)?
                        $($(let $field = Packed::unpack(parts.next()?)?;)*)?
                        Some(Self::$variant $(($($item),*))? $({$($field),*})?)
                    })*
                    _ => None,
                }
            }
        }
    )*};
}

enums! {
    Tone { 0 Normal, 1 Accent, 2 Good, 3 Bad, 4 Warning, 5 Muted, 6 Series(index) }
    Style { 0 Prose, 1 Strong, 2 Math, 3 Name, 4 Word, 5 Code, 6 Subscript, 7 Superscript }
    DiagramKind { 0 Machine, 1 Tree, 2 Directed, 3 Undirected }
    NodeShape { 0 Circle, 1 Box, 2 Bare }
    Paint { 0 Outline(tone), 1 Tint(tone), 2 Solid(tone) }
    Anchor { 0 Start, 1 Middle, 2 End }
    Shape {
        0 Rectangle { corner, size, paint }, 1 Ellipse { centre, radii, paint }, 2 Line { points, tone },
        3 Label { at, text, anchor }
    }
    Block {
        0 Heading(level, text), 1 Exercise(text), 2 Paragraph(text), 3 Callout(tone, text), 4 Equations(lines),
        5 List { numbered, items }, 6 Table(table), 7 Code(code), 8 Diagram(diagram), 9 Figure(figure),
        10 Strip(strip), 11 Columns(columns), 12 Fold(summary, body), 13 Stepper(stepper)
    }
}

impl<T: Packed> Packed for Vec<T> {
    fn pack(&self) -> Json {
        self.iter().map(T::pack).collect()
    }

    fn unpack(json: &Json) -> Option<Self> {
        json.as_array()?.iter().map(T::unpack).collect()
    }
}

impl Packed for Option<Diagram> {
    fn pack(&self) -> Json {
        self.as_ref().map_or(Json::Null, Diagram::pack)
    }

    fn unpack(json: &Json) -> Option<Self> {
        if json.is_null() {
            Some(None)
        } else {
            Diagram::unpack(json).map(Some)
        }
    }
}

/// A relation sign.
impl Packed for &'static str {
    fn pack(&self) -> Json {
        json!(self)
    }

    fn unpack(json: &Json) -> Option<Self> {
        json.as_str().map(lasting)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::render::{html, latex};

    #[test]
    fn a_stored_diagram_may_name_nodes_that_it_lacks() {
        let mut diagram = Diagram::new(DiagramKind::Machine, "");
        diagram.nodes.resize(3, Node::default());
        diagram.link(0, 9, "a", Tone::Normal);
        diagram.arrangement.rows = vec![vec![7, 0, 0], vec![], vec![1, 0]];
        let doc = Doc {
            blocks: vec![diagram.into(), Diagram::default().into()],
        };
        assert_eq!(
            html::fragment(&doc, crate::render::Canvas::bare(&Budget::default()))
                .unwrap()
                .matches("<img")
                .count(),
            2
        );
        assert_eq!(
            latex::to_latex(&doc, crate::render::Canvas::bare(&Budget::default()))
                .unwrap()
                .matches("\\node")
                .count(),
            3
        );
    }
}
