//! Hopcroft's partition refinement, in O(kn log n) on flat arrays.
//!
//! The states start in two blocks, final and not. A block B *splits* a block C on a symbol a if
//! some states of C move into B on a and others do not: those cannot be equivalent, so C is cut
//! in two. When no block splits any other, the blocks are the classes of equivalent states.
//!
//! Invariant: states in different blocks are told apart by some word, and any split that is still
//! possible follows from the blocks that are waiting to be used as splitters.
//!
//! Once C has been used, splitting by one of its halves does the work of the other too, so only
//! the smaller half need wait. If C was still waiting, the larger half keeps its number, and so
//! its place in the list. A state thus waits again only in a block of at most half the size,
//! which happens at most log n times.

use std::ops::Range;

use super::Dfa;
use crate::{Budget, Result, StateId, SymbolId};

const STATES_PER_TICK: usize = 1024;

/// A block is `start..end` of `Partition::states`, with its marked states in `start..marked`.
#[derive(Clone, Copy)]
struct Block {
    start: u32,
    marked: u32,
    end: u32,
}

impl Block {
    fn unmarked(positions: Range<u32>) -> Self {
        Self {
            start: positions.start,
            marked: positions.start,
            end: positions.end,
        }
    }

    fn positions(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// Where a state is. Both fields are read together, so they share a cache line.
#[derive(Clone, Copy, Default)]
struct Place {
    block: u32,
    position: u32,
}

/// Blocks that can be cut in time proportional to the states marked, whatever their own size.
struct Partition {
    /// Every state, with those of a block side by side.
    states: Vec<u32>,
    /// For each state, its block and its position in `states`.
    places: Vec<Place>,
    blocks: Vec<Block>,
    /// The blocks that have a marked state.
    touched: Vec<u32>,
}

impl Partition {
    /// One block of all the states.
    fn new(len: u32) -> Self {
        Self {
            states: (0..len).collect(),
            places: (0..len)
                .map(|position| Place { block: 0, position })
                .collect(),
            blocks: vec![Block::unmarked(0..len)],
            touched: Vec::new(),
        }
    }

    /// Swaps `state` with the first unmarked state of its block, and counts it as marked. No state
    /// may be marked twice between splits.
    #[inline]
    fn mark(&mut self, state: u32) {
        let Place {
            block: id,
            position,
        } = self.places[state as usize];
        let block = &mut self.blocks[id as usize];
        // One state cannot be split.
        if block.end - block.start == 1 {
            return;
        }
        if block.marked == block.start {
            self.touched.push(id);
        }
        let other = self.states[block.marked as usize];
        self.states[position as usize] = other;
        self.states[block.marked as usize] = state;
        self.places[other as usize].position = position;
        self.places[state as usize].position = block.marked;
        block.marked += 1;
    }

    /// Parts the marked states of each block from the rest. The smaller half becomes a new block
    /// and waits.
    fn split(&mut self, waiting: &mut Vec<u32>) {
        for id in self.touched.drain(..) {
            let Block { start, marked, end } = self.blocks[id as usize];
            let (small, large) = if marked - start <= end - marked {
                (start..marked, marked..end)
            } else {
                (marked..end, start..marked)
            };
            self.blocks[id as usize] = Block::unmarked(large);
            // If every state was marked, the block stays whole.
            if small.is_empty() {
                continue;
            }
            let new = self.blocks.len() as u32;
            let half = Block::unmarked(small);
            self.blocks.push(half);
            for &state in &self.states[half.positions()] {
                self.places[state as usize].block = new;
            }
            waiting.push(new);
        }
    }
}

/// The states that enter each state on one symbol.
struct Sources {
    /// Those that enter q are `states[offsets[q]..offsets[q + 1]]`.
    offsets: Vec<u32>,
    states: Vec<u32>,
}

impl Sources {
    /// A counting sort of the states of a complete DFA, by where they move on `symbol`.
    fn on(symbol: SymbolId, dfa: &Dfa, budget: &Budget) -> Result<Self> {
        let len = dfa.states().len();
        let targets = dfa
            .states()
            .ids()
            .filter_map(|state| dfa.next(state, symbol))
            .map(StateId::index);
        // The count for q goes two places up, so that the sums put the start of its group at q + 1.
        let mut offsets = vec![0_u32; len + 2];
        for target in targets.clone() {
            offsets[target + 2] += 1;
        }
        for index in 2..len + 2 {
            offsets[index] += offsets[index - 1];
        }
        // Filling the group moves that offset on to its end, which is the start of the next.
        let mut states = vec![0; len];
        for (state, target) in targets.enumerate() {
            budget.tick()?;
            states[offsets[target + 1] as usize] = state as u32;
            offsets[target + 1] += 1;
        }
        Ok(Self { offsets, states })
    }

    #[inline]
    fn entering(&self, target: u32) -> &[u32] {
        let start = self.offsets[target as usize] as usize;
        let end = self.offsets[target as usize + 1] as usize;
        &self.states[start..end]
    }
}

fn sources_by_symbol(dfa: &Dfa, budget: &Budget) -> Result<Vec<Sources>> {
    // A state takes two numbers for each symbol, and about four pairs more in the partition.
    let bytes_per_state = (dfa.alphabet().len() + 4) * size_of::<[u32; 2]>();
    budget.reserve(dfa.states().len().saturating_mul(bytes_per_state))?;
    dfa.alphabet()
        .ids()
        .map(|symbol| Sources::on(symbol, dfa, budget))
        .collect()
}

/// A number for each state of a complete DFA, below the number of states, which equivalent states
/// share.
pub(super) fn classes(dfa: &Dfa, budget: &Budget) -> Result<Vec<u32>> {
    classes_within(dfa, [dfa.accepting()], budget)
}

/// As [`classes`], where what tells states apart at once is being in different `blocks`. The states
/// that are in none form one more.
pub(crate) fn classes_within(
    dfa: &Dfa,
    blocks: impl IntoIterator<Item = impl IntoIterator<Item = StateId>>,
    budget: &Budget,
) -> Result<Vec<u32>> {
    let sources_by_symbol = sources_by_symbol(dfa, budget)?;
    let len = dfa.states().len();
    let mut partition = Partition::new(len as u32);
    let mut waiting = Vec::new();
    let mut splitter = Vec::new();
    for block in blocks {
        budget.tick()?;
        for state in block {
            partition.mark(state.index() as u32);
        }
        partition.split(&mut waiting);
    }
    // With a block for each state, nothing is left to split.
    while partition.blocks.len() < len
        && let Some(id) = waiting.pop()
    {
        budget.progress(partition.blocks.len(), "classes of states")?;
        // Marking reorders the block, so it is copied.
        let block = partition.blocks[id as usize];
        splitter.clear();
        splitter.extend_from_slice(&partition.states[block.positions()]);
        for sources in &sources_by_symbol {
            // A state has one move on the symbol, so it is marked at most once.
            for chunk in splitter.chunks(STATES_PER_TICK) {
                budget.tick()?;
                for &target in chunk {
                    for &state in sources.entering(target) {
                        partition.mark(state);
                    }
                }
            }
            partition.split(&mut waiting);
        }
    }
    Ok(partition.places.iter().map(|place| place.block).collect())
}
