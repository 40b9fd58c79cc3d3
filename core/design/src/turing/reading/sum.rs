//! Linear sums with exact fractions, and equations between them.

use std::collections::BTreeMap;

use deltahat_core::Result;

use crate::turing::draft::too_large;

/// This keeps all arithmetic far from overflow. A machine could not count so far anyway.
const LARGEST: i64 = 100_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Unknown {
    /// A variable of the description.
    Number(usize),
    /// How many cells of this kind the input has.
    Count(usize),
}

/// (the terms + the constant) / the divisor, in lowest terms and with a positive divisor.
#[derive(Clone, Debug, PartialEq)]
pub struct Sum {
    pub terms: BTreeMap<Unknown, i64>,
    pub constant: i64,
    pub divisor: i64,
}

fn gcd(one: i64, other: i64) -> i64 {
    if other == 0 {
        one.abs()
    } else {
        gcd(other, one % other)
    }
}

impl Sum {
    pub fn zero() -> Self {
        Self {
            terms: BTreeMap::new(),
            constant: 0,
            divisor: 1,
        }
    }

    pub fn constant(constant: i64) -> Result<Self> {
        if constant.abs() > LARGEST {
            return Err(too_large());
        }
        Ok(Self {
            constant,
            ..Self::zero()
        })
    }

    /// Each of `unknowns` once.
    pub fn of(unknowns: impl IntoIterator<Item = Unknown>) -> Self {
        Self {
            terms: unknowns.into_iter().map(|unknown| (unknown, 1)).collect(),
            ..Self::zero()
        }
    }

    pub fn as_constant(&self) -> Option<i64> {
        (self.terms.is_empty() && self.divisor == 1).then_some(self.constant)
    }

    /// The variables of the description in it, each with its factor.
    pub fn numbers(&self) -> impl Iterator<Item = (usize, i64)> {
        self.terms
            .iter()
            .filter_map(|(unknown, &factor)| match *unknown {
                Unknown::Number(index) => Some((index, factor)),
                Unknown::Count(_) => None,
            })
    }

    /// What a cell of this kind adds above the divisor.
    pub fn weight(&self, kind: usize) -> i64 {
        self.terms.get(&Unknown::Count(kind)).copied().unwrap_or(0)
    }

    /// self + other · times / over.
    pub fn plus_scaled(&self, other: &Self, times: i64, over: i64) -> Result<Self> {
        let own_scale = other.divisor * over;
        let other_scale = self.divisor * times;
        let mut terms = self.terms.clone();
        terms.values_mut().for_each(|factor| *factor *= own_scale);
        for (&unknown, factor) in &other.terms {
            *terms.entry(unknown).or_default() += factor * other_scale;
        }
        terms.retain(|_, factor| *factor != 0);
        let mut constant = self.constant * own_scale + other.constant * other_scale;
        let mut divisor = self.divisor * own_scale;
        let common = terms
            .values()
            .fold(gcd(constant, divisor), |common, &factor| {
                gcd(common, factor)
            });
        let common = common * divisor.signum();
        for number in terms.values_mut().chain([&mut constant, &mut divisor]) {
            *number /= common;
            if number.abs() > LARGEST {
                return Err(too_large());
            }
        }
        Ok(Self {
            terms,
            constant,
            divisor,
        })
    }

    pub fn plus(&self, other: &Self) -> Result<Self> {
        self.plus_scaled(other, 1, 1)
    }

    pub fn minus(&self, other: &Self) -> Result<Self> {
        self.plus_scaled(other, -1, 1)
    }

    pub fn scaled(&self, times: i64, over: i64) -> Result<Self> {
        Self::zero().plus_scaled(self, times, over)
    }

    /// The smallest whole multiple, which has the same sign.
    pub fn primitive(&self) -> Result<Self> {
        let common = self
            .terms
            .values()
            .fold(self.constant.abs(), |common, &factor| gcd(common, factor));
        self.scaled(self.divisor, common.max(1))
    }
}

/// The variables that equations have fixed so far.
#[derive(Default)]
pub struct Solution {
    pub values: BTreeMap<usize, Sum>,
}

/// `sum` with `value` for a variable.
fn substituted(sum: &Sum, index: usize, value: &Sum) -> Result<Sum> {
    let mut rest = sum.clone();
    let factor = rest.terms.remove(&Unknown::Number(index)).unwrap_or(0);
    rest.plus_scaled(value, factor, sum.divisor)
}

impl Solution {
    pub fn applied_to(&self, sum: &Sum) -> Result<Sum> {
        self.values
            .iter()
            .try_fold(sum.clone(), |sum, (&index, value)| {
                substituted(&sum, index, value)
            })
    }

    /// Uses `zero` = 0 to fix a variable. If it has none left, it is given back as a condition.
    pub fn assume(&mut self, zero: &Sum) -> Result<Option<Sum>> {
        let zero = self.applied_to(zero)?;
        let Some((index, factor)) = zero.numbers().min_by_key(|(_, factor)| factor.abs()) else {
            return Ok(Some(zero));
        };
        let value = Sum::of([Unknown::Number(index)]).plus_scaled(&zero, -zero.divisor, factor)?;
        for known in self.values.values_mut() {
            *known = substituted(known, index, &value)?;
        }
        self.values.insert(index, value);
        Ok(None)
    }
}
