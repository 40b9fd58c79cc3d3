//! Powers typed with a caret in running text, such as `a^n`, `w^R` and `a^(2^n)`.

use deltahat_doc::{Text, math, sup};

/// A longer one stays as typed.
const LONGEST_EXPONENT: usize = 60;

/// `words` as prose, with each exponent raised.
pub fn raised(words: &str) -> Text {
    let mut text = Text::default();
    let mut rest = words;
    while let Some((before, exponent, after)) = split(rest) {
        let (prose, base) = before.split_at(base_start(before));
        text.push(prose);
        text.push(math(base));
        text.push(sup(exponent));
        rest = after;
    }
    text.push(rest);
    text
}

/// The first exponent in `words`, without its caret and brackets, between what stands around it.
pub fn split(words: &str) -> Option<(&str, &str, &str)> {
    words.match_indices('^').find_map(|(at, _)| {
        let is_base = |c: char| c.is_alphanumeric() || ")}]|#".contains(c);
        let before = Some(&words[..at]).filter(|before| before.ends_with(is_base))?;
        let (exponent, after) = exponent(&words[at + 1..], 0)?;
        Some((before, exponent, after))
    })
}

/// Where the base starts, if it is a lone letter, which is set in italics.
fn base_start(before: &str) -> usize {
    let stem = before.trim_end_matches(|c: char| c.is_ascii_alphabetic());
    if before.len() - stem.len() == 1 {
        stem.len()
    } else {
        before.len()
    }
}

/// `storey` counts the exponents that this one stands on.
fn exponent(text: &str, storey: usize) -> Option<(&str, &str)> {
    let first = text.chars().next()?;
    let len = match first {
        '(' => return bracketed(text, ')'),
        '{' => return bracketed(text, '}'),
        '*' | '+' => 1,
        '0'..='9' => {
            let after = text.trim_start_matches(|c: char| c.is_ascii_digit());
            // Nobody can tell where the exponent of `a^2n` or `0^21^3` ends.
            let next_base = after.strip_prefix(char::is_alphabetic);
            if next_base.is_some_and(|rest| !rest.starts_with('^')) {
                return None;
            }
            text.len() - after.len()
        }
        _ if first.is_alphabetic() => {
            let word = text.split(|c: char| !c.is_alphabetic()).next()?;
            // The exponent of `a^nb^n` is one letter, and so is that of `ww^Rw`; a word is none.
            if word.chars().count() > 2 {
                return None;
            }
            first.len_utf8()
        }
        _ => return None,
    };
    let after = &text[len..];
    match after.strip_prefix('^') {
        None => Some((&text[..len], after)),
        // A tower, as in `a^2^n`.
        Some(higher) if len == 1 && storey == 0 && !higher.get(1..)?.starts_with('^') => {
            let (_, after) = exponent(higher, storey + 1)?;
            Some((&text[..text.len() - after.len()], after))
        }
        Some(_) => None,
    }
}

fn bracketed(text: &str, close: char) -> Option<(&str, &str)> {
    let mut depth = 0;
    for (at, character) in text.char_indices().take(LONGEST_EXPONENT) {
        if text.starts_with(character) {
            depth += 1;
        } else if character == close {
            depth -= 1;
        }
        if depth == 0 {
            return Some((&text[1..at], &text[at + 1..])).filter(|_| at > 1);
        }
    }
    None
}
