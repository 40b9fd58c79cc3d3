//! Finite automata as languages.

use super::dfa::tabulate;
use super::{Dfa, Edge, Nfa, determinize, run};
use crate::{Alphabet, Budget, Class, ErrorKind, Language, Limit, Recorder, Result, Verdict, Word};

impl Language for Dfa {
    fn alphabet(&self) -> &Alphabet {
        self.alphabet()
    }

    fn class(&self) -> Class {
        Class::Regular
    }

    fn contains(&self, word: &Word, budget: &Budget) -> Result<Verdict> {
        let mut accepted = false;
        for (read, state) in self.walk(word).enumerate() {
            budget.tick()?;
            accepted = read == word.len() && self.is_accepting(state);
        }
        Ok(Verdict::exact(accepted))
    }

    fn words(&self, max_len: usize, budget: &Budget) -> Result<Vec<Word>> {
        self.to_nfa(budget)?.words(max_len, budget)
    }

    fn to_nfa(&self, budget: &Budget) -> Result<Nfa> {
        let moves = self.move_count();
        budget.reserve(moves.saturating_mul(size_of::<Edge>()))?;
        let mut edges = Vec::with_capacity(moves);
        for state in self.states().ids() {
            budget.tick()?;
            edges.extend(self.edges_from(state));
        }
        Nfa::build(
            self.alphabet().clone(),
            self.states().clone(),
            self.start(),
            self.accepting(),
            edges,
            budget,
        )
    }

    fn to_dfa(&self, _: &Budget) -> Result<Dfa> {
        Ok(self.clone())
    }
}

impl Language for Nfa {
    fn alphabet(&self) -> &Alphabet {
        self.alphabet()
    }

    fn class(&self) -> Class {
        Class::Regular
    }

    fn contains(&self, word: &Word, budget: &Budget) -> Result<Verdict> {
        Ok(Verdict::exact(
            run(self, word, budget, &mut Recorder::off())?.accepted,
        ))
    }

    fn words(&self, max_len: usize, budget: &Budget) -> Result<Vec<Word>> {
        super::words::words(self, max_len, budget)
    }

    fn to_nfa(&self, _: &Budget) -> Result<Nfa> {
        Ok(self.clone())
    }

    fn to_dfa(&self, budget: &Budget) -> Result<Dfa> {
        if self.choices().next().is_some() {
            return determinize(self, budget, &mut Recorder::off());
        }
        let table = tabulate(
            self.states().len(),
            self.alphabet(),
            budget,
            |state, symbol| self.next(state, Some(symbol)).next(),
        )?;
        Ok(Dfa::from_table(
            self.alphabet().clone(),
            self.states().clone(),
            self.start(),
            |q| self.is_accepting(q),
            table,
        ))
    }
}

/// A DFA for a regular language, unless making one takes more than `most` states.
pub fn dfa_within(language: &dyn Language, most: usize, budget: &Budget) -> Result<Option<Dfa>> {
    match language.to_dfa(&budget.narrowed(Limit::States, most)) {
        Err(error) if error.kind == ErrorKind::Limit(Limit::States) => Ok(None),
        built => built.map(|dfa| Some(dfa).filter(|dfa| dfa.states().len() <= most)),
    }
}
