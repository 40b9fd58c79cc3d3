//! The workbench's Venn diagram, which marks the sample words that are in the result.

use std::sync::Arc;

use deltahat_core::language::{Region, regions};
use deltahat_core::{Budget, Language, Result, Word};
use deltahat_doc::{Anchor, Doc, Figure, Paint, Shape, Text, Tone, math, symbols, text};

use crate::language::view::venn;

const SIZE: (f64, f64) = (380.0, 200.0);
const MIDDLE: f64 = 96.0;
const LINE: f64 = 19.0;
const MOST_SAMPLES: usize = 5;
/// A longer word does not fit its region.
const WIDEST: usize = 8;
/// Languages that cannot be compared exactly are searched up to this length.
const LONGEST_SEARCHED: usize = 6;

/// One of the two circles.
pub struct Circle {
    pub name: Text,
    pub language: Arc<dyn Language>,
}

/// How the two relate, and their diagram. Words of `result` are ticked.
pub fn show(circles: &[Circle; 2], result: &dyn Language, budget: &Budget) -> Result<Doc> {
    let [left, right] = circles;
    let upto = Some(LONGEST_SEARCHED);
    let found = regions(&left.language, &right.language, upto, budget)?;
    let mut shapes = outlines(circles);
    let mut label = |at, text| {
        let anchor = Anchor::Middle;
        shapes.push(Shape::Label { at, text, anchor });
    };
    for (region, x) in found.iter().zip([84.0, 190.0, 296.0]) {
        let lines = samples(region, result, budget)?;
        let top = MIDDLE - LINE * (lines.len() - 1) as f64 / 2.0;
        for (row, line) in lines.into_iter().enumerate() {
            label((x, top + LINE * row as f64), line);
        }
    }
    let outside = samples(&found[3], result, budget)?.into_iter().take(4);
    label((190.0, 185.0), Text::join(outside, math(",  ")));

    let mut doc = Doc::of(Figure {
        description: "A Venn diagram, with the first words of each region.".to_owned(),
        size: SIZE,
        shapes,
    });
    // The full comparison starts with the sentence that sums it up.
    let comparison = venn::show(&found, &left.name, &right.name);
    doc.blocks.extend(comparison.blocks.into_iter().take(1));
    doc.callout(Tone::Muted, "A word with a tick is in the result.");
    Ok(doc)
}

fn outlines(circles: &[Circle; 2]) -> Vec<Shape> {
    let mut shapes = vec![Shape::Rectangle {
        corner: (1.0, 1.0),
        size: (SIZE.0 - 2.0, SIZE.1 - 2.0),
        paint: Paint::Outline(Tone::Muted),
    }];
    let places = [(136.0, 10.0, Anchor::Start), (244.0, 370.0, Anchor::End)];
    for (index, (centre, corner, anchor)) in places.into_iter().enumerate() {
        let tone = Tone::Series(index as u8);
        shapes.push(Shape::Ellipse {
            centre: (centre, MIDDLE),
            radii: (108.0, 72.0),
            paint: Paint::Tint(tone),
        });
        shapes.push(Shape::Label {
            at: (corner, 16.0),
            text: circles[index].name.clone().toned(tone),
            anchor,
        });
    }
    shapes
}

/// At least one line.
fn samples(region: &Region, result: &dyn Language, budget: &Budget) -> Result<Vec<Text>> {
    if region.samples.is_empty() {
        let nothing = match region.is_empty.proved() {
            Some(true) => math("∅"),
            _ => "none found".into(),
        };
        return Ok(vec![nothing.toned(Tone::Muted)]);
    }
    let marked = |word: &Word| {
        Ok(match result.contains(word, budget)?.proved() {
            Some(true) => text![fitted(word), " ✓"].toned(Tone::Good),
            Some(false) => fitted(word),
            None => text![fitted(word), " ?"].toned(Tone::Warning),
        })
    };
    let words = region.samples.iter().take(MOST_SAMPLES);
    words.map(marked).collect()
}

fn fitted(word: &Word) -> Text {
    let spelled = word.text();
    match spelled.char_indices().nth(WIDEST) {
        Some((cut, _)) => text![symbols(&spelled[..cut]), math("…")],
        None => word.into(),
    }
}
