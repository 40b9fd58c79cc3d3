//! Refutes conditions that ranges cannot, such as `n - m = 0, n > m`, by solving their equations.

use super::demand::Demand;
use super::evaluate::Scope;
use super::range::{Range, gcd};
use super::regular::Sum;
use super::syntax::{Cond, Mentions, Num, Op, Relation, Variable};
use crate::Result;

/// Each substitution can multiply the size of a condition.
const MOST_SUBSTITUTIONS: usize = 4;

/// Conditions in fewer variables that follow from `demands`: if they cannot hold, nor can those.
pub fn consequences(scope: &Scope, demands: &[Demand]) -> Result<Vec<Cond>> {
    let mut conditions = Vec::new();
    for demand in demands {
        match *demand {
            Demand::Holds(condition) => conditions.push(condition.clone()),
            Demand::Within(number, range) => conditions.extend(within(number, range)),
        }
    }
    for _ in 0..MOST_SUBSTITUTIONS {
        conditions = conditions
            .iter()
            .map(|one| rewrite(one, None, scope))
            .collect::<Result<_>>()?;
        let solved = conditions
            .iter()
            .find_map(|condition| solve(condition, scope).transpose())
            .transpose()?;
        let Some((index, value)) = solved else { break };
        conditions.extend(within(&Num::Variable(index), scope.numbers[index]));
        conditions = conditions
            .iter()
            .map(|one| rewrite(one, Some((index, &value)), scope))
            .collect::<Result<_>>()?;
    }
    Ok(conditions)
}

fn within(number: &Num, range: Range) -> Vec<Cond> {
    let limit = |relation, value: i128| number.clone().compared(relation, value as i64);
    match range.value() {
        Some(value) => vec![limit(Relation::EQUAL, value)],
        None if range.is_bounded() => vec![
            limit(Relation::AT_LEAST, range.low),
            limit(Relation::AT_MOST, range.high),
        ],
        None => vec![limit(Relation::AT_LEAST, range.low)],
    }
}

/// A variable that an equation gives in terms of the others.
fn solve(condition: &Cond, scope: &Scope) -> Result<Option<(usize, Num)>> {
    let Cond::Compare(left, Relation::EQUAL, right) = condition else {
        return Ok(None);
    };
    let Some(mut sum) = Sum::difference(left, right, scope)? else {
        return Ok(None);
    };
    let uses = condition.variables();
    let found = sum
        .terms
        .iter()
        .enumerate()
        .find_map(|(at, term)| match *term {
            (sign @ (1 | -1), &Num::Variable(index)) => (uses
                .iter()
                .filter(|used| **used == Variable::Number(index))
                .count()
                == 1)
                .then_some((at, sign, index)),
            _ => None,
        });
    Ok(found.map(|(at, sign, index)| {
        sum.terms.remove(at);
        (index, sum.times(-sign))
    }))
}

type Substitution<'s> = Option<(usize, &'s Num)>;

/// An equivalent of `condition`, with like terms collected.
fn rewrite(condition: &Cond, substitution: Substitution, scope: &Scope) -> Result<Cond> {
    scope.budget.tick()?;
    let each = |parts: &[Cond]| {
        parts
            .iter()
            .map(|part| rewrite(part, substitution, scope))
            .collect::<Result<_>>()
    };
    Ok(match condition {
        Cond::All(parts) => Cond::All(each(parts)?),
        Cond::Any(parts) => Cond::Any(each(parts)?),
        Cond::Not(inner) => rewrite(inner, substitution, scope)?.negated_if(true),
        Cond::Prime(number) => {
            Cond::Prime(collect(&replace(number, substitution, scope)?, 0, scope)?)
        }
        Cond::Square(number) => {
            Cond::Square(collect(&replace(number, substitution, scope)?, 0, scope)?)
        }
        Cond::Compare(left, relation, right) => {
            let left = replace(left, substitution, scope)?;
            let right = replace(right, substitution, scope)?;
            let Some(mut sum) = Sum::difference(&left, &right, scope)?.and_then(Sum::collected)
            else {
                return Ok(Cond::Compare(left, *relation, right));
            };
            let factor = sum.terms.iter().fold(0, |factor, (coefficient, _)| {
                gcd(factor, coefficient.abs().into())
            }) as i64;
            if factor > 1 && sum.constant % factor == 0 {
                sum.constant /= factor;
                for (coefficient, _) in &mut sum.terms {
                    *coefficient /= factor;
                }
            } else if factor > 1 && relation.less == relation.greater {
                return Ok(Cond::always(relation.less));
            }
            sum.times(1).compared(*relation, 0)
        }
        _ => condition.clone(),
    })
}

/// Inside a word the variable is left alone, which only weakens the conclusion.
fn replace(number: &Num, substitution: Substitution, scope: &Scope) -> Result<Num> {
    let inner = |number: &Num| replace(number, substitution, scope);
    Ok(match (number, substitution) {
        (Num::Variable(index), Some((replaced, value))) if *index == replaced => value.clone(),
        (Num::Binary(op, left, right), _) => {
            let modulus = if let (Op::Remainder, Num::Constant(modulus)) = (op, &**right) {
                *modulus
            } else {
                0
            };
            Num::binary(
                *op,
                if modulus > 0 {
                    collect(&inner(left)?, modulus, scope)?
                } else {
                    inner(left)?
                },
                inner(right)?,
            )
        }
        (Num::Abs(operand), _) => Num::Abs(Box::new(collect(&inner(operand)?, 0, scope)?)),
        _ => number.clone(),
    })
}

/// `number` with like terms collected, and without multiples of `modulus`.
fn collect(number: &Num, modulus: i64, scope: &Scope) -> Result<Num> {
    let Some(mut sum) = Sum::difference(number, &Num::Constant(0), scope)?.and_then(Sum::collected)
    else {
        return Ok(number.clone());
    };
    sum.terms
        .retain(|(coefficient, _)| modulus == 0 || coefficient % modulus != 0);
    Ok(sum.times(1))
}
