//! Transition tables, in the layouts that books give them.

use super::cells::{Separator, cells, separator_of};
use super::headings::{self, Columns, Layout};
use super::rows::{self, Row, row};
use super::syntax::Family;
use super::{Cursor, Syntax, sideways};
use crate::{Budget, Result, Warning};

pub(super) struct Table<'a> {
    /// Without the corner.
    pub columns: Vec<Cursor<'a>>,
    /// The column that says something about the state, such as its output.
    pub state_column: Option<usize>,
    pub rows: Vec<Row<'a>>,
}

/// What the rest of the block says that bears on its table.
pub(super) struct Context<'c> {
    pub syntax: &'c Syntax,
    /// The value of the `start` line.
    pub start: Option<&'c str>,
    pub has_accept_line: bool,
    /// Whether a symbol such as `a=0` is declared.
    pub has_equals_in_symbols: bool,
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

/// Reads two or more lines as a table.
pub(super) fn read<'a>(
    lines: &[Cursor<'a>],
    context: &Context,
    warnings: &mut Vec<Warning>,
    budget: &Budget,
) -> Result<Table<'a>> {
    let family = context.syntax.family;
    let layout = Layout::of(lines);
    let (columns, mut rows) = match sideways::read(&layout, context.start, budget)? {
        Some((labels, rows)) => (headings::unwrapped(labels, context.syntax, true), rows),
        None => read_upright(&layout, context, budget)?,
    };
    let has_output = matches!(family, Family::Moore | Family::Mealy);
    rows::read_raised_stars(&mut rows, context.has_accept_line || has_output);
    if !has_output && !context.has_accept_line && !rows.iter().any(|row| row.is_final) {
        rows::read_final_letters(&mut rows);
    }
    if columns.labels.is_empty() {
        warnings.push(Warning::new(
            "The table has no columns, so the machine has no moves.",
            Some(layout.heading.span()),
        ));
    }
    let mut table = Table {
        columns: columns.labels,
        state_column: columns.state_column,
        rows,
    };
    if family == Family::Mealy {
        pair_repeated_columns(&mut table);
    }
    Ok(table)
}

/// A table with a row for each state.
fn read_upright<'a>(
    layout: &Layout<'a, '_>,
    context: &Context,
    budget: &Budget,
) -> Result<(Columns<'a>, Vec<Row<'a>>)> {
    if rows::is_marked(&layout.heading) {
        let error = layout.heading.error("the table has no heading");
        return Err(error.with_hint("its first line lists the symbols, one for each column"));
    }
    let family = context.syntax.family;
    let (heading, mut rows) = split(layout.heading, layout.rows, budget)?;
    if context.start.is_none() && !rows.iter().any(|row| row.is_start) {
        rows::read_signs(&mut rows);
    }
    let width = rows.iter().map(|row| row.cells.len()).max().unwrap_or(0);
    let reads_equals = !context.has_equals_in_symbols;
    let columns = headings::columns(heading, layout, width, context.syntax, reads_equals)?;
    let count = columns.labels.len();
    for (row, line) in rows.iter_mut().zip(layout.rows) {
        match family {
            Family::Turing => rows::fill_halting_row(row, *line, count),
            Family::Mealy if width == 2 * count && row.cells.len() == width => {
                row.outputs = row.cells.iter().copied().skip(1).step_by(2).collect();
                row.cells = row.cells.iter().copied().step_by(2).collect();
            }
            _ => {}
        }
    }
    check_shape(&columns.labels, &rows, layout.rows)?;
    Ok((columns, rows))
}

/// The cells of the heading, and the rows.
fn split<'a>(
    heading: Cursor<'a>,
    lines: &[Cursor<'a>],
    budget: &Budget,
) -> Result<(Vec<Cursor<'a>>, Vec<Row<'a>>)> {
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
    Ok((columns, rows))
}

/// Under the headings `0 1 0 1` or `0 0 1 1`, the second column of each symbol holds the outputs.
fn pair_repeated_columns(table: &mut Table) {
    let half = table.columns.len() / 2;
    let in_blocks: Vec<_> = (0..half).map(|at| (at, half + at)).collect();
    let in_pairs: Vec<_> = (0..half).map(|at| (2 * at, 2 * at + 1)).collect();
    let is_repeated = |pairs: &Vec<(usize, usize)>| {
        let heading = |at: usize| table.columns[at].rest();
        let mut pairs = pairs.iter();
        2 * half == table.columns.len() && pairs.all(|&(to, out)| heading(to) == heading(out))
    };
    let Some(pairs) = [in_blocks, in_pairs].into_iter().find(is_repeated) else {
        return;
    };
    if table.rows.iter().any(|row| !row.outputs.is_empty()) {
        return;
    }
    table.columns = pairs.iter().map(|&(to, _)| table.columns[to]).collect();
    for row in &mut table.rows {
        row.outputs = pairs.iter().map(|&(_, out)| row.cells[out]).collect();
        row.cells = pairs.iter().map(|&(to, _)| row.cells[to]).collect();
    }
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
