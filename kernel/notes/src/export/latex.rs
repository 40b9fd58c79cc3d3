//! A book as a LaTeX document.

use deltahat_core::Result;
use deltahat_doc::render::latex;
use deltahat_doc::render::latex::{breakable_typewriter, escape, listing};
use deltahat_doc::{Block, Doc, Style, Text};
use deltahat_lang::Session;
use deltahat_library::formats::text::composed;
use deltahat_library::wording::powers;
use pulldown_cmark::{Alignment, Event, Tag, TagEnd};

use super::book::Book;
use super::content::Content;
use super::files::Assets;
use super::formula::{self, Formulas};
use super::image::Image;
use super::keeping::{self, Group, Piece, Shown};
use super::prose::{self, Item, Items};
use super::remarks::opens_in_bold;

const LAYOUT: &str = include_str!("layout.tex");
/// The first chapter of a short booklet shares a page with the title and the contents.
const CHAPTERS: &str = r"\makeatletter
\renewcommand{\chapter}{\ifdefined\dhbegun\clearpage\else\dhneed{15}\gdef\dhbegun{}\fi
  \@startsection{chapter}{0}{0pt}{3ex}{2ex}{\Large\bfseries}}
\renewcommand{\tableofcontents}{\section*{\contentsname}\@starttoc{toc}}
\makeatother
";
/// How many lines of a long block must follow its heading on the same page.
const LINES_AFTER_A_HEADING: usize = 6;
/// LaTeX refuses lists that nest more deeply.
const DEEPEST_LIST: usize = 4;
/// About how many characters of a table fit across the page.
const LINE_CHARACTERS: usize = 85;
/// In a wider table, a column wraps if it has a cell of more characters than this.
const LONGEST_UNWRAPPED: usize = 24;
/// A longer table is set in parts, since a page cannot break inside one.
const MOST_ROWS_BOXED: usize = 20;

struct Writer<'a> {
    tex: String,
    assets: &'a mut Assets,
    session: &'a Session,
    warnings: Vec<String>,
    formulas: Formulas,
    list_depth: usize,
    in_table: bool,
    /// What ends each Markdown element that is open.
    closers: Vec<String>,
    /// The first value in the prose that could not be drawn.
    failure: Option<deltahat_core::Error>,
}

/// The document, and warnings about what it could not hold.
pub fn document(
    book: &Book,
    assets: &mut Assets,
    session: &Session,
) -> Result<(String, Vec<String>)> {
    let mut writer = Writer {
        tex: String::new(),
        assets,
        session,
        warnings: Vec::new(),
        formulas: Formulas::default(),
        list_depth: 0,
        in_table: false,
        closers: Vec::new(),
        failure: None,
    };
    let mut title = book
        .title
        .as_deref()
        .map(|title| latex::inline(&powers::raised(title)));
    let mut warnings = Vec::new();
    for chapter in &book.chapters {
        if book.title.is_some() {
            let number = chapter
                .shown_number()
                .map_or_else(String::new, |number| format!("{number}. "));
            writer.heading("chapter", &number, &chapter.title.items);
        } else {
            title = Some(writer.captured(&chapter.title.items));
        }
        for group in keeping::groups(&chapter.parts) {
            writer.group(&group, &mut warnings)?;
        }
    }
    let has_sections = ["\\chapter", "\\section", "\\subsection"]
        .iter()
        .any(|command| writer.tex.contains(command));
    let mut front = format!("\\dhtitle{{{}}}\n", title.unwrap_or_default());
    if let Some(total) = book.total_marks() {
        front += &format!("\\dhname{{{}}}\n", total.phrase());
    }
    if has_sections && book.needs_contents() {
        front += "{\\parskip=0pt\\tableofcontents}\n";
    }
    // Counted apart, the pages of the contents cannot change the numbers that they list.
    if book.has_front_matter() {
        front = format!("\\pagenumbering{{roman}}\n{front}\\clearpage\\pagenumbering{{arabic}}\n");
    }
    let (class, chapters) = match book.title {
        Some(_) => ("report", CHAPTERS),
        None => ("article", ""),
    };
    let preamble = [
        latex::PACKAGES,
        &latex::picture_definitions(),
        latex::DEFINITIONS,
        formula::DEFINITIONS,
        LAYOUT,
        chapters,
    ];
    let tex = format!(
        "\\documentclass[10pt,a4paper]{{{class}}}\n{}\n\\begin{{document}}\n{front}\n{}\
         \\end{{document}}\n",
        preamble.concat(),
        writer.tex
    );
    Ok((tex, warnings))
}

impl Writer<'_> {
    fn group(&mut self, group: &Group, warnings: &mut Vec<String>) -> Result<()> {
        let is_kept = !group.may_be_cut();
        let mut tex = String::new();
        for piece in &group.pieces {
            let written = self.piece(piece).map_err(|error| piece.part.blame(error))?;
            tex.extend([written.trim(), "\n\n"]);
            let placed = |warning| format!("{}: {warning}", piece.part.place);
            warnings.extend(self.warnings.drain(..).map(placed));
        }
        if is_kept && group.leads {
            self.tex += &format!("\\dhneed{{{}}}\n", group.height() + LINES_AFTER_A_HEADING);
        }
        self.tex += &if is_kept {
            format!(
                "\\begin{{dhkeep}}\n{}\n\\end{{dhkeep}}\n\n",
                unbroken(tex.trim_end())
            )
        } else {
            with_last_rows_together(&tex)
        };
        Ok(())
    }

    fn piece(&mut self, piece: &Piece) -> Result<String> {
        let tex = match piece.shown {
            Shown::Prose(items) => self.captured(items),
            // A step that opens with its title stands a little apart.
            Shown::Block(block @ Block::Paragraph(text)) if opens_in_bold(text, "") => {
                format!("\\smallskip\n{}", self.output(&Doc::of(block.clone()))?)
            }
            Shown::Block(block) => self.output(&Doc::of(block.clone()))?,
            Shown::Whole => self.content(&piece.part.content)?,
        };
        self.failure.take().map_or(Ok(tex), Err)
    }

    fn output(&self, doc: &Doc) -> Result<String> {
        latex::to_latex(doc, self.session.canvas(&self.session.budget()))
    }

    fn content(&mut self, content: &Content) -> Result<String> {
        self.session.budget().tick()?;
        Ok(match content {
            Content::Prose(prose) => self.captured(&prose.items),
            Content::Source(text) | Content::Printed(text) => listing(&composed(text)),
            Content::Exercise(title) => {
                let set = latex::inline(title);
                let short = format!("\\texorpdfstring{{{set}}}{{{}}}", escape(&title.plain()));
                format!("\\subsection[{{{short}}}]{{\\boldmath {set}}}")
            }
            Content::Output(doc) => self.output(doc)?,
            Content::AnswerSpace(centimetres) => format!("\\dhspace{{{centimetres}}}"),
            Content::Picture(image) => self.picture(image, None),
            Content::RawLatex(tex) => tex.clone(),
        })
    }

    fn typeset(&mut self, text: &Text) {
        let is_prose = |run: &deltahat_doc::Run| run.style == Style::Prose;
        for same in text.runs.chunk_by(|a, b| is_prose(a) == is_prose(b)) {
            let stretch = Text { runs: same.into() };
            self.tex += &if is_prose(&same[0]) {
                with_quotes(&composed(&stretch.plain()), self.tex.chars().next_back())
            } else {
                latex::inline(&stretch)
            };
        }
    }

    /// A value stands on lines of its own, except in a table, whose cells have no paragraphs.
    fn value(&mut self, doc: &Doc) {
        match self.output(doc) {
            Ok(tex) if self.in_table => self.tex += tex.trim(),
            Ok(tex) => self.tex += &format!("\\par\n{tex}"),
            Err(error) => self.failure = Some(error),
        }
    }

    fn captured(&mut self, items: &Items) -> String {
        let before = std::mem::take(&mut self.tex);
        self.items(items);
        std::mem::replace(&mut self.tex, before)
    }

    fn heading(&mut self, command: &str, number: &str, items: &Items) {
        let title = self.captured(items);
        let words = escape(&composed(&prose::plain(items)));
        let short = format!("\\texorpdfstring{{{number}{title}}}{{{number}{words}}}");
        self.tex += &match command {
            "chapter" | "section" if title != words => {
                format!("\\{command}[{{{short}}}]{{{number}{title}}}\n\n")
            }
            "chapter" | "section" => format!("\\{command}{{{number}{title}}}\n\n"),
            _ => format!("\\{command}*{{{title}}}\n\n"),
        };
    }

    fn items(&mut self, mut items: &Items) {
        while let Some(((item, _), rest)) = items.split_first() {
            items = rest;
            let mut take_until = |end: TagEnd| {
                let len = items.iter().position(
                    |(item, _)| matches!(item, Item::Event(Event::End(tag)) if *tag == end),
                );
                let (inside, after) = items.split_at(len.unwrap_or(items.len()));
                items = after.get(1..).unwrap_or_default();
                inside
            };
            match item {
                Item::Event(Event::Start(Tag::Heading { level, .. })) => {
                    let command = ["section", "subsection", "subsubsection"]
                        [(*level as usize).clamp(2, 4) - 2];
                    self.heading(command, "", take_until(TagEnd::Heading(*level)));
                }
                Item::Event(Event::Start(Tag::CodeBlock(_))) => {
                    self.tex += &listing(&composed(&prose::plain(take_until(TagEnd::CodeBlock))))
                }
                Item::Event(Event::Start(Tag::Table(aligns))) => {
                    self.in_table = true;
                    self.table(aligns, take_until(TagEnd::Table));
                    self.in_table = false;
                }
                Item::Event(event) => self.event(event),
                Item::Typeset(text) => self.typeset(text),
                Item::Value(doc) => self.value(doc),
                Item::Open(tag) => self.tex += html_tag(tag).0,
                Item::Close(tag) => self.tex += html_tag(tag).1,
                Item::Literal(text) if text == "\n" => self.tex += "\n\n",
                Item::Literal(text) => self.tex += &escape(text),
                Item::Picture { image, width, .. } => {
                    let picture = self.picture(image, *width);
                    self.tex += &picture;
                }
            }
        }
    }

    fn event(&mut self, event: &Event) {
        let tex = match event {
            Event::Start(tag) => {
                let (open, close) = self.element(tag);
                self.closers.push(close);
                open
            }
            Event::End(tag) => {
                if matches!(tag, TagEnd::List(_) | TagEnd::BlockQuote(_)) {
                    self.list_depth -= 1;
                }
                self.closers.pop().unwrap_or_default()
            }
            Event::Text(text) => with_quotes(&composed(text), self.tex.chars().next_back()),
            Event::Code(code) => breakable_typewriter(&composed(code)),
            Event::InlineMath(tex) => self.formula(tex, false),
            Event::DisplayMath(tex) => {
                // A line break on each side of a display must not add up to a new paragraph.
                if self.tex.ends_with('\n') {
                    self.tex.pop();
                }
                self.formula(tex, true)
            }
            Event::SoftBreak if self.tex.ends_with('\n') => String::new(),
            Event::SoftBreak => "\n".to_owned(),
            Event::HardBreak => html_tag("br").0.to_owned(),
            Event::Rule => "\\par\\noindent\\hrulefill\\par\n\n".to_owned(),
            Event::TaskListMarker(true) => "$\\boxtimes$ ".to_owned(),
            Event::TaskListMarker(false) => "$\\square$ ".to_owned(),
            _ => String::new(),
        };
        self.tex += &tex;
    }

    fn formula(&mut self, tex: &str, display: bool) -> String {
        if let Some(latex) = self.formulas.latex(tex, display) {
            return latex;
        }
        self.warnings.push(format!(
            "the formula `{tex}` is not understood, so it is shown as typed"
        ));
        breakable_typewriter(tex)
    }

    /// What opens an element, and what closes it.
    fn element(&mut self, tag: &Tag) -> (String, String) {
        let pair = |open: &str, close: &str| (open.to_owned(), close.to_owned());
        let environment = |name: &str, setup: &str| {
            (
                format!("\n\\begin{{{name}}}{setup}\n"),
                format!("\\end{{{name}}}\n\n"),
            )
        };
        if matches!(tag, Tag::List(_) | Tag::BlockQuote(_)) {
            self.list_depth += 1;
        }
        match tag {
            Tag::List(_) | Tag::BlockQuote(_) | Tag::Item if self.list_depth > DEEPEST_LIST => {
                pair("\\par ", "\n")
            }
            Tag::Paragraph => pair("", "\n\n"),
            Tag::BlockQuote(_) => environment("quote", ""),
            Tag::List(None) => environment("itemize", ""),
            Tag::List(Some(first)) if *first > 1 && self.list_depth == 1 => environment(
                "enumerate",
                &format!("\\setcounter{{enumi}}{{{}}}", first - 1),
            ),
            Tag::List(Some(_)) => environment("enumerate", ""),
            Tag::Item => pair("\\item ", "\n"),
            Tag::Emphasis => pair("\\emph{", "}"),
            Tag::Strong => pair("\\textbf{", "}"),
            Tag::Strikethrough => pair("\\dhtone{dhmuted}{", "}"),
            Tag::Link { dest_url, .. }
                if dest_url.contains("://") && super::is_safe_link(dest_url) =>
            {
                pair(&format!("\\href{{{}}}{{", escaped_url(dest_url)), "}")
            }
            _ => pair("", ""),
        }
    }

    fn table(&mut self, aligns: &[Alignment], items: &Items) {
        let ends = |tags: &'static [TagEnd]| {
            move |(item, _): &(Item, _)| match item {
                Item::Event(Event::End(tag)) => tags.contains(tag),
                _ => false,
            }
        };
        let is_frame = |(item, _): &&(Item, _)| {
            matches!(
                item,
                Item::Event(Event::Start(
                    Tag::TableHead | Tag::TableRow | Tag::TableCell
                ))
            )
        };
        let mut rows = Vec::new();
        let mut longest = vec![0; aligns.len()];
        for row in items
            .split(ends(&[TagEnd::TableHead, TagEnd::TableRow]))
            .filter(|row| !row.is_empty())
        {
            let mut cells = Vec::new();
            for (cell, longest) in row.split(ends(&[TagEnd::TableCell])).zip(&mut longest) {
                let cell = &cell[cell.iter().take_while(is_frame).count()..];
                *longest = prose::plain(cell).chars().count().max(*longest);
                cells.push(self.captured(cell));
            }
            rows.push(format!("{} \\\\\n", cells.join(" & ")));
        }
        let wraps = longest.iter().map(|len| len + 3).sum::<usize>() > LINE_CHARACTERS
            && longest.iter().any(|len| *len > LONGEST_UNWRAPPED);
        let column = |(align, longest): (&Alignment, &usize)| match align {
            _ if wraps && *longest > LONGEST_UNWRAPPED => ">{\\raggedright\\arraybackslash}X",
            Alignment::Center => "c",
            Alignment::Right => "r",
            _ => "l",
        };
        let columns: String = aligns.iter().zip(&longest).map(column).collect();
        let (name, width) = if wraps {
            ("tabularx", "{\\linewidth}")
        } else {
            ("tabular", "")
        };
        let (head, body) = rows
            .split_first()
            .map_or(("", &[][..]), |(head, body)| (head.as_str(), body));
        for index in 0..body.len().div_ceil(MOST_ROWS_BOXED).max(1) {
            let part = body
                .chunks(MOST_ROWS_BOXED)
                .nth(index)
                .unwrap_or_default()
                .concat();
            self.tex += &format!(
                "\\dhfit{{\\begin{{{name}}}{width}{{{columns}}}\n\\hline\n{head}\\hline\n{part}\\\
                 hline\n\\end{{{name}}}}}\n\n"
            );
        }
    }

    fn picture(&mut self, image: &Image, width: Option<u32>) -> String {
        let (file, scale) = match image.extension {
            "png" | "jpg" => (Some((image.extension, image.bytes.clone())), "0.75"),
            "svg" => (
                self.session
                    .world()
                    .png(&image.bytes, &self.session.budget())
                    .ok()
                    .map(|png| ("png", png)),
                "0.25",
            ),
            _ => (None, ""),
        };
        let Some((extension, bytes)) = file else {
            self.warnings.push(format!(
                "LaTeX cannot show this {} picture; use PNG or JPEG",
                image.extension.to_uppercase()
            ));
            return escape("[picture]");
        };
        let size = width.map_or_else(
            || format!("scale={scale}"),
            |width| format!("width={}bp", width.min(2_000) * 3 / 4),
        );
        format!(
            "\\dhfit{{\\includegraphics[{size}]{{{}}}}}",
            self.assets.add(extension, bytes)
        )
    }
}

/// With each table that could run over pages made one that cannot.
fn unbroken(tex: &str) -> String {
    tex.replace("\\begin{longtable}[l]", "\\par\\begin{tabular}")
        .replace("\\endhead\n", "")
        .replace("\\end{longtable}", "\\end{tabular}\\par")
}

/// With no page break between the last three rows of a long table.
fn with_last_rows_together(tex: &str) -> String {
    const ROW_END: &str = " \\\\\n";
    let mut tex = tex.to_owned();
    if tex.trim_end().ends_with("\\end{longtable}") {
        let ends: Vec<usize> = tex.rmatch_indices(ROW_END).map(|(at, _)| at).collect();
        for at in ends.into_iter().skip(1).take(2) {
            tex.insert(at + ROW_END.len() - 1, '*');
        }
    }
    tex
}

/// Prose with straight double quotes turned into opening and closing ones.
fn with_quotes(text: &str, mut before: Option<char>) -> String {
    let curl = |c: char| {
        let opens = before
            .replace(c)
            .is_none_or(|before| before.is_whitespace() || "([{".contains(before));
        if c != '"' {
            c
        } else if opens {
            '“'
        } else {
            '”'
        }
    };
    escape(&text.chars().map(curl).collect::<String>())
}

/// What stands for the opening and the closing of an HTML tag.
fn html_tag(tag: &str) -> (&'static str, &'static str) {
    match tag {
        "br" => ("\\leavevmode\\newline ", ""),
        "b" | "strong" => ("{\\bfseries ", "}"),
        "i" | "em" | "var" => ("{\\itshape ", "}"),
        "code" | "kbd" | "tt" | "samp" => ("{\\ttfamily ", "}"),
        "sub" => ("\\textsubscript{", "}"),
        "sup" => ("\\textsuperscript{", "}"),
        "summary" | "h1" | "h2" | "h3" | "h4" => ("\\par{\\bfseries ", "}\\par "),
        "td" | "th" => ("", "\\quad "),
        "p" | "div" | "center" | "li" | "tr" | "blockquote" | "details" | "figcaption" | "pre" => {
            ("\\par ", "\\par ")
        }
        _ => ("", ""),
    }
}

/// A URL as the argument of `\href`.
fn escaped_url(url: &str) -> String {
    let character = |c: char| match c {
        '%' | '#' | '&' => format!("\\{c}"),
        _ if c.is_ascii_alphanumeric() || ":/?=+-.,;@".contains(c) => c.to_string(),
        _ => c
            .to_string()
            .bytes()
            .map(|byte| format!("\\%{byte:02X}"))
            .collect(),
    };
    url.chars().map(character).collect()
}
