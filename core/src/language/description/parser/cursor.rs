//! The characters of a description: names, signs, quotes and brackets.

use super::state::Parser;
use crate::notation::{opens_quote, unquote};
use crate::{Error, Limit, Result, Span};

/// A long word is looked at from each of its letters, which must not take quadratic time.
const LONGEST_NAME: usize = 64;

const KEYWORDS: &[&str] = &[
    "and", "or", "not", "in", "is", "if", "then", "implies", "for", "where", "with", "such", "mod",
    "exists", "even", "odd", "prime", "square",
];

pub fn is_keyword(name: &str) -> bool {
    KEYWORDS
        .iter()
        .any(|keyword| keyword.eq_ignore_ascii_case(name))
}

/// The name at the start of `text`, with its primes, or nothing.
pub fn name(text: &str) -> &str {
    if !text.starts_with(char::is_alphabetic) {
        return "";
    }
    let stem = text
        .chars()
        .take(LONGEST_NAME)
        .take_while(|c| c.is_alphanumeric() || *c == '_')
        .map(char::len_utf8)
        .sum();
    &text[..text.len() - text[stem..].trim_start_matches('\'').len()]
}

pub fn digits(text: &str) -> &str {
    &text[..text
        .find(|c: char| !c.is_ascii_digit())
        .unwrap_or(text.len())]
}

/// The symbol `c_1` at the start of `text`, spelled `c1` as machines spell it, and its length.
pub fn subscripted(text: &str) -> Option<(String, usize)> {
    let letter = text.chars().next().filter(|first| first.is_alphabetic())?;
    let index = digits(text[letter.len_utf8()..].strip_prefix('_')?);
    let len = letter.len_utf8() + 1 + index.len();
    (!index.is_empty()).then(|| (format!("{letter}{index}"), len))
}

/// The string at the start of `text` and its length, if it closes on its line.
pub fn string(text: &str) -> Option<(String, usize)> {
    let mut inside = String::new();
    let mut characters = text.strip_prefix('"')?.char_indices();
    loop {
        match characters.next()? {
            (at, '"') => return Some((inside, at + 2)),
            (_, '\n') => return None,
            (_, '\\') => match characters.next()?.1 {
                escaped @ ('"' | '\\') => inside.push(escaped),
                other => inside.extend(['\\', other]),
            },
            (_, other) => inside.push(other),
        }
    }
}

/// The length of the string, quoted symbol, comment or single character at `at`.
pub fn piece_len(text: &str, at: usize) -> usize {
    let rest = &text[at..];
    let skipped = match rest.chars().next() {
        Some('"') => string(rest).map(|(_, len)| len),
        Some('\'') if opens_quote(text, at) => unquote(rest).map(|(_, len)| len),
        Some('/') if rest.starts_with("//") => Some(rest.find('\n').unwrap_or(rest.len())),
        _ => None,
    };
    skipped.unwrap_or_else(|| rest.chars().next().map_or(0, char::len_utf8))
}

/// Where the regular expression that opens at `at` ends, if it does so on its line.
pub fn regex_end(text: &str, at: usize) -> Option<usize> {
    crate::notation::regex_len(&text[at..]).map(|len| at + len)
}

/// Where the brace or parenthesis that opens at `at` has closed. Inside braces, a parenthesis is a
/// symbol.
pub fn group_end(text: &str, mut at: usize) -> Option<usize> {
    let mut braces = 0_usize;
    let mut parentheses = 0_usize;
    loop {
        let mut next = at + piece_len(text, at);
        match text[at..].chars().next()? {
            '{' => braces += 1,
            '}' => braces = braces.checked_sub(1)?,
            '(' if braces == 0 => parentheses += 1,
            ')' if braces == 0 => parentheses = parentheses.checked_sub(1)?,
            '/' if braces == 0 && next == at + 1 => next = regex_end(text, at).unwrap_or(next),
            _ => {}
        }
        at = next;
        if braces + parentheses == 0 {
            return Some(at);
        }
    }
}

impl<'t> Parser<'t, '_> {
    /// The text from here, spaces included.
    pub(super) fn rest(&self) -> &'t str {
        &self.text[self.at..]
    }

    /// Where the next thing that is not a space or a comment starts.
    pub(super) fn next_at(&self) -> usize {
        let mut rest = self.rest().trim_start();
        while rest.starts_with("//") {
            rest = rest[rest.find('\n').unwrap_or(rest.len())..].trim_start();
        }
        self.text.len() - rest.len()
    }

    pub(super) fn peek(&self) -> &'t str {
        &self.text[self.next_at()..]
    }

    pub(super) fn skip_space(&mut self) -> usize {
        self.at = self.next_at();
        self.at
    }

    /// The name that comes next, unless it is the tail of a longer one.
    pub(super) fn peek_name(&self) -> &'t str {
        let is_tail = self.text[..self.next_at()].ends_with(char::is_alphabetic);
        if is_tail { "" } else { name(self.peek()) }
    }

    /// Takes one of `spellings`, each a sign or a whole word in any letter case.
    pub(super) fn eat(&mut self, spellings: &[&str]) -> bool {
        let is_next =
            |spelling: &&&str| match spelling.starts_with(|c: char| c.is_ascii_alphabetic()) {
                true => self.peek_name().eq_ignore_ascii_case(spelling),
                false => self.peek().starts_with(**spelling),
            };
        let found = spellings.iter().find(is_next);
        if let Some(spelling) = found {
            self.at = self.next_at() + spelling.len();
        }
        found.is_some()
    }

    /// Takes all of `words` in order, or nothing.
    pub(super) fn eat_phrase(&mut self, words: &[&str]) -> bool {
        let start = self.at;
        let found = words.iter().all(|word| self.eat(&[word]));
        if !found {
            self.at = start;
        }
        found
    }

    pub(super) fn expect(&mut self, sign: &str) -> Result<()> {
        if self.eat(&[sign]) {
            Ok(())
        } else {
            Err(self.unexpected(&format!("`{sign}`")))
        }
    }

    pub(super) fn next_span(&self) -> Span {
        let at = self.next_at();
        let word = name(self.peek());
        let len = if word.is_empty() {
            piece_len(self.text, at)
        } else {
            word.len()
        };
        at..at + len
    }

    pub(super) fn unexpected(&self, wanted: &str) -> Error {
        let span = self.next_span();
        let found = if span.is_empty() {
            "the end".to_owned()
        } else {
            format!("`{}`", &self.text[span.clone()])
        };
        Error::new(format!("expected {wanted}, not {found}")).at(span)
    }

    /// The text from `start` to here on one line, without its comments.
    pub(super) fn since(&self, start: usize) -> String {
        let mut at = start;
        let mut line = String::new();
        while at < self.at {
            let piece = &self.text[at..(at + piece_len(self.text, at)).min(self.at)];
            at += piece.len();
            if !piece.starts_with("//") && !piece.starts_with(char::is_whitespace) {
                line.push_str(piece);
            } else if !line.ends_with(' ') {
                line.push(' ');
            }
        }
        line.trim().to_owned()
    }

    pub(super) fn descend(&mut self) -> Result<()> {
        self.depth += 1;
        self.budget
            .check(Limit::Nesting, self.depth)
            .map_err(|error| error.at(self.next_span()))
    }
}
