//! The types of parameter and the options that builtins on automata share.

use std::sync::Arc;

use deltahat_core::finite::{Dfa, Nfa};
use deltahat_core::{Alphabet, Class, Random, Result};
use deltahat_lang::types::{ACount, ASeed, SomeWords, Takes, Type};
use deltahat_lang::{Argument, Call, Value, choices, options, takes};

use crate::parameters::ALanguagesAlphabet;

pub enum DfaOrNfa {
    Dfa(Arc<Dfa>),
    Nfa(Arc<Nfa>),
}

takes! {
    pub AnAutomaton: DfaOrNfa =
        Type::new("a finite automaton", |value| value.is::<Dfa>() || value.is::<Nfa>()),
    |argument| match argument.value.get() {
        Some(dfa) => Ok(DfaOrNfa::Dfa(dfa)),
        None => argument.get().map(DfaOrNfa::Nfa),
    }
}

/// The keys of a map, each with its image.
pub type Pairs = Arc<[(String, Value)]>;

/// Whether `value` is a map whose every image passes `test`.
pub fn is_map_to(value: &Value, test: fn(&Value) -> bool) -> bool {
    matches!(value, Value::Map(pairs) if pairs.iter().all(|(_, image)| test(image)))
}

pub fn is_map_to_regular(value: &Value) -> bool {
    is_map_to(value, |image| image.is_language_of(Class::Regular))
}

/// As [`ALanguagesAlphabet`], but only a set of words is taken for one.
pub enum AnAlphabetOfWords {}

impl Takes for AnAlphabetOfWords {
    type Content = Alphabet;
    const TYPE: Type = SomeWords::TYPE;

    fn read(argument: &Argument) -> Result<Alphabet> {
        argument.alphabet()
    }

    fn after_default(call: &Call) {
        ALanguagesAlphabet::after_default(call);
    }
}

options! {
    pub struct Over {
        /// the alphabet, such as {a, b}; by default the language's own
        over: ALanguagesAlphabet,
    }
}

options! {
    pub struct Steps {
        /// the most symbols to read; by default all
        steps: ACount,
    }
}

options! {
    pub struct Seed {
        /// fixes the random choices; by default 0
        seed: ASeed,
    }
}

impl Seed {
    pub fn random(&self) -> Random {
        Random::new(self.seed.or(0) as u64)
    }
}

/// Whether a run writes out its configurations even without `explain`.
#[derive(Clone, Copy, PartialEq)]
pub enum Detail {
    Verdict,
    Trace,
}

choices! {
    pub enum Minimization {
        Partition = "partition",
        Table = "table",
    }
}
