//! Builtins for languages in general.

pub mod combined;
mod comparing;
pub mod described;
pub mod function;
mod game;
pub mod kinds;
mod operations;
pub mod pumping;
mod questions;
mod subject;
pub mod view;

pub use combined::{Combined, Sign};
use deltahat_core::{Budget, Class, Limit, Result};
use deltahat_lang::types::ACount;
use deltahat_lang::{Topic, Value, options};
pub use described::Described;
pub use subject::subject;

use crate::explore::Derived;

pub const TOPICS: &[Topic] = &[
    questions::TOPIC,
    described::TOPIC,
    function::TOPIC,
    comparing::TOPIC,
    operations::TOPIC,
    pumping::TOPIC,
];

options! {
    struct Bounded {
        /// the greatest length that a bounded search tries; by default it suits the alphabet
        upto: ACount,
    }
}

/// How deeply a language that puts its questions to `operands` recurses.
pub fn nesting<'v>(operands: impl Iterator<Item = &'v Value>, budget: &Budget) -> Result<usize> {
    let of = |value: &Value| {
        value
            .get::<Described>()
            .map(|one| one.nesting)
            .or(value.get::<Combined>().map(|one| one.nesting))
            .or(value.get::<Derived>().map(|one| one.nesting))
    };
    let depth = 1 + operands.filter_map(of).max().unwrap_or(0);
    budget.check(Limit::Nesting, depth)?;
    Ok(depth)
}

/// Whether a display can afford to list words of `operands`, which it cannot if one may run for
/// ever.
pub fn is_quick<'v>(mut operands: impl Iterator<Item = &'v Value>) -> bool {
    operands.all(|value| {
        let own = value
            .get::<Described>()
            .map(|one| one.is_quick)
            .or(value.get::<Combined>().map(|one| one.is_quick))
            .or(value.get::<Derived>().map(|one| one.is_quick));
        own.unwrap_or_else(|| value.class() != Some(Class::General))
    })
}

/// The source of `value`, fit to stand beside an operator.
fn operand_source(value: &Value, budget: &Budget) -> Result<Option<String>> {
    let has_operator =
        value.is::<Combined>() || matches!(value, Value::Set(set) if !set.unused().is_empty());
    let is_closed = |source: &str| !has_operator && source.starts_with(['{', '/']);
    let source = value.source(value.default_name(), budget)?;
    Ok(source.map(|source| {
        if is_closed(&source) {
            source
        } else {
            format!("({})", source.trim_end())
        }
    }))
}
