//! Writing an export so that a failure leaves any earlier one as it was.

use std::path::Path;

use deltahat_core::{Error, Result};

use crate::formats::Staged;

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
    let beside = assets.files.iter().map(|(name, bytes)| (output.with_file_name(name), bytes.as_slice()));
    let staged = beside.chain([(output.to_owned(), content)]).map(|(path, bytes)| stage(&path, bytes));
    staged.collect::<Result<Vec<_>>>()?.into_iter().try_for_each(Staged::commit)
}

fn stage(path: &Path, bytes: &[u8]) -> Result<Staged> {
    let made = path.parent().map_or(Ok(()), std::fs::create_dir_all);
    made.map_err(|error| Error::new(format!("cannot write {}: {error}", path.display())))?;
    Staged::new(path, bytes)
}
