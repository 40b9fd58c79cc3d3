//! The solutions of a case, as linear sets.
//!
//! Start from the set of all vectors, and cut it down by one atom after another. To cut a set,
//! split it into smaller ones until the atom is true on the whole of each or false on the whole.

use super::atom::{Atom, Test, tidied};
use super::linear_set::{LinearSet, moved};
use super::term::gcd;
use crate::{Budget, Error, Result};

/// The most sets that one atom may look at.
const MOST_SETS: usize = 50_000;

pub(super) fn too_many_cases() -> Error {
    Error::new("this condition splits into too many cases")
        .with_hint("try it with smaller constants or fewer conditions")
}

/// Which two periods are set against each other first. The solutions are the same either way, but
/// they are divided into sets differently.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pairing {
    /// The first with the last that opposes it.
    Outermost,
    /// The first two neighbours that oppose each other.
    Neighbours,
}

/// The vectors that satisfy all `atoms`, with at least `dimension` places. Each is in exactly one
/// of the sets, and is a sum of that set's base and periods in exactly one way.
pub fn solve(
    atoms: &[Atom],
    dimension: usize,
    pairing: Pairing,
    budget: &Budget,
) -> Result<Vec<LinearSet>> {
    let dimensions = atoms.iter().map(|atom| atom.term.dimension());
    let mut sets = vec![LinearSet::everything(
        dimensions.fold(dimension, usize::max),
    )];
    let Some(mut atoms) = tidied(atoms.iter().cloned())? else {
        return Ok(Vec::new());
    };
    // Equations leave the fewest sets, and remainders the most.
    atoms.sort_by_key(|atom| atom.test);
    for atom in &atoms {
        sets = cut(sets, atom, pairing, budget)?;
    }
    Ok(sets)
}

/// The members of the sets in `waiting` that satisfy `atom`.
pub fn cut(
    mut waiting: Vec<LinearSet>,
    atom: &Atom,
    pairing: Pairing,
    budget: &Budget,
) -> Result<Vec<LinearSet>> {
    let mut kept = Vec::new();
    let mut looked_at = 0;
    waiting.reverse();
    while let Some(set) = waiting.pop() {
        budget.tick()?;
        looked_at += 1;
        if looked_at > MOST_SETS {
            return Err(too_many_cases());
        }
        match split(&set, atom, pairing)? {
            Some(smaller) => waiting.extend(smaller.into_iter().rev()),
            None if atom.holds(&set.base)? => kept.push(set),
            None => {}
        }
    }
    Ok(kept)
}

/// A period that changes the value of the atom's term.
#[derive(Clone, Copy)]
struct Mover {
    index: usize,
    change: i64,
}

/// Smaller sets that make up `set`, or `None` if `atom` is on all of it what it is at the base.
fn split(set: &LinearSet, atom: &Atom, pairing: Pairing) -> Result<Option<Vec<LinearSet>>> {
    let mut movers = Vec::new();
    for (index, period) in set.periods.iter().enumerate() {
        let change = atom.term.change(period)?;
        let change = atom
            .test
            .modulus()
            .map_or(change, |modulus| change % modulus);
        if change != 0 {
            movers.push(Mover { index, change });
        }
    }
    let Some(&first) = movers.first() else {
        return Ok(None);
    };
    if let Some(modulus) = atom.test.modulus() {
        return by_remainder(set, first.index, modulus / gcd(modulus, first.change)).map(Some);
    }
    if let Some([left, right]) = opposed(&movers, pairing) {
        return by_cancelling(set, left, right).map(Some);
    }
    // The value now moves in one direction, so once it is past zero nothing changes.
    let value = atom.term.value(&set.base)?;
    let is_past_zero = match first.change > 0 {
        true => value > 0 || value == 0 && atom.test == Test::NotNegative,
        false => value < 0,
    };
    if is_past_zero {
        return Ok(None);
    }
    by_use(set, first.index).map(Some)
}

/// Two periods of which one raises the value and one lowers it.
fn opposed(movers: &[Mover], pairing: Pairing) -> Option<[Mover; 2]> {
    let differ = |[left, right]: &[Mover; 2]| (left.change > 0) != (right.change > 0);
    match pairing {
        Pairing::Outermost => movers
            .iter()
            .rev()
            .map(|&last| [movers[0], last])
            .find(differ),
        Pairing::Neighbours => movers
            .windows(2)
            .map(|pair| [pair[0], pair[1]])
            .find(differ),
    }
}

/// A period is used either never or at least once.
fn by_use(set: &LinearSet, index: usize) -> Result<Vec<LinearSet>> {
    let mut never = set.clone();
    let period = never.periods.remove(index);
    Ok(vec![never, set.advanced(1, &period)?])
}

/// A period is used in whole rounds of `round` times, and then fewer than `round` times more.
fn by_remainder(set: &LinearSet, index: usize, round: i64) -> Result<Vec<LinearSet>> {
    let period = &set.periods[index];
    let mut in_rounds = set.clone();
    in_rounds.periods[index] = moved(period, round - 1, period)?;
    first_steps(&in_rounds, period, round)
}

/// So many of `left` and so many of `right` cancel, and together make a new period. Use that as
/// often as possible: then too few of `left` remain to use it again, or else too few of `right`.
fn by_cancelling(set: &LinearSet, left: Mover, right: Mover) -> Result<Vec<LinearSet>> {
    let divisor = gcd(left.change, right.change);
    let lefts = right.change.abs() / divisor;
    let rights = left.change.abs() / divisor;
    let left_period = &set.periods[left.index];
    let right_period = &set.periods[right.index];
    let all_lefts = moved(left_period, lefts - 1, left_period)?;
    let together = moved(&all_lefts, rights, right_period)?;

    let mut few_left = set.clone();
    few_left.periods[left.index] = together.clone();
    let mut few_right = set.advanced(lefts, left_period)?;
    few_right.periods[right.index] = together;

    let mut sets = first_steps(&few_left, left_period, lefts)?;
    sets.extend(first_steps(&few_right, right_period, rights)?);
    Ok(sets)
}

/// `set` advanced by `step` 0 times, 1 time, and so on: `count` sets in all.
fn first_steps(set: &LinearSet, step: &[i64], count: i64) -> Result<Vec<LinearSet>> {
    if count > MOST_SETS as i64 {
        return Err(too_many_cases());
    }
    (0..count).map(|times| set.advanced(times, step)).collect()
}
