//! Runs each `cells/AREA/NAME.dh` through the real binary and compares what a user would read with
//! `NAME.out`. A line `// ---` starts a fresh script, so one file can hold several errors.
//!
//! `CELLS=finite/` runs only the files whose path contains that; `BLESS=1` rewrites the `.out`
//! files.

use std::fs;
use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

fn transcript(script: &str, directory: &Path) -> String {
    let mut child = Command::new(env!("CARGO_BIN_EXE_deltahat"))
        .args(["run", "-"])
        .current_dir(directory)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child
        .stdin
        .take()
        .unwrap()
        .write_all(script.as_bytes())
        .unwrap();
    let output = child.wait_with_output().unwrap();
    let text = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
    assert!(
        matches!(output.status.code(), Some(0 | 1)) && !text.contains("internal error"),
        "{script}\n{text}"
    );
    text
}

#[test]
fn cells_show_what_their_snapshots_say() {
    let filter = std::env::var("CELLS").unwrap_or_default();
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cells");
    let areas = fs::read_dir(&root).unwrap();
    let files = areas
        .flat_map(|area| fs::read_dir(area.unwrap().path()).unwrap())
        .map(|file| file.unwrap().path());
    let mut ran = 0;
    let mut changed = Vec::new();
    for file in files.filter(|file| {
        file.extension() == Some("dh".as_ref())
            && file
                .strip_prefix(&root)
                .unwrap()
                .to_string_lossy()
                .contains(&filter)
    }) {
        let scripts = fs::read_to_string(&file).unwrap();
        let shown: Vec<String> = scripts
            .split("// ---\n")
            .map(|script| transcript(script, file.parent().unwrap()))
            .collect();
        let shown = shown.join("---\n");
        let snapshot = file.with_extension("out");
        let expected = fs::read_to_string(&snapshot).unwrap_or_default();
        ran += 1;
        if std::env::var_os("BLESS").is_some() {
            fs::write(&snapshot, shown).unwrap();
        } else if shown != expected {
            let first = shown
                .lines()
                .zip(expected.lines())
                .find(|(now, before)| now != before);
            changed.push(format!(
                "{}: first difference (now, before): {first:?}",
                snapshot.display()
            ));
        }
    }
    assert!(ran > 0, "no file matches CELLS={filter}");
    assert!(
        changed.is_empty(),
        "{}\nIf the change is meant, run again with BLESS=1.",
        changed.join("\n")
    );
}
