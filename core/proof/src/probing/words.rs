//! Words as plain numbers, which are cheaper to copy and compare than symbols.

use std::ops::Range;

use deltahat_core::{Alphabet, Word};

use crate::subject::Node;

/// A word, by the places of its symbols in the alphabet.
pub type Letters = Vec<Node>;

/// No longer word is drawn.
pub const LONGEST: usize = 600;

pub fn letters(word: &Word, alphabet: &Alphabet) -> Option<Letters> {
    let ids = word.iter().map(|symbol| Some(alphabet.id(symbol)?.index()));
    ids.collect()
}

pub fn spelled(word: &[Node], alphabet: &Alphabet) -> Word {
    let symbols = alphabet.symbols();
    word.iter().map(|&node| symbols[node].clone()).collect()
}

/// The stretches of equal symbols.
pub fn runs(word: &[Node]) -> impl Iterator<Item = &[Node]> {
    word.chunk_by(Node::eq)
}

/// `word` with `part` in the place of `range`.
pub fn replaced(word: &[Node], range: Range<usize>, part: &[Node]) -> Letters {
    [&word[..range.start], part, &word[range.end..]].concat()
}

/// At most `count` evenly spaced items, from the first to the last.
pub fn spread<T>(items: &[T], count: usize) -> impl Iterator<Item = &T> {
    let count = count.min(items.len());
    (0..count).map(move |at| &items[at * (items.len() - 1) / (count - 1).max(1)])
}
