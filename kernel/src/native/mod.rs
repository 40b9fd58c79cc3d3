//! The [`World`] of an ordinary computer: its disk, clock and threads.

mod graphviz;
pub mod memory;
mod png;
#[cfg(test)]
mod tests;
mod waiting;

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::sync::{Arc, LazyLock};
use std::time::Instant;

use deltahat_core::{Budget, Result};
use deltahat_doc::render::{DrawingTools, LayoutJob};
use deltahat_lang::world::{ExportOptions, Exported, Meters};
use deltahat_lang::{Library, Session, World};
use deltahat_notes::{disk, export};
use unicode_normalization::UnicodeNormalization;

struct Native;

pub fn world() -> Arc<dyn World> {
    Arc::new(Native)
}

/// A session whose file names are relative to `directory`.
pub fn session(directory: impl Into<PathBuf>) -> Session {
    Session::new(world(), directory)
}

impl DrawingTools for Native {
    fn has_chosen_graphviz(&self) -> bool {
        graphviz::chosen().is_some()
    }

    fn graphviz(&self, job: LayoutJob, budget: &Budget) -> Result<Option<String>> {
        graphviz::run(job, budget)
    }

    fn png(&self, svg: &[u8], budget: &Budget) -> Result<Vec<u8>> {
        png::to_png(svg, budget)
    }
}

impl World for Native {
    fn library(&self) -> &'static Library {
        &deltahat_library::LIBRARY
    }

    fn meters(&self) -> Meters {
        static FIRST_READ: LazyLock<Instant> = LazyLock::new(Instant::now);
        Meters {
            clock: || FIRST_READ.elapsed(),
            bytes_in_use: memory::bytes_in_use,
        }
    }

    /// A name in a cell is composed, but a file that came from a Mac may have its accents apart.
    fn locate(&self, path: PathBuf) -> PathBuf {
        let mut found = PathBuf::new();
        for part in &path {
            let typed = found.join(part);
            found = match decomposed(part).map(|part| found.join(part)) {
                Some(other) if other != typed && !typed.exists() && other.exists() => other,
                _ => typed,
            };
        }
        found
    }

    fn read(&self, path: &Path, budget: &Budget) -> Result<Vec<u8>> {
        disk::read_bytes(path, budget)
    }

    fn write(&self, path: &Path, bytes: &[u8]) -> Result<()> {
        disk::replace_file(path, bytes)
    }

    fn list(&self, folder: &Path) -> Vec<String> {
        let Ok(entries) = folder.read_dir() else {
            return Vec::new();
        };
        let name = |entry: std::fs::DirEntry| {
            let name = entry.file_name().into_string().ok()?;
            Some(if entry.path().is_dir() {
                name + "/"
            } else {
                name
            })
        };
        entries.flatten().filter_map(name).collect()
    }

    fn export(
        &self,
        notebooks: &[PathBuf],
        output: &Path,
        options: &ExportOptions,
        session: &Session,
    ) -> Result<Exported> {
        if notebooks
            .iter()
            .any(|notebook| export::is_being_exported(notebook))
        {
            return Ok(Exported::AlreadyUnderWay);
        }
        let warnings = export::export(notebooks, output, options, session)?;
        Ok(Exported::Written { warnings })
    }
}

fn decomposed(name: &OsStr) -> Option<String> {
    Some(name.to_str()?.nfd().collect())
}
