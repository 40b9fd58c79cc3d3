//! Sums, taken apart into their terms.

use crate::Result;
use crate::language::description::evaluate::Scope;
use crate::language::description::syntax::{Cond, Mentions, Num, Op, Relation, Variable};

/// A constant plus terms, each with a coefficient that is not zero.
#[derive(Default)]
pub struct Sum<'n> {
    pub constant: i64,
    pub terms: Vec<(i64, &'n Num)>,
}

impl<'n> Sum<'n> {
    /// `left - right`, unless a coefficient overflows.
    pub fn difference(left: &'n Num, right: &'n Num, scope: &Scope) -> Result<Option<Self>> {
        let mut sum = Self::default();
        Ok((sum.add(1, left, scope)? && sum.add(-1, right, scope)?).then_some(sum))
    }

    /// With each term once, unless a coefficient overflows.
    pub fn collected(self) -> Option<Self> {
        let mut terms: Vec<(i64, &Num)> = Vec::new();
        for (coefficient, term) in self.terms {
            match terms.iter_mut().find(|(_, known)| *known == term) {
                Some((total, _)) => *total = small(i128::from(*total) + i128::from(coefficient))?,
                None => terms.push((coefficient, term)),
            }
        }
        terms.retain(|(coefficient, _)| *coefficient != 0);
        Some(Self { terms, ..self })
    }

    /// It or its negative, for a `sign` of 1 or -1.
    pub fn times(&self, sign: i64) -> Num {
        self.terms.iter().fold(
            Num::Constant(sign * self.constant),
            |sum, (coefficient, term)| {
                Num::binary(
                    Op::Add,
                    sum,
                    Num::binary(
                        Op::Multiply,
                        Num::Constant(sign * coefficient),
                        Num::clone(term),
                    ),
                )
            },
        )
    }

    fn add(&mut self, factor: i64, number: &'n Num, scope: &Scope) -> Result<bool> {
        let scaled = |number: &Num| {
            Ok(scope
                .range(number)?
                .value()
                .map(|value| small(value * i128::from(factor))))
        };
        if let Some(value) = scaled(number)? {
            let total =
                value.and_then(|value| small(i128::from(value) + i128::from(self.constant)));
            self.constant = total.unwrap_or(0);
            return Ok(total.is_some());
        }
        match number {
            Num::Binary(Op::Add, left, right) => {
                return Ok(self.add(factor, left, scope)? && self.add(factor, right, scope)?);
            }
            Num::Binary(Op::Subtract, left, right) => {
                return Ok(self.add(factor, left, scope)? && self.add(-factor, right, scope)?);
            }
            Num::Binary(Op::Multiply, left, right) => {
                for (constant, other) in [(left, right), (right, left)] {
                    if let Some(factor) = scaled(constant)? {
                        return factor.map_or(Ok(false), |factor| self.add(factor, other, scope));
                    }
                }
            }
            _ => {}
        }
        if factor != 0 {
            self.terms.push((factor, number));
        }
        Ok(true)
    }
}

/// Small enough to negate, and to add to another.
pub fn small(value: i128) -> Option<i64> {
    (value.abs() < 1 << 60).then_some(value as i64)
}

/// Rewrites `n = 2k + 1, k >= 3` as `(n - 1) % 2 = 0, n - 1 >= 6`, for a `k` that the pattern
/// lacks. The conditions stay as they are unless `k` is used only in those two ways.
pub fn eliminate(conditions: &mut Vec<Cond>, index: usize, scope: &Scope) -> Result<()> {
    let variable = Variable::Number(index);
    let alone = Num::Variable(index);
    let is_limit = |condition: &Cond| match condition {
        Cond::Compare(side, _, Num::Constant(_)) | Cond::Compare(Num::Constant(_), _, side) => {
            *side == alone
        }
        _ => false,
    };
    let mut uses = (0..conditions.len())
        .filter(|&at| conditions[at].variables().contains(&variable) && !is_limit(&conditions[at]));
    let (Some(at), None) = (uses.next(), uses.next()) else {
        return Ok(());
    };
    let Cond::Compare(left, Relation::EQUAL, right) = &conditions[at] else {
        return Ok(());
    };
    let Some(sum) = Sum::difference(left, right, scope)? else {
        return Ok(());
    };
    let (own, others): (Vec<_>, Vec<_>) = sum
        .terms
        .into_iter()
        .partition(|(_, term)| term.variables().contains(&variable));
    let [(coefficient, Num::Variable(_))] = own[..] else {
        return Ok(());
    };

    let step = coefficient.abs();
    let multiple = Sum {
        terms: others,
        ..sum
    }
    .times(-coefficient.signum());
    let scaled = |side: &Num| {
        if *side == alone {
            multiple.clone()
        } else {
            Num::binary(Op::Multiply, Num::Constant(step), side.clone())
        }
    };
    for condition in conditions
        .iter_mut()
        .filter(|condition| is_limit(condition))
    {
        if let Cond::Compare(left, relation, right) = condition {
            *condition = Cond::Compare(scaled(left), *relation, scaled(right));
        }
    }
    conditions[at] = multiple.clone().leaves(0, Num::Constant(step));
    conditions.push(multiple.compared(Relation::AT_LEAST, 0));
    Ok(())
}
