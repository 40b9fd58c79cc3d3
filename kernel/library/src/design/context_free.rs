//! Grammars and PDAs from a description.

use deltahat_core::{Class, Result};
use deltahat_lang::{Call, Operand, Value};

use super::{Accept, blocks, finite};

/// `design(grammar, L)`.
pub fn grammar(call: &Call, language: &Operand) -> Result<Value> {
    context_free_grammar(call, language)
        .or_else(|refusal| super::turing::noncontracting(call, language, refusal))
}

fn context_free_grammar(call: &Call, language: &Operand) -> Result<Value> {
    if !finite::has_few_states(call, language)?
        && let Some(grammar) = blocks::grammar(call, language)?
    {
        return Ok(grammar);
    }
    if language.value.is_language_of(Class::Regular) {
        return finite::grammar(call, language);
    }
    Err(language.error("no design is known for this language"))
}

/// `design(pda, L)`.
pub fn pda(call: &Call, language: &Operand, accept: Accept) -> Result<Value> {
    blocks::pda(call, language, accept)?
        .ok_or_else(|| language.error("no design is known for this language"))
}
