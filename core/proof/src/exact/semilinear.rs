//! Unions of linear sets, under the operations that union, concatenation and star become when the
//! order of symbols is forgotten.

use deltahat_core::arithmetic::{LinearSet, Vector, is_sum_of};
use deltahat_core::{Budget, Error, Result};

/// A count above this belongs to a word too long to be of use.
const LARGEST: i64 = 1 << 40;

/// The vectors that are in any of the sets.
#[derive(Clone, Default)]
pub struct Semilinear(pub Vec<LinearSet>);

impl Semilinear {
    pub fn point(base: Vector) -> Self {
        let periods = Vec::new();
        Self(vec![LinearSet { base, periods }])
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Adds the members of `other`.
    pub fn include(&mut self, other: Self, budget: &Budget) -> Result<()> {
        other
            .0
            .into_iter()
            .try_for_each(|set| self.add(set, budget))
    }

    /// Each member of this added to each of `other`.
    pub fn plus(&self, other: &Self, budget: &Budget) -> Result<Self> {
        let mut sums = Self::default();
        for one in &self.0 {
            for another in &other.0 {
                let base = one.advanced(1, &another.base)?.base;
                if base.iter().any(|&count| count > LARGEST) {
                    return Err(Error::new("the words of this grammar are too long"));
                }
                let periods = fewest([&one.periods[..], &another.periods].concat(), budget)?;
                sums.add(LinearSet { base, periods }, budget)?;
            }
        }
        Ok(sums)
    }

    /// The sums of any number of members, each of which has `dimension` places.
    pub fn star(&self, dimension: usize, budget: &Budget) -> Result<Self> {
        let nothing = Self::point(vec![0; dimension]);
        let mut sums = nothing.clone();
        for set in &self.0 {
            // A set is used never, or once with its base as one more period.
            let mut used = set.clone();
            used.periods.push(set.base.clone());
            used.periods = fewest(used.periods, budget)?;
            let mut repeated = nothing.clone();
            repeated.add(used, budget)?;
            sums = sums.plus(&repeated, budget)?;
        }
        Ok(sums)
    }

    /// Whether each set of `other` lies within one of these. If not, it may still lie in several.
    pub fn plainly_includes(&self, other: &Self, budget: &Budget) -> Result<bool> {
        for set in &other.0 {
            if !self.covers(set, budget)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn covers(&self, set: &LinearSet, budget: &Budget) -> Result<bool> {
        for own in &self.0 {
            if includes(own, set, budget)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Adds `set`, and keeps the sets few.
    fn add(&mut self, mut set: LinearSet, budget: &Budget) -> Result<()> {
        if self.covers(&set, budget)? {
            return Ok(());
        }
        while let Some(base) = self.earlier_base(&set, budget)? {
            set.base = base;
        }
        let mut kept = Vec::new();
        for own in std::mem::take(&mut self.0) {
            if !includes(&set, &own, budget)? {
                kept.push(own);
            }
        }
        kept.push(set);
        self.0 = kept;
        Ok(())
    }

    /// A base one period back from that of `set`, if all that it would add is here already. So
    /// {0} and {1, 2, …} become one set.
    fn earlier_base(&self, set: &LinearSet, budget: &Budget) -> Result<Option<Vector>> {
        for (index, period) in set.periods.iter().enumerate() {
            if !is_at_most(period, &set.base) {
                continue;
            }
            let mut added = set.advanced(-1, period)?;
            added.periods.remove(index);
            if self.covers(&added, budget)? {
                return Ok(Some(added.base));
            }
        }
        Ok(None)
    }
}

fn is_at_most(small: &[i64], large: &[i64]) -> bool {
    small.iter().zip(large).all(|(small, large)| small <= large)
}

/// True only if every member of `inner` is in `outer`.
fn includes(outer: &LinearSet, inner: &LinearSet, budget: &Budget) -> Result<bool> {
    budget.tick()?;
    if !is_at_most(&outer.base, &inner.base) {
        return Ok(false);
    }
    for period in &inner.periods {
        if !is_sum(period, &outer.periods, budget)? {
            return Ok(false);
        }
    }
    let places = inner.base.iter().zip(&outer.base);
    let gap: Vector = places.map(|(inner, outer)| inner - outer).collect();
    is_sum(&gap, &outer.periods, budget)
}

/// As [`is_sum_of`], which is spared the questions that a glance answers.
fn is_sum(target: &Vector, periods: &[Vector], budget: &Budget) -> Result<bool> {
    if is_zero(target) || periods.contains(target) {
        return Ok(true);
    }
    let can_supply = |place: usize| {
        let supplies = |period: &Vector| period[place] > 0 && is_at_most(period, target);
        target[place] == 0 || periods.iter().any(supplies)
    };
    Ok((0..target.len()).all(can_supply) && is_sum_of(target, periods, budget)?)
}

fn is_zero(vector: &[i64]) -> bool {
    vector.iter().all(|&count| count == 0)
}

/// The periods that are not sums of others.
fn fewest(mut periods: Vec<Vector>, budget: &Budget) -> Result<Vec<Vector>> {
    // The parts of a sum come before it in this order.
    periods.sort_unstable();
    let mut kept = Vec::new();
    for period in periods {
        if !is_sum(&period, &kept, budget)? {
            kept.push(period);
        }
    }
    Ok(kept)
}
