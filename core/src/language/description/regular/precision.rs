//! How precisely each tracker must count for a condition to come out as it would on the true
//! numbers. Here a variable is a tracker, and `false` means that no finite precision was found.

use super::linear::{Sum, small};
use super::tracker::Tracker;
use crate::Result;
use crate::language::description::evaluate::Scope;
use crate::language::description::range::{Range, gcd};
use crate::language::description::syntax::{Num, Op, Relation};

pub struct Precision<'p, 'f> {
    pub trackers: &'p mut [Tracker],
    /// It knows nothing of any variable.
    pub scope: &'p Scope<'f>,
}

/// Whether it takes finitely many values, being made of constants and remainders.
fn is_finite(number: &Num) -> bool {
    let is_modulus = |number: &Num| matches!(*number, Num::Constant(value) if value != 0);
    match number {
        Num::Constant(_) => true,
        Num::Binary(Op::Remainder, _, modulus) if is_modulus(modulus) => true,
        Num::Binary(_, left, right) => is_finite(left) && is_finite(right),
        Num::Abs(inner) | Num::Factorial(inner) => is_finite(inner),
        _ => false,
    }
}

impl Precision<'_, '_> {
    /// Makes the value of `number` known.
    pub fn exactly(&mut self, number: &Num) -> bool {
        match number {
            Num::Constant(_) => true,
            Num::Binary(op, left, right) => match (op, &**right) {
                (Op::Remainder, Num::Constant(modulus)) if *modulus != 0 => {
                    self.modulo(left, modulus.unsigned_abs())
                }
                _ => self.exactly(left) && self.exactly(right),
            },
            Num::Abs(inner) | Num::Factorial(inner) => self.exactly(inner),
            _ => false,
        }
    }

    /// Makes its remainder known.
    fn modulo(&mut self, number: &Num, modulus: u64) -> bool {
        match number {
            Num::Variable(index) => {
                let period = i128::from(self.trackers[*index].period);
                let modulus = i128::from(modulus);
                // The least common multiple keeps both the old remainder and this one.
                let multiple = small(period / gcd(period, modulus) * modulus);
                self.trackers[*index].period = multiple.map_or(1, i64::unsigned_abs);
                multiple.is_some()
            }
            Num::Binary(Op::Add | Op::Subtract | Op::Multiply, left, right) => {
                self.modulo(left, modulus) && self.modulo(right, modulus)
            }
            Num::Binary(Op::Power, base, exponent) => {
                self.modulo(base, modulus) && self.exactly(exponent)
            }
            _ => self.exactly(number),
        }
    }

    /// Makes it known while it is below `cap`, for a number that is never negative.
    fn below(&mut self, number: &Num, cap: u64) -> Result<bool> {
        Ok(match number {
            _ if is_finite(number) => self.scope.range(number)?.low >= 0 && self.exactly(number),
            Num::Variable(index) => {
                self.trackers[*index].threshold = self.trackers[*index].threshold.max(cap);
                true
            }
            Num::Binary(Op::Add | Op::Multiply | Op::Min | Op::Max, left, right) => {
                self.below(left, cap)? && self.below(right, cap)?
            }
            // Powers and factorials grow with their operands once those are 2 or more.
            Num::Binary(Op::Power, left, right) => {
                self.below(left, cap.max(2))? && self.below(right, cap.max(2))?
            }
            Num::Factorial(inner) => self.below(inner, cap.max(2))?,
            _ => false,
        })
    }

    /// Makes a comparison known. That can be done if all the unbounded terms are on one side.
    pub fn comparison(&mut self, left: &Num, relation: Relation, right: &Num) -> Result<bool> {
        if is_finite(left) && is_finite(right) {
            return Ok(self.exactly(left) && self.exactly(right));
        }
        let Some(sum) = Sum::difference(left, right, self.scope)?.and_then(Sum::collected) else {
            return Ok(false);
        };
        let (finite, growing): (Vec<_>, Vec<_>) =
            sum.terms.into_iter().partition(|(_, term)| is_finite(term));
        let mut rest = Range::point(sum.constant.into());
        for (coefficient, term) in finite {
            if !self.exactly(term) {
                return Ok(false);
            }
            let factor = Range::point(coefficient.into());
            let scaled = self.scope.range(term)?.apply(Op::Multiply, factor);
            rest = rest.apply(Op::Add, scaled);
        }
        // Once the growing terms reach `cap` they outweigh the rest, whatever it is. Drawing level
        // is enough only if the relation treats level and beyond alike.
        let cap = if growing.iter().all(|&(coefficient, _)| coefficient <= 0) {
            if relation.equal == relation.less {
                rest.high
            } else {
                rest.high + 1
            }
        } else if growing.iter().all(|&(coefficient, _)| coefficient > 0) {
            if relation.equal == relation.greater {
                -rest.low
            } else {
                -rest.low + 1
            }
        } else {
            return Ok(false);
        };
        let Some(cap) = small(cap.max(0)) else {
            return Ok(false);
        };
        for (coefficient, term) in growing {
            if !self.below(
                term,
                cap.unsigned_abs().div_ceil(coefficient.unsigned_abs()),
            )? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
