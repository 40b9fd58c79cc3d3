//! What JFLAP cannot hold, such as long symbols, survives in a last comment with the whole value.
//! The comment counts only while the drawing before it is as it was saved: an edit wins.

use deltahat_core::{Budget, Result};
use deltahat_lang::{Session, Value};
use serde_json::{Value as Json, json};

use crate::formats::text::composed;
use crate::formats::{self, cell};

const OPENING: &str = "<!--deltahat ";

/// The comment that follows `drawing`.
pub fn comment(value: &Value, drawing: &str, budget: &Budget) -> Result<String> {
    let saved = json!({
        "drawing": checksum(drawing),
        "value": formats::json::encode(value, "M", budget)?,
    });
    // A comment cannot hold `--`, nor any XML the last two. All three occur only in strings.
    let escaped = (saved.to_string().replace("--", "-\\u002d"))
        .replace('\u{fffe}', "\\ufffe")
        .replace('\u{ffff}', "\\uffff");
    Ok(format!("{OPENING}{escaped}-->\n"))
}

pub fn read(text: &str, session: &Session, budget: &Budget) -> Option<Value> {
    let (drawing, comment) = text.rsplit_once(OPENING)?;
    let comment = comment.trim_end().strip_suffix("-->")?;
    if comment.starts_with('"') {
        return from_source(comment, drawing, session, budget);
    }
    formats::json::reserve_for(comment, budget).ok()?;
    let saved: Json = serde_json::from_str(comment).ok()?;
    if saved["drawing"] != checksum(drawing) {
        return None;
    }
    Some(formats::json::read(comment, session, budget).ok()?.value)
}

/// Version 0.1 wrote only the value's source, so its drawing is checked by drawing it again.
fn from_source(comment: &str, drawing: &str, session: &Session, budget: &Budget) -> Option<Value> {
    let source: String = serde_json::from_str(comment).ok()?;
    let value = cell::evaluate(&source, session, |_| String::new())
        .ok()?
        .value;
    let file = formats::write(&value, "M", "jff", budget).ok()?.value;
    let redrawn = file
        .rsplit_once(OPENING)
        .map_or(&*file, |(before, _)| before);
    (redrawn == drawing).then_some(value)
}

/// The 64-bit FNV-1a hash. Stored files depend on it, so it can never change.
fn checksum(drawing: &str) -> String {
    let mut hash: u64 = 0xcbf2_9ce4_8422_2325;
    for byte in composed(drawing).bytes() {
        hash = (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    }
    format!("{hash:016x}")
}
