//! Finding the submissions among files and folders.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use deltahat_core::{Error, Result};
use deltahat_library::formats::extension;
use deltahat_library::formats::text::composed;

const EXTENSIONS: [&str; 4] = ["ipynb", "dh", "jff", "jflap"];

pub struct Submission {
    /// Unique, whatever the letter case, and safe as the name of a file.
    pub student: String,
    pub files: Vec<PathBuf>,
}

/// Links are not followed: a student's folder could link to the master.
fn entries(folder: &Path) -> Result<Vec<PathBuf>> {
    let listing = folder
        .read_dir()
        .map_err(|error| Error::new(format!("cannot read {}: {error}", folder.display())))?;
    let is_wanted = |entry: &std::fs::DirEntry| {
        let is_hidden =
            entry.file_name().to_string_lossy().starts_with('.') || entry.file_name() == "__MACOSX";
        !is_hidden
            && entry
                .file_type()
                .is_ok_and(|kind| kind.is_file() || kind.is_dir())
    };
    let mut paths: Vec<PathBuf> = listing
        .flatten()
        .filter(is_wanted)
        .map(|entry| entry.path())
        .collect();
    paths.sort();
    Ok(paths)
}

fn is_work(path: &Path) -> bool {
    path.is_file() && EXTENSIONS.contains(&extension(path).as_str())
}

/// A file is one submission; in a folder, so is each file and each folder. `ignored` are the
/// master and the output folder. Also gives the files that are not of a kind that can be marked.
pub fn collect(paths: &[PathBuf], ignored: &[&Path]) -> Result<(Vec<Submission>, Vec<PathBuf>)> {
    let ignored: Vec<PathBuf> = ignored
        .iter()
        .filter_map(|path| path.canonicalize().ok())
        .collect();
    let mut submissions = Vec::new();
    let mut skipped = Vec::new();
    let mut taken = HashSet::new();
    for path in paths {
        let found = match path {
            _ if path.is_dir() => entries(path)?
                .into_iter()
                .filter(|entry| {
                    !entry
                        .canonicalize()
                        .is_ok_and(|full| ignored.contains(&full))
                })
                .collect(),
            _ if path.is_file() => vec![path.clone()],
            _ => {
                return Err(Error::new(format!(
                    "there is no file or folder {}",
                    path.display()
                )));
            }
        };
        for entry in found {
            let (name, files) = match &entry {
                folder if folder.is_dir() => (
                    folder.file_name(),
                    entries(folder)?
                        .into_iter()
                        .filter(|file| is_work(file))
                        .collect(),
                ),
                file if is_work(file) => (file.file_stem(), vec![file.clone()]),
                _ => {
                    skipped.push(entry);
                    continue;
                }
            };
            let name = name.unwrap_or_default().to_string_lossy();
            // `ada/sheet.ipynb` and `bob/sheet.ipynb` differ only in their folders.
            let folder = entry
                .parent()
                .and_then(Path::file_name)
                .unwrap_or_default()
                .to_string_lossy();
            let is_shared = paths
                .iter()
                .filter(|other| other.file_name() == entry.file_name())
                .count()
                > 1;
            let name = if is_shared && !folder.is_empty() {
                folder
            } else {
                name
            };
            let name = composed(&name);
            let mut candidates = std::iter::once(name.to_string())
                .chain((2..).map(|copy| format!("{name} ({copy})")));
            let student = candidates
                .find(|student| taken.insert(student.to_lowercase()))
                .unwrap_or_default();
            submissions.push(Submission { student, files });
        }
    }
    Ok((submissions, skipped))
}
