//! The subset automaton of an NFA, built only as far as it is explored.

use std::ops::Range;

use fixedbitset::FixedBitSet;

use super::Nfa;
use super::dfa::NO_MOVE;
use super::run::StateSet;
use super::set_index::{SetIndex, hash};
use crate::{Budget, Limit, Result, StateId, SymbolId};

/// Beyond these sizes a set is stored as a sorted list, since a bitset would be mostly zeros.
const MOST_STATES_AS_BITS: usize = 512;
const MOST_WORDS_OF_MASKS: usize = 1 << 20;
/// How many successors are looked up together.
const MOVES_PER_BATCH: usize = 128;

/// Sets of states, end to end in one vector.
pub(super) struct Arena {
    words: Vec<u32>,
    layout: Layout,
}

enum Layout {
    /// Each set is a bitset of this many words.
    Bits(usize),
    /// Each set is a sorted list, which runs from one of these offsets to the next.
    Lists(Vec<usize>),
}

impl Arena {
    #[inline]
    fn get(&self, set: StateId) -> &[u32] {
        match &self.layout {
            Layout::Bits(width) => &self.words[set.index() * width..][..*width],
            Layout::Lists(offsets) => &self.words[offsets[set.index()]..offsets[set.index() + 1]],
        }
    }

    fn push(&mut self, key: &[u32]) {
        self.words.extend_from_slice(key);
        if let Layout::Lists(offsets) = &mut self.layout {
            offsets.push(self.words.len());
        }
    }

    /// The members of `set`, in order.
    pub fn members(&self, set: StateId) -> impl Iterator<Item = StateId> {
        let (bits, list): (&[u32], &[u32]) = match self.layout {
            Layout::Bits(_) => (self.get(set), &[]),
            Layout::Lists(_) => (&[], self.get(set)),
        };
        ones(bits)
            .chain(list.iter().map(|&member| member as usize))
            .map(StateId::new)
    }

    pub fn contains(&self, set: StateId, state: StateId) -> bool {
        match self.layout {
            Layout::Bits(_) => self.get(set)[state.index() / 32] >> (state.index() % 32) & 1 == 1,
            Layout::Lists(_) => self.get(set).binary_search(&(state.index() as u32)).is_ok(),
        }
    }

    pub fn is_subset(&self, small: StateId, large: StateId) -> bool {
        let small = self.get(small);
        let large = self.get(large);
        match self.layout {
            Layout::Bits(_) => small
                .iter()
                .zip(large)
                .all(|(small, large)| small & !large == 0),
            Layout::Lists(_) => {
                small.len() <= large.len() && small.iter().all(|q| large.binary_search(q).is_ok())
            }
        }
    }

    pub fn is_empty(&self, set: StateId) -> bool {
        self.members(set).next().is_none()
    }
}

fn ones(bits: &[u32]) -> impl Iterator<Item = usize> {
    bits.iter().enumerate().flat_map(|(index, &word)| {
        let rest = std::iter::successors(Some(word), |word| Some(word & word.wrapping_sub(1)));
        rest.take_while(|&word| word != 0)
            .map(move |word| index * 32 + word.trailing_zeros() as usize)
    })
}

/// Which members of a closed set are stored.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Keep {
    All,
    /// Those that are final or read a symbol. The rest change nothing, and would keep equal sets
    /// apart.
    Important,
}

/// Its states are ε-closed sets, numbered as they are met; the start is 0.
pub(super) struct Subsets<'a> {
    nfa: &'a Nfa,
    budget: &'a Budget,
    kept: FixedBitSet,
    sets: Arena,
    ids: SetIndex,
    accepting: Vec<bool>,
    /// A row for each set, which starts with `NO_MOVE` until it is explored.
    table: Vec<StateId>,
    /// For bitsets: the closed successors of each state on each symbol, and the final states.
    masks: Vec<u32>,
    finals: Vec<u32>,
    /// Scratch space.
    key: Vec<u32>,
    hashes: Vec<u32>,
    closure: StateSet,
    targets: Vec<Vec<StateId>>,
}

impl<'a> Subsets<'a> {
    pub const START: StateId = StateId::new(0);

    pub fn new(nfa: &'a Nfa, keep: Keep, budget: &'a Budget) -> Result<Self> {
        Self::starting_at(nfa, [nfa.start()], keep, budget)
    }

    pub fn starting_at(
        nfa: &'a Nfa,
        starts: impl IntoIterator<Item = StateId>,
        keep: Keep,
        budget: &'a Budget,
    ) -> Result<Self> {
        let states = nfa.states().len();
        let symbols = nfa.alphabet().len();
        let width = states.div_ceil(32);
        let as_bits =
            states <= MOST_STATES_AS_BITS && states * symbols * width <= MOST_WORDS_OF_MASKS;
        let reads = |state| {
            nfa.edges_from(state)
                .last()
                .is_some_and(|edge| edge.symbol.is_some())
        };
        let mut kept = FixedBitSet::with_capacity(states);
        let is_kept =
            |&state: &StateId| keep == Keep::All || nfa.is_accepting(state) || reads(state);
        kept.extend(nfa.states().ids().filter(is_kept).map(StateId::index));
        let mut subsets = Self {
            nfa,
            budget,
            kept,
            sets: Arena {
                words: Vec::new(),
                layout: if as_bits {
                    Layout::Bits(width)
                } else {
                    Layout::Lists(vec![0])
                },
            },
            ids: SetIndex::new(),
            accepting: Vec::new(),
            table: Vec::new(),
            masks: Vec::new(),
            finals: Vec::new(),
            key: Vec::new(),
            hashes: Vec::new(),
            closure: StateSet::new(nfa),
            targets: vec![Vec::new(); symbols],
        };
        if as_bits {
            subsets.build_masks(width)?;
        }
        subsets.intern_closure(starts)?;
        Ok(subsets)
    }

    fn build_masks(&mut self, width: usize) -> Result<()> {
        let nfa = self.nfa;
        self.finals = vec![0; width];
        nfa.accepting()
            .for_each(|state| self.finals[state.index() / 32] |= 1 << (state.index() % 32));
        for state in nfa.states().ids() {
            for symbol in nfa.alphabet().ids() {
                self.encode_closure(nfa.next(state, Some(symbol)))?;
                self.masks.extend_from_slice(&self.key);
            }
        }
        Ok(())
    }

    /// Leaves the ε-closure of `states` in `key`.
    fn encode_closure(&mut self, states: impl IntoIterator<Item = StateId>) -> Result<()> {
        self.closure.close(self.nfa, states, self.budget)?;
        let members = self
            .closure
            .members()
            .iter()
            .map(|state| state.index())
            .filter(|&state| self.kept[state]);
        self.key.clear();
        if let Layout::Bits(width) = self.sets.layout {
            self.key.resize(width, 0);
            members.for_each(|state| self.key[state / 32] |= 1 << (state % 32));
        } else {
            self.key.extend(members.map(|state| state as u32));
            self.key.sort_unstable();
        }
        Ok(())
    }

    fn intern_closure(&mut self, states: impl IntoIterator<Item = StateId>) -> Result<StateId> {
        self.encode_closure(states)?;
        self.intern(0..self.key.len(), hash(&self.key))
    }

    /// The id of the set at `range` of `key`.
    #[inline]
    fn intern(&mut self, range: Range<usize>, hash: u32) -> Result<StateId> {
        let key = &self.key[range];
        let sets = &self.sets;
        let hash_decides = matches!(sets.layout, Layout::Bits(1));
        if let Some(known) = self
            .ids
            .find(hash, |id| hash_decides || sets.get(id).iter().eq(key))
        {
            return Ok(known);
        }
        self.budget.check(Limit::States, self.accepting.len() + 1)?;
        let id = self.ids.insert(hash, self.budget)?;
        self.accepting.push(match sets.layout {
            Layout::Bits(_) => key
                .iter()
                .zip(&self.finals)
                .any(|(word, finals)| word & finals != 0),
            Layout::Lists(_) => key
                .iter()
                .any(|&state| self.nfa.is_accepting(StateId::new(state as usize))),
        });
        self.sets.push(key);
        self.table
            .resize(self.table.len() + self.targets.len(), NO_MOVE);
        Ok(id)
    }

    /// The successor of `set` on `symbol`.
    #[inline]
    pub fn next(&mut self, set: StateId, symbol: SymbolId) -> Result<StateId> {
        let cell = set.index() * self.targets.len() + symbol.index();
        if self.table[cell] == NO_MOVE {
            self.explore(set.index()..set.index() + 1)?;
        }
        Ok(self.table[cell])
    }

    /// Fills every row.
    pub fn explore_all(&mut self) -> Result<()> {
        let batch = MOVES_PER_BATCH / self.targets.len().max(1) + 1;
        let mut explored = 0;
        while explored < self.len() {
            let end = self.len().min(explored + batch);
            self.explore(explored..end)?;
            explored = end;
        }
        Ok(())
    }

    fn explore(&mut self, rows: Range<usize>) -> Result<()> {
        self.budget.tick()?;
        match self.sets.layout {
            Layout::Bits(width) => self.explore_bitsets(rows, width),
            Layout::Lists(_) => rows
                .map(StateId::new)
                .try_for_each(|set| self.explore_list(set)),
        }
    }

    fn explore_bitsets(&mut self, rows: Range<usize>, width: usize) -> Result<()> {
        let first_cell = rows.start * self.targets.len();
        let stride = self.targets.len() * width;
        self.key.clear();
        self.key.resize(rows.len() * stride, 0);
        for (index, set) in rows.map(StateId::new).enumerate() {
            let successors = &mut self.key[index * stride..][..stride];
            ones(self.sets.get(set)).for_each(|state| {
                successors
                    .iter_mut()
                    .zip(&self.masks[state * stride..])
                    .for_each(|(word, mask)| *word |= mask);
            });
        }
        self.hashes.clear();
        self.hashes.extend(self.key.chunks(width).map(hash));
        self.ids.fetch(&self.hashes);
        for cell in 0..self.hashes.len() {
            self.table[first_cell + cell] =
                self.intern(cell * width..(cell + 1) * width, self.hashes[cell])?;
        }
        Ok(())
    }

    fn explore_list(&mut self, set: StateId) -> Result<()> {
        let symbols = self.targets.len();
        let row = set.index() * symbols;
        for edge in self
            .sets
            .members(set)
            .flat_map(|state| self.nfa.edges_from(state))
        {
            if let Some(symbol) = edge.symbol {
                self.targets[symbol.index()].push(edge.to);
            }
        }
        for symbol in 0..symbols {
            let mut targets = std::mem::take(&mut self.targets[symbol]);
            self.table[row + symbol] = self.intern_closure(targets.drain(..))?;
            self.targets[symbol] = targets;
        }
        Ok(())
    }

    /// How many sets have been met.
    pub fn len(&self) -> usize {
        self.accepting.len()
    }

    pub fn is_accepting(&self, set: StateId) -> bool {
        self.accepting[set.index()]
    }

    pub fn sets(&self) -> &Arena {
        &self.sets
    }

    /// The sets, which of them are final, and the table.
    pub fn into_parts(self) -> (Arena, Vec<bool>, Vec<StateId>) {
        (self.sets, self.accepting, self.table)
    }
}
