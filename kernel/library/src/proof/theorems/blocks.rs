//! Block diagrams: machines as boxes in a row, on one level or two, inside the machine that is
//! built from them.

use deltahat_doc::{Anchor, Figure, Paint, Point, Shape, Style, Text, Tone};

use super::theorem::markup;

const LINE_HEIGHT: f64 = 17.0;
const BOX_HEIGHT: f64 = 48.0;
/// From the middle of the diagram to the middle of either level.
const LEVEL: f64 = 32.0;
const PADDING: f64 = 12.0;
/// From the frame to what is written outside it.
const LEAD: f64 = 26.0;

/// One text for the middle, or two for the upper and the lower level.
pub type Column = &'static [&'static str];

/// Its texts are in [`markup`]. The text of a box may have two lines.
pub struct Blocks {
    /// What the whole is called. Without a name it has no frame.
    pub name: &'static str,
    pub inputs: Column,
    /// Boxes, then the labels of the arrows that leave them, then boxes again, and so on.
    pub row: &'static [Column],
    /// Where the last arrows lead.
    pub outputs: Column,
}

/// An estimate, in pixels.
fn width(text: &Text) -> f64 {
    let of_character = |character: char| match character {
        ' ' | ',' | 'i' | 'l' | 't' | 'f' | 'r' | '(' | ')' => 4.6,
        'a'..='z' | '0'..='9' | '⟨' | '⟩' => 7.4,
        _ => 11.0,
    };
    let scaled = text.runs.iter().map(|run| {
        let is_script = matches!(run.style, Style::Subscript | Style::Superscript);
        run.text.chars().map(of_character).sum::<f64>() * if is_script { 0.75 } else { 1.0 }
    });
    scaled.sum()
}

fn widest(column: Column) -> f64 {
    let lines = column.iter().flat_map(|text| text.lines());
    lines.map(|line| width(&markup(line))).fold(0.0, f64::max)
}

struct Sheet {
    shapes: Vec<Shape>,
    middle: f64,
    /// From the middle to the top of a box that spans both levels.
    reach: f64,
}

impl Sheet {
    /// Each text of `column`, with its height on the page.
    fn levels(&self, column: Column) -> Vec<(&'static str, f64)> {
        match column {
            [upper, lower] => vec![(*upper, self.middle - LEVEL), (*lower, self.middle + LEVEL)],
            _ => column.iter().map(|text| (*text, self.middle)).collect(),
        }
    }

    fn label(&mut self, source: &str, (x, y): Point, anchor: Anchor) {
        let top = y - LINE_HEIGHT * (source.lines().count() as f64 - 1.0) / 2.0;
        for (index, line) in source.lines().enumerate() {
            self.shapes.push(Shape::Label {
                at: (x, top + LINE_HEIGHT * index as f64),
                text: markup(line),
                anchor,
            });
        }
    }

    fn line(&mut self, points: Vec<Point>) {
        let tone = Tone::Normal;
        self.shapes.push(Shape::Line { points, tone });
    }

    fn arrow(&mut self, from: f64, to: f64, y: f64) {
        self.line(vec![(from, y), (to, y)]);
        self.line(vec![(to - 7.0, y - 3.5), (to, y), (to - 7.0, y + 3.5)]);
    }

    /// Draws a column of boxes from `left`, and gives its right edge.
    fn boxes(&mut self, column: Column, left: f64, is_tall: bool) -> f64 {
        let width = (widest(column) + 2.0 * PADDING).max(BOX_HEIGHT);
        let height = if is_tall {
            2.0 * self.reach
        } else {
            BOX_HEIGHT
        };
        for (text, y) in self.levels(column) {
            self.shapes.push(Shape::Rectangle {
                corner: (left, y - height / 2.0),
                size: (width, height),
                paint: Paint::Tint(Tone::Accent),
            });
            self.label(text, (left + width / 2.0, y), Anchor::Middle);
        }
        left + width
    }

    /// Leads the inputs from `from` to the first boxes at `to`. One input may fork to two.
    fn feed(&mut self, inputs: Column, boxes: Column, from: f64, to: f64) {
        for (text, y) in self.levels(inputs) {
            self.label(text, (from - 6.0, y), Anchor::End);
        }
        if inputs.len() < boxes.len() {
            let fork = to - 22.0;
            self.line(vec![(from, self.middle), (fork, self.middle)]);
            self.line(vec![
                (fork, self.middle - LEVEL),
                (fork, self.middle + LEVEL),
            ]);
            for (_, y) in self.levels(boxes) {
                self.arrow(fork, to, y);
            }
        } else {
            for (_, y) in self.levels(inputs) {
                self.arrow(from, to, y);
            }
        }
    }
}

impl Blocks {
    pub fn figure(&self) -> Figure {
        let has_two_levels = self
            .row
            .iter()
            .chain([&self.inputs])
            .any(|column| column.len() > 1);
        let reach = BOX_HEIGHT / 2.0 + if has_two_levels { LEVEL } else { 0.0 };
        let is_framed = !self.name.is_empty();
        let heading = if is_framed { 30.0 } else { 0.0 };
        let mut sheet = Sheet {
            shapes: Vec::new(),
            middle: heading + reach,
            reach,
        };
        let start = widest(self.inputs) + 10.0;
        let frame_left = start + LEAD;
        let mut x = frame_left + if is_framed { 36.0 } else { 16.0 };
        sheet.feed(self.inputs, self.row[0], start, x);
        let mut frame_right = x;
        let mut entering = self.inputs;
        for (index, stage) in self.row.chunks_exact(2).enumerate() {
            let boxes = stage[0];
            let arrows = stage[1];
            let is_tall = boxes.len() < entering.len().max(arrows.len());
            let from = sheet.boxes(boxes, x, is_tall);
            let length = (widest(arrows) + 2.0 * PADDING).max(30.0);
            frame_right = from + length;
            let is_last = 2 * (index + 1) == self.row.len();
            x = frame_right + if is_last && is_framed { LEAD } else { 0.0 };
            for (text, y) in sheet.levels(arrows) {
                sheet.arrow(from, x, y);
                sheet.label(text, (from + length / 2.0 - 1.0, y - 11.0), Anchor::Middle);
            }
            entering = arrows;
        }
        for (text, y) in sheet.levels(self.outputs) {
            sheet.label(text, (x + 6.0, y), Anchor::Start);
        }
        let height = sheet.middle + reach + if is_framed { PADDING } else { 0.0 };
        if is_framed {
            sheet.shapes.push(Shape::Rectangle {
                corner: (frame_left, 0.0),
                size: (frame_right - frame_left, height),
                paint: Paint::Outline(Tone::Muted),
            });
            sheet.label(self.name, (frame_left + 8.0, 14.0), Anchor::Start);
        }
        Figure {
            description: self.description(),
            size: (x + widest(self.outputs) + 12.0, height),
            shapes: sheet.shapes,
        }
    }

    /// The diagram in one line, with a bar between its two levels.
    fn description(&self) -> String {
        let plain = |column: Column| {
            let texts = column
                .iter()
                .map(|text| markup(&text.replace('\n', " ")).plain());
            texts.collect::<Vec<_>>().join(" | ")
        };
        let mut stages = vec![plain(self.inputs)];
        for stage in self.row.chunks_exact(2) {
            stages.push(format!("({})", plain(stage[0])));
            if stage[1].iter().any(|label| !label.is_empty()) {
                stages.push(plain(stage[1]));
            }
        }
        stages.push(plain(self.outputs));
        let flow = stages.join(" → ");
        match self.name {
            "" => flow,
            name => format!("{}: {flow}", markup(name).plain()),
        }
    }
}
