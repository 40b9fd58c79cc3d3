//! Reading a file within the limits, and writing one all at once: if anything fails, what was there
//! stays.

use std::fs::File;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use deltahat_core::{Budget, Error, Limit, Parsed, Result};
use deltahat_library::formats::text::decode;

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
            if let Some(old) = old {
                file.as_file().set_permissions(old.permissions())?;
            }
            file.as_file().sync_all()?;
            Ok(file.into_temp_path())
        };
        Ok(Self {
            file: write().map_err(|error| write_failure(path, &error))?,
            target,
        })
    }

    /// Puts the new content in place.
    pub fn commit(self) -> Result<()> {
        self.file
            .persist(&self.target)
            .map_err(|error| write_failure(&self.target, &error.error))
    }
}

fn write_failure(path: &Path, error: &io::Error) -> Error {
    match error.kind() {
        io::ErrorKind::NotFound => Error::new(format!(
            "cannot write {}: there is no such folder",
            path.display()
        )),
        _ => Error::new(format!("cannot write {}: {error}", path.display())),
    }
}

/// Reads a text file, within the `file_size` limit.
pub fn read_text(path: &Path, budget: &Budget) -> Result<Parsed<String>> {
    decode(&read_bytes(path, budget)?, None)
}

/// Reads text from any source, within the `file_size` limit.
pub fn read_stream(source: impl Read, budget: &Budget) -> Result<Parsed<String>> {
    decode(&take_all(source, "the input", budget)?, None)
}

/// Reads a file as it is, within the `file_size` limit.
pub fn read_bytes(path: &Path, budget: &Budget) -> Result<Vec<u8>> {
    let name = path.display().to_string();
    let file = std::fs::File::open(path).map_err(|error| read_failure(&name, &error))?;
    let known_len = file.metadata().map_or(0, |metadata| metadata.len());
    budget.check(
        Limit::FileSize,
        usize::try_from(known_len).unwrap_or(usize::MAX),
    )?;
    take_all(file, &name, budget)
}

fn take_all(mut source: impl Read, name: &str, budget: &Budget) -> Result<Vec<u8>> {
    const CHUNK: u64 = 1 << 20;
    let mut bytes = Vec::new();
    loop {
        let read = source.by_ref().take(CHUNK).read_to_end(&mut bytes);
        if read.map_err(|error| read_failure(name, &error))? == 0 {
            return Ok(bytes);
        }
        budget.check(Limit::FileSize, bytes.len())?;
    }
}

fn read_failure(name: &str, error: &std::io::Error) -> Error {
    match error.kind() {
        std::io::ErrorKind::NotFound => {
            Error::new(format!("cannot read {name}: there is no such file"))
        }
        _ => Error::new(format!("cannot read {name}: {error}")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_endless_source_stops_at_the_limit() {
        let mut budget = Budget::default();
        budget.set_limit(Limit::FileSize, 100);
        assert!(
            read_stream(std::io::repeat(b'a'), &budget)
                .unwrap_err()
                .message
                .contains("file_size")
        );
    }
}
