//! A value as one side of a comparison.

use std::sync::Arc;

use deltahat_core::finite::{Dfa, Operation};
use deltahat_core::grammar::Grammar;
use deltahat_core::turing::Tm;
use deltahat_core::{Alphabet, Language, Result, StateId, StateNames, Symbol};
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
    if !keeps_its_operands(&combined) {
        return Ok(Subject::made_of(language, parts));
    }
    if matches!(combined.sign(), Sign::Complement) {
        parts.insert(0, Subject::other(Arc::new(all_words(language.alphabet())?)));
    }
    let operands = match <[Subject; 2]>::try_from(parts) {
        Ok(operands) => operands,
        Err(parts) => return Ok(Subject::made_of(language, parts)),
    };
    let operation = match combined.sign() {
        Sign::Between { typed: ".", .. } => return Ok(Subject::concat(language, operands)),
        Sign::Between { typed: "|", .. } => Operation::Union,
        Sign::Between { typed: "&", .. } => Operation::Intersection,
        Sign::Between { typed: "-", .. } | Sign::Complement => Operation::Difference,
        Sign::Between { typed: "△", .. } => Operation::SymmetricDifference,
        _ => return Ok(Subject::made_of(language, operands.into())),
    };
    Ok(Subject::boolean(language, operation, operands))
}

/// Whether its operands mean just what they did when it was made. Typed words were cut into symbols
/// then, and long symbols leave a choice of how.
fn keeps_its_operands(combined: &Combined) -> bool {
    let is_object = |operand: &Value| matches!(operand, Value::Object(_));
    combined.operands().all(is_object) || !combined.alphabet().symbols().iter().any(Symbol::is_long)
}

fn all_words(alphabet: &Alphabet) -> Result<Dfa> {
    let only = StateId::new(0);
    let names = StateNames::numbered(1);
    Dfa::new(alphabet.clone(), names, only, |_| true, |_, _| Some(only))
}
