//! Tables with a column for each state and a row for each symbol.

use std::collections::HashSet;

use super::Cursor;
use super::cells::{cells, separator_of};
use super::headings::Layout;
use super::rows::{self, Row};
use super::vocabulary::tokens;
use crate::{Budget, Result};

/// The symbols and a row for each state, if the table's cells name the states of its heading.
pub(super) fn read<'a>(
    layout: &Layout<'a, '_>,
    start: Option<&str>,
    budget: &Budget,
) -> Result<Option<(Vec<Cursor<'a>>, Vec<Row<'a>>)>> {
    if layout.rows.iter().any(rows::is_marked) {
        return Ok(None);
    }
    let separator = separator_of(layout.rows);
    let mut labels = Vec::new();
    let mut lines = Vec::new();
    for line in layout.rows {
        budget.tick()?;
        let cells = cells(*line, separator, false);
        let (label, cells) = match &cells[..] {
            [_, equals, label, cells @ ..] if equals.rest() == "=" => (label, cells),
            [label, cells @ ..] => (label, cells),
            [] => return Ok(None),
        };
        labels.push(*label);
        lines.push(cells.to_vec());
    }
    let width = lines[0].len();
    let states = heading_states(
        layout.heading,
        cells(layout.heading, separator, false),
        width,
    );
    let Some(mut states) = states.filter(|_| lines.iter().all(|line| line.len() == width)) else {
        return Ok(None);
    };

    let across: HashSet<&str> = (states.iter())
        .flat_map(|row| tokens(&row.state.text))
        .collect();
    let down: HashSet<&str> = labels
        .iter()
        .flat_map(|label| tokens(label.rest()))
        .collect();
    let targets: HashSet<&str> = (lines.iter().flatten())
        .filter_map(|cell| tokens(cell.rest()).next())
        .collect();
    let names_only = |side: &HashSet<&str>, other: &HashSet<&str>| {
        (targets.iter()).any(|target| side.contains(target) && !other.contains(target))
    };
    let is_sideways = match start.and_then(|start| tokens(start).next()) {
        _ if states.iter().any(|row| row.is_start) => !targets.is_disjoint(&across),
        Some(start) => across.contains(start) && !down.contains(start),
        None => names_only(&across, &down),
    };
    // The outputs of a Moore machine may be spelt like its inputs.
    let is_marked = states.iter().any(|row| row.is_start);
    if !is_sideways || !(is_marked || names_only(&across, &down)) {
        return Ok(None);
    }
    for (at, row) in states.iter_mut().enumerate() {
        row.cells = lines.iter().map(|line| line[at]).collect();
    }
    Ok(Some((labels, states)))
}

/// The last `count` cells of the heading as states, each with the marks that stand before it.
fn heading_states<'a>(
    heading: Cursor<'a>,
    cells: Vec<Cursor<'a>>,
    count: usize,
) -> Option<Vec<Row<'a>>> {
    let is_mark = |cell: &Cursor| cell.rest().chars().all(|c| "->→*".contains(c));
    let groups: Vec<&[Cursor]> = cells.split_inclusive(|cell| !is_mark(cell)).collect();
    let corner_len = groups.len().checked_sub(count)?;
    let state = |group: &&[Cursor<'a>]| rows::from_cells(heading, group.to_vec()).ok();
    groups[corner_len..].iter().map(state).collect()
}
