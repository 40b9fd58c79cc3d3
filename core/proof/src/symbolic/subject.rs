//! A language, with how it is put together.

use std::sync::Arc;

use deltahat_core::finite::{Dfa, Operation, dfa_within};
use deltahat_core::grammar::Grammar;
use deltahat_core::language::listing::attempt;
use deltahat_core::language::{Combination, Description};
use deltahat_core::{Alphabet, Budget, Class, Language, Result, Span};

/// A larger automaton is not built for the sake of a proof.
const MOST_STATES: usize = 20_000;

/// What a proof is about.
#[derive(Clone)]
pub struct Subject {
    pub language: Arc<dyn Language>,
    pub build: Arc<Build>,
}

pub enum Build {
    Regular(Dfa),
    /// With the languages that it names, in the order of its form.
    Described(Arc<Description>, Vec<Subject>),
    Generated(Grammar),
    Boolean(Operation, Subject, Subject),
    Complement(Subject),
    Concat(Subject, Subject),
    Star(Subject),
    Reverse(Subject),
    /// Nothing is known of it but what it says of single words.
    Opaque,
}

impl Subject {
    fn new(language: impl Language + 'static, build: Build) -> Self {
        Self {
            language: Arc::new(language),
            build: Arc::new(build),
        }
    }

    /// By its automaton or grammar, if it has one.
    pub fn of(language: Arc<dyn Language>, budget: &Budget) -> Result<Self> {
        let build = match language.class() {
            Class::Regular => dfa_within(&*language, MOST_STATES, budget)?.map(Build::Regular),
            Class::ContextFree => attempt(language.to_grammar(budget))?.map(Build::Generated),
            _ => None,
        };
        let build = Arc::new(build.unwrap_or(Build::Opaque));
        Ok(Self { language, build })
    }

    pub fn regular(dfa: Dfa) -> Self {
        Self::new(dfa.clone(), Build::Regular(dfa))
    }

    /// `named` has what is known of the languages that it names, each with its place in the text.
    pub fn described(
        description: Arc<Description>,
        named: &[(Span, Subject)],
        budget: &Budget,
    ) -> Result<Self> {
        if description.class() == Class::Regular {
            return Self::of(description, budget);
        }
        let mut subjects = Vec::new();
        for used in &description.form().languages {
            subjects.push(match named.iter().find(|(span, _)| *span == used.span) {
                // The description may have given the language another alphabet.
                Some((_, known)) if known.alphabet() == used.language.alphabet() => known.clone(),
                _ => Self::of(used.language.clone(), budget)?,
            });
        }
        Ok(Self {
            language: description.clone(),
            build: Arc::new(Build::Described(description, subjects)),
        })
    }

    pub fn alphabet(&self) -> &Alphabet {
        self.language.alphabet()
    }

    pub fn boolean(&self, operation: Operation, other: &Subject) -> Self {
        Self::new(
            Combination::boolean(operation, self.language.clone(), other.language.clone()),
            Build::Boolean(operation, self.clone(), other.clone()),
        )
    }

    pub fn complement(&self, alphabet: &Alphabet) -> Self {
        let language = Combination::complement(self.language.clone(), alphabet.clone());
        Self::new(language, Build::Complement(self.clone()))
    }

    pub fn concat(&self, other: &Subject) -> Self {
        let language = Combination::concat(self.language.clone(), other.language.clone());
        Self::new(language, Build::Concat(self.clone(), other.clone()))
    }

    pub fn star(&self) -> Self {
        let language = Combination::star(self.language.clone());
        Self::new(language, Build::Star(self.clone()))
    }

    pub fn reverse(&self) -> Self {
        let language = Combination::reverse(self.language.clone());
        Self::new(language, Build::Reverse(self.clone()))
    }

    /// The languages that it is made from.
    pub fn parts(&self) -> Vec<&Subject> {
        match &*self.build {
            Build::Described(_, named) => named.iter().collect(),
            Build::Boolean(_, left, right) | Build::Concat(left, right) => vec![left, right],
            Build::Complement(inner) | Build::Star(inner) | Build::Reverse(inner) => vec![inner],
            Build::Regular(_) | Build::Generated(_) | Build::Opaque => Vec::new(),
        }
    }

    /// Whether asking it about a word is sure to end.
    pub fn is_transparent(&self) -> bool {
        !matches!(*self.build, Build::Opaque) && self.parts().into_iter().all(Self::is_transparent)
    }
}
