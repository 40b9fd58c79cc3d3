//! Merges states, and markers, that never disagree.

use std::collections::{BTreeMap, BTreeSet};

use deltahat_core::{Budget, Result};

use super::table::{Entry, Table, is_halting};
use crate::turing::cell::Cell;
use crate::turing::draft::{ACCEPT, Draft, REJECT, State};

/// Merging tries every pair, which is not worth it for a machine that nobody reads.
const MOST_MOVES_MERGED: usize = 1_500;

/// The moves that may be made. One that is left out never is, so a merge may fill it in freely.
pub struct Moves {
    pub start: State,
    pub rows: BTreeMap<State, BTreeMap<usize, Entry>>,
    /// The cells that each tape symbol stands for.
    pub symbols: Vec<Vec<Cell>>,
}

/// Whether two moves do the same. What a move that rejects writes does not matter.
fn agree(one: Entry, other: Entry) -> bool {
    one == other || one.to == REJECT && other.to == REJECT
}

impl Moves {
    pub fn new(table: &Table, meetings: impl IntoIterator<Item = (State, usize)>) -> Self {
        let mut rows: BTreeMap<State, BTreeMap<usize, Entry>> = BTreeMap::new();
        for (state, read) in meetings
            .into_iter()
            .filter(|(state, _)| !is_halting(*state))
        {
            rows.entry(state)
                .or_default()
                .insert(read, table.rows[state][read]);
        }
        let symbols = table.cells.iter().map(|&cell| vec![cell]).collect();
        Self {
            start: table.start,
            rows,
            symbols,
        }
    }

    fn entries(&mut self) -> impl Iterator<Item = &mut Entry> {
        self.rows.values_mut().flat_map(BTreeMap::values_mut)
    }

    /// Rejects at once where there is no way on to acceptance.
    pub fn drop_hopeless(&mut self, budget: &Budget) -> Result<()> {
        let mut hopeful = BTreeSet::from([ACCEPT]);
        let mut has_grown = true;
        while has_grown {
            has_grown = false;
            for (&state, row) in &self.rows {
                budget.tick()?;
                if row.values().any(|entry| hopeful.contains(&entry.to)) {
                    has_grown |= hopeful.insert(state);
                }
            }
        }
        self.rows.retain(|state, _| hopeful.contains(state));
        for entry in self.entries().filter(|entry| !hopeful.contains(&entry.to)) {
            entry.to = REJECT;
        }
        Ok(())
    }

    pub fn merge(&mut self, draft: &Draft) -> Result<()> {
        if self.entries().count() > MOST_MOVES_MERGED {
            return Ok(());
        }
        while self.merge_states(draft)? | self.merge_markers(draft.budget)? {}
        Ok(())
    }

    /// Only states with the same job are merged, so that each still has one meaning.
    fn merge_states(&mut self, draft: &Draft) -> Result<bool> {
        let states: Vec<State> = self.rows.keys().copied().collect();
        let mut has_merged = false;
        for (index, &kept) in states.iter().enumerate() {
            for &lost in &states[index + 1..] {
                draft.budget.tick()?;
                let rename = |entry: Entry| Entry {
                    to: if entry.to == lost { kept } else { entry.to },
                    ..entry
                };
                let (Some(own), Some(other)) = (self.rows.get(&kept), self.rows.get(&lost)) else {
                    continue;
                };
                let fits = |(read, &entry): (&usize, &Entry)| {
                    own.get(read)
                        .is_none_or(|&known| agree(rename(known), rename(entry)))
                };
                if draft.job(kept) != draft.job(lost) || !other.iter().all(fits) {
                    continue;
                }
                let row = self.rows.remove(&lost).unwrap_or_default();
                self.rows.entry(kept).or_default().extend(row);
                self.entries().for_each(|entry| *entry = rename(*entry));
                if self.start == lost {
                    self.start = kept;
                }
                has_merged = true;
            }
        }
        Ok(has_merged)
    }

    /// A crossed-off a and a crossed-off b become one X, unless they are ever told apart.
    fn merge_markers(&mut self, budget: &Budget) -> Result<bool> {
        let read: BTreeSet<usize> = self
            .rows
            .values()
            .flat_map(BTreeMap::keys)
            .copied()
            .collect();
        let notes = |symbol: usize| (self.symbols[symbol][0].marks, self.symbols[symbol][0].zones);
        let marked: Vec<_> = read
            .into_iter()
            .map(|symbol| (symbol, notes(symbol)))
            .filter(|(_, (marks, _))| *marks != 0)
            .collect();
        let mut lost_symbols = BTreeSet::new();
        for (index, &(kept, notes)) in marked.iter().enumerate() {
            for &(lost, _) in marked[index + 1..]
                .iter()
                .filter(|(_, other)| *other == notes)
            {
                budget.tick()?;
                let rename = |entry: Entry| Entry {
                    write: if entry.write == lost {
                        kept
                    } else {
                        entry.write
                    },
                    ..entry
                };
                let fits = |row: &BTreeMap<usize, Entry>| match (row.get(&kept), row.get(&lost)) {
                    (Some(&one), Some(&other)) => agree(rename(one), rename(other)),
                    _ => true,
                };
                let is_gone = lost_symbols.contains(&kept) || lost_symbols.contains(&lost);
                if is_gone || !self.rows.values().all(fits) {
                    continue;
                }
                for row in self.rows.values_mut() {
                    if let Some(entry) = row.remove(&lost) {
                        row.insert(kept, entry);
                    }
                }
                self.entries().for_each(|entry| *entry = rename(*entry));
                let cells = self.symbols[lost].clone();
                self.symbols[kept].extend(cells);
                lost_symbols.insert(lost);
            }
        }
        Ok(!lost_symbols.is_empty())
    }
}
