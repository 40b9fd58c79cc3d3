//! Shortest solutions of Post's correspondence problem, and simple proofs that there is none.

use std::cmp::Ordering;
use std::collections::{HashSet, VecDeque};
use std::rc::Rc;

use super::{Pcp, Tile};
use crate::{Alphabet, Bound, Budget, Limit, Recorder, Result, Symbol, SymbolId, Word};

/// Symbols that may be remembered for each row allowed, which bounds memory as overhangs grow.
const SYMBOLS_PER_ROW: usize = 16;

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
    /// Rows have only this many different overhangs, and none is empty.
    Exhausted {
        /// How many.
        overhangs: usize,
        /// Whether the rows were built from their right end.
        backwards: bool,
    },
}

/// A row whose halves agree as far as both go: the working of [`solve`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PartialMatch {
    /// The tiles, counted from 0.
    pub row: Vec<usize>,
    /// What the longer half has beyond the shorter.
    pub overhang: Word,
    /// Whether the top is the longer.
    pub top: bool,
    /// Whether an earlier row has the same overhang, so that this one need not be extended.
    pub seen: bool,
}

/// Searches rows of at most `most_tiles` tiles, shortest first.
pub fn solve(
    problem: &Pcp,
    most_tiles: usize,
    budget: &Budget,
    working: &mut Recorder<PartialMatch>,
) -> Result<Solution> {
    let tiles = problem.tiles();
    // A proof that needs no counting is the easier one to follow.
    if let Some(cause) = fault_at_the_ends(problem, &(0..tiles.len()).collect::<Vec<_>>()) {
        return Ok(Solution::None(Obstacle { discarded: Vec::new(), cause }));
    }
    let (usable, discarded) = discard(problem, budget)?;
    let none = |cause| Solution::None(Obstacle { discarded: discarded.clone(), cause });
    if let Some(cause) = fault_at_the_ends(problem, &usable) {
        return Ok(none(cause));
    }
    let firsts = firsts(problem, &usable);
    let mut search = Search::new(tiles, problem.alphabet(), usable, budget);
    let bound = match search.run(&firsts, most_tiles, budget.limit(Limit::Search), working)? {
        Found::Match(row) => return Ok(Solution::Match(row)),
        Found::Nothing(overhangs) => return Ok(none(Cause::Exhausted { overhangs, backwards: false })),
        Found::NothingUpTo(length) => Solution::Unknown(Bound::Count(length, "tiles")),
    };
    if problem.is_modified() {
        return Ok(bound);
    }
    // Many instances that branch without end from the left run into a wall from the right.
    search.halves.iter_mut().flatten().for_each(|half| half.reverse());
    Ok(match search.run(&firsts, most_tiles, budget.limit(Limit::Search) / 4, &mut Recorder::off())? {
        Found::Match(row) => Solution::Match(row.into_iter().rev().collect()),
        Found::Nothing(overhangs) => none(Cause::Exhausted { overhangs, backwards: true }),
        Found::NothingUpTo(_) => bound,
    })
}

/// The tiles among `usable` that may come first.
fn firsts(problem: &Pcp, usable: &[usize]) -> Vec<usize> {
    usable.iter().copied().filter(|&index| index == 0 || !problem.is_modified()).collect()
}

fn fault_at_the_ends(problem: &Pcp, usable: &[usize]) -> Option<Cause> {
    let (tiles, firsts) = (problem.tiles(), firsts(problem, usable));
    let can_start = |Tile { top, bottom }: &Tile| top.starts_with(bottom) || bottom.starts_with(top);
    let can_end = |Tile { top, bottom }: &Tile| top.ends_with(bottom) || bottom.ends_with(top);
    if firsts.is_empty() {
        Some(Cause::NothingLeft)
    } else if !firsts.iter().any(|&index| can_start(&tiles[index])) {
        Some(Cause::NoStart)
    } else {
        (!usable.iter().any(|&index| can_end(&tiles[index]))).then_some(Cause::NoEnd)
    }
}

/// The tiles that counting cannot rule out, and why the others cannot be used.
fn discard(problem: &Pcp, budget: &Budget) -> Result<(Vec<usize>, Vec<Surplus>)> {
    let alphabet = problem.alphabet();
    let (mut usable, mut discarded): (Vec<usize>, _) = ((0..problem.tiles().len()).collect(), Vec::new());
    loop {
        let before = discarded.len();
        for symbol in [None].into_iter().chain(alphabet.symbols().iter().map(Some)) {
            let count = |word: &Word| word.iter().filter(|&other| symbol.is_none_or(|symbol| symbol == other)).count();
            let (mut ahead, mut behind, mut level) = (Vec::new(), Vec::new(), Vec::new());
            for &index in &usable {
                budget.tick()?;
                match count(&problem.tiles()[index].top).cmp(&count(&problem.tiles()[index].bottom)) {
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

enum Found {
    Match(Vec<usize>),
    Nothing(usize),
    NothingUpTo(usize),
}

/// Which half is ahead (0 for the top), and by what.
type Overhang = (usize, Rc<[SymbolId]>);

struct Search<'a> {
    halves: Vec<[Vec<SymbolId>; 2]>,
    alphabet: Alphabet,
    usable: Vec<usize>,
    budget: &'a Budget,
}

impl<'a> Search<'a> {
    fn new(tiles: &[Tile], alphabet: Alphabet, usable: Vec<usize>, budget: &'a Budget) -> Self {
        let ids = |word: &Word| alphabet.encode(word).unwrap_or_default();
        Self {
            halves: tiles.iter().map(|tile| [ids(&tile.top), ids(&tile.bottom)]).collect(),
            alphabet,
            usable,
            budget,
        }
    }

    fn run(
        &self,
        firsts: &[usize],
        most_tiles: usize,
        most_rows: usize,
        working: &mut Recorder<PartialMatch>,
    ) -> Result<Found> {
        // For each row, the row that it extends and its last tile.
        let mut tree = vec![(0, 0)];
        let row = |tree: &[(usize, usize)], node: usize, last: usize| {
            let nodes = std::iter::successors(Some(node), |&node| Some(tree[node].0)).take_while(|&node| node > 0);
            let mut row: Vec<usize> = [last].into_iter().chain(nodes.map(|node| tree[node].1)).collect();
            row.reverse();
            row
        };
        let mut seen = HashSet::new();
        let mut queue = VecDeque::from([(0, 0, (0, Rc::from([])))]);
        let mut symbols_left = most_rows.saturating_mul(SYMBOLS_PER_ROW);
        while let Some((node, length, overhang)) = queue.pop_front() {
            if length >= most_tiles || tree.len() > most_rows || symbols_left == 0 {
                return Ok(Found::NothingUpTo(length));
            }
            for &tile in if node == 0 { firsts } else { &self.usable } {
                self.budget.progress(tree.len(), "rows")?;
                let Some(next) = self.extend(&overhang, tile) else { continue };
                let is_new = seen.insert(next.clone());
                working.record(|| PartialMatch {
                    row: row(&tree, node, tile),
                    overhang: self.alphabet.decode(&next.1),
                    top: next.0 == 0,
                    seen: !is_new,
                });
                if next.1.is_empty() {
                    return Ok(Found::Match(row(&tree, node, tile)));
                }
                if is_new {
                    symbols_left = symbols_left.saturating_sub(next.1.len());
                    tree.push((node, tile));
                    queue.push_back((tree.len() - 1, length + 1, next));
                }
            }
        }
        Ok(Found::Nothing(seen.len()))
    }

    /// The overhang after one more tile, unless the halves then disagree.
    fn extend(&self, (ahead, rest): &Overhang, tile: usize) -> Option<Overhang> {
        let (added, behind) = (&self.halves[tile][*ahead], &self.halves[tile][1 - ahead]);
        if !rest.iter().chain(added).zip(behind).all(|(one, other)| one == other) {
            return None;
        }
        Some(match behind.get(rest.len() + added.len()..) {
            Some(beyond) => (1 - ahead, beyond.into()),
            None => (*ahead, rest.iter().chain(added).skip(behind.len()).copied().collect()),
        })
    }
}
