//! The CYK triangle and how it is filled.

use std::ops::Range;

use deltahat_core::grammar::{CykStep, CykTable, Grammar};
use deltahat_core::{Recorder, Word};
use deltahat_doc::{Block, Doc, Scene, Steps, Table, Text, Tone, math, sub, text};

use super::notation::table;
use super::stages::prose;
use super::{letter, rule};
use crate::machine::view::abridged_set;

const LONGEST_WORD_SHOWN: usize = 40;
/// The triangle of a longer word fills a row at a time, and not a cell at a time.
const LONGEST_STEPPED_BY_CELLS: usize = 6;
const LONGEST_STEPPED: usize = 12;

fn cell(grammar: &Grammar, cyk: &CykTable, span: Range<usize>) -> Text {
    abridged_set(cyk.cell(span).map(|variable| letter(grammar, variable)))
}

/// The longest stretch is at the top, and the word along the bottom.
pub fn triangle(grammar: &Grammar, word: &Word, cyk: &CykTable) -> Doc {
    let len = word.len().min(LONGEST_WORD_SHOWN);
    let mut doc = Doc::new();
    if len == 0 {
        return doc;
    }
    let mut table = Table::new(
        [Text::from("Length")]
            .into_iter()
            .chain((1..=len).map(Text::from)),
    )
    .with_row_heads();
    for width in (1..=len).rev() {
        let cells = (0..=len - width).map(|from| {
            let tone = if width < word.len() {
                Tone::Normal
            } else if cyk.accepts() {
                Tone::Good
            } else {
                Tone::Bad
            };
            cell(grammar, cyk, from..from + width).toned(tone)
        });
        table.row([Text::from(width)].into_iter().chain(cells));
    }
    table.row(
        [Text::default()].into_iter().chain(
            word[..len]
                .iter()
                .map(|symbol| Text::from(symbol).toned(Tone::Accent)),
        ),
    );
    doc.push(table);
    if len < word.len() {
        doc.callout(
            Tone::Muted,
            format!(
                "This is the part of the table for the first {len} of {} symbols.",
                word.len()
            ),
        );
    }
    doc
}

pub fn reason(grammar: &Grammar, word: &Word, cyk: &CykTable) -> Text {
    let start = letter(grammar, grammar.start());
    if word.is_empty() {
        let article = if cyk.accepts() { "a" } else { "no" };
        return text![
            format!("There is {article} rule "),
            start,
            math(" → ε"),
            "."
        ];
    }
    let verb = if cyk.accepts() { "is" } else { "is not" };
    text![start, format!(" {verb} in the cell for the whole word.")]
}

fn label(span: &Range<usize>) -> Text {
    text![math("X"), sub(format!("{},{}", span.start + 1, span.end))]
}

/// The `finished` triangle fills from the bottom. Row i of `reasons` is for the cell `spans[i]`.
fn scenes(finished: &Table, reasons: &Table, spans: &[&Range<usize>]) -> Vec<Scene> {
    let len = finished.rows.len() - 1;
    let mut table = finished.clone();
    for cell in table.rows[..len].iter_mut().flat_map(|row| &mut row[1..]) {
        *cell = "\u{a0}".into();
    }
    // Headings as wide as the finished columns keep the table still as it fills.
    for (column, head) in table.head.iter_mut().enumerate().skip(1) {
        let cells = finished.rows.iter().filter_map(|row| row.get(column));
        let widest = cells.map(|cell| cell.plain().chars().count()).max();
        let pad = "\u{2007}".repeat(widest.unwrap_or(0) / 2);
        *head = text![pad.as_str(), &*head, pad.as_str()];
    }
    let empty = Doc::of(Text::from("Start from the word, under an empty table."));
    let mut scenes = vec![Scene::new("", empty).beside(Doc::of(table.clone()))];
    for width in 1..=len {
        let row = len - width;
        let starts: Vec<usize> = (0..=row).collect();
        let by_cells = width > 1 && len <= LONGEST_STEPPED_BY_CELLS;
        for starts in starts.chunks(if by_cells { 1 } else { len }) {
            let mut lit = table.clone();
            for &start in starts {
                let cell = &finished.rows[row][start + 1];
                table.rows[row][start + 1] = cell.clone();
                lit.rows[row][start + 1] = cell.clone().toned(Tone::Series(1));
            }
            let is_filled =
                |span: &Range<usize>| span.len() == width && starts.contains(&span.start);
            let mut own = Table::new(&reasons.head);
            for (cells, span) in reasons.rows.iter().zip(spans) {
                if is_filled(span) {
                    own.row(cells.clone());
                }
            }
            let words = if own.rows.is_empty() {
                Doc::of(Text::from(
                    "No rule applies, wherever the substring is cut.",
                ))
            } else {
                Doc::of(own)
            };
            let title = if by_cells {
                label(&(starts[0]..starts[0] + width))
            } else {
                text!["Substrings of length ", width]
            };
            scenes.push(Scene::new(title, words).beside(Doc::of(lit)));
        }
    }
    scenes
}

pub fn working(grammar: &Grammar, word: &Word, cyk: &CykTable, steps: &Recorder<CykStep>) -> Doc {
    let mut doc = Doc::new();
    doc.title(text!["CYK on ", word]).paragraph(text![
        math("X"),
        sub("i,j"),
        prose(
            " is the set of variables that derive symbols $i$ to $j$. For one symbol $a$, it \
             holds each $A$ with a rule $A → a$. For more, it holds each $A$ with a rule $A → BC$ \
             where $B$ derives a first part and $C$ the rest. Cells that are not listed stay \
             empty."
        ),
    ]);
    let cells: Vec<&[CykStep]> = steps
        .steps()
        .chunk_by(|one, other| one.span == other.span)
        .collect();
    let rows = cells.iter().map(|reasons| {
        let span = &reasons[0].span;
        let splits = reasons
            .chunk_by(|one, other| one.split == other.split)
            .map(|same| {
                let rules = Text::join(same.iter().map(|step| rule(grammar, step.rule)), ", ");
                match same[0].split {
                    Some(at) => text![
                        rules,
                        " from ",
                        label(&(span.start..at)),
                        math(" "),
                        label(&(at..span.end))
                    ],
                    None => rules,
                }
            });
        [
            label(span),
            Text::from(&Word::from(&word[span.clone()])),
            Text::join(splits, ";  "),
            cell(grammar, cyk, span.clone()),
        ]
    });
    let spans: Vec<&Range<usize>> = cells.iter().map(|reasons| &reasons[0].span).collect();
    let reasons = table(
        ["Cell", "Substring", "Rules that apply", "Variables"],
        rows,
        0,
    );
    let is_whole = steps.left_out() == 0 && word.len() <= LONGEST_STEPPED;
    match triangle(grammar, word, cyk).blocks.first() {
        _ if cells.is_empty() => &mut doc,
        Some(Block::Table(finished)) if is_whole => doc.push(Steps {
            scenes: scenes(finished, &reasons, &spans),
            fallback: Doc::of(reasons),
        }),
        _ => doc.push(reasons),
    };
    if steps.left_out() > 0 {
        doc.callout(Tone::Muted, "The working of the later cells is left out.");
    }
    doc
}
