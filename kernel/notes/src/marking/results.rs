//! Marks, and the table of them.

use serde_json::{Value as Json, json};

use super::Marker;

#[derive(Clone, PartialEq)]
pub enum Check {
    Correct,
    CorrectUpTo(String),
    Wrong,
    Undecided,
    Error,
    Missing,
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
        }
    }
}

pub struct Mark {
    pub earned: usize,
    pub check: Check,
}

/// One student's line of the table, as a worker reports it.
pub struct Row {
    pub student: String,
    /// For each exercise, the marks and how they were checked.
    pub marks: Vec<(u64, String)>,
    pub problems: Vec<String>,
}

impl Row {
    pub fn report(marks: &[Mark], problems: &[String]) -> Json {
        json!({ "marks": marks.iter().map(|mark| json!([mark.earned, mark.check.label()])).collect::<Json>(), "problems": problems })
    }

    pub fn from_report(student: &str, report: &Json) -> Self {
        let each = |key: &str| report[key].as_array().into_iter().flatten();
        let text = |json: &Json| json.as_str().unwrap_or_default().to_owned();
        let marks = each("marks")
            .map(|mark| (mark[0].as_u64().unwrap_or(0), text(&mark[1])))
            .collect();
        Self {
            student: student.to_owned(),
            marks,
            problems: each("problems").map(text).collect(),
        }
    }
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
    let mut writer = csv::Writer::from_writer("\u{feff}".as_bytes().to_vec());
    let names = marker
        .exercises
        .iter()
        .flat_map(|(name, _)| [name.clone(), format!("{name} check")]);
    let head = ["student", "total", "out of"]
        .map(String::from)
        .into_iter()
        .chain(names)
        .chain(["problems".to_owned()]);
    let line = |row: &Row| {
        let total: u64 = row.marks.iter().map(|(earned, _)| earned).sum();
        let marks = row
            .marks
            .iter()
            .flat_map(|(earned, check)| [earned.to_string(), check.clone()]);
        let start = [
            row.student.clone(),
            total.to_string(),
            marker.total().to_string(),
        ];
        start
            .into_iter()
            .chain(marks)
            .chain([row.problems.join(" | ")])
            .collect::<Vec<_>>()
    };
    for cells in [head.collect()].into_iter().chain(rows.iter().map(line)) {
        writer
            .write_record(cells.iter().map(|cell| inert(cell)))
            .map_err(|error| error.to_string())?;
    }
    writer.into_inner().map_err(|error| error.to_string())
}
