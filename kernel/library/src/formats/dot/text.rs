//! What a DOT label shows.

use deltahat_core::{Error, Result};

use super::tokens::{Class, Token};

/// The text of a label, with a line for each line. `node` is what `\N` stands for.
pub fn shown(label: &Token, node: &str) -> Result<String> {
    let text = match label.class {
        Class::Html => without_tags(label.text),
        _ => unescaped(label.text, node),
    };
    let text = without_entities(&text).map_err(|error| error.at(label.span.clone()))?;
    Ok(text.chars().map(lowered_digit).collect())
}

/// In a block q₀ is q0.
fn lowered_digit(character: char) -> char {
    match character {
        '₀'..='₉' => char::from_digit(character as u32 - '₀' as u32, 10).unwrap_or(character),
        _ => character,
    }
}

fn unescaped(text: &str, node: &str) -> String {
    let mut plain = String::new();
    let mut characters = text.chars();
    while let Some(character) = characters.next() {
        match (character == '\\').then(|| characters.next()).flatten() {
            Some('n' | 'l' | 'r') => plain.push('\n'),
            Some('N') => plain += node,
            Some('\n') => {}
            Some(escaped) => plain.push(escaped),
            None => plain.push(character),
        }
    }
    plain
}

fn without_tags(html: &str) -> String {
    let html = html.replace('\n', " ");
    let mut pieces = html.split('<');
    let mut plain = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let (tag, text) = piece.split_once('>').unwrap_or((piece, ""));
        let name = tag.split_whitespace().next().unwrap_or_default();
        match name.trim_end_matches('/').to_lowercase().as_str() {
            "br" | "/tr" => plain.push('\n'),
            "/td" => plain.push(' '),
            "sub" if !text.starts_with(|first: char| first.is_ascii_digit()) => plain.push('_'),
            "sup" => plain.push('^'),
            _ => {}
        }
        plain += text;
    }
    plain
}

fn without_entities(text: &str) -> Result<String> {
    let mut pieces = text.split('&');
    let mut plain = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let is_name = |name: &str| {
            name.len() > 1 && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '#')
        };
        match piece.split_once(';').filter(|(name, _)| is_name(name)) {
            Some((name, rest)) => {
                let unknown = || {
                    Error::new(format!("the entity `&{name};` is not known"))
                        .with_hint("type the character itself")
                };
                plain.push(entity(name).ok_or_else(unknown)?);
                plain += rest;
            }
            None => plain.extend(["&", piece]),
        }
    }
    Ok(plain)
}

fn entity(name: &str) -> Option<char> {
    if let Some(number) = name.strip_prefix('#') {
        let code = match number.strip_prefix(['x', 'X']) {
            Some(hexadecimal) => u32::from_str_radix(hexadecimal, 16),
            None => number.parse(),
        };
        return char::from_u32(code.ok()?);
    }
    Some(match name {
        "amp" => '&',
        "quot" => '"',
        "apos" => '\'',
        "nbsp" | "thinsp" | "ensp" | "emsp" => ' ',
        "rarr" => '→',
        "larr" => '←',
        "empty" => '∅',
        "perp" => '⊥',
        "hellip" => '…',
        // Greek letters, `lt` and `gt` have the same names in LaTeX.
        _ => return deltahat_lang::latex_symbol(name)?.parse().ok(),
    })
}
