//! Writing an export so that a failure leaves any earlier one as it was.

use std::path::Path;

use deltahat_core::{Error, Result};

use super::image::Image;
use crate::disk::Staged;

/// The pictures that go in a folder beside a LaTeX or Markdown file.
pub struct Assets {
    folder: String,
    /// What each name starts with. The formats share a folder, so each has its own.
    prefix: &'static str,
    files: Vec<(String, Vec<u8>)>,
}

impl Assets {
    pub fn beside(output: &Path, prefix: &'static str) -> Self {
        // The name is quoted in TeX and in links, where most other characters mean something.
        let stem = output.file_stem().unwrap_or_default().to_string_lossy();
        let stem: String = stem
            .chars()
            .map(|c| {
                if c.is_alphanumeric() || c == '_' {
                    c
                } else {
                    '-'
                }
            })
            .collect();
        Self {
            folder: format!("{stem}_files"),
            prefix,
            files: Vec::new(),
        }
    }

    /// Gives the relative path of the new file.
    pub fn add(&mut self, extension: &str, bytes: Vec<u8>) -> String {
        let path = format!(
            "{}/{}-{}.{extension}",
            self.folder,
            self.prefix,
            self.files.len() + 1
        );
        self.files.push((path.clone(), bytes));
        path
    }

    /// Pictures left by an earlier export could be those of the solutions that this one leaves out.
    fn remove_others(&self, output: &Path) {
        let Ok(entries) = output.with_file_name(&self.folder).read_dir() else {
            return;
        };
        for entry in entries.flatten() {
            let name = entry.file_name().to_string_lossy().into_owned();
            let numbered = name
                .strip_prefix(self.prefix)
                .and_then(|rest| rest.strip_prefix('-')?.split_once('.'));
            let is_ours = numbered.is_some_and(|(number, kind)| {
                number.parse::<usize>().is_ok() && Image::is_extension(kind)
            });
            let path = format!("{}/{name}", self.folder);
            if is_ours && !self.files.iter().any(|(written, _)| *written == path) {
                // The export itself is complete.
                let _ = std::fs::remove_file(entry.path());
            }
        }
    }
}

/// Every file is written in full under another name before any takes its place.
pub fn write(output: &Path, content: &[u8], assets: Option<&Assets>) -> Result<()> {
    let mut staged = Vec::new();
    if let Some(assets) = assets {
        for (name, bytes) in &assets.files {
            staged.push(stage(&output.with_file_name(name), bytes)?);
        }
    }
    staged.push(stage(output, content)?);
    for file in staged {
        file.commit()?;
    }
    if let Some(assets) = assets {
        assets.remove_others(output);
    }
    Ok(())
}

fn stage(path: &Path, bytes: &[u8]) -> Result<Staged> {
    let made = path.parent().map_or(Ok(()), std::fs::create_dir_all);
    made.map_err(|error| Error::new(format!("cannot write {}: {error}", path.display())))?;
    Staged::new(path, bytes)
}
