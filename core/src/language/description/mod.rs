//! Languages as an exercise states them: `{ a^n b^n | n >= 1 }`.

mod account;
mod choices;
mod contradiction;
mod demand;
mod evaluate;
mod exact;
#[doc(hidden)]
pub mod function;
mod numbers;
mod outside;
mod parser;
mod range;
mod regular;
mod search;
#[doc(hidden)]
pub mod syntax;
pub(super) mod topics;

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

pub use account::Reading;
use regular::{Case, Machine};
pub use regular::{Memory, Remembered};
use search::{Fit, MOST_TRIALS, Search};
use syntax::Form;

use super::interface::undecided;
use super::listing::attempt;
use crate::finite::{Dfa, Nfa};
use crate::{
    Alphabet, Bound, Budget, Class, Error, Language, Limit, Parsed, Result, Span, Verdict, Word,
};

/// A larger automaton is not built merely to list words.
const MOST_STATES_TO_LIST: usize = 50_000;
const MOST_SYMBOLS_KEPT: usize = 200_000;
const MOST_LISTS_KEPT: usize = 64;

/// A language in set-builder notation.
///
/// A word belongs if some values of the variables spell it and meet the condition. If the
/// description is finite-state, its class is [`Class::Regular`] and its automata are exact.
/// Otherwise membership is still exact, unless a variable that the word does not fix has
/// infinitely many values to rule out; then it may be unknown.
///
/// ```
/// use deltahat_core::language::Description;
/// use deltahat_core::{Budget, Language};
///
/// let budget = Budget::default();
/// let fives = Description::parse("w in {0,1}* | value(w, 2) % 5 == 0", &budget)?.value;
/// assert_eq!(fives.to_dfa(&budget)?.states().len(), 5);
/// let balanced = Description::parse("a^n b^n | n >= 1", &budget)?.value;
/// assert_eq!(balanced.words(4, &budget)?.len(), 2);
/// # Ok::<(), deltahat_core::Error>(())
/// ```
pub struct Description {
    body: String,
    line: String,
    form: Form,
    cases: Option<Vec<Case>>,
    dfa: OnceLock<Dfa>,
    /// Whether the DFA has proved too large to build merely to list words.
    is_large: AtomicBool,
    /// Marking asks one specification for the same lists again and again. The key includes the
    /// limits, so that whether a list can be had never depends on what was asked before.
    lists: Mutex<BTreeMap<[usize; 3], Vec<Word>>>,
}

impl Description {
    /// Reads the text between the braces. No name may follow `in`.
    pub fn parse(body: &str, budget: &Budget) -> Result<Parsed<Self>> {
        let refuse = |span| {
            Err(Error::new("only a set of symbols, such as {a,b}*, can follow `in` here").at(span))
        };
        Self::parse_with(body, refuse, budget)
    }

    /// As [`parse`](Self::parse), where `resolve` gives the language that stands at a span of
    /// `body`.
    pub fn parse_with(
        body: &str,
        mut resolve: impl FnMut(Span) -> Result<Arc<dyn Language>>,
        budget: &Budget,
    ) -> Result<Parsed<Self>> {
        let Parsed {
            value: (form, line),
            warnings,
        } = parser::parse(body, &mut resolve, budget)?;
        let value = Self::of_form(body, line, form, budget)?;
        Ok(Parsed { value, warnings })
    }

    #[doc(hidden)]
    pub fn of_form(body: &str, line: String, form: Form, budget: &Budget) -> Result<Self> {
        let cases = regular::cases(&form, budget)?;
        Ok(Self {
            body: body.to_owned(),
            line,
            form,
            cases,
            dfa: OnceLock::new(),
            is_large: false.into(),
            lists: Mutex::default(),
        })
    }

    #[doc(hidden)]
    pub fn form(&self) -> &Form {
        &self.form
    }

    /// A part of another description, which has no text of its own.
    #[doc(hidden)]
    pub fn unwritten(form: Form, budget: &Budget) -> Result<Self> {
        Self::of_form("", String::new(), form, budget)
    }

    /// The description on one line, without its comments.
    pub fn line(&self) -> &str {
        &self.line
    }

    /// The patterns before the bar, as typed.
    pub fn patterns(&self) -> impl Iterator<Item = &str> {
        self.form.heads.iter().map(|head| head.text.as_str())
    }

    /// The names that range over the natural numbers.
    pub fn number_variables(&self) -> impl Iterator<Item = &str> {
        self.form
            .numbers
            .iter()
            .map(String::as_str)
            .filter(|name| !name.is_empty())
    }

    /// The names that range over words.
    #[doc(hidden)]
    pub fn word_variables(&self) -> impl Iterator<Item = &str> {
        let names = self.form.words.iter().map(|word| word.name.as_str());
        names.filter(|name| !name.trim().is_empty())
    }

    /// Whether a word variable takes its letters from the language that stands at `span`.
    #[doc(hidden)]
    pub fn borrows_alphabet_at(&self, span: &Span) -> bool {
        let mut languages = self.form.languages.iter();
        languages.any(|named| named.lends_alphabet && named.span == *span)
    }

    /// How `word` fits the pattern, if it does, and what the conditions then say.
    pub fn reading(&self, word: &Word, budget: &Budget) -> Result<Option<Reading>> {
        self.form.letters(word).map_or(Ok(None), |letters| {
            account::reading(&self.form, &letters, budget)
        })
    }

    /// What each state of its minimal DFA remembers, if it is finite-state.
    pub fn memory(&self, budget: &Budget) -> Result<Memory> {
        let machine = Machine::new(self.cases()?, &self.form, &self.form.alphabet, budget)?;
        regular::memory(
            &machine,
            self.dfa(budget)?,
            self.cases()?,
            &self.form,
            budget,
        )
    }

    /// What its condition says of the whole word.
    #[doc(hidden)]
    pub fn topics(&self) -> Vec<topics::Topic> {
        topics::topics(&self.form)
    }

    fn cases(&self) -> Result<&[Case]> {
        self.cases.as_deref().ok_or_else(|| {
            Error::new("this description is not finite-state, so no automaton is built from it")
                .with_hint(
                    "it may use remainders, comparisons with constants, and each variable once in \
                     the pattern",
                )
        })
    }

    fn dfa(&self, budget: &Budget) -> Result<&Dfa> {
        if let Some(dfa) = self.dfa.get() {
            return Ok(dfa);
        }
        let dfa = regular::minimal_dfa(self.cases()?, &self.form, budget)?;
        Ok(self.dfa.get_or_init(|| dfa))
    }

    fn spell_words(&self, max_len: usize, budget: &Budget) -> Result<Vec<Word>> {
        let mut members = BTreeSet::new();
        for (search, pattern) in self.searches(budget) {
            search.spell(pattern, max_len, &mut |letters, fit| {
                let belongs = match fit {
                    Fit::Yes(_) => true,
                    Fit::No => false,
                    // Another way of fitting the same word may settle it.
                    Fit::Unknown => {
                        let word = self.form.word(letters);
                        members.contains(&word)
                            || self
                                .contains(&word, budget)?
                                .proved()
                                .ok_or_else(|| undecided(&word))?
                    }
                };
                if belongs {
                    members.insert(self.form.word(letters));
                }
                budget.check(Limit::Words, members.len())
            })?;
        }
        Ok(members.into_iter().collect())
    }

    fn searches<'d>(
        &'d self,
        budget: &'d Budget,
    ) -> impl Iterator<Item = (Search<'d>, &'d [syntax::Item])> {
        self.form.heads.iter().map(|head| {
            (
                Search::new(&self.form, self.form.conditions(head), budget),
                &head.pattern[..],
            )
        })
    }
}

impl Language for Description {
    fn alphabet(&self) -> &Alphabet {
        &self.form.alphabet
    }

    fn class(&self) -> Class {
        if self.cases.is_some() {
            Class::Regular
        } else {
            Class::General
        }
    }

    fn contains(&self, word: &Word, budget: &Budget) -> Result<Verdict> {
        if let Some(dfa) = self.dfa.get() {
            return Ok(Verdict::exact(dfa.accepts(word)));
        }
        let Some(letters) = self.form.letters(word) else {
            return Ok(Verdict::exact(false));
        };
        let mut verdict = Verdict::exact(false);
        for (search, pattern) in self.searches(budget) {
            match search.fit(pattern, &letters)? {
                Fit::Yes(_) => return Ok(Verdict::exact(true)),
                Fit::No => {}
                Fit::Unknown if self.cases.is_some() => {
                    return Ok(Verdict::exact(self.dfa(budget)?.accepts(word)));
                }
                Fit::Unknown => {
                    verdict = Verdict::unknown(Bound::Count(MOST_TRIALS, "trials of its variables"))
                }
            }
        }
        Ok(verdict)
    }

    fn words(&self, max_len: usize, budget: &Budget) -> Result<Vec<Word>> {
        if self.dfa.get().is_some()
            || self.cases.is_some() && !self.is_large.load(Ordering::Relaxed)
        {
            match attempt(self.dfa(&budget.narrowed(Limit::States, MOST_STATES_TO_LIST)))? {
                Some(dfa) => return dfa.words(max_len, budget),
                None => self.is_large.store(true, Ordering::Relaxed),
            }
        }
        let key = [
            max_len,
            budget.limit(Limit::Search),
            budget.limit(Limit::Words),
        ];
        let lists = || self.lists.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(words) = lists().get(&key) {
            return Ok(words.clone());
        }
        let words = self.spell_words(max_len, budget)?;
        let mut lists = lists();
        let symbols: usize = lists
            .values()
            .flatten()
            .chain(&words)
            .map(|word| word.len())
            .sum();
        if symbols <= MOST_SYMBOLS_KEPT && lists.len() < MOST_LISTS_KEPT {
            lists.insert(key, words.clone());
        }
        Ok(words)
    }

    fn to_nfa(&self, budget: &Budget) -> Result<Nfa> {
        self.dfa(budget)?.to_nfa(budget)
    }

    /// The minimal complete DFA.
    fn to_dfa(&self, budget: &Budget) -> Result<Dfa> {
        self.dfa(budget).cloned()
    }
}

impl fmt::Display for Description {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.body)
    }
}

impl fmt::Debug for Description {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{{ {} }}", self.line)
    }
}
