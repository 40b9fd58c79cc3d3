//! A language together with the form in which it was given, which is what a comparison works from.

mod binary;
mod recogniser;
mod rules;
mod shortcut;

use std::sync::{Arc, OnceLock};

pub(crate) use binary::{Binary, Production};
use deltahat_core::finite::{Dfa, Operation, dfa_within, minimize, trim_dfa};
use deltahat_core::grammar::Grammar;
use deltahat_core::language::Description;
use deltahat_core::language::listing::attempt;
use deltahat_core::pushdown::Pda;
use deltahat_core::turing::Tm;
use deltahat_core::{Budget, Class, Language, Recorder, Result};
pub(crate) use recogniser::Recogniser;
pub(crate) use rules::{Node, Rules};

/// A regular language with a larger DFA is only asked about words.
const MOST_STATES: usize = 5_000;

/// What is known of how a language is made.
pub(crate) enum Form {
    Grammar(Arc<Grammar>),
    Machine(Arc<Tm>),
    Described(Arc<Description>),
    Boolean(Operation, Box<[Subject; 2]>),
    Concat(Box<[Subject; 2]>),
    /// It is made from these in some other way, such as by a star.
    MadeOf(Vec<Subject>),
}

/// One side of a comparison. It keeps the conversions that it needs, so it pays to use one again.
pub struct Subject {
    pub(crate) language: Arc<dyn Language>,
    pub(crate) form: Form,
    grammar: OnceLock<Option<Arc<Grammar>>>,
    dfa: OnceLock<Option<Dfa>>,
    shortened: OnceLock<Option<Grammar>>,
}

impl Subject {
    fn new(language: Arc<dyn Language>, form: Form) -> Self {
        Self {
            language,
            form,
            grammar: OnceLock::new(),
            dfa: OnceLock::new(),
            shortened: OnceLock::new(),
        }
    }

    /// A grammar of any type.
    pub fn grammar(grammar: Arc<Grammar>) -> Self {
        Self::new(grammar.clone(), Form::Grammar(grammar))
    }

    /// A pushdown automaton.
    pub fn pda(pda: Arc<Pda>) -> Self {
        Self::other(pda)
    }

    /// A Turing machine.
    pub fn machine(machine: Arc<Tm>) -> Self {
        Self::new(machine.clone(), Form::Machine(machine))
    }

    /// A language in set-builder notation.
    pub fn described(description: Arc<Description>) -> Self {
        Self::new(description.clone(), Form::Described(description))
    }

    /// `language`, which must be the result of `operation` on `operands`.
    pub fn boolean(
        language: Arc<dyn Language>,
        operation: Operation,
        operands: [Subject; 2],
    ) -> Self {
        Self::new(language, Form::Boolean(operation, Box::new(operands)))
    }

    /// `language`, which must be the concatenation of `operands`.
    pub fn concat(language: Arc<dyn Language>, operands: [Subject; 2]) -> Self {
        Self::new(language, Form::Concat(Box::new(operands)))
    }

    /// `language`, whose words have something to do with those of `parts`.
    pub fn made_of(language: Arc<dyn Language>, parts: Vec<Subject>) -> Self {
        Self::new(language, Form::MadeOf(parts))
    }

    /// Any language. Its class says whether it has an automaton or a grammar.
    pub fn other(language: Arc<dyn Language>) -> Self {
        Self::made_of(language, Vec::new())
    }

    /// Its minimal DFA without dead states, if it is regular and that is not huge.
    pub(crate) fn dfa(&self, budget: &Budget) -> Result<Option<&Dfa>> {
        if self.language.class() != Class::Regular {
            return Ok(None);
        }
        if let Some(known) = self.dfa.get() {
            return Ok(known.as_ref());
        }
        let dfa = attempt(dfa_within(self.language.as_ref(), MOST_STATES, budget))?.flatten();
        let dfa = dfa.map(|dfa| smallest(&dfa, budget)).transpose()?;
        Ok(self.dfa.get_or_init(|| dfa).as_ref())
    }

    /// A context-free grammar for it, if its class promises one and that is not huge.
    pub(crate) fn context_free(&self, budget: &Budget) -> Result<Option<&Arc<Grammar>>> {
        if let Some(known) = self.grammar.get() {
            return Ok(known.as_ref());
        }
        let grammar = match (&self.form, self.language.class()) {
            (Form::Grammar(given), _) => given.is_context_free().then(|| given.clone()),
            (_, Class::ContextFree) => attempt(self.language.to_grammar(budget))?.map(Arc::new),
            _ => match self.dfa(budget)? {
                Some(dfa) => attempt(dfa.to_grammar(budget))?.map(Arc::new),
                None => None,
            },
        };
        Ok(self.grammar.get_or_init(|| grammar).as_ref())
    }

    /// The same language in the form that lists and tests words soonest.
    pub(crate) fn quickest(&self, budget: &Budget) -> Result<&dyn Language> {
        if self.language.class() == Class::ContextFree
            && let Some(grammar) = self.context_free(budget)?
        {
            return Ok(grammar.as_ref());
        }
        if let Some(grammar) = self.general_grammar() {
            if self.shortened.get().is_none() {
                let shortened = shortcut::without_stand_ins(grammar, budget)?;
                self.shortened.get_or_init(|| shortened);
            }
            if let Some(Some(shortened)) = self.shortened.get() {
                return Ok(shortened);
            }
        }
        Ok(self.language.as_ref())
    }

    /// Its grammar, if that is of type 0 or 1.
    pub(crate) fn general_grammar(&self) -> Option<&Grammar> {
        match &self.form {
            Form::Grammar(grammar) if !grammar.is_context_free() => Some(grammar),
            _ => None,
        }
    }

    /// The languages that it is made from.
    pub(crate) fn parts(&self) -> &[Subject] {
        match &self.form {
            Form::Boolean(_, operands) | Form::Concat(operands) => &operands[..],
            Form::MadeOf(parts) => parts,
            _ => &[],
        }
    }
}

/// The minimal DFA without its dead state.
pub(crate) fn smallest(dfa: &Dfa, budget: &Budget) -> Result<Dfa> {
    trim_dfa(&minimize(dfa, budget, &mut Recorder::off())?, budget)
}
