//! Turns a draft into the machine that a person would write, without changing any answer.

mod flow;
mod merge;
mod naming;
mod table;

use deltahat_core::Result;
use deltahat_core::turing::Shift;
use flow::{Flow, flow, rough_meetings};
use merge::Moves;
use table::{BLANK, Entry, Table, is_halting};

use super::draft::{Draft, State};
use super::plan::Design;

/// Skipping one rewind can show that another is idle, but not for long.
const ROUNDS: usize = 3;

pub fn tidy(draft: Draft, start: State) -> Result<Design> {
    let budget = draft.budget;
    let mut table = Table::new(&draft, start)?;
    table.skip_stays();
    let mut known = flow(&table, budget)?;
    for _ in 0..ROUNDS {
        if !known
            .as_ref()
            .is_some_and(|known| skip_idle_rewinds(&mut table, known))
        {
            break;
        }
        table.skip_stays();
        known = flow(&table, budget)?;
    }
    let mut moves = match known {
        Some(known) => Moves::new(&table, known.into_keys()),
        None => Moves::new(&table, rough_meetings(&table, budget)?),
    };
    moves.drop_hopeless(budget)?;
    moves.merge(&draft)?;
    naming::name(&moves, draft)
}

/// Where the head would go to the first cell only to come back over everything unchanged, it stays.
/// Says whether there was such a place.
fn skip_idle_rewinds(table: &mut Table, flow: &Flow) -> bool {
    let mut has_changed = false;
    for (&(state, read), [left, _]) in flow.iter().filter(|((state, _), _)| !is_halting(*state)) {
        let entry = table.rows[state][read];
        if entry.shift != Shift::Left || is_halting(entry.to) || entry.to == state {
            continue;
        }
        let turn = table.rows[entry.to][BLANK];
        let is_idle = |cell| {
            table.passes(entry.to, cell, Shift::Left) && table.passes(turn.to, cell, Shift::Right)
        };
        if turn.shift == Shift::Right && turn.write == BLANK && left.cells().all(is_idle) {
            table.rows[state][read] = Entry {
                shift: Shift::Stay,
                to: turn.to,
                ..entry
            };
            has_changed = true;
        }
    }
    has_changed
}
