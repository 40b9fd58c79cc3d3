//! Where one stack symbol ends and the next begins in a pushed string.

use std::collections::BTreeSet;

use crate::notation::{self, Name, symbol_text, symbol_texts};
use crate::{Alphabet, Symbol, Word};

pub(super) fn spaced(word: &[Symbol]) -> String {
    if word.is_empty() {
        "ε".into()
    } else {
        symbol_texts(word).join(" ")
    }
}

/// Splits pushed strings by the known symbols, longest first, and then into characters.
pub(super) struct Splitter<'a> {
    pub known: &'a Alphabet,
    lengths: BTreeSet<usize>,
}

impl<'a> Splitter<'a> {
    pub fn new(known: &'a Alphabet) -> Self {
        Self {
            known,
            lengths: known
                .symbols()
                .iter()
                .map(|symbol| symbol.as_str().len())
                .collect(),
        }
    }

    pub fn piece(&self, piece: &Name) -> Vec<Symbol> {
        if piece.quoted {
            vec![piece.symbol()]
        } else {
            self.split(&piece.text)
        }
    }

    fn split(&self, mut text: &str) -> Vec<Symbol> {
        let mut symbols = Vec::new();
        while let Some(character) = text.chars().next() {
            let known = self
                .lengths
                .iter()
                .rev()
                .find_map(|&len| self.known.find(text.get(..len)?));
            let symbol = known.map_or_else(|| character.into(), |id| self.known.symbol(id).clone());
            text = &text[symbol.as_str().len()..];
            // In `Aε` the ε is the empty word, not a symbol.
            if known.is_some() || !notation::EPSILON_SIGNS.contains(&character) {
                symbols.push(symbol);
            }
        }
        symbols
    }

    /// Whether the name of `symbol` could be taken for a string of other known symbols.
    pub fn is_compound(&self, symbol: &Symbol) -> bool {
        let text = symbol.as_str();
        let mut ends = BTreeSet::from([0]);
        while let Some(at) = ends.pop_first() {
            if at == text.len() {
                return at > 0;
            }
            let is_known = |end: &usize| {
                text.get(at..*end)
                    .is_some_and(|part| self.known.find(part).is_some())
            };
            let shorter = self
                .lengths
                .iter()
                .take_while(|&&len| len < text.len())
                .filter(|&&len| len > 0);
            ends.extend(shorter.map(|len| at + len).filter(is_known));
        }
        false
    }

    /// Joined where that reads back, and otherwise with spaces.
    pub fn text(&self, word: &Word) -> String {
        let joined: String = word.iter().map(Symbol::as_str).collect();
        let bare = word
            .iter()
            .all(|symbol| symbol_text(symbol) == symbol.as_str());
        let reads_back =
            bare && !word.is_empty() && !joined.contains('_') && !notation::is_epsilon(&joined);
        if reads_back && self.split(&joined) == **word {
            joined
        } else {
            spaced(word)
        }
    }
}
