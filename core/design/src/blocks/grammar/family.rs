//! The language of one variable, and the ways to take it apart.

use deltahat_core::arithmetic::{LinearSet, Vector};

use crate::blocks::case::Unit;
use crate::blocks::strata::ends;

/// The words whose exponents lie in one of some stratified sets.
#[derive(Clone, Debug)]
pub struct Family {
    pub units: Vec<Unit>,
    pub sets: Vec<LinearSet>,
}

impl PartialEq for Family {
    fn eq(&self, other: &Self) -> bool {
        self.units == other.units
            && self.sets.len() == other.sets.len()
            && self.sets.iter().all(|set| other.sets.contains(set))
    }
}

/// The blocks that some word of `set` has.
fn touched(set: &LinearSet) -> Vec<usize> {
    let vectors = || set.periods.iter().chain([&set.base]);
    (0..set.base.len())
        .filter(|&place| vectors().any(|vector| vector[place] != 0))
        .collect()
}

impl Family {
    /// Blocks that never occur are left out, so that the same language is known again elsewhere.
    pub fn new(units: &[Unit], sets: &[LinearSet]) -> Self {
        let mut kept: Vec<usize> = sets.iter().flat_map(touched).collect();
        kept.sort_unstable();
        kept.dedup();
        let shorten = |vector: &Vector| kept.iter().map(|&place| vector[place]).collect();
        let mut short = Vec::new();
        for set in sets {
            let periods = set.periods.iter().map(shorten).collect();
            let set = LinearSet {
                base: shorten(&set.base),
                periods,
            };
            if !short.contains(&set) {
                short.push(set);
            }
        }
        Self {
            units: kept.iter().map(|&place| units[place].clone()).collect(),
            sets: short,
        }
    }
}

/// What can be taken off the outside of every word of a set.
#[derive(Clone, Debug, PartialEq)]
pub enum Layer {
    /// Any number of a period that reaches both ends.
    Loop(Vector),
    /// A word of another set, at the start.
    Prefix(LinearSet),
    /// A word of another set, at the end.
    Suffix(LinearSet),
}

/// The layers of `set`, the best first, each with what is left under it. A stratified set with a
/// period always has one.
pub fn layers(set: &LinearSet) -> Vec<(Layer, LinearSet)> {
    let touched = touched(set);
    let (Some(&first), Some(&last)) = (touched.first(), touched.last()) else {
        return Vec::new();
    };
    if set.periods.is_empty() {
        return Vec::new();
    }
    let mut found = Vec::new();
    for period in set
        .periods
        .iter()
        .filter(|period| ends(period) == (first, last))
    {
        found.push((Layer::Loop(period.clone()), without(set, period)));
    }
    for &place in touched.iter().filter(|&&place| place < last) {
        if let Some([left, right]) = cut(set, place) {
            found.push((Layer::Prefix(left.clone()), right.clone()));
            found.push((Layer::Suffix(right), left));
        }
    }
    found
}

pub fn without(set: &LinearSet, period: &Vector) -> LinearSet {
    let mut rest = set.clone();
    rest.periods.retain(|other| other != period);
    rest
}

/// Two sets whose concatenation is `set`, and which meet in the block `place` or just after it.
fn cut(set: &LinearSet, place: usize) -> Option<[LinearSet; 2]> {
    let spans = || set.periods.iter().map(|period| ends(period));
    if spans().any(|(start, end)| start < place && place < end) {
        return None;
    }
    let is_shared = spans().any(|(start, end)| start == place && place < end);
    let mut left_base = set.base.clone();
    left_base[place + 1..].fill(0);
    if is_shared {
        // As in a^n b^n · b^m c^m. The left takes the b's that go with its own a's.
        let arriving = |period: &&Vector| ends(period).0 < place && ends(period).1 == place;
        let period = set.periods.iter().find(arriving)?;
        let start = ends(period).0;
        let share = (set.base[start] / period[start]).saturating_mul(period[place]);
        left_base[place] = share.min(set.base[place]);
    }
    let right_base = set
        .base
        .iter()
        .zip(&left_base)
        .map(|(all, left)| all - left)
        .collect();
    let goes_left = |period: &Vector| ends(period).0 < place + usize::from(!is_shared);
    let (left_periods, right_periods) = set.periods.iter().cloned().partition(goes_left);
    Some([
        LinearSet {
            base: left_base,
            periods: left_periods,
        },
        LinearSet {
            base: right_base,
            periods: right_periods,
        },
    ])
}
