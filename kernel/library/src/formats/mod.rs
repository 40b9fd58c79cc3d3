//! Files of other programs, and the JSON form of values.

mod automatarium;
mod blueprint;
mod bnf;
mod cell;
mod dot;
mod drawing;
mod file;
pub(crate) mod jflap;
pub(crate) mod json;
mod paste;
#[cfg(test)]
mod picture_tests;
mod programs;
#[cfg(test)]
mod round_trips;
mod rules;
pub(crate) mod spreadsheet;
mod table;
#[cfg(test)]
mod tests;
pub mod text;
mod tikz;

use std::path::Path;

pub use cell::run_library;
use deltahat_core::{Alphabet, Budget, Error, Parsed, Result};
use deltahat_lang::{Session, Value};
pub use file::{File, is_from_other_tool};
pub(crate) use paste::PASTING;
pub use programs::yaml;
pub use spreadsheet::tabled_kinds;
pub use table::{Request, readable_extensions};

/// What a file cannot say for itself.
#[derive(Clone, Default)]
pub struct Options {
    /// A drawn PDA accepts by empty stack.
    pub by_empty_stack: bool,
    /// Where a JFLAP file's author probably meant something else than JFLAP reads, follow the
    /// author.
    pub intended: bool,
    /// More symbols for wildcards to range over.
    pub alphabet: Option<Alphabet>,
    /// The kind of machine in a table or a picture: one of [`tabled_kinds`].
    pub kind: Option<&'static str>,
    /// Which picture of a LaTeX file, counted from 1.
    pub picture: Option<usize>,
    /// What the stack of a drawn PDA starts with: a symbol, or nothing.
    pub stack: Option<String>,
    /// Which sheet of a workbook: its name, or its number from 1.
    pub sheet: Option<String>,
}

/// The extension of `path` in lower case, or nothing.
pub fn extension(path: &Path) -> String {
    path.extension()
        .unwrap_or_default()
        .to_string_lossy()
        .to_lowercase()
}

/// The value in a file with these bytes. No file is touched: `session` gives only limits and
/// interrupts.
pub fn read(
    bytes: &[u8],
    extension: &str,
    options: &Options,
    session: &Session,
    budget: &Budget,
) -> Result<Parsed<Value>> {
    File::identify(bytes, extension)?.read(Request {
        options,
        session,
        budget,
    })
}

/// The text of a file that holds `value`, under `name` where the format has names.
pub fn write(
    value: &Value,
    name: &str,
    extension: &str,
    budget: &Budget,
) -> Result<Parsed<String>> {
    let value = value.subject();
    let mut forms = value.kind().files.iter();
    if let Some(form) = forms.find(|form| form.extensions.contains(&extension)) {
        return (form.write)(value, extension, budget);
    }
    let text = match extension {
        "jff" => return Err(jflap::no_file_for(value)),
        "csv" | "tsv" => return Err(spreadsheet::no_table_for(value)),
        "json" => json::write(value, name, budget)?,
        "dh" => cell::write(value, name, budget)?,
        _ => {
            return Err(unknown(
                extension,
                "written",
                ".jff, .csv, .tsv, .json, .dh, and the pictures .svg, .png, .dot and .tex",
            ));
        }
    };
    Ok(Parsed {
        value: text,
        warnings: Vec::new(),
    })
}

fn unknown(extension: &str, verb: &str, known: &str) -> Error {
    let hint = match extension {
        "xlsx" | "xls" | "ods" if verb == "written" => "save it as .csv".to_owned(),
        "xls" | "ods" => "save the spreadsheet as .xlsx or as \"CSV UTF-8\"".to_owned(),
        _ => format!("the extension chooses the format, among {known}"),
    };
    let file = if extension.is_empty() {
        "a file with no extension".into()
    } else {
        format!("a .{extension} file")
    };
    Error::new(format!("{file} cannot be {verb}")).with_hint(hint)
}
