//! A quick test of whether linear atoms can hold together (Fourier–Motzkin, rounding as it goes).
//!
//! Its time does not depend on the size of the constants, so it goes before the complete method of
//! `arithmetic`. Each product counts as a natural number of its own.

use super::claim::{Atom, Test};
use super::sum::{Product, gcd};

const MOST_ROWS: usize = 500;

#[derive(Clone, Copy, PartialEq)]
pub enum Feasibility {
    /// This is a proof.
    Impossible,
    Possible,
    /// There may be solutions only in fractions.
    Unsure,
}

/// A coefficient for each unknown, and last a constant.
type Row = Vec<i64>;

/// It passes over `≠` and what is said of primes.
pub fn feasibility(atoms: &[Atom]) -> Feasibility {
    System::of(atoms).solve().unwrap_or(Feasibility::Unsure)
}

struct System {
    unknowns: usize,
    /// Each is 0.
    equations: Vec<Row>,
    /// None is negative.
    bounds: Vec<Row>,
}

impl System {
    fn of(atoms: &[Atom]) -> Self {
        let mut products: Vec<&Product> = Vec::new();
        let mut quotients = 0;
        for atom in atoms {
            for (product, _) in atom.sum.terms() {
                if !products.contains(&product) {
                    products.push(product);
                }
            }
            quotients += usize::from(matches!(
                atom.test,
                Test::Multiple(_) | Test::NotMultiple(_)
            ));
        }
        let unknowns = products.len() + quotients;
        let mut equations = Vec::new();
        let mut bounds = Vec::new();
        for column in 0..products.len() {
            let mut is_natural = vec![0; unknowns + 1];
            is_natural[column] = 1;
            bounds.push(is_natural);
        }
        let mut quotient = products.len();
        for atom in atoms.iter().filter(|atom| !atom.sum.is_lost()) {
            let mut row = vec![0; unknowns + 1];
            for (product, number) in atom.sum.terms() {
                if let Some(column) = products.iter().position(|known| *known == product) {
                    row[column] = *number;
                }
            }
            row[unknowns] = atom.sum.constant();
            if let Test::Multiple(modulus) | Test::NotMultiple(modulus) = atom.test {
                // The row becomes the remainder.
                row[quotient] = -modulus;
                quotient += 1;
            }
            match atom.test {
                Test::Zero | Test::Multiple(_) => equations.push(row),
                Test::NotNegative => bounds.push(row),
                Test::NotMultiple(modulus) => {
                    let mut below_modulus: Row = row.iter().map(|number| -number).collect();
                    below_modulus[unknowns] += modulus - 1;
                    row[unknowns] -= 1;
                    bounds.extend([row, below_modulus]);
                }
                Test::NotZero | Test::Prime | Test::NotPrime => {}
            }
        }
        Self {
            unknowns,
            equations,
            bounds,
        }
    }

    /// `None` if the numbers or the rows grow too many.
    fn solve(mut self) -> Option<Feasibility> {
        while let Some(equation) = self.equations.pop() {
            if !self.use_equation(equation)? {
                return Some(Feasibility::Impossible);
            }
        }
        let mut answer = Feasibility::Possible;
        loop {
            if !self.tidy() {
                return Some(Feasibility::Impossible);
            }
            let Some(column) = self.cheapest_column() else {
                return Some(answer);
            };
            let (rows, mut kept): (Vec<Row>, Vec<Row>) =
                self.bounds.into_iter().partition(|row| row[column] != 0);
            for lower in rows.iter().filter(|row| row[column] > 0) {
                for upper in rows.iter().filter(|row| row[column] < 0) {
                    if lower[column] > 1 && upper[column] < -1 {
                        answer = Feasibility::Unsure;
                    }
                    kept.push(combined(-upper[column], lower, lower[column], upper)?);
                }
                if kept.len() > MOST_ROWS {
                    return None;
                }
            }
            self.bounds = kept;
        }
    }

    /// Removes one unknown by `equation`, and says whether that has a solution in whole numbers.
    fn use_equation(&mut self, mut equation: Row) -> Option<bool> {
        let unknowns = self.unknowns;
        let divisor = equation[..unknowns].iter().copied().fold(0, gcd);
        if divisor == 0 || equation[unknowns] % divisor != 0 {
            return Some(divisor == 0 && equation[unknowns] == 0);
        }
        equation.iter_mut().for_each(|number| *number /= divisor);
        let used = (0..unknowns).filter(|&column| equation[column] != 0);
        let pivot = used.min_by_key(|&column| equation[column].abs())?;
        let least = equation[pivot];
        // With the coefficient ±1 this solves for the pivot. Otherwise it is a step of Euclid's
        // algorithm: a change of unknown that leaves the other coefficients smaller.
        let mut step: Row = equation.iter().map(|number| number / least).collect();
        if least.abs() > 1 {
            step[pivot] = 0;
            self.equations.push(equation);
        }
        for row in self.equations.iter_mut().chain(&mut self.bounds) {
            if row[pivot] != 0 {
                *row = combined(1, row, -row[pivot], &step)?;
            }
        }
        Some(true)
    }

    /// Rounds each bound and drops the needless. False if one is plainly broken.
    fn tidy(&mut self) -> bool {
        let unknowns = self.unknowns;
        let mut is_possible = true;
        self.bounds.retain_mut(|row| {
            let divisor = row[..unknowns].iter().copied().fold(0, gcd);
            if divisor > 1 {
                row.iter_mut().for_each(|it| *it = it.div_euclid(divisor));
            }
            is_possible &= divisor != 0 || row[unknowns] >= 0;
            divisor != 0
        });
        self.bounds.sort_unstable();
        self.bounds
            .dedup_by(|weaker, stronger| weaker[..unknowns] == stronger[..unknowns]);
        is_possible
    }

    /// The unknown whose removal makes the fewest new rows.
    fn cheapest_column(&self) -> Option<usize> {
        let cost = |column: usize| {
            let mut lower = 0;
            let mut upper = 0;
            for row in &self.bounds {
                lower += usize::from(row[column] > 0);
                upper += usize::from(row[column] < 0);
            }
            (lower + upper > 0).then_some((lower * upper, column))
        };
        let cheapest = (0..self.unknowns).filter_map(cost).min();
        cheapest.map(|(_, column)| column)
    }
}

/// `times × one + other_times × other`.
fn combined(times: i64, one: &[i64], other_times: i64, other: &[i64]) -> Option<Row> {
    let mut row = Vec::with_capacity(one.len());
    for (left, right) in one.iter().zip(other) {
        let scaled = left.checked_mul(times)?;
        let number = scaled.checked_add(right.checked_mul(other_times)?)?;
        if number == i64::MIN {
            return None;
        }
        row.push(number);
    }
    Some(row)
}
