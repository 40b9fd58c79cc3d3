//! The words that books put in the headings of tables.

/// Words that say what a corner or a group of columns holds.
const NOUNS: [&str; 8] = [
    "state", "states", "input", "inputs", "symbol", "symbols", "ps", "ns",
];
const ADJECTIVES: [&str; 8] = [
    "present",
    "current",
    "old",
    "next",
    "new",
    "tape",
    "scanned",
    "transition",
];
const LINKS: [&str; 9] = [
    "on", "for", "after", "by", "the", "when", "with", "of", "and",
];
const OUTPUTS: [&str; 5] = ["out", "output", "outputs", "o/p", "λ"];
/// What a title may call the states, the input, the output and the two functions.
const LETTERS: [&str; 11] = [
    "q", "s", "x", "z", "f", "g", "δ", "σ", "γ", "delta", "table",
];

fn is_among(word: &str, list: &[&str]) -> bool {
    list.contains(&word.to_lowercase().as_str())
}

/// The runs of letters and digits in `text`.
pub(super) fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric() && c != '_')
        .filter(|word| !word.is_empty())
}

/// The names in `text`, which unlike its [`words`] may be signs or have primes.
pub(super) fn tokens(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| c.is_whitespace() || ",(){}⟨⟩=/:*>→|".contains(c))
        .map(|token| token.trim_end_matches(['.', '-']))
        .filter(|token| !token.is_empty())
}

pub(super) fn is_noun(word: &str) -> bool {
    is_among(word, &NOUNS)
}

pub(super) fn is_adjective(word: &str) -> bool {
    is_among(word, &ADJECTIVES)
}

/// Whether a heading may have this word beside its symbols.
pub(super) fn is_prose(word: &str) -> bool {
    is_noun(word) || is_adjective(word) || is_among(word, &LINKS)
}

pub(super) fn is_output_word(word: &str) -> bool {
    is_among(word, &OUTPUTS)
}

/// Whether the text is `δ`, `State`, `State\Input` or the like.
pub(super) fn is_corner_word(text: &str) -> bool {
    matches!(text, "δ" | "delta") || is_title(text)
}

/// Whether the text only says what stands below it, as `Present state   Next state` does.
pub(super) fn is_title(text: &str) -> bool {
    let is_known = |word| is_prose(word) || is_output_word(word) || is_among(word, &LETTERS);
    words(text).all(is_known) && words(text).any(is_noun)
}
