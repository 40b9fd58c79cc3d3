//! A PDA as a language.

use super::{Pda, run, to_grammar};
use crate::grammar::Grammar;
use crate::{Alphabet, Budget, Class, Language, Recorder, Result, Verdict, Word};

impl Language for Pda {
    fn alphabet(&self) -> &Alphabet {
        self.alphabet()
    }

    fn class(&self) -> Class {
        Class::ContextFree
    }

    fn contains(&self, word: &Word, budget: &Budget) -> Result<Verdict> {
        Ok(Verdict::exact(run(self, word, 0, budget)?.accepted))
    }

    fn words(&self, max_len: usize, budget: &Budget) -> Result<Vec<Word>> {
        self.to_grammar(budget)?.words(max_len, budget)
    }

    fn to_grammar(&self, budget: &Budget) -> Result<Grammar> {
        to_grammar(self, budget, &mut Recorder::off())
    }
}
