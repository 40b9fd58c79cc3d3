//! Regular expressions, and the working of constructions on them.

pub mod algebra;
pub mod automata;
pub mod elimination;
pub mod kpaths;
pub mod texts;

use deltahat_core::notation::quote;
use deltahat_core::regex::{Regex, Term, TermKind, Token};
use deltahat_doc::{Doc, Text, Tone, math, sup, symbols, text};

/// A longer expression is cut short where it is the result, and in working.
const LONGEST_RESULT: usize = 4_000;
const LONGEST_IN_WORKING: usize = 300;

/// A term as running text.
pub fn term(term: &Term) -> Text {
    abridged(term, LONGEST_IN_WORKING)
}

/// A term as a factor of a product: in brackets if it is a union.
pub fn factor(factor: &Term) -> Text {
    match factor.kind() {
        TermKind::Union(_) => text![math("("), term(factor), math(")")],
        _ => term(factor),
    }
}

/// The star of a term, as it stands.
fn starred(body: &Term) -> Text {
    if body.size() == 1 {
        text![term(body), math("*")]
    } else {
        text![math("("), term(body), math(")*")]
    }
}

fn token(token: &Token) -> Text {
    match token {
        Token::Symbol(symbol) if symbol.is_long() || symbol.as_str().starts_with(is_confusing) => {
            symbols(quote(symbol.as_str()))
        }
        Token::Symbol(symbol) => symbols(symbol.as_str()),
        Token::Sign(sign) => math(*sign),
        Token::Plus => sup("+"),
        Token::Power(times) => sup(times.to_string()),
    }
}

fn is_confusing(character: char) -> bool {
    character.is_whitespace()
        || character.is_control()
        || "+|∪*?^()[].·'εϵλΛ∅φΦ".contains(character)
}

fn abridged(term: &Term, most: usize) -> Text {
    written(term, most, token)
}

/// A term with each token as `piece` draws it.
fn written(term: &Term, most: usize, piece: impl Fn(&Token) -> Text) -> Text {
    let tokens = term.tokens();
    let mut line = Text::default();
    for (index, token) in tokens.iter().enumerate().take(most) {
        // In plain text, a^2 followed by the symbol 1 must not look like a^21.
        if index > 0
            && matches!(
                (tokens[index - 1], token),
                (Token::Power(_), Token::Symbol(_))
            )
        {
            line.push(math(" "));
        }
        for run in piece(token).runs {
            match line.runs.last_mut() {
                Some(last) if last.style == run.style => last.text.push_str(&run.text),
                _ => line.runs.push(run),
            }
        }
    }
    if tokens.len() > most {
        line.push(text![
            math("…"),
            format!(" ({} symbols and operators)", term.size())
        ]);
    }
    line
}

/// An identity such as `RS + RT = R(S+T)`, in which each capital is a variable of its own.
pub fn identity(statement: &str) -> Text {
    Text::join(
        statement
            .split_inclusive(|c: char| c.is_ascii_uppercase())
            .map(math),
        "",
    )
}

/// What a cell shows for a regular expression.
pub fn show(regex: &Regex, name: Option<&str>) -> Doc {
    let mut line = name
        .map(|name| text![deltahat_doc::name(name), math(" = ")])
        .unwrap_or_default();
    line.push(abridged(regex.term(), LONGEST_RESULT));
    if regex.term().symbols() != *regex.alphabet() {
        line.push(
            text![" over ", crate::finite::view::alphabet(regex.alphabet())].toned(Tone::Muted),
        );
    }
    Doc::of(line)
}
