//! What is to be printed, whatever the format: notebooks as chapters, with tags applied and
//! exercises numbered.

use std::path::{Path, PathBuf};

use deltahat_core::{Budget, Error, Result};
use deltahat_doc::text;
use deltahat_lang::world::ExportOptions;
use serde_json::Value as Json;

use super::content::{Content, contents};
use super::prose::{self, Pictures, Prose};
use crate::notebook::{CellKind, Notebook};

pub struct Book {
    /// A booklet's title. A single notebook goes by the title of its chapter.
    pub title: Option<String>,
    pub chapters: Vec<Chapter>,
    pub warnings: Vec<String>,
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
        budget: &Budget,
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
        };
        for ((path, notebook), number) in notebooks.iter().zip(numbers) {
            book.add_chapter(
                path,
                notebook,
                number.filter(|_| is_booklet),
                options,
                budget,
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
        budget: &Budget,
    ) -> Result<()> {
        let mut parts = Vec::<Part>::new();
        let mut exercises = 0;
        for cell in notebook
            .cells
            .iter()
            .filter(|cell| !cell.has_tag("remove-cell"))
        {
            budget.tick()?;
            let place = format!("{}, {}", path.display(), cell.place);
            let pictures = Pictures {
                attachments: &cell.attachments,
                directory: path.parent().unwrap_or(path),
                budget,
            };
            for mut content in contents(cell, options, &pictures) {
                match &mut content {
                    Content::Prose(prose) => self.warnings.extend(
                        prose
                            .warnings
                            .iter()
                            .map(|warning| format!("{place}: {warning}")),
                    ),
                    Content::Exercise(title) => {
                        exercises += 1;
                        let chapter =
                            number.map_or_else(String::new, |number| format!("{number}."));
                        *title = text![
                            format!("Exercise {chapter}{exercises}"),
                            if title.is_empty() { "" } else { ": " },
                            &*title
                        ];
                    }
                    _ => {}
                }
                parts.push(Part {
                    place: place.clone(),
                    content,
                });
            }
        }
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
