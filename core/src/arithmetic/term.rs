//! Sums of multiples of variables, with arithmetic that refuses to overflow.

use crate::{Error, Result};

/// No number is larger than this, so negating one or adding two cannot overflow.
const LARGEST: i128 = 1 << 60;

/// The number `start + factor × step`.
pub(super) fn add_multiple(start: i64, factor: i64, step: i64) -> Result<i64> {
    let exact = i128::from(start) + i128::from(factor) * i128::from(step);
    if exact.abs() > LARGEST {
        return Err(Error::new("the numbers in this condition are too large"));
    }
    Ok(exact as i64)
}

pub(super) fn gcd(first: i64, second: i64) -> i64 {
    if second == 0 {
        first.abs()
    } else {
        gcd(second, first % second)
    }
}

/// A constant plus a whole multiple of each variable, such as `2x − y + 1`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Term {
    /// The last is not zero, so that equal terms are stored alike.
    coefficients: Vec<i64>,
    constant: i64,
}

impl Term {
    /// The term with a coefficient for each variable in turn.
    pub fn new(mut coefficients: Vec<i64>, constant: i64) -> Result<Self> {
        for &number in coefficients.iter().chain([&constant]) {
            add_multiple(0, 1, number)?;
        }
        while coefficients.last() == Some(&0) {
            coefficients.pop();
        }
        Ok(Self {
            coefficients,
            constant,
        })
    }

    /// The term without variables.
    pub fn number(constant: i64) -> Result<Self> {
        Self::new(Vec::new(), constant)
    }

    /// One variable alone.
    pub fn variable(index: usize) -> Self {
        let mut coefficients = vec![0; index];
        coefficients.push(1);
        Self {
            coefficients,
            constant: 0,
        }
    }

    /// Its value when every variable is 0.
    pub fn constant(&self) -> i64 {
        self.constant
    }

    /// What `variable` is multiplied by.
    pub fn coefficient(&self, variable: usize) -> i64 {
        self.coefficients.get(variable).copied().unwrap_or(0)
    }

    /// The variables that occur, in order, each with its coefficient.
    pub fn parts(&self) -> impl DoubleEndedIterator<Item = (usize, i64)> {
        let all = self.coefficients.iter().copied().enumerate();
        all.filter(|&(_, coefficient)| coefficient != 0)
    }

    /// Whether no variable occurs.
    pub fn is_constant(&self) -> bool {
        self.coefficients.is_empty()
    }

    /// One more than the last variable that occurs.
    pub fn dimension(&self) -> usize {
        self.coefficients.len()
    }

    /// `self + factor × other`.
    pub fn plus_multiple(&self, factor: i64, other: &Self) -> Result<Self> {
        let coefficients = (0..self.dimension().max(other.dimension()))
            .map(|at| add_multiple(self.coefficient(at), factor, other.coefficient(at)))
            .collect::<Result<_>>()?;
        Self::new(
            coefficients,
            add_multiple(self.constant, factor, other.constant)?,
        )
    }

    /// `self + other`.
    pub fn plus(&self, other: &Self) -> Result<Self> {
        self.plus_multiple(1, other)
    }

    /// `self − other`.
    pub fn minus(&self, other: &Self) -> Result<Self> {
        self.plus_multiple(-1, other)
    }

    /// `factor × self`.
    pub fn times(&self, factor: i64) -> Result<Self> {
        Self::default().plus_multiple(factor, self)
    }

    /// `self + amount`.
    pub fn shifted(&self, amount: i64) -> Result<Self> {
        self.plus(&Self::number(amount)?)
    }

    /// The same with the constant 0.
    #[must_use]
    pub fn without_constant(&self) -> Self {
        Self {
            coefficients: self.coefficients.clone(),
            constant: 0,
        }
    }

    /// Its value at `point`, which has a number for each variable.
    pub fn value(&self, point: &[i64]) -> Result<i64> {
        add_multiple(self.constant, 1, self.change(point)?)
    }

    /// How much its value grows when `step` is added to the variables.
    pub fn change(&self, step: &[i64]) -> Result<i64> {
        let mut sum = 0;
        for (&coefficient, &amount) in self.coefficients.iter().zip(step) {
            sum = add_multiple(sum, coefficient, amount)?;
        }
        Ok(sum)
    }

    /// The term with `change` applied to each coefficient and to the constant.
    pub(super) fn map(&self, change: impl Fn(i64) -> i64) -> Result<Self> {
        let coefficients = self.coefficients.iter().map(|&number| change(number));
        Self::new(coefficients.collect(), change(self.constant))
    }
}
