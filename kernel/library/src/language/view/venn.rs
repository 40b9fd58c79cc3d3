//! How two languages relate, as a Venn diagram.

use deltahat_core::language::Region;
use deltahat_core::{Answer, Bound, Word};
use deltahat_doc::{Anchor, Doc, Figure, Paint, Shape, Table, Text, Tone, math, symbols, text};

use super::listing::some_words;

/// A longer word or name does not fit its region; the table has it whole.
const WIDEST: usize = 13;
const LINE: f64 = 20.0;

/// `regions` are the left only, both, the right only, and neither.
pub fn show(regions: &[Region; 4], left: &Text, right: &Text) -> Doc {
    let mut doc = Doc::new();
    let (tone, relation) = relation(regions, left, right);
    let titles = [
        text!["Only in ", left],
        "In both".into(),
        text!["Only in ", right],
        "In neither".into(),
    ];
    let mut table = Table::new(["Region", "First words"]).with_row_heads();
    for (title, region) in titles.into_iter().zip(regions) {
        let words = some_words(&region.samples, usize::MAX, region.samples.len());
        table.row([
            title,
            if region.samples.is_empty() {
                text!["none", doubt(region)]
            } else {
                words
            },
        ]);
    }
    let figure = figure(regions, [left, right], relation.plain());
    doc.callout(tone, relation)
        .columns([Doc::of(figure), Doc::of(table)]);
    doc
}

fn doubt(region: &Region) -> String {
    match (region.is_empty.answer(), region.is_empty.bound()) {
        (Answer::Unknown, _) => " found, but a membership is unknown".to_owned(),
        (_, Some(bound)) => format!(" up to {bound}"),
        (_, None) => String::new(),
    }
}

fn relation(regions: &[Region; 4], left: &Text, right: &Text) -> (Tone, Text) {
    let inner = &regions[..3];
    if inner
        .iter()
        .any(|region| region.is_empty.answer() == Answer::Unknown)
    {
        return (
            Tone::Warning,
            text![
                "How ",
                left,
                " and ",
                right,
                " relate is unknown, because a membership is."
            ],
        );
    }
    let is_empty = [0, 1, 2].map(|at| inner[at].samples.is_empty());
    let (claim, rests_on): (Text, &[usize]) = match is_empty {
        [true, _, true] => (text![left, " and ", right, " are equal"], &[0, 2]),
        [true, _, false] => (text![left, " is a proper subset of ", right], &[0]),
        [false, _, true] => (text![right, " is a proper subset of ", left], &[2]),
        [false, true, false] => (text![left, " and ", right, " are disjoint"], &[1]),
        [false, false, false] => (
            text![
                left,
                " and ",
                right,
                " overlap, and neither includes the other"
            ],
            &[],
        ),
    };
    let length = |&at: &usize| {
        if let Some(Bound::Length(length)) = inner[at].is_empty.bound() {
            Some(length)
        } else {
            None
        }
    };
    match rests_on.iter().filter_map(length).min() {
        Some(length) => (
            Tone::Warning,
            text![claim, format!(" up to length {length} (not a proof).")],
        ),
        None => (Tone::Accent, text![claim, "."]),
    }
}

fn fitted(word: &Word) -> Text {
    let spelled = word.text();
    spelled.char_indices().nth(WIDEST).map_or_else(
        || word.into(),
        |(cut, _)| text![symbols(&spelled[..cut]), math("…")],
    )
}

fn figure(regions: &[Region; 4], names: [&Text; 2], relation: String) -> Figure {
    let size = (520.0, 270.0);
    let mut shapes = vec![Shape::Rectangle {
        corner: (1.0, 1.0),
        size: (size.0 - 2.0, size.1 - 2.0),
        paint: Paint::Outline(Tone::Muted),
    }];
    let mut label = |at, text, anchor| shapes.push(Shape::Label { at, text, anchor });
    let corners = [
        (14.0, Anchor::Start, "first"),
        (506.0, Anchor::End, "second"),
    ];
    for (index, (x, anchor, fallback)) in corners.into_iter().enumerate() {
        let name = names[index];
        let short = if name.plain().chars().count() > 2 * WIDEST {
            fallback.into()
        } else {
            name.clone()
        };
        label((x, 20.0), short.toned(Tone::Series(index as u8)), anchor);
    }
    let lines = |region: &Region| match (&region.samples[..], region.is_empty.bound()) {
        ([], None) => vec![math("∅").toned(Tone::Muted)],
        ([], Some(_)) => vec![Text::from("none found").toned(Tone::Muted)],
        (samples, _) => samples.iter().map(fitted).collect(),
    };
    for (region, x) in regions.iter().zip([115.0, 260.0, 405.0]) {
        let lines = lines(region);
        let top = 132.0 - LINE * (lines.len() - 1) as f64 / 2.0;
        for (row, line) in lines.into_iter().enumerate() {
            label((x, top + LINE * row as f64), line, Anchor::Middle);
        }
    }
    label(
        (260.0, 252.0),
        Text::join(lines(&regions[3]), math(",  ")),
        Anchor::Middle,
    );
    let ellipse = |index: u8, x| Shape::Ellipse {
        centre: (x, 132.0),
        radii: (152.0, 98.0),
        paint: Paint::Tint(Tone::Series(index)),
    };
    shapes.splice(1..1, [ellipse(0, 186.0), ellipse(1, 334.0)]);
    Figure {
        description: format!("A Venn diagram. {relation}"),
        size,
        shapes,
    }
}
