//! Linear sets of vectors. A union of finitely many is called semilinear.

use hashbrown::HashSet;

use super::term::{Term, add_multiple};
use crate::{Budget, Limit, Result};

/// A natural number for each variable.
pub type Vector = Vec<i64>;

/// `start + factor × step`.
pub(super) fn moved(start: &[i64], factor: i64, step: &[i64]) -> Result<Vector> {
    let pairs = start.iter().zip(step);
    pairs
        .map(|(&from, &by)| add_multiple(from, factor, by))
        .collect()
}

/// The vectors made by adding any number of each period to the base.
///
/// The solutions of `x < y` have the base (0, 1) and the periods (1, 1) and (0, 1).
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct LinearSet {
    /// Its least member.
    pub base: Vector,
    /// The steps. None is all zeros.
    pub periods: Vec<Vector>,
}

impl LinearSet {
    /// All vectors of `dimension` natural numbers.
    pub fn everything(dimension: usize) -> Self {
        let unit = |place| (0..dimension).map(|at| i64::from(at == place)).collect();
        Self {
            base: vec![0; dimension],
            periods: (0..dimension).map(unit).collect(),
        }
    }

    /// Whether `point` is a member.
    pub fn contains(&self, point: &[i64], budget: &Budget) -> Result<bool> {
        is_sum_of(&moved(point, -1, &self.base)?, &self.periods, budget)
    }

    /// The set with `times` of `step` added to its base.
    pub fn advanced(&self, times: i64, step: &[i64]) -> Result<Self> {
        Ok(Self {
            base: moved(&self.base, times, step)?,
            periods: self.periods.clone(),
        })
    }

    /// The values that `terms` take on it, which must not be negative. The periods are sorted.
    pub fn image(&self, terms: &[Term]) -> Result<Self> {
        let mut periods = Vec::new();
        for period in &self.periods {
            let changes = terms.iter().map(|term| term.change(period));
            periods.push(changes.collect::<Result<Vector>>()?);
        }
        periods.retain(|period| period.iter().any(|&number| number != 0));
        periods.sort();
        periods.dedup();
        let base = terms.iter().map(|term| term.value(&self.base));
        Ok(Self {
            base: base.collect::<Result<_>>()?,
            periods,
        })
    }
}

/// Whether `target` is a sum of `periods`, each used any number of times.
pub fn is_sum_of(target: &[i64], periods: &[Vector], budget: &Budget) -> Result<bool> {
    let mut seen = HashSet::new();
    let mut waiting = vec![target.to_vec()];
    while let Some(rest) = waiting.pop() {
        if rest.iter().any(|&number| number < 0) || !seen.insert(rest.clone()) {
            continue;
        }
        budget.check(Limit::Search, seen.len())?;
        let Some(place) = rest.iter().position(|&number| number > 0) else {
            return Ok(true);
        };
        // Some period has to supply this place, and the order of a sum does not matter.
        for period in periods.iter().filter(|period| period[place] > 0) {
            waiting.push(moved(&rest, -1, period)?);
        }
    }
    Ok(false)
}
