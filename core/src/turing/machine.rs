//! Turing machines of every variant, as one type.

use std::collections::BTreeMap;

use fixedbitset::FixedBitSet;

use crate::layout::Layout;
use crate::{Alphabet, StateId, StateNames, Symbol, SymbolId};

/// The symbol before the input of a linear bounded automaton.
pub const LEFT_END: &str = "<";
/// The symbol after the input of a linear bounded automaton.
pub const RIGHT_END: &str = ">";

/// Where a head goes after it has written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Shift {
    /// One cell to the left.
    Left,
    /// One cell to the right.
    Right,
    /// Nowhere.
    Stay,
}

impl Shift {
    /// `L`, `R` or `S`.
    pub fn letter(self) -> &'static str {
        match self {
            Shift::Left => "L",
            Shift::Right => "R",
            Shift::Stay => "S",
        }
    }

    /// −1, 1 or 0.
    pub fn offset(self) -> isize {
        match self {
            Shift::Left => -1,
            Shift::Right => 1,
            Shift::Stay => 0,
        }
    }

    pub(super) fn opposite(self) -> Self {
        match self {
            Shift::Left => Shift::Right,
            Shift::Right => Shift::Left,
            Shift::Stay => Shift::Stay,
        }
    }
}

/// How far the tapes reach.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum TapeKind {
    /// Without end in both directions.
    #[default]
    TwoWay,
    /// Without end to the right. A head told to leave the first cell stays there.
    OneWay,
    /// Without end to the right. A head that leaves the first cell makes the machine reject.
    OneWayStrict,
    /// The input between [`LEFT_END`] and [`RIGHT_END`]: a linear bounded automaton.
    Bounded,
}

/// What one head does in a move.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Action {
    /// The tape symbol that it must be scanning.
    pub read: SymbolId,
    /// The tape symbol that it leaves there.
    pub write: SymbolId,
    /// Where it then goes.
    pub shift: Shift,
}

/// One move of a [`Tm`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Transition {
    /// The state it leaves.
    pub from: StateId,
    /// The state it enters.
    pub to: StateId,
    /// One for each head. Of two heads that change the same cell, the later has its way.
    pub actions: Box<[Action]>,
}

impl Transition {
    /// The symbols that the heads must be scanning.
    pub fn reads(&self) -> impl Iterator<Item = SymbolId> + Clone {
        self.actions.iter().map(|action| action.read)
    }
}

/// A Turing machine: deterministic or not, with several tapes or several heads, or linear bounded.
///
/// It accepts on entering an accept state, and rejects on entering a reject state or when it has
/// no move. Build one with a [`TmBuilder`](super::TmBuilder).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Tm {
    pub(super) names: StateNames,
    pub(super) start: StateId,
    pub(super) accepting: FixedBitSet,
    pub(super) rejecting: FixedBitSet,
    pub(super) input: Alphabet,
    pub(super) input_declared: bool,
    pub(super) symbols: Alphabet,
    pub(super) blank: SymbolId,
    pub(super) kind: TapeKind,
    pub(super) tapes: usize,
    pub(super) heads: usize,
    pub(super) tracks: usize,
    /// The tracks of each symbol that has something below its first.
    pub(super) stacked: BTreeMap<Symbol, Vec<Symbol>>,
    /// Sorted by state and symbols read; alternatives keep the order in which they were given.
    pub(super) transitions: Vec<Transition>,
    pub(super) first_transition: Vec<usize>,
    pub(super) deterministic: bool,
}

impl Tm {
    /// The states.
    pub fn states(&self) -> &StateNames {
        &self.names
    }

    /// The same machine, to be drawn as `layout` says.
    #[doc(hidden)]
    #[must_use]
    pub fn with_layout(mut self, layout: Layout) -> Self {
        self.names = self.names.with_layout(layout);
        self
    }

    /// The same machine with a place in its diagram for each state.
    #[must_use]
    pub fn with_positions(mut self, positions: Vec<(f64, f64)>) -> Self {
        self.names = self.names.with_positions(positions);
        self
    }

    /// The start state.
    pub fn start(&self) -> StateId {
        self.start
    }

    /// Whether entering `state` accepts.
    pub fn is_accepting(&self, state: StateId) -> bool {
        self.accepting[state.index()]
    }

    /// Whether entering `state` rejects.
    pub fn is_rejecting(&self, state: StateId) -> bool {
        self.rejecting[state.index()]
    }

    /// Whether entering `state` ends the run.
    pub fn is_halting(&self, state: StateId) -> bool {
        self.is_accepting(state) || self.is_rejecting(state)
    }

    /// The input alphabet Σ. If none was declared it is a guess: the symbols that are read, less
    /// those that look like the machine's own markers. Listing words and the constructions rely on
    /// it; [`with_alphabet`](Self::with_alphabet) corrects it.
    pub fn alphabet(&self) -> &Alphabet {
        &self.input
    }

    /// Whether the input alphabet was declared, and not guessed.
    pub fn declares_alphabet(&self) -> bool {
        self.input_declared
    }

    /// Whether entering `state` accepts or rejects, if it does either.
    pub(super) fn answer_in(&self, state: StateId) -> Option<bool> {
        self.is_halting(state).then(|| self.is_accepting(state))
    }

    /// Whether an input word may hold `symbol`. What the guess takes for a marker may be input
    /// after all, so without a declared alphabet this is any tape symbol but the blank and the
    /// end markers.
    pub fn admits(&self, symbol: &Symbol) -> bool {
        if self.input_declared {
            return self.input.contains(symbol);
        }
        self.symbols
            .id(symbol)
            .is_some_and(|id| id != self.blank && !self.is_end_marker(id))
    }

    /// The tape alphabet Γ, to which the ids in moves refer.
    pub fn tape_alphabet(&self) -> &Alphabet {
        &self.symbols
    }

    /// The tape symbol with this id.
    pub fn symbol(&self, id: SymbolId) -> &Symbol {
        self.symbols.symbol(id)
    }

    /// The blank.
    pub fn blank(&self) -> SymbolId {
        self.blank
    }

    /// How far the tapes reach.
    pub fn tape_kind(&self) -> TapeKind {
        self.kind
    }

    /// The number of tapes.
    pub fn tapes(&self) -> usize {
        self.tapes
    }

    /// The number of heads in all: one on each tape, or any number on a single tape.
    pub fn heads(&self) -> usize {
        self.heads
    }

    /// The tape that `head` is on.
    pub fn tape_of(&self, head: usize) -> usize {
        head.min(self.tapes - 1)
    }

    /// The number of tracks of a tape.
    pub fn tracks(&self) -> usize {
        self.tracks
    }

    /// What a cell that holds `id` has on `track`. A plain symbol has blanks below it.
    pub fn on_track(&self, id: SymbolId, track: usize) -> &Symbol {
        match self.stacked.get(self.symbol(id)) {
            Some(tracks) => &tracks[track],
            None => self.symbol(if track == 0 { id } else { self.blank }),
        }
    }

    /// Every move, ordered by state and symbols read.
    pub fn transitions(&self) -> &[Transition] {
        &self.transitions
    }

    /// The moves that can leave `state`: none, if it ends the run.
    pub fn transitions_from(&self, state: StateId) -> &[Transition] {
        if self.is_halting(state) {
            return &[];
        }
        &self.transitions
            [self.first_transition[state.index()]..self.first_transition[state.index() + 1]]
    }

    /// δ(`state`, `scanned`), with one symbol for each head.
    pub fn choices(
        &self,
        state: StateId,
        scanned: impl Iterator<Item = SymbolId> + Clone,
    ) -> &[Transition] {
        let all = self.transitions_from(state);
        let from_first = &all[all.partition_point(|known| known.reads().lt(scanned.clone()))..];
        &from_first[..from_first
            .iter()
            .take_while(|known| known.reads().eq(scanned.clone()))
            .count()]
    }

    /// Whether it never has a choice of moves.
    pub fn is_deterministic(&self) -> bool {
        self.deterministic
    }

    /// The first group of moves among which it has a choice.
    pub fn first_choice(&self) -> Option<&[Transition]> {
        self.groups().find(|group| group.len() > 1)
    }

    /// The moves that can be made, grouped by state and symbols read.
    pub(super) fn groups(&self) -> impl Iterator<Item = &[Transition]> {
        let by_reads = |state| {
            self.transitions_from(state)
                .chunk_by(|one, other| one.reads().eq(other.reads()))
        };
        self.names.ids().flat_map(by_reads)
    }

    /// The symbols that can ever be on `tape`, given an input over `input`.
    pub(super) fn symbols_on(&self, tape: usize, input: &Alphabet) -> Vec<SymbolId> {
        let given = |id: SymbolId| {
            tape == 0 && input.contains(self.symbol(id)) && self.admits(self.symbol(id))
        };
        let mut possible: Vec<bool> = self
            .symbols
            .ids()
            .map(|id| id == self.blank || self.is_end_marker(id) || given(id))
            .collect();
        for (head, action) in self
            .transitions
            .iter()
            .flat_map(|transition| transition.actions.iter().enumerate())
        {
            possible[action.write.index()] |=
                self.tape_of(head) == tape && action.write != action.read;
        }
        self.symbols
            .ids()
            .filter(|id| possible[id.index()])
            .collect()
    }

    pub(super) fn is_end_marker(&self, id: SymbolId) -> bool {
        self.kind == TapeKind::Bounded && matches!(self.symbol(id).as_str(), LEFT_END | RIGHT_END)
    }
}
