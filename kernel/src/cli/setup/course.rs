//! `deltahat new`.

use std::io::{ErrorKind, Write};
use std::path::Path;

use include_dir::{Dir, DirEntry, File, include_dir};

static NOTEBOOKS: Dir = include_dir!("$CARGO_MANIFEST_DIR/../notebooks");

/// Hidden folders hold the checkpoints of whoever built this program.
fn files(folder: &'static Dir) -> Vec<&'static File<'static>> {
    let is_hidden = |entry: &DirEntry| {
        entry
            .path()
            .file_name()
            .is_some_and(|name| name.as_encoded_bytes()[0] == b'.')
    };
    let within = |entry: &'static DirEntry| match entry {
        DirEntry::Dir(inner) => files(inner),
        DirEntry::File(file) => vec![file],
    };
    folder
        .entries()
        .iter()
        .filter(|entry| !is_hidden(entry))
        .flat_map(within)
        .collect()
}

/// Writes the notebooks that `directory` lacks. One that is there may hold someone's work.
pub fn write(directory: &Path) -> Result<(), String> {
    let mut written = 0;
    let mut kept = 0;
    for file in files(&NOTEBOOKS) {
        let path = directory.join(file.path());
        let failure = |error| format!("cannot write {}: {error}", path.display());
        std::fs::create_dir_all(path.parent().unwrap_or(directory)).map_err(failure)?;
        match std::fs::File::create_new(&path).and_then(|mut new| new.write_all(file.contents())) {
            Ok(()) => written += 1,
            Err(error) if error.kind() == ErrorKind::AlreadyExists => kept += 1,
            Err(error) => return Err(failure(error)),
        }
    }
    println!(
        "Wrote {} in {}",
        deltahat_doc::plural(written, "file"),
        directory.display()
    );
    if kept > 0 {
        println!(
            "Kept {} of the same name",
            deltahat_doc::plural(kept, "existing file")
        );
    }
    println!("Open 00-tour.ipynb there in Jupyter to begin.");
    Ok(())
}
