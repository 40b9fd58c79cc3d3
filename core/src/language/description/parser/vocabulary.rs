//! The English words that conditions use. None is reserved: each has its meaning only where a
//! symbol or a variable could not stand.

use crate::language::description::syntax::Part;

pub const PARTS: &[(&[&str], Part)] = &[
    (&["prefix", "prefixes"], Part::Prefix),
    (&["suffix", "suffixes"], Part::Suffix),
    (
        &[
            "substring",
            "substrings",
            "subword",
            "subwords",
            "factor",
            "factors",
        ],
        Part::Substring,
    ),
];

pub const NOUNS: &[&str] = &["string", "strings", "word", "words", "pattern"];
pub const SYMBOL_NOUNS: &[&str] = &[
    "symbol",
    "symbols",
    "letter",
    "letters",
    "character",
    "characters",
    "digit",
    "digits",
];

/// Each is at the index of its value.
pub const NUMBERS: &[&str] = &[
    "zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten",
    "eleven", "twelve",
];

const VERBS: &[&str] = &[
    "is", "isn'", "does", "doesn'", "has", "contains", "starts", "begins", "ends", "occurs",
    "appears",
];

const LINKS: &[&str] = &[
    "and", "or", "nor", "but", "then", "implies", "for", "where", "with", "such",
];

/// The words, other than verbs, that may come straight after a pattern.
const AFTER_PATTERN: &[&str] = &[
    "nor", "but", "as", "of", "at", "an", "exactly", "more", "once", "twice", "equals",
];

fn is_among(words: &[&str], word: &str) -> bool {
    words.iter().any(|known| known.eq_ignore_ascii_case(word))
}

pub fn is_verb(word: &str) -> bool {
    is_among(VERBS, word)
}

/// Whether `word` joins one condition to the next.
pub fn is_link(word: &str) -> bool {
    is_among(LINKS, word)
}

pub fn follows_pattern(word: &str) -> bool {
    is_verb(word) || is_among(AFTER_PATTERN, word)
}

pub fn part(word: &str) -> Option<Part> {
    let found = PARTS
        .iter()
        .find(|(spellings, _)| is_among(spellings, word));
    found.map(|(_, part)| *part)
}
