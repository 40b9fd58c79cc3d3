//! The functions and blocks of the language, an area of the course to a folder.

mod basics;
pub mod complexity;
pub mod exercises;
pub mod figures;
pub mod files;
pub mod finite;
pub mod grammar;
pub mod language;
pub mod pushdown;
pub mod regex;
pub mod transducer;
pub mod turing;

pub use basics::help;

use super::table::Topic;

/// In the order of the reference. Of two overloads that fit equally well, the earlier is chosen.
pub const AREAS: &[&[Topic]] = &[
    basics::TOPICS,
    finite::TOPICS,
    regex::TOPICS,
    transducer::TOPICS,
    language::TOPICS,
    grammar::TOPICS,
    pushdown::TOPICS,
    turing::TOPICS,
    complexity::TOPICS,
    figures::TOPICS,
    files::TOPICS,
    exercises::TOPICS,
];
