//! The worklist of a construction that builds only what it reaches.

use std::collections::{BTreeMap, VecDeque};

pub struct Agenda<Key> {
    numbers: BTreeMap<Key, usize>,
    pending: VecDeque<(Key, usize)>,
}

impl<Key: Clone + Ord> Agenda<Key> {
    pub fn new() -> Self {
        Self {
            numbers: BTreeMap::new(),
            pending: VecDeque::new(),
        }
    }

    /// The place of `key` in `items`. A new key gets a blank item, to be filled in on its turn.
    pub fn place<Item: Default>(&mut self, key: Key, items: &mut Vec<Item>) -> usize {
        *self.numbers.entry(key).or_insert_with_key(|key| {
            self.pending.push_back((key.clone(), items.len()));
            items.push(Item::default());
            items.len() - 1
        })
    }

    pub fn take(&mut self) -> Option<(Key, usize)> {
        self.pending.pop_front()
    }
}
