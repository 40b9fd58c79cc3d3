//! What is to be printed, whatever the format: notebooks as chapters, with tags applied and
//! exercises numbered.

use std::path::{Path, PathBuf};

use deltahat_core::{Budget, Error, Result};
use deltahat_doc::render::packed;
use deltahat_doc::{Block, Doc, Text, text};
use deltahat_lang::world::ExportOptions;
use serde_json::{Map, Value as Json};

use super::image::Image;
use super::prose::{self, Pictures, Prose};
use crate::notebook::{Cell, CellKind, Notebook};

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

pub enum Content {
    Prose(Prose),
    Source(String),
    /// The whole heading, number included.
    Exercise(Text),
    Output(Doc),
    /// Text that a program printed, or an error.
    Printed(String),
    Picture(Image),
    /// A raw cell that is meant for LaTeX alone.
    RawLatex(String),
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
        match (&options.title, book.chapters.as_mut_slice()) {
            (Some(title), [only]) => only.title = Prose::literal(title),
            (_, [_]) => {}
            (title, _) => {
                book.title = Some(title.clone().unwrap_or_else(|| "Course notes".to_owned()))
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
        let mut code = notebook
            .cells
            .iter()
            .filter(|cell| cell.kind == CellKind::Code && !cell.source.trim().is_empty())
            .peekable();
        if code.peek().is_some()
            && code.all(|cell| cell.outputs.is_empty() && cell.execution_count.is_none())
        {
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

fn contents(cell: &Cell, options: &ExportOptions, pictures: &Pictures) -> Vec<Content> {
    let has_input = !cell.has_tag("remove-input") && !cell.source.trim().is_empty();
    match cell.kind {
        CellKind::Markdown => {
            Vec::from_iter(has_input.then(|| Content::Prose(Prose::new(&cell.source, pictures))))
        }
        CellKind::Raw => {
            let format = ["raw_mimetype", "format"]
                .iter()
                .find_map(|key| cell.metadata.get(*key)?.as_str());
            Vec::from_iter(match format.unwrap_or_default() {
                _ if !has_input => None,
                "" | "text/plain" => Some(Content::Printed(cell.source.clone())),
                "text/latex" => Some(Content::RawLatex(cell.source.clone())),
                "text/markdown" | "text/html" => {
                    Some(Content::Prose(Prose::new(&cell.source, pictures)))
                }
                _ => None,
            })
        }
        CellKind::Code => {
            let outputs = cell
                .outputs
                .iter()
                .filter(|_| !cell.has_tag("remove-output"));
            let shown: Vec<Content> = outputs
                .flat_map(|output| stored(output, pictures))
                .collect();
            // The statement of an exercise says all that its source does.
            let is_exercise =
                cell.outputs.len() == 1 && matches!(shown.first(), Some(Content::Exercise(_)));
            let source = (has_input && !options.hide_source && !is_exercise)
                .then(|| cell.source.trim_end().to_owned());
            source
                .map(Content::Source)
                .into_iter()
                .chain(shown)
                .collect()
        }
    }
}

/// Stored HTML is never copied, so an export holds no script but its own.
fn stored(output: &Json, pictures: &Pictures) -> Vec<Content> {
    let data = &output["data"];
    if let Some(doc) = data[packed::MIME_TYPE]
        .as_str()
        .and_then(|doc| packed::unpack(doc, pictures.budget))
    {
        return around_exercises(doc);
    }
    let prose = |markdown: &str| {
        Content::Prose(Prose::new(
            markdown,
            &Pictures {
                attachments: &Map::new(),
                ..*pictures
            },
        ))
    };
    let printed = |text: &str| Content::Printed(without_escapes(text.trim_end()));
    let content = match output["output_type"].as_str() {
        Some("stream") => output["text"].as_str().map(printed),
        Some("error") => {
            let lines: Vec<&str> = output["traceback"]
                .as_array()
                .into_iter()
                .flatten()
                .filter_map(Json::as_str)
                .collect();
            let summary = ["ename", "evalue"]
                .map(|key| output[key].as_str().unwrap_or_default())
                .join(": ");
            Some(printed(&if lines.is_empty() {
                summary
            } else {
                lines.join("\n")
            }))
        }
        _ => Image::from_bundle(data)
            .map(Content::Picture)
            .or_else(|| {
                ["text/markdown", "text/latex"]
                    .iter()
                    .find_map(|mime| data[mime].as_str())
                    .map(prose)
            })
            .or_else(|| {
                data["text/plain"]
                    .as_str()
                    .filter(|text| !is_placeholder(text, data))
                    .map(printed)
            })
            .or_else(|| {
                data["text/html"]
                    .as_str()
                    .map(|html| prose(&html.split_whitespace().collect::<Vec<_>>().join(" ")))
            })
            .or_else(|| {
                data.is_object()
                    .then(|| printed("[This output can be shown only in Jupyter.]"))
            }),
    };
    Vec::from_iter(content)
}

/// As in `<IPython.core.display.HTML object>`.
fn is_placeholder(text: &str, data: &Json) -> bool {
    text.starts_with('<') && text.ends_with(" object>") && data["text/html"].is_string()
}

fn around_exercises(doc: Doc) -> Vec<Content> {
    let mut contents = Vec::new();
    for block in doc.blocks {
        match (block, contents.last_mut()) {
            (Block::Exercise(title), _) => contents.push(Content::Exercise(title)),
            (block, Some(Content::Output(doc))) => doc.blocks.push(block),
            (block, _) => contents.push(Content::Output(Doc::of(block))),
        }
    }
    contents
}

/// Removes a terminal's colour codes.
fn without_escapes(text: &str) -> String {
    let mut parts = text.split("\x1b[");
    let first = parts.next().unwrap_or_default();
    let rest = parts.map(|part| {
        part.split_once(|c: char| c.is_ascii_alphabetic())
            .map_or("", |(_, after)| after)
    });
    std::iter::once(first)
        .chain(rest)
        .filter(|part| !part.is_empty())
        .collect::<String>()
        .replace('\r', "")
}
