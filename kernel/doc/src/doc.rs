//! The document that stands between every value and every output format.
//!
//! Notebooks store these types, so the order of fields and the numbers of variants must never
//! change: see [`crate::render::packed`].

use serde_tuple::{Deserialize_tuple, Serialize_tuple};

use super::{Diagram, Figure, Steps, Text, Tone, plural};

/// A sequence of blocks. It holds only text, never markup: escaping is each format's job.
#[derive(Clone, Debug, Default, PartialEq, Serialize_tuple, Deserialize_tuple)]
pub struct Doc {
    pub blocks: Vec<Block>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Block {
    /// Level 1 titles a construction; level 2 titles one of its steps.
    Heading(u8, Text),
    /// The title of an exercise. Formats put "Exercise" before it; exports number it and list it.
    Exercise(Text),
    Paragraph(Text),
    /// A line set off in colour: a verdict, a result or a warning.
    Callout(Tone, Text),
    /// Lines of maths aligned on their relation signs.
    Equations(Vec<Equation>),
    List {
        numbered: bool,
        items: Vec<Text>,
    },
    Table(Table),
    /// Text to copy, in a fixed-width font.
    Code(String),
    Diagram(Diagram),
    Figure(Figure),
    Strip(Strip),
    /// Side by side where there is room.
    Columns(Vec<Doc>),
    /// Closed on screen until clicked; open on paper.
    Fold(Text, Doc),
    Stepper(Stepper),
    Steps(Steps),
}

/// A sign such as `=` or `⊆`. Without the alias, serde would try to borrow it from its input.
type Relation = &'static str;

/// `left relation right`, with its reason in the margin. Any part may be empty.
#[derive(Clone, Debug, Default, PartialEq, Serialize_tuple, Deserialize_tuple)]
pub struct Equation {
    pub left: Text,
    #[serde(deserialize_with = "crate::lasting::deserialize")]
    pub relation: Relation,
    pub right: Text,
    pub reason: Text,
}

impl Equation {
    pub fn new(left: impl Into<Text>, relation: &'static str, right: impl Into<Text>) -> Self {
        Self {
            left: left.into(),
            relation,
            right: right.into(),
            reason: Text::default(),
        }
    }

    pub fn because(mut self, reason: impl Into<Text>) -> Self {
        self.reason = reason.into();
        self
    }
}

/// Rows may be ragged, as in a triangular table. A cell takes the background of [`Text::tone`].
#[derive(Clone, Debug, Default, PartialEq, Serialize_tuple, Deserialize_tuple)]
pub struct Table {
    pub head: Vec<Text>,
    pub rows: Vec<Vec<Text>>,
    /// Whether the first column names the rows.
    pub row_heads: bool,
    /// Rows that exist but were never built, so that the format can say so.
    pub left_out: usize,
}

impl Table {
    pub fn new<T: Into<Text>>(head: impl IntoIterator<Item = T>) -> Self {
        Self {
            head: head.into_iter().map(Into::into).collect(),
            ..Self::default()
        }
    }

    /// The length of the longest row, or of the head.
    pub(crate) fn columns(&self) -> usize {
        self.rows
            .iter()
            .map(Vec::len)
            .fold(self.head.len(), usize::max)
    }

    pub fn with_row_heads(mut self) -> Self {
        self.row_heads = true;
        self
    }

    pub fn row(&mut self, cells: impl IntoIterator<Item = Text>) {
        self.rows.push(cells.into_iter().collect());
    }
}

/// A row or column of boxed symbols: an input, a tape, a stack or a queue.
#[derive(Clone, Debug, Default, PartialEq, Serialize_tuple, Deserialize_tuple)]
pub struct Strip {
    pub label: String,
    pub cells: Vec<String>,
    /// The cells under a head. One past the end means that all are read.
    pub heads: Vec<usize>,
    /// How many leading cells are faded, as already read.
    pub consumed: usize,
    /// Drawn as a column with the first cell on top.
    pub upright: bool,
}

/// A run to click through. `diagram` always stands beside `fallback`; where scripts run, it gains
/// controls.
#[derive(Clone, Debug, Default, PartialEq, Serialize_tuple, Deserialize_tuple)]
pub struct Stepper {
    /// Laid out once. Its own tones mark the whole path; a frame lights parts of it.
    pub diagram: Option<Diagram>,
    pub frames: Vec<Frame>,
    /// If it starts with equations or a table, line i of those belongs to frame i.
    pub fallback: Doc,
    /// How the run ends. It is held back until the last frame, and each line until its own.
    #[serde(default, skip_serializing_if = "Doc::is_empty")]
    pub outcome: Doc,
}

impl Stepper {
    /// The columns that stand for it where nothing can be clicked.
    pub fn at_rest(&self) -> Vec<Doc> {
        let mut lines = self.fallback.clone();
        lines.append(self.outcome.clone());
        self.diagram
            .iter()
            .cloned()
            .map(Doc::of)
            .chain([lines])
            .collect()
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize_tuple, Deserialize_tuple)]
pub struct Frame {
    pub caption: Text,
    /// Indices into the diagram's nodes.
    pub nodes: Vec<usize>,
    /// Edges to light with all their labels, each by its two nodes.
    pub edges: Vec<(usize, usize)>,
    pub strips: Vec<Strip>,
    /// The moves just taken, as indices into the diagram's edges. Only their own labels are lit.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub links: Vec<usize>,
}

impl Doc {
    pub fn new() -> Self {
        Self::default()
    }

    pub fn is_empty(&self) -> bool {
        self.blocks.is_empty()
    }

    pub fn push(&mut self, block: impl Into<Block>) -> &mut Self {
        self.blocks.push(block.into());
        self
    }

    pub fn append(&mut self, other: Doc) -> &mut Self {
        self.blocks.extend(other.blocks);
        self
    }

    pub fn title(&mut self, text: impl Into<Text>) -> &mut Self {
        self.push(Block::Heading(1, text.into()))
    }

    pub fn step(&mut self, text: impl Into<Text>) -> &mut Self {
        self.push(Block::Heading(2, text.into()))
    }

    pub fn exercise(&mut self, title: impl Into<Text>) -> &mut Self {
        self.push(Block::Exercise(title.into()))
    }

    pub fn paragraph(&mut self, text: impl Into<Text>) -> &mut Self {
        self.push(Block::Paragraph(text.into()))
    }

    pub fn callout(&mut self, tone: Tone, text: impl Into<Text>) -> &mut Self {
        self.push(Block::Callout(tone, text.into()))
    }

    /// Says how many more of a `noun` there are than are shown, if any.
    pub fn left_out(&mut self, count: usize, noun: &str) -> &mut Self {
        let line = format!("{} left out.", plural(count, &format!("more {noun}")));
        if count > 0 {
            self.callout(Tone::Muted, line)
        } else {
            self
        }
    }

    pub fn bullets(&mut self, items: impl IntoIterator<Item = Text>) -> &mut Self {
        self.push(Block::List {
            numbered: false,
            items: items.into_iter().collect(),
        })
    }

    pub fn columns(&mut self, columns: impl IntoIterator<Item = Doc>) -> &mut Self {
        self.push(Block::Columns(columns.into_iter().collect()))
    }

    pub fn fold(&mut self, summary: impl Into<Text>, body: Doc) -> &mut Self {
        self.push(Block::Fold(summary.into(), body))
    }

    /// Every block in reading order, including those inside others.
    pub fn all_blocks(&self) -> Vec<&Block> {
        let mut all = Vec::new();
        for block in &self.blocks {
            all.push(block);
            match block {
                Block::Columns(columns) => all.extend(columns.iter().flat_map(Doc::all_blocks)),
                Block::Fold(_, body) => all.extend(body.all_blocks()),
                Block::Stepper(stepper) => {
                    all.extend(stepper.fallback.all_blocks());
                    all.extend(stepper.outcome.all_blocks());
                }
                Block::Steps(steps) => all.extend(steps.fallback.all_blocks()),
                _ => {}
            }
        }
        all
    }

    /// Every diagram in reading order.
    pub fn diagrams(&self) -> Vec<&Diagram> {
        let diagrams = self
            .all_blocks()
            .into_iter()
            .filter_map(|block| match block {
                Block::Diagram(diagram) => Some(diagram),
                Block::Stepper(stepper) => stepper.diagram.as_ref(),
                _ => None,
            });
        diagrams.collect()
    }

    /// A document of one block.
    pub fn of(block: impl Into<Block>) -> Self {
        Self {
            blocks: vec![block.into()],
        }
    }
}

macro_rules! block_from {
    ($($variant:ident($content:ty)),*) => {$(
        impl From<$content> for Block {
            fn from(content: $content) -> Self {
                Block::$variant(content)
            }
        }
    )*};
}

block_from!(
    Paragraph(Text),
    Equations(Vec<Equation>),
    Table(Table),
    Diagram(Diagram),
    Figure(Figure),
    Strip(Strip),
    Stepper(Stepper),
    Steps(Steps)
);
