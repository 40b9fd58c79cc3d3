//! The hash table that finds a set of states among those already met.
//!
//! A large subset construction waits on memory more than anything else. Unlike a general table,
//! this one can be asked to fetch many slots at once, and grows without reading the sets again.
//!
//! It uses linear probing: a set goes in the first free slot at or after the home of its hash.
//!
//! Invariant: no slot between a set's home and its place is free, since nothing is ever removed.
//! So a search may stop at the first free slot, and in a table at most half full that comes soon.

use crate::{Budget, Result, StateId};

/// A hash in the high half and one more than an id in the low half, or 0 if it is free.
type Slot = u64;

const FREE: Slot = 0;
/// A power of two, as every later size is.
const FIRST_SLOTS: usize = 16;
const SLOTS_PER_TICK: usize = 4096;
/// Odd numbers with well-mixed bits. Being odd makes multiplying by them invertible.
const MULTIPLIERS: [u32; 2] = [0x9e37_79b1, 0x85eb_ca6b];

#[inline]
fn slot_for(hash: u32, id: StateId) -> Slot {
    u64::from(hash) << u32::BITS | (id.index() as u64 + 1)
}

#[inline]
fn hash_in(slot: Slot) -> u32 {
    (slot >> u32::BITS) as u32
}

#[inline]
fn id_in(slot: Slot) -> StateId {
    let low_half = slot as u32;
    StateId::new(low_half as usize - 1)
}

/// Lets every bit affect the high ones. A product carries bits only upwards, so the high half is
/// folded down between two of them.
#[inline]
fn scramble(word: u32) -> u32 {
    let product = word.wrapping_mul(MULTIPLIERS[0]);
    let folded = product ^ (product >> 15);
    folded.wrapping_mul(MULTIPLIERS[1])
}

/// Open addressing by the high bits of the hash, at most half full.
pub(super) struct SetIndex {
    slots: Vec<Slot>,
    len: usize,
}

/// Keys of one word never collide, since each step is invertible.
#[inline]
pub(super) fn hash(key: &[u32]) -> u32 {
    key.iter().fold(1, |hash, &word| scramble(hash ^ word))
}

impl SetIndex {
    pub fn new() -> Self {
        Self {
            slots: vec![FREE; FIRST_SLOTS],
            len: 0,
        }
    }

    /// Scales `hash` from 0..2³² down to a place. That keeps hashes in order, so growing reads and
    /// writes the slots from left to right.
    #[inline]
    fn home(&self, hash: u32) -> usize {
        ((u64::from(hash) * self.slots.len() as u64) >> u32::BITS) as usize
    }

    /// The places in which `hash` may be, in the order in which they are tried.
    #[inline]
    fn probes(&self, hash: u32) -> impl Iterator<Item = usize> + use<> {
        // The length is a power of two, so the mask wraps a place round the end.
        let mask = self.slots.len() - 1;
        (self.home(hash)..).map(move |place| place & mask)
    }

    /// Brings the slots for `hashes` into the cache, all at the same time.
    pub fn fetch(&self, hashes: &[u32]) {
        // Nobody wants the value: `black_box` keeps the compiler from dropping the reads.
        let slots = hashes.iter().map(|&hash| self.slots[self.home(hash)]);
        std::hint::black_box(slots.fold(0, |all, slot| all ^ slot));
    }

    /// The id of the set with this `hash` for which `is_it` holds. Sets may share a hash.
    #[inline]
    pub fn find(&self, hash: u32, is_it: impl Fn(StateId) -> bool) -> Option<StateId> {
        let taken = self
            .probes(hash)
            .map(|place| self.slots[place])
            .take_while(|&slot| slot != FREE);
        let candidates = taken.filter(|&slot| hash_in(slot) == hash);
        candidates.map(id_in).find(|&id| is_it(id))
    }

    /// Gives the next id to a set that is not there yet.
    #[inline]
    pub fn insert(&mut self, hash: u32, budget: &Budget) -> Result<StateId> {
        if self.len * 2 >= self.slots.len() {
            self.grow(budget)?;
        }
        let id = StateId::new(self.len);
        self.len += 1;
        self.place(slot_for(hash, id));
        Ok(id)
    }

    #[inline]
    fn place(&mut self, slot: Slot) {
        for place in self.probes(hash_in(slot)) {
            if self.slots[place] == FREE {
                self.slots[place] = slot;
                return;
            }
        }
    }

    #[cold]
    fn grow(&mut self, budget: &Budget) -> Result<()> {
        budget.reserve(2 * size_of_val(self.slots.as_slice()))?;
        let mut larger = Self {
            slots: vec![FREE; 2 * self.slots.len()],
            len: self.len,
        };
        for chunk in self.slots.chunks(SLOTS_PER_TICK) {
            budget.tick()?;
            for &slot in chunk {
                if slot != FREE {
                    larger.place(slot);
                }
            }
        }
        *self = larger;
        Ok(())
    }
}
