//! What the fuzz targets call. Any panic is a fault, and so is source text that does not read back
//! as the same language.

use base64::prelude::{BASE64_STANDARD, Engine};
use deltahat_core::{Budget, ErrorKind, Limit, Limits, Result};
use deltahat_doc::Doc;
use deltahat_doc::render::{Canvas, latex, markdown, mime_bundle, packed};
use deltahat_lang::world::ExportOptions;
use deltahat_lang::{Host, Output, Session, Value, assist};
use deltahat_library::formats;
use deltahat_notes::export::export;
use deltahat_notes::notebook::{Cell, CellKind, Notebook};

/// Limits so small that every input ends quickly, on an ordinary stack.
fn session() -> Session {
    let mut limits = Limits::default();
    for limit in [
        Limit::States,
        Limit::Rules,
        Limit::Words,
        Limit::WordLength,
        Limit::RegexSize,
        Limit::Search,
    ] {
        limits.set(limit, 400);
    }
    limits.set(Limit::Steps, 5_000);
    limits.set(Limit::Output, 200_000);
    limits.set(Limit::Nesting, 40);
    limits.set(Limit::Seconds, 1);
    Session::confined(crate::native::world(), limits)
}

fn check_source(value: &Value, budget: &Budget) {
    let Ok(Some(source)) = value.source("X", budget) else {
        return;
    };
    let mut session = session();
    let mut outputs = Vec::<Output>::new();
    if let Err(error) = session.execute(&format!("{source};"), &mut Vec::new()) {
        assert!(
            error.kind != ErrorKind::Invalid,
            "{source}\ndoes not read back: {}",
            error.summary()
        );
        return;
    }
    session.bind("Y", value.clone());
    drop(session.execute("equivalent(X, Y, upto=3)", &mut outputs));
    let verdict = outputs
        .pop()
        .and_then(|output| output.value?.json("V", budget).ok());
    assert!(
        verdict.is_none_or(|verdict| verdict["answer"] != false),
        "{source}\nreads back as another language"
    );
}

fn render(doc: &Doc, canvas: Canvas) -> Result<()> {
    mime_bundle(doc, None, canvas)?;
    markdown::to_markdown(doc, 1, None, canvas)?;
    latex::to_latex(doc, canvas).map(drop)
}

struct Reader;

impl Host for Reader {
    fn output(&mut self, output: Output, canvas: Canvas) -> Result<()> {
        render(&output.doc, canvas)?;
        output
            .value
            .iter()
            .try_for_each(|value| value.json("X", canvas.budget).map(drop))
    }
}

/// Runs the bytes as a cell, and asks for help at the end of it.
pub fn fuzz_cell(bytes: &[u8]) {
    let mut session = session();
    let code = String::from_utf8_lossy(bytes);
    if let Err(diagnostic) = session.execute(&code, &mut Reader) {
        diagnostic.render(None, false);
    }
    assist::completeness(&code, session.library());
    assist::complete(&session, &code, code.len());
    assist::inspect(&session, &code, code.len(), &session.budget());
    let machines = session
        .bindings()
        .filter(|(_, value)| matches!(value, Value::Object(_)));
    machines.for_each(|(_, value)| check_source(value, &session.budget()));
}

/// Reads the bytes as each kind of file.
pub fn fuzz_file(bytes: &[u8]) {
    let session = session();
    let budget = session.budget();
    for extension in formats::readable_extensions() {
        if let Ok(read) = formats::read(
            bytes,
            extension,
            &formats::Options::default(),
            &session,
            &budget,
        ) {
            check_source(&read.value, &budget);
        }
    }
    if let Ok(notebook) = Notebook::from_ipynb(&String::from_utf8_lossy(bytes)) {
        notebook.to_ipynb();
    }
}

/// Renders the bytes as a stored output before it is packed, or else exports them as a Markdown
/// cell.
pub fn fuzz_notes(bytes: &[u8]) {
    let session = session();
    let deflated = miniz_oxide::deflate::compress_to_vec(bytes, 0);
    if let Some(doc) = packed::unpack(&BASE64_STANDARD.encode(deflated), &session.budget()) {
        return drop(render(&doc, session.canvas(&session.budget())));
    }
    let folder = tempfile::tempdir().expect("there is a folder for temporary files");
    let notebook = Notebook {
        cells: vec![Cell::new(
            CellKind::Markdown,
            String::from_utf8_lossy(bytes),
        )],
        ..Notebook::default()
    };
    let inputs = [folder.path().join("notes.ipynb")];
    std::fs::write(&inputs[0], notebook.to_ipynb()).expect("the folder can be written to");
    for (name, worksheet) in [("out.html", false), ("out.tex", false), ("out.md", true)] {
        drop(export(
            &inputs,
            &folder.path().join(name),
            &ExportOptions {
                worksheet,
                ..ExportOptions::default()
            },
            &session,
        ));
    }
}
