//! A grammar as a language.

use super::enumerate::Enumerator;
use super::{Grammar, linear_to_nfa, parsing, search};
use crate::finite::Nfa;
use crate::{Alphabet, Budget, Class, Language, Limit, Recorder, Result, Verdict, Word};

impl Language for Grammar {
    fn alphabet(&self) -> &Alphabet {
        &self.terminals
    }

    fn class(&self) -> Class {
        match self.chomsky_type() {
            3 => Class::Regular,
            2 => Class::ContextFree,
            _ => Class::General,
        }
    }

    fn contains(&self, word: &Word, budget: &Budget) -> Result<Verdict> {
        if self.is_context_free() {
            return Ok(Verdict::exact(
                parsing::rejection(self, word, budget)?.is_none(),
            ));
        }
        Ok(search::search_derivation(self, word, None, budget)?.verdict)
    }

    fn words(&self, max_len: usize, budget: &Budget) -> Result<Vec<Word>> {
        if !self.is_context_free() {
            return search::words(self, max_len, budget);
        }
        let mut enumerator = Enumerator::new(self, max_len, budget)?;
        let mut words = Vec::new();
        while let Some(level) = enumerator.next_length(budget)? {
            for (word, _) in level.iter() {
                words.push(self.terminals.decode(word));
                budget.check(Limit::Words, words.len())?;
            }
        }
        Ok(words)
    }

    fn to_nfa(&self, budget: &Budget) -> Result<Nfa> {
        linear_to_nfa(self, budget, &mut Recorder::off())
    }

    fn to_grammar(&self, _: &Budget) -> Result<Grammar> {
        self.require_context_free()?;
        Ok(self.clone())
    }
}
