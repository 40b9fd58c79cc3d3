//! Loading and saving.

use std::path::Path;

use deltahat_core::{Alphabet, Error, ErrorKind, Limit, Result};
use deltahat_doc::{Doc, Text, Tone, code, name, text};
use deltahat_lang::types::{ACount, AName, AString, AnyValue, SomeWords, Type};
use deltahat_lang::{Arg, Argument, Builtin, Call, Topic, Value, choices, options, takes, typed};

use super::figures;
use crate::formats;
use crate::formats::{File, Options, Request};

pub const TOPICS: &[Topic] = &[Topic {
    title: "Files",
    blocks: &[],
    builtins: &[
        Builtin {
            name: "load",
            summary: "The value in a JFLAP (.jff, .jflap), .csv, .xlsx or .json file, or in \
                      another tool's, such as TikZ (.tex) or Graphviz (.dot). A .dh file brings \
                      in all its definitions.",
            example: "save(to_dfa(/(ab)*/), \"example.jff\")\nload(\"example.jff\")",
            run: &typed(["file"], load),
        },
        Builtin {
            name: "save",
            summary: "Writes X as .jff, .csv, .tsv, .json or .dh, or its picture as .svg, .png, \
                      .dot or .tex.",
            example: "save(to_dfa(/(ab)*/), \"example.csv\")",
            run: &typed(["X", "file"], save),
        },
    ],
}];

choices! {
    enum Accept {
        FinalState = "final_state",
        EmptyStack = "empty_stack",
    }
}

choices! {
    enum Reading {
        Jflap = "jflap",
        Intended = "intended",
    }
}

takes!(SomeSymbols: Alphabet = SomeWords::TYPE, Argument::alphabet);

takes! {
    ATabledKind: &'static str = Type::choice(formats::tabled_kinds),
    |given| {
        let kind = formats::tabled_kinds().iter().find(|kind| given.is_one_of(&[kind]));
        kind.copied().ok_or_else(|| given.unexpected())
    }
}

options! {
    struct JflapOptions {
        /// how a JFLAP or drawn PDA accepts; by final state by default
        accept: Accept,
        /// whether a doubtful label such as 0,1 is read as JFLAP does (the default) or as it was
        /// probably meant
        reading: Reading,
        /// more symbols for wildcards, such as those of a JFLAP Turing machine
        alphabet: SomeSymbols,
    }
}

options! {
    struct TableOptions {
        /// the kind of machine in a table or picture; by default its cells or labels tell
        kind: ATabledKind,
        /// which sheet of an .xlsx file, by its name or its number from 1
        sheet: AName,
    }
}

options! {
    struct PictureOptions {
        /// which tikzpicture of a LaTeX file, counted from 1
        picture: ACount,
        /// the symbol that the stack of a drawn PDA starts with, or "" for none
        stack: AString,
    }
}

/// Does `work` on the file that an argument names, and places any error at that argument.
fn in_file(
    call: &Call,
    file: &Arg<AString>,
    work: impl FnOnce(&Path) -> Result<Value>,
) -> Result<Value> {
    call.path(file)
        .and_then(|path| work(&call.world().locate(path)))
        .map_err(|error| file.argument.blame(error))
}

fn load(
    call: &Call,
    file: Arg<AString>,
    jflap: JflapOptions,
    table: TableOptions,
    drawn: PictureOptions,
) -> Result<Value> {
    let options = Options {
        by_empty_stack: jflap.accept.get() == Some(Accept::EmptyStack),
        intended: jflap.reading.get() == Some(Reading::Intended),
        alphabet: jflap.alphabet.get(),
        kind: table.kind.get(),
        sheet: table.sheet.get(),
        picture: drawn.picture.get(),
        stack: drawn.stack.get(),
    };
    in_file(call, &file, |path| read(call, &file, path, &options))
}

fn save(call: &Call, value: Arg<AnyValue>, file: Arg<AString>) -> Result<Value> {
    in_file(call, &file, |path| {
        write(call, &value.argument, &file, path)
    })
}

/// Fails if an option was given that is not among those `used`.
fn refuse_unused_options(call: &Call, used: &[&str], extension: &str) -> Result<()> {
    let mut options = call.options().iter();
    match options.find(|(option, _)| !used.iter().any(|used| used == option)) {
        Some((option, given)) => {
            Err(given.error(format!("`{option}` does not apply to a .{extension} file")))
        }
        None => Ok(()),
    }
}

fn read(call: &Call, file: &str, path: &Path, options: &Options) -> Result<Value> {
    let bytes = call.world().read(path, call.budget())?;
    let extension = formats::extension(path);
    let request = Request {
        options,
        session: call.session(),
        budget: call.budget(),
    };
    let loaded = if extension == "dh" {
        refuse_unused_options(call, &[], &extension)?;
        library(call, file, path, &bytes)
    } else {
        let found = File::identify(&bytes, &extension);
        if found.is_err()
            && extension == "txt"
            && let Some(words) = crate::explore::load_words(call, &bytes)?
        {
            refuse_unused_options(call, &[], &extension)?;
            return Ok(words);
        }
        if let Ok(found) = &found {
            refuse_unused_options(call, found.format.options, &extension)?;
        }
        found
            .and_then(|found| found.read(request))
            .map(|read| call.accept(read))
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

fn write(call: &Call, argument: &Argument, file: &str, path: &Path) -> Result<Value> {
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
