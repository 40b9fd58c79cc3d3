//! Writing an export so that a failure leaves any earlier one as it was.

use std::fs::{self, Permissions};
use std::io::Write;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};

use deltahat_core::{Error, Result};

/// The pictures that go in a folder beside a LaTeX or Markdown file.
pub struct Assets {
    folder: String,
    files: Vec<(String, Vec<u8>)>,
}

impl Assets {
    pub fn beside(output: &Path) -> Self {
        // The name is quoted in TeX and in links, where most other characters mean something.
        let stem = output.file_stem().unwrap_or_default().to_string_lossy();
        let stem: String = stem.chars().map(|c| if c.is_alphanumeric() || c == '_' { c } else { '-' }).collect();
        Self { folder: format!("{stem}_files"), files: Vec::new() }
    }

    /// Gives the relative path of the new file.
    pub fn add(&mut self, extension: &str, bytes: Vec<u8>) -> String {
        let path = format!("{}/figure-{}.{extension}", self.folder, self.files.len() + 1);
        self.files.push((path.clone(), bytes));
        path
    }
}

/// Replaces `path` whole or not at all.
pub fn write_file(path: &Path, bytes: &[u8]) -> Result<()> {
    write(path, bytes, &Assets::beside(path))
}

/// Every file is written in full under another name before any takes its place.
pub fn write(output: &Path, content: &[u8], assets: &Assets) -> Result<()> {
    let failure = |path: &Path, error: std::io::Error| Error::new(format!("cannot write {}: {error}", path.display()));
    let beside = assets.files.iter().map(|(name, bytes)| (output.with_file_name(name), bytes.as_slice()));
    let mut staged = Vec::new();
    for (path, bytes) in beside.chain([(output.to_owned(), content)]) {
        staged.push(stage(&path, bytes).map_err(|error| failure(&path, error))?);
    }
    staged.into_iter().try_for_each(|(file, path)| file.persist(&path).map_err(|error| failure(&path, error.error)))
}

fn stage(path: &Path, bytes: &[u8]) -> std::io::Result<(tempfile::TempPath, PathBuf)> {
    let path = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
    let folder = path.parent().unwrap_or(&path);
    fs::create_dir_all(folder)?;
    let permissions = fs::metadata(&path).map_or(Permissions::from_mode(0o666), |old| old.permissions());
    let mut file = tempfile::Builder::new().permissions(permissions).tempfile_in(folder)?;
    file.write_all(bytes)?;
    Ok((file.into_temp_path(), path))
}
