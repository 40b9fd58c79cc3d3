//! Cells that read and write real files.

use super::session;

#[test]
fn a_failed_save_leaves_the_old_file_and_nothing_else() {
    let folder = tempfile::tempdir().unwrap();
    let mut session = session(folder.path());
    let mut run = |code: &str| {
        session
            .execute(code, &mut Vec::new())
            .map_err(|error| error.message)
    };
    run("save(/ab/, \"r.jff\")").unwrap();
    let before = std::fs::read(folder.path().join("r.jff")).unwrap();
    assert!(
        run("save(/∅/, \"r.jff\")")
            .unwrap_err()
            .contains("empty language")
    );
    assert!(
        run("save(/ab/, \"missing/r.jff\")")
            .unwrap_err()
            .contains("no such folder")
    );
    assert_eq!(std::fs::read(folder.path().join("r.jff")).unwrap(), before);
    assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[test]
fn a_library_brings_its_definitions_and_cannot_load_itself_for_ever() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::create_dir(folder.path().join("course")).unwrap();
    for (name, text) in [
        ("a.dh", "load(\"b.dh\")\nA = /a*/"),
        ("b.dh", "B = /b*/"),
        ("loop.dh", "load(\"loop.dh\")"),
        ("bad.dh", "C = 1\nD = E"),
    ] {
        std::fs::write(folder.path().join("course").join(name), text).unwrap();
    }
    let mut session = session(folder.path());
    let mut run = |code: &str| {
        session
            .execute(code, &mut Vec::new())
            .map_err(|error| error.message)
    };
    run("load(\"course/a.dh\")\nassert \"aab\" in A . B\nassert load(\"course/b.dh\") == B")
        .unwrap();
    assert!(
        run("load(\"course/loop.dh\")")
            .unwrap_err()
            .contains("without end")
    );
    assert!(
        run("load(\"course/bad.dh\")")
            .unwrap_err()
            .contains("bad.dh, line 2")
    );
    assert!(run("C").is_err(), "a library that fails binds nothing");
}

#[test]
fn a_file_is_found_however_its_accents_are_stored() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("e\u{301}.dh"), "A = 1").unwrap();
    assert!(
        session(folder.path())
            .execute("load(\"é.dh\")", &mut Vec::new())
            .is_ok()
    );
}
