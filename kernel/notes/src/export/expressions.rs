//! Values in Markdown cells: ``{eval}`M` `` shows `M`. The spelling, and the place where results
//! are stored, are those of MyST.

use deltahat_core::{Budget, Result};
use deltahat_doc::render::{mime_bundle, packed};
use deltahat_doc::{Block, Doc};
use deltahat_lang::{Output, Session, show};
use pulldown_cmark::{Event, Options, Parser, TextMergeStream};
use serde_json::{Map, Value as Json, json};

use super::image::Image;
use super::prose::Item;
use super::remarks::{self, Place};
use crate::notebook::Cell;

/// What stands just before the code.
pub const ROLE: &str = "{eval}";
const KEY: &str = "user_expressions";

/// Stores the value of each expression of a Markdown cell in its metadata.
pub fn evaluate(cell: &mut Cell, session: &Session, for_jupyter: bool) -> Result<()> {
    let mut results = Vec::new();
    for expression in expressions(&cell.source) {
        let result = result(&expression, session, for_jupyter)?;
        results.push(json!({ "expression": expression, "result": result }));
    }
    if results.is_empty() {
        cell.metadata.remove(KEY);
    } else {
        cell.metadata.insert(KEY.to_owned(), results.into());
    }
    Ok(())
}

fn expressions(markdown: &str) -> Vec<String> {
    let mut found = Vec::new();
    let mut follows_role = false;
    let options = Options::ENABLE_MATH | Options::ENABLE_TABLES;
    for event in TextMergeStream::new(Parser::new_ext(markdown, options)) {
        if let Event::Code(code) = &event
            && follows_role
        {
            found.push(code.to_string());
        }
        follows_role = matches!(event, Event::Text(text) if text.ends_with(ROLE));
    }
    found
}

/// As a kernel replies. A machine is its diagram alone, and no binding changes.
fn result(expression: &str, session: &Session, for_jupyter: bool) -> Result<Json> {
    let budget = session.budget();
    let mut outputs = Vec::<Output>::new();
    if let Err(diagnostic) = session.clone().execute(expression, &mut outputs) {
        budget.tick()?;
        return Ok(json!({
            "status": "error",
            "ename": "Error",
            "evalue": diagnostic.message,
            "traceback": [diagnostic.render(None, false)],
        }));
    }
    let Output {
        doc,
        diagram,
        value,
        ..
    } = outputs.pop().unwrap_or_default();
    let doc = match (&diagram, value) {
        (Some(diagram), _) => Doc::of(diagram.clone()),
        // The sentence round it says what it is called.
        (None, Some(value)) if session.get(expression).is_some() => show(&value, None, &budget)?,
        _ => doc,
    };
    let data = if for_jupyter {
        mime_bundle(&doc, diagram.as_ref(), session.canvas(&budget))?.into()
    } else {
        json!({ packed::mime_type(&doc): packed::pack(&doc, &budget)? })
    };
    Ok(json!({ "status": "ok", "data": data, "metadata": {} }))
}

/// The stored value of `expression` in a cell with this `metadata`, or why there is none.
pub fn stored(
    expression: &str,
    metadata: &Map<String, Json>,
    budget: &Budget,
) -> Result<Item, String> {
    let mut entries = metadata
        .get(KEY)
        .and_then(Json::as_array)
        .into_iter()
        .flatten();
    let entry = entries.find(|entry| entry["expression"].as_str() == Some(expression));
    let missing = || format!("{ROLE}`{expression}` has no stored value; add --execute");
    let result = &entry.ok_or_else(missing)?["result"];
    if let Some(why) = result["evalue"].as_str() {
        return Err(format!("{ROLE}`{expression}` has no value: {why}"));
    }
    let data = &result["data"];
    if let Some(mut doc) = packed::from_bundle(data, budget) {
        remarks::remove(&mut doc, Place::Exercise);
        return Ok(match &doc.blocks[..] {
            [Block::Paragraph(line) | Block::Callout(_, line)] => Item::Typeset(line.clone()),
            _ => Item::Value(doc),
        });
    }
    if let Some(image) = Image::from_bundle(data) {
        return Ok(Item::Picture {
            image,
            alt: expression.to_owned(),
            width: None,
        });
    }
    let text = data["text/plain"].as_str().ok_or_else(missing)?;
    Ok(Item::Typeset(text.into()))
}
