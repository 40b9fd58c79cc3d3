//! A machine at one moment: its state, tapes and heads.

use std::ops::RangeInclusive;

use super::{LEFT_END, RIGHT_END, Shift, TapeKind, Tm, Transition};
use crate::{StateId, SymbolId, Word};

/// A symbol's id, narrowed so that long tapes stay small and scans stay fast.
pub(super) type Cell = u16;

pub(super) fn cell(id: SymbolId) -> Cell {
    id.index() as Cell
}

/// One tape. Position 0 is where the input starts.
#[derive(Clone, Debug)]
pub struct Tape {
    /// The cells in use, after `spare` blanks that make growth to the left cheap.
    buffer: Vec<Cell>,
    spare: usize,
    first: isize,
    blank: Cell,
}

impl Tape {
    pub(super) fn new(mut cells: Vec<Cell>, first: isize, blank: Cell) -> Self {
        if cells.is_empty() {
            cells.push(blank);
        }
        Self {
            buffer: cells,
            spare: 0,
            first,
            blank,
        }
    }

    /// The positions that held the input or that a head has visited.
    pub fn used(&self) -> RangeInclusive<isize> {
        self.first..=self.first + self.cells().len() as isize - 1
    }

    /// The positions from the first symbol that is not blank to the last, if there is one.
    pub fn written(&self) -> Option<RangeInclusive<isize>> {
        let first = self.cells().iter().position(|&cell| cell != self.blank)?;
        let last = self.cells().iter().rposition(|&cell| cell != self.blank)?;
        Some(self.first + first as isize..=self.first + last as isize)
    }

    /// The symbol at `position`.
    #[inline]
    pub fn get(&self, position: isize) -> SymbolId {
        let cell = self
            .cells()
            .get(position.wrapping_sub(self.first) as usize)
            .unwrap_or(&self.blank);
        SymbolId::new(usize::from(*cell))
    }

    #[inline]
    pub(super) fn cells(&self) -> &[Cell] {
        &self.buffer[self.spare..]
    }

    pub(super) fn cells_mut(&mut self) -> &mut [Cell] {
        &mut self.buffer[self.spare..]
    }

    /// Takes the cells as far as `position` into use.
    #[inline]
    pub(super) fn reach(&mut self, position: isize) {
        let offset = position - self.first;
        if offset < 0 {
            let needed = offset.unsigned_abs();
            if needed > self.spare {
                let more = needed + self.buffer.len();
                self.buffer
                    .splice(0..0, std::iter::repeat_n(self.blank, more));
                self.spare += more;
            }
            self.spare -= needed;
            self.first = position;
        } else if self.spare + offset as usize >= self.buffer.len() {
            self.buffer
                .resize(self.spare + offset as usize + 1, self.blank);
        }
    }
}

/// An instantaneous description of a [`Tm`].
#[derive(Clone, Debug)]
pub struct Configuration {
    pub(super) state: StateId,
    pub(super) tapes: Vec<Tape>,
    /// Each is on a cell that its tape has in use.
    pub(super) heads: Vec<isize>,
}

impl Configuration {
    /// `input` on the first tape, with that tape's heads at `head`.
    pub(super) fn initial(machine: &Tm, input: &[SymbolId], head: isize) -> Self {
        let blank = cell(machine.blank);
        let marker = |name| {
            machine
                .symbols
                .find(name)
                .filter(|_| machine.kind == TapeKind::Bounded)
        };
        let cells = marker(LEFT_END)
            .into_iter()
            .chain(input.iter().copied())
            .chain(marker(RIGHT_END));
        let mut tapes = vec![Tape::new(
            cells.map(cell).collect(),
            if marker(LEFT_END).is_some() { -1 } else { 0 },
            blank,
        )];
        tapes[0].reach(head);
        tapes.resize(machine.tapes, Tape::new(Vec::new(), 0, blank));
        let heads = (0..machine.heads)
            .map(|index| if machine.tape_of(index) == 0 { head } else { 0 })
            .collect();
        Self {
            state: machine.start,
            tapes,
            heads,
        }
    }

    /// The state.
    pub fn state(&self) -> StateId {
        self.state
    }

    /// The tapes.
    pub fn tapes(&self) -> &[Tape] {
        &self.tapes
    }

    /// The position of each head.
    pub fn heads(&self) -> &[isize] {
        &self.heads
    }

    /// The symbol under each head.
    pub fn scanned(&self) -> impl Iterator<Item = SymbolId> + Clone {
        let last_tape = self.tapes.len() - 1;
        self.heads
            .iter()
            .enumerate()
            .map(move |(head, &position)| self.tapes[head.min(last_tape)].get(position))
    }

    /// The cells in use on all tapes together.
    pub fn space(&self) -> usize {
        self.tapes.iter().map(|tape| tape.cells().len()).sum()
    }

    /// The first track of the first tape, without end markers and outer blanks.
    pub fn output(&self, machine: &Tm) -> Word {
        let cells = self.output_cells(machine).into_iter().flatten();
        cells
            .map(|at| machine.on_track(self.tapes[0].get(at), 0).clone())
            .collect()
    }

    /// The positions of the [`output`](Self::output), unless it is empty.
    #[doc(hidden)]
    pub fn output_cells(&self, machine: &Tm) -> Option<RangeInclusive<isize>> {
        let tape = &self.tapes[0];
        let blank = machine.symbol(machine.blank);
        let is_output = |position: &isize| {
            let id = tape.get(*position);
            machine.on_track(id, 0) != blank && !machine.is_end_marker(id)
        };
        Some(tape.used().find(is_output)?..=tape.used().rfind(is_output)?)
    }

    /// The configurations one move later, each with the move that leads to it.
    #[doc(hidden)]
    pub fn successors<'m>(&self, machine: &'m Tm) -> Vec<(&'m Transition, Self)> {
        let after = |transition: &'m Transition| {
            let mut next = self.clone();
            next.apply(machine, transition);
            (transition, next)
        };
        let choices = self.choices(machine).iter();
        choices
            .filter(|transition| !self.falls_off(machine, transition))
            .map(after)
            .collect()
    }

    pub(super) fn choices<'m>(&self, machine: &'m Tm) -> &'m [Transition] {
        machine.choices(self.state, self.scanned())
    }

    /// Whether `transition` would take a head off a tape that does not forgive it.
    pub(super) fn falls_off(&self, machine: &Tm, transition: &Transition) -> bool {
        machine.kind == TapeKind::OneWayStrict
            && transition
                .actions
                .iter()
                .zip(&self.heads)
                .any(|(action, &at)| at == 0 && action.shift == Shift::Left)
    }

    pub(super) fn apply(&mut self, machine: &Tm, transition: &Transition) {
        self.state = transition.to;
        for (head, (action, position)) in transition.actions.iter().zip(&mut self.heads).enumerate()
        {
            let tape = &mut self.tapes[machine.tape_of(head)];
            if action.write != action.read {
                let offset = (*position - tape.first) as usize;
                tape.cells_mut()[offset] = cell(action.write);
            }
            *position += action.shift.offset();
            if *position < 0 && machine.kind == TapeKind::OneWay {
                *position = 0;
            }
            tape.reach(*position);
        }
    }

    /// Whether state, heads and tapes are all the same.
    pub(super) fn same_as(&self, other: &Self) -> bool {
        let same_tape = |(one, other): (&Tape, &Tape)| {
            one.used()
                .chain(other.used())
                .all(|p| one.get(p) == other.get(p))
        };
        self.state == other.state
            && self.heads == other.heads
            && self.tapes.iter().zip(&other.tapes).all(same_tape)
    }
}
