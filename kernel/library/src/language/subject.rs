//! A value as one side of a comparison.

use std::sync::Arc;

use deltahat_core::finite::Operation;
use deltahat_core::grammar::Grammar;
use deltahat_core::turing::Tm;
use deltahat_core::{Alphabet, Language, Result};
use deltahat_lang::Value;
use deltahat_proof::checking::Subject;

use super::{Combined, Described, Sign};

/// A combination can have exponentially many operands, so deeper ones are only asked about words.
const DEEPEST: usize = 4;

/// `language` must be that of `value`.
pub fn subject(value: &Value, language: Arc<dyn Language>) -> Result<Subject> {
    within_depth(value, language, DEEPEST)
}

fn within_depth(value: &Value, language: Arc<dyn Language>, depth: usize) -> Result<Subject> {
    if let Some(grammar) = value.get::<Grammar>() {
        return Ok(Subject::grammar(grammar));
    }
    if let Some(machine) = value.get::<Tm>() {
        return Ok(Subject::machine(machine));
    }
    if let Some(described) = value.get::<Described>() {
        return Ok(Subject::described(described.shared()));
    }
    let Some(combined) = value.get::<Combined>().filter(|_| depth > 0) else {
        return Ok(Subject::other(language));
    };
    let mut parts = Vec::new();
    for operand in combined.operands() {
        let own = operand.language(language.alphabet())?;
        parts.push(within_depth(operand, own, depth - 1)?);
    }
    let Some(operation) = operation(&combined, language.alphabet()) else {
        return Ok(Subject::made_of(language, parts));
    };
    Ok(match <[Subject; 2]>::try_from(parts) {
        Ok(operands) => Subject::boolean(language, operation, operands),
        Err(parts) => Subject::made_of(language, parts),
    })
}

/// The Boolean operation of `combined`, if its operands mean just what they did when it was made.
fn operation(combined: &Combined, alphabet: &Alphabet) -> Option<Operation> {
    // Typed words were cut into symbols then, and long symbols leave a choice of how.
    let has_typed_words = combined
        .operands()
        .any(|operand| !matches!(operand, Value::Object(_)));
    if has_typed_words && alphabet.symbols().iter().any(|symbol| symbol.is_long()) {
        return None;
    }
    match combined.sign() {
        Sign::Between { typed: "|", .. } => Some(Operation::Union),
        Sign::Between { typed: "&", .. } => Some(Operation::Intersection),
        Sign::Between { typed: "-", .. } => Some(Operation::Difference),
        Sign::Between { typed: "△", .. } => Some(Operation::SymmetricDifference),
        _ => None,
    }
}
