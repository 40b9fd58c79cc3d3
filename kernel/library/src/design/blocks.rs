//! Grammars and PDAs for block languages: designed, checked and explained.

use deltahat_core::Result;
use deltahat_design::blocks;
use deltahat_lang::{Call, Operand, Value};

use super::Accept;
use super::check::check;
use super::view::{self, Answer};
use crate::language::Described;

/// `design(grammar, L)`, or `None` if `language` is not described as blocks.
pub fn grammar(call: &Call, language: &Operand) -> Result<Option<Value>> {
    let Some(described) = language.value.get::<Described>() else {
        return Ok(None);
    };
    let description = described.description();
    let budget = call.budget();
    let found = blocks::grammar(description, budget).map_err(|error| language.blame(error))?;
    let Some(design) = found else {
        return Ok(None);
    };
    let samples = blocks::samples(description, budget)?;
    check(call, &design.grammar, description, &samples.trials)?;
    let example = samples.example.as_ref();
    let write = || view::blocks::grammar(language.label(), description, &design, example, budget);
    Answer::give(call, Value::new(design.grammar.clone()), write).map(Some)
}

/// `design(pda, L)`, or `None` if `language` is not described as blocks.
pub fn pda(call: &Call, language: &Operand, accept: Accept) -> Result<Option<Value>> {
    let Some(described) = language.value.get::<Described>() else {
        return Ok(None);
    };
    let description = described.description();
    let budget = call.budget();
    let accept = match accept {
        Accept::FinalState => blocks::Accept::FinalState,
        Accept::EmptyStack => blocks::Accept::EmptyStack,
    };
    let found = blocks::pda(description, accept, budget).map_err(|error| language.blame(error))?;
    let Some(design) = found else {
        return Ok(None);
    };
    let samples = blocks::samples(description, budget)?;
    check(call, &design.pda, description, &samples.trials)?;
    let write = || view::blocks::pda(language.label(), &design, samples.example.as_ref(), budget);
    Answer::give(call, Value::new(design.pda.clone()), write).map(Some)
}
