//! Labels of a Turing machine that stand for many symbols: a wildcard, `Σ` and `Γ`.

use std::collections::{BTreeSet, HashSet};

use super::assembly::combinations;
use super::move_text::{CellText, TypedMove};
use crate::{Budget, Error, Limit, Result, StateId, Symbol};

/// Whether some move reads `sign` and none writes it over another symbol, as with a wildcard.
pub(super) fn is_only_read(sign: &Symbol, moves: &[TypedMove]) -> bool {
    let actions = || moves.iter().flat_map(|typed| &typed.actions);
    let is_sign = |cell: &CellText| cell.contains(sign);
    actions().any(|(read, _, _)| is_sign(read))
        && actions().all(|(read, write, _)| is_sign(read) || !is_sign(write))
}

/// The cells that `moves` read or write.
pub(super) fn cells_of(moves: &[TypedMove]) -> impl Iterator<Item = &CellText> {
    let actions = moves.iter().flat_map(|typed| &typed.actions);
    actions.flat_map(|(read, write, _)| [read, write])
}

/// Replaces each move that reads `sign` by one for each of `cells`. Writing `sign` leaves the cell
/// as it is. If it `gives_way`, a move that names more of its symbols wins over one that it meets.
pub(super) fn expand(
    mut moves: Vec<TypedMove>,
    sign: &Symbol,
    cells: &BTreeSet<CellText>,
    gives_way: bool,
    budget: &Budget,
) -> Result<Vec<TypedMove>> {
    let is_sign = |cell: &CellText| matches!(&cell[..], [only] if only == sign);
    let on_a_track = |cell: &CellText| cell.len() > 1 && cell.contains(sign);
    let has_track = |typed: &&TypedMove| cells_of(std::slice::from_ref(*typed)).any(on_a_track);
    if let Some(typed) = moves.iter().find(has_track) {
        let error = Error::new(format!("{sign} stands for a whole cell, not for one track"));
        return Err(error
            .at(typed.span.clone())
            .with_hint("write a move for each symbol"));
    }
    let openness = |typed: &TypedMove| {
        let reads = typed.actions.iter().map(|(read, _, _)| read);
        reads.filter(|read| is_sign(read)).count()
    };
    moves.sort_by_key(openness);
    let mut expanded: Vec<TypedMove> = Vec::new();
    let mut taken: HashSet<(StateId, Vec<CellText>)> = HashSet::new();
    for equally_open in moves.chunk_by(|one, other| openness(one) == openness(other)) {
        let mut newly_taken = Vec::new();
        for typed in equally_open {
            let choices = |(read, _, _): &(CellText, _, _)| match is_sign(read) {
                true => cells.iter().cloned().collect(),
                false => vec![read.clone()],
            };
            let choices: Vec<Vec<CellText>> = typed.actions.iter().map(choices).collect();
            for reads in combinations(&choices) {
                budget.check(Limit::Rules, expanded.len())?;
                let place = (typed.from, reads);
                if gives_way && taken.contains(&place) {
                    continue;
                }
                let mut copy = typed.clone();
                for ((read, write, _), cell) in copy.actions.iter_mut().zip(&place.1) {
                    read.clone_from(cell);
                    if is_sign(write) {
                        write.clone_from(cell);
                    }
                }
                expanded.push(copy);
                newly_taken.push(place);
            }
        }
        taken.extend(newly_taken);
    }
    Ok(expanded)
}
