//! A book as Markdown, with its pictures in files beside it.

use deltahat_core::Result;
use deltahat_doc::render::markdown::{escape, fenced, inline, to_markdown};
use deltahat_lang::Session;
use deltahat_lang::scan::rust_magic as magic;
use deltahat_library::wording::powers;
use pulldown_cmark::{Event, Tag};

use super::book::Book;
use super::content::Content;
use super::files::Assets;
use super::prose::{Item, Prose};

pub fn document(book: &Book, assets: &mut Assets, session: &Session) -> Result<String> {
    let mut blocks: Vec<String> = book
        .title
        .iter()
        .map(|title| format!("# {}", inline(&powers::raised(title))))
        .collect();
    let mut name_line = book.total_marks().map(|total| {
        format!(
            "Name: {} &emsp; Total: {}",
            "\\_".repeat(30),
            total.phrase()
        )
    });
    for chapter in &book.chapters {
        let number = chapter
            .shown_number()
            .map_or_else(String::new, |number| format!("{number}. "));
        let title = rewritten(&chapter.title, assets, session)?;
        let title = title
            .trim()
            .lines()
            .next()
            .unwrap_or_default()
            .trim_start_matches(['#', ' ']);
        blocks.push(format!("# {number}{title}"));
        blocks.extend(name_line.take());
        for part in &chapter.parts {
            let budget = session.budget();
            budget.tick()?;
            blocks.push(match &part.content {
                Content::Prose(prose) => {
                    rewritten(prose, assets, session).map_err(|error| part.blame(error))?
                }
                Content::Source(source) => fenced(
                    source,
                    if magic(source).is_some() {
                        "rust"
                    } else {
                        "deltahat"
                    },
                ),
                Content::Exercise(title) => format!("### {}", inline(title)),
                Content::Output(doc) => {
                    let mut store = |svg: String| assets.add("svg", svg.into());
                    to_markdown(doc, 4, Some(&mut store), session.canvas(&budget))
                        .map_err(|error| part.blame(error))?
                }
                Content::Printed(text) => fenced(text, "text"),
                Content::Picture(image) => format!(
                    "![Output]({})",
                    assets.add(image.extension, image.bytes.clone())
                ),
                Content::AnswerSpace(centimetres) => "<br>".repeat(*centimetres as usize * 3 / 2),
                Content::RawLatex(_) => String::new(),
            });
        }
    }
    let blocks: Vec<&str> = blocks
        .iter()
        .map(|block| block.trim_matches('\n'))
        .filter(|block| !block.is_empty())
        .collect();
    Ok(blocks.join("\n\n") + "\n")
}

/// The author's own Markdown, changed only where it has pictures, values, powers, raw HTML or a
/// link that runs a script.
fn rewritten(prose: &Prose, assets: &mut Assets, session: &Session) -> Result<String> {
    let mut markdown = String::new();
    let mut copied = 0;
    for (item, range) in &prose.items {
        let replacement = match item {
            Item::Event(Event::Start(Tag::Link { dest_url, .. }))
                if !super::is_safe_link(dest_url) =>
            {
                escape(&prose.source[range.clone()])
            }
            Item::Event(_) => continue,
            Item::Typeset(text) => inline(text),
            Item::Value(doc) => {
                let mut store = |svg: String| assets.add("svg", svg.into());
                let budget = session.budget();
                match to_markdown(doc, 4, Some(&mut store), session.canvas(&budget))?.trim() {
                    lines if lines.contains('\n') => format!("\n\n{lines}\n\n"),
                    line => line.to_owned(),
                }
            }
            Item::Open(tag) => format!("<{tag}>"),
            Item::Close(tag) => format!("</{tag}>"),
            // Backslashes mean nothing inside a block of HTML, so references do the escaping.
            Item::Literal(text) => text
                .chars()
                .map(|c| {
                    if "<>&*_`[]\\$".contains(c) {
                        format!("&#{};", c as u32)
                    } else {
                        c.into()
                    }
                })
                .collect(),
            Item::Picture { image, alt, .. } => {
                let path = assets.add(image.extension, image.bytes.clone());
                if prose.source[range.clone()].starts_with('!') {
                    format!("![{}]({path})", escape(alt))
                } else {
                    format!(
                        "<img src=\"{path}\" alt=\"{}\">",
                        deltahat_doc::render::html::escape(alt)
                    )
                }
            }
        };
        markdown.extend([
            prose.source.get(copied..range.start).unwrap_or_default(),
            &replacement,
        ]);
        copied = copied.max(range.end);
    }
    Ok(markdown + &prose.source[copied..])
}
