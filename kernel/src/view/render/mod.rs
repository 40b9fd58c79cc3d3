//! A [`Doc`] in each output format.

mod plain;

use deltahat_core::{Budget, Result};
pub use plain::to_text;

use super::{Diagram, Doc, Table, plural};

/// The line under a table that is cut short.
fn rows_left_out(table: &Table) -> Option<String> {
    (table.left_out > 0).then(|| format!("… and {}", plural(table.left_out, "more row")))
}

/// The MIME types and contents of one notebook output.
pub fn mime_bundle(doc: &Doc, _: Option<&Diagram>, _: &Budget) -> Result<serde_json::Map<String, serde_json::Value>> {
    Ok([("text/plain".to_owned(), to_text(doc).into())].into_iter().collect())
}
