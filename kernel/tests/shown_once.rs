//! No output of the course or of the snapshots holds one diagram twice.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use deltahat_core::Budget;
use deltahat_doc::render::packed;
use deltahat_doc::{Diagram, DiagramKind, Doc, Tone};
use serde_json::{Value as Json, json};

fn files(folder: &Path, extension: &str) -> Vec<PathBuf> {
    let all = fs::read_dir(folder).unwrap();
    all.map(|file| file.unwrap().path())
        .filter(|path| path.extension() == Some(extension.as_ref()))
        .collect()
}

/// The documents that a notebook shows when it is run in `folder`, each with its cell.
fn outputs(notebook: &str, folder: &Path) -> Vec<(String, Doc)> {
    fs::write(folder.join("in.ipynb"), notebook).unwrap();
    let done = Command::new(env!("CARGO_BIN_EXE_deltahat"))
        .args(["export", "in.ipynb", "--execute", "-o", "out.ipynb"])
        .current_dir(folder)
        .output()
        .unwrap();
    let complaint = String::from_utf8_lossy(&done.stderr);
    assert!(done.status.success(), "{complaint}");
    let ran: Json = serde_json::from_slice(&fs::read(folder.join("out.ipynb")).unwrap()).unwrap();
    let mut shown = Vec::new();
    for cell in ran["cells"].as_array().unwrap() {
        for output in cell["outputs"].as_array().into_iter().flatten() {
            let doc = packed::from_bundle(&output["data"], &Budget::default());
            shown.extend(doc.map(|doc| (cell["source"].to_string(), doc)));
        }
    }
    shown
}

/// What a reader sees of a diagram, whatever its layout and the order of its parts. The colours of
/// a graph are its solution, so they count; those of a machine do not.
fn content(diagram: &Diagram) -> BTreeSet<String> {
    let colour = |tone: Tone| Some(tone).filter(|_| diagram.kind != DiagramKind::Machine);
    let name = |index: usize| {
        let node = &diagram.nodes[index];
        let label = node.label.plain().replace(' ', "");
        // The labels of a tree repeat.
        let place = Some(index).filter(|_| diagram.kind == DiagramKind::Tree);
        let look = (place, node.start, node.accepting, colour(node.tone));
        format!("{label}{look:?}")
    };
    let links = diagram.edges.iter().map(|link| {
        let look = (link.label.plain(), colour(link.tone));
        format!("{} {} {look:?}", name(link.from), name(link.to))
    });
    (0..diagram.nodes.len()).map(name).chain(links).collect()
}

fn assert_each_is_drawn_once(shown: &[(String, Doc)], least_with_several: usize) {
    let mut faults = Vec::new();
    for (source, doc) in shown {
        let mut seen = BTreeSet::new();
        for diagram in doc.diagrams() {
            if !seen.insert(content(diagram)) {
                faults.push(format!("{} in {source}", diagram.description));
            }
        }
    }
    assert!(faults.is_empty(), "drawn twice:\n{}", faults.join("\n"));
    let several = shown.iter().filter(|(_, doc)| doc.diagrams().len() > 1);
    assert!(several.count() >= least_with_several);
}

#[test]
fn the_course_draws_nothing_twice() {
    let course = Path::new(env!("CARGO_MANIFEST_DIR")).join("../notebooks");
    let mut shown = Vec::new();
    for notebook in files(&course, "ipynb") {
        let folder = tempfile::tempdir().unwrap();
        let text = fs::read_to_string(notebook).unwrap();
        shown.extend(outputs(&text, folder.path()));
    }
    assert_each_is_drawn_once(&shown, 10);
}

/// Only the scripts that ask for working, a trace or a design are run.
#[test]
fn the_snapshots_draw_nothing_twice() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cells");
    let mut shown = Vec::new();
    for area in fs::read_dir(root).unwrap() {
        for file in files(&area.unwrap().path(), "dh") {
            let scripts = fs::read_to_string(&file).unwrap();
            let draws_several = |script: &&str| {
                let signs = ["explain", "steps(", "trace(", "design("];
                signs.iter().any(|sign| script.contains(sign))
            };
            for script in scripts.split("// ---\n").filter(draws_several) {
                let cell = json!({
                    "cell_type": "code",
                    "source": script,
                    "metadata": { "tags": ["raises-exception"] },
                });
                let notebook = json!({ "nbformat": 4, "cells": [cell] }).to_string();
                let folder = tempfile::tempdir().unwrap();
                shown.extend(outputs(&notebook, folder.path()));
            }
        }
    }
    assert_each_is_drawn_once(&shown, 20);
}
