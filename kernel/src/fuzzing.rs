//! What the fuzz targets call. Any panic is a fault, and so is source text that does not read back.

use deltahat_core::{Budget, Limit, Limits, Result};

use crate::formats;
use crate::lang::{Host, Output, Session, Value};
use crate::notes::notebook::Notebook;
use crate::view::to_text;

/// Limits so small that every input ends quickly, on an ordinary stack.
fn session() -> Session {
    let mut limits = Limits::default();
    for limit in [Limit::States, Limit::Rules, Limit::Words, Limit::WordLength, Limit::RegexSize, Limit::Search] {
        limits.set(limit, 400);
    }
    limits.set(Limit::Steps, 5_000);
    limits.set(Limit::Nesting, 40);
    limits.set(Limit::Seconds, 1);
    Session::confined(limits)
}

fn check_source(value: &Value, budget: &Budget) {
    let Ok(Some(source)) = value.source("X", budget) else { return };
    if let Err(error) = session().execute(&format!("{source};"), &mut Vec::new()) {
        assert!(error.kind != deltahat_core::ErrorKind::Invalid, "{source}\ndoes not read back: {}", error.summary());
    }
}

struct Reader;

impl Host for Reader {
    fn output(&mut self, output: Output, budget: &Budget) -> Result<()> {
        to_text(&output.doc);
        output.value.iter().try_for_each(|value| value.json("X", budget).map(drop))
    }
}

/// Runs the bytes as a cell.
pub fn fuzz_cell(bytes: &[u8]) {
    let mut session = session();
    if let Err(diagnostic) = session.execute(&String::from_utf8_lossy(bytes), &mut Reader) {
        diagnostic.render(None, false);
    }
    let machines = session.bindings().filter(|(_, value)| matches!(value, Value::Object(_)));
    machines.for_each(|(_, value)| check_source(value, &session.budget()));
}

/// Reads the bytes as each kind of file.
pub fn fuzz_file(bytes: &[u8]) {
    let session = session();
    let budget = session.budget();
    for extension in ["jff", "csv", "json"] {
        if let Ok(read) = formats::read(bytes, extension, &formats::Options::default(), &session, &budget) {
            check_source(&read.value, &budget);
        }
    }
    if let Ok(notebook) = Notebook::from_ipynb(&String::from_utf8_lossy(bytes)) {
        notebook.to_ipynb();
    }
}
