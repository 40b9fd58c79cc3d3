//! The text of a description, set as a textbook would print it.

use deltahat_doc::{Text, math, sub, sup, symbols, text};

/// A longer description is cut short.
const MOST_CHARACTERS: usize = 2_000;

/// A spelling that begins another comes after it.
const SIGNS: &[(&str, &str)] = &[
    (" is not in ", " ∉ "),
    (" is in ", " ∈ "),
    ("...", "…"),
    ("..", "…"),
    ("->", "→"),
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

/// The words after which `in` is plain English.
const BEFORE_ENGLISH_IN: &[&str] = &["ends", "end", "occurs", "occur", "appears", "appear"];

/// `numbers` are the names that an exponent may be; any other is one letter.
pub fn typeset(source: &str, numbers: &[&str]) -> Text {
    typeset_with_words(source, numbers, &[])
}

/// As [`typeset`], where `words` are the other variables.
pub fn typeset_with_words(source: &str, numbers: &[&str], words: &[&str]) -> Text {
    let mut text = Text::default();
    let mut plain = String::new();
    let mut rest = source;
    while let Some(first) = rest.chars().next() {
        if source.len() - rest.len() > MOST_CHARACTERS {
            plain.push('…');
            break;
        }
        let before = &source[..source.len() - rest.len()];
        let sign = SIGNS.iter().find(|(typed, _)| rest.starts_with(typed));
        let (piece, len) = if rest.starts_with(" in ") && is_english_in(before) {
            (math(" in "), " in ".len())
        } else if let Some((typed, sign)) = sign {
            (math(*sign), typed.len())
        } else if let Some(indexed) = indexed_variable(rest, numbers.iter().chain(words)) {
            indexed
        } else {
            match first {
                '^' => exponent(&rest[1..], numbers),
                '_' if takes_subscript(before) => subscript(&rest[1..]),
                '"' => string(rest),
                '/' => verbatim(rest, '/'),
                '\'' if !before.ends_with(char::is_alphanumeric) => verbatim(rest, '\''),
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

/// Tells `w ends in ab` and `the number of a's in w` from membership.
fn is_english_in(before: &str) -> bool {
    let last: Vec<&str> = before.rsplit(' ').take(3).collect();
    BEFORE_ENGLISH_IN.contains(&last[0])
        || matches!(
            last[1..],
            ["position" | "positions", ..] | ["of", "number" | "occurrences"]
        )
}

/// The variable `w1` at the start of `rest` with its index lowered, and its length.
fn indexed_variable<'n>(
    rest: &str,
    names: impl Iterator<Item = &'n &'n str>,
) -> Option<(Text, usize)> {
    let name = names
        .filter(|name| rest.starts_with(**name))
        .max_by_key(|name| name.len())?;
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    let index = &name[stem.len()..];
    let is_indexed = !index.is_empty() && !stem.ends_with('_');
    is_indexed.then(|| (text![math(stem), sub(index)], name.len()))
}

/// Whether `before` ends in a single letter, `#` or `|`, and not in a longer name.
fn takes_subscript(before: &str) -> bool {
    let stem = before.trim_end_matches(char::is_alphabetic);
    match before[stem.len()..].chars().count() {
        0 => before.ends_with(['#', '|']) && !before.ends_with(" |"),
        letters => letters == 1,
    }
}

/// What follows a `_`, lowered, and its length with the `_`.
fn subscript(rest: &str) -> (Text, usize) {
    if rest.starts_with(['(', '{'])
        && let Some(close) = rest.find([')', '}'])
    {
        return (sub(compact(&rest[1..close])), close + 2);
    }
    let digits = rest.len() - rest.trim_start_matches(|c: char| c.is_ascii_digit()).len();
    match rest.chars().next().filter(|first| first.is_alphanumeric()) {
        Some(first) => {
            let len = digits.max(first.len_utf8());
            (sub(&rest[..len]), len + 1)
        }
        None => (math("_"), 1),
    }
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
            let Some(higher) = rest[len..].strip_prefix('^') else {
                return (sup(&rest[..len]), len + 1);
            };
            // A tower, as in a^2^n.
            let end = len + exponent(higher, variables).1;
            (sup(compact(&rest[..end])), end + 1)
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
