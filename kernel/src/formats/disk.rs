//! Writing a file all at once: if anything fails, what was there stays.

use std::fs::File;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use deltahat_core::{Error, Result};

/// Replaces the file at `path` whole or not at all.
pub fn replace_file(path: &Path, bytes: &[u8]) -> Result<()> {
    Staged::new(path, bytes)?.commit()
}

/// New content, written in full under another name. Dropping it leaves no trace.
pub struct Staged {
    file: tempfile::TempPath,
    target: PathBuf,
}

impl Staged {
    pub fn new(path: &Path, bytes: &[u8]) -> Result<Self> {
        // A link keeps pointing at the file, and the file keeps its permissions.
        let target = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        let write = || {
            let old = std::fs::metadata(&target).ok();
            if old
                .as_ref()
                .is_some_and(|old| !old.is_file() || old.permissions().readonly())
            {
                return Err(io::Error::other("it is read-only, or not an ordinary file"));
            }
            let folder = target
                .parent()
                .filter(|folder| !folder.as_os_str().is_empty())
                .unwrap_or(Path::new("."));
            let mut file =
                tempfile::Builder::new().make_in(folder, |path| File::create_new(path))?;
            file.write_all(bytes)?;
            old.map_or(Ok(()), |old| {
                file.as_file().set_permissions(old.permissions())
            })?;
            file.as_file().sync_all()?;
            Ok(file.into_temp_path())
        };
        Ok(Self {
            file: write().map_err(|error| failure(path, &error))?,
            target,
        })
    }

    /// Puts the new content in place.
    pub fn commit(self) -> Result<()> {
        self.file
            .persist(&self.target)
            .map_err(|error| failure(&self.target, &error.error))
    }
}

fn failure(path: &Path, error: &io::Error) -> Error {
    match error.kind() {
        io::ErrorKind::NotFound => Error::new(format!(
            "cannot write {}: there is no such folder",
            path.display()
        )),
        _ => Error::new(format!("cannot write {}: {error}", path.display())),
    }
}
