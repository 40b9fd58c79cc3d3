//! A [`Doc`] in each output format.

use deltahat_core::{Budget, Result};

use super::{Block, Diagram, Doc};

pub fn to_text(doc: &Doc) -> String {
    let line = |block: &Block| match block {
        Block::Heading(_, text) | Block::Paragraph(text) | Block::Callout(_, text) => text.plain() + "\n",
        Block::Code(code) => format!("{code}\n"),
        other => format!("{other:?}\n"),
    };
    doc.blocks.iter().map(line).collect()
}

/// The MIME types and contents of one notebook output.
pub fn mime_bundle(doc: &Doc, _: Option<&Diagram>, _: &Budget) -> Result<serde_json::Map<String, serde_json::Value>> {
    Ok([("text/plain".to_owned(), to_text(doc).into())].into_iter().collect())
}
