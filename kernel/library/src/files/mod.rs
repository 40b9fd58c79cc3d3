//! Loading and saving.

use std::path::Path;

use deltahat_core::{Error, ErrorKind, Limit, Result};
use deltahat_doc::{Doc, Text, Tone, code, name, text};
use deltahat_lang::{Argument, Builtin, Call, Topic, Value};

use super::figures;
use crate::formats;
use crate::formats::Options;
use crate::legacy::{ANY, Opt, Positional, STRING, Untyped, WORDS};

pub const TOPICS: &[Topic] = &[Topic {
    title: "Files",
    blocks: &[],
    builtins: &[
        Builtin {
            name: "load",
            summary: "The value in a JFLAP (.jff, .jflap), .csv, .tsv or .json file. A .dh file \
                      brings in all its definitions.",
            example: "save(to_dfa(/(ab)*/), \"example.jff\")\nload(\"example.jff\")",
            run: &Untyped {
                params: &[("file", STRING)],
                options: &[
                    Opt::choice(
                        "accept",
                        &["final_state", "empty_stack"],
                        "how a JFLAP PDA accepts; by final state by default",
                    ),
                    Opt::choice(
                        "reading",
                        &["jflap", "intended"],
                        "whether a doubtful label such as 0,1 is read as JFLAP does (the default) or \
                     as it was probably meant",
                    ),
                    Opt::of(
                        "alphabet",
                        WORDS,
                        "more symbols for the wildcards of a JFLAP Turing machine",
                    ),
                    Opt::choice(
                        "kind",
                        formats::KINDS,
                        "the kind of machine in a table; by default its cells tell",
                    ),
                ],
                run: |call| in_file(call, 0, load),
            },
        },
        Builtin {
            name: "save",
            summary: "Writes X as .jff, .csv, .tsv, .json or .dh, or its picture as .svg, .png, \
                      .dot or .tex.",
            example: "save(to_dfa(/(ab)*/), \"example.csv\")",
            run: &Untyped {
                params: &[("X", ANY), ("file", STRING)],
                options: &[],
                run: |call| in_file(call, 1, save),
            },
        },
    ],
}];

/// Does `work` on the file that an argument names, and places any error at that argument.
fn in_file(
    call: &Call,
    index: usize,
    work: fn(&Call, &str, &Path) -> Result<Value>,
) -> Result<Value> {
    let file = call.name(index);
    call.path(&file)
        .map(|path| call.world().locate(path))
        .and_then(|path| work(call, &file, &path))
        .map_err(|error| call.argument(index).blame(error))
}

fn load(call: &Call, file: &str, path: &Path) -> Result<Value> {
    let bytes = call.world().read(path, call.budget())?;
    let extension = formats::extension(path);
    let options = Options {
        by_empty_stack: call.choice("accept") == Some("empty_stack"),
        intended: call.choice("reading") == Some("intended"),
        alphabet: call
            .option("alphabet")
            .map(Argument::alphabet)
            .transpose()?,
        kind: call.choice("kind"),
    };
    let unused: &[&str] = match extension.as_str() {
        "jff" | "jflap" => &["kind"],
        "csv" | "tsv" => &["accept", "reading", "alphabet"],
        _ => &["accept", "reading", "alphabet", "kind"],
    };
    if let Some((option, given)) = unused
        .iter()
        .find_map(|option| Some((option, call.option(option)?)))
    {
        return Err(given.error(format!("`{option}` does not apply to a .{extension} file")));
    }
    let loaded = match extension.as_str() {
        "dh" => library(call, file, path, &bytes),
        _ => formats::read(&bytes, &extension, &options, call.session(), call.budget())
            .map(|read| call.accept(read)),
    };
    loaded.map_err(|mut error: Error| {
        // Files that load each other would name themselves many times over.
        if error.kind != ErrorKind::Interrupted && !error.message.contains(&format!("in {file}, "))
        {
            error.message = format!("in {file}, {}", error.message);
            error.span = None;
        }
        error
    })
}

/// Binds every definition of a `.dh` file, and gives its one value if it has just one.
fn library(call: &Call, file: &str, path: &Path, bytes: &[u8]) -> Result<Value> {
    let mut session = call
        .session()
        .nested(path.parent().unwrap_or(Path::new("")))?;
    let text = call.accept(formats::text::decode(bytes, None)?);
    let only = call.accept(formats::run_library(&text, &mut session)?);
    let source = |value: &Value| value.source("X", call.budget()).ok();
    for (bound, value) in session.bindings() {
        if call
            .session()
            .get(bound)
            .is_some_and(|old| source(old) != source(value))
        {
            call.warn(text![code(file), " gives ", name(bound), " a new value."]);
        }
        call.bind(bound, value.clone());
    }
    let names = Text::join(session.bindings().map(|(bound, _)| name(bound)), ", ");
    let defines = text![
        code(file),
        " defines ",
        if names.is_empty() {
            "nothing".into()
        } else {
            names
        },
        "."
    ];
    Ok(only.unwrap_or_else(|| Doc::of(defines).into()))
}

fn save(call: &Call, file: &str, path: &Path) -> Result<Value> {
    let argument = call.argument(0);
    let extension = formats::extension(path);
    let bytes = if figures::PICTURE_EXTENSIONS.contains(&extension.as_str()) {
        figures::picture_file(call, argument, &extension)?
    } else {
        let called = argument.variable().unwrap_or(argument.value.default_name());
        call.accept(formats::write(
            &argument.value,
            called,
            &extension,
            call.budget(),
        )?)
        .into_bytes()
    };
    call.budget().check(Limit::FileSize, bytes.len())?;
    call.world().write(path, &bytes)?;
    let mut doc = Doc::new();
    doc.callout(Tone::Muted, text!["Saved ", code(file), "."]);
    Ok(doc.into())
}
