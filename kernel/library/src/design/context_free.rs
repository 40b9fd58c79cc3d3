//! Grammars and PDAs from a description.

use deltahat_core::Result;
use deltahat_lang::{Call, Operand, Value};

use super::Accept;

/// `design(grammar, L)`.
pub fn grammar(_call: &Call, language: &Operand) -> Result<Value> {
    Err(language.error("no design is known for this language"))
}

/// `design(pda, L)`.
pub fn pda(_call: &Call, language: &Operand, _accept: Accept) -> Result<Value> {
    Err(language.error("no design is known for this language"))
}
