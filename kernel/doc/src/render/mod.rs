//! A [`Doc`] in each output format.

mod canvas;
pub mod drawing;
pub mod html;
pub mod latex;
pub mod markdown;
pub mod packed;
mod palette;
mod plain;
mod typography;

pub use canvas::{Canvas, DrawingTools, LayoutJob};
use deltahat_core::{Limit, Result};
pub use plain::to_text;
use serde_json::{Map, Value as Json};

use super::{Diagram, Doc, Table, plural};

/// The MIME types and contents of one notebook output. `picture` is the diagram of a bare machine.
pub fn mime_bundle(
    doc: &Doc,
    picture: Option<&Diagram>,
    canvas: Canvas,
) -> Result<Map<String, Json>> {
    let (html, drawn) = html::output(doc, canvas)?;
    let mut forms = vec![(packed::MIME_TYPE, packed::pack(doc, canvas.budget)?)];
    if let Some(picture) = picture {
        let place = doc.diagrams().iter().position(|shown| *shown == picture);
        let svg = match place.filter(|_| drawn.len() == doc.diagrams().len()) {
            Some(place) => drawn.into_iter().nth(place),
            None => {
                drawing::diagram_svg(picture, drawing::Theme::Screen, canvas)?.map(|svg| svg.markup)
            }
        };
        forms.extend(svg.map(|svg| ("image/svg+xml", svg)));
    }
    forms.extend([
        ("text/html", html),
        ("text/plain", to_text(doc).trim_end().to_owned()),
    ]);
    canvas.budget.check(
        Limit::Output,
        forms.iter().map(|(_, content)| content.len()).sum(),
    )?;
    Ok(forms
        .into_iter()
        .map(|(mime, content)| (mime.to_owned(), content.into()))
        .collect())
}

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
