//! The words of a language, listed as far as they are needed and can be had.

use crate::{Alphabet, Budget, Class, Error, ErrorKind, Language, Limit, Result, Verdict, Word};

/// The default length is the greatest at which the alphabet has at most this many words.
const WORDS_AT_DEFAULT_LENGTH: usize = 4_096;
const LONGEST_DEFAULT: usize = 32;
/// The words and candidates that a list may cost when nobody asked for it.
const CHEAP: usize = 20_000;
/// Fewer questions than this are answered one by one sooner than from a list.
const WORTH_A_LIST: usize = 32;

/// The length up to which languages over `alphabet` are compared when none is given.
pub fn default_length(alphabet: &Alphabet) -> usize {
    let affordable = |length: &usize| alphabet.len().saturating_pow(*length as u32) <= WORDS_AT_DEFAULT_LENGTH;
    (2..=LONGEST_DEFAULT).take_while(affordable).last().unwrap_or(2)
}

/// Fails at once if trying every word over `alphabet` up to `max_len` would pass [`Limit::Search`].
pub(super) fn afford_all_words(alphabet: &Alphabet, max_len: usize, budget: &Budget) -> Result<()> {
    let (mut total, mut of_length) = (0_usize, 1_usize);
    for _ in 0..if alphabet.is_empty() { 0 } else { max_len } {
        of_length = of_length.saturating_mul(alphabet.len());
        total = total.saturating_add(of_length);
        budget.check(Limit::Search, total)?;
    }
    Ok(())
}

/// Turns a failure that only means "not this way" into `None`.
pub(super) fn attempt<T>(result: Result<T>) -> Result<Option<T>> {
    match result {
        Err(Error { kind: ErrorKind::Interrupted | ErrorKind::Limit(Limit::Seconds), .. }) => result.map(Some),
        _ => Ok(result.ok()),
    }
}

/// A language with the longest list that it has given.
pub(super) struct Listing<'a> {
    pub language: &'a dyn Language,
    /// Every member shorter than `complete_below`.
    words: Vec<Word>,
    complete_below: usize,
    /// The least lengths at which listing has failed, under the whole budget and under a small one.
    fails_at: usize,
    costly_at: usize,
}

impl<'a> Listing<'a> {
    pub fn new(language: &'a dyn Language) -> Self {
        Self { language, words: Vec::new(), complete_below: 0, fails_at: usize::MAX, costly_at: usize::MAX }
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
        let small = budget.narrowed(Limit::Words, CHEAP).narrowed(Limit::Search, CHEAP);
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
    pub fn expect_questions(&mut self, questions: usize, length: usize, budget: &Budget) -> Result<()> {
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
            let Some(words) = attempt(self.language.words(length, budget))? else { return Ok(false) };
            (self.words, self.complete_below) = (words, length.saturating_add(1));
        }
        Ok(true)
    }

    fn listed(&self, length: usize) -> Option<&[Word]> {
        (length < self.complete_below).then(|| &self.words[..self.words.partition_point(|word| word.len() <= length)])
    }
}

/// A length that no word exceeds, if the form of the language shows that it is finite.
pub(super) fn longest_word(language: &dyn Language, budget: &Budget) -> Result<Option<usize>> {
    if language.class() != Class::Regular {
        return Ok(None);
    }
    let Some(dfa) = attempt(language.to_dfa(&budget.narrowed(Limit::States, CHEAP)))? else { return Ok(None) };
    // The states that words of each length reach: a final one after as many moves as states is past a loop.
    let (mut reached, mut longest) = (vec![dfa.start()], 0);
    for length in 0..2 * dfa.states().len() {
        budget.tick()?;
        if reached.iter().any(|&state| dfa.is_accepting(state)) {
            if length >= dfa.states().len() {
                return Ok(None);
            }
            longest = length;
        }
        reached = reached
            .iter()
            .flat_map(|&q| dfa.alphabet().ids().map(move |a| (q, a)))
            .filter_map(|(q, a)| dfa.next(q, a))
            .collect();
        reached.sort_unstable();
        reached.dedup();
    }
    Ok(Some(longest))
}

/// The least word of one regular language that is not in another.
pub(super) fn only_in_first(left: &dyn Language, right: &dyn Language, budget: &Budget) -> Result<Option<Word>> {
    let (left, right) = (left.to_dfa(budget)?, right.to_dfa(budget)?);
    let start = (left.start(), Some(right.start()));
    let (mut queue, mut seen) =
        (std::collections::VecDeque::from([(start, Word::empty())]), std::collections::HashSet::from([start]));
    while let Some(((p, q), word)) = queue.pop_front() {
        budget.check(Limit::States, seen.len())?;
        if left.is_accepting(p) && !q.is_some_and(|q| right.is_accepting(q)) {
            return Ok(Some(word));
        }
        for (id, symbol) in left.alphabet().ids().zip(left.alphabet().symbols()) {
            let Some(to) = left.next(p, id) else { continue };
            let pair = (to, q.and_then(|q| right.next(q, right.alphabet().id(symbol)?)));
            if seen.insert(pair) {
                queue.push_back((pair, word.concat(std::slice::from_ref(symbol))));
            }
        }
    }
    Ok(None)
}

pub(super) trait Narrow {
    fn narrowed(&self, limit: Limit, most: usize) -> Budget;
}

impl Narrow for Budget {
    fn narrowed(&self, limit: Limit, most: usize) -> Budget {
        let mut narrowed = Budget::default();
        Limit::ALL.iter().for_each(|&each| narrowed.set_limit(each, self.limit(each)));
        narrowed.set_limit(limit, most.min(self.limit(limit)));
        narrowed
    }
}
