//! Storage for the sets of the subset construction, without an allocation for each.

use super::bits;
use crate::StateId;

/// Sets of states, end to end in one vector. Each is known by its number, which is a state of the
/// subset automaton.
pub(super) struct Arena {
    words: Vec<u32>,
    pub layout: Layout,
}

pub(super) enum Layout {
    /// Each set is a bitset of this many words.
    Bits(usize),
    /// Each set is a sorted list, which runs from one of these offsets to the next.
    Lists(Vec<usize>),
}

impl Arena {
    pub fn new(layout: Layout) -> Self {
        Self {
            words: Vec::new(),
            layout,
        }
    }

    /// The words in which `set` is stored.
    #[inline]
    pub fn get(&self, set: StateId) -> &[u32] {
        match &self.layout {
            Layout::Bits(width) => &self.words[set.index() * width..][..*width],
            Layout::Lists(offsets) => &self.words[offsets[set.index()]..offsets[set.index() + 1]],
        }
    }

    /// Stores a set under the next number.
    #[inline]
    pub fn push(&mut self, key: &[u32]) {
        self.words.extend_from_slice(key);
        if let Layout::Lists(offsets) = &mut self.layout {
            offsets.push(self.words.len());
        }
    }

    /// The members of `set`, in order.
    pub fn members(&self, set: StateId) -> impl Iterator<Item = StateId> {
        // A function returns one type of iterator, so both are chained, and one of them is empty.
        let (bitset, list): (&[u32], &[u32]) = match self.layout {
            Layout::Bits(_) => (self.get(set), &[]),
            Layout::Lists(_) => (&[], self.get(set)),
        };
        bits::members(bitset)
            .chain(list.iter().map(|&member| member as usize))
            .map(StateId::new)
    }

    pub fn contains(&self, set: StateId, state: StateId) -> bool {
        match self.layout {
            Layout::Bits(_) => bits::contains(self.get(set), state.index()),
            Layout::Lists(_) => self.get(set).binary_search(&(state.index() as u32)).is_ok(),
        }
    }

    pub fn is_subset(&self, small: StateId, large: StateId) -> bool {
        let small = self.get(small);
        let large = self.get(large);
        match self.layout {
            Layout::Bits(_) => bits::is_subset(small, large),
            Layout::Lists(_) => {
                small.len() <= large.len() && small.iter().all(|q| large.binary_search(q).is_ok())
            }
        }
    }

    pub fn is_empty(&self, set: StateId) -> bool {
        self.members(set).next().is_none()
    }
}
