//! Transition tables, with columns split by spaces, tabs or Markdown bars.

use super::quotes::unquoted;
use super::{Cursor, Name};
use crate::{Budget, Error, Result, Span, Warning};

pub(super) struct Table<'a> {
    /// Without the corner.
    pub columns: Vec<Cursor<'a>>,
    pub rows: Vec<Row<'a>>,
}

pub(super) struct Row<'a> {
    pub state: Name,
    pub is_start: bool,
    pub is_final: bool,
    pub cells: Vec<Cursor<'a>>,
}

/// Whether a line only draws a rule, as `|---|---|` does.
pub(super) fn is_rule(line: &Cursor) -> bool {
    let text = line.rest();
    let drawn = |c: char| c.is_whitespace() || "-+|:=─┼".contains(c);
    text.chars().all(drawn)
        && ["--", "==", "──", "|-", ":-", "| - | -"]
            .iter()
            .any(|run| text.contains(run))
}

/// Whether a line begins with the mark of a start or final state.
pub(super) fn is_marked(line: &Cursor) -> bool {
    let mut line = *line;
    line.eat("|");
    line.eat_arrow()
        || line
            .rest()
            .strip_prefix('*')
            .is_some_and(|rest| rest.starts_with(char::is_alphanumeric))
}

/// The number of cells after the name, if the line is read as a row with spaces.
pub(super) fn width(line: &Cursor) -> Option<usize> {
    row(*line, Separator::Spaces)
        .ok()
        .map(|row| row.cells.len())
}

#[derive(Clone, Copy, PartialEq)]
enum Separator {
    Spaces,
    /// Spaces, and the one bar that a blackboard table has after its first column.
    SpacesAndBar,
    Tab,
    Bar,
}

pub(super) fn read<'a>(
    heading: Cursor<'a>,
    lines: &[Cursor<'a>],
    warnings: &mut Vec<Warning>,
    budget: &Budget,
) -> Result<Table<'a>> {
    let separator = separator_of(lines);
    let mut rows = Vec::with_capacity(lines.len());
    for line in lines {
        budget.tick()?;
        rows.push(row(*line, separator)?);
    }
    let mut columns = cells(heading, separator, true);
    if separator == Separator::Spaces && heading.rest().contains('\t') {
        // A spreadsheet has one tab between cells, which may be empty or hold spaces.
        let tabbed = cells(heading, Separator::Tab, true);
        let tabbed_rows: Result<Vec<Row>> = lines
            .iter()
            .map(|line| row(*line, Separator::Tab))
            .collect();
        let fits = |columns: &[Cursor], rows: &[Row]| {
            let width = rows[0].cells.len();
            rows.iter().all(|row| row.cells.len() == width)
                && (width..=width + 1).contains(&columns.len())
        };
        if let Ok(tabbed_rows) = tabbed_rows
            && tabbed.iter().all(|column| !column.is_at_end())
            && fits(&tabbed, &tabbed_rows)
            && (!fits(&columns, &rows) || tabbed_rows[0].cells.len() == tabbed.len())
        {
            columns = tabbed;
            rows = tabbed_rows;
        }
    }
    remove_corner(&mut columns, &rows)?;
    check_shape(&columns, &rows, lines)?;
    if columns.is_empty() {
        warnings.push(Warning::new(
            "The table has no columns, so the machine has no moves.",
            Some(heading.span()),
        ));
    }
    Ok(Table { columns, rows })
}

fn separator_of(lines: &[Cursor]) -> Separator {
    let bars = |line: &Cursor| unquoted(line.rest()).filter(|(_, c)| *c == '|').count();
    match lines.iter().map(bars).min() {
        None | Some(0) => Separator::Spaces,
        Some(1) if !lines[0].rest().starts_with('|') => Separator::SpacesAndBar,
        Some(_) => Separator::Bar,
    }
}

/// Drops what the heading has above the names of the states.
fn remove_corner(columns: &mut Vec<Cursor>, rows: &[Row]) -> Result<()> {
    let blank_corner = columns
        .iter()
        .take_while(|column| column.is_at_end())
        .count();
    columns.drain(..blank_corner);
    let widest = rows.iter().map(|row| row.cells.len()).max().unwrap_or(0);
    if let Some(corner) = columns
        .first()
        .filter(|first| widest < columns.len() || is_corner(first.rest()))
    {
        let mut characters = corner.rest().chars();
        if characters
            .next()
            .is_some_and(|c| c.is_ascii_digit() || "abc".contains(c))
            && characters.next().is_none()
        {
            return Err(corner
                .error(format!(
                    "the table has {} columns, but no row has more than {widest} cells",
                    columns.len()
                ))
                .with_hint("write - where there is no move; a corner cell can be δ"));
        }
        columns.remove(0);
    }
    Ok(())
}

/// Fails unless each column has a heading, and each row a cell for each column.
fn check_shape(columns: &[Cursor], rows: &[Row], lines: &[Cursor]) -> Result<()> {
    if let Some(column) = columns.iter().find(|column| column.is_at_end()) {
        return Err(column.error("this column has no heading"));
    }
    for (row, line) in rows.iter().zip(lines) {
        if row.cells.len() != columns.len() {
            let count =
                |n: usize, noun: &str| format!("{n} {noun}{}", if n == 1 { "" } else { "s" });
            let found = count(row.cells.len(), "cell");
            let wanted = count(columns.len(), "column");
            return Err(line
                .error(format!(
                    "the row of {} has {found}, but the table has {wanted}",
                    row.state.text
                ))
                .with_hint("write - where there is no move, and several states as {p, q}"));
        }
    }
    Ok(())
}

fn is_corner(text: &str) -> bool {
    ["δ", "Δ", "delta", "state", "states"]
        .iter()
        .any(|corner| corner.eq_ignore_ascii_case(text))
}

fn row<'a>(line: Cursor<'a>, separator: Separator) -> Result<Row<'a>> {
    let mut is_start = false;
    let mut stars = 0;
    let mut state = None;
    let mut cells = cells(line, separator, false).into_iter().peekable();
    while let Some(mut cell) = cells.next_if(|cell| state.is_none() || cell.rest() == "*") {
        while !cell.is_at_end() {
            if state.is_none() && (cell.eat_arrow() || cell.eat(">")) {
                is_start = true;
            } else if cell.eat("*") {
                stars += 1;
            } else if state.is_none() {
                state = Some(cell.state()?);
            } else {
                return Err(cell
                    .expected("the next cell")
                    .with_hint("quote a name that has spaces or signs in it"));
            }
        }
    }
    if stars > 1 {
        return Err(line
            .error("this row has more than one `*`")
            .with_hint("one `*` marks a final state"));
    }
    let state = state.ok_or_else(|| Error::new("this row names no state").at(line.span()))?;
    Ok(Row {
        state,
        is_start,
        is_final: stars == 1,
        cells: cells.collect(),
    })
}

fn cells<'a>(line: Cursor<'a>, separator: Separator, is_heading: bool) -> Vec<Cursor<'a>> {
    let text = line.rest();
    let offset = line.span().start;
    let mut spans = pieces(text, |c| match separator {
        Separator::Spaces => c.is_whitespace(),
        Separator::SpacesAndBar => c.is_whitespace() || c == '|',
        Separator::Tab => c == '\t',
        Separator::Bar => c == '|',
    });
    match separator {
        Separator::Tab if !is_heading => {
            let empty_cells = line.following().chars().take_while(|c| *c == '\t').count();
            spans.extend(std::iter::repeat_n(text.len()..text.len(), empty_cells));
        }
        Separator::Tab => {}
        Separator::Bar => {
            spans.retain(|span| !span.is_empty() || (span.start > 0 && span.end < text.len()))
        }
        Separator::Spaces | Separator::SpacesAndBar => spans = joined(text, spans, is_heading),
    }
    spans
        .into_iter()
        .map(|span| line.slice(offset + span.start..offset + span.end))
        .collect()
}

fn pieces(text: &str, separates: impl Fn(char) -> bool) -> Vec<Span> {
    let mut spans = Vec::new();
    let mut start = 0;
    for (at, character) in unquoted(text).filter(|(_, c)| separates(*c)) {
        spans.push(start..at);
        start = at + character.len_utf8();
    }
    spans.push(start..text.len());
    spans
}

/// Puts together the pieces of cells with inner spaces: `{p, q}`, `(p, a Z)`, `p / 1`. In a heading
/// only a comma joins, because a bracket or a slash there is a symbol.
fn joined(text: &str, pieces: Vec<Span>, is_heading: bool) -> Vec<Span> {
    let mut cells: Vec<Span> = Vec::new();
    let mut braces = 0_usize;
    let mut previous = "";
    let mut closer = None;
    for span in pieces.into_iter().filter(|span| !span.is_empty()) {
        let piece = &text[span.clone()];
        let continues = if is_heading {
            previous.len() > 1 && previous.ends_with(',')
        } else {
            let unclosed = closer
                .is_some_and(|close| !previous.trim_end_matches(['\'', '*']).ends_with(close));
            braces > 0
                || unclosed
                || previous.ends_with([',', '/'])
                || piece.starts_with([',', '/'])
        };
        match cells.last_mut().filter(|_| continues) {
            Some(cell) => cell.end = span.end,
            None => {
                let first = piece
                    .trim_start_matches(['-', '>', '→', '*'])
                    .chars()
                    .next();
                closer = match first {
                    Some('(') => Some(')'),
                    Some('[') => Some(']'),
                    _ => None,
                };
                cells.push(span);
            }
        }
        // After the slash of `(p,q)/1` comes an output, not more of the tuple.
        if piece.contains('/') {
            closer = None;
        }
        for (_, character) in unquoted(piece) {
            match character {
                '{' => braces += 1,
                '}' if braces > 0 => braces -= 1,
                _ => {}
            }
        }
        previous = piece;
    }
    cells
}
