//! Finding the submissions among files and folders.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use deltahat_core::{Budget, Error, Result};
use deltahat_library::formats::text::composed;
use deltahat_library::formats::{self, extension};

use crate::disk;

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

/// Such extensions as `.txt` and `.csv` are also those of class lists, so the content decides.
fn is_from_other_tool(path: &Path) -> bool {
    let extension = extension(path);
    path.is_file()
        && formats::readable_extensions().contains(&extension.as_str())
        && disk::read_bytes(path, &Budget::default())
            .is_ok_and(|bytes| formats::is_from_other_tool(&bytes, &extension))
}

/// Beside a notebook, a picture is likelier to be its output than an answer.
fn work_in(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut files = entries(folder)?;
    if files.iter().any(|file| is_work(file)) {
        files.retain(|file| is_work(file));
    } else {
        files.retain(|file| is_from_other_tool(file));
    }
    Ok(files)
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
        for entry in candidates(path, &ignored)? {
            let files = if entry.is_dir() {
                work_in(&entry)?
            } else if is_work(&entry) || is_from_other_tool(&entry) {
                vec![entry.clone()]
            } else {
                skipped.push(entry);
                continue;
            };
            let student = unique(&student_name(&entry, paths), &mut taken);
            submissions.push(Submission { student, files });
        }
    }
    Ok((submissions, skipped))
}

/// What may be a submission: a file itself, or the entries of a folder.
fn candidates(path: &Path, ignored: &[PathBuf]) -> Result<Vec<PathBuf>> {
    if path.is_file() {
        return Ok(vec![path.to_owned()]);
    }
    if !path.is_dir() {
        return Err(Error::new(format!(
            "there is no file or folder {}",
            path.display()
        )));
    }
    let is_ignored = |entry: &Path| {
        entry
            .canonicalize()
            .is_ok_and(|full| ignored.contains(&full))
    };
    let mut found = entries(path)?;
    found.retain(|entry| !is_ignored(entry));
    Ok(found)
}

/// The name of the entry, or of its folder if several of `paths` share that name, as
/// `ada/sheet.ipynb` and `bob/sheet.ipynb` do.
fn student_name(entry: &Path, paths: &[PathBuf]) -> String {
    let namesakes = paths
        .iter()
        .filter(|other| other.file_name() == entry.file_name());
    let name = match entry.parent().and_then(Path::file_name) {
        Some(folder) if namesakes.count() > 1 => Some(folder),
        _ if entry.is_dir() => entry.file_name(),
        _ => entry.file_stem(),
    };
    composed(&name.unwrap_or_default().to_string_lossy()).to_string()
}

/// Takes `name`, or else the first that is free of `name (2)`, `name (3)` and so on.
fn unique(name: &str, taken: &mut HashSet<String>) -> String {
    let mut student = name.to_owned();
    let mut copy = 1;
    while !taken.insert(student.to_lowercase()) {
        copy += 1;
        student = format!("{name} ({copy})");
    }
    student
}
