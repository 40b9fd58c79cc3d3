//! Sorted lists of words of one length. They are flat and are combined by merging, so that nothing
//! is sorted, rehashed or freed word by word while an interrupt waits.

use std::cmp::Ordering;
use std::rc::Rc;

use crate::{Budget, Limit, Result, SymbolId};

/// Counts of trees stop here.
pub(super) const MANY_TREES: u8 = 2;

/// Different words of one length, in order, each with 1 if it has one tree or 2 if it has more.
#[derive(Default)]
pub(super) struct WordList {
    length: usize,
    symbols: Vec<SymbolId>,
    trees: Vec<u8>,
}

impl WordList {
    /// The list of just `word`, or an empty one if it has no trees.
    pub fn of(word: &[SymbolId], trees: u8) -> Self {
        if trees == 0 {
            return Self::default();
        }
        Self {
            length: word.len(),
            symbols: word.to_vec(),
            trees: vec![trees],
        }
    }

    fn with_room(length: usize, words: usize, budget: &Budget) -> Result<Self> {
        budget.reserve(words.saturating_mul(length * size_of::<SymbolId>() + 1))?;
        Ok(Self {
            length,
            symbols: Vec::with_capacity(words * length),
            trees: Vec::with_capacity(words),
        })
    }

    /// The length of each word.
    pub fn length(&self) -> usize {
        self.length
    }

    pub fn count(&self) -> usize {
        self.trees.len()
    }

    pub fn iter(&self) -> impl Iterator<Item = (&[SymbolId], u8)> {
        self.trees
            .iter()
            .enumerate()
            .map(|(at, &trees)| (&self.symbols[at * self.length..][..self.length], trees))
    }

    fn push(&mut self, front: &[SymbolId], back: &[SymbolId], trees: u8) {
        self.symbols.extend_from_slice(front);
        self.symbols.extend_from_slice(back);
        self.trees.push(trees.min(MANY_TREES));
    }

    /// The same words, each with more than one tree.
    pub fn ambiguous(&self, budget: &Budget) -> Result<Self> {
        let mut copy = Self::with_room(self.length, self.count(), budget)?;
        for (word, _) in self.iter() {
            budget.tick()?;
            copy.push(word, &[], MANY_TREES);
        }
        Ok(copy)
    }

    /// Each of these words followed by each of `other`.
    pub fn product(&self, other: &Self, budget: &Budget) -> Result<Self> {
        let words = self.count().saturating_mul(other.count());
        budget.check(Limit::Words, words)?;
        let mut product = Self::with_room(self.length + other.length, words, budget)?;
        for (front, front_trees) in self.iter() {
            for (back, back_trees) in other.iter() {
                budget.tick()?;
                product.push(front, back, front_trees * back_trees);
            }
        }
        Ok(product)
    }

    /// The words of both, as in merge sort. A word that is in both has the trees of both.
    fn merged(&self, other: &Self, budget: &Budget) -> Result<Self> {
        let mut merged = Self::with_room(self.length, self.count() + other.count(), budget)?;
        let mut mine = self.iter().peekable();
        let mut theirs = other.iter().peekable();
        loop {
            budget.check(Limit::Words, merged.count())?;
            let (word, trees) = match (mine.peek().copied(), theirs.peek().copied()) {
                (None, None) => break,
                (Some(entry), None) => {
                    mine.next();
                    entry
                }
                (None, Some(entry)) => {
                    theirs.next();
                    entry
                }
                (Some((one, one_trees)), Some((other, other_trees))) => match one.cmp(other) {
                    Ordering::Less => {
                        mine.next();
                        (one, one_trees)
                    }
                    Ordering::Greater => {
                        theirs.next();
                        (other, other_trees)
                    }
                    Ordering::Equal => {
                        mine.next();
                        theirs.next();
                        (one, one_trees + other_trees)
                    }
                },
            };
            merged.push(word, &[], trees);
        }
        merged.symbols.shrink_to_fit();
        Ok(merged)
    }
}

/// The union of lists of one length, with their trees added up. Only lists of like size are merged
/// on the way, so each word is copied a logarithmic number of times.
#[derive(Default)]
pub(super) struct Union(Vec<Rc<WordList>>);

impl Union {
    pub fn add(&mut self, mut list: Rc<WordList>, budget: &Budget) -> Result<()> {
        while let Some(earlier) = self.0.pop_if(|earlier| earlier.count() <= 2 * list.count()) {
            list = earlier.merged(&list, budget)?.into();
        }
        self.0.push(list);
        Ok(())
    }

    /// The union, unless nothing was added.
    pub fn finish(mut self, budget: &Budget) -> Result<Option<Rc<WordList>>> {
        let Some(mut all) = self.0.pop() else {
            return Ok(None);
        };
        while let Some(list) = self.0.pop() {
            all = list.merged(&all, budget)?.into();
        }
        Ok(Some(all))
    }
}
