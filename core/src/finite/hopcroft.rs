//! Hopcroft's partition refinement, in O(kn log n) on flat arrays.

use super::Dfa;
use crate::{Budget, Result, StateId};

/// A block is `start..end` of `Partition::states`, with its marked states in `start..marked`.
#[derive(Clone, Copy)]
struct Block {
    start: u32,
    marked: u32,
    end: u32,
}

/// Both are read together, so they share a cache line.
#[derive(Clone, Copy, Default)]
struct Place {
    block: u32,
    position: u32,
}

struct Partition {
    states: Vec<u32>,
    places: Vec<Place>,
    blocks: Vec<Block>,
    touched: Vec<u32>,
}

impl Partition {
    fn new(len: u32) -> Self {
        Self {
            states: (0..len).collect(),
            places: (0..len)
                .map(|position| Place { block: 0, position })
                .collect(),
            blocks: vec![Block {
                start: 0,
                marked: 0,
                end: len,
            }],
            touched: Vec::new(),
        }
    }

    /// No state may be marked twice between splits.
    #[inline]
    fn mark(&mut self, state: u32) {
        let Place {
            block: id,
            position,
        } = self.places[state as usize];
        let block = &mut self.blocks[id as usize];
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
            self.blocks[id as usize] = Block {
                start: large.start,
                marked: large.start,
                end: large.end,
            };
            if small.is_empty() {
                continue;
            }
            let new = self.blocks.len() as u32;
            self.blocks.push(Block {
                start: small.start,
                marked: small.start,
                end: small.end,
            });
            for &state in &self.states[small.start as usize..small.end as usize] {
                self.places[state as usize].block = new;
            }
            waiting.push(new);
        }
    }
}

/// The states that enter each state on one symbol.
struct Sources {
    offsets: Vec<u32>,
    states: Vec<u32>,
}

fn sources(dfa: &Dfa, budget: &Budget) -> Result<Vec<Sources>> {
    let len = dfa.states().len();
    budget.reserve(
        len.saturating_mul(dfa.alphabet().len() + 4)
            .saturating_mul(8),
    )?;
    let mut all = Vec::new();
    for symbol in dfa.alphabet().ids() {
        let targets = dfa
            .states()
            .ids()
            .filter_map(|state| dfa.next(state, symbol))
            .map(StateId::index);
        let mut offsets = vec![0_u32; len + 2];
        let mut states = vec![0; len];
        targets.clone().for_each(|target| offsets[target + 2] += 1);
        (2..len + 2).for_each(|index| offsets[index] += offsets[index - 1]);
        for (state, target) in targets.enumerate() {
            budget.tick()?;
            states[offsets[target + 1] as usize] = state as u32;
            offsets[target + 1] += 1;
        }
        all.push(Sources { offsets, states });
    }
    Ok(all)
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
    let sources = sources(dfa, budget)?;
    let len = dfa.states().len();
    let mut partition = Partition::new(len as u32);
    let mut waiting = Vec::new();
    let mut splitter = Vec::new();
    for block in blocks {
        budget.tick()?;
        block
            .into_iter()
            .for_each(|state| partition.mark(state.index() as u32));
        partition.split(&mut waiting);
    }
    while let Some(id) = waiting.pop().filter(|_| partition.blocks.len() < len) {
        budget.progress(partition.blocks.len(), "classes of states")?;
        // Marking reorders the block, so it is copied.
        let Block { start, end, .. } = partition.blocks[id as usize];
        splitter.clear();
        splitter.extend_from_slice(&partition.states[start as usize..end as usize]);
        for Sources { offsets, states } in &sources {
            for chunk in splitter.chunks(1024) {
                budget.tick()?;
                for &target in chunk {
                    let entering =
                        offsets[target as usize] as usize..offsets[target as usize + 1] as usize;
                    states[entering]
                        .iter()
                        .for_each(|&state| partition.mark(state));
                }
            }
            partition.split(&mut waiting);
        }
    }
    Ok(partition.places.iter().map(|place| place.block).collect())
}
