//! Labels, where what JFLAP reads and what the author meant may differ.

use deltahat_core::{Alphabet, Limit, Result, Symbol, Word};

use super::Reader;
use super::graph::split;

const EMPTY_WORD_SIGNS: [&str; 4] = ["λ", "ε", "ϵ", "Λ"];

impl Reader<'_> {
    /// One string, in which JFLAP takes a typed λ for a letter.
    pub fn word(&mut self, label: &str, alphabet: &Alphabet) -> Result<Word> {
        let is_sign = EMPTY_WORD_SIGNS.contains(&label) && alphabet.find(label).is_none();
        if is_sign
            && (self.is_eight
                || self.doubt(
                    "epsilon",
                    format!("a typed {label} as a letter"),
                    "the empty word",
                ))
        {
            return Ok(Word::empty());
        }
        self.budget.check(Limit::WordLength, label.len())?;
        split(label, alphabet)
    }

    /// The strings that an edge reads, any one of which takes it.
    pub fn alternatives(&mut self, label: &str, alphabet: &Alphabet) -> Result<Vec<Word>> {
        if self.is_eight {
            return Ok(vec![self.word(label, alphabet)?]);
        }
        let pieces: Vec<&str> = label.split(',').map(str::trim).collect();
        if pieces.len() > 1 && !pieces.contains(&"") {
            let literal = format!(
                "the label `{label}` as one string of {} characters",
                label.chars().count()
            );
            if self.doubt("commas", literal, &pieces.join(" or ")) {
                return pieces
                    .iter()
                    .map(|piece| self.word(piece, alphabet))
                    .collect();
            }
        }
        let padded = label.trim() != label && label.trim().chars().count() == 1;
        let trims = padded
            && self.doubt(
                "spaces",
                format!("the space in the label `{label}` as a symbol"),
                "no spaces",
            );
        Ok(vec![self.word(
            if trims { label.trim() } else { label },
            alphabet,
        )?])
    }

    /// As [`alternatives`](Self::alternatives), with the ranges that a finite automaton may have.
    pub fn alternatives_or_range(&mut self, label: &str, alphabet: &Alphabet) -> Result<Vec<Word>> {
        let Some((_, after)) = label.split_once('[').filter(|_| !self.is_eight) else {
            return self.alternatives(label, alphabet);
        };
        let inside: Vec<char> = after.chars().collect();
        let [first, _, last, ..] = inside[..] else {
            self.warn(
                "range",
                format!(
                    "JFLAP cannot run the label `{label}`, which it takes for a range. Here it is \
                     plain text."
                ),
            );
            return self.alternatives(label, alphabet);
        };
        let mut ranges = vec![(first, last)];
        let class = label
            .strip_prefix('[')
            .and_then(|rest| rest.strip_suffix(']'))
            .map(class_ranges);
        let literal = format!("the label `{label}` as one character from {first} to {last}");
        match class {
            Some(class) if class == ranges => {}
            Some(class) if self.doubt("range", &literal, "all that the brackets list") => {
                ranges = class
            }
            None if self.doubt("range", &literal, "plain text") => {
                return Ok(vec![Word::of_chars(label)]);
            }
            _ => {}
        }
        let mut words = Vec::new();
        for character in ranges.into_iter().flat_map(|(first, last)| first..=last) {
            self.budget.check(Limit::Rules, words.len())?;
            words.push(Word::from(vec![Symbol::from(character)]));
        }
        Ok(words)
    }
}

/// The ranges of a class such as `a-zA-Z_` or `0,1`.
fn class_ranges(inside: &str) -> Vec<(char, char)> {
    let characters: Vec<char> = inside.chars().collect();
    let mut rest = &characters[..];
    let mut ranges = Vec::new();
    loop {
        rest = match rest {
            [first, '-', last, more @ ..] => {
                ranges.push((*first, *last));
                more
            }
            [',' | ' ', more @ ..] if !ranges.is_empty() && !more.is_empty() => more,
            [only, more @ ..] => {
                ranges.push((*only, *only));
                more
            }
            [] => return ranges,
        };
    }
}
