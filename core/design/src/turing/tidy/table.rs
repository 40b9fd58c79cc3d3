//! A draft's moves, written out for every state and every cell that can arise.

use std::collections::HashMap;

use deltahat_core::turing::Shift;
use deltahat_core::{Limit, Result};

use crate::turing::cell::{Cell, Content};
use crate::turing::draft::{ACCEPT, Draft, REJECT, State, too_large};

/// The position of the blank in [`Table::cells`].
pub const BLANK: usize = 0;

#[derive(Clone, Copy, PartialEq)]
pub struct Entry {
    pub write: usize,
    pub shift: Shift,
    pub to: State,
}

pub struct Table {
    /// The blank, then the input symbols, then the rest.
    pub cells: Vec<Cell>,
    pub inputs: usize,
    pub start: State,
    /// By state and cell. The two halting states have empty rows.
    pub rows: Vec<Vec<Entry>>,
}

pub fn is_halting(state: State) -> bool {
    state == ACCEPT || state == REJECT
}

impl Table {
    pub fn new(draft: &Draft, start: State) -> Result<Self> {
        let mut cells = vec![Cell::BLANK];
        cells.extend(
            draft
                .input
                .iter()
                .map(|&letter| Cell::of(Content::Letter(letter))),
        );
        let mut positions: HashMap<Cell, usize> = cells.iter().copied().zip(0..).collect();
        let mut rows = vec![Vec::new(); draft.state_count()];
        let mut read = 0;
        while read < cells.len() {
            if read * rows.len() > draft.budget.limit(Limit::Rules) {
                return Err(too_large());
            }
            for (state, row) in rows
                .iter_mut()
                .enumerate()
                .filter(|(state, _)| !is_halting(*state))
            {
                draft.budget.tick()?;
                let step = draft.step(state, cells[read]);
                let write = *positions.entry(step.write).or_insert_with(|| {
                    cells.push(step.write);
                    cells.len() - 1
                });
                row.push(Entry {
                    write,
                    shift: step.shift,
                    to: step.to,
                });
            }
            read += 1;
        }
        Ok(Self {
            cells,
            inputs: draft.input.len(),
            start,
            rows,
        })
    }

    /// Joins each move that stays where it is to the move after it.
    pub fn skip_stays(&mut self) {
        for state in 0..self.rows.len() {
            for read in 0..self.rows[state].len() {
                let mut entry = self.rows[state][read];
                // On a cell that they never meet, states may hand over to each other for ever.
                for _ in 0..self.rows.len() {
                    if entry.shift != Shift::Stay || is_halting(entry.to) {
                        break;
                    }
                    entry = self.rows[entry.to][entry.write];
                }
                self.rows[state][read] = entry;
            }
        }
    }

    /// Whether `state` moves on over `cell`, and changes nothing.
    pub fn passes(&self, state: State, cell: usize, shift: Shift) -> bool {
        let unchanged = Entry {
            write: cell,
            shift,
            to: state,
        };
        self.rows[state].get(cell) == Some(&unchanged)
    }
}
