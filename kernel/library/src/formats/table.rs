//! The one table of formats that can be read. A new format is a file and a row.

use deltahat_core::{Budget, Parsed, Result};
use deltahat_lang::{Session, Value};

use super::bnf::{backus, yacc};
use super::programs::{morphett, simulator, visualizer};
use super::spreadsheet::{tock, workbook};
use super::{Options, automatarium, dot, jflap, json, spreadsheet, text, tikz};

/// What a reader is given besides the file.
#[derive(Clone, Copy)]
pub struct Request<'a> {
    pub options: &'a Options,
    /// It gives only limits and interrupts: no file is touched.
    pub session: &'a Session,
    pub budget: &'a Budget,
}

pub struct Format {
    /// As in "read as Graphviz DOT".
    pub name: &'static str,
    pub extensions: &'static [&'static str],
    /// The options of `load` that it has a use for.
    pub options: &'static [&'static str],
    pub reader: Reader,
}

pub type ReadText = fn(&str, Request) -> Result<Parsed<Value>>;

pub enum Reader {
    /// Takes every file of its extensions that no earlier row recognises.
    Usual {
        decode: fn(&[u8]) -> Result<Parsed<String>>,
        read: ReadText,
    },
    /// Another tool's text, with its accents composed. The format's name is put in front of each
    /// error, and so is the line of an error that has a span in the text.
    Text {
        recognises: fn(&str) -> bool,
        read: ReadText,
    },
    /// A file that is not text. The format's name is put in front of each error.
    Bytes(fn(&[u8], Request) -> Result<Parsed<Value>>),
}

/// Of the rows with a file's extension, the first that recognises it reads it. For a paste, all
/// the rows with a [`Reader::Text`] are asked.
pub static FORMATS: &[Format] = &[
    Format {
        name: "JFLAP",
        extensions: &["jff", "jflap"],
        options: &["accept", "reading", "alphabet"],
        reader: Reader::Usual {
            decode: jflap::decode,
            read: |text, request| {
                jflap::read(text, request.options, request.session, request.budget)
            },
        },
    },
    Format {
        name: "Graphviz DOT",
        extensions: &["dot", "gv", "txt"],
        options: &["kind", "accept", "stack", "alphabet"],
        reader: Reader::Text {
            recognises: dot::recognises,
            read: dot::read,
        },
    },
    Format {
        name: "Automatarium JSON",
        extensions: &["json", "ao"],
        options: &["kind", "alphabet"],
        reader: Reader::Text {
            recognises: automatarium::recognises,
            read: automatarium::read,
        },
    },
    Format {
        name: "TikZ",
        extensions: &["tex", "tikz", "txt"],
        options: &["picture", "kind", "accept", "stack", "alphabet"],
        reader: Reader::Text {
            recognises: tikz::recognises,
            read: tikz::read,
        },
    },
    Format {
        name: "turingmachine.io YAML",
        extensions: &["yaml", "yml", "txt"],
        options: &[],
        reader: Reader::Text {
            recognises: visualizer::recognises,
            read: visualizer::read,
        },
    },
    Format {
        name: "a Morphett program",
        extensions: &["tm", "txt"],
        options: &["alphabet"],
        reader: Reader::Text {
            recognises: morphett::recognises,
            read: morphett::read,
        },
    },
    Format {
        name: "a turingmachinesimulator.com program",
        extensions: &["tm", "txt"],
        options: &["alphabet"],
        reader: Reader::Text {
            recognises: simulator::recognises,
            read: simulator::read,
        },
    },
    Format {
        name: "yacc rules",
        extensions: &["y", "yy", "ypp", "yacc", "txt"],
        options: &[],
        reader: Reader::Text {
            recognises: yacc::recognises,
            read: yacc::read,
        },
    },
    Format {
        name: backus::NAME,
        extensions: &["bnf", "txt"],
        options: &[],
        reader: Reader::Text {
            recognises: backus::recognises,
            read: backus::read,
        },
    },
    Format {
        name: "EBNF",
        extensions: &["ebnf"],
        options: &[],
        reader: Reader::Text {
            recognises: |_| false,
            read: backus::read_ebnf,
        },
    },
    Format {
        name: "a Tock table",
        extensions: &["csv", "tsv"],
        options: &["kind"],
        reader: Reader::Text {
            recognises: tock::recognises,
            read: tock::read,
        },
    },
    Format {
        name: "an Excel workbook",
        extensions: &["xlsx", "xlsm"],
        options: &["kind", "sheet"],
        reader: Reader::Bytes(workbook::read),
    },
    Format {
        name: "a table",
        extensions: &["csv", "tsv"],
        options: &["kind"],
        reader: Reader::Usual {
            decode: |bytes| text::decode(bytes, None),
            read: |table, request| {
                let table = text::composed(table);
                let kind = request.options.kind;
                spreadsheet::read(&table, kind, request.session, request.budget)
            },
        },
    },
    Format {
        name: "deltahat's JSON",
        extensions: &["json"],
        options: &[],
        reader: Reader::Usual {
            decode: |bytes| text::decode(bytes, None),
            read: |text, request| json::read(text, request.session, request.budget),
        },
    },
];

/// Every extension that some format has, each once.
pub fn readable_extensions() -> Vec<&'static str> {
    let mut extensions = Vec::new();
    for extension in FORMATS.iter().flat_map(|format| format.extensions) {
        if !extensions.contains(extension) {
            extensions.push(*extension);
        }
    }
    extensions
}
