//! The editor highlights the directives that the kinds declare.

use std::fs;
use std::path::Path;

use deltahat_library::LIBRARY;

const SCRIPT: &str = "lab/src/highlighting/directives.ts";
const OPENING: &str = "const DIRECTIVES = new Map([\n";

#[test]
fn the_editor_knows_every_directive() {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(SCRIPT);
    let script = fs::read_to_string(&path).unwrap();
    let (before, rest) = script.split_once(OPENING).unwrap();
    let after = &rest[rest.find("]);").unwrap()..];
    let mut table = String::new();
    for kind in LIBRARY.blocks() {
        let directives = kind.directives().join(" ");
        if !directives.is_empty() {
            table += &format!("  ['{kind}', '{directives}'],\n");
        }
    }
    let current = format!("{before}{OPENING}{table}{after}");
    if std::env::var_os("BLESS").is_some() {
        return fs::write(&path, current).unwrap();
    }
    assert!(
        script == current,
        "{SCRIPT} is stale: run again with BLESS=1, and then `npm run build` in kernel/lab"
    );
}
