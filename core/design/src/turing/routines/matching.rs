//! Comparing words, with one symbol at a time carried in the state.

use std::collections::BTreeMap;

use deltahat_core::SymbolId;

use super::Exits;
use crate::turing::cell::{CROSSED, Cell, Content};
use crate::turing::draft::{Draft, State};
use crate::turing::plan::Job;

/// Tests whether the `first` cells spell the same as the `second`, which lie to their right.
pub fn same(
    draft: &mut Draft,
    first: &[Content],
    second: &[Content],
    reversed: bool,
    exits: Exits,
) -> State {
    let exits = exits.unmarked(draft, CROSSED);
    let pick = draft.reserve(Job::Pick);
    let back = draft.rewind(pick);
    let mut carriers = BTreeMap::new();
    for &content in first {
        let Some(letter) = content.letter() else {
            continue;
        };
        let second = second.to_vec();
        let compare = draft.state(Job::Compare(letter), move |this, cell| {
            match cell.is_fresh(&second, CROSSED) {
                true if cell.content.letter() == Some(letter) => cell.marked(CROSSED).left(back),
                true => cell.stay(exits.no),
                false if cell.is_blank() && reversed => cell.right(exits.no),
                false if cell.is_blank() => cell.stay(exits.no),
                false if reversed => cell.left(this),
                false => cell.right(this),
            }
        });
        let mut carrier = compare;
        if reversed {
            carrier = draft.state(Job::Carry(letter), move |this, cell| {
                match cell.is_blank() {
                    true => cell.left(compare),
                    false => cell.right(this),
                }
            });
        }
        carriers.insert(content, carrier);
    }
    let second = second.to_vec();
    draft.define(pick, move |cell| match carriers.get(&cell.content) {
        Some(&carrier) if cell.marks & CROSSED == 0 => cell.marked(CROSSED).right(carrier),
        _ if cell.is_blank() => cell.stay(exits.yes),
        _ if cell.is_fresh(&second, CROSSED) => cell.stay(exits.no),
        _ => cell.right(pick),
    });
    pick
}

/// The words that read the same backwards, with some choice of symbols.
#[derive(Clone)]
pub struct Mirror {
    /// Those that may stand away from the middle.
    pub paired: Vec<SymbolId>,
    /// Those that may stand in the very middle.
    pub centres: Vec<SymbolId>,
    pub allows_even: bool,
}

/// Tests `cells`, which lie side by side, from the outside in.
pub fn mirror(draft: &mut Draft, cells: &[Content], mirror: &Mirror, exits: Exits) -> State {
    let is_all = draft
        .input
        .iter()
        .all(|&letter| cells.contains(&Content::Letter(letter)));
    let can_erase =
        is_all && draft.hidden == 0 && draft.is_final(exits.yes) && draft.is_final(exits.no);
    let cross = move |cell: Cell| {
        if can_erase {
            Cell::BLANK
        } else {
            cell.marked(CROSSED)
        }
    };
    let cells = cells.to_vec();
    let letters: Vec<SymbolId> = cells
        .iter()
        .filter_map(|content| content.letter())
        .collect();
    let open = move |cell: Cell| {
        cell.content
            .letter()
            .filter(|_| cell.is_fresh(&cells, CROSSED))
    };
    let exits = exits.unmarked(draft, CROSSED);
    let pick = draft.reserve(Job::Pick);
    let is_open = open.clone();
    let back = draft.state(Job::Return, move |this, cell| match is_open(cell) {
        Some(_) => cell.left(this),
        None => cell.right(pick),
    });
    let mut carriers = BTreeMap::new();
    for letter in letters {
        let can_pair = mirror.paired.contains(&letter);
        let if_alone = exits.on(mirror.centres.contains(&letter));
        let is_open = open.clone();
        let compare = draft.state(Job::Compare(letter), move |_, cell| match is_open(cell) {
            Some(last) if last == letter && can_pair => cross(cell).left(back),
            Some(_) => cell.stay(exits.no),
            None => cell.stay(if_alone),
        });
        let is_open = open.clone();
        let carrier = draft.state(Job::Carry(letter), move |this, cell| match is_open(cell) {
            Some(_) if can_pair => cell.right(this),
            Some(_) => cell.stay(exits.no),
            None if can_pair => cell.left(compare),
            None => cell.stay(if_alone),
        });
        carriers.insert(letter, carrier);
    }
    let if_even = exits.on(mirror.allows_even);
    draft.define(pick, move |cell| match open(cell) {
        Some(letter) => cross(cell).right(carriers[&letter]),
        None if cell.is_blank() => cell.stay(if_even),
        None => cell.right(pick),
    });
    pick
}
