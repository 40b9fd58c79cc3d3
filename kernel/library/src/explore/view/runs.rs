//! The table of the runs on several words.

use deltahat_core::{Answer, Bound, Verdict, Word};
use deltahat_doc::{Doc, Table, Text, Tone, math, plural, text};
use deltahat_lang::{Judgement, Tabled, Value};
use serde_json::{Map, Value as Json};

use crate::explore::runs::Row;
use crate::machine::view::MOST_ROWS;

pub struct Layout {
    pub has_output: bool,
    pub has_steps: bool,
    pub is_compared: bool,
    /// How many symbols at the start of each output are not compared.
    pub skipped: usize,
}

pub fn tabled(rows: &[Row], layout: &Layout) -> Tabled {
    Tabled {
        members: rows
            .iter()
            .map(|row| Value::shared(row.outcome.clone()))
            .collect(),
        keys: rows.iter().map(|row| keys(row, layout)).collect(),
        table: table(rows, layout),
        judgement: layout.is_compared.then(|| judgement(rows, layout)),
    }
}

fn keys(row: &Row, layout: &Layout) -> Map<String, Json> {
    let mut keys = Map::new();
    keys.insert("word".to_owned(), row.word.text().into());
    if layout.is_compared {
        let expected = match &row.expected.output {
            Some(output) => output.as_str().into(),
            None => row.expected.accepted.into(),
        };
        keys.insert("expected".to_owned(), expected);
        keys.insert("agrees".to_owned(), row.agrees(layout.skipped).into());
    }
    keys
}

fn is_specified(row: &Row) -> bool {
    let expected = &row.expected;
    expected.accepted.is_some() || expected.output.is_some() || expected.is_unknown
}

fn table(rows: &[Row], layout: &Layout) -> Doc {
    if rows.is_empty() {
        return Doc::of(Text::from("There are no words to run."));
    }
    let head = [
        ("Word", true),
        ("Result", true),
        ("Output", layout.has_output),
        ("Steps", layout.has_steps),
        ("Expected", layout.is_compared),
        ("Agrees", layout.is_compared),
    ];
    let mut table = Table::new(
        head.iter()
            .filter(|(_, is_shown)| *is_shown)
            .map(|(title, _)| *title),
    );
    table.left_out = rows.len().saturating_sub(MOST_ROWS);
    let mut shown: Vec<&Row> = rows.iter().collect();
    if table.left_out > 0 && layout.is_compared {
        // The rows that are cut are to be those that agree.
        shown.sort_by_key(|row| row.agrees(layout.skipped) == Some(true));
    }
    for row in shown.into_iter().take(MOST_ROWS) {
        let cells = cells(row, layout).into_iter().zip(head);
        table.row(
            cells
                .filter(|(_, (_, is_shown))| *is_shown)
                .map(|(cell, _)| cell),
        );
    }
    Doc::of(table)
}

fn cells(row: &Row, layout: &Layout) -> [Text; 6] {
    let outcome = &row.outcome;
    // In a comparison the colours are kept for what is right and wrong.
    let tone = match outcome.verdict.answer() {
        Answer::Unknown => Tone::Warning,
        _ if layout.is_compared || outcome.label == "Halted" => Tone::Normal,
        Answer::Yes => Tone::Good,
        Answer::No => Tone::Bad,
    };
    let expected = match (&row.expected.output, row.expected.accepted) {
        (Some(output), Some(false)) => text!["Rejected, with ", &Word::of_chars(output)],
        (Some(output), _) => Text::from(&Word::of_chars(output)),
        (None, Some(true)) => "Accepted".into(),
        (None, Some(false)) => "Rejected".into(),
        (None, None) if row.expected.is_unknown => "Unknown".into(),
        (None, None) => "not an input".into(),
    };
    let agrees = match row.agrees(layout.skipped) {
        _ if !is_specified(row) => math("–"),
        Some(true) => Text::from("yes").toned(Tone::Good),
        Some(false) => Text::from("no").toned(Tone::Bad),
        None => Text::from("unknown").toned(Tone::Warning),
    };
    [
        Text::from(&row.word),
        Text::from(outcome.label).toned(tone),
        outcome
            .output
            .as_ref()
            .map_or_else(|| math("–"), Text::from),
        math(outcome.steps.to_string()),
        expected,
        agrees,
    ]
}

/// It is about these words alone, and says so.
fn judgement(rows: &[Row], layout: &Layout) -> Judgement {
    let specified = || rows.iter().filter(|row| is_specified(row));
    let with = |agreement| specified().filter(move |row| row.agrees(layout.skipped) == agreement);
    let words = plural(specified().count(), "word");
    if let Some(first) = with(Some(false)).next() {
        let count = with(Some(false)).count();
        let which = if count == 1 { ": " } else { ", first on " };
        let reason = text![
            format!("The result is wrong on {count} of {words}{which}"),
            &first.word,
            "."
        ];
        return Judgement::new(Verdict::unless(Some(first.word.clone())), reason);
    }
    if let Some(first) = with(None).next() {
        let bound = first
            .outcome
            .verdict
            .bound()
            .unwrap_or(Bound::Count(rows.len(), "runs"));
        let verdict = Verdict::unknown(bound).with_witness(first.word.clone());
        return Judgement::new(
            verdict,
            text!["The run on ", &first.word, " is not settled."],
        );
    }
    let reason = format!("The result is as expected on the {words} tried. Other words may differ.");
    Judgement::new(Verdict::exact(true), reason)
}
