//! The types of parameter and the options that several areas share.

use std::sync::Arc;

use deltahat_core::finite::Dfa;
use deltahat_core::grammar::Grammar;
use deltahat_core::turing::Tm;
use deltahat_core::{Alphabet, Result};
use deltahat_doc::{code, text};
use deltahat_lang::types::{AnAlphabet, Takes, Type};
use deltahat_lang::{Argument, Call, Operand, Value, options, takes};

use crate::{finite, grammar, turing};

takes! {
    pub ADfa: Arc<Dfa> = Type::new(finite::kinds::DFA.noun, Value::is::<Dfa>), Argument::get
}

takes! {
    pub AGrammar: Arc<Grammar> = Type::new(grammar::kinds::GRAMMAR.noun, Value::is::<Grammar>),
    Argument::get
}

takes! {
    pub ATuringMachine: Arc<Tm> = Type::new(turing::kinds::TM.noun, Value::is::<Tm>), Argument::get
}

/// The type of an option `over=` whose default is the alphabet of the first argument.
pub enum ALanguagesAlphabet {}

impl Takes for ALanguagesAlphabet {
    type Content = Alphabet;
    const TYPE: Type = AnAlphabet::TYPE;

    fn read(argument: &Argument) -> Result<Alphabet> {
        argument.alphabet()
    }

    /// Warns if the default lacks a symbol of the user's Σ.
    fn after_default(call: &Call) {
        if let Some(first) = call.arguments().first()
            && first.was_typed()
            && let Some(sigma) = call.session().get("Σ")
            && let Ok(sigma) = Argument::computed(sigma.clone()).alphabet()
            && let Ok(language) = Operand::new(first).language(call)
            && sigma
                .symbols()
                .iter()
                .any(|symbol| !language.alphabet().contains(symbol))
        {
            let own = language.alphabet();
            let advice = code(format!("{}(…, over=Σ)", call.function()));
            call.warn(text![
                "This is over ",
                own,
                ", not Σ = ",
                &sigma,
                ". For that, write ",
                advice,
                "."
            ]);
        }
    }
}

options! {
    /// The option of every builtin that makes something at random.
    pub struct RandomAlphabet {
        /// the alphabet; by default {a, b}
        over: AnAlphabet,
    }
}

impl RandomAlphabet {
    pub fn alphabet(&self) -> Alphabet {
        self.over.or(Alphabet::of_chars("ab"))
    }
}
