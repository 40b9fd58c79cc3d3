//! Splits a line of a table into cells, at spaces, tabs or Markdown bars.

use super::Cursor;
use super::quotes::unquoted;
use crate::Span;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Separator {
    Spaces,
    /// Spaces, and the one bar that a blackboard table has after its first column.
    SpacesAndBar,
    Tab,
    Bar,
}

pub(super) fn separator_of(lines: &[Cursor]) -> Separator {
    let bars = |line: &Cursor| unquoted(line.rest()).filter(|(_, c)| *c == '|').count();
    match lines.iter().map(bars).min() {
        None | Some(0) => Separator::Spaces,
        Some(1) if !lines[0].rest().starts_with('|') => Separator::SpacesAndBar,
        Some(_) => Separator::Bar,
    }
}

pub(super) fn cells<'a>(
    line: Cursor<'a>,
    separator: Separator,
    is_heading: bool,
) -> Vec<Cursor<'a>> {
    let text = line.rest();
    let offset = line.span().start;
    let mut spans = pieces(text, |c| match separator {
        Separator::Spaces => c.is_whitespace(),
        Separator::SpacesAndBar => c.is_whitespace() || c == '|',
        Separator::Tab => c == '\t',
        Separator::Bar => c == '|',
    });
    match separator {
        Separator::Tab if !is_heading => {
            let empty_cells = line.following().chars().take_while(|c| *c == '\t').count();
            spans.extend(std::iter::repeat_n(text.len()..text.len(), empty_cells));
        }
        Separator::Tab => {}
        Separator::Bar => {
            spans.retain(|span| !span.is_empty() || (span.start > 0 && span.end < text.len()))
        }
        Separator::Spaces | Separator::SpacesAndBar => spans = joined(text, spans, is_heading),
    }
    spans
        .into_iter()
        .map(|span| line.slice(offset + span.start..offset + span.end))
        .collect()
}

pub(super) fn pieces(text: &str, separates: impl Fn(char) -> bool) -> Vec<Span> {
    let mut spans = Vec::new();
    let mut start = 0;
    for (at, character) in unquoted(text).filter(|(_, c)| separates(*c)) {
        spans.push(start..at);
        start = at + character.len_utf8();
    }
    spans.push(start..text.len());
    spans
}

/// Puts together the pieces of cells with inner spaces: `{p, q}`, `(p, a Z)`, `p / 1`. In a heading
/// only a comma joins, because a bracket or a slash there is a symbol.
fn joined(text: &str, pieces: Vec<Span>, is_heading: bool) -> Vec<Span> {
    let mut cells: Vec<Span> = Vec::new();
    let mut braces = 0_usize;
    let mut previous = "";
    let mut closer = None;
    for span in pieces.into_iter().filter(|span| !span.is_empty()) {
        let piece = &text[span.clone()];
        let continues = if is_heading {
            previous.len() > 1 && previous.ends_with(',')
        } else {
            let unclosed = closer
                .is_some_and(|close| !previous.trim_end_matches(['\'', '*']).ends_with(close));
            braces > 0
                || unclosed
                || previous.ends_with([',', '/'])
                || piece.starts_with([',', '/'])
        };
        match cells.last_mut().filter(|_| continues) {
            Some(cell) => cell.end = span.end,
            None => {
                let first = piece
                    .trim_start_matches(['-', '>', '→', '*'])
                    .chars()
                    .next();
                closer = match first {
                    Some('(') => Some(')'),
                    Some('[') => Some(']'),
                    _ => None,
                };
                cells.push(span);
            }
        }
        // After the slash of `(p,q)/1` comes an output, not more of the tuple.
        if piece.contains('/') {
            closer = None;
        }
        for (_, character) in unquoted(piece) {
            match character {
                '{' => braces += 1,
                '}' if braces > 0 => braces -= 1,
                _ => {}
            }
        }
        previous = piece;
    }
    cells
}
