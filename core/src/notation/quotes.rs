//! Tells quoted text and comments from the rest of a block.

use super::{opens_quote, unquote};

/// If `text` starts with a string that closes on its line: its content, and the bytes it takes.
pub(super) fn string(text: &str) -> Option<(String, usize)> {
    let mut content = String::new();
    let mut characters = text.strip_prefix('"')?.char_indices();
    while let Some((at, character)) = characters.next() {
        match character {
            '"' => return Some((content, at + 2)),
            '\n' => return None,
            '\\' => content.push(characters.next().filter(|(_, escaped)| *escaped != '\n')?.1),
            _ => content.push(character),
        }
    }
    None
}

/// The characters of `text` outside quotes and comments. A quoted name yields its opening quote,
/// and a comment its first slash.
pub(super) fn unquoted(text: &str) -> impl Iterator<Item = (usize, char)> {
    let mut at = 0;
    std::iter::from_fn(move || {
        let start = at;
        let rest = &text[at..];
        let character = rest.chars().next()?;
        let skipped = match character {
            '"' => string(rest).map(|(_, len)| len),
            '\'' if opens_quote(text, at) => unquote(rest).map(|(_, len)| len),
            '/' if rest.starts_with("//") => Some(rest.find('\n').unwrap_or(rest.len())),
            _ => None,
        };
        at += skipped.unwrap_or(character.len_utf8());
        Some((start, character))
    })
}
