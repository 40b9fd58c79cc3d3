//! What a word and a condition ask of the numbers in a description.

use super::evaluate::Scope;
use super::range::Range;
use super::syntax::{Cond, Mentions, Num, Variable};
use crate::Result;

/// Something that the numbers must satisfy.
#[derive(Clone, Copy)]
pub enum Demand<'f> {
    Holds(&'f Cond),
    /// An exponent, and what the word allows it to be.
    Within(&'f Num, Range),
}

impl Demand<'_> {
    pub fn truth(&self, scope: &Scope) -> Result<Option<bool>> {
        match *self {
            Demand::Holds(condition) => scope.truth(condition),
            Demand::Within(number, allowed) => {
                let range = scope.range(number)?;
                let rough = range
                    .meet(allowed)
                    .map_or(Some(false), |common| (common == range).then_some(true));
                if rough.is_some() {
                    return Ok(rough);
                }
                let fits = |value| {
                    value >= allowed.low.into()
                        && (!allowed.is_bounded() || value <= allowed.high.into())
                };
                Ok(scope
                    .exact(number)?
                    .map(|value: num_bigint::BigInt| fits(value)))
            }
        }
    }

    pub fn variables(&self) -> Vec<Variable> {
        match self {
            Demand::Holds(condition) => condition.variables(),
            Demand::Within(number, _) => number.variables(),
        }
    }
}
