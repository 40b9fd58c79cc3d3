//! Arithmetic on intervals, which rules out whole families of values at once. Every result
//! encloses the true one, so overflow loses precision and never truth.

use super::syntax::{Op, Relation};

/// Ends beyond this are rounded outwards. It leaves room to add to and multiply `INFINITY`.
const LARGEST: i128 = 1 << 61;
const INFINITY: i128 = 1 << 63;

/// The integers from `low` to `high`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Range {
    pub low: i128,
    pub high: i128,
}

impl Range {
    pub const NATURAL: Self = Self {
        low: 0,
        high: INFINITY,
    };
    const ANY: Self = Self {
        low: -INFINITY,
        high: INFINITY,
    };

    pub fn new(low: i128, high: i128) -> Self {
        let low = if low < -LARGEST {
            -INFINITY
        } else {
            low.min(LARGEST)
        };
        Self {
            low,
            high: if high > LARGEST {
                INFINITY
            } else {
                high.max(-LARGEST)
            },
        }
    }

    pub fn point(value: i128) -> Self {
        Self::new(value, value)
    }

    pub fn of(count: usize) -> Self {
        Self::point(count as i128)
    }

    pub fn from(low: i128) -> Self {
        Self::new(low, INFINITY)
    }

    /// Its one member, if it has only one.
    pub fn value(self) -> Option<i128> {
        (self.low == self.high).then_some(self.low)
    }

    pub fn is_bounded(self) -> bool {
        self.low > -INFINITY && self.high < INFINITY
    }

    pub fn meet(self, other: Self) -> Option<Self> {
        let low = self.low.max(other.low);
        let high = self.high.min(other.high);
        (low <= high).then_some(Self { low, high })
    }

    /// Negative members become 0.
    pub fn clamped(self) -> Self {
        Self {
            low: self.low.max(0),
            high: self.high.max(0),
        }
    }

    pub fn abs(self) -> Self {
        Self::new(self.low.max(-self.high).max(0), self.high.max(-self.low))
    }

    pub fn factorial(self) -> Self {
        let factorial = |n: i128| if n > 20 { INFINITY } else { (1..=n).product() };
        Self::new(factorial(self.low), factorial(self.high))
    }

    pub fn apply(self, op: Op, other: Self) -> Self {
        match op {
            Op::Add => Self::new(self.low + other.low, self.high + other.high),
            Op::Subtract => Self::new(self.low - other.high, self.high - other.low),
            Op::Multiply => {
                let a = self.low * other.low;
                let b = self.low * other.high;
                let c = self.high * other.low;
                let d = self.high * other.high;
                Self::new(a.min(b).min(c).min(d), a.max(b).max(c).max(d))
            }
            Op::Remainder => self.remainder(other.abs()),
            Op::Power => self.power(other.clamped()),
            Op::Min => Self::new(self.low.min(other.low), self.high.min(other.high)),
            Op::Max => Self::new(self.low.max(other.low), self.high.max(other.high)),
            Op::Gcd => match (self.abs().value(), other.abs().value()) {
                (Some(one), Some(other)) => Self::point(gcd(one, other)),
                _ => Self::new(0, self.abs().high.max(other.abs().high)),
            },
        }
    }

    fn remainder(self, modulus: Self) -> Self {
        match (self.value(), modulus.value()) {
            (_, Some(0)) => self,
            (Some(value), Some(modulus)) => Self::point(value.rem_euclid(modulus)),
            _ if self.low >= 0 && self.high < modulus.low => self,
            _ if self.low >= 0 && modulus.low == 0 => Self::new(0, self.high),
            _ if self.low >= 0 => Self::new(0, self.high.min(modulus.high - 1)),
            _ if modulus.low > 0 => Self::new(0, modulus.high - 1),
            _ => Self::ANY,
        }
    }

    fn power(self, exponent: Self) -> Self {
        let power = |base: i128, exponent: i128| {
            base.saturating_pow(exponent.min(128) as u32).min(INFINITY)
        };
        match self.low {
            ..0 => Self::ANY,
            0 => {
                let high = power(self.high, exponent.high).max(i128::from(exponent.low == 0));
                Self::new(i128::from(exponent.high == 0), high)
            }
            _ => Self::new(
                power(self.low, exponent.low),
                power(self.high, exponent.high),
            ),
        }
    }

    /// Whether `relation` holds, if that is the same for all members.
    pub fn compare(self, relation: Relation, other: Self) -> Option<bool> {
        let outcomes = [
            (self.low < other.high, relation.less),
            (self.meet(other).is_some(), relation.equal),
            (self.high > other.low, relation.greater),
        ];
        let can_be = |wanted: bool| {
            outcomes
                .iter()
                .any(|&(possible, holds)| possible && holds == wanted)
        };
        (can_be(true) != can_be(false)).then(|| can_be(true))
    }
}

pub fn gcd(mut one: i128, mut other: i128) -> i128 {
    while other != 0 {
        (one, other) = (other, one % other);
    }
    one
}
