//! A regular expression with its alphabet.

use std::fmt;
use std::sync::{Arc, OnceLock};

use super::{Term, parse, positions, print};
use crate::finite::Nfa;
use crate::{Alphabet, Budget, Class, Language, Parsed, Result, Verdict, Word};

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
    pub(super) fn new(term: Term, alphabet: Alphabet) -> Self {
        Self {
            term,
            alphabet,
            automaton: Arc::default(),
        }
    }

    /// Reads the textbook notation, as in `(a+b)*abb` or `a*; alphabet a, b`.
    pub fn parse(body: &str, budget: &Budget) -> Result<Parsed<Self>> {
        parse::parse(body, budget)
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

    fn automaton(&self, budget: &Budget) -> Result<&Nfa> {
        if let Some(built) = self.automaton.get() {
            return Ok(built);
        }
        let built = positions::automaton(self, budget)?;
        Ok(self.automaton.get_or_init(|| built))
    }
}

impl PartialEq for Regex {
    fn eq(&self, other: &Self) -> bool {
        (&self.term, &self.alphabet) == (&other.term, &other.alphabet)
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

impl Language for Regex {
    fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    fn class(&self) -> Class {
        Class::Regular
    }

    fn contains(&self, word: &Word, budget: &Budget) -> Result<Verdict> {
        self.automaton(budget)?.contains(word, budget)
    }

    fn words(&self, max_len: usize, budget: &Budget) -> Result<Vec<Word>> {
        self.automaton(budget)?.words(max_len, budget)
    }

    /// The position automaton, which is much smaller than Thompson's.
    fn to_nfa(&self, budget: &Budget) -> Result<Nfa> {
        self.automaton(budget).cloned()
    }
}
