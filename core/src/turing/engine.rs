//! Stepping a deterministic machine as fast as its form allows.
//!
//! `step` is the textbook's move, and works for every machine. A long run with one head also uses
//! `dash`, which looks δ up in a flat table and crosses a stretch of equal symbols at once. The
//! invariant: after either, `now` is the configuration that `steps` textbook moves lead to.

use super::configuration::{Cell, cell};
use super::{Configuration, Ending, Tm, Transition};
use crate::{Budget, Limit, Result};

/// Steps between looks at the budget: well under a millisecond.
const BATCH: usize = 1 << 14;
/// A run shorter than this is over before a flat table would pay for itself.
const WORTH_A_TABLE: usize = 256;
/// A large table also needs a step to be made for every so many of its entries.
const ENTRIES_PER_STEP: usize = 16;
/// In entries.
const LARGEST_TABLE: usize = 1 << 22;
/// The clock is read only every so many ticks, and a batch is a lot of work for one.
const TICKS_PER_BATCH: usize = 16;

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
        if self.table.is_empty() && self.is_worth_a_table(goal.saturating_sub(self.steps)) {
            self.table = flat_table(self.machine);
        }
        while self.steps < goal && !self.is_out_of_space(budget) {
            budget.progress(self.steps, "steps")?;
            for _ in 0..TICKS_PER_BATCH {
                budget.tick()?;
            }
            let batch_end = goal.min(self.steps.saturating_add(BATCH));
            while self.steps < batch_end {
                if !self.table.is_empty() {
                    self.steps += self.dash(batch_end - self.steps);
                }
                // Whatever stopped the dash is dealt with by one ordinary move.
                if self.steps < batch_end && self.step().is_none() {
                    return Ok(());
                }
            }
        }
        Ok(())
    }

    fn is_worth_a_table(&self, steps: usize) -> bool {
        let entries = self.machine.names.len() * self.machine.symbols.len();
        self.machine.heads == 1
            && entries <= LARGEST_TABLE
            && steps >= WORTH_A_TABLE.max(entries / ENTRIES_PER_STEP)
    }

    /// Makes up to `most` moves by the table, and stops short of any that would leave the cells in
    /// use: growing the tape and meeting its end are left to [`step`](Self::step).
    fn dash(&mut self, most: usize) -> usize {
        let width = self.machine.symbols.len();
        let first = *self.now.tapes[0].used().start();
        let table = self.table.as_slice();
        let cells = self.now.tapes[0].cells_mut();
        // The state is kept as the start of its row, which saves a multiplication in each move.
        let mut row = self.now.state.index() * width;
        let mut at = (self.now.heads[0] - first) as usize;
        let mut moves_left = most;
        while moves_left > 0 {
            let read = cells[at];
            let entry = table[row + usize::from(read)];
            // Left of cell 0 wraps round to a huge number, so one test covers both ends.
            let next = at.wrapping_add_signed(isize::from(entry.shift));
            if entry.row == NO_MOVE || next >= cells.len() {
                break;
            }
            if entry.sweeps && cells[next] == read {
                // The same move repeats on each equal symbol, but must not leave the cells in use.
                let swept;
                if entry.shift > 0 {
                    let end = (cells.len() - 1).min(at + moves_left);
                    swept = at..at + equal_prefix(&cells[at..end], read);
                    at = swept.end;
                } else {
                    let start = (at + 1).saturating_sub(moves_left).max(1);
                    swept = at + 1 - equal_suffix(&cells[start..=at], read)..at + 1;
                    at = swept.start - 1;
                }
                moves_left -= swept.len();
                if entry.write != read {
                    cells[swept].fill(entry.write);
                }
            } else {
                cells[at] = entry.write;
                row = entry.row as usize;
                at = next;
                moves_left -= 1;
            }
        }
        self.now.state = crate::StateId::new(row / width);
        self.now.heads[0] = first + at as isize;
        most - moves_left
    }
}

fn flat_table(machine: &Tm) -> Vec<Entry> {
    let width = machine.symbols.len();
    let halt = Entry {
        row: NO_MOVE,
        write: 0,
        shift: 0,
        sweeps: false,
    };
    let mut table = vec![halt; machine.names.len() * width];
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

/// How many cells at the front hold `symbol`: whole chunks first, and then cell by cell.
fn equal_prefix(cells: &[Cell], symbol: Cell) -> usize {
    let chunks = cells.chunks_exact(LANES);
    let whole = LANES
        * chunks
            .take_while(|chunk| **chunk == [symbol; LANES])
            .count();
    let rest = cells[whole..].iter();
    whole + rest.take_while(|&&cell| cell == symbol).count()
}

/// Likewise at the back.
fn equal_suffix(cells: &[Cell], symbol: Cell) -> usize {
    let chunks = cells.rchunks_exact(LANES);
    let whole = LANES
        * chunks
            .take_while(|chunk| **chunk == [symbol; LANES])
            .count();
    let rest = cells[..cells.len() - whole].iter().rev();
    whole + rest.take_while(|&&cell| cell == symbol).count()
}
