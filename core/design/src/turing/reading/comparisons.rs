//! Comparisons of numbers, as tests on the tape.

use deltahat_core::Result;
use deltahat_core::language::description::syntax::{Mentions, Num, Op, Relation, Variable};

use super::formula::{Formula, flipped};
use super::reader::Reader;
use super::sum::{Sum, Unknown};
use crate::turing::draft::too_large;

/// A remainder is tested by cases, one for each value.
const LARGEST_MODULUS: i64 = 1_000;
const MOST_CASES: usize = 5_000;

/// When a case applies.
enum Guard {
    Sign(Sum, Relation),
    Leaves {
        sum: Sum,
        remainder: i64,
        modulus: i64,
    },
}

/// The kinds that `sum` counts, if it is just their number.
pub fn plain_count(sum: &Sum) -> Option<Vec<usize>> {
    let kind = |(unknown, factor): (&Unknown, &i64)| match (unknown, factor) {
        (Unknown::Count(kind), 1) => Some(*kind),
        _ => None,
    };
    let is_plain = sum.constant == 0 && sum.divisor == 1;
    sum.terms
        .iter()
        .map(kind)
        .collect::<Option<_>>()
        .filter(|_| is_plain)
}

impl Reader<'_, '_> {
    pub(super) fn kinds_counted(&self, number: &Num) -> Result<Option<Vec<usize>>> {
        Ok(self.layout.counted(number)?.as_ref().and_then(plain_count))
    }

    pub(super) fn compare_sum(&self, sum: &Sum, relation: Relation) -> Result<Formula> {
        Formula::compare(sum, relation, self.layout.kinds.len(), self.budget)
    }

    pub(super) fn compare(
        &mut self,
        left: &Num,
        relation: Relation,
        right: &Num,
    ) -> Result<Formula> {
        self.cases += 1;
        if self.cases > MOST_CASES {
            return Err(too_large());
        }
        let difference = Num::binary(Op::Subtract, left.clone(), right.clone());
        if let Some(sum) = self.layout.counted(&difference)? {
            return self.compare_sum(&sum, relation);
        }
        if let Some(cases) = self.cases_of(&difference)? {
            let mut tests = Vec::new();
            for (guard, simpler) in cases {
                let Num::Binary(_, left, right) = &simpler else {
                    continue;
                };
                let test = self.compare(left, relation, right)?;
                if !matches!(test, Formula::Always(false)) {
                    tests.push(Formula::all(vec![self.guard(guard)?, test], self.budget)?);
                }
            }
            return Formula::any(tests, self.budget);
        }
        match (self.layout.counted(left)?, self.layout.counted(right)?) {
            (Some(sum), _) => self.against(&sum, relation, right),
            (_, Some(sum)) => self.against(&sum, flipped(relation), left),
            _ => Err(self.unsupported(
                &difference.variables(),
                "neither side of a comparison is a count",
            )),
        }
    }

    fn guard(&self, guard: Guard) -> Result<Formula> {
        match guard {
            Guard::Sign(sum, relation) => self.compare_sum(&sum, relation),
            Guard::Leaves {
                sum,
                remainder,
                modulus,
            } => Formula::leaves(
                &sum,
                remainder,
                modulus,
                self.layout.kinds.len(),
                self.budget,
            ),
        }
    }

    /// The cases of the first remainder, `abs`, `min` or `max` in `number`, each with what `number`
    /// then is.
    fn cases_of(&self, number: &Num) -> Result<Option<Vec<(Guard, Num)>>> {
        let by_sign = |sum: Sum, if_negative: Num, otherwise: Num| {
            vec![
                (Guard::Sign(sum.clone(), Relation::AT_LEAST), otherwise),
                (Guard::Sign(sum, Relation::LESS), if_negative),
            ]
        };
        let (op, left, right) = match number {
            Num::Abs(inner) => {
                let negative = Num::binary(Op::Subtract, Num::Constant(0), (**inner).clone());
                return Ok(self
                    .layout
                    .counted(inner)?
                    .map(|sum| by_sign(sum, negative, (**inner).clone())));
            }
            Num::Binary(op, left, right) => (*op, &**left, &**right),
            _ => return Ok(None),
        };
        if let (Some(one), Some(other)) = (self.layout.counted(left)?, self.layout.counted(right)?)
        {
            return Ok(match (op, other.as_constant()) {
                (Op::Min, _) => Some(by_sign(one.minus(&other)?, left.clone(), right.clone())),
                (Op::Max, _) => Some(by_sign(one.minus(&other)?, right.clone(), left.clone())),
                (Op::Remainder, Some(modulus @ 1..=LARGEST_MODULUS)) => {
                    let case = |remainder| {
                        (
                            Guard::Leaves {
                                sum: one.clone(),
                                remainder,
                                modulus,
                            },
                            Num::Constant(remainder),
                        )
                    };
                    Some((0..modulus).map(case).collect())
                }
                _ => None,
            });
        }
        if let Some(cases) = self.cases_of(left)? {
            return Ok(Some(
                cases
                    .into_iter()
                    .map(|(guard, left)| (guard, Num::binary(op, left, right.clone())))
                    .collect(),
            ));
        }
        let rebuilt = |(guard, right)| (guard, Num::binary(op, left.clone(), right));
        Ok(self
            .cases_of(right)?
            .map(|cases| cases.into_iter().map(rebuilt).collect()))
    }

    /// Compares a count with a number that is not linear.
    pub(super) fn against(&self, count: &Sum, relation: Relation, number: &Num) -> Result<Formula> {
        let is_open = |variable: &Variable| match variable {
            Variable::Number(index) => !self.layout.solution.values.contains_key(index),
            Variable::Word(_) => false,
        };
        if number.variables().iter().any(is_open) {
            return Err(self.unsupported(&number.variables(), "a variable is not fixed"));
        }
        let Some(kinds) = plain_count(count) else {
            return Err(self.unsupported(
                &number.variables(),
                "a product or power is compared with something that is not a plain count",
            ));
        };
        if let Num::Binary(Op::Power, base, exponent) = number
            && let Num::Constant(base @ 2..) = **base
            && let Some(exponent) = self.kinds_counted(exponent)?
            && relation.less == relation.greater
            && relation.less != relation.equal
        {
            let power = Formula::Power {
                kinds,
                base: base as usize,
                exponent: Some(exponent),
            };
            return Ok(if relation.equal {
                power
            } else {
                power.negated()
            });
        }
        Ok(Formula::Against(kinds, relation, number.clone()))
    }
}
