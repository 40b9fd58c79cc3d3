//! Regular expressions, and the working of constructions on them.

use deltahat_core::notation::quote;
use deltahat_core::regex::{Regex, Term, Token};

use super::{Doc, Text, Tone, math, sup, symbols, text};

/// A longer expression is cut short where it is the result, and in working.
const LONGEST_RESULT: usize = 4_000;
const LONGEST_IN_WORKING: usize = 300;

/// A term as running text.
pub fn term(term: &Term) -> Text {
    abridged(term, LONGEST_IN_WORKING)
}

fn abridged(term: &Term, most: usize) -> Text {
    let (tokens, mut line) = (term.tokens(), Text::default());
    for token in tokens.iter().take(most) {
        let piece = match token {
            Token::Symbol(symbol) if token.needs_quotes() => symbols(quote(symbol.as_str())),
            Token::Symbol(symbol) => symbols(symbol.as_str()),
            Token::Sign(sign) => math(*sign),
            Token::Plus => sup("+"),
            Token::Power(times) => sup(times.to_string()),
        };
        match (line.runs.last_mut(), piece.runs.first()) {
            (Some(last), Some(next)) if last.style == next.style => last.text.push_str(&next.text),
            _ => line.push(piece),
        }
    }
    if tokens.len() > most {
        line.push(text![math("…"), format!(" ({} symbols and operators)", term.size())]);
    }
    line
}

/// What a cell shows for a regular expression.
pub fn show(regex: &Regex, name: Option<&str>) -> Doc {
    let mut line = name.map(|name| text![super::name(name), math(" = ")]).unwrap_or_default();
    line.push(abridged(regex.term(), LONGEST_RESULT));
    if regex.term().symbols() != *regex.alphabet() {
        line.push(text!["  over ", regex.alphabet()].toned(Tone::Muted));
    }
    Doc::of(line)
}
