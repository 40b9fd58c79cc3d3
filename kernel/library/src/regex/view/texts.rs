//! Texts with their matches in colour, and the working of a lexer and a spell checker.

use deltahat_core::regex::Lexeme;
use deltahat_core::{Span, Word};
use deltahat_doc::{Doc, Table, Text, Tone, math, name, symbols, text};

use crate::machine::view::MOST_ROWS;

const LONGEST_TEXT: usize = 5_000;
const LONGEST_CELL: usize = 60;

fn excerpt(text: &str, most: usize) -> Text {
    match text.char_indices().nth(most) {
        Some((cut, _)) => text![symbols(&text[..cut]), math("…")],
        None => symbols(text),
    }
}

/// The brackets keep neighbouring matches apart, and show where there is no colour.
pub fn highlighted(text: &str, marks: impl IntoIterator<Item = (Span, Tone)>) -> Text {
    let mut line = Text::default();
    let mut at = 0;
    for (span, tone) in marks
        .into_iter()
        .take_while(|(span, _)| span.end <= LONGEST_TEXT)
    {
        line.push(symbols(&text[at..span.start]));
        line.push(text![math("⟦"), symbols(&text[span.clone()]), math("⟧")].toned(tone));
        at = span.end;
    }
    text![line, excerpt(&text[at..], LONGEST_TEXT - at)]
}

pub fn accented(text: &str, spans: &[Span]) -> Text {
    highlighted(text, spans.iter().map(|span| (span.clone(), Tone::Accent)))
}

pub fn count_of_matches(count: usize) -> String {
    format!("{count} match{}", if count == 1 { "" } else { "es" })
}

pub fn search(text: &str, spans: &[Span]) -> Doc {
    let mut doc = Doc::new();
    doc.title("Searching a text").paragraph(
        "From each place, run the pattern's DFA until it is stuck, and take the longest stretch \
         that it accepted. Go on from the end of that match, or from the next character if there \
         was none.",
    );
    let mut table = Table {
        left_out: spans.len().saturating_sub(MOST_ROWS),
        ..Table::new(["From", "To", "Match"])
    };
    let mut at = 0;
    let mut characters = 0;
    for span in spans.iter().take(MOST_ROWS) {
        let first = characters + text[at..span.start].chars().count();
        at = span.end;
        characters = first + text[span.clone()].chars().count();
        table.row([
            (first + 1).into(),
            characters.into(),
            excerpt(&text[span.clone()], LONGEST_CELL),
        ]);
    }
    if !spans.is_empty() {
        doc.push(table);
    }
    doc
}

fn colour(lexeme: &Lexeme) -> Tone {
    Tone::Series(lexeme.rule as u8)
}

pub fn tokens(text: &str, rules: &[String], lexemes: &[Lexeme]) -> Doc {
    let mut doc = Doc::of(highlighted(
        text,
        lexemes
            .iter()
            .map(|lexeme| (lexeme.span.clone(), colour(lexeme))),
    ));
    let mut table = Table {
        left_out: lexemes.len().saturating_sub(MOST_ROWS),
        ..Table::new(["Token", "Lexeme"])
    };
    for lexeme in lexemes.iter().take(MOST_ROWS) {
        table.row([
            name(&rules[lexeme.rule]).toned(colour(lexeme)),
            excerpt(&text[lexeme.span.clone()], LONGEST_CELL),
        ]);
    }
    doc.push(table);
    doc
}

pub fn lexing(text: &str, rules: &[String], lexemes: &[Lexeme]) -> Doc {
    let mut doc = Doc::new();
    doc.title("Longest-match lexing").paragraph(
        "At each place every rule matches as much as it can. The longest match wins, and of \
         equally long ones, the rule that is listed first.",
    );
    let mut table = Table::new(
        ["Text to read".into()]
            .into_iter()
            .chain(rules.iter().map(name)),
    );
    table.left_out = lexemes.len().saturating_sub(MOST_ROWS);
    for lexeme in lexemes.iter().take(MOST_ROWS) {
        let attempt = |(rule, end): (usize, &Option<usize>)| {
            let matched = end.map_or_else(
                || math("–"),
                |end| excerpt(&text[lexeme.span.start..end], LONGEST_CELL),
            );
            if rule == lexeme.rule {
                text![matched, math(" ✓")].toned(Tone::Good)
            } else {
                matched
            }
        };
        table.row(
            [excerpt(&text[lexeme.span.start..], 16)]
                .into_iter()
                .chain(lexeme.ends.iter().enumerate().map(attempt)),
        );
    }
    doc.push(table);
    doc
}

pub fn suggestions(word: &Word, distance: usize, states: usize, found: &[(usize, Word)]) -> Doc {
    let mut doc = Doc::new();
    doc.title(text!["Words near ", word]).paragraph(text![
        "The dictionary's minimal DFA has ",
        deltahat_doc::plural(states, "state"),
        ". Follow its paths from the start, keeping for each the fewest insertions, deletions and \
         replacements that turn it into each prefix of the word. Abandon a path once all of these \
         exceed ",
        distance,
        "; report it if it ends in a final state within that distance of the whole word."
    ]);
    let mut table = Table {
        left_out: found.len().saturating_sub(MOST_ROWS),
        ..Table::new(["Word", "Edits"])
    };
    for (edits, word) in found.iter().take(MOST_ROWS) {
        table.row([word.into(), (*edits).into()]);
    }
    if !found.is_empty() {
        doc.push(table);
    }
    doc
}
