//! Grammars and PDAs from a description.

use deltahat_core::Result;
use deltahat_lang::{Call, Operand, Value};

use super::{Accept, blocks};

/// `design(grammar, L)`.
pub fn grammar(call: &Call, language: &Operand) -> Result<Value> {
    blocks::grammar(call, language)?
        .ok_or_else(|| language.error("no design is known for this language"))
}

/// `design(pda, L)`.
pub fn pda(call: &Call, language: &Operand, accept: Accept) -> Result<Value> {
    blocks::pda(call, language, accept)?
        .ok_or_else(|| language.error("no design is known for this language"))
}
