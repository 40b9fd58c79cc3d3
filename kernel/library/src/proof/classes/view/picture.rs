//! The word of a pumping proof as a row of boxes, with the place of the split under it.

use deltahat_doc::{Anchor, Figure, Paint, Shape, Text, Tone, text};
use deltahat_proof::classes::{Lemma, Pumping};
use deltahat_proof::symbolic::Blocks;

use super::letters::Letters;

const GROWING_WIDTH: f64 = 120.0;
const FIXED_WIDTH: f64 = 40.0;
const WIDEST: f64 = 640.0;
const HEIGHT: f64 = 30.0;
const BAR_HEIGHT: f64 = 22.0;
const GAP: f64 = 6.0;
const MOST_BLOCKS: usize = 10;

/// The cases that share a window, and what the margin calls them.
pub struct Window {
    pub first: usize,
    pub second: Option<usize>,
    pub label: String,
}

struct Picture {
    shapes: Vec<Shape>,
    /// Where each block starts, and last where the word ends.
    edges: Vec<f64>,
}

impl Picture {
    fn bar(&mut self, [left, right]: [f64; 2], top: f64, height: f64, paint: Paint, label: Text) {
        self.shapes.push(Shape::Rectangle {
            corner: (left, top),
            size: (right - left, height),
            paint,
        });
        self.shapes.push(Shape::Label {
            at: (f64::midpoint(left, right), top + height / 2.0),
            text: label,
            anchor: Anchor::Middle,
        });
    }

    /// The point that is `share` of the way through a block.
    fn within(&self, block: usize, share: f64) -> f64 {
        self.edges[block] + share * (self.edges[block + 1] - self.edges[block])
    }

    fn split(&mut self, letters: &Letters, lemma: Lemma, window: &Window, top: f64) {
        let first = window.first;
        let start = self.edges[0];
        let end = self.edges[self.edges.len() - 1];
        let span = match (lemma, window.second) {
            (Lemma::Regular, _) => [self.within(first, 0.35), self.within(first, 0.75)],
            (_, None) => [self.within(first, 0.25), self.within(first, 0.75)],
            (Lemma::ContextFree, Some(second)) => {
                [self.within(first, 0.65), self.within(second, 0.35)]
            }
            (Lemma::Ogden(_), Some(second)) => [
                self.within(first.min(second), 0.4),
                self.within(first.max(second), 0.6),
            ],
        };
        let last = letters.parts.len() - 1;
        let plain = Paint::Outline(Tone::Muted);
        self.bar(
            [start, span[0]],
            top,
            BAR_HEIGHT,
            plain,
            letters.some_parts([0]),
        );
        self.bar(
            [span[1], end],
            top,
            BAR_HEIGHT,
            plain,
            letters.some_parts([last]),
        );
        let pumped = Paint::Tint(Tone::Series(0));
        self.bar(span, top, BAR_HEIGHT, pumped, letters.some_parts(1..last));
        self.shapes.push(Shape::Label {
            at: (end + 2.0 * GAP, top + BAR_HEIGHT / 2.0),
            text: Text::from(&window.label[..]),
            anchor: Anchor::Start,
        });
    }
}

pub fn picture(letters: &Letters, proof: &Pumping, windows: &[Window]) -> Option<Figure> {
    let word = &proof.word;
    if word.len() > MOST_BLOCKS || windows.is_empty() {
        return None;
    }
    let fixed = (word.len() - word.growing().len()) as f64 * FIXED_WIDTH;
    let growing_width = GROWING_WIDTH.min((WIDEST - fixed) / word.growing().len() as f64);
    let mut picture = Picture {
        shapes: Vec::new(),
        edges: vec![1.0],
    };
    for (at, block) in word.iter().enumerate() {
        let left = picture.edges[at];
        let right = left
            + if block.is_fixed() {
                FIXED_WIDTH
            } else {
                growing_width.floor()
            };
        picture.edges.push(right);
        let paint = match proof.lemma == Lemma::Ogden(at) {
            true => Paint::Tint(Tone::Series(1)),
            false => Paint::Outline(Tone::Normal),
        };
        let label = letters.blocks(&Blocks::from(&word[at..=at]));
        picture.bar([left, right], 1.0, HEIGHT, paint, label);
    }
    let mut top = 1.0 + HEIGHT;
    for window in windows {
        picture.split(letters, proof.lemma, window, top + GAP);
        top += GAP + BAR_HEIGHT;
    }
    let longest_label = windows.iter().map(|it| it.label.len()).max().unwrap_or(0);
    let width = picture.edges[word.len()] + 3.0 * GAP + 8.0 * longest_label as f64;
    let pumped = letters.some_parts(1..letters.parts.len() - 1);
    let description = text!["Where ", pumped, " may lie in ", letters.blocks(word)];
    Some(Figure {
        description: description.plain(),
        size: (width, top + 2.0),
        shapes: picture.shapes,
    })
}
