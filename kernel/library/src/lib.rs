//! The blocks and functions of the cell language, an area of the course to a folder. In each,
//! `kinds.rs` declares its kinds of value, `view/` turns values and working into documents, and the
//! other files are topics of builtins.

mod basics;
mod complexity;
mod conversion;
mod design;
pub mod exercises;
mod explore;
mod figures;
mod files;
mod finite;
pub mod formats;
mod grammar;
mod language;
mod live;
mod machine;
mod parameters;
mod proof;
mod pushdown;
mod regex;
#[cfg(test)]
mod tests;
mod transducer;
mod turing;
pub mod wording;
mod working;

use deltahat_lang::Library;

pub static LIBRARY: Library = Library {
    areas: &[
        basics::TOPICS,
        finite::TOPICS,
        regex::TOPICS,
        transducer::TOPICS,
        language::TOPICS,
        grammar::TOPICS,
        pushdown::TOPICS,
        turing::TOPICS,
        design::TOPICS,
        proof::TOPICS,
        explore::TOPICS,
        complexity::TOPICS,
        working::TOPICS,
        figures::TOPICS,
        live::TOPICS,
        files::TOPICS,
        exercises::TOPICS,
    ],
    pasting: formats::PASTING,
    live: live::LIVE,
    present: working::present,
};

/// A type from `deltahat-core` becomes a value by `impl Object<Core>`, and then `Value::new`.
/// [`Object`](deltahat_lang::Object) says why.
enum Core {}
