//! A [`Doc`] in each output format.

mod bundle;
mod canvas;
pub mod drawing;
pub mod html;
pub mod latex;
pub mod markdown;
pub mod packed;
mod palette;
mod pdf;
mod plain;
mod typography;

pub use bundle::mime_bundle;
pub use canvas::{Canvas, DrawingTools, LayoutJob};
pub use plain::to_text;

use super::{Table, plural};

/// The line under a table that is cut short.
fn rows_left_out(table: &Table) -> Option<String> {
    (table.left_out > 0).then(|| format!("… and {}", plural(table.left_out, "more row")))
}

/// Whether a column has long entries, which are set flush left and may wrap; short ones are
/// centred.
fn is_wordy(table: &Table, column: usize) -> bool {
    let length = |cell: &super::Text| {
        cell.runs
            .iter()
            .map(|run| run.text.chars().count())
            .sum::<usize>()
    };
    table
        .rows
        .iter()
        .filter_map(|row| row.get(column))
        .any(|cell| length(cell) > 18)
}
