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

use serde_json::Value as Json;

use crate::{Block, Diagram, Doc, Refinements, Style};

/// Each version only adds to the one before, so one reader serves them all. A release that does not
/// know an output's version falls back to its other forms.
pub const MIME_TYPE: &str = "application/vnd.deltahat.doc.v1";
const SECOND_MIME_TYPE: &str = "application/vnd.deltahat.doc.v2";

/// The oldest version that can hold `doc`, so that as many releases as possible can read it.
pub fn mime_type(doc: &Doc) -> &'static str {
    let mut has_emphasis = false;
    doc.clone().edit_texts(&mut |text| {
        has_emphasis |= text.runs.iter().any(|run| run.style == Style::Emphasis);
    });
    let is_plainly_placed = |diagram: &&Diagram| {
        let wishes = &diagram.arrangement;
        wishes.refinements == Refinements::default() && !wishes.positions.contains(&None)
    };
    if !has_emphasis
        && doc.diagrams().iter().all(is_plainly_placed)
        && doc.all_blocks().into_iter().all(is_first_version)
    {
        MIME_TYPE
    } else {
        SECOND_MIME_TYPE
    }
}

fn is_first_version(block: &Block) -> bool {
    match block {
        Block::Steps(_) => false,
        Block::Stepper(stepper) => {
            stepper.outcome.is_empty() && stepper.frames.iter().all(|frame| frame.links.is_empty())
        }
        _ => true,
    }
}

/// The document in the MIME bundle of a stored output, if it has one.
pub fn from_bundle(bundle: &Json, budget: &Budget) -> Option<Doc> {
    [SECOND_MIME_TYPE, MIME_TYPE]
        .iter()
        .find_map(|version| unpack(bundle[version].as_str()?, budget))
}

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
