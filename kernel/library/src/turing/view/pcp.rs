//! Correspondence problems as dominoes, and the search for a match.

use deltahat_core::turing::{Cause, Obstacle, PartialMatch, Pcp, Surplus};
use deltahat_core::{Recorder, Word};
use deltahat_doc::{Anchor, Doc, Figure, Paint, Shape, Table, Text, Tone, math, plural, text};

use crate::machine::view::MOST_ROWS;

const MOST_DOMINOES: usize = 120;
const MOST_NUMBERS: usize = 40;
const MOST_ROWS_SEARCHED: usize = 60;
const WIDTH: f64 = 720.0;
const HALF: f64 = 28.0;
const CHARACTER: f64 = 9.0;
/// Room for a tile and its number.
const LINE: f64 = 2.0 * HALF + 28.0;

/// Tiles counted from 0, as a reader counts them.
pub fn numbers(tiles: &[usize]) -> Text {
    let more = (tiles.len() > MOST_NUMBERS).then(|| math("…"));
    Text::join(
        tiles
            .iter()
            .take(MOST_NUMBERS)
            .map(|tile| Text::from(tile + 1))
            .chain(more),
        ", ",
    )
}

/// These tiles side by side, wrapped into lines. Copies of a tile have one colour.
pub fn dominoes(problem: &Pcp, row: &[usize], gap: f64) -> Doc {
    let mut shapes = Vec::new();
    let mut spoken = Vec::new();
    let mut x = 1.0;
    let mut y = 0.0;
    let mut widest = 0.0_f64;
    for &index in row.iter().take(MOST_DOMINOES) {
        let tile = &problem.tiles()[index];
        let halves = [&tile.top, &tile.bottom].map(Text::from);
        let longest = halves
            .iter()
            .map(|half| half.plain().chars().count())
            .max()
            .unwrap_or(0)
            .max(2);
        let width = 16.0 + CHARACTER * longest as f64;
        if x > 1.0 && x + width > WIDTH {
            x = 1.0;
            y += LINE;
        }
        spoken.push(format!(
            "{}: {} / {}",
            index + 1,
            halves[0].plain(),
            halves[1].plain()
        ));
        let label = |down: f64, text: Text| Shape::Label {
            at: (x + width / 2.0, y + down),
            text,
            anchor: Anchor::Middle,
        };
        shapes.push(label(10.0, Text::from(index + 1).toned(Tone::Muted)));
        for (top, half) in [20.0, 20.0 + HALF].into_iter().zip(halves) {
            let paint = Paint::Tint(Tone::Series((index % 256) as u8));
            shapes.push(Shape::Rectangle {
                corner: (x, y + top),
                size: (width, HALF),
                paint,
            });
            shapes.push(label(top + HALF / 2.0, half));
        }
        widest = widest.max(x + width);
        x += width + gap;
    }
    let description = format!("Tiles {}", spoken.join("; "));
    let mut doc = Doc::of(Figure {
        description,
        size: (widest + 1.0, y + LINE),
        shapes,
    });
    if row.len() > MOST_DOMINOES {
        doc.callout(
            Tone::Muted,
            format!("The first {MOST_DOMINOES} of {} tiles.", row.len()),
        );
    }
    doc
}

pub fn definition(problem: &Pcp) -> Doc {
    let mut doc = dominoes(
        problem,
        &(0..problem.tiles().len()).collect::<Vec<_>>(),
        14.0,
    );
    if problem.is_modified() {
        doc.callout(
            Tone::Muted,
            "The modified problem: a match must start with tile 1.",
        );
    }
    doc
}

pub fn matched(problem: &Pcp, row: &[usize]) -> Doc {
    let mut doc = Doc::new();
    let opening = format!("A shortest match has {}: ", plural(row.len(), "tile"));
    doc.callout(
        Tone::Good,
        text![
            opening,
            numbers(row),
            ". Both halves spell ",
            &problem.spell(row).top,
            "."
        ],
    );
    doc.append(dominoes(problem, row, 0.0));
    doc
}

fn surplus(discarded: &Surplus) -> Text {
    let (ahead, behind) = if discarded.top {
        ("top", "bottom")
    } else {
        ("bottom", "top")
    };
    let counted = discarded
        .symbol
        .as_ref()
        .map_or("symbols".into(), |symbol| text!["of ", symbol]);
    let (subject, verb, object) = if discarded.tiles.len() == 1 {
        ("Tile ", " has", "it")
    } else {
        ("Tiles ", " have", "them")
    };
    let rest = format!(
        " on the {ahead}, and no usable tile has more on the {behind}, so no match uses {object}. "
    );
    text![
        subject,
        numbers(&discarded.tiles),
        verb,
        " more ",
        counted,
        rest
    ]
}

/// The proof that there is no match.
pub fn obstacle(problem: &Pcp, obstacle: &Obstacle) -> Text {
    let mut proof = Text::join(
        obstacle.discarded.iter().take(MOST_NUMBERS).map(surplus),
        "",
    );
    if obstacle.discarded.len() > MOST_NUMBERS {
        proof.push("More tiles are ruled out in the same way. ");
    }
    let other = if obstacle.discarded.is_empty() {
        ""
    } else {
        "other "
    };
    proof.push(match obstacle.cause {
        Cause::NothingLeft if problem.is_modified() => {
            "But a match must start with tile 1.".to_owned()
        }
        Cause::NothingLeft => "That leaves no tile.".to_owned(),
        Cause::NoStart if problem.is_modified() => {
            "The halves of tile 1 start differently, so no match starts with it.".to_owned()
        }
        Cause::NoStart => {
            format!("In every {other}tile the halves start differently, so none can begin a match.")
        }
        Cause::NoEnd => {
            format!("In every {other}tile the halves end differently, so none can end a match.")
        }
        Cause::Exhausted {
            overhangs,
            backwards,
        } => format!(
            "Building rows from the {} reaches only {} (what the longer half has beyond the \
             other), and none leads to a match.",
            if backwards { "right" } else { "left" },
            plural(overhangs, "overhang")
        ),
        _ => String::new(),
    });
    proof
}

pub fn search(problem: &Pcp, rows: &Recorder<PartialMatch>) -> Doc {
    let mut doc = Doc::new();
    doc.title("The search for a match")
        .append(definition(problem))
        .paragraph(
            "First set aside any tile that puts one half ahead in length, or in the count of a \
             symbol, when no tile makes up for it. Then build rows, shortest first, keeping those \
             whose halves agree as far as both go. What can follow a row depends only on its \
             overhang, so an overhang that was met before is not followed again.",
        );
    let mut table = Table::new(["Tiles", "Top", "Bottom", "Overhang", ""]);
    for partial in rows.steps().iter().take(MOST_ROWS_SEARCHED) {
        let spelled = problem.spell(&partial.row);
        let (overhang, remark) = match (partial.overhang.is_empty(), partial.seen) {
            (true, _) => (math("ε"), Text::from("a match").toned(Tone::Good)),
            (_, seen) => (
                text![
                    &partial.overhang,
                    if partial.top { " on top" } else { " below" }
                ],
                if seen {
                    Text::from("met before").toned(Tone::Muted)
                } else {
                    Text::default()
                },
            ),
        };
        table.row([
            numbers(&partial.row),
            Text::from(&spelled.top),
            Text::from(&spelled.bottom),
            overhang,
            remark,
        ]);
    }
    table.left_out = rows.steps().len() - table.rows.len() + rows.left_out();
    if !table.rows.is_empty() {
        doc.step("The rows that agree so far").push(table);
    }
    doc
}

/// Tiles as a table, with something said about each.
pub fn table<'a>(
    tiles: impl ExactSizeIterator<Item = (usize, &'a Word, &'a Word, Text)>,
    last: &str,
) -> Table {
    let mut table = Table::new(["Tile", "Top", "Bottom", last]).with_row_heads();
    table.left_out = tiles.len().saturating_sub(MOST_ROWS);
    for (index, top, bottom, about) in tiles.take(MOST_ROWS) {
        table.row([(index + 1).into(), top.into(), bottom.into(), about]);
    }
    table
}
