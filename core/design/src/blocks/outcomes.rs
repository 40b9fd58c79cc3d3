//! Numbers that are linear piece by piece, as `min(i, j)` and `|i − j|` are.

use deltahat_core::arithmetic::{Atom, Formula, Term, Test};
use deltahat_core::language::description::syntax::{Num, Op};
use deltahat_core::{Error, Result};

/// The most ways in which `min`, `max`, `%` and `|…|` may make one number come out.
pub const MOST_OUTCOMES: usize = 64;

/// Why reading a description stopped.
pub enum Stop {
    NotBlocks,
    Failed(Error),
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Stop::Failed(error)
    }
}

pub type Read<T> = std::result::Result<T, Stop>;

/// The terms that a number can equal, each with the condition under which it does. Exactly one of
/// the conditions holds.
pub type Outcomes = Vec<(Formula, Term)>;

pub fn always(term: Term) -> Outcomes {
    vec![(Formula::All(Vec::new()), term)]
}

pub fn test(term: Term, test: Test) -> Formula {
    Atom::new(term, test).into()
}

/// For `x % m` against a remainder or against `y % m`: what m divides when they are equal, and m.
pub fn congruence(left: &Num, right: &Num) -> Option<(Num, i64)> {
    let Num::Binary(Op::Remainder, dividend, divisor) = left else {
        return None;
    };
    let Num::Constant(modulus @ 1..) = **divisor else {
        return None;
    };
    let other = match right {
        Num::Constant(remainder) if (0..modulus).contains(remainder) => right,
        Num::Binary(Op::Remainder, other, same) if same == divisor => other,
        _ => return None,
    };
    Some((
        Num::binary(Op::Subtract, Num::clone(dividend), other.clone()),
        modulus,
    ))
}

/// That `claim` holds of whichever outcome comes about.
pub fn whichever(outcomes: Outcomes, claim: impl Fn(Term) -> Result<Formula>) -> Result<Formula> {
    let mut ways = Vec::new();
    for (guard, term) in outcomes {
        ways.push(Formula::All(vec![guard, claim(term)?]));
    }
    Ok(Formula::Any(ways))
}

/// `outcomes`, each of which also needs all of `guards`.
pub fn under(guards: &[Formula], outcomes: Outcomes) -> Outcomes {
    let guarded = |(guard, term)| (Formula::All([guards, &[guard]].concat()), term);
    outcomes.into_iter().map(guarded).collect()
}

pub fn apply(op: Op, left: &Term, right: &Term) -> Read<Outcomes> {
    match op {
        Op::Add => Ok(always(left.plus(right)?)),
        Op::Subtract => Ok(always(left.minus(right)?)),
        Op::Multiply if left.is_constant() => Ok(always(right.times(left.constant())?)),
        Op::Multiply if right.is_constant() => Ok(always(left.times(right.constant())?)),
        Op::Power if left.is_constant() && right.is_constant() => {
            let exponent = u32::try_from(right.constant()).ok();
            let power = exponent.and_then(|exponent| left.constant().checked_pow(exponent));
            Ok(always(Term::number(power.ok_or(Stop::NotBlocks)?)?))
        }
        Op::Min | Op::Max => {
            let left_is_larger = test(left.minus(right)?, Test::NotNegative);
            let [then, otherwise] = if op == Op::Max {
                [left, right]
            } else {
                [right, left]
            };
            Ok(vec![
                (left_is_larger.clone(), then.clone()),
                (left_is_larger.negated(), otherwise.clone()),
            ])
        }
        Op::Remainder
            if right.is_constant() && (1..=MOST_OUTCOMES as i64).contains(&right.constant()) =>
        {
            let mut outcomes = Vec::new();
            for remainder in 0..right.constant() {
                let guard = test(left.shifted(-remainder)?, Test::Multiple(right.constant()));
                outcomes.push((guard, Term::number(remainder)?));
            }
            Ok(outcomes)
        }
        _ => Err(Stop::NotBlocks),
    }
}
