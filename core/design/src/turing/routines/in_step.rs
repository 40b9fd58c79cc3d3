//! The textbook's machine for aⁿbⁿcⁿ, which needs no pass to check the order of the letters.
//!
//! Each search passes only the letter before its own and its own marker. So the markers of each
//! block go down from left to right, and the last round walks over the whole input in order.

use deltahat_core::{Result, SymbolId};

use super::Exits;
use crate::turing::cell::{CROSSED, Cell, Content};
use crate::turing::draft::{Draft, State};
use crate::turing::plan::Job;

/// Each block has a letter, and how many of it go in a round. There are at least two, and
/// neighbours differ. `first_part` labels the first block's markers, and so on.
pub fn in_step(
    draft: &mut Draft,
    blocks: &[(SymbolId, usize)],
    first_part: usize,
    allows_empty: bool,
    exits: Exits,
) -> Result<State> {
    let plain = |block: usize| Content::Letter(blocks[block].0);
    let marker = |block: usize| Content::Labelled(blocks[block].0, first_part + block);
    let first_marker = marker(0);
    let second_marker = marker(1);
    let round = draft.reserve(Job::Round);
    let back = draft.state(Job::Return, move |this, cell| match cell.content {
        content if content == first_marker => cell.right(round),
        Content::Blank => cell.right(exits.no),
        _ => cell.left(this),
    });
    let later_markers: Vec<Content> = (1..blocks.len()).map(marker).collect();
    let leftover = draft.state(Job::Leftover, move |this, cell| {
        match later_markers.contains(&cell.content) {
            true => cell.right(this),
            false => cell.stay(exits.on(cell.is_blank())),
        }
    });

    let mut next = back;
    for block in (0..blocks.len()).rev() {
        let wanted = plain(block);
        let crossed = marker(block);
        for position in (0..blocks[block].1).rev() {
            draft.check_size()?;
            let cross = move |cell: Cell| {
                let cell = cell.holding(crossed).marked(CROSSED);
                if next == back {
                    cell.left(next)
                } else {
                    cell.right(next)
                }
            };
            let passed = [plain(block.saturating_sub(1)), crossed];
            if (block, position) == (0, 0) {
                draft.define(round, move |cell| match cell.content {
                    content if content == wanted => cross(cell),
                    content if content == second_marker => cell.right(leftover),
                    _ => cell.stay(exits.on(cell.is_blank() && allows_empty)),
                });
                break;
            }
            let job = if position == 0 {
                Job::Take
            } else {
                Job::TakeAdjacent
            };
            next = draft.state(job, move |this, cell| match cell.content {
                content if content == wanted => cross(cell),
                content if position == 0 && passed.contains(&content) => cell.right(this),
                _ => cell.stay(exits.no),
            });
        }
    }
    Ok(round)
}
