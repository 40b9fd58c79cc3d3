//! Finite automata, expressions and machines with output, from a description.

use deltahat_core::Result;
use deltahat_lang::{Call, Operand, Value};

use super::check::check;
use super::view::Answer;

/// `design(dfa, L)`.
pub fn dfa(call: &Call, language: &Operand) -> Result<Value> {
    let dfa = call.quietly(|| call.delegate("minimize", &[language]))?;
    let wanted = language.language(call)?;
    check(
        call,
        dfa.language(wanted.alphabet())?.as_ref(),
        wanted.as_ref(),
        &[],
    )?;
    Answer::give(call, dfa, || Ok(Answer::default()))
}

/// `design(nfa, L)`.
pub fn nfa(_call: &Call, language: &Operand) -> Result<Value> {
    Err(language.error("no design is known for this language"))
}

/// `design(regex, L)`.
pub fn regex(_call: &Call, language: &Operand) -> Result<Value> {
    Err(language.error("no design is known for this language"))
}

/// `design(moore, L)`.
pub fn moore(_call: &Call, language: &Operand) -> Result<Value> {
    Err(language.error("no design is known for this language"))
}

/// `design(mealy, L)`.
pub fn mealy(_call: &Call, language: &Operand) -> Result<Value> {
    Err(language.error("no design is known for this language"))
}
