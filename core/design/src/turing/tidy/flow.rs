//! Which states can meet which cells, on any input.
//!
//! For each state and cell under the head, it keeps which cells can be next to the head and which
//! can follow which further out. That describes every tape that can occur and some that cannot, so
//! what it rules out never happens.

use std::collections::{BTreeMap, BTreeSet};

use deltahat_core::turing::Shift;
use deltahat_core::{Budget, Result};

use super::table::{BLANK, Table, is_halting};
use crate::turing::draft::State;

/// For a larger table the analysis is slow, and the machine is not read move by move anyway.
const MOST_CELLS: usize = 40;
const MOST_ENTRIES: usize = 2_000;

/// A set of positions in [`Table::cells`], one in each bit.
type CellSet = u64;

fn members(mut set: CellSet) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (set != 0).then(|| set.trailing_zeros() as usize);
        set &= set.wrapping_sub(1);
        lowest
    })
}

/// What may be on one side of the head.
#[derive(Clone, PartialEq)]
pub struct Side {
    nearest: CellSet,
    /// For each cell, those that may come next, going away from the head.
    beyond: Vec<CellSet>,
}

impl Side {
    fn blank(cells: usize) -> Self {
        let mut beyond = vec![0; cells];
        beyond[BLANK] = 1 << BLANK;
        Self {
            nearest: 1 << BLANK,
            beyond,
        }
    }

    /// After the head has moved away from `cell`.
    fn pushed(&self, cell: usize) -> Self {
        let mut beyond = self.beyond.clone();
        beyond[cell] |= self.nearest;
        Self {
            nearest: 1 << cell,
            beyond,
        }
    }

    /// After the head has moved on to `cell`.
    fn popped(&self, cell: usize) -> Self {
        let nearest = self.beyond[cell];
        let mut beyond = vec![0; self.beyond.len()];
        let mut seen = 0;
        let mut waiting = nearest;
        while let Some(next) = members(waiting).next() {
            beyond[next] = self.beyond[next];
            seen |= 1 << next;
            waiting = (waiting | beyond[next]) & !seen;
        }
        Self { nearest, beyond }
    }

    /// Says whether that added anything.
    fn include(&mut self, other: &Self) -> bool {
        let mut added = other.nearest & !self.nearest;
        self.nearest |= other.nearest;
        for (own, more) in self.beyond.iter_mut().zip(&other.beyond) {
            added |= more & !*own;
            *own |= more;
        }
        added != 0
    }

    /// The cells that may be there, but for the blank.
    pub fn cells(&self) -> impl Iterator<Item = usize> {
        let all = self
            .beyond
            .iter()
            .fold(self.nearest, |all, more| all | more);
        members(all).filter(|&cell| cell != BLANK)
    }
}

/// For each state and cell that can meet, what may be to the left and to the right.
pub type Flow = BTreeMap<(State, usize), [Side; 2]>;

/// `None` if the table is too large.
pub fn flow(table: &Table, budget: &Budget) -> Result<Option<Flow>> {
    let count = table.cells.len();
    if count > MOST_CELLS || count * table.rows.len() > MOST_ENTRIES {
        return Ok(None);
    }
    let mut any_input = Side::blank(count);
    any_input.beyond[1..=table.inputs].fill((2 << table.inputs) - 1);
    let mut flow = Flow::new();
    for first in 0..=table.inputs {
        flow.insert(
            (table.start, first),
            [Side::blank(count), any_input.popped(first)],
        );
    }
    let mut waiting: BTreeSet<(State, usize)> = flow.keys().copied().collect();
    while let Some((state, read)) = waiting.pop_first() {
        budget.tick()?;
        if is_halting(state) {
            continue;
        }
        let entry = table.rows[state][read];
        if is_halting(entry.to) {
            continue;
        }
        let [left, right] = &flow[&(state, read)];
        let successors: Vec<(usize, [Side; 2])> = match entry.shift {
            Shift::Stay => vec![(entry.write, [left.clone(), right.clone()])],
            Shift::Left => members(left.nearest)
                .map(|next| (next, [left.popped(next), right.pushed(entry.write)]))
                .collect(),
            Shift::Right => members(right.nearest)
                .map(|next| (next, [left.pushed(entry.write), right.popped(next)]))
                .collect(),
        };
        for (next, sides) in successors {
            let key = (entry.to, next);
            let has_grown = match flow.get_mut(&key) {
                Some([left, right]) => left.include(&sides[0]) | right.include(&sides[1]),
                None => flow.insert(key, sides).is_none(),
            };
            if has_grown {
                waiting.insert(key);
            }
        }
    }
    Ok(Some(flow))
}

/// The states and cells that can meet, if any cell that is ever written can be anywhere.
pub fn rough_meetings(table: &Table, budget: &Budget) -> Result<BTreeSet<(State, usize)>> {
    let mut states = BTreeSet::from([table.start]);
    let mut cells: BTreeSet<usize> = (0..=table.inputs).collect();
    let mut waiting: Vec<(State, usize)> = cells.iter().map(|&cell| (table.start, cell)).collect();
    let mut meetings = BTreeSet::new();
    while let Some((state, read)) = waiting.pop() {
        budget.tick()?;
        if is_halting(state) || !meetings.insert((state, read)) {
            continue;
        }
        let entry = table.rows[state][read];
        if states.insert(entry.to) {
            waiting.extend(cells.iter().map(|&cell| (entry.to, cell)));
        }
        if cells.insert(entry.write) {
            waiting.extend(states.iter().map(|&state| (state, entry.write)));
        }
    }
    Ok(meetings)
}
