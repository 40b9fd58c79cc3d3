//! The breadth-first search through rows of tiles whose halves agree so far.
//!
//! How a row can go on depends only on its *overhang*: what one half has beyond the other. So of
//! the rows with one overhang only the first is extended. The invariant: rows are found in order of
//! length, so that first row is a shortest. A match is a row with no overhang.

use std::collections::VecDeque;
use std::rc::Rc;

use hashbrown::HashMap;

use super::Pcp;
use crate::{Alphabet, Budget, Recorder, Result, SymbolId, Word};

/// Symbols that may be remembered for each row allowed, which bounds memory as overhangs grow.
const SYMBOLS_PER_ROW: usize = 16;

/// A row whose halves agree as far as both go: the working of [`solve`](super::solve).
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

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Half {
    Top,
    Bottom,
}

impl Half {
    fn other(self) -> Self {
        match self {
            Half::Top => Half::Bottom,
            Half::Bottom => Half::Top,
        }
    }
}

/// Which half is ahead, and by what.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Overhang {
    ahead: Half,
    rest: Rc<[SymbolId]>,
}

impl Overhang {
    pub fn is_empty(&self) -> bool {
        self.rest.is_empty()
    }

    /// For an end that was built from the right, the overhang of the rows that it finishes.
    pub fn counterpart(&self) -> Self {
        Self {
            ahead: self.ahead.other(),
            rest: self.rest.iter().rev().copied().collect(),
        }
    }
}

/// The place of the empty row in the tree of rows.
const EMPTY_ROW: usize = 0;

pub(super) enum Grown {
    /// A shortest row whose overhang was wanted.
    Goal(Vec<usize>, Overhang),
    /// Every overhang was found, and none was wanted.
    All,
    /// No row of at most this many tiles was wanted.
    UpTo(usize),
}

pub(super) struct Rows<'a> {
    /// The top and bottom of each tile.
    halves: Vec<(Vec<SymbolId>, Vec<SymbolId>)>,
    alphabet: Alphabet,
    usable: &'a [usize],
    /// For each row, the row that it extends and its last tile. The first is the empty row.
    tree: Vec<(usize, usize)>,
    /// The first row with each overhang.
    seen: HashMap<Overhang, usize>,
}

impl<'a> Rows<'a> {
    /// If `mirrored`, rows and words are read from the right.
    pub fn new(problem: &Pcp, usable: &'a [usize], mirrored: bool) -> Self {
        let alphabet = problem.alphabet();
        let ids = |word: &Word| {
            let word = if mirrored {
                word.reversed()
            } else {
                word.clone()
            };
            alphabet.encode(&word).unwrap_or_default()
        };
        let halves = problem
            .tiles()
            .iter()
            .map(|tile| (ids(&tile.top), ids(&tile.bottom)))
            .collect();
        Self {
            halves,
            alphabet,
            usable,
            tree: vec![(0, 0)],
            seen: HashMap::new(),
        }
    }

    /// The number of overhangs found.
    pub fn count(&self) -> usize {
        self.seen.len()
    }

    pub fn row_with(&self, overhang: &Overhang) -> Option<Vec<usize>> {
        let (node, last) = self.tree[*self.seen.get(overhang)?];
        Some(self.row(node, last))
    }

    /// Finds the rows that start with one of `firsts`, until one is wanted or a bound is reached.
    pub fn grow(
        &mut self,
        firsts: &[usize],
        most_tiles: usize,
        most_rows: usize,
        is_wanted: impl Fn(&Overhang) -> bool,
        budget: &Budget,
        working: &mut Recorder<PartialMatch>,
    ) -> Result<Grown> {
        let level = Overhang {
            ahead: Half::Top,
            rest: Rc::from([]),
        };
        let mut queue = VecDeque::from([(EMPTY_ROW, 0, level)]);
        let mut symbols_left = most_rows.saturating_mul(SYMBOLS_PER_ROW);
        while let Some((node, length, overhang)) = queue.pop_front() {
            if length >= most_tiles || self.tree.len() > most_rows || symbols_left == 0 {
                return Ok(Grown::UpTo(length));
            }
            let tiles = if node == EMPTY_ROW {
                firsts
            } else {
                self.usable
            };
            for &tile in tiles {
                budget.progress(self.tree.len(), "rows")?;
                let Some(next) = self.extend(&overhang, tile) else {
                    continue;
                };
                let fresh = self.tree.len();
                let is_new = *self.seen.entry(next.clone()).or_insert(fresh) == fresh;
                working.record(|| PartialMatch {
                    row: self.row(node, tile),
                    overhang: self.alphabet.decode(&next.rest),
                    top: next.ahead == Half::Top,
                    seen: !is_new,
                });
                if !is_new {
                    continue;
                }
                self.tree.push((node, tile));
                if is_wanted(&next) {
                    return Ok(Grown::Goal(self.row(node, tile), next));
                }
                symbols_left = symbols_left.saturating_sub(next.rest.len());
                queue.push_back((fresh, length + 1, next));
            }
        }
        Ok(Grown::All)
    }

    /// The tiles of the row at `node`, followed by `last`.
    fn row(&self, mut node: usize, last: usize) -> Vec<usize> {
        let mut row = vec![last];
        while node != EMPTY_ROW {
            let (parent, tile) = self.tree[node];
            row.push(tile);
            node = parent;
        }
        row.reverse();
        row
    }

    /// The overhang after one more tile, unless the halves then disagree.
    fn extend(&self, Overhang { ahead, rest }: &Overhang, tile: usize) -> Option<Overhang> {
        let (top, bottom) = &self.halves[tile];
        let (added, behind) = match ahead {
            Half::Top => (top, bottom),
            Half::Bottom => (bottom, top),
        };
        // The leading half goes on with `rest` and then `added`, and the other with `behind`.
        let mut columns = rest.iter().chain(added).zip(behind);
        if columns.any(|(one, other)| one != other) {
            return None;
        }
        let lead = rest.len() + added.len();
        if behind.len() >= lead {
            Some(Overhang {
                ahead: ahead.other(),
                rest: behind[lead..].into(),
            })
        } else {
            let leading = [&rest[..], added].concat();
            Some(Overhang {
                ahead: *ahead,
                rest: leading[behind.len()..].into(),
            })
        }
    }
}
