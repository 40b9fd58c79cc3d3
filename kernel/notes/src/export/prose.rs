//! A Markdown cell, parsed once for every format, with its pictures loaded and its HTML made
//! harmless.

use std::borrow::Cow;
use std::ops::Range;
use std::path::Path;

use deltahat_core::Budget;
use deltahat_doc::{Doc, Text};
use deltahat_library::wording::powers;
use pulldown_cmark::{Event, LinkType, Options, Parser, Tag, TagEnd, TextMergeWithOffset};
use serde_json::{Map, Value as Json};

use super::expressions::{self, ROLE};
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
    /// Words with powers in them, or a value that fits in a line.
    Typeset(Text),
    /// Any other value.
    Value(Doc),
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
    /// About the pictures and values that could not be included.
    pub warnings: Vec<String>,
}

/// Where a cell's pictures and stored values are.
pub struct Pictures<'a> {
    pub metadata: &'a Map<String, Json>,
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
        let mut events =
            TextMergeWithOffset::new(Parser::new_ext(&source, options).into_offset_iter());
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
                Event::Code(code) if prose.ends_with_role() => prose.value(&code, range, pictures),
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
        prose.raise_powers();
        prose
    }

    fn ends_with_role(&self) -> bool {
        let last = self.items.last().map(|(item, _)| item);
        matches!(last, Some(Item::Event(Event::Text(text))) if text.ends_with(ROLE))
    }

    /// Puts the value of `expression` in place of the code at `range` and the role before it.
    fn value(&mut self, expression: &str, mut range: Range<usize>, pictures: &Pictures) {
        if let Some((Item::Event(Event::Text(text)), before)) = self.items.last_mut() {
            *text = text[..text.len() - ROLE.len()].to_owned().into();
            if self.source[before.clone()].ends_with(ROLE) {
                before.end -= ROLE.len();
                range.start = before.end;
            }
        }
        let value = expressions::stored(expression, pictures.metadata, pictures.budget);
        let item = value.unwrap_or_else(|warning| {
            self.warnings.push(warning);
            Item::Typeset(deltahat_doc::code(expression))
        });
        self.items.push((item, range));
    }

    /// Sets `a^(2^n)` as a power, except in code and addresses.
    fn raise_powers(&mut self) {
        let mut is_verbatim = false;
        for (item, _) in &mut self.items {
            match item {
                Item::Event(Event::Start(
                    Tag::CodeBlock(_)
                    | Tag::Link {
                        link_type: LinkType::Autolink,
                        ..
                    },
                ))
                | Item::Open("code" | "tt" | "kbd" | "samp" | "pre") => is_verbatim = true,
                Item::Event(Event::End(_)) | Item::Close(_) => is_verbatim = false,
                Item::Event(Event::Text(text)) if !is_verbatim && powers::split(text).is_some() => {
                    *item = Item::Typeset(powers::raised(text))
                }
                _ => {}
            }
        }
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

    /// Words that are not Markdown.
    pub fn literal(text: &str) -> Self {
        let item = match powers::split(text) {
            Some(_) => Item::Typeset(powers::raised(text)),
            None => Item::Literal(text.to_owned()),
        };
        Self {
            source: text.to_owned(),
            items: vec![(item, 0..text.len())],
            warnings: Vec::new(),
        }
    }
}

/// The words of some items, without formatting.
pub fn plain(items: &Items) -> String {
    let each = items.iter().filter_map(|(item, _)| match item {
        Item::Event(event) => words(event).map(Cow::from),
        Item::Literal(text) => Some(text.into()),
        Item::Typeset(text) => Some(text.plain().into()),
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
