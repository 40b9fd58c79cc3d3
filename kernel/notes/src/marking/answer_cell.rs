//! The cell that a students' notebook has for each answer.
//!
//! It names its exercise twice, in its first line and in its metadata, so that it still belongs to
//! that exercise when a student deletes the line or pastes the text into another notebook.

use deltahat_lang::scan;
use serde_json::json;

use crate::notebook::{Cell, CellKind};

const OPENING: &str = "Answer to ";

/// For an answer that the kernel checks.
pub fn for_code(exercise: &str) -> Cell {
    let source = format!(
        "// {OPENING}{exercise}. Write it in this cell: the last thing that you define here is \
         marked.\n// To check an answer called M, add the line: answer({exercise}, M)\n"
    );
    owned(Cell::new(CellKind::Code, source), exercise)
}

/// For an answer that is marked by hand.
pub fn for_prose(exercise: &str) -> Cell {
    let source = format!("**{OPENING}{exercise}.** Double-click here, and write your answer.");
    owned(Cell::new(CellKind::Markdown, source), exercise)
}

fn owned(mut cell: Cell, exercise: &str) -> Cell {
    let owner = json!({ "answers": exercise });
    cell.metadata.insert("deltahat".to_owned(), owner);
    cell
}

/// The exercise in the cell's metadata.
pub fn owner(cell: &Cell) -> Option<&str> {
    cell.metadata.get("deltahat")?["answers"].as_str()
}

/// Each line that says whose answer this is, with where it starts. Notebooks of earlier releases
/// have `// answer(Q1, X)` instead.
pub fn markers(cell: &Cell) -> Vec<(usize, &str)> {
    let mut markers = Vec::new();
    let mut start = 0;
    for line in cell.source.split_inclusive('\n') {
        let words = match cell.kind {
            CellKind::Code => line.trim_start().strip_prefix("//").map(str::trim_start),
            _ => Some(line.trim_start_matches(['*', '#', ' '])),
        };
        let after = |opening: &str| words?.strip_prefix(opening);
        if let Some(rest) = after(OPENING).or(after("answer(")) {
            markers.push((start, scan::name(rest.trim_start())));
        }
        start += line.len();
    }
    markers
}
