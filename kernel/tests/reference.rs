//! The reference page is what the table of builtins says, and every example on it runs.

use std::fs;
use std::path::Path;
use std::process::Command;

const BINARY: &str = env!("CARGO_BIN_EXE_deltahat");

fn reference() -> String {
    String::from_utf8(
        Command::new(BINARY)
            .arg("reference")
            .output()
            .unwrap()
            .stdout,
    )
    .unwrap()
}

#[test]
fn the_reference_page_is_current() {
    let page = Path::new(env!("CARGO_MANIFEST_DIR")).join("../docs/reference.md");
    if std::env::var_os("BLESS").is_some() {
        fs::write(&page, reference()).unwrap();
    }
    assert!(
        fs::read_to_string(page).unwrap() == reference(),
        "docs/reference.md is stale: run again with BLESS=1"
    );
}

#[test]
fn every_example_runs() {
    let page = reference();
    let examples: Vec<&str> = page
        .split("\n```")
        .skip(1)
        .step_by(2)
        .map(|fence| fence.split_once('\n').unwrap().1)
        .collect();
    assert_eq!(
        examples.len(),
        page.matches("\n### ").count(),
        "each entry has one example"
    );
    assert!(!examples.is_empty());
    let failure = |example: &&str| {
        let folder = tempfile::tempdir().unwrap();
        let script = folder.path().join("example.dh");
        fs::write(&script, example).unwrap();
        let output = Command::new(BINARY)
            .arg("run")
            .arg(script)
            .output()
            .unwrap();
        (!output.status.success())
            .then(|| format!("{example}\n{}", String::from_utf8_lossy(&output.stderr)))
    };
    let failures: Vec<String> = examples.iter().filter_map(failure).collect();
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}
