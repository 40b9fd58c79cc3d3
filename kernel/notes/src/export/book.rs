//! What is to be printed, whatever the format: notebooks as chapters, with tags applied and
//! exercises numbered.

use std::path::{Path, PathBuf};

use deltahat_core::{Error, Result};
use deltahat_lang::Session;
use deltahat_lang::world::ExportOptions;
use deltahat_library::exercises::Marks;
use serde_json::Value as Json;

use super::compact::{Compactor, unstepped};
use super::content::{self, Content};
use super::prose::{self, Pictures, Prose};
use super::remarks::Place;
use super::solved::Presenter;
use super::word_boxes::WordBoxes;
use super::{keeping, sheet, statements};
use crate::notebook::{CellKind, Notebook};

/// A handout of no more pages than this has no contents.
const LONGEST_WITHOUT_CONTENTS: usize = 8;
/// The contents of a booklet of no more pages than this would leave their page nearly empty.
const LONGEST_WITHOUT_FRONT_MATTER: usize = 30;

pub struct Book {
    /// A booklet's title. A single notebook goes by the title of its chapter.
    pub title: Option<String>,
    pub chapters: Vec<Chapter>,
    pub warnings: Vec<String>,
    pub is_worksheet: bool,
    pub word_boxes: WordBoxes,
}

pub struct Chapter {
    pub file: String,
    /// Only in a booklet.
    pub number: Option<usize>,
    pub title: Prose,
    pub parts: Vec<Part>,
}

pub struct Part {
    /// The file and cell, for messages.
    pub place: String,
    pub content: Content,
    /// Whether it belongs to an exercise or a solution.
    pub in_exercise: bool,
    /// Whether it is the statement of an exercise, or of one of its parts.
    pub is_question: bool,
}

impl Part {
    /// Makes an error name this part's cell.
    pub fn blame(&self, mut error: Error) -> Error {
        error.message = format!("{}: {}", self.place, error.message);
        error
    }
}

impl Chapter {
    /// The number to print before the title, unless the title has its own.
    pub fn shown_number(&self) -> Option<usize> {
        let title = prose::plain(&self.title.items);
        let is_number = |word: &str| word.trim_end_matches(['.', ':']).parse::<usize>().is_ok();
        self.number
            .filter(|_| !title.split_whitespace().take(2).any(is_number))
    }
}

fn file_name(path: &Path) -> String {
    path.file_name()
        .unwrap_or_default()
        .to_string_lossy()
        .into_owned()
}

impl Book {
    pub fn new(
        notebooks: &[(PathBuf, Notebook)],
        options: &ExportOptions,
        session: &Session,
    ) -> Result<Self> {
        // Files that are numbered, as `03-minimisation.ipynb` is, keep their numbers as chapters.
        let own_number = |path: &Path| {
            file_name(path)
                .split(|c: char| !c.is_ascii_digit())
                .next()?
                .parse::<usize>()
                .ok()
        };
        let mut numbers: Vec<Option<usize>> =
            notebooks.iter().map(|(path, _)| own_number(path)).collect();
        let given: Vec<usize> = numbers.iter().flatten().copied().collect();
        if given.is_empty() || !given.is_sorted_by(|a, b| a < b) {
            numbers = (1..=notebooks.len()).map(Some).collect();
        }
        let is_booklet = notebooks.len() > 1;
        let mut book = Self {
            title: None,
            chapters: Vec::new(),
            warnings: Vec::new(),
            is_worksheet: options.worksheet,
            word_boxes: WordBoxes::default(),
        };
        for ((path, notebook), number) in notebooks.iter().zip(numbers) {
            book.word_boxes.add(notebook, &session.budget());
            book.add_chapter(
                path,
                notebook,
                number.filter(|_| is_booklet),
                options,
                session,
            )?;
        }
        match book.chapters.as_mut_slice() {
            [only] => {
                if let Some(title) = &options.title {
                    only.title = Prose::literal(title);
                }
            }
            _ => {
                let title = options.title.as_deref().unwrap_or("Course notes");
                book.title = Some(title.to_owned());
            }
        }
        Ok(book)
    }

    /// The marks of all the exercises, if it is a worksheet that has any.
    pub fn total_marks(&self) -> Option<Marks> {
        let parts = self.chapters.iter().flat_map(|chapter| &chapter.parts);
        sheet::total(parts.map(|part| &part.content)).filter(|_| self.is_worksheet)
    }

    /// About how many pages it fills.
    pub fn pages(&self) -> usize {
        let heights = self.chapters.iter().map(|one| keeping::height(&one.parts));
        heights.sum::<usize>().div_ceil(keeping::LINES_ON_A_PAGE)
    }

    /// Whether it is a booklet of notes, or is too long to leaf through.
    pub fn needs_contents(&self) -> bool {
        self.pages() > LONGEST_WITHOUT_CONTENTS || (self.title.is_some() && !self.is_worksheet)
    }

    /// Whether the title and the contents have pages to themselves.
    pub fn has_front_matter(&self) -> bool {
        self.title.is_some() && self.pages() > LONGEST_WITHOUT_FRONT_MATTER
    }

    /// Readies it for paper, where nothing is stepped and exercises are set closely.
    pub fn compact(&mut self) {
        let mut compactor = Compactor::default();
        for part in self.chapters.iter_mut().flat_map(|one| &mut one.parts) {
            match &mut part.content {
                Content::Exercise(_) => compactor = Compactor::default(),
                Content::Output(doc) if part.in_exercise => {
                    *doc = compactor.compact(std::mem::take(doc))
                }
                Content::Output(doc) => *doc = unstepped(std::mem::take(doc)),
                _ => {}
            }
        }
    }

    /// The chapter that a link such as `03-minimisation.ipynb#tables` leads to.
    pub fn chapter_at(&self, url: &str) -> Option<usize> {
        let file = prose::percent_decoded(url.split('#').next()?.rsplit('/').next()?);
        self.chapters
            .iter()
            .position(|chapter| chapter.file == file && !url.contains("://"))
    }

    fn add_chapter(
        &mut self,
        path: &Path,
        notebook: &Notebook,
        number: Option<usize>,
        options: &ExportOptions,
        session: &Session,
    ) -> Result<()> {
        let mut parts = self.parts(path, notebook, number, options, session)?;
        if was_never_run(notebook) {
            self.warnings.push(format!(
                "{} has no stored outputs; add --execute to compute them",
                path.display()
            ));
        }
        let heading = parts.iter_mut().find_map(|part| match &mut part.content {
            Content::Prose(prose) => Some(prose.take_title()),
            _ => None,
        });
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        let named = || {
            Prose::literal(
                notebook
                    .metadata
                    .get("title")
                    .and_then(Json::as_str)
                    .unwrap_or(&stem),
            )
        };
        self.chapters.push(Chapter {
            file: file_name(path),
            number,
            title: heading.flatten().unwrap_or_else(named),
            parts,
        });
        Ok(())
    }

    fn parts(
        &mut self,
        path: &Path,
        notebook: &Notebook,
        chapter: Option<usize>,
        options: &ExportOptions,
        session: &Session,
    ) -> Result<Vec<Part>> {
        let budget = session.budget();
        let statements = statements::of_notebook(notebook, &budget)?;
        let mut presenter = Presenter::new(&statements, chapter, session);
        let mut parts = Vec::<Part>::new();
        for (index, cell) in notebook.cells.iter().enumerate() {
            let budget = session.budget();
            budget.tick()?;
            let place = format!("{}, {}", path.display(), cell.place);
            let pictures = Pictures {
                attachments: &cell.attachments,
                metadata: &cell.metadata,
                directory: path.parent().unwrap_or(path),
                budget: &budget,
            };
            if cell.has_tag("remove-cell") {
                presenter.pass(index, cell);
                continue;
            }
            let input = content::input(cell, &pictures);
            let (contents, belongs) = if cell.kind == CellKind::Code {
                let source = input.filter(|_| !options.hide_source);
                let outputs = content::outputs(cell, options.worksheet, &pictures);
                presenter.present(index, cell, source, outputs)
            } else {
                presenter.pass(index, cell);
                (Vec::from_iter(input), Place::Lecture)
            };
            let mut warnings = std::mem::take(&mut presenter.warnings);
            for content in contents {
                if let Content::Prose(prose) = &content {
                    warnings.extend(prose.warnings.iter().cloned());
                }
                let follows_heading = matches!(
                    parts.last(),
                    Some(Part {
                        content: Content::Exercise(_),
                        ..
                    })
                );
                parts.push(Part {
                    place: place.clone(),
                    content,
                    in_exercise: belongs == Place::Exercise,
                    is_question: follows_heading
                        || (options.worksheet && belongs == Place::Exercise),
                });
            }
            let placed = |warning: String| format!("{place}: {warning}");
            self.warnings.extend(warnings.into_iter().map(placed));
        }
        let placed = |fault: String| format!("{}, {fault}", path.display());
        self.warnings.extend(presenter.faults().map(placed));
        Ok(parts)
    }
}

/// Whether it has code, of which none has been run.
fn was_never_run(notebook: &Notebook) -> bool {
    let mut code = notebook
        .cells
        .iter()
        .filter(|cell| cell.kind == CellKind::Code && !cell.source.trim().is_empty())
        .peekable();
    code.peek().is_some()
        && code.all(|cell| cell.outputs.is_empty() && cell.execution_count.is_none())
}
