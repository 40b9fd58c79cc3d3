//! A number of marks, which may have a fraction.

use std::fmt;
use std::iter::Sum;
use std::ops::Add;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// Counted in hundredths, so that sums are exact.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Marks(u64);

impl Marks {
    pub const ZERO: Self = Self(0);

    pub const fn whole(marks: u64) -> Self {
        Self(marks * 100)
    }

    pub const fn from_hundredths(hundredths: u64) -> Self {
        Self(hundredths)
    }

    pub const fn hundredths(self) -> u64 {
        self.0
    }

    /// Reads `3`, `2.5` or `.25`: at most two places after the point.
    pub fn parse(text: &str) -> Option<Self> {
        let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
        let is_digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());
        if !is_digits(whole) || !is_digits(fraction) || whole.len() + fraction.len() == 0 {
            return None;
        }
        let fraction = Some(fraction.trim_end_matches('0')).filter(|digits| digits.len() <= 2)?;
        format!("{whole}{fraction:0<2}").parse().ok().map(Self)
    }

    /// `1 mark`, `2.5 marks`.
    pub fn phrase(self) -> String {
        let ending = if self == Self::whole(1) { "" } else { "s" };
        format!("{self} mark{ending}")
    }
}

impl fmt::Display for Marks {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let digits = format!("{}.{:02}", self.0 / 100, self.0 % 100);
        out.pad(digits.trim_end_matches('0').trim_end_matches('.'))
    }
}

impl Add for Marks {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self(self.0.saturating_add(other.0))
    }
}

impl Sum for Marks {
    fn sum<I: Iterator<Item = Self>>(all: I) -> Self {
        all.fold(Self::ZERO, Add::add)
    }
}

/// A whole number stays whole: `3`, not `3.0`.
impl Serialize for Marks {
    fn serialize<S: Serializer>(&self, output: S) -> Result<S::Ok, S::Error> {
        if self.0.is_multiple_of(100) {
            output.serialize_u64(self.0 / 100)
        } else {
            output.serialize_f64(self.0 as f64 / 100.0)
        }
    }
}

impl<'de> Deserialize<'de> for Marks {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        let number = serde_json::Number::deserialize(input)?;
        Self::parse(&number.to_string())
            .ok_or_else(|| serde::de::Error::custom("this is not a number of marks"))
    }
}
