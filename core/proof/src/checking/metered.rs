//! A language that stops answering once its answers have cost enough.
//!
//! One question to a grammar of type 1 or a Turing machine can take minutes, and a search asks
//! thousands. So each has an allowance of ticks. When that runs out, the words of the current
//! length and beyond are refused, while shorter ones can still be asked about.

use std::sync::{Mutex, MutexGuard, PoisonError};

use deltahat_core::finite::{Dfa, Nfa};
use deltahat_core::grammar::Grammar;
use deltahat_core::language::listing::attempt;
use deltahat_core::{
    Alphabet, Bound, Budget, Class, Error, Language, Limit, Result, Verdict, Word,
};

use crate::probing::spread;
use crate::subject::{Form, Subject};

/// The ticks for one list, and for all single words together. A tick of a derivation search takes
/// the longest, and one of a deterministic machine the least.
const GRAMMAR_ALLOWANCE: usize = 250_000;
const MACHINE_ALLOWANCE: usize = 3_000_000;
const OTHER_ALLOWANCE: usize = 800_000;
/// All lists together may cost so many allowances.
const LISTS: usize = 3;
/// The sentential forms that the search for one word may build.
const MOST_FORMS: usize = 60_000;
/// What a question costs before its first tick.
const TICKS_PER_QUESTION: usize = 20;
/// A search that gives up on a shorter word has shown too little to count as agreement.
const SHORTEST_GIVEN_UP: usize = 4;
const MOST_EXAMPLES: usize = 60;

pub struct Metered<'a> {
    subject: &'a Subject,
    language: &'a dyn Language,
    /// `None` if it is quick enough to need none.
    allowance: Option<usize>,
    account: Mutex<Account>,
}

struct Account {
    /// Every member shorter than `listed_below`.
    listed: Vec<Word>,
    listed_below: usize,
    unlistable_from: usize,
    left_for_lists: usize,
    left_for_words: usize,
    refused_from: usize,
    refusals: u32,
    /// Some members.
    examples: Vec<Word>,
}

fn allowance(subject: &Subject) -> Option<usize> {
    let is_general = |language: &dyn Language| language.class() == Class::General;
    match &subject.form {
        _ if !is_general(subject.language.as_ref()) => None,
        Form::Grammar(_) => Some(GRAMMAR_ALLOWANCE),
        Form::Machine(machine) if machine.is_deterministic() => Some(MACHINE_ALLOWANCE),
        Form::Described(description) => {
            let mut named = description.form().languages.iter();
            let asks_others = named.any(|one| is_general(one.language.as_ref()));
            asks_others.then_some(OTHER_ALLOWANCE)
        }
        _ => Some(OTHER_ALLOWANCE),
    }
}

impl<'a> Metered<'a> {
    pub fn new(subject: &'a Subject, budget: &Budget) -> Result<Self> {
        let allowance = allowance(subject);
        let account = Account {
            listed: Vec::new(),
            listed_below: 0,
            unlistable_from: usize::MAX,
            left_for_lists: LISTS * allowance.unwrap_or(0),
            left_for_words: allowance.unwrap_or(0),
            refused_from: usize::MAX,
            refusals: 0,
            examples: Vec::new(),
        };
        Ok(Self {
            subject,
            language: subject.quickest(budget)?,
            allowance,
            account: Mutex::new(account),
        })
    }

    fn account(&self) -> MutexGuard<'_, Account> {
        self.account.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Some of the members that it has given.
    pub fn examples(&self) -> Vec<Word> {
        self.account().examples.clone()
    }

    /// Gives it examples of at most `length` symbols, if they can be listed.
    pub fn list_for_examples(&self, length: usize, budget: &Budget) -> Result<()> {
        for length in [length / 2, length] {
            attempt(self.words(length, budget))?;
        }
        Ok(())
    }

    /// Whether words of this length were refused for their cost, after a fair test of shorter ones.
    pub fn gave_up_at(&self, length: usize) -> bool {
        let account = self.account();
        length >= account.refused_from.max(SHORTEST_GIVEN_UP) && !account.examples.is_empty()
    }

    /// Extends the list to `length`, and tells whether that could be done.
    fn list(&self, account: &mut Account, length: usize, budget: &Budget) -> Result<bool> {
        let ticks = account.left_for_lists.min(self.allowance.unwrap_or(0));
        if length >= account.unlistable_from || ticks == 0 {
            return Ok(false);
        }
        let budget = budget.rationed(ticks);
        let words = attempt(self.language.words(length, &budget))?;
        account.left_for_lists = account.left_for_lists.saturating_sub(budget.spent());
        let Some(words) = words else {
            account.unlistable_from = length;
            return Ok(false);
        };
        account.keep_examples(&words);
        account.listed = words;
        account.listed_below = length + 1;
        Ok(true)
    }

    fn ask(&self, account: &mut Account, word: &Word, budget: &Budget) -> Result<Option<Verdict>> {
        let mut budget = budget.rationed(account.left_for_words);
        let grammar = self.subject.general_grammar();
        if grammar.is_some() {
            budget = budget.narrowed(Limit::Search, MOST_FORMS);
        }
        let verdict = self.language.contains(word, &budget);
        let spent = budget.spent() + TICKS_PER_QUESTION;
        if spent >= account.left_for_words {
            return attempt(verdict).map(|_| None);
        }
        account.left_for_words -= spent;
        let verdict = verdict?;
        // Where the forms do run out, an unknown says only that there were too many.
        let forms_run_out =
            grammar.is_some_and(|grammar| grammar.chomsky_type() == 1 || account.listed_below > 0);
        Ok(Some(verdict).filter(|verdict| verdict.proved().is_some() || !forms_run_out))
    }
}

impl Account {
    fn keep_examples(&mut self, words: &[Word]) {
        let longest = |words: &[Word]| words.last().map(|word| word.len());
        if longest(words) > longest(&self.examples) {
            let (first, later) = words.split_at(words.len().min(MOST_EXAMPLES / 3));
            let later = spread(later, MOST_EXAMPLES - first.len());
            self.examples = first.iter().chain(later).cloned().collect();
        }
    }
}

impl Language for Metered<'_> {
    fn alphabet(&self) -> &Alphabet {
        self.subject.language.alphabet()
    }

    fn class(&self) -> Class {
        self.subject.language.class()
    }

    fn contains(&self, word: &Word, budget: &Budget) -> Result<Verdict> {
        let Some(allowance) = self.allowance else {
            return self.language.contains(word, budget);
        };
        let account = &mut *self.account();
        if word.len() < account.listed_below {
            return Ok(Verdict::exact(account.listed.binary_search(word).is_ok()));
        }
        if word.len() < account.refused_from {
            if let Some(verdict) = self.ask(account, word, budget)? {
                if verdict.proved() == Some(true) && account.examples.len() < MOST_EXAMPLES {
                    account.examples.push(word.clone());
                }
                return Ok(verdict);
            }
            // Each refusal leaves half as much for the shorter words, so the total is bounded.
            account.refused_from = word.len();
            account.refusals += 1;
            account.left_for_words = allowance.checked_shr(account.refusals).unwrap_or(0);
        }
        Ok(Verdict::unknown(Bound::Count(allowance, "steps of search")))
    }

    fn words(&self, max_len: usize, budget: &Budget) -> Result<Vec<Word>> {
        let account = &mut *self.account();
        if self.allowance.is_none() {
            let words = self.language.words(max_len, budget)?;
            account.keep_examples(&words);
            return Ok(words);
        }
        if max_len >= account.listed_below && !self.list(account, max_len, budget)? {
            // A shorter list still answers many questions, each of which would be a search.
            let is_grammar = self.subject.general_grammar().is_some();
            while is_grammar && self.list(account, account.listed_below, budget)? {}
            return Err(Error::new("these words would take too long to list"));
        }
        let listed = account.listed.iter();
        Ok(listed
            .take_while(|word| word.len() <= max_len)
            .cloned()
            .collect())
    }

    fn to_nfa(&self, budget: &Budget) -> Result<Nfa> {
        self.language.to_nfa(budget)
    }

    fn to_dfa(&self, budget: &Budget) -> Result<Dfa> {
        self.language.to_dfa(budget)
    }

    fn to_grammar(&self, budget: &Budget) -> Result<Grammar> {
        self.language.to_grammar(budget)
    }
}
