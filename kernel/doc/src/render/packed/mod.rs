//! A [`Doc`] as a short string that travels in each notebook output, so that a stored notebook can
//! be exported to any format without being run again. It is one line of JSON for each block,
//! deflated, in base 64.
//!
//! A struct is the array of its fields, in order. A variant is its number, or an array of its
//! number and its fields. So `[2,[[["Hello",0,0]]]]` is a paragraph whose text has one run.

mod variants;

use base64::prelude::{BASE64_STANDARD, Engine};
use deltahat_core::{Budget, Error, Limit, Result};
use miniz_oxide::DataFormat;
use miniz_oxide::deflate::core::{CompressorOxide, TDEFLFlush, compress_to_output};
use miniz_oxide::inflate::decompress_to_vec_with_limit;

use crate::Doc;

/// Any change to the encoding needs a new version here; an output with another falls back to its
/// other forms.
pub const MIME_TYPE: &str = "application/vnd.deltahat.doc.v1";

const COMPRESSION_LEVEL: u8 = 6;

/// It calls `miniz_oxide` itself, since `flate2` lets any other crate choose its compressor, and a
/// notebook must come out the same byte for byte.
pub fn pack(doc: &Doc, budget: &Budget) -> Result<String> {
    let mut compressor = Box::<CompressorOxide>::default();
    compressor.set_format_and_level(DataFormat::Raw, COMPRESSION_LEVEL);
    let mut deflated = Vec::new();
    let mut deflate = |bytes: &[u8], flush| {
        compress_to_output(&mut compressor, bytes, flush, |output| {
            deflated.extend_from_slice(output);
            true
        });
    };
    let mut size = 0;
    for block in &doc.blocks {
        let line = serde_json::to_string(block).map_err(failure)? + "\n";
        for chunk in line.as_bytes().chunks(1 << 14) {
            size += chunk.len();
            budget.check(Limit::Output, size)?;
            deflate(chunk, TDEFLFlush::None);
        }
    }
    deflate(&[], TDEFLFlush::Finish);
    Ok(BASE64_STANDARD.encode(deflated))
}

fn failure(error: impl std::fmt::Display) -> Error {
    Error::new(format!("cannot store the output: {error}"))
}

/// `None` if it is damaged.
pub fn unpack(packed: &str, budget: &Budget) -> Option<Doc> {
    let bytes = BASE64_STANDARD.decode(packed.trim()).ok()?;

    let most = budget
        .limit(Limit::Output)
        .max(budget.limit(Limit::FileSize));
    let lines = String::from_utf8(decompress_to_vec_with_limit(&bytes, most).ok()?).ok()?;
    let blocks = lines.lines().map(|line| serde_json::from_str(line).ok());
    Some(Doc {
        blocks: blocks.collect::<Option<_>>()?,
    })
}

#[cfg(test)]
mod tests;
