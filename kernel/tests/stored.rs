//! Saved files open in every later release. Those in `stored/` are never refreshed: a new format
//! gets a new folder.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

fn stored() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/stored/v1")
}

fn deltahat(command: &str, file: &Path, rest: &[&Path]) -> String {
    let output = Command::new(env!("CARGO_BIN_EXE_deltahat"))
        .arg(command)
        .arg(file)
        .args(rest)
        .output()
        .unwrap();
    assert!(
        output.status.success(),
        "{}: {}",
        file.display(),
        String::from_utf8_lossy(&output.stderr)
    );
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn saved_values_read_as_their_definitions() {
    let folder = tempfile::tempdir().unwrap();
    let script = folder.path().join("script.dh");
    let source = |code: String| {
        fs::write(&script, format!("{code}\nsource(X)")).unwrap();
        deltahat("run", &script, &[])
    };
    let files: Vec<PathBuf> = fs::read_dir(stored().join("saved"))
        .unwrap()
        .map(|file| file.unwrap().path())
        .collect();
    assert_eq!(files.len(), 10);
    for file in files {
        let name = file.file_stem().unwrap().display();
        let defined = source(format!(
            "load({:?});\nX = {name}",
            stored().join("values.dh")
        ));
        assert_eq!(
            source(format!("X = load({file:?})")),
            defined,
            "{}",
            file.display()
        );
    }
}

/// In these the comment that keeps what JFLAP cannot hold is JSON, where it was cell text before.
#[test]
fn jflap_files_with_a_json_comment_keep_their_long_symbols() {
    let samples = stored().with_file_name("jff2");
    let folder = tempfile::tempdir().unwrap();
    let script = folder.path().join("script.dh");
    let source = |code: String| {
        fs::write(&script, format!("{code}\nsource(X)")).unwrap();
        deltahat("run", &script, &[])
    };
    for name in ["D", "G"] {
        let defined = source(format!(
            "load({:?});\nX = {name}",
            samples.join("values.dh")
        ));
        let file = samples.join(format!("{name}.jff"));
        assert_eq!(source(format!("X = load({file:?})")), defined, "{name}");
    }
}

#[test]
fn a_notebook_exports_from_its_stored_outputs() {
    let folder = tempfile::tempdir().unwrap();
    let notes = folder.path().join("notes.tex");
    deltahat(
        "export",
        &stored().join("notes.ipynb"),
        &["-o".as_ref(), &notes],
    );
    let tex = fs::read_to_string(notes).unwrap();
    // Only a stored document gives these; the other forms of an output hold no LaTeX.
    for sign in [
        "\\node[state, initial",
        "\\begin{tabular}",
        "\\begin{aligned}",
        "\\filldraw",
        "\\dhcallout{dhgood}",
    ] {
        assert!(
            tex.split_once("\\begin{document}")
                .unwrap()
                .1
                .contains(sign),
            "{sign}"
        );
    }
}

#[test]
fn stored_steps_and_traces_of_the_second_version_export_whole() {
    let folder = tempfile::tempdir().unwrap();
    let page = folder.path().join("notes.html");
    let notebook = stored().with_file_name("doc2").join("lecture.ipynb");
    deltahat("export", &notebook, &["-o".as_ref(), &page]);
    let html = fs::read_to_string(page).unwrap();
    for sign in ["data-scenes='", "class='dh-outcome'", "&gt;path,#l"] {
        assert!(html.contains(sign), "{sign}");
    }
}

#[test]
fn layouts_open_with_their_machines() {
    let samples = stored().with_file_name("layouts");
    let folder = tempfile::tempdir().unwrap();
    let script = folder.path().join("script.dh");
    let source = |code: String| {
        fs::write(&script, format!("{code}\nsource(X)")).unwrap();
        deltahat("run", &script, &[])
    };
    for file in ["P.json", "P.jff", "R.json", "O.json"] {
        let values = samples.join("values.dh");
        let defined = source(format!("load({values:?});\nX = {}", &file[..1]));
        assert!(defined.contains("layout"));
        let file = samples.join(file);
        assert_eq!(source(format!("X = load({file:?})")), defined);
    }
    let notes = folder.path().join("notes.tex");
    deltahat(
        "export",
        &samples.join("notes.ipynb"),
        &["-o".as_ref(), &notes],
    );
    assert!(
        fs::read_to_string(notes)
            .unwrap()
            .contains("scale=1.5, transform shape")
    );
}

#[test]
fn values_in_markdown_and_parts_export_from_what_is_stored() {
    let folder = tempfile::tempdir().unwrap();
    let notes = folder.path().join("notes.md");
    let sample = stored().with_file_name("values-in-prose/notes.ipynb");
    deltahat("export", &sample, &["-o".as_ref(), &notes]);
    let markdown = fs::read_to_string(notes).unwrap();
    for sign in ["It has 2 states: ![", "(2.5 marks)", "Solution (a)."] {
        assert!(markdown.contains(sign), "{sign}");
    }
}
