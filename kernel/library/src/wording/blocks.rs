//! Lines gathered into paragraphs, lists, tables and displayed formulas.

use deltahat_doc::{Block, Doc, Equation, Table, Text};

use super::Reader;

/// A block, and how many lines it takes.
type Found = Option<(Block, usize)>;

pub fn read(mut lines: &[String], reader: &mut Reader) -> Doc {
    let mut doc = Doc::new();
    let mut paragraph = Vec::new();
    while let Some(first) = lines.first() {
        let found = list(lines, reader).or_else(|| table(lines, reader));
        if found.is_some() || first.is_empty() {
            add_paragraph(&mut doc, &paragraph.join(" "), reader);
            paragraph.clear();
        }
        let mut len = 1;
        match found {
            Some((block, taken)) => {
                doc.push(block);
                len = taken;
            }
            None => paragraph.push(first.as_str()),
        }
        lines = &lines[len..];
    }
    add_paragraph(&mut doc, &paragraph.join(" "), reader);
    doc
}

/// A displayed formula cuts its paragraph in two.
fn add_paragraph(doc: &mut Doc, mut source: &str, reader: &mut Reader) {
    while let Some((before, tex, after)) = around_display(source) {
        let Some(lines) = reader.formula(tex) else {
            break;
        };
        add_words(doc, before, reader);
        let equations = lines.into_iter().map(|line| Equation::new("", "", line));
        doc.push(Block::Equations(equations.collect()));
        source = after;
    }
    add_words(doc, source, reader);
}

fn add_words(doc: &mut Doc, words: &str, reader: &mut Reader) {
    if !words.trim().is_empty() {
        doc.paragraph(reader.line(words.trim()));
    }
}

/// The first displayed formula, with what stands before and after it.
fn around_display(source: &str) -> Option<(&str, &str, &str)> {
    let displays = [("$$", "$$"), ("\\[", "\\]")].map(|(open, close)| {
        let (before, rest) = source.split_once(open)?;
        let (tex, after) = rest.split_once(close)?;
        let stands_apart = (before.is_empty() || before.ends_with(' '))
            && !after.starts_with(char::is_alphanumeric);
        let is_code = before.matches('`').count() % 2 == 1;
        // In "push $$ and pop $$" they are symbols.
        let is_symbols = tex.starts_with(' ') && !tex.contains(['\\', '^', '_', '=']);
        (stands_apart && !is_code && !is_symbols).then_some((before, tex, after))
    });
    let displays = displays.into_iter().flatten();
    displays.min_by_key(|(before, ..)| before.len())
}

/// One line that starts with `-` may continue a subtraction, so a list has at least two.
fn list(lines: &[String], reader: &mut Reader) -> Found {
    let marker = *["- ", "* ", "+ ", "1. "]
        .iter()
        .find(|marker| lines[0].starts_with(**marker))?;
    let numbered = marker == "1. ";
    let mut items = Vec::new();
    for line in lines {
        let number = format!("{}. ", items.len() + 1);
        match line.strip_prefix(if numbered { &number } else { marker }) {
            Some(item) => items.push(item.trim()),
            None => break,
        }
    }
    let len = items.len();
    if len < 2 {
        return None;
    }
    let items = items.into_iter().map(|item| reader.line(item)).collect();
    Some((Block::List { numbered, items }, len))
}

fn table(lines: &[String], reader: &mut Reader) -> Found {
    let is_row = |line: &&String| line.starts_with('|');
    let rule = lines.get(1).filter(is_row)?;
    if !is_row(&&lines[0]) || !rule.contains('-') || !rule.chars().all(|c| "|-: ".contains(c)) {
        return None;
    }
    let mut table = Table::new(cells(&lines[0], reader));
    for line in lines[2..].iter().take_while(is_row) {
        table.row(cells(line, reader));
    }
    let len = table.rows.len() + 2;
    Some((table.into(), len))
}

/// A bar inside a formula or code ends no cell.
fn cells(row: &str, reader: &mut Reader) -> Vec<Text> {
    let mut cells = Vec::new();
    let mut cell = String::new();
    let has_pairs = |mark: char| row.matches(mark).count().is_multiple_of(2);
    for piece in row.trim_matches('|').split('|') {
        cell += piece;
        let is_open = |mark: char| has_pairs(mark) && cell.matches(mark).count() % 2 == 1;
        let is_symbol = cell.trim_start() == "$ ";
        if !is_symbol && (is_open('$') || is_open('`')) {
            cell.push('|');
        } else {
            cells.push(reader.line(std::mem::take(&mut cell).trim()));
        }
    }
    if !cell.is_empty() {
        cells.push(reader.line(cell.trim_end_matches('|').trim()));
    }
    cells
}
