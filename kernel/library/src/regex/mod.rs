//! Builtins for regular expressions.

mod applications;
mod closure;
mod conversions;
pub mod kinds;
mod notation;
pub mod view;

use std::sync::Arc;

use deltahat_core::Result;
use deltahat_core::regex::Regex;
use deltahat_lang::types::Type;
use deltahat_lang::{Argument, Call, Operand, Topic, Value, takes};

takes! {
    ARegex: Arc<Regex> = Type::new("a regular expression", Value::is::<Regex>), Argument::get
}

pub const TOPICS: &[Topic] = &[
    notation::TOPIC,
    conversions::TOPIC,
    closure::TOPIC,
    applications::TOPIC,
];

/// The expression for a word or a set of words, whose alphabet may hold symbols that no word uses.
fn listed(call: &Call, operand: &Operand) -> Result<Regex> {
    let words = operand.language(call)?;
    let budget = call.budget();
    Ok(Regex::of_words(&words.words(usize::MAX, budget)?, budget)?.with_symbols(words.alphabet()))
}
