//! A [`Doc`] as a short string that travels in each notebook output, so that a stored notebook can
//! be exported to any format without being run again. It is one line of JSON for each block,
//! deflated, in base 64.
//!
//! A struct is the array of its fields, in order. A variant is its number, or an array of its
//! number and its fields. So `[2,[[["Hello",0,0]]]]` is a paragraph whose text has one run.

mod variants;

use std::io::{Read, Write};

use base64::prelude::{BASE64_STANDARD, Engine};
use deltahat_core::{Budget, Error, Limit, Result};
use flate2::Compression;
use flate2::read::DeflateDecoder;
use flate2::write::DeflateEncoder;

use crate::Doc;

/// Any change to the encoding needs a new version here; an output with another falls back to its
/// other forms.
pub const MIME_TYPE: &str = "application/vnd.deltahat.doc.v1";

pub fn pack(doc: &Doc, budget: &Budget) -> Result<String> {
    let mut deflater = DeflateEncoder::new(Vec::new(), Compression::default());
    let mut size = 0;
    for block in &doc.blocks {
        let line = serde_json::to_string(block).map_err(failure)? + "\n";
        for chunk in line.as_bytes().chunks(1 << 14) {
            size += chunk.len();
            budget.check(Limit::Output, size)?;
            deflater.write_all(chunk).map_err(failure)?;
        }
    }
    Ok(BASE64_STANDARD.encode(deflater.finish().map_err(failure)?))
}

fn failure(error: impl std::fmt::Display) -> Error {
    Error::new(format!("cannot store the output: {error}"))
}

/// `None` if it is damaged.
pub fn unpack(packed: &str, budget: &Budget) -> Option<Doc> {
    let bytes = BASE64_STANDARD.decode(packed.trim()).ok()?;
    let mut lines = String::new();
    let most = budget
        .limit(Limit::Output)
        .max(budget.limit(Limit::FileSize));
    let size = DeflateDecoder::new(bytes.as_slice())
        .take(most as u64)
        .read_to_string(&mut lines)
        .ok()?;
    if size >= most {
        return None;
    }
    let blocks = lines.lines().map(|line| serde_json::from_str(line).ok());
    Some(Doc {
        blocks: blocks.collect::<Option<_>>()?,
    })
}

#[cfg(test)]
mod tests;
