//! The sheets of an Excel workbook, as rows of text.

use std::collections::BTreeMap;
use std::fmt::Display;
use std::io::{Cursor, Read};

use calamine::{DataRef, Dimensions, Reader, SheetType, SheetVisible, Xlsx};
use deltahat_core::{Budget, Error, ErrorKind, Limit, Parsed, Result, Warning};
use deltahat_lang::Value;
use zip::ZipArchive;

use super::find::{Row, tidied};
use super::{DATE, tock};
use crate::formats::Request;
use crate::formats::text::composed;

type Workbook<'a> = Xlsx<Cursor<&'a [u8]>>;

fn damaged(cause: impl Display) -> Error {
    Error::new(format!("the file is damaged or is no .xlsx file: {cause}"))
        .with_hint("save it again as .xlsx without a password, or as \"CSV UTF-8\"")
}

pub fn read(bytes: &[u8], request: Request) -> Result<Parsed<Value>> {
    let budget = request.budget;
    check_unpacked_size(bytes, budget)?;
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut warnings = Vec::new();
    let name = match &request.options.sheet {
        Some(wanted) => named_sheet(&workbook, wanted)?,
        None => likely_sheet(&mut workbook, &mut warnings, budget)?,
    };
    let rows = rows(&mut workbook, &name, budget)?;
    let read = if tock::is_tock(&rows) {
        tock::read_rows(&rows, request)
    } else {
        super::read_rows(rows, request.options.kind, request.session, budget)
    };
    let read = read.map_err(|mut error| {
        if error.kind != ErrorKind::Interrupted {
            error.message = format!("sheet \"{name}\", {}", error.message);
        }
        error
    })?;
    warnings.extend(read.warnings);
    Ok(Parsed {
        value: read.value,
        warnings,
    })
}

/// Unpacks every part and keeps nothing, since the sizes that an archive states may be false.
fn check_unpacked_size(bytes: &[u8], budget: &Budget) -> Result<()> {
    // An empty tag may become a whole style or cell.
    const BYTES_PER_TAG: usize = 256;
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut buffer = vec![0; 1 << 16];
    let mut size = 0;
    let mut tags = 0_usize;
    for index in 0..archive.len() {
        let mut part = archive.by_index(index).map_err(damaged)?;
        while let len @ 1.. = part.read(&mut buffer).map_err(damaged)? {
            size += len;
            tags += buffer[..len].iter().filter(|byte| **byte == b'<').count();
            budget.check(Limit::FileSize, size)?;
            budget.reserve(tags.saturating_mul(BYTES_PER_TAG))?;
        }
    }
    Ok(())
}

/// The sheet with this name, or else with this number.
fn named_sheet(workbook: &Workbook, wanted: &str) -> Result<String> {
    let names = workbook.sheet_names();
    let is_named = |name: &&String| composed(name).to_lowercase() == wanted.to_lowercase();
    let numbered = || names.get(wanted.parse::<usize>().ok()?.checked_sub(1)?);
    match names.iter().find(is_named).or_else(numbered) {
        Some(name) => Ok(name.clone()),
        None => Err(Error::new(format!("there is no sheet {wanted}"))
            .with_hint(format!("the sheets are {}", quoted(&names)))),
    }
}

/// The first sheet in view that marks a start state, or else that holds anything.
fn likely_sheet(
    workbook: &mut Workbook,
    warnings: &mut Vec<Warning>,
    budget: &Budget,
) -> Result<String> {
    let mut filled = Vec::new();
    let mut marked = None;
    for sheet in workbook.sheets_metadata().to_vec() {
        if sheet.typ != SheetType::WorkSheet || sheet.visible != SheetVisible::Visible {
            continue;
        }
        let cells = cells(workbook, &sheet.name, budget)?;
        let is_start = |cell: &String| tock::marks_start(cell) || super::find::marks_start(cell);
        if cells.values().any(is_start) {
            marked.get_or_insert(filled.len());
        }
        if !cells.is_empty() {
            filled.push(sheet.name);
        }
    }
    if filled.is_empty() {
        return Err(Error::new("every sheet is empty"));
    }
    let name = filled.remove(marked.unwrap_or(0));
    if let Some(other) = filled.first() {
        let message = format!(
            "The sheet \"{name}\" is read, and not {}. To choose, load with sheet=\"{other}\".",
            quoted(&filled)
        );
        warnings.push(Warning::new(message, None));
    }
    Ok(name)
}

fn quoted(names: &[String]) -> String {
    let quoted = names.iter().take(20).map(|name| format!("\"{name}\""));
    quoted.collect::<Vec<_>>().join(", ")
}

/// The cells that hold something, by row and column. The range that the sheet claims is not used.
fn cells(
    workbook: &mut Workbook,
    name: &str,
    budget: &Budget,
) -> Result<BTreeMap<(u32, u32), String>> {
    let mut reader = workbook.worksheet_cells_reader(name).map_err(damaged)?;
    let mut cells = BTreeMap::new();
    let mut size = 0;
    while let Some(cell) = reader.next_cell().map_err(damaged)? {
        let text = text(cell.get_value());
        // Many cells can share one long text.
        size += text.len();
        budget.check(Limit::FileSize, size)?;
        let text = tidied(&composed(&text));
        if !text.is_empty() {
            cells.insert(cell.get_position(), text);
        }
    }
    Ok(cells)
}

fn text(value: &DataRef) -> String {
    match value {
        DataRef::Empty => String::new(),
        DataRef::String(text) => text.clone(),
        DataRef::SharedString(text) => (*text).to_owned(),
        DataRef::Int(number) => number.to_string(),
        DataRef::Float(number) => number.to_string(),
        DataRef::Bool(true) => "TRUE".into(),
        DataRef::Bool(false) => "FALSE".into(),
        DataRef::Error(error) => error.to_string(),
        DataRef::DateTime(_) | DataRef::DateTimeIso(_) | DataRef::DurationIso(_) => DATE.into(),
    }
}

/// The rows that are not blank.
fn rows(workbook: &mut Workbook, name: &str, budget: &Budget) -> Result<Vec<Row>> {
    let cells = cells(workbook, name, budget)?;
    let last_column = cells.keys().map(|(_, column)| *column as usize).max();
    let width = last_column.map_or(0, |last| last + 1);
    let mut lines: Vec<u32> = cells.keys().map(|(line, _)| *line).collect();
    lines.dedup();
    // The same table as text would take a byte for each cell.
    let area = lines.len().saturating_mul(width);
    budget.check(Limit::FileSize, area)?;
    budget.reserve(area.saturating_mul(size_of::<String>()))?;
    let mut rows = BTreeMap::new();
    for ((index, column), text) in cells {
        let row = rows.entry(index).or_insert_with(|| Row {
            line: index as usize + 1,
            cells: vec![String::new(); width],
        });
        row.cells[column as usize] = text;
    }
    let merged = workbook.merge_cells_by_sheet_name(name).map_err(damaged)?;
    spread(&merged, &mut rows, budget)?;
    Ok(rows.into_values().collect())
}

/// Repeats a merged cell in all that it covers. One that is alone in its row is a title.
fn spread(merged: &[Dimensions], rows: &mut BTreeMap<u32, Row>, budget: &Budget) -> Result<()> {
    let mut size = 0;
    for Dimensions { start, end } in merged {
        budget.tick()?;
        let Some(top) = rows.get(&start.0).filter(|row| row.is_wide()) else {
            continue;
        };
        let text = top.cell(start.1 as usize).to_owned();
        let covered = rows.range_mut(start.0..=end.0.max(start.0));
        for (_, row) in covered {
            let cells = row.cells.iter_mut().take(end.1 as usize + 1);
            for cell in cells.skip(start.1 as usize) {
                size += 1 + text.len();
                budget.check(Limit::FileSize, size)?;
                cell.clone_from(&text);
            }
        }
    }
    Ok(())
}
