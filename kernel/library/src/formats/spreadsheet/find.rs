//! Finds the table in a sheet, among titles, notes, blank rows and blank columns.

use std::collections::{HashMap, HashSet};

use deltahat_core::notation::is_empty_set;
use deltahat_core::{Budget, Error, Parsed, Result, Warning};

use super::tabled_kinds;

/// Directives that no mark in a table can stand for. A title has a capital, so these have none.
const DIRECTIVES: [&str; 10] = [
    "accept by ",
    "alphabet ",
    "blank ",
    "heads ",
    "reject ",
    "stack ",
    "symbols ",
    "tape ",
    "tapes ",
    "tracks ",
];
const START: [&str; 4] = ["start", "initial", "start state", "initial state"];
const FINAL: [&str; 7] = [
    "accept",
    "accepting",
    "final",
    "accept states",
    "accepting states",
    "final states",
    "final state",
];
const CORNERS: [&str; 8] = [
    "",
    "δ",
    "delta",
    "q",
    "state",
    "states",
    "present state",
    "current state",
];
pub const NOTES: [&str; 7] = [
    "note",
    "notes",
    "comment",
    "comments",
    "remarks",
    "description",
    "meaning",
];
const DELIMITERS: [u8; 3] = *b"\t;,";
const ARROWS: [&str; 5] = ["-->", "->", "→", "⟶", ">"];

#[derive(Clone)]
pub struct Row {
    /// Counted from 1.
    pub line: usize,
    pub cells: Vec<String>,
}

/// The heading and the rows are equally wide, and start with the column of states.
pub struct Sheet {
    /// What a title row that is only `nfa` or the like says.
    pub kind: Option<&'static str>,
    pub directives: Vec<(usize, String)>,
    pub heading: Row,
    pub rows: Vec<Row>,
}

/// The marks of a start or final state, as a block writes them, and the name.
pub fn split_marks(cell: &str) -> (String, &str) {
    let mut name = cell;
    let mut marks = String::new();
    loop {
        let arrow = ARROWS
            .iter()
            .find_map(|arrow| name.strip_prefix(arrow))
            .map(|rest| ("-> ", rest));
        let Some((mark, rest)) = arrow.or_else(|| {
            name.strip_prefix('*')
                .or(name.strip_suffix('*'))
                .map(|rest| ("*", rest))
        }) else {
            return (marks, name);
        };
        marks += mark;
        name = rest.trim();
    }
}

pub fn marks_start(cell: &str) -> bool {
    split_marks(cell).0.contains('>')
}

pub fn is_corner(cell: &str) -> bool {
    CORNERS.contains(&cell.to_lowercase().as_str())
}

/// Whether the column holds outputs or marks, and no moves.
pub fn is_special_heading(cell: &str) -> bool {
    let heading = cell.trim_end_matches('?').to_lowercase();
    let mut special = START.iter().chain(&FINAL).chain(&["out", "output"]);
    special.any(|word| *word == heading)
}

/// A cell's text on one line, without what cannot be seen.
pub fn tidied(cell: &str) -> String {
    cell.replace(['\n', '\r', '\u{a0}'], " ")
        .replace(['\u{200b}', '\u{feff}'], "")
        .trim()
        .to_owned()
}

impl Row {
    fn filled(&self) -> impl Iterator<Item = &str> {
        self.cells
            .iter()
            .map(String::as_str)
            .filter(|cell| !cell.is_empty())
    }

    pub fn is_wide(&self) -> bool {
        self.filled().nth(1).is_some()
    }

    pub fn is_directive(&self) -> bool {
        let starts_it = |directive: &&str| self.first().starts_with(directive);
        !self.is_wide() && DIRECTIVES.iter().any(starts_it)
    }

    /// Empty beyond the end of the row.
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }

    pub fn first(&self) -> &str {
        self.filled().next().unwrap_or("")
    }
}

impl Sheet {
    pub fn find(mut rows: Vec<Row>, budget: &Budget) -> Result<Parsed<Self>> {
        if let Some(row) = rows.iter().find(|row| {
            row.filled()
                .any(|cell| ["#NAME?", "#REF!", "#VALUE!", "#ERROR!"].contains(&cell))
        }) {
            return Err(Error::new(format!(
                "row {} holds a spreadsheet's error instead of its text",
                row.line
            ))
            .with_hint("a cell that starts with -> is taken for a formula; start it with → or >"));
        }
        let (kind, directives) = take_directives(&mut rows);
        let is_start = |row: &Row| marks_start(row.first());
        let before_start = rows.iter().position(is_start).unwrap_or(rows.len());
        let left = rows
            .iter()
            .filter(|row| is_start(row) || row.is_wide())
            .filter_map(|row| row.cells.iter().position(|cell| !cell.is_empty()))
            .min()
            .unwrap_or(0);
        rows.iter_mut()
            .for_each(|row| drop(row.cells.drain(..left.min(row.cells.len()))));
        rows.retain(|row| !row.first().is_empty());
        join_mark_column(&mut rows);

        let mentioned: HashSet<String> = rows
            .iter()
            .flat_map(|row| row.cells.iter().skip(1))
            .flat_map(|cell| words(cell))
            .collect();
        let has_corner = |row: &Row| {
            let corner = &row.cells[0];
            is_corner(corner)
                && !mentioned.contains(corner)
                && row.cells[1..].iter().any(|cell| !cell.is_empty())
        };
        let candidates = &rows[..before_start.min(rows.len())];
        let top = candidates
            .iter()
            .rposition(has_corner)
            .or_else(|| heading_without_corner(&rows, candidates.len()));
        let Some(top) = top.filter(|top| top + 1 < rows.len()) else {
            return Err(Error::new("the file has no transition table").with_hint(
                "a row of symbols comes first, then a row for each state, as in →q0,q1,q0",
            ));
        };
        let mut rows = rows.split_off(top);
        let mut warnings = Vec::new();
        rows.retain(|row| {
            let is_note = !row.is_wide()
                && (row.cells[0].contains(' ') || row.cells[0].starts_with("```"))
                && split_marks(&row.cells[0]).0.is_empty()
                && !mentioned.contains(&row.cells[0])
                && !row.cells[0].starts_with('\'');
            if is_note {
                warnings.push(Warning::new(
                    format!(
                        "Row {} is taken for a note, not a state, and is left out.",
                        row.line
                    ),
                    None,
                ));
            }
            !is_note
        });
        let width = rows.iter().map(|row| row.cells.len()).max().unwrap_or(0);
        budget.reserve(
            width
                .saturating_mul(rows.len())
                .saturating_mul(size_of::<String>()),
        )?;
        rows.iter_mut()
            .for_each(|row| row.cells.resize(width, String::new()));
        let names: HashSet<String> = rows[1..]
            .iter()
            .map(|row| split_marks(&row.cells[0]).1.to_owned())
            .collect();
        for column in (1..width).rev() {
            budget.tick()?;
            let is_notes = NOTES.contains(&rows[0].cells[column].to_lowercase().as_str())
                && !rows[1..]
                    .iter()
                    .any(|row| names.contains(&row.cells[column]));
            if is_notes {
                warnings.push(Warning::new(
                    format!(
                        "The column {} is taken for notes, and is left out.",
                        rows[0].cells[column]
                    ),
                    None,
                ));
            }
            if is_notes
                || rows.iter().all(|row| row.cells[column].is_empty())
                || apply_flags(&mut rows, column)
            {
                rows.iter_mut()
                    .for_each(|row| drop(row.cells.remove(column)));
            }
        }
        let heading = rows.remove(0);
        Ok(Parsed {
            value: Self {
                kind,
                directives,
                heading,
                rows,
            },
            warnings,
        })
    }
}

/// Among the first `above` rows, the last wide one that has nothing to do with the states, since a
/// title may be as wide; or else the first wide one.
fn heading_without_corner(rows: &[Row], above: usize) -> Option<usize> {
    let names: HashSet<&str> = rows
        .iter()
        .map(|row| split_marks(&row.cells[0]).1)
        .collect();
    let below: HashSet<String> = rows[above..]
        .iter()
        .flat_map(Row::filled)
        .flat_map(words)
        .collect();
    let is_apart = |row: &Row| {
        let is_known = |word: String| names.contains(word.as_str()) || below.contains(&word);
        let (marks, name) = split_marks(&row.cells[0]);
        marks.is_empty()
            && !below.contains(name)
            && !row
                .filled()
                .skip(1)
                .any(|cell| is_empty_set(cell) || words(cell).any(is_known))
    };
    let wide = || (0..above).filter(|&index| rows[index].is_wide());
    wide()
        .take_while(|&index| above < rows.len() && is_apart(&rows[index]))
        .last()
        .or_else(|| wide().next())
}

/// A cell, and the names inside it.
fn words(cell: &str) -> impl Iterator<Item = String> {
    cell.split([',', '/', '{', '}', '(', ')'])
        .chain([cell])
        .map(|word| word.trim().to_owned())
        .filter(|word| !word.is_empty())
}

/// The rows that are not blank, split by the delimiter that is named, that follows a corner `δ`,
/// or else that cuts the most rows into the same number of cells.
pub fn records(text: &str, budget: &Budget) -> Result<Vec<Row>> {
    let named = text
        .strip_prefix("sep=")
        .and_then(|rest| rest.bytes().next());
    let after_corner = text.lines().find_map(|line| {
        line.strip_prefix('δ')?
            .bytes()
            .next()
            .filter(|next| DELIMITERS.contains(next))
    });
    let mut best: (usize, Vec<Row>) = (0, Vec::new());
    for delimiter in named
        .or(after_corner)
        .map_or(DELIMITERS.to_vec(), |only| vec![only])
    {
        let mut reader = csv::ReaderBuilder::new()
            .delimiter(delimiter)
            .has_headers(false)
            .flexible(true)
            .from_reader(text.as_bytes());
        let mut widths = HashMap::<usize, usize>::new();
        let mut rows = Vec::new();
        for record in reader.records().skip(usize::from(named.is_some())) {
            budget.tick()?;
            let record =
                record.map_err(|error| Error::new(format!("the table is damaged: {error}")))?;
            // A record's position is that of the blank lines before it.
            let blank_lines = |at: &csv::Position| {
                text.as_bytes()[at.byte() as usize..]
                    .iter()
                    .take_while(|byte| **byte == b'\n')
                    .count()
            };
            let line = record
                .position()
                .map_or(0, |at| at.line() as usize + blank_lines(at));
            let cells = record.iter().map(tidied);
            let row = Row {
                line,
                cells: cells.collect(),
            };
            *widths.entry(record.len()).or_default() += usize::from(record.len() > 1);
            rows.extend((!row.first().is_empty()).then_some(row));
        }
        let split = widths.into_values().max().unwrap_or(0);
        if split > best.0 || best.1.is_empty() {
            best = (split, rows);
        }
    }
    Ok(best.1)
}

/// Removes the rows that are directives or name the kind of machine.
fn take_directives(rows: &mut Vec<Row>) -> (Option<&'static str>, Vec<(usize, String)>) {
    let names: HashSet<String> = rows
        .iter()
        .map(|row| split_marks(row.first()).1.to_owned())
        .collect();
    let mentioned: HashSet<String> = rows
        .iter()
        .flat_map(|row| row.filled().skip(1))
        .flat_map(words)
        .collect();
    let mut kind = None;
    let mut directives = Vec::new();
    let mut is_above = true;
    rows.retain(|row| {
        let first = row.first();
        let is_alone = row.filled().count() == 1;
        is_above &= is_alone && !row.cells[0].is_empty();
        if let Some(named) = tabled_kinds()
            .iter()
            .find(|kind| is_above && kind.eq_ignore_ascii_case(first))
        {
            kind = Some(*named);
            return false;
        }
        let (keyword, values) = match first.split_once(' ').filter(|_| is_alone) {
            Some((keyword, values)) => (keyword, values.split(',').map(str::trim).collect()),
            None => (first, row.filled().skip(1).collect::<Vec<_>>()),
        };
        let spelled = keyword.trim_end_matches(':').to_lowercase();
        let lists_states = !values.is_empty()
            && values.iter().all(|value| names.contains(*value))
            && !mentioned.contains(keyword);
        let line = match () {
            () if lists_states && START.contains(&spelled.as_str()) => {
                format!("start {}", values.join(", "))
            }
            () if lists_states && FINAL.contains(&spelled.as_str()) => {
                format!("accept {}", values.join(", "))
            }
            () if row.is_directive() => first.to_owned(),
            () => return true,
        };
        directives.push((row.line, line));
        false
    });
    (kind, directives)
}

/// Joins a first column that holds only `→` and `*` to the names beside it.
fn join_mark_column(rows: &mut [Row]) {
    let is_marks = |row: &Row| !row.cells[0].is_empty() && split_marks(&row.cells[0]).1.is_empty();
    if rows.iter().any(is_marks) {
        for row in rows.iter_mut().filter(|row| row.cells.len() > 1) {
            let marks = row.cells.remove(0);
            row.cells[0].insert_str(0, &marks);
        }
    }
}

/// Turns a column such as `Final`, with `yes` or `x` in it, into marks; says whether it was one.
fn apply_flags(rows: &mut [Row], column: usize) -> bool {
    const YES: [&str; 9] = ["yes", "y", "true", "t", "1", "x", "*", "✓", "→"];
    const NO: [&str; 7] = ["", "no", "n", "false", "f", "0", "-"];
    let heading = rows[0].cells[column].trim_end_matches('?').to_lowercase();
    let mark = if START.contains(&heading.as_str()) {
        "→"
    } else {
        "*"
    };
    if mark == "*" && !FINAL.contains(&heading.as_str()) {
        return false;
    }
    let flags: Vec<String> = rows[1..]
        .iter()
        .map(|row| row.cells[column].to_lowercase())
        .collect();
    // A lone F is as likely to mean "final" as "false".
    let is_unclear = flags.iter().any(|flag| flag == "f") && !flags.iter().any(|flag| flag == "t");
    if is_unclear
        || !flags
            .iter()
            .all(|flag| YES.contains(&flag.as_str()) || NO.contains(&flag.as_str()))
    {
        return false;
    }
    // Beside marks, the column either repeats them or, with states such as 0 and 1, is a symbol's.
    let is_marked = |row: &Row| {
        split_marks(&row.cells[0])
            .0
            .contains(if mark == "*" { '*' } else { '>' })
    };
    if rows[1..].iter().any(is_marked) {
        let names: HashSet<&str> = rows[1..]
            .iter()
            .map(|row| split_marks(&row.cells[0]).1)
            .collect();
        let repeats = |(row, flag): (&Row, &String)| {
            is_marked(row) == YES.contains(&flag.as_str())
                && !names.contains(row.cells[column].as_str())
        };
        return rows[1..].iter().zip(&flags).all(repeats);
    }
    for (row, _) in rows[1..]
        .iter_mut()
        .zip(flags)
        .filter(|(_, flag)| YES.contains(&flag.as_str()))
    {
        row.cells[0].insert_str(0, mark);
    }
    true
}
