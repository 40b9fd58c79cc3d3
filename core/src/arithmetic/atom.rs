//! One test of one term.

use super::term::{Term, gcd};
use crate::{Error, Result};

/// What is asked of a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Test {
    /// `= 0`.
    Zero,
    /// `≥ 0`.
    NotNegative,
    /// `≠ 0`.
    NotZero,
    /// It is a multiple of this positive number.
    Multiple(i64),
    /// It is not a multiple of this positive number.
    NotMultiple(i64),
}

impl Test {
    /// Whether `value` passes.
    pub fn allows(self, value: i64) -> bool {
        let is_multiple = |modulus| value.checked_rem(modulus).unwrap_or(value) == 0;
        match self {
            Test::Zero => value == 0,
            Test::NotNegative => value >= 0,
            Test::NotZero => value != 0,
            Test::Multiple(modulus) => is_multiple(modulus),
            Test::NotMultiple(modulus) => !is_multiple(modulus),
        }
    }

    /// The number that it divides by, if it is about a remainder.
    pub fn modulus(self) -> Option<i64> {
        match self {
            Test::Multiple(modulus) | Test::NotMultiple(modulus) => Some(modulus),
            _ => None,
        }
    }

    pub(super) fn with_modulus(self, modulus: i64) -> Self {
        match self {
            Test::Multiple(_) => Test::Multiple(modulus),
            Test::NotMultiple(_) => Test::NotMultiple(modulus),
            other => other,
        }
    }
}

/// That a term passes a test: `x < y` is `y − x − 1 ≥ 0`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Atom {
    /// What is tested.
    pub term: Term,
    /// The test.
    pub test: Test,
}

impl Atom {
    /// That `term` passes `test`.
    pub fn new(term: Term, test: Test) -> Self {
        Self { term, test }
    }

    /// Whether it is true at `point`.
    pub fn holds(&self, point: &[i64]) -> Result<bool> {
        Ok(self.test.allows(self.term.value(point)?))
    }

    /// The atom that is true exactly where this is false.
    pub fn negated(&self) -> Result<Self> {
        let test = match self.test {
            Test::Zero => Test::NotZero,
            Test::NotZero => Test::Zero,
            Test::Multiple(modulus) => Test::NotMultiple(modulus),
            Test::NotMultiple(modulus) => Test::Multiple(modulus),
            Test::NotNegative => {
                let below_zero = self.term.times(-1)?.shifted(-1)?;
                return Ok(Self::new(below_zero, Test::NotNegative));
            }
        };
        Ok(Self::new(self.term.clone(), test))
    }

    /// The same condition with the smallest numbers: `2x − 4y ≥ 1` becomes `x − 2y ≥ 1`.
    pub(super) fn reduced(&self) -> Result<Self> {
        let modulus = self.test.modulus();
        let term = match modulus {
            Some(..=0) => return Err(Error::new("a remainder needs a positive divisor")),
            Some(modulus) => self.term.map(|number| number % modulus)?,
            None => self.term.clone(),
        };
        let coefficients = term.parts().map(|(_, coefficient)| coefficient);
        let divisor = coefficients.fold(modulus.unwrap_or(0), gcd).max(1);
        if self.test != Test::NotNegative && term.constant() % divisor != 0 {
            // As in 2x = 1: the sides always differ, as 1 does from 0.
            return Ok(Self::new(Term::number(1)?, self.test));
        }
        let term = term.map(|number| number.div_euclid(divisor))?;
        Ok(Self::new(
            term,
            self.test.with_modulus(modulus.unwrap_or(0) / divisor),
        ))
    }

    /// Its truth, if a glance shows that to be the same for all natural numbers.
    pub(super) fn evident(&self) -> Option<bool> {
        let constant = self.term.constant();
        let only_grows = self.term.parts().all(|(_, coefficient)| coefficient > 0);
        let only_falls = self.term.parts().all(|(_, coefficient)| coefficient < 0);
        let is_fixed = match self.test {
            Test::Multiple(_) | Test::NotMultiple(_) => self.term.is_constant(),
            Test::NotNegative => only_grows && constant >= 0 || only_falls && constant < 0,
            Test::Zero | Test::NotZero => {
                self.term.is_constant() || only_grows && constant > 0 || only_falls && constant < 0
            }
        };
        is_fixed.then(|| self.test.allows(constant))
    }

    /// Atoms other than `≠`, of which one holds exactly when this does.
    pub fn sides(&self) -> Result<Vec<Self>> {
        if self.test != Test::NotZero {
            return Ok(vec![self.clone()]);
        }
        let above = Self::new(self.term.shifted(-1)?, Test::NotNegative);
        let below = Self::new(self.term.times(-1)?.shifted(-1)?, Test::NotNegative);
        Ok(vec![above, below])
    }
}

/// The atoms of a case, reduced and without those that say nothing. `None` if one is plainly false.
pub(super) fn tidied(atoms: impl IntoIterator<Item = Atom>) -> Result<Option<Vec<Atom>>> {
    let mut kept = Vec::new();
    for atom in atoms {
        let atom = atom.reduced()?;
        match atom.evident() {
            Some(false) => return Ok(None),
            None if !kept.contains(&atom) => kept.push(atom),
            _ => {}
        }
    }
    Ok(Some(kept))
}
