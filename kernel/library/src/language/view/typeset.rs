//! The text of a description, set as a textbook would print it.

use deltahat_doc::{Text, math, sup, symbols};

/// A longer description is cut short.
const MOST_CHARACTERS: usize = 2_000;

/// A spelling that begins another comes after it.
const SIGNS: &[(&str, &str)] = &[
    (" not in ", " ∉ "),
    (" in ", " ∈ "),
    ("->", "→"),
    (">=", "≥"),
    ("<=", "≤"),
    ("!=", "≠"),
    ("==", "="),
    (" % ", " mod "),
    ("%", " mod "),
];

/// `variables` are the names that an exponent may be; any other is one letter.
pub fn typeset(source: &str, variables: &[&str]) -> Text {
    let mut text = Text::default();
    let mut plain = String::new();
    let mut rest = source;
    while let Some(first) = rest.chars().next() {
        if source.len() - rest.len() > MOST_CHARACTERS {
            plain.push('…');
            break;
        }
        let sign = SIGNS.iter().find(|(typed, _)| rest.starts_with(typed));
        let (piece, len) = if let Some((typed, sign)) = sign {
            (math(*sign), typed.len())
        } else {
            match first {
                '^' => exponent(&rest[1..], variables),
                '"' => string(rest),
                '/' => verbatim(rest, '/'),
                '\'' if !plain.ends_with(char::is_alphanumeric) => verbatim(rest, '\''),
                _ => {
                    plain.push(first);
                    rest = &rest[first.len_utf8()..];
                    continue;
                }
            }
        };
        text.push(math(std::mem::take(&mut plain)));
        text.push(piece);
        rest = &rest[len..];
    }
    text.push(math(plain));
    text
}

/// Up to and including the next `close`, and its length.
fn verbatim(rest: &str, close: char) -> (Text, usize) {
    let len = rest[1..].find(close).map_or(1, |at| at + 2);
    (symbols(&rest[..len]), len)
}

/// A string loses its quotes if it is plainly a word.
fn string(rest: &str) -> (Text, usize) {
    let (quoted, len) = verbatim(rest, '"');
    match rest.get(1..len.max(2) - 1) {
        Some("") if len == 2 => (math("ε"), len),
        Some(inside) if len > 2 && inside.chars().all(char::is_alphanumeric) => {
            (symbols(inside), len)
        }
        _ => (quoted, len),
    }
}

/// What follows a `^`, raised, and its length with the `^`.
fn exponent(rest: &str, variables: &[&str]) -> (Text, usize) {
    let mut depth = 0;
    let closes = |(_, character): &(usize, char)| {
        match character {
            '(' | '{' => depth += 1,
            ')' | '}' => depth -= 1,
            _ => {}
        }
        depth == 0
    };
    if rest.starts_with(['(', '{'])
        && let Some((close, _)) = rest.char_indices().find(closes)
    {
        return (sup(compact(&rest[1..close])), close + 2);
    }
    let digits = rest
        .find(|c: char| !c.is_ascii_digit())
        .unwrap_or(rest.len());
    let name = variables
        .iter()
        .filter(|name| rest.starts_with(**name))
        .map(|name| name.len())
        .max();
    let is_call = ["len(", "count(", "value(", "min(", "max(", "abs(", "gcd("]
        .iter()
        .any(|call| rest.starts_with(call));
    match rest
        .chars()
        .next()
        .filter(|first| !is_call && (first.is_alphanumeric() || "+*".contains(*first)))
    {
        Some(first) => {
            let len = name.unwrap_or(first.len_utf8()).max(digits);
            (sup(&rest[..len]), len + 1)
        }
        None => (math("^"), 1),
    }
}

/// `2*n + 1` as `2n+1`.
fn compact(exponent: &str) -> String {
    let tight = if exponent.contains("mod") {
        exponent.to_owned()
    } else {
        exponent.replace(' ', "")
    };
    let mut pieces = tight.split('*');
    let first = pieces.next().unwrap_or_default().to_owned();
    pieces.fold(first, |before, after| {
        let is_implied = before.ends_with(|c: char| c.is_ascii_digit())
            && after.starts_with(char::is_alphabetic);
        format!("{before}{}{after}", if is_implied { "" } else { "·" })
    })
}
