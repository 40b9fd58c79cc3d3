//! A [`Doc`] as CommonMark with tables.

use deltahat_core::{Limit, Result};

use super::drawing::{self, Theme};
use super::typography::{Face, Level, Piece, pieces};
use super::{is_wordy, rows_left_out, to_text};
use crate::render::Canvas;
use crate::{Block, Doc, Equation, Table, Text, math, text};

/// Stores an SVG and gives the path to link to.
pub type Store<'a> = &'a mut dyn FnMut(String) -> String;

/// A level-1 heading gets `depth` signs. Without a `store`, pictures are only described.
pub fn to_markdown(
    doc: &Doc,
    depth: usize,
    store: Option<Store>,
    canvas: Canvas,
) -> Result<String> {
    let mut writer = Writer {
        markdown: String::new(),
        depth,
        store,
        canvas,
    };
    writer.blocks(doc)?;
    Ok(format!("{}\n", writer.markdown.trim_end()))
}

struct Writer<'a, 'b> {
    markdown: String,
    depth: usize,
    store: Option<Store<'a>>,
    canvas: Canvas<'b>,
}

impl Writer<'_, '_> {
    fn blocks(&mut self, doc: &Doc) -> Result<()> {
        for block in &doc.blocks {
            let markdown = self.block(block)?;
            if !markdown.is_empty() {
                self.markdown.extend([markdown.trim_end(), "\n\n"]);
            }
            self.canvas
                .budget
                .check(Limit::Output, self.markdown.len())?;
        }
        Ok(())
    }

    fn block(&mut self, block: &Block) -> Result<String> {
        let heading = |level: u8, title: &Text| {
            format!(
                "{} {}",
                "#".repeat((self.depth + usize::from(level)).clamp(2, 7) - 1),
                inline(title)
            )
        };
        Ok(match block {
            Block::Heading(level, title) => heading(*level, title),
            Block::Exercise(title) => heading(1, &text!["Exercise: ", title]),
            Block::Paragraph(text) => paragraph(text),
            Block::Callout(_, text) => format!("> {}", paragraph(text)),
            Block::Equations(equations) => equations
                .iter()
                .map(equation)
                .collect::<Vec<_>>()
                .join("\\\n"),
            Block::List { numbered, items } => {
                let marker = |index: usize| {
                    if *numbered {
                        format!("{}.", index + 1)
                    } else {
                        "-".to_owned()
                    }
                };
                items
                    .iter()
                    .enumerate()
                    .map(|(index, item)| format!("{} {}\n", marker(index), paragraph(item)))
                    .collect()
            }
            Block::Table(rows) => table(rows),
            Block::Code(code) => fenced(code, ""),
            Block::Strip(_) => fenced(&to_text(&Doc::of(block.clone())), ""),
            Block::Diagram(diagram) if self.store.is_none() => escape(&diagram.description),
            Block::Diagram(diagram) => {
                match drawing::diagram_svg(diagram, Theme::Screen, self.canvas)? {
                    Some(svg) => self.picture(svg.markup, &diagram.description),
                    None => drawing::too_large(diagram),
                }
            }
            Block::Figure(figure) => self.picture(
                drawing::figure_svg(figure, Theme::Screen).markup,
                &figure.description,
            ),
            Block::Columns(columns) => {
                for column in columns {
                    self.blocks(column)?;
                }
                String::new()
            }
            Block::Stepper(stepper) => self.block(&Block::Columns(stepper.at_rest()))?,
            Block::Steps(steps) => {
                self.blocks(&steps.fallback)?;
                String::new()
            }
            Block::Fold(summary, body) => {
                self.markdown += &format!("{}\n\n", paragraph(summary));
                self.blocks(body)?;
                String::new()
            }
        })
    }

    fn picture(&mut self, svg: String, description: &str) -> String {
        match &mut self.store {
            Some(store) => format!("![{}]({})", escape(description), store(svg)),
            None => escape(description),
        }
    }
}

/// Text that stays text within a line.
pub fn escape(text: &str) -> String {
    let mut escaped = String::new();
    for c in text.chars() {
        match c {
            '<' => escaped += "&lt;",
            '\n' => escaped.push(' '),
            '\\' | '`' | '*' | '_' | '[' | ']' | '>' | '&' | '#' | '$' | '|' | '~' => {
                escaped.extend(['\\', c])
            }
            _ => escaped.push(c),
        }
    }
    escaped
}

/// A run of backticks longer than any in `code`.
fn fence(code: &str, least: usize) -> String {
    "`".repeat(
        code.split(|c| c != '`')
            .map(|run| run.len() + 1)
            .fold(least, usize::max),
    )
}

pub fn fenced(code: &str, language: &str) -> String {
    let fence = fence(code, 3);
    format!("{fence}{language}\n{}\n{fence}\n", code.trim_end())
}

pub fn inline(text: &Text) -> String {
    let is_code = |piece: &Piece| matches!(piece.face, Face::Word | Face::Code);
    // The italics of maths and colours are dropped, and spans that then touch must be joined, or
    // their marks would run together.
    let mark = |piece: &Piece| match piece.face {
        Face::Bold => "**",
        Face::Emphasis => "*",
        _ => "",
    };
    let kind = |piece: &Piece| (piece.level, is_code(piece), mark(piece), piece.storey);
    let stretch = |same: &[Piece]| {
        let words: String = same
            .iter()
            .map(|piece| piece.text.replace('\n', " "))
            .collect();
        match kind(&same[0]) {
            (Level::Sub, ..) => format!("<sub>{}</sub>", escape(&words)),
            (Level::Super, .., storey) => {
                let raised = |inner, _| format!("<sup>{inner}</sup>");
                (0..=storey).fold(escape(&words), raised)
            }
            (_, true, ..) => {
                let fence = fence(&words, 1);
                let pad = if words.contains('`') { " " } else { "" };
                format!("{fence}{pad}{words}{pad}{fence}")
            }
            (_, _, mark, _) if !mark.is_empty() && !words.trim().is_empty() => {
                let all = escape(&words);
                let core = escape(words.trim());
                all.replacen(&core, &format!("{mark}{core}{mark}"), 1)
            }
            _ => escape(&words),
        }
    };
    pieces(text)
        .chunk_by(|a, b| kind(a) == kind(b))
        .map(stretch)
        .collect()
}

/// Text at the start of a line, where it could open a list or underline a heading.
fn paragraph(text: &Text) -> String {
    let mut line = inline(text).trim().to_owned();
    let digits = line.bytes().take_while(u8::is_ascii_digit).count();
    let marks: &[char] = if digits == 0 {
        &['-', '+', '=']
    } else {
        &['.', ')']
    };
    if line[digits..].starts_with(marks) {
        line.insert(digits, '\\');
    }
    line
}

fn equation(line: &Equation) -> String {
    let maths = Text::join(
        [line.left.clone(), math(line.relation), line.right.clone()]
            .into_iter()
            .filter(|part| !part.is_empty()),
        " ",
    );
    if line.reason.is_empty() {
        paragraph(&maths)
    } else {
        format!("{} &emsp; ({})", paragraph(&maths), inline(&line.reason))
    }
}

fn table(table: &Table) -> String {
    let columns = table.columns().max(1);
    let row = |cells: &Vec<Text>| {
        // A bar ends a cell even inside a code span.
        let cell = |column: usize| {
            cells
                .get(column)
                .map(inline)
                .unwrap_or_default()
                .replace("\\|", "|")
                .replace('|', "\\|")
        };
        format!(
            "| {} |\n",
            (0..columns).map(cell).collect::<Vec<_>>().join(" | ")
        )
    };
    let rule: String = (0..columns)
        .map(|column| {
            if is_wordy(table, column) {
                "---|"
            } else {
                ":-:|"
            }
        })
        .collect();
    let rows: String = table.rows.iter().map(row).collect();
    format!(
        "{}|{rule}\n{rows}\n{}",
        row(&table.head),
        rows_left_out(table).unwrap_or_default()
    )
}
