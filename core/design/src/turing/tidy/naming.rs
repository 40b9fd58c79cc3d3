//! Names the states q0, q1, … and the markers X, Y, …, in the order in which a reader meets them.

use std::collections::{BTreeMap, BTreeSet};

use deltahat_core::turing::{Shift, TmBuilder};
use deltahat_core::{Alphabet, Result, Symbol};

use super::merge::Moves;
use super::table::{BLANK, Entry};
use crate::turing::cell::{Cell, Content};
use crate::turing::draft::{ACCEPT, Draft, REJECT, State};
use crate::turing::plan::{Design, Job};

const BLANKS: [&str; 3] = ["_", "□", "blank"];
/// L, R and S are left out, as they name the moves.
const FOR_MARKS: &str = "XYZUVWTPQMNKJHGFEDCBA";
const FOR_LABELS: &str = "ABCDEFGHJKMNPQTUVWZYX";

/// The moves of `state` that do not reject, with the move on the blank last.
fn moves_from(moves: &Moves, state: State) -> Vec<(usize, Entry)> {
    let row = moves.rows.get(&state).into_iter().flatten();
    let mut row: Vec<_> = row.map(|(&read, &entry)| (read, entry)).collect();
    row.retain(|(_, entry)| entry.to != REJECT);
    row.sort_by_key(|(read, _)| *read == BLANK);
    row
}

/// Depth first, which follows a round to its end before the next part of the machine.
fn state_order(moves: &Moves) -> Vec<State> {
    let mut order = Vec::new();
    let mut seen = BTreeSet::from([ACCEPT]);
    let mut waiting = vec![moves.start];
    while let Some(state) = waiting.pop() {
        if seen.insert(state) {
            order.push(state);
            waiting.extend(
                moves_from(moves, state)
                    .iter()
                    .rev()
                    .map(|(_, entry)| entry.to),
            );
        }
    }
    order.push(ACCEPT);
    order
}

fn marker_name(cell: Cell, letters: &Alphabet, taken: &BTreeSet<Symbol>) -> Symbol {
    let is_label = cell.marks == 0 && cell.zones == 0;
    let capital = cell
        .content
        .letter()
        .filter(|_| is_label)
        .map(|letter| letters.symbol(letter).as_str().to_uppercase());
    let capital = capital.filter(|name| name.len() == 1 && FOR_LABELS.contains(name.as_str()));
    let pool = if is_label { FOR_LABELS } else { FOR_MARKS };
    let numbered = (1..=taken.len() + 1).map(|number| format!("X{number}"));
    let mut names = capital
        .into_iter()
        .chain(pool.chars().map(String::from))
        .chain(numbered);
    let name = names.find(|name| !taken.contains(&Symbol::new(name)));
    Symbol::new(&name.unwrap_or_default())
}

pub fn name(moves: &Moves, mut draft: Draft) -> Result<Design> {
    let order = state_order(moves);
    let mut taken: BTreeSet<Symbol> = draft.letters.symbols().iter().cloned().collect();
    let blank = BLANKS
        .map(Symbol::new)
        .into_iter()
        .find(|blank| !taken.contains(blank));
    let blank = blank.unwrap_or_else(|| marker_name(Cell::BLANK, &draft.letters, &taken));
    taken.insert(blank.clone());
    let mut names = BTreeMap::from([(BLANK, blank.clone())]);
    let mut markers = Vec::new();
    let all_moves = || order.iter().flat_map(|&state| moves_from(moves, state));
    let written = all_moves()
        .filter(|(read, entry)| *read != entry.write)
        .map(|(_, entry)| entry.write);
    for symbol in written.chain(all_moves().map(|(read, _)| read)) {
        draft.budget.tick()?;
        let cells = &moves.symbols[symbol];
        names.entry(symbol).or_insert_with(|| match cells[0] {
            Cell {
                content: Content::Letter(letter),
                marks: 0,
                zones: 0,
            } => draft.letters.symbol(letter).clone(),
            cell => {
                let name = marker_name(cell, &draft.letters, &taken);
                taken.insert(name.clone());
                markers.push((name.clone(), cells.clone()));
                name
            }
        });
    }

    let mut builder = TmBuilder::new(blank);
    builder.alphabet(
        draft
            .input
            .iter()
            .map(|&letter| draft.letters.symbol(letter).clone())
            .collect(),
    );
    let mut ids = BTreeMap::new();
    for (number, &state) in order.iter().enumerate() {
        ids.insert(state, builder.state(&format!("q{number}")));
    }
    builder.start(ids[&moves.start]).accept(ids[&ACCEPT]);
    for &state in &order {
        for (read, entry) in moves_from(moves, state) {
            let shift = if draft.is_final(entry.to) {
                Shift::Right
            } else {
                entry.shift
            };
            let action = (names[&read].clone(), names[&entry.write].clone(), shift);
            builder.add(ids[&state], ids[&entry.to], [action], draft.budget)?;
        }
    }
    let jobs: Vec<Job> = order
        .iter()
        .map(|&state| draft.job(state).clone())
        .collect();
    draft.stages.reverse();
    Ok(Design {
        machine: builder.build(draft.budget)?,
        letters: draft.letters,
        stages: draft.stages,
        jobs,
        markers,
        parts: draft.parts,
    })
}
