//! CSV files that a spreadsheet opens safely, and that may come back from one.

use std::path::Path;

use deltahat_core::{Budget, Error, Result};

use crate::disk;

const LONGEST_CELL: usize = 1_000;

/// Text that no spreadsheet takes for a formula, even one that cuts the line at `;` or tabs.
pub fn inert(text: &str) -> String {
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

/// The first row is the heading.
pub struct Sheet {
    pub rows: Vec<Vec<String>>,
    delimiter: u8,
}

impl Sheet {
    pub fn new(head: &[&str]) -> Self {
        let mut sheet = Self {
            rows: Vec::new(),
            delimiter: b',',
        };
        sheet.push(head.iter().map(|&title| title.to_owned()).collect());
        sheet
    }

    pub fn push(&mut self, cells: Vec<String>) {
        self.rows
            .push(cells.iter().map(|cell| inert(cell)).collect());
    }

    /// The file at `path`, in whatever way a spreadsheet has saved it; `None` if there is none.
    pub fn read(path: &Path) -> Result<Option<Self>> {
        if !path.exists() {
            return Ok(None);
        }
        let blame = |why: String| Error::new(format!("{}: {why}", path.display()));
        let text = disk::read_text(path, &Budget::default());
        let text = text.map_err(|error| blame(error.to_string()))?.value;
        let head = text.lines().next().unwrap_or_default();
        let count = |sign: &u8| head.bytes().filter(|byte| byte == sign).count();
        let delimiter = [b'\t', b';', b','].into_iter().max_by_key(count);
        let delimiter = delimiter.unwrap_or(b',');
        let mut reader = csv::ReaderBuilder::new()
            .has_headers(false)
            .flexible(true)
            .delimiter(delimiter)
            .from_reader(text.as_bytes());
        let mut rows = Vec::new();
        for record in reader.records() {
            let record = record.map_err(|error| blame(error.to_string()))?;
            rows.push(record.iter().map(str::to_owned).collect());
        }
        Ok(Some(Self { rows, delimiter }).filter(|sheet| !sheet.rows.is_empty()))
    }

    pub fn column(&self, title: &str) -> Option<usize> {
        let titles = || self.rows[0].iter().map(|own| own.trim());
        let exact = titles().position(|own| own == title);
        exact.or_else(|| titles().position(|own| own.eq_ignore_ascii_case(title)))
    }

    /// Empty if there is no such column.
    pub fn get(&self, row: usize, title: &str) -> &str {
        let cell = self.column(title).and_then(|at| self.rows[row].get(at));
        cell.map_or("", |cell| cell.trim())
    }

    /// Adds the column if there is none.
    pub fn set(&mut self, row: usize, title: &str, text: &str) {
        let column = self.column(title).unwrap_or_else(|| {
            let width = self.rows.iter().map(Vec::len).max().unwrap_or_default();
            self.rows[0].resize(width, String::new());
            self.rows[0].push(title.to_owned());
            width
        });
        let width = self.rows[0].len().max(self.rows[row].len());
        self.rows[row].resize(width, String::new());
        self.rows[row][column] = inert(text);
    }

    /// With the byte-order mark by which Excel knows UTF-8.
    pub fn write(&self, path: &Path) -> Result<()> {
        let failure = |why: String| Error::new(format!("cannot write {}: {why}", path.display()));
        let mut writer = csv::WriterBuilder::new()
            .flexible(true)
            .delimiter(self.delimiter)
            .from_writer("\u{feff}".as_bytes().to_vec());
        for row in &self.rows {
            let written = writer.write_record(row);
            written.map_err(|error| failure(error.to_string()))?;
        }
        let bytes = writer.into_inner();
        disk::replace_file(path, &bytes.map_err(|error| failure(error.to_string()))?)
    }
}

/// Whether two cells hold the same text, if a spreadsheet may have dropped leading zeros or the
/// apostrophe of [`inert`].
pub fn is_same(one: &str, other: &str) -> bool {
    let bare = |text: &str| text.trim().trim_start_matches(['\'', '0']).to_lowercase();
    bare(one) == bare(other)
}
