//! The course is stored with the outputs that its cells give now, and its solutions are correct.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

fn notebooks() -> Vec<PathBuf> {
    let folder = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("../notebooks")).unwrap();
    let found: Vec<PathBuf> = folder
        .map(|file| file.unwrap().path())
        .filter(|path| path.extension() == Some("ipynb".as_ref()))
        .collect();
    assert!(found.len() >= 12);
    found
}

/// The notebook after an export to itself. It is a copy, since cells may save files beside it.
fn exported(notebook: &Path, option: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    let copy = folder.path().join(notebook.file_name().unwrap());
    let result = folder.path().join("result.ipynb");
    fs::copy(notebook, &copy).unwrap();
    let output = Command::new(env!("CARGO_BIN_EXE_deltahat"))
        .arg("export")
        .arg(copy)
        .arg("-o")
        .arg(&result)
        .arg(option)
        .output()
        .unwrap();
    assert!(
        output.status.success(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
    fs::read_to_string(result).unwrap()
}

#[test]
fn stored_outputs_are_current_and_every_solution_is_right() {
    for notebook in notebooks() {
        let fresh = exported(&notebook, "--execute");
        assert!(
            !fresh.contains("Not correct.") && !fresh.contains("Undecided."),
            "{}",
            notebook.display()
        );
        if std::env::var_os("BLESS").is_some() {
            fs::write(&notebook, &fresh).unwrap();
        }
        assert!(
            fs::read_to_string(&notebook).unwrap() == fresh,
            "{} is stale: run again with BLESS=1",
            notebook.display()
        );
    }
}

#[test]
fn each_notebook_makes_a_worksheet_without_its_solutions() {
    for notebook in notebooks() {
        let sheet = exported(&notebook, "--worksheet");
        let leak = ["// solution", "**Solution", "Correct:", "Correct as far"]
            .into_iter()
            .find(|sign| sheet.contains(sign));
        assert_eq!(leak, None, "{}", notebook.display());
    }
}
