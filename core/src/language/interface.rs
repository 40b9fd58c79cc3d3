//! The questions that every language answers.

use crate::finite::{Dfa, Nfa};
use crate::grammar::Grammar;
use crate::{Alphabet, Budget, Error, Limit, Result, Verdict, Word};

/// What the form of a language guarantees. A context-free grammar may happen to generate a
/// regular language; its class is still `ContextFree` unless its rules are linear on one side.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Class {
    /// [`Language::to_nfa`] succeeds.
    Regular,
    /// [`Language::to_grammar`] succeeds.
    ContextFree,
    /// Only membership can be asked, and its answer may be unknown.
    General,
}

/// Whatever denotes a set of words.
pub trait Language: Send + Sync {
    /// The symbols that its words are made of.
    fn alphabet(&self) -> &Alphabet;

    /// The smallest class that its form guarantees.
    fn class(&self) -> Class;

    /// Whether `word` belongs. A word with a foreign symbol does not.
    fn contains(&self, word: &Word, budget: &Budget) -> Result<Verdict>;

    /// All its words of at most `max_len` symbols, in order. Fails rather than leave out a word
    /// whose membership is unknown.
    fn words(&self, max_len: usize, budget: &Budget) -> Result<Vec<Word>> {
        afford_all_words(self.alphabet(), max_len, budget)?;
        let mut members = Vec::new();
        for word in self.alphabet().words(max_len) {
            match self.contains(&word, budget)?.proved() {
                Some(true) => members.push(word),
                Some(false) => {}
                None => return Err(undecided(&word)),
            }
            budget.check(Limit::Words, members.len())?;
        }
        Ok(members)
    }

    /// An NFA for it, over the same alphabet, if its class is [`Class::Regular`].
    fn to_nfa(&self, _budget: &Budget) -> Result<Nfa> {
        Err(Error::new("this language is not known to be regular"))
    }

    /// A DFA for it, maybe partial, if its class is [`Class::Regular`].
    fn to_dfa(&self, budget: &Budget) -> Result<Dfa> {
        crate::finite::subset_construction(&self.to_nfa(budget)?, budget)
    }

    /// A context-free grammar for it, if its class is [`Class::ContextFree`] or smaller.
    fn to_grammar(&self, budget: &Budget) -> Result<Grammar> {
        if self.class() != Class::Regular {
            return Err(Error::new("this language is not known to be context-free"));
        }
        crate::grammar::right_linear(&self.to_nfa(budget)?, budget)
    }
}

/// Fails at once if trying every word over `alphabet` up to `max_len` would pass [`Limit::Search`].
pub(super) fn afford_all_words(alphabet: &Alphabet, max_len: usize, budget: &Budget) -> Result<()> {
    if alphabet.is_empty() {
        return Ok(());
    }
    let mut total = 0_usize;
    let mut of_length = 1_usize;
    for _ in 0..max_len {
        of_length = of_length.saturating_mul(alphabet.len());
        total = total.saturating_add(of_length);
        budget.check(Limit::Search, total)?;
    }
    Ok(())
}

/// Why a list cannot be given.
pub(super) fn undecided(word: &Word) -> Error {
    Error::new(format!(
        "whether {word} belongs is unknown, so the words cannot be listed"
    ))
    .with_hint("its search reached a bound; run that word alone to see why")
}
