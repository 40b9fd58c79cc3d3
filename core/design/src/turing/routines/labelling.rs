//! Telling the parts of the input apart, where one pass to the right cannot.

use std::ops::Range;

use deltahat_core::Result;

use super::Exits;
use crate::turing::cell::{Cell, Content};
use crate::turing::draft::{Draft, State};
use crate::turing::plan::Job;

fn labelled(cell: Cell, part: usize) -> Cell {
    match cell.content.letter() {
        Some(letter) => cell.holding(Content::Labelled(letter, part)),
        None => cell,
    }
}

fn is_plain(cell: Cell) -> bool {
    matches!(cell.content, Content::Letter(_))
}

/// Labels two halves of the same length. With three parts, the second is the one cell between them.
pub fn halves(draft: &mut Draft, parts: Range<usize>, exits: Exits) -> State {
    let has_centre = parts.len() == 3;
    let first = parts.start;
    let last = parts.end - 1;
    let done = draft.rewind(exits.yes);
    let no = draft.unmark(0, exits.no);
    let front = draft.reserve(Job::Front);
    let again = draft.state(Job::Return, move |this, cell| match is_plain(cell) {
        true => cell.left(this),
        false => cell.right(front),
    });
    let back = draft.state(Job::Back, move |_, cell| match is_plain(cell) {
        true => labelled(cell, last).left(again),
        false if has_centre => labelled(cell, first + 1).left(done),
        false => cell.stay(no),
    });
    let across = draft.state(Job::Across, move |this, cell| match is_plain(cell) {
        true => cell.right(this),
        false => cell.left(back),
    });
    draft.define(front, move |cell| match is_plain(cell) {
        true => labelled(cell, first).right(across),
        false if has_centre => cell.stay(no),
        false => cell.left(done),
    });
    front
}

/// Runs a test on every way to cut the input into `parts`, until it says yes. `test` builds it from
/// the state to enter for no. The labels count up like an odometer whose digits never decrease.
pub fn every_cut(
    draft: &mut Draft,
    parts: Range<usize>,
    no: State,
    test: impl FnOnce(&mut Draft, State) -> Result<State>,
) -> Result<State> {
    let next_cut = draft.reserve(Job::NextCut);
    let failed = draft.on_last(next_cut);
    let test = test(draft, failed)?;
    let back = draft.rewind(test);
    let relabel = |part: usize| {
        draft.state(Job::Relabel(part), move |this, cell| {
            match cell.is_blank() {
                true => cell.left(back),
                false => labelled(cell, part).right(this),
            }
        })
    };
    let relabellers: Vec<State> = parts.clone().map(relabel).collect();
    let start = relabellers[0];
    draft.define(next_cut, move |cell| match cell.content {
        Content::Blank => cell.right(no),
        Content::Labelled(_, part) if parts.contains(&part) && part + 1 < parts.end => {
            cell.stay(relabellers[part + 1 - parts.start])
        }
        _ => cell.left(next_cut),
    });
    Ok(start)
}
