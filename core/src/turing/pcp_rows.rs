//! The breadth-first search through rows of tiles whose halves agree so far.

use std::collections::VecDeque;
use std::rc::Rc;

use hashbrown::HashMap;

use super::{PartialMatch, Pcp};
use crate::{Alphabet, Budget, Recorder, Result, SymbolId, Word};

/// Symbols that may be remembered for each row allowed, which bounds memory as overhangs grow.
const SYMBOLS_PER_ROW: usize = 16;

/// Which half is ahead (0 for the top), and by what.
pub(super) type Overhang = (usize, Rc<[SymbolId]>);

pub(super) enum Grown {
    /// A shortest row whose overhang was wanted.
    Goal(Vec<usize>, Overhang),
    /// Every overhang was found, and none was wanted.
    All,
    /// No row of at most this many tiles was wanted.
    UpTo(usize),
}

pub(super) struct Rows<'a> {
    halves: Vec<[Vec<SymbolId>; 2]>,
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
            alphabet
                .encode(&if mirrored {
                    word.reversed()
                } else {
                    word.clone()
                })
                .unwrap_or_default()
        };
        let halves = problem
            .tiles()
            .iter()
            .map(|tile| [ids(&tile.top), ids(&tile.bottom)])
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
        self.seen
            .get(overhang)
            .map(|&node| self.row(self.tree[node].0, self.tree[node].1))
    }

    pub fn grow(
        &mut self,
        firsts: &[usize],
        most_tiles: usize,
        most_rows: usize,
        is_wanted: impl Fn(&Overhang) -> bool,
        budget: &Budget,
        working: &mut Recorder<PartialMatch>,
    ) -> Result<Grown> {
        let mut queue = VecDeque::from([(0, 0, (0, Rc::from([])))]);
        let mut symbols_left = most_rows.saturating_mul(SYMBOLS_PER_ROW);
        while let Some((node, length, overhang)) = queue.pop_front() {
            if length >= most_tiles || self.tree.len() > most_rows || symbols_left == 0 {
                return Ok(Grown::UpTo(length));
            }
            for &tile in if node == 0 { firsts } else { self.usable } {
                budget.progress(self.tree.len(), "rows")?;
                let Some(next) = self.extend(&overhang, tile) else {
                    continue;
                };
                let is_new =
                    *self.seen.entry(next.clone()).or_insert(self.tree.len()) == self.tree.len();
                working.record(|| PartialMatch {
                    row: self.row(node, tile),
                    overhang: self.alphabet.decode(&next.1),
                    top: next.0 == 0,
                    seen: !is_new,
                });
                if !is_new {
                    continue;
                }
                self.tree.push((node, tile));
                if is_wanted(&next) {
                    return Ok(Grown::Goal(self.row(node, tile), next));
                }
                symbols_left = symbols_left.saturating_sub(next.1.len());
                queue.push_back((self.tree.len() - 1, length + 1, next));
            }
        }
        Ok(Grown::All)
    }

    fn row(&self, node: usize, last: usize) -> Vec<usize> {
        let nodes = std::iter::successors(Some(node), |&node| Some(self.tree[node].0))
            .take_while(|&node| node > 0);
        let mut row: Vec<usize> = [last]
            .into_iter()
            .chain(nodes.map(|node| self.tree[node].1))
            .collect();
        row.reverse();
        row
    }

    /// The overhang after one more tile, unless the halves then disagree.
    fn extend(&self, (ahead, rest): &Overhang, tile: usize) -> Option<Overhang> {
        let added = &self.halves[tile][*ahead];
        let behind = &self.halves[tile][1 - ahead];
        if !rest
            .iter()
            .chain(added)
            .zip(behind)
            .all(|(one, other)| one == other)
        {
            return None;
        }
        Some(match behind.get(rest.len() + added.len()..) {
            Some(beyond) => (1 - ahead, beyond.into()),
            None => (*ahead, [&rest[..], added].concat()[behind.len()..].into()),
        })
    }
}
