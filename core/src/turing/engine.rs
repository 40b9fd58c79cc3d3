//! Stepping a deterministic machine as fast as its form allows.

use super::configuration::{Cell, cell};
use super::{Configuration, Ending, Tm, Transition};
use crate::{Budget, Limit, Result};

/// Steps between looks at the budget: well under a millisecond.
const BATCH: usize = 1 << 14;
/// A run shorter than this is over before a flat table would pay for itself.
const WORTH_A_TABLE: usize = 256;
const LARGEST_TABLE: usize = 1 << 22;

/// δ for one state and symbol, in a table with a row of |Γ| entries for each state.
#[derive(Clone, Copy)]
struct Entry {
    /// Where the next state's row starts, or `NO_MOVE`.
    row: u32,
    write: Cell,
    shift: i8,
    /// The head moves on in the same state, so it will treat a run of equal symbols alike.
    sweeps: bool,
}

const NO_MOVE: u32 = u32::MAX;

pub(super) struct Engine<'m> {
    pub machine: &'m Tm,
    pub now: Configuration,
    pub steps: usize,
    table: Vec<Entry>,
}

impl<'m> Engine<'m> {
    pub fn new(machine: &'m Tm, initial: Configuration) -> Self {
        Self {
            machine,
            now: initial,
            steps: 0,
            table: Vec::new(),
        }
    }

    /// The next move, or why there is none.
    #[inline]
    pub fn next_move(&self) -> Result<&'m Transition, Ending> {
        match self.now.choices(self.machine).first() {
            Some(transition) if self.now.falls_off(self.machine, transition) => {
                Err(Ending::FellOff)
            }
            Some(transition) => Ok(transition),
            None if self.machine.is_accepting(self.now.state) => Err(Ending::Accepted),
            None if self.machine.is_rejecting(self.now.state) => Err(Ending::Rejected),
            None => Err(Ending::Stuck),
        }
    }

    /// Makes one move, if there is one.
    #[inline]
    pub fn step(&mut self) -> Option<&'m Transition> {
        let transition = self.next_move().ok()?;
        self.now.apply(self.machine, transition);
        self.steps += 1;
        Some(transition)
    }

    /// Whether the tapes hold more than the longest word allowed.
    pub fn is_out_of_space(&self, budget: &Budget) -> bool {
        self.now.space() > budget.limit(Limit::WordLength)
    }

    /// Runs until `goal` steps are made, or it halts, or it is out of space.
    pub fn advance_to(&mut self, goal: usize, budget: &Budget) -> Result<()> {
        let entries = self.machine.names.len() * self.machine.symbols.len();
        let worthwhile = goal.saturating_sub(self.steps) >= WORTH_A_TABLE.max(entries / 16);
        if self.table.is_empty()
            && self.machine.heads == 1
            && entries <= LARGEST_TABLE
            && worthwhile
        {
            self.table = flat_table(self.machine);
        }
        while self.steps < goal && !self.is_out_of_space(budget) {
            budget.progress(self.steps, "steps")?;
            // The clock is read only every so many ticks, and a batch is a lot of work for one.
            (0..16).try_for_each(|_| budget.tick())?;
            let batch_end = goal.min(self.steps.saturating_add(BATCH));
            while self.steps < batch_end {
                if !self.table.is_empty() {
                    self.steps += self.dash(batch_end - self.steps);
                }
                if self.steps < batch_end && self.step().is_none() {
                    return Ok(());
                }
            }
        }
        Ok(())
    }

    /// Makes up to `most` moves by the table, and stops short of any that would leave the cells in
    /// use: growing the tape and meeting its end are left to [`step`](Self::step).
    fn dash(&mut self, most: usize) -> usize {
        let width = self.machine.symbols.len();
        let first = *self.now.tapes[0].used().start();
        let table = self.table.as_slice();
        let cells = self.now.tapes[0].cells_mut();
        let mut row = self.now.state.index() * width;
        let mut at = (self.now.heads[0] - first) as usize;
        let mut left = most;
        while left > 0 {
            let read = cells[at];
            let entry = table[row + usize::from(read)];
            let next = at.wrapping_add_signed(isize::from(entry.shift));
            if entry.row == NO_MOVE || next >= cells.len() {
                break;
            }
            if entry.sweeps && cells[next] == read {
                let swept = if entry.shift > 0 {
                    let end = (cells.len() - 1).min(at + left);
                    at..at + equal_prefix(&cells[at..end], read)
                } else {
                    let start = (at + 1).saturating_sub(left).max(1);
                    at + 1 - equal_suffix(&cells[start..=at], read)..at + 1
                };
                left -= swept.len();
                at = if entry.shift > 0 {
                    swept.end
                } else {
                    swept.start - 1
                };
                if entry.write != read {
                    cells[swept].fill(entry.write);
                }
            } else {
                cells[at] = entry.write;
                row = entry.row as usize;
                at = next;
                left = left - 1;
            }
        }
        self.now.state = crate::StateId::new(row / width);
        self.now.heads[0] = first + at as isize;
        most - left
    }
}

fn flat_table(machine: &Tm) -> Vec<Entry> {
    let width = machine.symbols.len();
    let mut table = vec![
        Entry {
            row: NO_MOVE,
            write: 0,
            shift: 0,
            sweeps: false
        };
        machine.names.len() * width
    ];
    for transition in machine.groups().map(|group| &group[0]) {
        let action = transition.actions[0];
        table[transition.from.index() * width + action.read.index()] = Entry {
            row: (transition.to.index() * width) as u32,
            write: cell(action.write),
            shift: action.shift.offset() as i8,
            sweeps: transition.from == transition.to && action.shift.offset() != 0,
        };
    }
    table
}

/// Cells compared at once, which the compiler turns into vector instructions.
const LANES: usize = 16;

fn equal_prefix(cells: &[Cell], symbol: Cell) -> usize {
    let whole = LANES
        * cells
            .chunks_exact(LANES)
            .take_while(|chunk| **chunk == [symbol; LANES])
            .count();
    whole
        + cells[whole..]
            .iter()
            .take_while(|&&cell| cell == symbol)
            .count()
}

fn equal_suffix(cells: &[Cell], symbol: Cell) -> usize {
    let whole = LANES
        * cells
            .rchunks_exact(LANES)
            .take_while(|chunk| **chunk == [symbol; LANES])
            .count();
    whole
        + cells[..cells.len() - whole]
            .iter()
            .rev()
            .take_while(|&&cell| cell == symbol)
            .count()
}
