//! The one door from the language to the computer that it runs on.

use std::path::{Path, PathBuf};
use std::time::Duration;

use deltahat_core::{Budget, Result};
use deltahat_doc::render::DrawingTools;

use crate::{Library, Session};

/// Files, the clock, memory, export and, through [`DrawingTools`], work that can be abandoned.
pub trait World: DrawingTools + Send + Sync {
    /// The blocks and functions that cells can use.
    fn library(&self) -> &'static Library;

    /// How a budget tells what has been spent.
    fn meters(&self) -> Meters;

    /// `path` as the files spell it, which may differ in how accents are stored.
    fn locate(&self, path: PathBuf) -> PathBuf;

    /// A file as it is, within the `file_size` limit.
    fn read(&self, path: &Path, budget: &Budget) -> Result<Vec<u8>>;

    /// Replaces a file whole, or not at all.
    fn write(&self, path: &Path, bytes: &[u8]) -> Result<()>;

    /// The names in a folder, in any order. The name of a folder ends with `/`.
    fn list(&self, folder: &Path) -> Vec<String>;

    /// Writes `output` from `notebooks`, which run under the limits and interrupts of `session`.
    fn export(
        &self,
        notebooks: &[PathBuf],
        output: &Path,
        options: &ExportOptions,
        session: &Session,
    ) -> Result<Exported>;
}

#[derive(Clone, Copy)]
pub struct Meters {
    /// The time since some fixed moment.
    pub clock: fn() -> Duration,
    pub bytes_in_use: fn() -> usize,
}

#[derive(Default)]
pub struct ExportOptions {
    pub execute: bool,
    pub worksheet: bool,
    pub hide_source: bool,
    pub slides: bool,
    pub title: Option<String>,
}

pub enum Exported {
    Written {
        warnings: Vec<String>,
    },
    /// An export is already running one of the notebooks, and has reached the cell that asks for
    /// it.
    AlreadyUnderWay,
}
