//! The one declaration of a kind of value. Blocks, completion, highlighting, messages, requirements
//! and file formats all read it.

use std::fmt;

use deltahat_core::{Budget, Parsed, Result};
use serde_json::Value as Json;

use crate::{Definition, Value};

/// Declare each as a `static`: two kinds are equal only if they are the same declaration.
pub struct Kind {
    /// The `kind` of its JSON, and the keyword of its block if it has one.
    pub keyword: &'static str,
    /// With its article: "a Turing machine".
    pub noun: &'static str,
    /// What its source text calls it when it has no name.
    pub default_name: &'static str,
    /// Whether it has states and moves.
    pub is_machine: bool,
    /// The kind of which it is a special case, as an LBA is of a Turing machine.
    pub special_case_of: Option<&'static Kind>,
    pub notation: Option<Notation>,
    /// The files of other programs that can hold it.
    pub files: &'static [FileForm],
    /// How a `.json` file holds its parts. Without this, the file holds its source text.
    pub parts: Option<JsonParts>,
}

impl Kind {
    /// A kind with no block and no file form of its own.
    pub const fn new(keyword: &'static str, noun: &'static str) -> Self {
        Self {
            keyword,
            noun,
            default_name: "M",
            is_machine: false,
            special_case_of: None,
            notation: None,
            files: &[],
            parts: None,
        }
    }

    /// Whether it is `other`, or a special case of that.
    pub fn counts_as(&self, other: &Kind) -> bool {
        self == other
            || self
                .special_case_of
                .is_some_and(|wider| wider.counts_as(other))
    }

    /// The words that start a line of its block.
    pub fn directives(&self) -> Vec<&'static str> {
        self.notation
            .as_ref()
            .map_or_else(Vec::new, |notation| (notation.directives)())
    }

    /// What stands between the braces of its block, if it has one.
    pub fn body(&self) -> Option<Body> {
        self.notation.as_ref().map(|notation| notation.body)
    }
}

impl PartialEq for Kind {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(self.keyword)
    }
}

impl fmt::Debug for Kind {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(self.keyword)
    }
}

/// The block of a kind, `keyword Name { … }`.
pub struct Notation {
    pub summary: &'static str,
    /// A whole cell, which a test runs.
    pub example: &'static str,
    pub body: Body,
    /// The words that start a line of the block.
    pub directives: fn() -> Vec<&'static str>,
    /// The word after which the block names other values of the session, such as `call`.
    pub names_values_after: Option<&'static str>,
    pub read: fn(&Definition) -> Result<Value>,
}

/// What stands between the braces of a block, which decides how pasted text is tidied there.
#[derive(Clone, Copy, PartialEq)]
pub enum Body {
    /// Directives and moves, or any other lines of names and symbols.
    Lines,
    Rules,
    /// It may also be written between slashes.
    Regex,
    /// It may also be written in bare braces, `{ … | … }`.
    SetBuilder,
    /// It may also be written in bare braces, `{ … -> … | … }`.
    Function,
    /// Lines that hold expressions of the cell language.
    Expressions,
}

/// One way to save a kind of value.
pub struct FileForm {
    pub extensions: &'static [&'static str],
    /// The text of a file with one of the extensions.
    pub write: fn(&Value, extension: &str, &Budget) -> Result<Parsed<String>>,
}

pub struct JsonParts {
    /// `None` for a value that the parts cannot describe.
    pub write: fn(&Value, &Budget) -> Result<Option<Json>>,
    pub read: fn(&Json, &Budget) -> Result<Value>,
}

pub static NUMBER: Kind = Kind::new("number", "a number");
pub static WORD: Kind = Kind::new("word", "a word");
pub static LIST: Kind = Kind::new("list", "a list");
pub static SET: Kind = Kind::new("set", "a set");
pub static MAP: Kind = Kind::new("map", "a map");
pub static NAME: Kind = Kind::new("name", "a name");
pub static VERDICT: Kind = Kind::new("verdict", "a verdict");
pub static RUN: Kind = Kind::new("run", "a run");
pub static DISPLAY: Kind = Kind::new("display", "a display");
