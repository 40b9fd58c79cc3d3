//! The rows of a table, and the marks on their start and final states.

use std::collections::HashSet;

use super::cells::{Separator, cells};
use super::vocabulary::tokens;
use super::{Cursor, Name};
use crate::{Error, Result};

const RAISED_STARS: [&str; 2] = ["^*", "^{*}"];

pub(super) struct Row<'a> {
    pub state: Name,
    pub is_start: bool,
    pub is_final: bool,
    pub cells: Vec<Cursor<'a>>,
    /// One for each cell, if the outputs of a Mealy machine have columns of their own.
    pub outputs: Vec<Cursor<'a>>,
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
    spaced(*line).map(|row| row.cells.len())
}

/// The line as a row with spaces between its cells, if it can be one.
pub(super) fn spaced(line: Cursor<'_>) -> Option<Row<'_>> {
    row(line, Separator::Spaces).ok()
}

pub(super) fn row<'a>(line: Cursor<'a>, separator: Separator) -> Result<Row<'a>> {
    from_cells(line, cells(line, separator, false))
}

/// The row whose first `cells` hold its marks and its state.
pub(super) fn from_cells<'a>(line: Cursor<'a>, cells: Vec<Cursor<'a>>) -> Result<Row<'a>> {
    let mut is_start = false;
    let mut stars = 0;
    let mut state: Option<Name> = None;
    let mut cells = cells.into_iter().peekable();
    while let Some(mut cell) = cells.next_if(|cell| state.is_none() || cell.rest() == "*") {
        while !cell.is_at_end() {
            if state.is_none() && (cell.eat_arrow() || cell.eat(">")) {
                is_start = true;
            } else if cell.eat("*") || eat_raised_star(&mut cell) {
                stars += 1;
            } else if state.is_none() {
                let mut name = cell.state()?;
                if !name.quoted && name.text.ends_with('^') && cell.rest().starts_with('*') {
                    name.text.pop();
                }
                state = Some(name);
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
        outputs: Vec::new(),
    })
}

fn eat_raised_star(cell: &mut Cursor) -> bool {
    // LaTeX needs something to raise it on.
    let spellings = ["{}^*", "{}^{*}"].iter().chain(&RAISED_STARS);
    spellings.into_iter().any(|star| cell.eat(star))
}

fn cell_texts<'a>(rows: &[Row<'a>]) -> HashSet<&'a str> {
    let cells = rows.iter().flat_map(|row| &row.cells);
    cells.map(Cursor::rest).collect()
}

/// Reads `q^{*}` as a final state, and drops a star that the cells repeat. If the final states
/// are given elsewhere, a name that the cells spell with `^{*}` too is just a name.
pub(super) fn read_raised_stars(rows: &mut [Row], has_finals: bool) {
    let is_name = |rows: &[Row], name: &str| {
        let mut cells = rows.iter().flat_map(|row| &row.cells);
        has_finals && cells.any(|cell| cell.rest().contains(name))
    };
    for index in 0..rows.len() {
        let state = &rows[index].state;
        if let Some(name) = state.text.strip_suffix("^{*}")
            && !state.quoted
            && !is_name(rows, &state.text)
        {
            rows[index].state.text = name.to_owned();
            rows[index].is_final = true;
        }
    }
    let finals = rows.iter().filter(|row| row.is_final);
    let finals: HashSet<String> = finals.map(|row| row.state.text.clone()).collect();
    for cell in rows.iter_mut().flat_map(|row| &mut row.cells) {
        for star in RAISED_STARS.into_iter().chain(["*"]) {
            let unmarked = cell.without_suffix(star);
            if finals.contains(unmarked.rest()) {
                *cell = unmarked;
            }
        }
    }
}

/// Reads Kozen's `2F` as the final state 2, if the cells show that the `F` is no part of its name.
pub(super) fn read_final_letters(rows: &mut [Row]) {
    let in_cells: HashSet<&str> = cell_texts(rows).into_iter().flat_map(tokens).collect();
    let names: HashSet<String> = rows.iter().map(|row| row.state.text.clone()).collect();
    let unmarked = |row: &Row| {
        let name = row.state.text.strip_suffix('F')?;
        let is_name = row.state.quoted || in_cells.contains(row.state.text.as_str());
        (!is_name && !name.is_empty() && !names.contains(name)).then(|| name.to_owned())
    };
    if !rows
        .iter()
        .filter_map(unmarked)
        .any(|name| in_cells.contains(name.as_str()))
    {
        return;
    }
    for row in rows {
        if let Some(name) = unmarked(row) {
            row.state.text = name;
            row.is_final = true;
        }
    }
}

/// Reads Cohen's marks, `-` for the start, `+` for a final state and `±` for both, if just one row
/// has a start mark and no cell shows it to be part of a name.
pub(super) fn read_signs(rows: &mut [Row]) {
    const SIGNS: [char; 3] = ['-', '+', '±'];
    let in_cells = cell_texts(rows);
    let signs = |row: &Row| -> String {
        let text = &row.state.text;
        let name = text.trim_matches(SIGNS);
        let is_name = row.state.quoted || (!name.is_empty() && in_cells.contains(text.as_str()));
        match is_name {
            true => String::new(),
            false => text.replacen(name, "", 1),
        }
    };
    let starts = rows.iter().filter(|row| signs(row).contains(['-', '±']));
    if starts.count() != 1 {
        return;
    }
    for row in rows {
        let signs = signs(row);
        if signs.is_empty() {
            continue;
        }
        row.is_start = signs.contains(['-', '±']);
        row.is_final |= signs.contains(['+', '±']);
        if signs != row.state.text {
            row.state.text = row.state.text.trim_matches(SIGNS).to_owned();
        } else if let Some(Ok(name)) = row.cells.first().map(|cell| cell.whole(Cursor::state)) {
            row.state = name;
            row.cells.remove(0);
        }
    }
}

/// Fills the row of a Turing machine's halting state, which may be blank or say `halt` just once.
pub(super) fn fill_halting_row<'a>(row: &mut Row<'a>, line: Cursor<'a>, width: usize) {
    let says = |words: &[&str]| {
        let is_word = |cell: &Cursor| words.contains(&cell.rest().to_lowercase().as_str());
        row.cells.iter().all(is_word)
    };
    let accepts = !row.cells.is_empty() && says(&["accept", "accepts", "accepting"]);
    if (accepts && row.cells.len() < width) || says(&["halt", "halts", "stop", "-"]) {
        row.is_final |= accepts;
        if row.cells.len() <= 1 {
            row.cells = vec![line.part(0..0); width];
        }
    }
}
