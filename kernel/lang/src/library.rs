//! The one table of builtins and kinds, which feeds dispatch, completion, help and the reference.

use deltahat_core::{Budget, Result};
use deltahat_doc::Doc;

use crate::Manner;
use crate::kind::{Body, Kind};
use crate::live::Live;
use crate::paste::Pasting;
use crate::signature::{Function, Signature};

/// A section of the reference.
pub struct Topic {
    pub title: &'static str,
    /// The kinds whose blocks it describes.
    pub blocks: &'static [&'static Kind],
    pub builtins: &'static [Builtin],
}

/// One overload of a function. Entries in different topics may share a name.
pub struct Builtin {
    pub name: &'static str,
    pub summary: &'static str,
    /// A whole cell, which a test runs.
    pub example: &'static str,
    /// Made by [`typed`](crate::typed), which reads the signature off a Rust function.
    pub run: &'static dyn Function,
}

impl Builtin {
    pub fn signature(&self) -> Signature {
        self.run.signature()
    }

    /// As in `minimize(M, method=partition|table)`.
    pub fn usage(&self) -> String {
        format!("{}({})", self.name, self.signature())
    }
}

pub struct Library {
    /// In the order of the reference. Of two overloads that fit equally well, the earlier is
    /// chosen.
    pub areas: &'static [&'static [Topic]],
    pub pasting: Pasting,
    pub live: Live,
    /// The last touches to what a statement shows, once all its parts are together.
    pub present: fn(Doc, Manner, &Budget) -> Result<Doc>,
}

impl Library {
    pub fn topics(&self) -> impl Iterator<Item = &'static Topic> + use<> {
        self.areas.iter().copied().flatten()
    }

    pub fn builtins(&self) -> impl Iterator<Item = &'static Builtin> + use<> {
        self.topics().flat_map(|topic| topic.builtins)
    }

    /// The case of `name` does not matter, and nor does `minimise` for `minimize`.
    pub fn overloads(&self, name: &str) -> impl Iterator<Item = &'static Builtin> + use<> {
        let name = name.to_ascii_lowercase();
        let american = name.replace("ise", "ize");
        self.builtins()
            .filter(move |builtin| builtin.name == name || builtin.name == american)
    }

    /// The kinds that have a block.
    pub fn blocks(&self) -> impl Iterator<Item = &'static Kind> + use<> {
        self.topics().flat_map(|topic| topic.blocks).copied()
    }

    pub fn block(&self, keyword: &str) -> Option<&'static Kind> {
        self.blocks()
            .find(|kind| kind.keyword.eq_ignore_ascii_case(keyword))
    }

    /// The kind that reads text with no keyword: `/…/` or `{ … | … }`.
    pub fn block_with(&self, body: Body) -> Option<&'static Kind> {
        self.blocks().find(|kind| kind.body() == Some(body))
    }
}
