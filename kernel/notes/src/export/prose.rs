//! A Markdown cell, parsed once for every format, with its pictures loaded and its HTML made
//! harmless.

use std::ops::Range;
use std::path::Path;

use deltahat_core::Budget;
use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd};
use serde_json::{Map, Value as Json};

use super::image::Image;
use super::markup::{self, Token};
use crate::disk;

pub enum Item {
    /// Never raw HTML or an image.
    Event(Event<'static>),
    /// HTML tags, which are balanced within the block that holds them or else within the cell.
    Open(&'static str),
    Close(&'static str),
    /// Text that stood in raw HTML.
    Literal(String),
    Picture {
        image: Image,
        alt: String,
        width: Option<u32>,
    },
}

pub type Items = [(Item, Range<usize>)];

pub struct Prose {
    pub source: String,
    /// Each with the part of `source` that it came from.
    pub items: Vec<(Item, Range<usize>)>,
    /// About the pictures that could not be included.
    pub warnings: Vec<String>,
}

/// Where a cell's pictures are.
pub struct Pictures<'a> {
    pub attachments: &'a Map<String, Json>,
    pub directory: &'a Path,
    pub budget: &'a Budget,
}

impl Pictures<'_> {
    fn load(&self, url: &str) -> Result<Image, String> {
        if let Some(name) = url.strip_prefix("attachment:") {
            let bundle = self
                .attachments
                .get(name)
                .or_else(|| self.attachments.get(&percent_decoded(name)));
            bundle
                .and_then(Image::from_bundle)
                .ok_or_else(|| format!("the attached picture {name} is missing or damaged"))
        } else if url.starts_with("data:") {
            url.split_once("base64,")
                .and_then(|(_, data)| Image::from_base64(data))
                .ok_or("a picture is damaged".to_owned())
        } else if url.contains("://") || url.starts_with("//") {
            Err(format!(
                "the picture {url} is on the web, so it is left out; attach it to the cell instead"
            ))
        } else {
            let path = self.directory.join(percent_decoded(url));
            let bytes = if path.is_file() {
                disk::read_bytes(&path, self.budget).ok()
            } else {
                None
            };
            bytes
                .and_then(Image::from_bytes)
                .ok_or_else(|| format!("the picture {url} is missing, or is not a picture"))
        }
    }
}

pub fn percent_decoded(url: &str) -> String {
    let mut parts = url.split('%');
    let mut bytes = parts.next().unwrap_or_default().as_bytes().to_vec();
    for part in parts {
        match part.get(..2).and_then(|digits| hex::decode(digits).ok()) {
            Some(byte) => bytes.extend(byte.into_iter().chain(part.bytes().skip(2))),
            None => bytes.extend("%".bytes().chain(part.bytes())),
        }
    }
    String::from_utf8_lossy(&bytes).into_owned()
}

/// Jupyter reads a bare `\begin{…}` as maths, and lets display maths hold lines that look like
/// Markdown. Each such formula becomes one line between `$$`, which CommonMark cannot mistake.
fn with_plain_displays(source: &str) -> String {
    let mut lines = source.lines();
    let mut plain = String::new();
    let mut in_fence = false;
    while let Some(line) = lines.next() {
        let start = line.trim_start();
        in_fence ^= start.starts_with("```") || start.starts_with("~~~");
        let environment = start
            .strip_prefix("\\begin{")
            .and_then(|rest| rest.split_once('}'));
        let (end, fence) = match environment {
            Some((name, _)) if !in_fence => (format!("\\end{{{name}}}"), "$$"),
            _ if !in_fence && line.matches("$$").count() == 1 && !line.contains('`') => {
                ("$$".to_owned(), "")
            }
            _ => (String::new(), ""),
        };
        let is_closed = end.is_empty() || (!fence.is_empty() && line.contains(&end));
        let more = if is_closed {
            Some(0)
        } else {
            lines
                .clone()
                .take(200)
                .position(|next| next.contains(&end))
                .map(|at| at + 1)
        };
        let fence = if more.is_some() { fence } else { "" };
        plain.extend([&line[..line.len() - start.len()], fence, start]);
        for next in lines.by_ref().take(more.unwrap_or(0)) {
            let next = if start.starts_with('>') {
                next.trim_start_matches('>')
            } else {
                next
            };
            plain.extend([" ", next.trim()]);
        }
        plain.extend([fence, "\n"]);
    }
    plain
}

impl Prose {
    pub fn new(markdown: &str, pictures: &Pictures) -> Self {
        let source = with_plain_displays(markdown);
        let mut prose = Self {
            source: source.clone(),
            items: Vec::new(),
            warnings: Vec::new(),
        };
        let options = Options::ENABLE_MATH
            | Options::ENABLE_TABLES
            | Options::ENABLE_STRIKETHROUGH
            | Options::ENABLE_TASKLISTS;
        let mut events = Parser::new_ext(&source, options).into_offset_iter();
        // Each open tag with the depth of Markdown at which it was opened.
        let mut open = Vec::<(&'static str, usize)>::new();
        let mut depth = 0;
        while let Some((event, range)) = events.next() {
            match event {
                Event::Start(Tag::Image { dest_url, .. }) => {
                    let inside = events
                        .by_ref()
                        .map(|(event, _)| event)
                        .take_while(|event| *event != Event::End(TagEnd::Image));
                    let alt = inside
                        .filter_map(|event| words(&event).map(str::to_owned))
                        .collect();
                    prose.picture(&dest_url, alt, None, range, pictures);
                }
                Event::Start(Tag::HtmlBlock) => {
                    let lines = events.by_ref().map_while(|(event, _)| match event {
                        Event::Html(line) | Event::Text(line) => Some(line.into_string()),
                        _ => None,
                    });
                    prose.html(
                        &lines.collect::<String>(),
                        range.clone(),
                        (&mut open, depth),
                        pictures,
                    );
                    prose.items.push((Item::Literal("\n".to_owned()), range));
                }
                Event::InlineHtml(html) | Event::Html(html) => {
                    prose.html(&html, range, (&mut open, depth), pictures)
                }
                Event::End(TagEnd::Image) => {}
                event => {
                    if matches!(event, Event::End(_)) {
                        prose.close(&mut open, depth, range.end);
                        depth -= 1;
                    }
                    if matches!(event, Event::Start(_)) {
                        depth += 1;
                    }
                    prose.items.push((Item::Event(event.into_static()), range));
                }
            }
        }
        prose.close(&mut open, 0, source.len());
        prose
    }

    fn close(&mut self, open: &mut Vec<(&'static str, usize)>, depth: usize, at: usize) {
        while let Some((tag, _)) = open.pop_if(|(_, opened)| *opened >= depth) {
            self.items.push((Item::Close(tag), at..at));
        }
    }

    fn html(
        &mut self,
        html: &str,
        range: Range<usize>,
        (open, depth): (&mut Vec<(&'static str, usize)>, usize),
        pictures: &Pictures,
    ) {
        // Even a comment, which leaves nothing, must claim its range.
        self.items
            .push((Item::Literal(String::new()), range.clone()));
        for token in markup::tokens(html, &self.source) {
            let item = match token {
                Token::Text(text) => Item::Literal(text),
                Token::Break => Item::Open("br"),
                Token::Open(tag) => {
                    open.push((tag, depth));
                    Item::Open(tag)
                }
                Token::Close(tag) if open.pop_if(|last| *last == (tag, depth)).is_some() => {
                    Item::Close(tag)
                }
                Token::Close(_) => continue,
                Token::Image { url, alt, width } => {
                    self.picture(&url, alt, width, range.clone(), pictures);
                    continue;
                }
            };
            self.items.push((item, range.clone()));
        }
    }

    fn picture(
        &mut self,
        url: &str,
        alt: String,
        width: Option<u32>,
        range: Range<usize>,
        pictures: &Pictures,
    ) {
        let item = match pictures.load(url) {
            Ok(image) => Item::Picture { image, alt, width },
            Err(warning) => {
                self.warnings.push(warning);
                Item::Literal(format!(
                    "[{}]",
                    if alt.is_empty() { "picture" } else { &alt }
                ))
            }
        };
        self.items.push((item, range));
    }

    /// Takes out a level-1 heading that opens the cell.
    pub fn take_title(&mut self) -> Option<Prose> {
        let (Item::Event(Event::Start(Tag::Heading { level, .. })), range) = self.items.first()?
        else {
            return None;
        };
        let end = self
            .items
            .iter()
            .position(|(item, _)| matches!(item, Item::Event(Event::End(TagEnd::Heading(_)))))?;
        if *level as usize != 1 {
            return None;
        }
        let cut = range.end;
        let items: Vec<_> = self.items.drain(..=end).skip(1).take(end - 1).collect();
        let source = self.source.drain(..cut).collect();
        for (_, range) in &mut self.items {
            *range = range.start.saturating_sub(cut)..range.end.saturating_sub(cut);
        }
        Some(Self {
            source,
            items,
            warnings: Vec::new(),
        })
    }

    /// Words that are to stay as they are.
    pub fn literal(text: &str) -> Self {
        Self {
            source: text.to_owned(),
            items: vec![(Item::Literal(text.to_owned()), 0..text.len())],
            warnings: Vec::new(),
        }
    }
}

/// The words of some items, without formatting.
pub fn plain(items: &Items) -> String {
    let each = items.iter().filter_map(|(item, _)| match item {
        Item::Event(event) => words(event),
        Item::Literal(text) => Some(text.as_str()),
        _ => None,
    });
    each.collect()
}

fn words<'a>(event: &'a Event) -> Option<&'a str> {
    match event {
        Event::Text(text) | Event::Code(text) | Event::InlineMath(text) => Some(text),
        Event::SoftBreak => Some(" "),
        _ => None,
    }
}
