//! A notebook in memory, read from `.ipynb` or `.dh` and written as `.ipynb`.

use std::collections::BTreeSet;
use std::path::Path;

use deltahat_core::{Budget, Error, Parsed, Result};
use deltahat_lang::scan::{self, rust_magic as magic};
use deltahat_library::formats::extension;
use serde_json::{Map, Value as Json, json};

use crate::disk;

#[derive(Clone, Debug, Default)]
pub struct Notebook {
    pub cells: Vec<Cell>,
    pub metadata: Map<String, Json>,
    /// What its owner should hear, without the name of the file.
    pub warnings: Vec<String>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum CellKind {
    #[default]
    Code,
    Markdown,
    Raw,
}

#[derive(Clone, Debug, Default)]
pub struct Cell {
    pub kind: CellKind,
    pub id: Option<String>,
    pub source: String,
    pub metadata: Map<String, Json>,
    /// As nbformat has them, but with each list of lines joined into a string.
    pub outputs: Vec<Json>,
    pub attachments: Map<String, Json>,
    pub execution_count: Option<u64>,
    /// Where it starts in its file, for messages: "cell 3" or "line 40".
    pub place: String,
}

impl Cell {
    pub fn new(kind: CellKind, source: impl Into<String>) -> Self {
        Self {
            kind,
            source: source.into(),
            ..Self::default()
        }
    }

    fn tags(&self) -> impl Iterator<Item = &str> {
        self.metadata
            .get("tags")
            .and_then(Json::as_array)
            .into_iter()
            .flatten()
            .filter_map(Json::as_str)
    }

    /// Jupyter's tools spell their tags with either `-` or `_`.
    pub fn has_tag(&self, tag: &str) -> bool {
        self.tags()
            .any(|given| given.replace('_', "-").eq_ignore_ascii_case(tag))
    }

    pub fn is_rust(&self) -> bool {
        self.kind == CellKind::Code && magic(&self.source).is_some()
    }

    fn from_json(json: &Json, place: String) -> Result<Self> {
        let kind = match json["cell_type"].as_str() {
            Some("code") => CellKind::Code,
            Some("markdown") => CellKind::Markdown,
            // nbformat asks readers to tolerate the kinds of cell of later minor versions.
            Some(_) => CellKind::Raw,
            None => return Err(Error::new(format!("{place} has no `cell_type`"))),
        };
        let source = match &json["source"] {
            Json::Null => String::new(),
            source => joined(source)
                .ok_or_else(|| Error::new(format!("the source of {place} is not text")))?,
        };
        let object = |key: &str| json[key].as_object().cloned().unwrap_or_default();
        let mut outputs = json["outputs"].as_array().cloned().unwrap_or_default();
        let mut attachments = object("attachments");
        let join = |_: &str, lines: &mut Json| {
            if let Some(text) = joined(lines) {
                *lines = text.into();
            }
        };
        for output in outputs.iter_mut() {
            edit_output_texts(output, &join);
        }
        for bundle in attachments.values_mut() {
            edit_bundle_texts(bundle, &join);
        }
        let id = json["id"].as_str().map(str::to_owned);
        let execution_count = json["execution_count"].as_u64();
        Ok(Self {
            kind,
            id,
            source,
            metadata: object("metadata"),
            outputs,
            attachments,
            execution_count,
            place,
        })
    }

    fn to_json(&self, id: &str) -> Json {
        let kind = format!("{:?}", self.kind).to_lowercase();
        let mut json = json!({
            "cell_type": kind,
            "id": id,
            "metadata": self.metadata,
            "source": lines(&self.source),
        });
        if self.kind == CellKind::Code {
            let split = |mime: &str, content: &mut Json| {
                if let Some(text) = content
                    .as_str()
                    .filter(|_| mime.starts_with("text/") || mime == "image/svg+xml")
                {
                    *content = lines(text);
                }
            };
            let mut outputs = self.outputs.clone();
            for output in outputs.iter_mut() {
                edit_output_texts(output, &split);
            }
            json["outputs"] = outputs.into();
            json["execution_count"] = self.execution_count.into();
        } else if !self.attachments.is_empty() {
            json["attachments"] = self.attachments.clone().into();
        }
        json
    }
}

fn joined(json: &Json) -> Option<String> {
    match json {
        Json::Array(lines) => lines.iter().map(Json::as_str).collect(),
        _ => json.as_str().map(str::to_owned),
    }
}

fn lines(text: &str) -> Json {
    text.split_inclusive('\n').collect()
}

fn edit_output_texts(output: &mut Json, edit: &dyn Fn(&str, &mut Json)) {
    if let Some(text) = output.get_mut("text") {
        edit("text/plain", text);
    }
    if let Some(bundle) = output.get_mut("data") {
        edit_bundle_texts(bundle, edit);
    }
}

fn edit_bundle_texts(bundle: &mut Json, edit: &dyn Fn(&str, &mut Json)) {
    for (mime, content) in bundle.as_object_mut().into_iter().flatten() {
        if !mime.ends_with("json") {
            edit(mime, content);
        }
    }
}

/// Python writes these where JSON has no number.
const NON_NUMBERS: [&str; 3] = ["NaN", "Infinity", "-Infinity"];

/// The string that stands for one of [`NON_NUMBERS`] until the notebook is written again. Unicode
/// keeps its first character for a program's own use.
fn stand_in(word: &str) -> String {
    format!("\"\u{fdd2}{word}\"")
}

/// `text` with each of [`NON_NUMBERS`] outside strings replaced by its stand-in.
fn as_strict_json(text: &str) -> String {
    let mut strict = String::with_capacity(text.len());
    let mut rest = text;
    while let Some(character) = rest.chars().next() {
        let word = NON_NUMBERS.iter().find(|word| rest.starts_with(**word));
        let len = match word {
            Some(word) => word.len(),
            None if character == '"' => scan::string_len(rest).unwrap_or(rest.len()),
            None => character.len_utf8(),
        };
        match word {
            Some(word) => strict += &stand_in(word),
            None => strict += &rest[..len],
        }
        rest = &rest[len..];
    }
    strict
}

/// Whether `path` names a script of cell text.
pub fn is_script(path: &Path) -> bool {
    extension(path) == "dh"
}

impl Notebook {
    /// A notebook for this kernel.
    fn new(cells: Vec<Cell>) -> Self {
        let mut notebook = Self {
            cells,
            ..Self::default()
        };
        notebook.claim();
        notebook
    }

    /// Names this kernel, if it names none.
    pub fn claim(&mut self) {
        let kernel =
            json!({ "display_name": "deltahat", "language": "deltahat", "name": "deltahat" });
        self.metadata.entry("kernelspec").or_insert(kernel);
    }

    /// With the language that the kernel reports, by which other tools colour and convert it.
    fn full_metadata(&self) -> Map<String, Json> {
        let mut metadata = self.metadata.clone();
        if metadata.contains_key("kernelspec") && self.foreign_kernel().is_none() {
            metadata.entry("language_info").or_insert(json!({
                "name": "deltahat",
                "version": env!("CARGO_PKG_VERSION"),
                "mimetype": "text/x-deltahat",
                "file_extension": ".dh",
                "codemirror_mode": "deltahat",
                "pygments_lexer": "text",
            }));
        }
        metadata
    }

    /// Reads a `.dh` file as a script, and any other as nbformat 4. Errors name the file.
    pub fn read(path: &Path, budget: &Budget) -> Result<Self> {
        let Parsed {
            value: text,
            warnings,
        } = disk::read_text(path, budget)?;
        let warnings = warnings
            .into_iter()
            .map(|warning| warning.message)
            .collect();
        let read = if is_script(path) {
            Self::from_script(&text, budget)
        } else {
            Self::from_ipynb(&text)
        };
        read.map(|notebook| Self {
            warnings,
            ..notebook
        })
        .map_err(|mut error| {
            error.message = format!("{}: {}", path.display(), error.message);
            error
        })
    }

    pub fn from_script(text: &str, budget: &Budget) -> Result<Self> {
        super::script::cells(text, budget).map(Self::new)
    }

    pub fn from_ipynb(text: &str) -> Result<Self> {
        let not_one = |why: String| {
            Error::new(format!("this is not a Jupyter notebook: {why}"))
                .with_hint("give an .ipynb or a .dh file")
        };
        let json: Json = serde_json::from_str(text)
            .or_else(|_| serde_json::from_str(&as_strict_json(text)))
            .map_err(|error| not_one(error.to_string()))?;
        if let Some(version) = json["nbformat"].as_u64().filter(|version| *version != 4) {
            return Err(Error::new(format!(
                "this notebook is in nbformat {version}, and only nbformat 4 is read"
            ))
            .with_hint("open it in JupyterLab and save it again"));
        }
        let cells = json["cells"]
            .as_array()
            .ok_or_else(|| not_one("it has no list of cells".to_owned()))?;
        let cells = cells
            .iter()
            .enumerate()
            .map(|(index, cell)| Cell::from_json(cell, format!("cell {}", index + 1)));
        Ok(Self {
            cells: cells.collect::<Result<_>>()?,
            metadata: json["metadata"].as_object().cloned().unwrap_or_default(),
            warnings: Vec::new(),
        })
    }

    /// The name of its kernel, if that is not this one.
    pub fn foreign_kernel(&self) -> Option<&str> {
        let kernel = self.metadata.get("kernelspec")?;
        let is_ours = ["name", "language"].iter().any(|key| {
            kernel[key]
                .as_str()
                .is_some_and(|name| name.contains("deltahat"))
        });
        kernel["name"].as_str().filter(|_| !is_ours)
    }

    /// As nbformat 4.5, laid out as Jupyter saves it, so that saving it there changes no line.
    pub fn to_ipynb(&self) -> String {
        let is_valid = |id: &&str| {
            (1..=64).contains(&id.len())
                && id
                    .chars()
                    .all(|c| c.is_ascii_alphanumeric() || matches!(c, '-' | '_'))
        };
        let given: BTreeSet<&str> = self
            .cells
            .iter()
            .filter_map(|cell| cell.id.as_deref())
            .collect();
        let mut fresh = (1..)
            .map(|number| format!("cell-{number}"))
            .filter(|id| !given.contains(id.as_str()));
        let mut used = BTreeSet::new();
        let cells = self.cells.iter().map(|cell| {
            let kept = cell
                .id
                .as_deref()
                .filter(is_valid)
                .filter(|id| used.insert(*id));
            cell.to_json(
                &kept
                    .map(str::to_owned)
                    .or_else(|| fresh.next())
                    .unwrap_or_default(),
            )
        });
        let mut json = json!({
            "cells": cells.collect::<Json>(),
            "metadata": self.full_metadata(),
            "nbformat": 4,
            "nbformat_minor": 5,
        });
        json.sort_all_objects();
        // Jupyter indents by one space where serde_json indents by two.
        let halved = |line: &str| {
            format!(
                "{}\n",
                &line[(line.len() - line.trim_start_matches(' ').len()) / 2..]
            )
        };
        let text: String = format!("{json:#}").lines().map(halved).collect();
        let restored = |text: String, word: &&str| text.replace(&stand_in(word), word);
        NON_NUMBERS.iter().fold(text, restored)
    }
}
