//! Notebooks as handouts: HTML, PDF, LaTeX, Markdown, or a notebook again.

mod answers;
mod book;
mod compact;
mod content;
mod execute;
mod expressions;
mod files;
mod formula;
mod image;
mod keeping;
mod latex;
mod markdown;
mod markup;
mod maths;
mod page;
mod pdf;
mod pdf_file;
mod prose;
mod remarks;
mod sheet;
mod slides;
mod solved;
mod statements;
mod word_boxes;

use std::cell::RefCell;
use std::path::{Path, PathBuf};

use book::Book;
use deltahat_core::{Error, ErrorKind, Result};
use deltahat_lang::Session;
use deltahat_lang::world::ExportOptions;
use deltahat_library::formats::extension;
use files::Assets;
pub use page::standalone_page;
use page::{Page, PageNumbers};
pub use pdf::find_browser;
pub use prose::percent_decoded;

use super::notebook::{Notebook, is_script};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Format {
    Html,
    Pdf,
    Latex,
    Markdown,
    Notebook,
}

impl Format {
    fn of(output: &Path) -> Result<Self> {
        Ok(match extension(output).as_str() {
            "html" | "htm" => Self::Html,
            "pdf" => Self::Pdf,
            "tex" => Self::Latex,
            "md" | "markdown" => Self::Markdown,
            "ipynb" => Self::Notebook,
            _ => {
                return Err(Error::new(format!(
                    "cannot tell what format to give {}",
                    output.display()
                ))
                .with_hint("end its name with .html, .pdf, .tex, .md or .ipynb"));
            }
        })
    }
}

thread_local! {
    /// The notebooks whose cells this thread is running for an export.
    static RUNNING: RefCell<Vec<PathBuf>> = const { RefCell::new(Vec::new()) };
}

/// Whether an export is running this notebook, in which case a cell that exports it again has
/// nothing to do.
pub fn is_being_exported(notebook: &Path) -> bool {
    notebook
        .canonicalize()
        .is_ok_and(|path| RUNNING.with_borrow(|running| running.contains(&path)))
}

/// Writes `output` and gives the warnings. The notebooks run under the limits and interrupts of
/// `session`.
pub fn export(
    inputs: &[PathBuf],
    output: &Path,
    options: &ExportOptions,
    session: &Session,
) -> Result<Vec<String>> {
    let format = Format::of(output)?;
    if options.slides && format != Format::Html {
        return Err(Error::new("slides can be written only as HTML")
            .with_hint("end the name of the output with .html"));
    }
    let is_output = |input: &PathBuf| {
        input
            .canonicalize()
            .is_ok_and(|input| output.canonicalize().ok() == Some(input))
    };
    if inputs.iter().any(is_output)
        && (options.worksheet || inputs.len() > 1 || format != Format::Notebook)
    {
        return Err(Error::new(format!(
            "the export would overwrite its own source, {}",
            output.display()
        ))
        .with_hint("give the output another name"));
    }
    let mut warnings = Vec::new();
    let mut notebooks = Vec::new();
    for path in inputs {
        let notebook = prepare(path, format, options, session, &mut warnings)?;
        notebooks.push((path.clone(), notebook));
    }
    if format == Format::Notebook {
        files::write(output, joined(notebooks).to_ipynb().as_bytes(), None)?;
        return Ok(warnings);
    }
    let mut book = Book::new(&notebooks, options, session)?;
    if matches!(format, Format::Pdf | Format::Latex) {
        book.compact();
    }
    let mut assets = None;
    let content: Vec<u8> = match format {
        Format::Html if options.slides => slides::html(&book, &notebooks, session)?.into(),
        Format::Html | Format::Notebook => Page::new(&book, false, session)?
            .html(&PageNumbers::new())
            .into(),
        Format::Pdf => print(&book, output, session)?,
        Format::Markdown => markdown::document(
            &book,
            assets.insert(Assets::beside(output, "figure")),
            session,
        )?
        .into(),
        Format::Latex => {
            let (tex, warnings) = latex::document(
                &book,
                assets.insert(Assets::beside(output, "picture")),
                session,
            )?;
            book.warnings.extend(warnings);
            tex.into()
        }
    };
    files::write(output, &content, assets.as_ref())?;
    Ok([warnings, book.warnings].concat())
}

/// The first notebook, with the cells of the others after its own.
fn joined(notebooks: Vec<(PathBuf, Notebook)>) -> Notebook {
    let mut notebooks = notebooks.into_iter().map(|(_, notebook)| notebook);
    let mut whole = notebooks.next().unwrap_or_default();
    for next in notebooks {
        whole.cells.extend(next.cells);
    }
    whole
}

/// If no browser can print the page, it is left as HTML for the user to print.
fn print(book: &Book, output: &Path, session: &Session) -> Result<Vec<u8>> {
    let page = Page::new(book, true, session)?;
    let error = match pdf::print(page, output, &session.budget()) {
        Err(error) if error.kind == ErrorKind::Invalid => error,
        printed => return printed,
    };
    let is_free = |path: &PathBuf| {
        !path.exists()
            || std::fs::read_to_string(path).is_ok_and(|old| old.contains(page::GENERATOR))
    };
    let Some(path) = ["html", "print.html"]
        .map(|extension| output.with_extension(extension))
        .into_iter()
        .find(is_free)
    else {
        return Err(error);
    };
    files::write(
        &path,
        Page::new(book, false, session)?
            .html(&PageNumbers::new())
            .as_bytes(),
        None,
    )?;
    Err(Error::new(format!(
        "{}. The page is in {}",
        error.message,
        path.display()
    ))
    .with_hint(format!(
        "print that from any browser, or set {} to Chrome, Chromium or Edge",
        pdf::SETTING
    )))
}

fn prepare(
    path: &Path,
    format: Format,
    options: &ExportOptions,
    session: &Session,
    warnings: &mut Vec<String>,
) -> Result<Notebook> {
    let mut notebook = Notebook::read(path, &session.budget())?;
    if options.worksheet {
        let sheet =
            super::marking::worksheet(notebook, format == Format::Notebook, &session.budget());
        notebook = sheet.map_err(|mut error| {
            error.message = format!("{}, {}", path.display(), error.message);
            error
        })?;
    }
    warnings.extend(
        notebook
            .warnings
            .drain(..)
            .map(|warning| format!("{}: {warning}", path.display())),
    );
    // Neither a worksheet nor a script has stored outputs to fall back on.
    if options.execute || options.worksheet || (is_script(path) && format != Format::Notebook) {
        let session = session.nested(path.parent().unwrap_or(path))?;
        RUNNING.with_borrow_mut(|running| running.push(path.canonicalize().unwrap_or_default()));
        let outcome = execute::execute(
            &mut notebook,
            &path.to_string_lossy(),
            session,
            format == Format::Notebook,
        );
        RUNNING.with_borrow_mut(Vec::pop);
        warnings.extend(outcome?);
    }
    // Jupyter would show the students what a page leaves out.
    if options.worksheet {
        for cell in &mut notebook.cells {
            if cell.has_tag("remove-output") || cell.has_tag("remove-cell") {
                cell.outputs.clear();
            }
        }
    }
    Ok(notebook)
}

/// Whether following a link can only open a page or start a letter.
fn is_safe_link(url: &str) -> bool {
    let scheme = url
        .split_once(':')
        .map(|(scheme, _)| scheme.to_ascii_lowercase())
        .filter(|scheme| !scheme.contains('/'));
    matches!(scheme.as_deref(), None | Some("http" | "https" | "mailto"))
}
