//! A regular expression as a language.

use super::{Regex, positions};
use crate::finite::Nfa;
use crate::{Alphabet, Budget, Class, Language, Result, Verdict, Word};

impl Regex {
    fn automaton(&self, budget: &Budget) -> Result<&Nfa> {
        if let Some(built) = self.automaton_cache().get() {
            return Ok(built);
        }
        let built = positions::automaton(self, budget)?;
        Ok(self.automaton_cache().get_or_init(|| built))
    }
}

impl Language for Regex {
    fn alphabet(&self) -> &Alphabet {
        self.alphabet()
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
