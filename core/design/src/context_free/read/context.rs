//! The variables of a description, to which reading may add more.

use std::sync::Arc;

use deltahat_core::finite::Dfa;
use deltahat_core::language::Description;
use deltahat_core::language::description::syntax::{
    Cond, Form, Head, Item, Letter, Pattern, WordVariable, lone_word,
};
use deltahat_core::{Budget, Class, Language, Result};

use super::clause::Clause;
use super::substitute::Substitution;
use crate::context_free::regular::reduced;

pub struct Context<'b> {
    pub form: Form,
    pub budget: &'b Budget,
}

impl<'b> Context<'b> {
    pub fn new(form: &Form, budget: &'b Budget) -> Self {
        let mut form = form.clone();
        // This only repeats a condition, which a part of the description may not have.
        for word in &mut form.words {
            word.within = None;
        }
        Self { form, budget }
    }

    pub fn description(&self, clause: &Clause) -> Result<Description> {
        let mut form = self.form.clone();
        form.heads = vec![Head {
            pattern: clause.pattern.clone(),
            text: String::new(),
            guards: Vec::new(),
        }];
        form.clauses = vec![(String::new(), Cond::All(clause.conditions.clone()))];
        form.measures.clear();
        Description::unwritten(form, self.budget)
    }

    /// The smallest DFA for `clause`, if that is finite-state.
    pub fn dfa(&self, clause: &Clause) -> Result<Option<Arc<Dfa>>> {
        let description = self.description(clause)?;
        if description.class() != Class::Regular {
            return Ok(None);
        }
        reduced(&description.to_dfa(self.budget)?, self.budget).map(Some)
    }

    /// The first of `wishes` that names no variable or symbol, with primes if need be.
    pub fn unused_name(&self, wishes: &str) -> String {
        let is_free = |name: &String| {
            !self.form.numbers.contains(name)
                && self.form.words.iter().all(|word| word.name != *name)
                && self
                    .form
                    .symbols
                    .iter()
                    .all(|symbol| symbol.as_str() != name)
        };
        let with_primes = |primes| {
            wishes
                .chars()
                .map(move |wish| format!("{wish}{}", "′".repeat(primes)))
        };
        (0..)
            .flat_map(with_primes)
            .find(is_free)
            .unwrap_or_default()
    }

    /// A new word variable over `letters`.
    pub fn new_word(&mut self, wishes: &str, letters: &[Letter]) -> Pattern {
        let mut word = WordVariable::called(&self.unused_name(wishes));
        word.letters = letters.to_vec();
        self.form.words.push(word);
        lone_word(self.form.words.len() - 1)
    }

    /// `clause` with `value` for the variable `word`, whose letters it must keep to.
    pub fn assigned(&self, clause: &Clause, word: usize, value: &[Item]) -> Option<Clause> {
        let mut clause = Substitution::Word(word, value).clause(clause)?;
        let letters = self.form.words[word].letters.clone();
        clause.conditions.push(Cond::Over(value.to_vec(), letters));
        Some(clause)
    }
}
