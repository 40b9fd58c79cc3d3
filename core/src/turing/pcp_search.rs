//! Shortest solutions of Post's correspondence problem, and simple proofs that there is none.
//!
//! The problem is undecidable, so the answer may be "unknown". Three things can prove that there is
//! no match: no tile can come first, or none last; counting symbols rules out so many tiles that
//! this is true of the rest; or the rows have finitely many overhangs, and all have been tried.

use std::cmp::Ordering;

use super::pcp_rows::{Grown, Overhang, PartialMatch, Rows};
use super::{Pcp, Tile};
use crate::{Bound, Budget, Limit, Recorder, Result, Symbol, Word};

/// The rows that the first, quick search may visit.
const FIRST_ATTEMPT: usize = 20_000;

/// What [`solve`] found.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Solution {
    /// A shortest match, as tiles counted from 0.
    Match(Vec<usize>),
    /// There is no match.
    None(Obstacle),
    /// No match has at most this many tiles, and the search stopped there.
    Unknown(Bound),
}

/// Why there is no match, once the tiles in `discarded` are set aside.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Obstacle {
    /// Tiles that no match can use, in the order in which that was shown.
    pub discarded: Vec<Surplus>,
    /// What is wrong with the others.
    pub cause: Cause,
}

/// Tiles that put one half ahead in some count, where no tile left puts it behind.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Surplus {
    /// The tiles, counted from 0.
    pub tiles: Vec<usize>,
    /// The symbol that is counted, or `None` for the length.
    pub symbol: Option<Symbol>,
    /// Whether it is the top that is ahead.
    pub top: bool,
}

/// The last step of an [`Obstacle`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cause {
    /// Every tile that could start a row was discarded.
    NothingLeft,
    /// No tile that may come first has one half a prefix of the other.
    NoStart,
    /// No tile has one half a suffix of the other.
    NoEnd,
    /// Rows have only this many different overhangs, and none leads to a match.
    Exhausted {
        /// How many.
        overhangs: usize,
        /// Whether the rows were built from their right end.
        backwards: bool,
    },
}

/// Searches rows of at most `most_tiles` tiles, shortest first: from the left, and when
/// [`Limit::Search`] stops that, from the right to meet it.
pub fn solve(
    problem: &Pcp,
    most_tiles: usize,
    budget: &Budget,
    working: &mut Recorder<PartialMatch>,
) -> Result<Solution> {
    let tiles = problem.tiles();
    // A proof that needs no counting is the easier one to follow.
    if let Some(cause) = fault_at_the_ends(problem, &(0..tiles.len()).collect::<Vec<_>>()) {
        return Ok(Solution::None(Obstacle {
            discarded: Vec::new(),
            cause,
        }));
    }
    let (usable, discarded) = discard(problem, budget)?;
    let none = |cause| {
        Solution::None(Obstacle {
            discarded: discarded.clone(),
            cause,
        })
    };
    if let Some(cause) = fault_at_the_ends(problem, &usable) {
        return Ok(none(cause));
    }
    // Meeting in the middle often succeeds long before one direction alone would reach the limit.
    let most_rows = budget.limit(Limit::Search);
    let mut found = meet(
        problem,
        &usable,
        most_tiles,
        most_rows.min(FIRST_ATTEMPT),
        budget,
        working,
    )?;
    if most_rows > FIRST_ATTEMPT
        && matches!(found, Solution::Unknown(Bound::Count(tiles, _)) if tiles < most_tiles)
    {
        found = meet(
            problem,
            &usable,
            most_tiles,
            most_rows,
            budget,
            &mut Recorder::off(),
        )?;
    }
    Ok(match found {
        Solution::None(obstacle) => none(obstacle.cause),
        found => found,
    })
}

/// Searches from the left as far as `most_rows` allows, and then from the right to meet that.
fn meet(
    problem: &Pcp,
    usable: &[usize],
    most_tiles: usize,
    most_rows: usize,
    budget: &Budget,
    working: &mut Recorder<PartialMatch>,
) -> Result<Solution> {
    let none = |cause| {
        Solution::None(Obstacle {
            discarded: Vec::new(),
            cause,
        })
    };
    let firsts = firsts(problem, usable);
    let mut forward = Rows::new(problem, usable, false);
    let reached = match forward.grow(
        &firsts,
        most_tiles,
        most_rows,
        Overhang::is_empty,
        budget,
        working,
    )? {
        Grown::Goal(row, _) => return Ok(Solution::Match(row)),
        Grown::All => {
            return Ok(none(Cause::Exhausted {
                overhangs: forward.count(),
                backwards: false,
            }));
        }
        Grown::UpTo(length) => length,
    };
    // Any longer match is a row of that length and an end that makes up its overhang. Ends are
    // tried shortest first, so the first that fits gives a shortest match.
    let start_for = |end: &Overhang| {
        let row = forward.row_with(&end.counterpart());
        row.filter(|row| row.len() <= reached)
    };
    let mut backward = Rows::new(problem, usable, true);
    let fits = |overhang: &Overhang| start_for(overhang).is_some();
    let length = match backward.grow(
        usable,
        most_tiles,
        most_rows / 2,
        fits,
        budget,
        &mut Recorder::off(),
    )? {
        Grown::Goal(end, overhang) if reached + end.len() <= most_tiles => {
            let mut row = start_for(&overhang).unwrap_or_default();
            row.extend(end.into_iter().rev());
            return Ok(Solution::Match(row));
        }
        Grown::Goal(..) => most_tiles,
        Grown::All => {
            return Ok(none(Cause::Exhausted {
                overhangs: backward.count(),
                backwards: true,
            }));
        }
        Grown::UpTo(length) => most_tiles.min(reached + length),
    };
    Ok(Solution::Unknown(Bound::Count(length, "tiles")))
}

/// The tiles among `usable` that may come first.
fn firsts(problem: &Pcp, usable: &[usize]) -> Vec<usize> {
    usable
        .iter()
        .copied()
        .filter(|&index| index == 0 || !problem.is_modified())
        .collect()
}

/// Why no row of `usable` tiles can start or end a match, if none can.
fn fault_at_the_ends(problem: &Pcp, usable: &[usize]) -> Option<Cause> {
    let tiles = problem.tiles();
    let firsts = firsts(problem, usable);
    let can_start =
        |Tile { top, bottom }: &Tile| top.starts_with(bottom) || bottom.starts_with(top);
    let can_end = |Tile { top, bottom }: &Tile| top.ends_with(bottom) || bottom.ends_with(top);
    if firsts.is_empty() {
        Some(Cause::NothingLeft)
    } else if !firsts.iter().any(|&index| can_start(&tiles[index])) {
        Some(Cause::NoStart)
    } else if !usable.iter().any(|&index| can_end(&tiles[index])) {
        Some(Cause::NoEnd)
    } else {
        None
    }
}

/// The tiles that counting cannot rule out, and why the others cannot be used.
///
/// The halves of a match have the same length, and as many of each symbol. So a tile that puts one
/// half ahead needs another that puts it behind. Discarding some tiles can strand others, so this
/// repeats until nothing changes.
fn discard(problem: &Pcp, budget: &Budget) -> Result<(Vec<usize>, Vec<Surplus>)> {
    let alphabet = problem.alphabet();
    let mut usable: Vec<usize> = (0..problem.tiles().len()).collect();
    let mut discarded = Vec::new();
    loop {
        let before = discarded.len();
        for symbol in [None]
            .into_iter()
            .chain(alphabet.symbols().iter().map(Some))
        {
            let count = |word: &Word| {
                word.iter()
                    .filter(|&other| symbol.is_none_or(|symbol| symbol == other))
                    .count()
            };
            let mut ahead = Vec::new();
            let mut behind = Vec::new();
            let mut level = Vec::new();
            for &index in &usable {
                budget.tick()?;
                let Tile { top, bottom } = &problem.tiles()[index];
                match count(top).cmp(&count(bottom)) {
                    Ordering::Greater => ahead.push(index),
                    Ordering::Less => behind.push(index),
                    Ordering::Equal => level.push(index),
                }
            }
            if ahead.is_empty() != behind.is_empty() {
                discarded.push(Surplus {
                    top: behind.is_empty(),
                    tiles: [ahead, behind].concat(),
                    symbol: symbol.cloned(),
                });
                usable = level;
                if fault_at_the_ends(problem, &usable).is_some() {
                    return Ok((usable, discarded));
                }
            }
        }
        if discarded.len() == before {
            return Ok((usable, discarded));
        }
    }
}
