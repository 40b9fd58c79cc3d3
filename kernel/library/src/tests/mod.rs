//! Tests of the language with this library in it.

mod assist;
mod documents;
mod explaining;
mod panics;

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use deltahat_core::{Budget, Error, Result};
use deltahat_doc::render::DrawingTools;
use deltahat_lang::world::{ExportOptions, Exported, Meters};
use deltahat_lang::{Library, Session, World};

/// A world in which time stands still, and the one file, `src/main.rs`, cannot be opened.
struct StillWorld;

impl DrawingTools for StillWorld {}

impl World for StillWorld {
    fn library(&self) -> &'static Library {
        &crate::LIBRARY
    }

    fn meters(&self) -> Meters {
        Meters {
            clock: || Duration::ZERO,
            bytes_in_use: || 0,
        }
    }

    fn locate(&self, path: PathBuf) -> PathBuf {
        path
    }

    fn read(&self, _: &Path, _: &Budget) -> Result<Vec<u8>> {
        Err(Error::new("no file can be read"))
    }

    fn write(&self, _: &Path, _: &[u8]) -> Result<()> {
        Err(Error::new("no file can be written"))
    }

    fn list(&self, folder: &Path) -> Vec<String> {
        let name = if folder.ends_with("src") {
            "main.rs"
        } else {
            "src/"
        };
        vec![name.to_owned()]
    }

    fn export(&self, _: &[PathBuf], _: &Path, _: &ExportOptions, _: &Session) -> Result<Exported> {
        Err(Error::new("nothing can be exported"))
    }
}

pub fn session() -> Session {
    Session::new(Arc::new(StillWorld), "")
}
