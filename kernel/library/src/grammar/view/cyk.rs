//! The CYK triangle and how it is filled.

use std::ops::Range;

use deltahat_core::grammar::{CykStep, CykTable, Grammar};
use deltahat_core::{Recorder, Word};
use deltahat_doc::{Doc, Table, Text, Tone, math, sub, text};

use super::notation::table;
use super::stages::prose;
use super::{letter, rule};
use crate::machine::view::abridged_set;

const LONGEST_WORD_SHOWN: usize = 40;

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

pub fn working(grammar: &Grammar, word: &Word, cyk: &CykTable, steps: &Recorder<CykStep>) -> Doc {
    let label =
        |span: &Range<usize>| text![math("X"), sub(format!("{},{}", span.start + 1, span.end))];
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
    if !cells.is_empty() {
        doc.push(table(
            ["Cell", "Substring", "Rules that apply", "Variables"],
            rows,
            0,
        ));
    }
    if steps.left_out() > 0 {
        doc.callout(Tone::Muted, "The working of the later cells is left out.");
    }
    doc
}
