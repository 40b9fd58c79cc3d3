//! Transition tables in CSV, TSV and Excel files. The sheet is found among titles and blank rows,
//! and is then read as the table of a block, so a cell may hold whatever it may there.

mod find;
#[cfg(test)]
mod tests;
pub mod tock;
pub mod workbook;
mod write;

use std::collections::HashSet;
use std::sync::LazyLock;

use deltahat_core::notation::{is_empty_set, is_epsilon, quote, unquote};
use deltahat_core::{Budget, Error, Parsed, Result};
use deltahat_lang::{Kind, Session, Value};
pub use write::{form, no_table_for};

use self::find::{Row, Sheet, records, split_marks};
use super::cell;

/// What stands for a date in a workbook. Excel makes one of the like of `1/2`.
const DATE: &str = "(a date)";

/// The keywords of the kinds that a table can hold.
pub fn tabled_kinds() -> &'static [&'static str] {
    static KEYWORDS: LazyLock<Vec<&str>> = LazyLock::new(|| {
        let has_table = |kind: &&Kind| {
            kind.files
                .iter()
                .any(|form| form.extensions.contains(&"csv"))
        };
        crate::LIBRARY
            .blocks()
            .filter(has_table)
            .map(|kind| kind.keyword)
            .collect()
    });
    &KEYWORDS
}

pub fn read(
    text: &str,
    kind: Option<&str>,
    session: &Session,
    budget: &Budget,
) -> Result<Parsed<Value>> {
    read_rows(records(text, budget)?, kind, session, budget)
}

fn read_rows(
    rows: Vec<Row>,
    kind: Option<&str>,
    session: &Session,
    budget: &Budget,
) -> Result<Parsed<Value>> {
    let Parsed {
        value: sheet,
        mut warnings,
    } = Sheet::find(rows, budget)?;
    let mut rows = [&sheet.heading].into_iter().chain(&sheet.rows);
    if let Some(row) = rows.find(|row| row.cells.iter().any(|cell| cell == DATE)) {
        return Err(
            Error::new(format!("row {} holds a date", row.line)).with_hint(
                "a spreadsheet takes 1/2 for a date; format the cells as text and retype it",
            ),
        );
    }
    let names: HashSet<&str> = sheet
        .rows
        .iter()
        .map(|row| split_marks(&row.cells[0]).1)
        .collect();
    let kind = kind
        .or(sheet.kind)
        .unwrap_or_else(|| guess_kind(&sheet, &names));
    // Each line of the block comes from one row of the file, for the sake of errors.
    let mut lines = vec![(0, format!("{kind} M {{"))];
    lines.extend(sheet.directives.iter().cloned());
    let heading = sheet.heading.cells[1..]
        .iter()
        .map(|cell| protect(cell, is_sign(cell)));
    lines.push((
        sheet.heading.line,
        format!("| δ | {} |", heading.collect::<Vec<_>>().join(" | ")),
    ));
    for row in &sheet.rows {
        budget.tick()?;
        let (marks, name) = split_marks(&row.cells[0]);
        let protect = |cell: &str| protect(cell, names.contains(cell) && is_phrase(cell));
        let cells: Vec<String> = row.cells[1..].iter().map(|cell| protect(cell)).collect();
        lines.push((
            row.line,
            format!("| {marks}{} | {} |", protect(name), cells.join(" | ")),
        ));
    }
    let block: String = lines.iter().map(|(_, line)| format!("{line}\n")).collect();
    let place = |line: usize| match lines.get(line - 1) {
        Some((row @ 1.., _)) => format!("row {row}, read as a table for `{kind}`: "),
        _ => String::new(),
    };
    let read = cell::evaluate(&(block + "}"), session, place)?;
    warnings.extend(read.warnings);
    Ok(Parsed {
        value: read.value,
        warnings,
    })
}

/// A cell's name in a spreadsheet, such as `B3`. Lines count from 1, and columns from 0.
fn address(line: usize, column: usize) -> String {
    let mut address = line.to_string();
    let mut rest = column + 1;
    while rest > 0 {
        address.insert(0, char::from(b'A' + ((rest - 1) % 26) as u8));
        rest = (rest - 1) / 26;
    }
    address
}

/// A heading such as `,` or `|`, which is a symbol here but punctuation in a block.
fn is_sign(cell: &str) -> bool {
    cell.parse::<char>()
        .is_ok_and(|sign| sign.is_ascii_punctuation())
}

/// A state's name with spaces in it, such as `Door open`.
fn is_phrase(cell: &str) -> bool {
    cell.contains(' ') && !cell.starts_with(['{', '(', '[', '\''])
}

/// The cell, quoted if that is `wanted` or if it would otherwise reach beyond itself.
fn protect(cell: &str, wanted: bool) -> String {
    let bare = outside_quotes(cell);
    let depth = |depth: usize, c| {
        if c == '}' {
            depth.checked_sub(1)
        } else {
            Some(depth + usize::from(c == '{'))
        }
    };
    let leaks = bare.contains(['|', ';'])
        || bare.contains("//")
        || bare.chars().try_fold(0, depth) != Some(0);
    if wanted || leaks {
        quote(cell)
    } else {
        cell.to_owned()
    }
}

/// The text with each quoted name replaced by a letter.
fn outside_quotes(mut cell: &str) -> String {
    let mut bare = String::new();
    while let Some(character) = cell.chars().next() {
        let quoted =
            unquote(cell).filter(|_| !bare.ends_with(|c: char| c.is_alphanumeric() || c == '\''));
        bare.push(if quoted.is_some() { 'x' } else { character });
        cell = &cell[quoted.map_or(character.len_utf8(), |(_, len)| len)..];
    }
    bare
}

fn guess_kind(sheet: &Sheet, names: &HashSet<&str>) -> &'static str {
    let squeezed = |text: &str| text.replace(' ', "");
    let names: HashSet<String> = names.iter().map(|name| squeezed(name)).collect();
    let cells = sheet
        .rows
        .iter()
        .flat_map(|row| &row.cells[1..])
        .map(|cell| squeezed(cell));
    let cells: Vec<String> = cells
        .filter(|cell| !names.contains(cell) && !is_empty_set(cell))
        .map(|cell| outside_quotes(&cell))
        .collect();
    let headings = &sheet.heading.cells[1..];
    let has = |keyword: &str| {
        sheet
            .directives
            .iter()
            .any(|(_, line)| line.starts_with(keyword))
    };
    let is_tm_move = |cell: &String| {
        let parts: Vec<&str> = cell.trim_end_matches([')', '}']).split(',').collect();
        parts.len() >= 3
            && matches!(parts[parts.len() - 1], "L" | "R" | "S" | "N")
            && !names.contains(parts[parts.len() - 1])
    };
    let any = |test: fn(&String) -> bool| cells.iter().any(test);
    let is_pair =
        |heading: &String| outside_quotes(heading).contains([',', '/']) && !is_sign(heading);
    if has("stack") || has("accept by") {
        "pda"
    } else if has("blank") || has("tape") || cells.iter().any(is_tm_move) {
        "tm"
    } else if headings
        .iter()
        .any(|heading| ["out", "output"].contains(&heading.to_lowercase().as_str()))
    {
        "moore"
    } else if headings.iter().all(is_pair) && any(|cell| cell.contains('(')) {
        "pda"
    } else if any(|cell| cell.contains('/')) {
        "mealy"
    } else if headings
        .iter()
        .any(|heading| is_epsilon(heading) || heading == "∈")
        || any(|cell| cell.contains(['{', ',']))
    {
        "nfa"
    } else {
        "dfa"
    }
}
