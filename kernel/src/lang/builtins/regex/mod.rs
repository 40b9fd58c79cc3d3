//! Builtins for regular expressions.

mod applications;
mod closure;
mod conversions;
mod notation;

use deltahat_core::Result;
use deltahat_core::regex::Regex;

use crate::lang::Call;
use crate::lang::table::Topic;
use crate::lang::types::Type;

pub const REGEX: Type = Type::of::<Regex>("a regular expression");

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
