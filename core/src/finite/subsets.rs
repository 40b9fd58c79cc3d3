//! The subset automaton of an NFA, built only as far as it is explored.
//!
//! This is the textbook's worklist. With E for ε-closure, the start is E({q0}), and a set S moves
//! on a to E(δ(S, a)). A set gets the next number when it is first met, with an empty row in the
//! table; exploring it fills the row, and may meet more sets.
//!
//! Invariant: each set that has been met is stored once, under one number, and its row is either
//! empty or full. So the empty rows are the worklist, and no queue is needed.
//!
//! For a small NFA, sets are bitsets. E(δ(S, a)) is the union of E(δ(q, a)) over the q in S, so
//! those are worked out once, as masks, and a move costs only a bitwise or for each member. For a
//! large NFA, sets are sorted lists, and each closure is found by following ε-moves.

use std::ops::Range;

use fixedbitset::FixedBitSet;

use super::arena::{Arena, Layout};
use super::dfa::NO_MOVE;
use super::run::StateSet;
use super::set_index::{SetIndex, hash};
use super::{Nfa, bits};
use crate::{Budget, Limit, Result, StateId, SymbolId};

/// Beyond these sizes a set is stored as a sorted list, since a bitset would be mostly zeros.
const MOST_STATES_AS_BITS: usize = 512;
const MOST_WORDS_OF_MASKS: usize = 1 << 20;
/// How many successors are looked up together.
const MOVES_PER_BATCH: usize = 128;

/// Which members of a closed set are stored.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Keep {
    All,
    /// Those that are final or read a symbol. The rest change nothing, and would keep equal sets
    /// apart.
    Important,
}

impl Keep {
    /// The states of `nfa` that are stored.
    fn states_of(self, nfa: &Nfa) -> FixedBitSet {
        let mut kept = FixedBitSet::with_capacity(nfa.states().len());
        for state in nfa.states().ids() {
            // The ε-moves come first, so the last move reads a symbol if any does.
            let last_move = nfa.edges_from(state).last();
            let reads = last_move.is_some_and(|edge| edge.symbol.is_some());
            if self == Keep::All || nfa.is_accepting(state) || reads {
                kept.insert(state.index());
            }
        }
        kept
    }
}

/// Its states are ε-closed sets, numbered as they are met; the start is 0.
pub(super) struct Subsets<'a> {
    nfa: &'a Nfa,
    budget: &'a Budget,
    /// The size of the alphabet, which is the length of a row.
    symbols: usize,
    /// The states of the NFA that [`Keep`] lets into a set.
    kept: FixedBitSet,
    /// From a number to its set.
    sets: Arena,
    /// From a set to its number.
    ids: SetIndex,
    /// For each set, whether it holds a final state.
    accepting: Vec<bool>,
    /// A row for each set, which holds `NO_MOVE` until it is explored.
    table: Vec<StateId>,
    /// For bitsets: E(δ(q, a)), by state q and then by symbol a.
    masks: Vec<u32>,
    /// For bitsets: the final states.
    finals: Vec<u32>,

    // The rest is scratch space, kept so that exploring a set allocates nothing.
    /// The sets that are about to be looked up, laid out as in `sets`.
    key: Vec<u32>,
    /// The hash of each set in `key`.
    hashes: Vec<u32>,
    closure: StateSet,
    /// For lists: δ(S, a) for each symbol a, where S is being explored.
    targets: Vec<Vec<StateId>>,
}

impl<'a> Subsets<'a> {
    pub const START: StateId = StateId::new(0);

    pub fn new(nfa: &'a Nfa, keep: Keep, budget: &'a Budget) -> Result<Self> {
        Self::starting_at(nfa, [nfa.start()], keep, budget)
    }

    /// As [`new`](Self::new), with the closure of `starts` as the start.
    pub fn starting_at(
        nfa: &'a Nfa,
        starts: impl IntoIterator<Item = StateId>,
        keep: Keep,
        budget: &'a Budget,
    ) -> Result<Self> {
        let states = nfa.states().len();
        let symbols = nfa.alphabet().len();
        let width = bits::words_for(states);
        let as_bits =
            states <= MOST_STATES_AS_BITS && states * symbols * width <= MOST_WORDS_OF_MASKS;
        let layout = if as_bits {
            Layout::Bits(width)
        } else {
            Layout::Lists(vec![0])
        };
        let mut subsets = Self {
            nfa,
            budget,
            symbols,
            kept: keep.states_of(nfa),
            sets: Arena::new(layout),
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
        for state in nfa.accepting() {
            bits::insert(&mut self.finals, state.index());
        }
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
            for state in members {
                bits::insert(&mut self.key, state);
            }
        } else {
            self.key.extend(members.map(|state| state as u32));
            // Equal sets must be equal lists.
            self.key.sort_unstable();
        }
        Ok(())
    }

    /// The number of the ε-closure of `states`.
    fn intern_closure(&mut self, states: impl IntoIterator<Item = StateId>) -> Result<StateId> {
        self.encode_closure(states)?;
        self.intern(0..self.key.len(), hash(&self.key))
    }

    /// The number of the set at `range` of `key`. A set that is new joins the worklist.
    #[inline]
    fn intern(&mut self, range: Range<usize>, hash: u32) -> Result<StateId> {
        let key = &self.key[range];
        let sets = &self.sets;
        // Sets of one word have different hashes, which saves reading the stored set.
        let hash_decides = matches!(sets.layout, Layout::Bits(1));
        let is_key = |id| hash_decides || sets.get(id).iter().eq(key);
        if let Some(known) = self.ids.find(hash, is_key) {
            return Ok(known);
        }
        self.budget.check(Limit::States, self.accepting.len() + 1)?;
        let id = self.ids.insert(hash, self.budget)?;
        let holds_final_state = match sets.layout {
            Layout::Bits(_) => bits::intersect(key, &self.finals),
            Layout::Lists(_) => key
                .iter()
                .any(|&state| self.nfa.is_accepting(StateId::new(state as usize))),
        };
        self.accepting.push(holds_final_state);
        self.sets.push(key);
        self.table.resize(self.table.len() + self.symbols, NO_MOVE);
        Ok(id)
    }

    /// The successor of `set` on `symbol`.
    #[inline]
    pub fn next(&mut self, set: StateId, symbol: SymbolId) -> Result<StateId> {
        let cell = set.index() * self.symbols + symbol.index();
        if self.table[cell] == NO_MOVE {
            self.explore(set.index()..set.index() + 1)?;
        }
        Ok(self.table[cell])
    }

    /// Fills every row. Taking the sets in the order of their numbers makes the search
    /// breadth-first: those below `explored` are done, and the rest wait.
    pub fn explore_all(&mut self) -> Result<()> {
        let batch = MOVES_PER_BATCH / self.symbols.max(1) + 1;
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
            Layout::Lists(_) => {
                for row in rows {
                    self.explore_list(StateId::new(row))?;
                }
                Ok(())
            }
        }
    }

    /// Fills several rows at once, so that their look-ups wait for memory together.
    fn explore_bitsets(&mut self, rows: Range<usize>, width: usize) -> Result<()> {
        let first_cell = rows.start * self.symbols;
        self.encode_successors(rows, width);
        self.hashes.clear();
        self.hashes.extend(self.key.chunks(width).map(hash));
        self.ids.fetch(&self.hashes);
        for cell in 0..self.hashes.len() {
            let successor = cell * width..(cell + 1) * width;
            self.table[first_cell + cell] = self.intern(successor, self.hashes[cell])?;
        }
        Ok(())
    }

    /// Leaves in `key` the successor of each set in `rows` on each symbol.
    #[inline]
    fn encode_successors(&mut self, rows: Range<usize>, width: usize) {
        // The masks of a state are adjacent, so one pass serves every symbol.
        let words_per_row = self.symbols * width;
        self.key.clear();
        self.key.resize(rows.len() * words_per_row, 0);
        for (index, set) in rows.map(StateId::new).enumerate() {
            let successors = &mut self.key[index * words_per_row..][..words_per_row];
            // Unlike `for`, `for_each` runs the nested iterator as two plain loops.
            bits::members(self.sets.get(set)).for_each(|state| {
                bits::insert_all(successors, &self.masks[state * words_per_row..]);
            });
        }
    }

    /// Fills one row: sorts the moves of the members by symbol, then closes each group.
    fn explore_list(&mut self, set: StateId) -> Result<()> {
        for state in self.sets.members(set) {
            for edge in self.nfa.edges_from(state) {
                if let Some(symbol) = edge.symbol {
                    self.targets[symbol.index()].push(edge.to);
                }
            }
        }
        let first_cell = set.index() * self.symbols;
        for symbol in 0..self.symbols {
            // The list is borrowed and put back empty, to keep its memory.
            let mut targets = std::mem::take(&mut self.targets[symbol]);
            self.table[first_cell + symbol] = self.intern_closure(targets.drain(..))?;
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
