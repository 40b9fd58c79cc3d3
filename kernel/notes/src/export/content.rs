//! What one cell puts on the page.

use deltahat_core::Budget;
use deltahat_doc::render::packed;
use deltahat_doc::{Block, Doc, Text};
use serde_json::{Map, Value as Json};

use super::image::Image;
use super::prose::{Pictures, Prose};
use super::sheet;
use crate::notebook::{Cell, CellKind};

pub enum Content {
    Prose(Prose),
    Source(String),
    /// The whole heading, number included.
    Exercise(Text),
    Output(Doc),
    /// Text that a program printed, or an error.
    Printed(String),
    Picture(Image),
    /// A raw cell that is meant for LaTeX alone.
    RawLatex(String),
    /// In centimetres.
    AnswerSpace(u64),
}

/// What was typed in the cell, unless a tag leaves it out.
pub fn input(cell: &Cell, pictures: &Pictures) -> Option<Content> {
    match cell.kind {
        _ if cell.has_tag("remove-input") || cell.source.trim().is_empty() => None,
        CellKind::Code => Some(Content::Source(cell.source.trim_end().to_owned())),
        CellKind::Markdown => Some(Content::Prose(Prose::new(&cell.source, pictures))),
        CellKind::Raw => raw(cell, pictures),
    }
}

fn raw(cell: &Cell, pictures: &Pictures) -> Option<Content> {
    let format = ["raw_mimetype", "format"]
        .iter()
        .find_map(|key| cell.metadata.get(*key)?.as_str());
    match format.unwrap_or_default() {
        "" | "text/plain" => Some(Content::Printed(cell.source.clone())),
        "text/latex" => Some(Content::RawLatex(cell.source.clone())),
        "text/markdown" | "text/html" => Some(Content::Prose(Prose::new(&cell.source, pictures))),
        _ => None,
    }
}

/// What each output of a code cell shows.
pub fn outputs(cell: &Cell, is_worksheet: bool, pictures: &Pictures) -> Vec<Vec<Content>> {
    let each = |output: &Json| {
        let shown = stored(output, pictures);
        if is_worksheet {
            sheet::with_spaces(shown, &output["metadata"][sheet::SPACES])
        } else {
            shown
        }
    };
    let is_shown = !cell.has_tag("remove-output");
    cell.outputs.iter().filter(|_| is_shown).map(each).collect()
}

/// The document that an output of this kernel holds.
pub fn stored_doc(output: &Json, budget: &Budget) -> Option<Doc> {
    packed::from_bundle(&output["data"], budget)
}

/// Stored HTML is never copied, so an export holds no script but its own.
fn stored(output: &Json, pictures: &Pictures) -> Vec<Content> {
    let data = &output["data"];
    if let Some(doc) = stored_doc(output, pictures.budget) {
        return around_exercises(doc);
    }
    let content = match output["output_type"].as_str() {
        Some("stream") => output["text"].as_str().map(printed),
        Some("error") => Some(printed(&error_text(output))),
        _ => best_form(data, pictures),
    };
    Vec::from_iter(content)
}

fn printed(text: &str) -> Content {
    Content::Printed(without_escapes(text.trim_end()))
}

fn error_text(output: &Json) -> String {
    let traceback = output["traceback"].as_array().into_iter().flatten();
    let lines: Vec<&str> = traceback.filter_map(Json::as_str).collect();
    if !lines.is_empty() {
        return lines.join("\n");
    }
    let field = |key: &str| output[key].as_str().unwrap_or_default();
    format!("{}: {}", field("ename"), field("evalue"))
}

/// The best of the forms in a MIME bundle that holds no document.
fn best_form(data: &Json, pictures: &Pictures) -> Option<Content> {
    let pictures = Pictures {
        attachments: &Map::new(),
        ..*pictures
    };
    let prose = |markdown: &str| Content::Prose(Prose::new(markdown, &pictures));
    if let Some(image) = Image::from_bundle(data) {
        return Some(Content::Picture(image));
    }
    if let Some(markdown) = data["text/markdown"]
        .as_str()
        .or(data["text/latex"].as_str())
    {
        return Some(prose(markdown));
    }
    if let Some(text) = data["text/plain"].as_str()
        && !is_placeholder(text, data)
    {
        return Some(printed(text));
    }
    if let Some(html) = data["text/html"].as_str() {
        let words: Vec<&str> = html.split_whitespace().collect();
        return Some(prose(&words.join(" ")));
    }
    data.is_object()
        .then(|| printed("[This output can be shown only in Jupyter.]"))
}

/// As in `<IPython.core.display.HTML object>`.
fn is_placeholder(text: &str, data: &Json) -> bool {
    text.starts_with('<') && text.ends_with(" object>") && data["text/html"].is_string()
}

fn around_exercises(doc: Doc) -> Vec<Content> {
    let mut contents = Vec::new();
    for block in doc.blocks {
        match (block, contents.last_mut()) {
            (Block::Exercise(title), _) => contents.push(Content::Exercise(title)),
            (block, Some(Content::Output(doc))) => doc.blocks.push(block),
            (block, _) => contents.push(Content::Output(Doc::of(block))),
        }
    }
    contents
}

/// Removes a terminal's colour codes.
fn without_escapes(text: &str) -> String {
    let mut parts = text.split("\x1b[");
    let first = parts.next().unwrap_or_default();
    let rest = parts.map(|part| {
        part.split_once(|c: char| c.is_ascii_alphabetic())
            .map_or("", |(_, after)| after)
    });
    std::iter::once(first)
        .chain(rest)
        .filter(|part| !part.is_empty())
        .collect::<String>()
        .replace('\r', "")
}
