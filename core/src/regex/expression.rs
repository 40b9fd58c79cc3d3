//! A regular expression with its alphabet.

use std::fmt;
use std::sync::{Arc, OnceLock};

use super::{Term, print};
use crate::Alphabet;
use crate::finite::Nfa;

/// A regular expression. Its alphabet may hold symbols that it does not mention, which matters
/// to its complement.
///
/// ```
/// use deltahat_core::{Budget, Language, Word, regex::Regex};
///
/// let budget = Budget::default();
/// let regex = Regex::parse("(a+b)*abb", &budget)?.value;
/// assert_eq!(regex.contains(&Word::of_chars("babb"), &budget)?.proved(), Some(true));
/// # Ok::<(), deltahat_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Regex {
    term: Term,
    alphabet: Alphabet,
    /// Built for the first question, because a check asks about thousands of words.
    automaton: Arc<OnceLock<Nfa>>,
}

impl Regex {
    /// `alphabet` has every symbol of `term`.
    #[doc(hidden)]
    pub fn new(term: Term, alphabet: Alphabet) -> Self {
        Self {
            term,
            alphabet,
            automaton: Arc::default(),
        }
    }

    /// Its syntax tree.
    pub fn term(&self) -> &Term {
        &self.term
    }

    /// The symbols that its words are made of.
    pub fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    /// The same expression, with the symbols of `more` added to its alphabet.
    #[must_use]
    pub fn with_symbols(&self, more: &Alphabet) -> Self {
        Self::new(self.term.clone(), self.alphabet.union(more))
    }

    /// Where its automaton is kept once it is built.
    pub(super) fn automaton_cache(&self) -> &OnceLock<Nfa> {
        &self.automaton
    }
}

impl PartialEq for Regex {
    fn eq(&self, other: &Self) -> bool {
        self.term == other.term && self.alphabet == other.alphabet
    }
}

impl Eq for Regex {}

impl fmt::Display for Regex {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.term)?;
        if self.term.symbols() == self.alphabet {
            return Ok(());
        }
        let symbols: Vec<String> = self.alphabet.symbols().iter().map(print::spelled).collect();
        write!(f, "; alphabet {}", symbols.join(", "))
    }
}
