//! Words, and how an alphabet reads and lists them.

use std::cmp::Ordering;
use std::collections::HashMap;
use std::fmt;
use std::ops::Deref;

use crate::{Alphabet, Error, Result, Symbol, SymbolId, notation};

/// An error quotes at most this many symbols.
const MOST_QUOTED: usize = 40;

/// A sequence of symbols. Words are ordered shortest first, then by code points.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Word(Vec<Symbol>);

impl Word {
    /// The empty word, ε.
    pub fn empty() -> Self {
        Self::default()
    }

    /// The word with one symbol for each character of `text`.
    pub fn of_chars(text: &str) -> Self {
        let mut symbols = HashMap::new();
        text.chars()
            .map(|c| symbols.entry(c).or_insert_with(|| Symbol::from(c)).clone())
            .collect()
    }

    /// The symbols joined, or separated by spaces if any is long. The empty word gives `""`,
    /// where `Display` gives `ε`.
    pub fn text(&self) -> String {
        let names: Vec<&str> = self.iter().map(Symbol::as_str).collect();
        names.join(if self.iter().any(Symbol::is_long) {
            " "
        } else {
            ""
        })
    }

    /// This word followed by `other`.
    #[must_use]
    pub fn concat(&self, other: &[Symbol]) -> Word {
        self.iter().chain(other).cloned().collect()
    }

    /// This word backwards.
    #[must_use]
    pub fn reversed(&self) -> Word {
        self.iter().rev().cloned().collect()
    }
}

impl Deref for Word {
    type Target = [Symbol];

    fn deref(&self) -> &[Symbol] {
        &self.0
    }
}

impl From<Vec<Symbol>> for Word {
    fn from(symbols: Vec<Symbol>) -> Self {
        Self(symbols)
    }
}

impl From<&[Symbol]> for Word {
    fn from(symbols: &[Symbol]) -> Self {
        Self(symbols.to_vec())
    }
}

impl FromIterator<Symbol> for Word {
    fn from_iter<I: IntoIterator<Item = Symbol>>(symbols: I) -> Self {
        Self(symbols.into_iter().collect())
    }
}

impl Ord for Word {
    fn cmp(&self, other: &Self) -> Ordering {
        (self.len(), &self.0).cmp(&(other.len(), &other.0))
    }
}

impl PartialOrd for Word {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Word {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_empty() {
            f.write_str("ε")
        } else {
            f.write_str(&self.text())
        }
    }
}

impl Alphabet {
    /// Reads `text` as a word. Spaces separate symbols unless space is one. Text that no symbol
    /// matches becomes foreign symbols, which every machine rejects.
    ///
    /// Fails if the text can be split in two ways.
    ///
    /// ```
    /// let alphabet: deltahat_core::Alphabet = ["id", "+"].into_iter().collect();
    /// assert_eq!(alphabet.split("id+id")?.len(), 3);
    /// # Ok::<(), deltahat_core::Error>(())
    /// ```
    pub fn split(&self, text: &str) -> Result<Word> {
        let spaced = self.find(" ").is_none();
        let separates = |c: char| spaced && c.is_whitespace() && self.id(&c.into()).is_none();
        // A word with a long symbol prints with spaces, and must read back as it was.
        let separated = text.contains(separates);
        let mut symbols = Vec::new();
        for piece in text.split(separates).filter(|piece| !piece.is_empty()) {
            match self.find(piece) {
                Some(id) if separated => symbols.push(self.symbol(id).clone()),
                _ => self.split_piece(piece, &mut symbols)?,
            }
        }
        let foreign = symbols.iter().any(|symbol| !self.contains(symbol));
        Ok(if foreign && notation::is_epsilon(text.trim()) {
            Word::empty()
        } else {
            Word(symbols)
        })
    }

    fn split_piece(&self, piece: &str, symbols: &mut Vec<Symbol>) -> Result<()> {
        let mut lengths: Vec<usize> = self
            .symbols()
            .iter()
            .map(|s| s.as_str().len())
            .filter(|&n| n > 0)
            .collect();
        lengths.sort_unstable_by(|a, b| b.cmp(a));
        lengths.dedup();
        let matches = |at: usize| {
            let ids = lengths
                .iter()
                .filter_map(move |len| self.find(piece.get(at..at + len)?));
            ids.map(|id| self.symbol(id))
        };
        // The number of ways to split each suffix, counted up to two.
        let mut ways = vec![0_u8; piece.len() + 1];
        ways[piece.len()] = 1;
        for at in (0..piece.len()).rev() {
            ways[at] = matches(at).fold(0, |sum, s| (sum + ways[at + s.as_str().len()]).min(2));
        }
        let read = |shortest_first: bool| {
            let mut at = 0;
            let mut word = Vec::new();
            while let Some(character) = piece[at..].chars().next() {
                let mut viable = matches(at).filter(|s| ways[at + s.as_str().len()] > 0);
                let chosen = if shortest_first {
                    viable.next_back()
                } else {
                    viable.next()
                };
                let symbol = chosen
                    .or_else(|| matches(at).next())
                    .cloned()
                    .unwrap_or_else(|| character.into());
                at += symbol.as_str().len();
                word.push(symbol);
            }
            word
        };
        if ways[0] > 1 {
            let show = |word: Vec<Symbol>| {
                word.iter()
                    .take(MOST_QUOTED)
                    .map(Symbol::as_str)
                    .collect::<Vec<_>>()
                    .join(" ")
            };
            let one = show(read(false));
            let other = show(read(true));
            let message = format!("this word splits in two ways: \"{one}\" and \"{other}\"");
            return Err(Error::new(message).with_hint("put spaces between the symbols"));
        }
        let word = read(false);
        // Among names such as `press`, a stray `push` is one foreign symbol, not four.
        if ways[0] == 0 && !self.is_empty() && self.symbols().iter().all(Symbol::is_long) {
            symbols.push(Symbol::new(piece));
        } else {
            symbols.extend(word);
        }
        Ok(())
    }

    /// The ids of the symbols of `word`, or the first symbol that does not belong.
    pub fn encode<'w>(&self, word: &'w [Symbol]) -> Result<Vec<SymbolId>, &'w Symbol> {
        word.iter()
            .map(|symbol| self.id(symbol).ok_or(symbol))
            .collect()
    }

    /// The word with these ids.
    pub fn decode(&self, ids: &[SymbolId]) -> Word {
        ids.iter().map(|&id| self.symbol(id).clone()).collect()
    }

    /// Every word of at most `max_len` symbols, in order, built one at a time.
    pub fn words(&self, max_len: usize) -> impl Iterator<Item = Word> + use<> {
        let alphabet = self.clone();
        let size = self.len();
        // Counts like an odometer, which gains a digit when every digit has gone round.
        let successor = move |digits: &Vec<SymbolId>| {
            let mut next = digits.clone();
            for digit in next.iter_mut().rev() {
                *digit = SymbolId::new((digit.index() + 1) % size);
                if digit.index() > 0 {
                    return Some(next);
                }
            }
            next.push(SymbolId::new(0));
            (size > 0 && next.len() <= max_len).then_some(next)
        };
        std::iter::successors(Some(Vec::new()), successor).map(move |ids| alphabet.decode(&ids))
    }
}
