//! Sorted lists of words of one length. They are flat and are combined by merging, so that nothing
//! is sorted, rehashed or freed word by word while an interrupt waits.

use std::cmp::Ordering;
use std::rc::Rc;

use crate::{Budget, Limit, Result, SymbolId};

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
        self.trees.push(trees.min(2));
    }

    /// The same words, each with more than one tree.
    pub fn ambiguous(&self, budget: &Budget) -> Result<Self> {
        let mut copy = Self::with_room(self.length, self.count(), budget)?;
        for (word, _) in self.iter() {
            budget.tick()?;
            copy.push(word, &[], 2);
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

    fn merged(&self, other: &Self, budget: &Budget) -> Result<Self> {
        let mut merged = Self::with_room(self.length, self.count() + other.count(), budget)?;
        let mut mine = self.iter().peekable();
        let mut theirs = other.iter().peekable();
        loop {
            budget.check(Limit::Words, merged.count())?;
            let order = match (mine.peek(), theirs.peek()) {
                (Some((one, _)), Some((other, _))) => one.cmp(other),
                (Some(_), None) => Ordering::Less,
                (None, _) => Ordering::Greater,
            };
            let least = [
                mine.next_if(|_| order.is_le()),
                theirs.next_if(|_| order.is_ge()),
            ];
            let Some((word, _)) = least[0].or(least[1]) else {
                break;
            };
            merged.push(
                word,
                &[],
                least.iter().flatten().map(|(_, trees)| trees).sum(),
            );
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
        let Some(smallest) = self.0.pop() else {
            return Ok(None);
        };
        self.0
            .iter()
            .rev()
            .try_fold(smallest, |all, list| list.merged(&all, budget).map(Rc::new))
            .map(Some)
    }
}
