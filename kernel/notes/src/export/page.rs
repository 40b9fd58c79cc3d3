//! A book as one HTML file that needs nothing else.

use std::collections::BTreeMap;

use deltahat_core::Result;
use deltahat_doc::Doc;
use deltahat_doc::render::html;
use deltahat_doc::render::html::{STEPPER_SCRIPT, STEPS_SCRIPT, TABLE_STYLE, escape};
use deltahat_lang::Session;
use deltahat_library::LIBRARY;
use deltahat_library::wording::powers;
use pulldown_cmark::{Event, Tag, TagEnd};

use super::book::{Book, Chapter};
use super::content::Content;
use super::keeping::{self, Shown};
use super::maths::Macros;
use super::prose::{self, Item, Items};
use super::word_boxes;

pub const GENERATOR: &str = "<meta name='generator' content='deltahat'>";
pub(super) const STYLE: &str = include_str!("page.css");
/// Whatever a notebook holds, its page fetches nothing.
pub(super) const POLICY: &str =
    "default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'unsafe-inline'";

/// The anchor at the end of a printed page's last line.
pub const END: &str = "the-end_";
/// Tagging every table cell and subscript for screen readers takes a quarter of the time to print
/// and half of the file. A book of more pages than this has only its prose tagged.
const MOST_PAGES_TAGGED: usize = 60;

/// The page on which each anchor is printed.
pub type PageNumbers = BTreeMap<String, usize>;

struct Entry {
    class: &'static str,
    id: String,
    html: String,
}

pub struct Page {
    title: String,
    header: String,
    entries: Vec<Entry>,
    body: String,
    is_booklet: bool,
    is_worksheet: bool,
    has_front_matter: bool,
    /// Under the title.
    name_line: String,
    for_print: bool,
    /// Whether it is set a little more closely, to save a last page.
    pub is_tight: bool,
}

pub(super) struct Writer<'a> {
    book: &'a Book,
    entries: Vec<Entry>,
    macros: Macros,
    session: &'a Session,
}

impl Page {
    pub fn new(book: &Book, for_print: bool, session: &Session) -> Result<Self> {
        let mut writer = Writer::new(book, session);
        let mut title = book.title.as_deref().map(escape);
        let mut body = String::new();
        let raised = powers::raised(book.title.as_deref().unwrap_or_default());
        let mut header = html::inline(&raised);
        for (index, chapter) in book.chapters.iter().enumerate() {
            let heading = writer.items(&chapter.title.items)?;
            body += &format!("<section id='chapter-{}'>\n", index + 1);
            if book.title.is_some() {
                let number = chapter
                    .shown_number()
                    .map(|number| format!("<span class='number'>{number}</span> "));
                let html = number.unwrap_or_default() + &heading;
                body += &format!("<h1>{html}</h1>\n");
                writer.entries.push(Entry {
                    class: "chapter",
                    id: format!("chapter-{}", index + 1),
                    html,
                });
            } else {
                title = Some(escape(&prose::plain(&chapter.title.items)));
                header = heading;
            }
            body += &if for_print {
                writer.in_groups(chapter)?
            } else {
                writer.in_parts(chapter)?
            };
            body += "</section>\n";
        }
        if for_print && book.pages() > MOST_PAGES_TAGGED {
            for display in ["columns", "table", "equations", "stepper"] {
                let class = format!("<div class='dh-{display}");
                body = body.replace(&class, &class.replace("<div", "<div aria-hidden='true'"));
            }
        }
        let body = if for_print {
            body.replace("<details", "<details open") + &format!("<a id='{END}' href='#{END}'></a>")
        } else {
            word_boxes::with_script(with_script(body))
        };
        if !book.needs_contents() {
            writer.entries.clear();
        }
        let name_line = book.total_marks().map(|total| {
            let total = total.phrase();
            format!("<p class='name'>Name: <span></span> Total: {total}</p>")
        });
        Ok(Self {
            is_worksheet: book.is_worksheet,
            has_front_matter: book.has_front_matter(),
            name_line: name_line.unwrap_or_default(),
            for_print,
            is_tight: false,
            title: title.unwrap_or_default(),
            header,
            entries: writer.entries,
            body,
            is_booklet: book.title.is_some(),
        })
    }

    /// The anchor of each line of the contents.
    pub fn anchors(&self) -> Vec<&str> {
        self.entries.iter().map(|entry| &*entry.id).collect()
    }

    /// A chapter ends where it will, and a worksheet's last page is for writing on.
    pub fn may_be_tightened(&self) -> bool {
        !self.is_booklet && !self.is_worksheet
    }

    fn classes(&self) -> String {
        let classes = [
            ("booklet", self.is_booklet),
            ("single", !self.is_booklet),
            ("long", self.has_front_matter),
            ("printing", self.for_print),
            ("tight", self.is_tight),
        ];
        let present = classes.iter().filter(|(_, holds)| *holds);
        present
            .map(|(class, _)| *class)
            .collect::<Vec<_>>()
            .join(" ")
    }

    pub fn html(&self, pages: &PageNumbers) -> String {
        let entry = |Entry { class, id, html }: &Entry| {
            let page = pages.get(id).map_or_else(String::new, |page| {
                format!("<span class='page'>{page}</span>")
            });
            format!("<li class='{class}'><a href='#{id}'><span>{html}</span>{page}</a></li>\n")
        };
        let entries: String = self.entries.iter().map(entry).collect();
        let contents = if !entries.is_empty() {
            format!("<nav><h2>Contents</h2>\n<ul>\n{entries}</ul></nav>\n")
        } else {
            entries
        };
        let Self {
            title,
            header,
            body,
            name_line,
            ..
        } = self;
        format!(
            "<!DOCTYPE html>\n<html lang='en'>\n<head>\n<meta \
             charset='utf-8'>\n{GENERATOR}\n<meta http-equiv='Content-Security-Policy' \
             content=\"{POLICY}\">\n<meta name='viewport' \
             content='width=device-width,initial-scale=1'>\n<title>{title}</title>\n<style>\\
             n{TABLE_STYLE}\n{STYLE}</style>\n</head>\n<body \
             class='{}'>\n<header><h1>{header}</h1>{name_line}</header>\n{contents}\
             <main>\n{body}</main>\n</body>\n</html>\n",
            self.classes()
        )
    }
}

fn with_script(body: String) -> String {
    let unfold = "onbeforeprint = () => document.querySelectorAll('details').forEach(fold => \
                  fold.open = true);";
    let body = if body.contains("data-scenes") {
        format!("{body}<script>\n{STEPS_SCRIPT}</script>\n")
    } else {
        body
    };
    let is_needed = body.contains("<details") || body.contains("data-frames");
    if is_needed {
        format!("{body}<script>\n{STEPPER_SCRIPT}{unfold}\n</script>\n")
    } else {
        body
    }
}

/// A whole page round HTML that [`html::fragment`] made.
pub fn standalone_page(title: &str, fragments: &str) -> String {
    let body = with_script(format!("<div class='dh'>\n{fragments}</div>\n"));
    Page {
        title: escape(title),
        header: escape(title),
        entries: Vec::new(),
        body,
        is_booklet: false,
        is_worksheet: false,
        has_front_matter: false,
        name_line: String::new(),
        for_print: false,
        is_tight: false,
    }
    .html(&PageNumbers::new())
}

impl<'a> Writer<'a> {
    pub(super) fn new(book: &'a Book, session: &'a Session) -> Self {
        Self {
            book,
            entries: Vec::new(),
            macros: Macros::default(),
            session,
        }
    }

    fn in_parts(&mut self, chapter: &Chapter) -> Result<String> {
        let mut html = String::new();
        for part in &chapter.parts {
            html += &self
                .content(&part.content)
                .map_err(|error| part.blame(error))?;
            if let Content::Output(doc) = &part.content {
                html += &self.book.word_boxes.after(doc);
            }
        }
        Ok(html)
    }

    /// With a box round whatever must stay on one page.
    fn in_groups(&mut self, chapter: &Chapter) -> Result<String> {
        let mut html = String::new();
        for group in keeping::groups(&chapter.parts) {
            let whole = if group.may_be_cut() { "flows" } else { "keep" };
            let leads = if group.leads { " leads" } else { "" };
            html += &format!("<div class='{whole}{leads}'>\n");
            for piece in &group.pieces {
                let written = match piece.shown {
                    Shown::Prose(items) => self.prose(items),
                    Shown::Block(block) => self.output(&Doc::of(block.clone())),
                    Shown::Whole => self.content(&piece.part.content),
                };
                html += &written.map_err(|error| piece.part.blame(error))?;
            }
            html += "</div>\n";
        }
        Ok(html)
    }

    pub(super) fn output(&self, doc: &Doc) -> Result<String> {
        let html = html::fragment(doc, self.session.canvas(&self.session.budget()))?;
        Ok(format!("<div class='dh'>\n{html}</div>\n"))
    }

    pub(super) fn content(&mut self, content: &Content) -> Result<String> {
        self.session.budget().tick()?;
        Ok(match content {
            Content::Prose(prose) => self.prose(&prose.items)?,
            Content::Source(source) => {
                format!(
                    "<pre class='source{}'>{}</pre>\n",
                    length_class(source),
                    highlighted(source)
                )
            }
            Content::Exercise(title) => {
                let html = html::inline(title);
                // The marks would only clutter the contents.
                let listed = html
                    .rsplit_once(" (")
                    .filter(|(_, marks)| marks.contains(" mark"))
                    .map_or(html.as_str(), |(name, _)| name);
                format!(
                    "<h3 class='exercise' id='{}'>{html}</h3>\n",
                    self.list("exercise", "exercise", listed)
                )
            }
            Content::Output(doc) => self.output(doc)?,
            Content::AnswerSpace(centimetres) => {
                format!("<div class='answer-space' style='height:{centimetres}cm'></div>\n")
            }
            Content::Printed(text) => format!(
                "<pre class='printed{}'>{}</pre>\n",
                length_class(text),
                escape(text)
            ),
            Content::Picture(image) => format!(
                "<p><img class='output' alt='Output' src='{}'></p>\n",
                image.data_uri()
            ),
            Content::RawLatex(_) => String::new(),
        })
    }

    /// Adds a line to the contents, and gives the id of its anchor.
    fn list(&mut self, class: &'static str, words: &str, html: &str) -> String {
        let id = match slug(words) {
            slug if self.entries.iter().any(|entry| entry.id == slug)
                || slug.is_empty()
                || slug.starts_with("chapter-") =>
            {
                format!("{slug}_{}", self.entries.len())
            }
            slug => slug,
        };
        self.entries.push(Entry {
            class,
            id: id.clone(),
            html: html.to_owned(),
        });
        id
    }

    pub(super) fn prose(&mut self, items: &Items) -> Result<String> {
        let mut events = Vec::new();
        let mut heading_start = 0;
        for (index, (item, _)) in items.iter().enumerate() {
            match item {
                Item::Event(Event::Start(Tag::Heading { .. })) => heading_start = index,
                Item::Event(Event::End(TagEnd::Heading(level))) => {
                    let inside = &items[heading_start + 1..index];
                    let html = self.items(inside)?;
                    let words = prose::plain(inside);
                    let level = (*level as usize).max(2);
                    let unlinked = if html.contains("<a ") {
                        escape(&words)
                    } else {
                        html.clone()
                    };
                    let id = if level == 2 {
                        self.list("section", &words, &unlinked)
                    } else {
                        slug(&words)
                    };
                    events.truncate(heading_start);
                    events.push(Event::Html(
                        format!("<h{level} id='{id}'>{html}</h{level}>\n").into(),
                    ));
                    // Padding keeps each event at the index of its item.
                    events.resize(index, Event::Html("".into()));
                    events.push(Event::Html("".into()));
                    continue;
                }
                _ => {}
            }
            events.push(self.event(item)?);
        }
        Ok(written(events))
    }

    pub(super) fn items(&mut self, items: &Items) -> Result<String> {
        let events = items.iter().map(|(item, _)| self.event(item));
        Ok(written(events.collect::<Result<_>>()?))
    }

    fn event(&mut self, item: &Item) -> Result<Event<'static>> {
        let html = match item {
            Item::Event(Event::InlineMath(tex)) => self.macros.mathml(tex, false),
            Item::Event(Event::DisplayMath(tex)) => self.macros.mathml(tex, true),
            Item::Event(Event::Start(Tag::Link {
                dest_url,
                link_type,
                ..
            })) => match self.book.chapter_at(dest_url) {
                Some(chapter) => format!("<a href='#chapter-{}'>", chapter + 1),
                None if dest_url.starts_with('#') => {
                    format!("<a href='#{}'>", slug(&prose::percent_decoded(dest_url)))
                }
                None if *link_type == pulldown_cmark::LinkType::Email => {
                    format!("<a href=\"mailto:{}\">", escape(dest_url))
                }
                None if super::is_safe_link(dest_url) => {
                    format!("<a href=\"{}\">", escape(dest_url))
                }
                None => "<a>".to_owned(),
            },
            Item::Event(event) => return Ok(event.clone()),
            Item::Typeset(text) => html::inline(text),
            Item::Value(doc) => self.output(doc)?,
            Item::Open(tag) => format!("<{tag}>"),
            Item::Close(tag) => format!("</{tag}>"),
            Item::Literal(text) => escape(text),
            Item::Picture { image, alt, width } => {
                let width = width.map_or_else(String::new, |width| format!(" width='{width}'"));
                format!(
                    "<img alt=\"{}\"{width} src='{}'>",
                    escape(alt),
                    image.data_uri()
                )
            }
        };
        Ok(Event::InlineHtml(html.into()))
    }
}

fn written(events: Vec<Event>) -> String {
    let mut html = String::new();
    pulldown_cmark::html::push_html(&mut html, events.into_iter());
    html
}

fn slug(words: &str) -> String {
    let words = words
        .split(|c: char| !c.is_ascii_alphanumeric())
        .filter(|word| !word.is_empty());
    words
        .take(12)
        .collect::<Vec<_>>()
        .join("-")
        .to_ascii_lowercase()
}

/// Only a long listing may be cut by a page break.
fn length_class(text: &str) -> &'static str {
    if text.lines().count() > 24 {
        " long"
    } else {
        ""
    }
}

/// Fades comments, and sets in bold the keyword that opens a statement.
fn highlighted(source: &str) -> String {
    let line = |line: &str| {
        let outside_quotes =
            |(at, _): &(usize, &str)| line[..*at].matches('"').count().is_multiple_of(2);
        let (code, comment) = line.split_at(
            line.match_indices("//")
                .take(8)
                .find(outside_quotes)
                .map_or(line.len(), |(at, _)| at),
        );
        let word = code.split(' ').next().unwrap_or_default();
        let is_keyword = matches!(word, "explain" | "assert" | "for" | "forall")
            || LIBRARY.block(word).is_some();
        let code = if is_keyword {
            format!("<b>{word}</b>{}", escape(&code[word.len()..]))
        } else {
            escape(code)
        };
        if comment.is_empty() {
            code
        } else {
            format!("{code}<i>{}</i>", escape(comment))
        }
    };
    source.lines().map(line).collect::<Vec<_>>().join("\n")
}
