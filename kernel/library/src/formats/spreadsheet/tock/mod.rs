//! The tables of Tock, where `>` marks the start, `@` an accept state, and `&` is ε.

mod cells;
mod machines;

use deltahat_core::{Budget, Error, Limit, Parsed, Result, Word};
use deltahat_lang::Value;

use self::cells::{marks, tuples, without_comment};
use super::find::{Row, is_corner, is_special_heading, records, split_marks};
use crate::formats::Request;

/// A cell's place, to name it in errors.
#[derive(Clone, Copy)]
struct Place {
    line: usize,
    column: usize,
}

impl Place {
    fn blame(self, mut error: Error) -> Error {
        let address = super::address(self.line, self.column);
        error.message = format!("cell {address}: {}", error.message);
        error
    }
}

/// One entry of a cell. Its strings are those of the input, the stack or the tapes.
struct Transition {
    place: Place,
    from: String,
    heading: Vec<Word>,
    to: String,
    /// What follows the state in the entry.
    effects: Vec<Word>,
}

#[derive(Default)]
struct Table {
    states: Vec<String>,
    start: Option<String>,
    accepting: Vec<String>,
    headings: Vec<Vec<Word>>,
    transitions: Vec<Transition>,
}

/// The rows of a sheet without its titles, and the column of the states.
struct Layout<'a> {
    left: usize,
    headings: &'a [Row],
    body: &'a [Row],
}

impl<'a> Layout<'a> {
    fn of(rows: &'a [Row]) -> Option<Self> {
        let column_of_start = |row: &Row| {
            let column = row.cells.iter().position(|cell| !cell.is_empty())?;
            let (marks, name) = marks(&row.cells[column]);
            (marks.is_start && !name.is_empty()).then_some(column)
        };
        let (start, left) = (rows.iter().enumerate())
            .filter_map(|(index, row)| Some((index, column_of_start(row)?)))
            .min_by_key(|(_, column)| *column)?;
        let is_heading = |row: &Row| row.cell(left).is_empty();
        let top = match rows[..start].iter().position(is_heading) {
            Some(top) => top,
            None => (rows[..start].iter()).position(|row| is_corner(row.cell(left)))?,
        };
        let more = rows[top + 1..].iter().take_while(|row| is_heading(row));
        let (headings, body) = rows[top..].split_at(1 + more.count());
        Some(Self {
            left,
            headings,
            body,
        })
    }

    /// The cells to the right of the states.
    fn cells(&self, rows: &'a [Row]) -> impl Iterator<Item = &'a String> + use<'a> {
        let left = self.left;
        rows.iter()
            .flat_map(move |row| row.cells.iter().skip(left + 1))
    }
}

pub fn marks_start(cell: &str) -> bool {
    marks(cell).0.is_start
}

pub fn recognises(text: &str) -> bool {
    text.contains(['@', '&']) && records(text, &Budget::default()).is_ok_and(|rows| is_tock(&rows))
}

/// Whether the table has one of Tock's signs, and nothing that only our own tables have.
pub fn is_tock(rows: &[Row]) -> bool {
    let Some(layout) = Layout::of(rows) else {
        return false;
    };
    let names = || layout.body.iter().map(|row| row.cell(layout.left));

    let is_ours = names().any(|name| split_marks(name).0.contains('*'))
        || (layout.cells(layout.headings)).any(|cell| is_special_heading(cell))
        || (layout.cells(layout.body)).any(|cell| without_comment(cell).contains(['@', '/']));
    // With no accept state, only a pushdown automaton's ε tells the two apart.
    let pushes_nothing = |cell: &String| {
        let entries = tuples(cell).unwrap_or_default();
        let is_pop = |entry: &Vec<Word>| matches!(&entry[..], [_, push] if push.is_empty());
        cell.contains('&') && entries.iter().any(is_pop)
    };
    !is_ours
        && !rows.iter().any(Row::is_directive)
        && (names().any(|name| marks(name).0.is_accepting)
            || layout.cells(layout.body).any(pushes_nothing))
}

pub fn read(text: &str, request: Request) -> Result<Parsed<Value>> {
    read_rows(&records(text, request.budget)?, request)
}

pub fn read_rows(rows: &[Row], request: Request) -> Result<Parsed<Value>> {
    let Some(layout) = Layout::of(rows) else {
        return Err(Error::new(
            "the table needs a heading, and a state marked with >",
        ));
    };
    let mut table = Table {
        headings: headings(&layout, request.budget)?,
        ..Table::default()
    };
    for row in layout.body {
        table.add_row(row, layout.left, request.budget)?;
    }
    let value = table.machine(request)?;
    match request.options.kind {
        Some(kind) if kind != value.kind().keyword => Err(Error::new(format!(
            "the table is for `{}`, not `{kind}`",
            value.kind()
        ))),
        _ => Ok(Parsed {
            value,
            warnings: Vec::new(),
        }),
    }
}

/// What each column reads. Every row of headings adds to that, and an empty heading repeats the one
/// on its left.
fn headings(layout: &Layout, budget: &Budget) -> Result<Vec<Vec<Word>>> {
    let last_filled = |row: &Row| row.cells.iter().rposition(|cell| !cell.is_empty());
    let last = layout.headings.iter().filter_map(last_filled).max();
    let columns = layout.left + 1..last.map_or(0, |last| last + 1);
    let mut headings = vec![Vec::new(); columns.len()];
    for row in layout.headings {
        let mut latest = None;
        for (column, heading) in columns.clone().zip(&mut headings) {
            budget.tick()?;
            let place = Place {
                line: row.line,
                column,
            };
            let cell = row.cell(column);
            if !cell.is_empty() {
                latest = Some(cells::heading(cell).map_err(|error| place.blame(error))?);
            }
            let missing = || place.blame(Error::new("the first heading of a row cannot be empty"));
            heading.extend(latest.clone().ok_or_else(missing)?);
        }
    }
    Ok(headings)
}

impl Table {
    fn add_row(&mut self, row: &Row, left: usize, budget: &Budget) -> Result<()> {
        let place = |column| Place {
            line: row.line,
            column,
        };
        let (marks, name) = marks(row.cell(left));
        let from = cells::state(name).map_err(|error| place(left).blame(error))?;
        if marks.is_start && self.start.replace(from.clone()).is_some() {
            return Err(place(left).blame(Error::new("this is a second start state")));
        }
        if marks.is_accepting {
            self.accepting.push(from.clone());
        }
        self.states.push(from.clone());
        for (column, cell) in row.cells.iter().enumerate().skip(left + 1) {
            budget.tick()?;
            let place = place(column);
            for mut entry in tuples(cell).map_err(|error| place.blame(error))? {
                budget.check(Limit::Rules, self.transitions.len())?;
                let heading = self.headings.get(column - left - 1);
                let missing = || place.blame(Error::new("this column has no heading"));
                let to = cells::only_name(&entry.remove(0)).map_err(|error| place.blame(error))?;
                self.transitions.push(Transition {
                    place,
                    from: from.clone(),
                    heading: heading.ok_or_else(missing)?.clone(),
                    to,
                    effects: entry,
                });
            }
        }
        Ok(())
    }
}
