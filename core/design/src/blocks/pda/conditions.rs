//! Sorts the conditions on the blocks' counts into those for the stack and those for the states.

use std::cmp::Ordering;

use deltahat_core::Result;
use deltahat_core::arithmetic::{Atom, Term, Test};

use super::draft::Cell;
use crate::blocks::notation::{modulo, remainder, side};

/// The first and the last block that `term` counts.
fn span(term: &Term) -> (usize, usize) {
    let first = term.parts().next().map_or(0, |(block, _)| block);
    (first, term.dimension().saturating_sub(1))
}

/// A comparison of some blocks with others. The stack holds the difference of its two sides.
pub struct Counter {
    /// Its first block counts up.
    pub difference: Term,
    /// The signs that the difference may have in the end.
    allowed: Vec<Ordering>,
}

impl Counter {
    fn new(atom: &Atom) -> Result<Self> {
        use Ordering::{Equal, Greater, Less};
        let is_strict = atom.test == Test::NotNegative && atom.term.constant() < 0;
        let mut difference = atom.term.shifted(i64::from(is_strict))?;
        let mut allowed = match atom.test {
            Test::Zero => vec![Equal],
            Test::NotZero => vec![Less, Greater],
            _ if is_strict => vec![Greater],
            _ => vec![Equal, Greater],
        };
        if difference.coefficient(span(&difference).0) < 0 {
            difference = difference.times(-1)?;
            allowed = allowed.into_iter().map(Ordering::reverse).collect();
        }
        Ok(Self {
            difference,
            allowed,
        })
    }

    pub fn last_block(&self) -> usize {
        span(&self.difference).1
    }

    pub fn is_equation(&self) -> bool {
        self.allowed == [Ordering::Equal]
    }

    pub fn allows(&self, sign: Ordering) -> bool {
        self.allowed.contains(&sign)
    }

    /// Whether it is bound to hold, when the difference has this `sign` in this `block`.
    pub fn is_settled(&self, sign: Ordering, block: usize) -> bool {
        let can_go = |way: Ordering| {
            let mut parts = self.difference.parts();
            parts.any(|(at, weight)| at >= block && weight.cmp(&0) == way)
        };
        let is_possible = |end: &Ordering| *end == sign || can_go(end.cmp(&sign));
        let signs = [Ordering::Less, Ordering::Equal, Ordering::Greater];
        !self.is_equation()
            && signs
                .into_iter()
                .filter(is_possible)
                .all(|end| self.allows(end))
    }

    /// Whether `inner` starts and ends between two neighbouring blocks of this one.
    pub fn encloses(&self, inner: &Counter) -> bool {
        let (first, last) = span(&self.difference);
        let (inner_first, inner_last) = span(&inner.difference);
        first < inner_first
            && inner_last < last
            && (inner_first..=inner_last).all(|block| self.difference.coefficient(block) == 0)
    }
}

/// Counter number k has the marks 2k, for a positive difference, and 2k + 1.
pub fn mark(counter: usize, sign: Ordering) -> Cell {
    Cell::Mark(2 * counter + usize::from(sign == Ordering::Less))
}

/// The counter that `cell` belongs to, and the sign of its difference.
pub fn owner(cell: Cell) -> Option<(usize, Ordering)> {
    match cell {
        Cell::Bottom => None,
        Cell::Mark(index) if index % 2 == 0 => Some((index / 2, Ordering::Greater)),
        Cell::Mark(index) => Some((index / 2, Ordering::Less)),
    }
}

/// A remainder, or a comparison with a constant. The states keep a sum, but only as far as needed.
pub struct Tally {
    atom: Atom,
    /// What each block adds, which is never negative.
    sum: Term,
    /// Whether the atom's term grows with the sum (1) or falls (-1).
    direction: i64,
}

impl Tally {
    fn new(atom: &Atom, direction: i64) -> Result<Self> {
        let sum = match atom.test.modulus() {
            Some(modulus) => modulo(&atom.term, modulus)?,
            None => atom.term.without_constant().times(direction)?,
        };
        Ok(Self {
            atom: atom.clone(),
            sum,
            direction,
        })
    }

    pub fn last_block(&self) -> usize {
        span(&self.sum).1
    }

    /// From this sum on, the atom's truth stays the same.
    fn ceiling(&self) -> i64 {
        let is_lower_bound = self.atom.test == Test::NotNegative && self.direction > 0;
        self.atom.term.constant().abs() + i64::from(!is_lower_bound)
    }

    /// What `kept` becomes with one more unit of `block`.
    pub fn after(&self, kept: i64, block: usize) -> i64 {
        let sum = kept + self.sum.coefficient(block);
        self.atom
            .test
            .modulus()
            .map_or(sum.min(self.ceiling()), |modulus| sum % modulus)
    }

    pub fn holds(&self, kept: i64) -> bool {
        self.atom
            .test
            .allows(self.direction * kept + self.atom.term.constant())
    }

    /// What `kept` says about the counts, if the sum has begun by `block`.
    pub fn fact(&self, kept: i64, block: usize, names: &[String]) -> Option<String> {
        let sum = side(&self.sum, 1, names);
        (span(&self.sum).0 <= block).then(|| match self.atom.test.modulus() {
            Some(modulus) => remainder(&self.sum, modulus, "=", kept, names),
            None if kept == self.ceiling() => format!("{sum} ≥ {kept}"),
            None => format!("{sum} = {kept}"),
        })
    }
}

pub struct Conditions {
    /// In the order of their first blocks.
    pub counters: Vec<Counter>,
    pub tallies: Vec<Tally>,
}

impl Conditions {
    /// `None` if one stack cannot keep all the differences without guessing.
    pub fn new(atoms: &[Atom]) -> Result<Option<Self>> {
        let mut counters = Vec::new();
        let mut tallies = Vec::new();
        for atom in atoms {
            let rises = atom.term.parts().any(|(_, weight)| weight > 0);
            let falls = atom.term.parts().any(|(_, weight)| weight < 0);
            match atom.test.modulus() {
                Some(_) => tallies.push(Tally::new(atom, 1)?),
                None if rises && falls => counters.push(Counter::new(atom)?),
                None => tallies.push(Tally::new(atom, if rises { 1 } else { -1 })?),
            }
        }
        counters.sort_by_key(|counter| span(&counter.difference));
        for (index, later) in counters.iter().enumerate() {
            for earlier in &counters[..index] {
                // Only an equation leaves nothing on the stack to hide what lies under it.
                let follows = earlier.last_block() < span(&later.difference).0;
                let fits = follows && earlier.is_equation()
                    || earlier.encloses(later) && later.is_equation();
                // A constant is pushed at the start, which suits only the first counter.
                if !fits || later.difference.constant() != 0 {
                    return Ok(None);
                }
            }
        }
        Ok(Some(Self { counters, tallies }))
    }

    /// The counter that is no equation. There is at most one, and none encloses or follows it.
    pub fn inequality(&self) -> Option<usize> {
        self.counters
            .iter()
            .position(|counter| !counter.is_equation())
    }
}
