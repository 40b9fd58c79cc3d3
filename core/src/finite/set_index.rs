//! The hash table that finds a set of states among those already met.
//!
//! A large subset construction waits on memory more than anything else. Unlike a general table,
//! this one can be asked to fetch many slots at once, and grows without reading the sets again.

use crate::{Budget, Result, StateId};

/// A hash in the high half and one more than an id in the low half, or 0 if it is free.
type Slot = u64;

/// Open addressing by the high bits of the hash, at most half full.
pub(super) struct SetIndex {
    slots: Vec<Slot>,
    len: usize,
}

/// Keys of one word never collide, since each step is invertible.
#[inline]
pub(super) fn hash(key: &[u32]) -> u32 {
    key.iter().fold(1, |hash: u32, &word| {
        let mixed = (hash ^ word).wrapping_mul(0x9e37_79b1);
        (mixed ^ (mixed >> 15)).wrapping_mul(0x85eb_ca6b)
    })
}

impl SetIndex {
    pub fn new() -> Self {
        Self {
            slots: vec![0; 16],
            len: 0,
        }
    }

    #[inline]
    fn home(&self, hash: u32) -> usize {
        ((u64::from(hash) * self.slots.len() as u64) >> 32) as usize
    }

    /// The places in which `hash` may be, in the order in which they are tried.
    #[inline]
    fn probes(&self, hash: u32) -> impl Iterator<Item = usize> + use<> {
        let mask = self.slots.len() - 1;
        (self.home(hash)..).map(move |place| place & mask)
    }

    /// Brings the slots for `hashes` into the cache, all at the same time.
    pub fn fetch(&self, hashes: &[u32]) {
        std::hint::black_box(
            hashes
                .iter()
                .fold(0, |all, &hash| all ^ self.slots[self.home(hash)]),
        );
    }

    #[inline]
    pub fn find(&self, hash: u32, is_it: impl Fn(StateId) -> bool) -> Option<StateId> {
        let taken = self
            .probes(hash)
            .map(|place| self.slots[place])
            .take_while(|&slot| slot != 0);
        let candidates = taken.filter(|slot| (slot >> 32) as u32 == hash);
        candidates
            .map(|slot| StateId::new(slot as u32 as usize - 1))
            .find(|&id| is_it(id))
    }

    /// Gives the next id to a set that is not there yet.
    #[inline]
    pub fn insert(&mut self, hash: u32, budget: &Budget) -> Result<StateId> {
        if self.len * 2 >= self.slots.len() {
            self.grow(budget)?;
        }
        self.len += 1;
        self.place(u64::from(hash) << 32 | self.len as u64);
        Ok(StateId::new(self.len - 1))
    }

    #[inline]
    fn place(&mut self, slot: Slot) {
        if let Some(free) = self
            .probes((slot >> 32) as u32)
            .find(|&place| self.slots[place] == 0)
        {
            self.slots[free] = slot;
        }
    }

    #[cold]
    fn grow(&mut self, budget: &Budget) -> Result<()> {
        budget.reserve(2 * size_of_val(self.slots.as_slice()))?;
        let mut larger = Self {
            slots: vec![0; 2 * self.slots.len()],
            len: self.len,
        };
        for chunk in self.slots.chunks(4096) {
            budget.tick()?;
            chunk
                .iter()
                .filter(|&&slot| slot != 0)
                .for_each(|&slot| larger.place(slot));
        }
        *self = larger;
        Ok(())
    }
}
