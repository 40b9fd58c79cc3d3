//! Marks, and the table of them.

use deltahat_library::exercises::Marks;
use serde::{Deserialize, Serialize};

use super::Marker;

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub enum Check {
    Correct,
    CorrectUpTo(String),
    Wrong,
    Undecided,
    Error,
    Missing,
    ByHand,
}

impl Check {
    pub fn earns(&self) -> bool {
        matches!(self, Self::Correct | Self::CorrectUpTo(_))
    }

    pub fn label(&self) -> String {
        match self {
            Self::Correct => "correct".to_owned(),
            Self::CorrectUpTo(bound) => format!("correct up to {bound} (not a proof)"),
            Self::Wrong => "wrong".to_owned(),
            Self::Undecided => "undecided".to_owned(),
            Self::Error => "error".to_owned(),
            Self::Missing => "missing".to_owned(),
            Self::ByHand => "mark by hand".to_owned(),
        }
    }
}

#[derive(Serialize, Deserialize)]
pub struct Mark {
    pub earned: Marks,
    pub check: Check,
}

/// One student's line of the table, as a worker reports it.
#[derive(Serialize, Deserialize)]
pub struct Row {
    pub student: String,
    /// One for each exercise.
    pub marks: Vec<Mark>,
    pub problems: Vec<String>,
}

const LONGEST_CELL: usize = 1_000;

/// Text that no spreadsheet takes for a formula, even one that cuts the line at `;` or tabs.
fn inert(text: &str) -> String {
    let mut cell = String::new();
    let mut at_start = true;
    for character in text
        .chars()
        .take(LONGEST_CELL)
        .map(|c| if c.is_control() { ' ' } else { c })
    {
        if at_start && "=+-@＝＋－＠".contains(character) {
            cell.push('\'');
        }
        at_start =
            character == ';' || (at_start && (character.is_whitespace() || character == '"'));
        cell.push(character);
    }
    cell
}

/// The CSV, with the byte-order mark by which Excel knows UTF-8.
pub fn table(marker: &Marker, rows: &[Row]) -> Result<Vec<u8>, String> {
    let mut lines = vec![head(marker)];
    lines.extend(rows.iter().map(|row| cells(row, marker.total())));
    let mut writer = csv::Writer::from_writer("\u{feff}".as_bytes().to_vec());
    for line in lines {
        writer
            .write_record(line.iter().map(|cell| inert(cell)))
            .map_err(|error| error.to_string())?;
    }
    writer.into_inner().map_err(|error| error.to_string())
}

fn head(marker: &Marker) -> Vec<String> {
    let mut cells = vec![
        "student".to_owned(),
        "total".to_owned(),
        "out of".to_owned(),
    ];
    for (name, _) in &marker.exercises {
        cells.push(name.clone());
        cells.push(format!("{name} check"));
    }
    cells.push("problems".to_owned());
    cells
}

fn cells(row: &Row, out_of: Marks) -> Vec<String> {
    let total: Marks = row.marks.iter().map(|mark| mark.earned).sum();
    let mut cells = vec![row.student.clone(), total.to_string(), out_of.to_string()];
    for mark in &row.marks {
        cells.push(mark.earned.to_string());
        cells.push(mark.check.label());
    }
    cells.push(row.problems.join(" | "));
    cells
}
