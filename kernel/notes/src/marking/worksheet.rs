//! A notebook without its solutions.

use std::collections::BTreeSet;

use deltahat_core::{Budget, Error, Result};
use deltahat_lang::scan;

use super::passage::{Passage, passages_of};
use super::{answer_cell, nbgrader};
use crate::export::percent_decoded;
use crate::notebook::{Cell, CellKind, Notebook};
use crate::solution::without_solutions;

/// Outputs could show a solution, so run the result to get them anew. Rust cells cannot be run
/// there, so a notebook that has any keeps the outputs that come before its first solution.
/// With `answer_cells`, each exercise is followed by a cell to answer it in.
pub fn worksheet(mut notebook: Notebook, answer_cells: bool, budget: &Budget) -> Result<Notebook> {
    let takes_answer: Vec<bool> = notebook.cells.iter().map(nbgrader::takes_answer).collect();
    let mut passages = read(&mut notebook, budget)?;
    mark_ingredients(&mut passages);
    mark_dependents(&mut passages, &notebook)?;
    notebook.warnings.extend(doubts(&passages, &notebook.cells));

    let first_solution = passages
        .iter()
        .find(|passage| passage.is_solution)
        .map_or(usize::MAX, |passage| passage.cell);
    let keeps_outputs_before = if notebook.cells.iter().any(Cell::is_rust) {
        first_solution
    } else {
        0
    };
    let mut passages = passages
        .iter()
        .filter(|passage| !passage.is_solution)
        .peekable();
    for (index, mut cell) in std::mem::take(&mut notebook.cells).into_iter().enumerate() {
        let own = std::iter::from_fn(|| passages.next_if(|passage| passage.cell == index));
        let (waiting, kept): (Vec<&Passage>, Vec<&Passage>) =
            own.partition(|passage| passage.awaits_answer);
        let kind = cell.kind;
        let is_removed = cell.has_tag("remove-cell");
        if cell.kind == CellKind::Code {
            let source = kept
                .iter()
                .map(|passage| passage.text.as_str())
                .collect::<String>()
                .trim()
                .to_owned();
            if index >= keeps_outputs_before || source != cell.source.trim() {
                cell.outputs.clear();
                cell.execution_count = None;
            }
            cell.source = source;
        }
        // A notebook shows the cells that a page leaves out, so only those that it needs may stay.
        let is_private = is_removed && !kept.iter().any(|passage| passage.has_effect);
        if !cell.source.is_empty() && !cell.has_tag("solution") && !is_private {
            remove_private_data(&mut cell);
            notebook.cells.push(cell);
        }
        if answer_cells {
            let answers = kept.iter().flat_map(|passage| passage.answer_cells());
            notebook.cells.extend(answers);
            if takes_answer[index] && !is_removed {
                make_room(&mut notebook.cells, kind);
            }
        }
        for passage in waiting.iter().filter(|_| !is_removed) {
            add_unrun(&mut notebook.cells, passage);
        }
    }
    notebook
        .metadata
        .retain(|key, _| ["kernelspec", "language_info", "title"].contains(&key.as_str()));
    Ok(notebook)
}

/// Gives a solution that nbgrader marks a cell to be answered in, unless one is there already.
fn make_room(cells: &mut Vec<Cell>, kind: CellKind) {
    let gap = match kind {
        CellKind::Code => nbgrader::GAP,
        _ => nbgrader::PROSE_GAP,
    };
    let is_room =
        |cell: &Cell| answer_cell::owner(cell).is_some() || cell.source.contains(gap.trim());
    if !cells.last().is_some_and(is_room) {
        cells.push(Cell::new(kind, gap.trim()));
    }
}

/// A definition with a gap goes where the student answers, and a test of the answer below that.
fn add_unrun(cells: &mut Vec<Cell>, passage: &Passage) {
    let text = passage.text.trim();
    let is_room = |cell: &mut Cell| {
        let is_answer = answer_cell::owner(cell).is_some() || cell.source == nbgrader::GAP.trim();
        passage.has_gap && cell.kind == CellKind::Code && is_answer
    };
    let mut cell = cells.pop_if(is_room).unwrap_or_default();
    cell.source = cell.source.replace(nbgrader::GAP.trim(), "") + text;
    cell.metadata
        .insert("tags".to_owned(), ["skip-execution"].into());
    cells.push(cell);
}

/// Keeps only the metadata that affects display, and the attachments that are still linked to.
fn remove_private_data(cell: &mut Cell) {
    cell.metadata
        .retain(|key, _| ["tags", "slideshow", "raw_mimetype", "format"].contains(&key.as_str()));
    let links = format!("{} {}", cell.source, percent_decoded(&cell.source));
    cell.attachments
        .retain(|name, _| links.contains(&format!("attachment:{name}")));
}

/// Takes the solutions out of the prose, and gives the passages of the code.
fn read(notebook: &mut Notebook, budget: &Budget) -> Result<Vec<Passage>> {
    let mut passages = Vec::new();
    let mut section = None;
    for (index, cell) in notebook.cells.iter_mut().enumerate() {
        budget.tick()?;
        let blame = |mut error: Error| {
            error.message = format!("{}: {}", cell.place, error.message);
            error
        };
        if cell.kind != CellKind::Code {
            let regions = nbgrader::regions(&cell.source).map_err(blame)?;
            let mut public = nbgrader::without_regions(&cell.source, &regions, nbgrader::PROSE_GAP);
            if nbgrader::is_all_solution(cell, &regions)
                || public.trim() == nbgrader::PROSE_GAP.trim()
            {
                public.clear();
            }
            cell.source = without_solutions(&public, &mut section);
            continue;
        }
        for passage in passages_of(cell, budget).map_err(blame)? {
            if passage.exercise.is_some() {
                section = None;
            }
            passages.push(Passage {
                cell: index,
                is_solution: passage.is_solution || section.is_some(),
                ..passage
            });
        }
    }
    Ok(passages)
}

/// What only the lecturer can judge: an exercise that goes, and a definition that stays.
fn doubts(passages: &[Passage], cells: &[Cell]) -> Vec<String> {
    let mut doubts = Vec::new();
    for (index, passage) in passages.iter().enumerate() {
        if let Some(name) = passage.exercise.as_ref().filter(|_| passage.is_solution) {
            let place = &cells[passage.cell].place;
            doubts.push(format!(
                "{place}: the exercise `{name}` is marked as a solution, so it is left out"
            ));
        }
        for (exercise, name) in &passage.clues {
            let binder = |name: &String| {
                passages[..=index]
                    .iter()
                    .rfind(|earlier| earlier.binds.contains(name))
            };
            let names_it = |set: &Passage| {
                set.text
                    .split(|c| !scan::is_name_part(c))
                    .any(|word| word == name)
            };
            let Some(kept) = binder(name).filter(|kept| !kept.is_solution && !kept.has_gap) else {
                continue;
            };
            let doubt = format!(
                "{}: `{name}` stays in the worksheet, and may give away `{exercise}`; if it is \
                 secret, put `// solution` above it",
                cells[kept.cell].place
            );
            if !binder(exercise).is_some_and(names_it) && !doubts.contains(&doubt) {
                doubts.push(doubt);
            }
        }
    }
    doubts
}

/// What an answer is built from, after its exercise was set, is part of the solution.
fn mark_ingredients(passages: &mut [Passage]) {
    for index in 0..passages.len() {
        let is_answered = |passage: &Passage| {
            passage
                .answerable()
                .iter()
                .any(|name| passages[index].answers.contains(name))
        };
        let Some(set_at) = passages[..index].iter().rposition(is_answered) else {
            continue;
        };
        let mut needed = passages[index].uses.clone();
        for earlier in passages[set_at..index].iter_mut().rev() {
            if earlier.exercise.is_none()
                && !earlier.is_public
                && !earlier.binds.is_disjoint(&needed)
            {
                earlier.is_solution = true;
                needed.retain(|name| !earlier.binds.contains(name));
                needed.extend(earlier.uses.iter().cloned());
            }
        }
    }
}

/// So is whatever uses a name that a solution has bound.
fn mark_dependents(passages: &mut [Passage], notebook: &Notebook) -> Result<()> {
    let mut secret = BTreeSet::new();
    for passage in passages {
        if let Some(name) = passage
            .uses
            .intersection(&secret)
            .next()
            .filter(|_| !passage.is_solution)
        {
            if passage.exercise.is_some() {
                let place = &notebook.cells[passage.cell].place;
                return Err(Error::new(format!(
                    "{place}: this exercise shows `{name}`, which a solution defines"
                ))
                .with_hint("define it outside the solution, or add `hidden` to the exercise"));
            }
            passage.awaits_answer = passage.is_public;
            passage.is_solution = !passage.is_public;
        }
        passage.awaits_answer |= passage.has_gap;
        if passage.is_solution || passage.awaits_answer {
            secret.extend(passage.binds.iter().cloned());
        } else {
            secret.retain(|name| !passage.binds.contains(name));
        }
    }
    Ok(())
}
