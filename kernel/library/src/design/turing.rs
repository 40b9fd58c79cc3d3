//! Turing machines from a description.

use deltahat_core::Result;
use deltahat_lang::{Call, Operand, Value};

/// `design(tm, L)`.
pub fn for_language(_call: &Call, language: &Operand) -> Result<Value> {
    Err(language.error("no design is known for this language"))
}
