//! The words of a language, listed as far as they are needed and can be had.

use crate::finite::{Extent, extent};
use crate::grammar::{Finiteness, finiteness};
use crate::{Alphabet, Budget, Class, Error, ErrorKind, Language, Limit, Result, Verdict, Word};

/// The default length is the greatest at which the alphabet has at most this many words.
const WORDS_AT_DEFAULT_LENGTH: usize = 4_096;
const LONGEST_DEFAULT: usize = 32;
/// The words and candidates that a list may cost when nobody asked for it.
pub(super) const CHEAP: usize = 20_000;
/// Fewer questions than this are answered one by one sooner than from a list.
const WORTH_A_LIST: usize = 32;

/// The length up to which languages over `alphabet` are compared when none is given.
pub fn default_length(alphabet: &Alphabet) -> usize {
    let affordable =
        |length: &usize| alphabet.len().saturating_pow(*length as u32) <= WORDS_AT_DEFAULT_LENGTH;
    (2..=LONGEST_DEFAULT)
        .take_while(affordable)
        .last()
        .unwrap_or(2)
}

/// Turns a failure that only means "not this way" into `None`.
#[doc(hidden)]
pub fn attempt<T>(result: Result<T>) -> Result<Option<T>> {
    match result {
        Err(Error {
            kind: ErrorKind::Interrupted | ErrorKind::Limit(Limit::Seconds),
            ..
        }) => result.map(Some),
        _ => Ok(result.ok()),
    }
}

/// A language with the longest list that it has given.
pub(super) struct Listing<'a> {
    pub language: &'a dyn Language,
    /// Every member shorter than `complete_below`.
    words: Vec<Word>,
    complete_below: usize,
    /// The least lengths at which listing has failed, under the whole budget and under a small
    /// one.
    fails_at: usize,
    costly_at: usize,
}

impl<'a> Listing<'a> {
    pub fn new(language: &'a dyn Language) -> Self {
        Self {
            language,
            words: Vec::new(),
            complete_below: 0,
            fails_at: usize::MAX,
            costly_at: usize::MAX,
        }
    }

    /// Its words up to `length`, unless they are too many or a membership is unknown.
    pub fn words(&mut self, length: usize, budget: &Budget) -> Result<Option<&[Word]>> {
        if length < self.fails_at && !self.list(length, budget)? {
            self.fails_at = length;
        }
        Ok(self.listed(length))
    }

    /// As [`words`](Self::words), but giving up early.
    pub fn cheaply(&mut self, length: usize, budget: &Budget) -> Result<Option<&[Word]>> {
        let small = budget
            .narrowed(Limit::Words, CHEAP)
            .narrowed(Limit::Search, CHEAP);
        if self.fits(length) && !self.list(length, &small)? {
            self.costly_at = length;
        }
        Ok(self.listed(length))
    }

    /// Whether a cheap list up to `length` has yet to be ruled out.
    pub fn fits(&self, length: usize) -> bool {
        length < self.fails_at.min(self.costly_at)
    }

    /// Lists its words if that is likely to be quicker than answering so many questions.
    pub fn expect_questions(
        &mut self,
        questions: usize,
        length: usize,
        budget: &Budget,
    ) -> Result<()> {
        if questions >= WORTH_A_LIST && self.language.class() != Class::General {
            self.cheaply(length, budget)?;
        }
        Ok(())
    }

    pub fn contains(&self, word: &Word, budget: &Budget) -> Result<Verdict> {
        match self.listed(word.len()) {
            Some(words) => Ok(Verdict::exact(words.binary_search(word).is_ok())),
            None => self.language.contains(word, budget),
        }
    }

    fn list(&mut self, length: usize, budget: &Budget) -> Result<bool> {
        if length >= self.complete_below {
            let Some(words) = attempt(self.language.words(length, budget))? else {
                return Ok(false);
            };
            self.words = words;
            self.complete_below = length.saturating_add(1);
        }
        Ok(true)
    }

    fn listed(&self, length: usize) -> Option<&[Word]> {
        (length < self.complete_below)
            .then(|| &self.words[..self.words.partition_point(|word| word.len() <= length)])
    }
}

/// A length that no word exceeds, if the form of the language readily shows that there is one.
pub(super) fn longest_word(language: &dyn Language, budget: &Budget) -> Result<Option<usize>> {
    let small = budget
        .narrowed(Limit::States, CHEAP)
        .narrowed(Limit::Rules, CHEAP);
    let longest = || match language.class() {
        Class::Regular => Ok(match extent(&language.to_nfa(&small)?, budget)? {
            Extent::Empty => Some(0),
            Extent::Longest(length) => Some(length),
            Extent::Infinite(_) => None,
        }),
        Class::ContextFree => Ok(match finiteness(&language.to_grammar(&small)?)? {
            Finiteness::Finite(length) => Some(length.unwrap_or(0)),
            Finiteness::Infinite(_) => None,
        }),
        Class::General => Ok(None),
    };
    Ok(attempt(longest())?
        .flatten()
        .filter(|&length| length <= CHEAP))
}
