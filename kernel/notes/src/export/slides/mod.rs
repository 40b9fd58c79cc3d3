//! A book as slides, in one HTML file that needs nothing else.
//!
//! This decides where a slide must start, and what waits for a click. The script in the file moves
//! whatever does not fit to a further slide.

mod cues;

use std::path::PathBuf;

use cues::{Cue, Cues};
use deltahat_core::Result;
use deltahat_doc::render::html::{TABLE_STYLE, escape};
use deltahat_doc::{Block, Doc, Tone};
use deltahat_lang::Session;
use pulldown_cmark::{Event, Tag};

use super::book::{Book, Chapter};
use super::content::Content;
use super::keeping::{self, Piece, Shown};
use super::page::{GENERATOR, POLICY, STYLE as PAGE_STYLE, Writer};
use super::prose::{self, Item};
use crate::notebook::Notebook;

const STYLE: &str = include_str!("slides.css");
/// Built from `kernel/lab/src/standalone/slides.ts`.
const SCRIPT: &str = include_str!("slides.js");
/// A source of no more lines stays on the slide of its first output.
const LONGEST_SOURCE_KEPT: usize = 3;

#[derive(Default)]
struct Slide {
    class: &'static str,
    heading: String,
    items: Vec<String>,
    notes: String,
}

impl Slide {
    fn html(&self) -> String {
        let mut html = format!("<section class='{}'>\n", self.class);
        if !self.heading.is_empty() {
            html += &format!("<div class='heading'><div>{}</div></div>\n", self.heading);
        }
        html.extend(self.items.iter().map(String::as_str));
        if !self.notes.is_empty() {
            html += &format!("<aside>{}</aside>\n", self.notes);
        }
        html + "</section>\n"
    }

    fn is_empty(&self) -> bool {
        self.heading.is_empty() && self.items.is_empty()
    }
}

pub fn html(book: &Book, notebooks: &[(PathBuf, Notebook)], session: &Session) -> Result<String> {
    let mut writer = Writer::new(book, session);
    let mut slides = Vec::new();
    if let Some(title) = &book.title {
        slides.push(title_slide(&escape(title)));
    }
    for (chapter, (path, notebook)) in book.chapters.iter().zip(notebooks) {
        let cues = Cues::of(path, notebook);
        slides.extend(chapter_slides(chapter, &cues, &mut writer)?);
    }
    let first_chapter = book
        .chapters
        .first()
        .map(|it| prose::plain(&it.title.items));
    let title = escape(&book.title.clone().or(first_chapter).unwrap_or_default());
    let filled = slides.iter().filter(|slide| !slide.is_empty());
    let body: String = filled.map(Slide::html).collect();
    Ok(format!(
        "<!DOCTYPE html>\n<html lang='en'>\n<head>\n<meta charset='utf-8'>\n{GENERATOR}\n\
         <meta http-equiv='Content-Security-Policy' content=\"{POLICY}\">\n\
         <meta name='viewport' content='width=device-width,initial-scale=1'>\n\
         <title>{title}</title>\n<style>\n{TABLE_STYLE}\n{PAGE_STYLE}{STYLE}</style>\n</head>\n\
         <body>\n<main>\n{body}</main>\n<script>\n{SCRIPT}\n</script>\n</body>\n</html>\n"
    ))
}

fn title_slide(title: &str) -> Slide {
    Slide {
        class: "title",
        heading: format!("<h1>{title}</h1>"),
        ..Slide::default()
    }
}

fn chapter_slides(chapter: &Chapter, cues: &Cues, writer: &mut Writer) -> Result<Vec<Slide>> {
    let mut slides = Vec::new();
    let mut slide = title_slide(&writer.items(&chapter.title.items)?);
    // The cell that gave the title stays with it.
    let opening = chapter.parts.first();
    let opening = opening.filter(|part| matches!(part.content, Content::Prose(_)));
    let groups = keeping::groups(&chapter.parts);
    let mut previous: Option<&Piece> = None;
    for piece in groups.iter().flat_map(|group| &group.pieces) {
        let cue = cues.at(&piece.part.place);
        if cue == Cue::Skip {
            continue;
        }
        let html = written(piece, writer).map_err(|error| piece.part.blame(error))?;
        if cue == Cue::Notes {
            slide.notes += &html;
            continue;
        }
        let is_opening = opening.is_some_and(|part| part.place == piece.part.place);
        let starts_cell = previous.is_none_or(|before| before.part.place != piece.part.place);
        let starts_slide = if cues.cut_slides() {
            starts_cell && cue == Cue::Slide && !is_opening
        } else {
            is_heading(piece) || is_rule(piece) || (slide.class == "title" && !is_opening)
        };
        if starts_slide {
            slides.push(std::mem::take(&mut slide));
        }
        if is_heading(piece) && slide.is_empty() {
            slide.heading = html;
        } else if !html.trim().is_empty() && !is_rule(piece) {
            let waits = (starts_cell && cue == Cue::Fragment) || is_step(piece, previous);
            slide.items.push(format!(
                "<div class='item{}{}'>{html}</div>\n",
                if waits { " fragment" } else { "" },
                if leads(piece) { " leads" } else { "" }
            ));
        }
        previous = Some(piece);
    }
    slides.push(slide);
    Ok(slides)
}

fn written(piece: &Piece, writer: &mut Writer) -> Result<String> {
    match piece.shown {
        Shown::Prose(items) => writer.prose(items),
        // On a slide a fold could only open over the edge.
        Shown::Block(Block::Fold(summary, body)) => {
            let mut open = Doc::new();
            open.paragraph(summary).append(body.clone());
            writer.output(&open)
        }
        Shown::Block(block) => writer.output(&Doc::of(block.clone())),
        Shown::Whole => match piece.part.content {
            Content::Source(_)
            | Content::Exercise(_)
            | Content::Printed(_)
            | Content::Picture(_) => writer.content(&piece.part.content),
            _ => Ok(String::new()),
        },
    }
}

fn first_event<'a>(piece: &Piece<'a>) -> Option<&'a Event<'static>> {
    match piece.shown {
        Shown::Prose([(Item::Event(event), _), ..]) => Some(event),
        _ => None,
    }
}

fn is_heading(piece: &Piece) -> bool {
    matches!(first_event(piece), Some(Event::Start(Tag::Heading { .. })))
        || matches!(piece.part.content, Content::Exercise(_))
}

fn is_rule(piece: &Piece) -> bool {
    matches!(first_event(piece), Some(Event::Rule))
}

/// Whether it introduces what follows, and so must not end a slide.
fn leads(piece: &Piece) -> bool {
    match (&piece.shown, &piece.part.content) {
        (Shown::Block(Block::Heading(..)), _) => true,
        (Shown::Block(Block::Paragraph(words)), _) => words.plain().ends_with(':'),
        // A verdict stays with the run that follows it.
        (Shown::Block(block @ Block::Callout(..)), Content::Output(doc)) => {
            matches!(&doc.blocks[..], [first, Block::Stepper(_), ..] if first == *block)
        }
        (_, Content::Source(source)) => source.lines().count() <= LONGEST_SOURCE_KEPT,
        _ => is_heading(piece),
    }
}

/// Whether it is the next step of some working, or the answer to the question before it.
fn is_step(piece: &Piece, previous: Option<&Piece>) -> bool {
    let Some(before) = previous else {
        return false;
    };
    if before.part.is_question && !piece.part.is_question {
        return true;
    }
    let (Shown::Block(block), Content::Output(doc)) = (&piece.shown, &piece.part.content) else {
        return false;
    };
    let is_working = matches!(doc.blocks.first(), Some(Block::Heading(..)));
    let is_remark = matches!(block, Block::Callout(Tone::Muted, _));
    is_working && !is_remark && !leads(before) && std::ptr::eq(before.part, piece.part)
}
