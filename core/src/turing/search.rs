//! The fair search through the branches of a nondeterministic machine.

use std::collections::{HashSet, VecDeque};

use super::configuration::{Cell, cell};
use super::{Configuration, Ending, Run, TapeKind, Tm};
use crate::{Bound, Budget, Result};

/// Tape cells that may be remembered for each configuration allowed, which bounds time and memory
/// when the tapes keep growing.
const CELLS_PER_CONFIGURATION: usize = 32;
/// What a remembered configuration costs besides its cells, counted in cells.
const OVERHEAD: usize = 16;

/// Visits configurations in order of the steps that reach them, each only once.
pub(super) fn breadth_first(
    machine: &Tm,
    initial: Configuration,
    most_steps: usize,
    most_seen: usize,
    budget: &Budget,
) -> Result<Run> {
    // For each configuration seen, its parent and the choice that led to it.
    let mut tree: Vec<(usize, u32)> = vec![(0, 0)];
    let mut seen = HashSet::from([key(machine, &initial)]);
    let mut queue = VecDeque::from([(0, 0, initial.clone())]);
    let mut cells_left = most_seen.saturating_mul(CELLS_PER_CONFIGURATION);
    let mut furthest = (0, initial.clone());
    let mut ending = Ending::NoBranchAccepts;
    'search: while let Some((node, depth, now)) = queue.pop_front() {
        furthest = (node, now);
        let now = &furthest.1;
        if machine.is_accepting(now.state) {
            ending = Ending::Accepted;
            break;
        }
        for (choice, transition) in now.choices(machine).iter().enumerate() {
            budget.progress(tree.len(), "configurations")?;
            if now.falls_off(machine, transition) {
                continue;
            }
            let mut next = now.clone();
            next.apply(machine, transition);
            if !seen.insert(key(machine, &next)) {
                continue;
            }
            if depth >= most_steps {
                ending = Ending::Unfinished(Bound::Steps(most_steps));
                break 'search;
            }
            tree.push((node, choice as u32));
            if machine.is_accepting(next.state) {
                furthest = (tree.len() - 1, next);
                ending = Ending::Accepted;
                break 'search;
            }
            cells_left = cells_left.saturating_sub(next.space() + OVERHEAD * machine.tapes);
            if tree.len() >= most_seen || cells_left == 0 {
                ending = Ending::Unfinished(Bound::Count(tree.len(), "configurations"));
                break 'search;
            }
            queue.push_back((tree.len() - 1, depth + 1, next));
        }
    }
    let ancestors = std::iter::successors(Some(furthest.0), |&node| Some(tree[node].0));
    let mut branch: Vec<u32> = ancestors
        .take_while(|&node| node > 0)
        .map(|node| tree[node].1)
        .collect();
    branch.reverse();
    Ok(Run {
        ending,
        steps: branch.len(),
        initial,
        last: furthest.1,
        branch: Some(branch),
        explored: tree.len(),
    })
}

/// Equal for two configurations just when they differ at most in where they lie on two-way tapes.
fn key(machine: &Tm, now: &Configuration) -> Box<[Cell]> {
    let mut key = Vec::with_capacity(now.space() + 2 + 4 * machine.heads);

    push_number(&mut key, now.state.index());
    for (index, tape) in now.tapes.iter().enumerate() {
        let heads = if machine.tapes == 1 {
            &now.heads[..]
        } else {
            &now.heads[index..=index]
        };
        // Only the stretch from `low` to `high` matters, and places are counted from its start.
        let ends = tape
            .written()
            .into_iter()
            .flat_map(|written| [*written.start(), *written.end()]);
        let fixed_end = (machine.kind != TapeKind::TwoWay).then_some(0);
        let marks = ends.chain(heads.iter().copied()).chain(fixed_end);
        let (low, high) = marks.fold((heads[0], heads[0]), |(low, high), at| {
            (low.min(at), high.max(at))
        });
        for at in heads.iter().chain([&high]) {
            push_number(&mut key, at.abs_diff(low));
        }
        key.extend((low..=high).map(|position| cell(tape.get(position))));
    }
    key.into()
}

/// Adds a number that may be too large for one cell, as its low half and its high half.
fn push_number(key: &mut Vec<Cell>, number: usize) {
    key.extend([number as Cell, (number >> Cell::BITS) as Cell]);
}
