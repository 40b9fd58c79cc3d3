//! The answers that are marked by hand, gathered on one page, an exercise at a time.

use std::path::Path;

use deltahat_core::{Error, Result};
use deltahat_lang::Session;
use deltahat_lang::world::ExportOptions;

use super::Class;
use crate::disk::replace_file;
use crate::export::export;
use crate::marking::inbox::{Submission, file_safe};
use crate::marking::results::{Mark, Row};
use crate::notebook::{Cell, CellKind, Notebook};

pub const STEM: &str = "by-hand";
pub const PAGE: &str = "by-hand.html";

/// Writes the page, and copies the files that only a person can read to a folder beside it.
pub fn write(class: &Class, folder: &Path, session: &Session) -> Result<()> {
    let mut copies = Vec::new();
    for (submission, row) in &class.students {
        copies.push(copy_unread(submission, row, folder)?);
    }
    let mut cells = vec![prose("# Answers to mark by hand".to_owned())];
    for (index, (name, exercise)) in class.master.exercises.iter().enumerate() {
        if !exercise.is_marked_by_hand() {
            continue;
        }
        cells.push(prose(format!(
            "## {} ({})",
            literal(name),
            exercise.marks.phrase()
        )));
        for ((submission, row), copies) in class.students.iter().zip(&copies) {
            cells.extend(answer(submission, &row.marks[index], copies));
        }
    }
    if cells.len() == 1 {
        return Ok(());
    }
    let failure = |error: std::io::Error| Error::new(format!("cannot write {PAGE}: {error}"));
    let scratch = tempfile::tempdir().map_err(failure)?;
    let source = scratch.path().join("answers.ipynb");
    let notebook = Notebook {
        cells,
        ..Notebook::default()
    };
    replace_file(&source, notebook.to_ipynb().as_bytes())?;
    export(
        &[source],
        &folder.join(PAGE),
        &ExportOptions::default(),
        session,
    )?;
    Ok(())
}

fn prose(source: String) -> Cell {
    Cell::new(CellKind::Markdown, source)
}

/// Markdown that shows `text` as it is.
fn literal(text: &str) -> String {
    let escaped = text
        .chars()
        .map(|character| match character.is_ascii_punctuation() {
            true => format!("&#{};", u32::from(character)),
            false => character.to_string(),
        });
    escaped.collect()
}

fn answer(submission: &Submission, mark: &Mark, copies: &[String]) -> Vec<Cell> {
    let mut cells = vec![prose(format!("### {}", literal(&submission.student)))];
    for writing in &mark.written {
        let kind = if writing.is_code {
            CellKind::Code
        } else {
            CellKind::Markdown
        };
        let mut cell = Cell::new(kind, writing.source.as_str());
        cell.attachments.clone_from(&writing.attachments);
        cells.push(cell);
    }
    for copy in copies {
        let address: String = copy
            .bytes()
            .map(
                |byte| match byte.is_ascii_alphanumeric() || b"/.-_".contains(&byte) {
                    true => char::from(byte).to_string(),
                    false => format!("%{byte:02X}"),
                },
            )
            .collect();
        cells.push(prose(format!("Handed in: [{}]({address})", literal(copy))));
    }
    if cells.len() == 1 {
        cells.push(prose("*No written answer was found.*".to_owned()));
    }
    cells
}

/// Gives the path of each copy within `folder`. A student whose marks need no person has none.
fn copy_unread(submission: &Submission, row: &Row, folder: &Path) -> Result<Vec<String>> {
    let is_wanted = row
        .marks
        .iter()
        .any(|mark| mark.doubt.is_some() || mark.ruling.is_some());
    let mut copies = Vec::new();
    for file in row
        .unused
        .iter()
        .filter(|_| is_wanted)
        .map(|&at| &submission.files[at])
    {
        let within = format!("{STEM}/{}", submission.student);
        let copy = format!("{within}/{}", file_safe(&file.name));
        std::fs::create_dir_all(folder.join(within))
            .and_then(|()| std::fs::copy(file.path(), folder.join(&copy)))
            .map_err(|error| Error::new(format!("cannot write {copy}: {error}")))?;
        copies.push(copy);
    }
    Ok(copies)
}
