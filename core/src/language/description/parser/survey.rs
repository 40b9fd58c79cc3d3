//! A first pass over a description. `ww` cannot be read until it is known that `w` is a word,
//! which the text says only later.

use super::cursor::{is_keyword, name, piece_len};
use super::state::{Domain, Parser};
use crate::Result;
use crate::language::description::syntax::WordVariable;

#[derive(Clone, Copy, PartialEq)]
enum Token<'t> {
    Name(&'t str),
    /// The start of the text, or the bar after the pattern.
    Boundary,
    Sign(char),
}

/// The names that an `in` after `tokens` binds, last first: both in `x, y in A`, and none in `x y
/// in A`.
fn bound_names<'t>(mut tokens: &[Token<'t>]) -> Vec<&'t str> {
    if let [before @ .., Token::Name(word)] = tokens
        && word.eq_ignore_ascii_case("not")
    {
        tokens = before;
    }
    let mut names = Vec::new();
    while let [before @ .., previous, Token::Name(last)] = tokens {
        let stands_alone = match *previous {
            Token::Name(word) => {
                is_keyword(word)
                    || ["some", "that"]
                        .iter()
                        .any(|w| word.eq_ignore_ascii_case(w))
            }
            Token::Sign(sign) => ",;(∧∨¬→∃&:".contains(sign),
            Token::Boundary => true,
        };
        if stands_alone {
            names.push(*last);
        }
        if *previous != Token::Sign(',') {
            break;
        }
        tokens = before;
    }
    names
}

impl<'t> Parser<'t, '_> {
    /// Finds the bar, the word variables and the names in use.
    pub(super) fn survey(&mut self) -> Result<()> {
        let mut tokens = vec![Token::Boundary];
        let mut bound = Vec::new();
        let mut in_pattern = Vec::new();
        let mut depth = 0_usize;
        let mut exponent_depth = None;
        let mut exponents = Vec::new();
        while self.skip_space() < self.text.len() {
            self.budget.tick()?;
            let start = self.at;
            let word = name(self.rest());
            let in_head = self.bar == self.text.len();
            let after_caret = tokens.last() == Some(&Token::Sign('^'));
            if self.eat(&["in", "∈", "∉"]) {
                let names = bound_names(&tokens);
                let domain = self.domain(names.iter().any(|name| exponents.contains(name)))?;
                bound.extend(names.into_iter().rev().map(|name| (name, domain.clone())));
                tokens.push(Token::Sign('}'));
                continue;
            }
            let sign = self.rest().chars().next().unwrap_or(' ');
            self.at += if word.is_empty() {
                piece_len(self.text, start)
            } else {
                word.len()
            };
            match sign {
                _ if word.is_empty() => {}
                _ if !in_head => *self.names.entry(word).or_default() += 1,
                _ if after_caret => {
                    exponents.extend([word, &word[..sign.len_utf8()]]);
                    in_pattern.push(&word[sign.len_utf8()..]);
                }
                _ if exponent_depth.is_some() => exponents.push(word),
                _ => in_pattern.push(word),
            }
            match sign {
                '(' | '{' => {
                    exponent_depth = exponent_depth.or(after_caret.then_some(depth));
                    depth += 1;
                }
                ')' | '}' => {
                    depth = depth.saturating_sub(1);
                    exponent_depth = exponent_depth.filter(|&outside| outside < depth);
                }
                '|' if in_head && after_caret => {
                    self.at += self.rest().find('|').map_or(0, |close| close + 1)
                }
                '|' | ':' if in_head && depth == 0 => self.bar = start,
                _ => {}
            }
            tokens.push(match word {
                _ if self.bar == start => Token::Boundary,
                "" => Token::Sign(sign),
                word => Token::Name(word),
            });
        }
        exponents.sort_unstable();
        exponents.dedup();
        for exponent in exponents
            .into_iter()
            .filter(|name| name.chars().count() == 1)
        {
            *self.names.entry(exponent).or_default() += 1;
        }
        self.declare_words(bound, &in_pattern)
    }

    fn declare_words(
        &mut self,
        mut bound: Vec<(&'t str, Domain)>,
        in_pattern: &[&str],
    ) -> Result<()> {
        // Shorter names first, so that `xy in L` is seen to join two of them.
        bound.sort_by_key(|(name, _)| name.len());
        for (name, domain) in bound {
            let is_word = match domain {
                Domain::NumbersFrom(_) => false,
                Domain::Numerals(_) => in_pattern.iter().any(|run| run.contains(name)),
                _ => true,
            };
            if is_word {
                self.alphabet = self.alphabet.union(&self.alphabet_of(&domain));
            }
            let is_indexed = name.chars().skip(1).all(|c| !c.is_alphabetic());
            if is_word
                && self
                    .word_variable(name)
                    .is_none_or(|(_, len)| len < name.len())
                && (is_indexed || !self.spells_word(name))
            {
                self.form.words.push(WordVariable {
                    name: name.to_owned(),
                    letters: Vec::new(),
                    within: None,
                });
                self.budget
                    .check(crate::Limit::Nesting, self.form.words.len())?;
            }
        }
        Ok(())
    }

    /// The longest word variable that `text` starts with, and its length.
    pub(super) fn word_variable(&self, text: &str) -> Option<(usize, usize)> {
        let matching = self
            .form
            .words
            .iter()
            .enumerate()
            .filter(|(_, word)| text.starts_with(&word.name));
        matching
            .map(|(index, word)| (index, word.name.len()))
            .max_by_key(|(_, len)| *len)
    }

    /// Whether `run` is made of word variables and symbols, with at least one variable.
    pub(super) fn spells_word(&self, mut run: &str) -> bool {
        let mut has_variable = false;
        while let Some(first) = run.chars().next() {
            match self.word_variable(run) {
                Some((_, len)) => (run, has_variable) = (&run[len..], true),
                None if self.alphabet.contains(&first.into()) => run = &run[first.len_utf8()..],
                None => return false,
            }
        }
        has_variable
    }
}
