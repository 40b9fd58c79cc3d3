//! A first pass over a description. `ww` cannot be read until it is known that `w` is a word,
//! which the text says only later.

use super::cursor::{is_keyword, name, piece_len, subscripted};
use super::state::{Domain, Parser};
use super::vocabulary::{self, is_verb};
use crate::language::description::syntax::WordVariable;
use crate::{Limit, Result};

#[derive(Clone, Copy, PartialEq)]
enum Token<'t> {
    Name(&'t str),
    /// The start of the text, or the bar after the pattern.
    Boundary,
    Sign(char),
}

impl Token<'_> {
    fn is(self, words: &[&str]) -> bool {
        let Token::Name(name) = self else {
            return false;
        };
        words.iter().any(|word| word.eq_ignore_ascii_case(name))
    }

    /// Whether a name after this starts a condition, and is not the end of a longer pattern.
    fn opens_test(self) -> bool {
        match self {
            Token::Name(word) => is_keyword(word) || self.is(&["some", "that", "but"]),
            Token::Sign(sign) => ",;(∧∨¬→∃&:".contains(sign),
            Token::Boundary => true,
        }
    }
}

/// A name before an `in`, and what follows the `in`.
struct Binding<'t> {
    name: &'t str,
    domain: Domain,
    /// In `w ends with a, x in L`, the `a` only looks like the first of two names.
    may_be_symbols: bool,
}

/// The names that an `in` after `tokens` binds, each with its position: both in `x, y in A`, and
/// none in `x y in A`.
fn bound_names<'t>(mut tokens: &[Token<'t>]) -> Vec<(&'t str, usize)> {
    while let [before @ .., last] = tokens
        && last.is(&["not", "is"])
    {
        tokens = before;
    }
    let mut names = Vec::new();
    while let [before @ .., previous, Token::Name(last)] = tokens {
        if previous.opens_test() {
            names.push((*last, tokens.len() - 1));
        }
        if *previous != Token::Sign(',') {
            break;
        }
        tokens = before;
    }
    names.reverse();
    names
}

/// Whether the name at `at` ends a condition in words.
fn ends_sentence(tokens: &[Token], at: usize) -> bool {
    let is_comma = |token: &Token| *token == Token::Sign(',');
    let mut clause = tokens[..at]
        .iter()
        .rev()
        .take_while(|token| !is_comma(token));
    tokens.get(at + 1).is_some_and(is_comma)
        && clause.any(|token| matches!(token, Token::Name(word) if is_verb(word)))
}

/// Whether an `in` after `tokens` is plain English, as in `w ends in ab` and `the number of a's in
/// w`.
fn is_english_in(tokens: &[Token]) -> bool {
    const VERBS: &[&str] = &["ends", "end", "occurs", "occur", "appears", "appear"];
    if let [.., before, last] = tokens {
        let has_subject = !matches!(before, Token::Boundary | Token::Sign(','));
        if last.is(VERBS) && has_subject || before.is(&["position", "positions"]) {
            return true;
        }
    }
    let mut phrase = tokens.iter().rev().take_while(|token| match token {
        Token::Name(word) => !is_keyword(word) && !token.is(&["equals"]),
        Token::Sign(sign) => !",;:=<>≠≤≥∧∨}".contains(*sign),
        Token::Boundary => false,
    });
    phrase.any(|token| token.is(&["of"])) && phrase.any(|token| token.is(&["number"]))
}

/// The variable in `prefixes x of` or `x is any`, if `tokens` end so.
fn part_name<'t>(tokens: &[Token<'t>]) -> Option<&'t str> {
    match *tokens {
        [.., Token::Name(noun), Token::Name(name), last] if last.is(&["of"]) => {
            vocabulary::part(noun).map(|_| name)
        }
        [.., Token::Name(name), verb, last] if verb.is(&["is"]) && last.is(&["any"]) => Some(name),
        _ => None,
    }
}

/// The names before the bar, by their role.
#[derive(Default)]
struct HeadNames<'t> {
    exponents: Vec<&'t str>,
    /// The runs of letters outside the exponents.
    runs: Vec<&'t str>,
    depth: usize,
    /// The depth outside the bracketed exponent that is being read.
    exponent_depth: Option<usize>,
}

impl<'t> HeadNames<'t> {
    fn note_name(&mut self, word: &'t str, after_caret: bool) {
        if after_caret {
            // In `a^nb`, the exponent may be `nb` or only `n`.
            let first = word.chars().next().map_or(0, char::len_utf8);
            self.exponents.extend([word, &word[..first]]);
            self.runs.push(&word[first..]);
        } else if self.exponent_depth.is_some() {
            self.exponents.push(word);
        } else {
            self.runs.push(word);
        }
    }

    fn note_sign(&mut self, sign: char, after_caret: bool) {
        if matches!(sign, '(' | '{') {
            if after_caret && self.exponent_depth.is_none() {
                self.exponent_depth = Some(self.depth);
            }
            self.depth += 1;
        } else if matches!(sign, ')' | '}') {
            self.depth = self.depth.saturating_sub(1);
            self.exponent_depth = self.exponent_depth.filter(|&outside| outside < self.depth);
        }
    }
}

impl<'t> Parser<'t, '_> {
    /// Finds the bar, the word variables and the names in use.
    pub(super) fn survey(&mut self) -> Result<()> {
        let mut tokens = vec![Token::Boundary];
        let mut head = HeadNames::default();
        let mut bindings = Vec::new();
        let mut parts = Vec::new();
        while self.skip_space() < self.text.len() {
            self.budget.tick()?;
            let has_bar = self.bar < self.text.len();
            let is_english = has_bar && self.peek_name() == "in" && is_english_in(&tokens);
            if !is_english && self.eat(&["in", "∈", "∉"]) {
                if !self.opens_interval() {
                    bindings.extend(self.bindings(&tokens, &head)?);
                }
                tokens.push(Token::Sign('}'));
                continue;
            }
            let after_caret = tokens.last() == Some(&Token::Sign('^'));
            tokens.push(self.token(&mut head, after_caret));
            if has_bar {
                parts.extend(part_name(&tokens));
            }
        }
        head.exponents.sort_unstable();
        head.exponents.dedup();
        for exponent in &head.exponents {
            if exponent.chars().count() == 1 {
                *self.names.entry(exponent).or_default() += 1;
            }
        }
        self.declare_words(bindings, &head.runs)?;
        parts
            .into_iter()
            .try_for_each(|name| self.declare_word(name))
    }

    /// Takes the next name or sign.
    fn token(&mut self, head: &mut HeadNames<'t>, after_caret: bool) -> Token<'t> {
        let start = self.at;
        let in_head = self.bar == self.text.len();
        let word = name(self.rest());
        if !word.is_empty() {
            self.at += word.len();
            if in_head {
                head.note_name(word, after_caret);
            } else {
                *self.names.entry(word).or_default() += 1;
            }
            return Token::Name(word);
        }
        let sign = self.rest().chars().next().unwrap_or(' ');
        self.at += piece_len(self.text, start);
        head.note_sign(sign, after_caret);
        let could_be_bar = matches!(sign, '|' | ':') || sign == ';' && self.semicolon_is_bar;
        if in_head && sign == '|' && after_caret {
            // The exponent in `a^|w|`.
            self.at += self.rest().find('|').map_or(0, |close| close + 1);
        } else if in_head && could_be_bar && head.depth == 0 {
            self.bar = start;
            return Token::Boundary;
        }
        Token::Sign(sign)
    }

    /// Reads the domain after an `in`, and gives what it binds.
    fn bindings(&mut self, tokens: &[Token<'t>], head: &HeadNames) -> Result<Vec<Binding<'t>>> {
        let names = bound_names(tokens);
        let of_exponent = names.iter().any(|(name, _)| head.exponents.contains(name));
        let domain = self.domain(of_exponent)?;
        let binding = |(name, at)| Binding {
            name,
            domain: domain.clone(),
            may_be_symbols: ends_sentence(tokens, at),
        };
        Ok(names.into_iter().map(binding).collect())
    }

    fn declare_words(&mut self, mut bindings: Vec<Binding>, runs: &[&str]) -> Result<()> {
        bindings.retain(|binding| match binding.domain {
            Domain::NumbersFrom(_) => false,
            Domain::Numerals(_) => runs.iter().any(|run| run.contains(binding.name)),
            _ => true,
        });
        for binding in &bindings {
            self.alphabet = self.alphabet.union(&self.alphabet_of(&binding.domain));
        }
        // Shorter names first, so that `xy in L` is seen to join two of them.
        bindings.sort_by_key(|binding| binding.name.len());
        for Binding {
            name,
            may_be_symbols,
            ..
        } in bindings
        {
            let is_indexed = name.chars().skip(1).all(|c| !c.is_alphabetic());
            let is_joined = !is_indexed && self.spells_word(name);
            let is_symbols = may_be_symbols
                && (!is_indexed || name.chars().all(|c| self.alphabet.contains(&c.into())));
            if !is_joined && !is_symbols {
                self.declare_word(name)?;
            }
        }
        Ok(())
    }

    fn declare_word(&mut self, name: &str) -> Result<()> {
        if self.form.words.iter().all(|word| word.name != name) {
            self.form.words.push(WordVariable::called(name));
        }
        self.budget.check(Limit::Nesting, self.form.words.len())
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
            if let Some((_, len)) = self.word_variable(run) {
                has_variable = true;
                run = &run[len..];
            } else if let Some((_, len)) = subscripted(run) {
                run = &run[len..];
            } else if self.alphabet.contains(&first.into()) {
                run = &run[first.len_utf8()..];
            } else {
                return false;
            }
        }
        has_variable
    }
}
