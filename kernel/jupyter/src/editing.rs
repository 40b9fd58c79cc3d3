//! Requests about text that is still being typed. The protocol counts code points; we count bytes.

use deltahat_doc::render::mime_bundle;
use deltahat_lang::assist::{Completeness, Completions};
use deltahat_lang::scan::rust_magic;
use deltahat_lang::{Session, assist};
use serde_json::{Value as Json, json};

use super::wire::Message;

/// The code of a request, and the byte offset of its cursor.
pub fn code_and_cursor(request: &Message) -> (&str, usize) {
    let code = request.text("code");
    let cursor = request.content["cursor_pos"]
        .as_u64()
        .and_then(|at| code.char_indices().nth(at as usize));
    (code, cursor.map_or(code.len(), |(at, _)| at))
}

pub fn completion_reply(code: &str, Completions { span, items }: Completions) -> Json {
    let code_points = |bytes: usize| code.get(..bytes).unwrap_or(code).chars().count();
    let start = code_points(span.start);
    let end = code_points(span.end);
    let described = items.iter().map(|item| {
        json!({
            "start": start,
            "end": end,
            "text": item.text,
            "type": item.kind,
            "signature": item.detail,
        })
    });
    json!({
        "status": "ok",
        "matches": items.iter().map(|item| item.text.as_str()).collect::<Json>(),
        "cursor_start": start,
        "cursor_end": end,
        "metadata": { "_jupyter_types_experimental": described.collect::<Json>() },
    })
}

pub fn inspect(session: &Session, request: &Message) -> Json {
    let (code, cursor) = code_and_cursor(request);
    let budget = session.budget();
    let doc = match rust_magic(code) {
        Some(_) => None,
        None => assist::inspect(session, code, cursor, &budget),
    };
    let data = doc.and_then(|doc| mime_bundle(&doc, None, session.canvas(&budget)).ok());
    json!({
        "status": "ok",
        "found": data.is_some(),
        "data": data.unwrap_or_default(),
        "metadata": {},
    })
}

pub fn is_complete(session: &Session, request: &Message) -> Json {
    let code = request.text("code");
    // In a console, an empty line ends a Rust cell.
    let completeness = match rust_magic(code) {
        Some(_) if code.trim_end_matches(' ').ends_with('\n') => Completeness::Complete,
        Some(_) => Completeness::Open(0),
        None => assist::completeness(code, session.library()),
    };
    match completeness {
        Completeness::Complete => json!({ "status": "complete" }),
        Completeness::Invalid => json!({ "status": "invalid" }),
        Completeness::Open(depth) => {
            json!({ "status": "incomplete", "indent": "  ".repeat(depth) })
        }
    }
}
