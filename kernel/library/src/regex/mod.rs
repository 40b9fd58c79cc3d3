//! Builtins for regular expressions.

mod applications;
mod closure;
mod conversions;
pub mod kinds;
mod notation;
pub mod view;

use deltahat_core::Result;
use deltahat_core::regex::Regex;
use deltahat_lang::types::Type;
use deltahat_lang::{Call, Topic, Value};

use crate::legacy::Positional;

pub const REGEX: Type = Type::new("a regular expression", Value::is::<Regex>);

pub const TOPICS: &[Topic] = &[
    notation::TOPIC,
    conversions::TOPIC,
    closure::TOPIC,
    applications::TOPIC,
];

/// The expression for a word or a set of words, whose alphabet may hold symbols that no word uses.
fn listed(call: &Call, index: usize) -> Result<Regex> {
    let words = call.language(index)?;
    let budget = call.budget();
    Ok(Regex::of_words(&words.words(usize::MAX, budget)?, budget)?.with_symbols(words.alphabet()))
}
