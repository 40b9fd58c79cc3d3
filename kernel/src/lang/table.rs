//! The one table of builtins and notations, which feeds dispatch, completion, help and the
//! reference.

use deltahat_core::Result;

use super::builtins::AREAS;
use super::types::Type;
use super::{Call, Definition, Value};

/// A section of the reference.
pub struct Topic {
    pub title: &'static str,
    pub notations: &'static [Notation],
    pub builtins: &'static [Builtin],
}

/// A kind of block, `keyword Name { … }`. `/…/` is the `regex` block and `{ … | … }` the `language`
/// block.
pub struct Notation {
    pub keyword: &'static str,
    pub summary: &'static str,
    /// A whole cell, which a test runs.
    pub example: &'static str,
    pub read: fn(&Definition) -> Result<Value>,
}

/// One overload of a function. Entries in different topics may share a name.
pub struct Builtin {
    pub name: &'static str,
    pub params: &'static [(&'static str, Type)],
    pub options: &'static [Opt],
    pub summary: &'static str,
    /// A whole cell, which a test runs.
    pub example: &'static str,
    pub run: fn(&Call) -> Result<Value>,
}

/// A named option. Its value is checked before the builtin runs.
pub struct Opt {
    pub name: &'static str,
    pub kind: OptKind,
    /// A phrase that says what it does and what its default is.
    pub about: &'static str,
}

pub enum OptKind {
    Choice(&'static [&'static str]),
    Flag,
    Of(Type),
}

impl Opt {
    pub const fn choice(
        name: &'static str,
        choices: &'static [&'static str],
        about: &'static str,
    ) -> Self {
        Self {
            name,
            kind: OptKind::Choice(choices),
            about,
        }
    }

    pub const fn flag(name: &'static str, about: &'static str) -> Self {
        Self {
            name,
            kind: OptKind::Flag,
            about,
        }
    }

    pub const fn of(name: &'static str, accepts: Type, about: &'static str) -> Self {
        Self {
            name,
            kind: OptKind::Of(accepts),
            about,
        }
    }

    /// The words that it takes, if it takes only certain ones.
    pub fn choices(&self) -> &'static [&'static str] {
        match self.kind {
            OptKind::Choice(choices) => choices,
            OptKind::Flag => &["true", "false"],
            OptKind::Of(_) => &[],
        }
    }
}

impl Builtin {
    /// As in `minimize(M, method=partition|table)`.
    pub fn signature(&self) -> String {
        let params = self.params.iter().map(|(name, _)| (*name).to_owned());
        let options = self.options.iter().map(|option| match option.choices() {
            [] => format!("{}=…", option.name),
            choices => format!("{}={}", option.name, choices.join("|")),
        });
        format!(
            "{}({})",
            self.name,
            params.chain(options).collect::<Vec<_>>().join(", ")
        )
    }
}

pub fn topics() -> impl Iterator<Item = &'static Topic> {
    AREAS.iter().copied().flatten()
}

pub fn builtins() -> impl Iterator<Item = &'static Builtin> {
    topics().flat_map(|topic| topic.builtins)
}

pub fn overloads(name: &str) -> impl Iterator<Item = &'static Builtin> {
    builtins().filter(move |builtin| builtin.name.eq_ignore_ascii_case(name))
}

pub fn notations() -> impl Iterator<Item = &'static Notation> {
    topics().flat_map(|topic| topic.notations)
}

pub fn notation(keyword: &str) -> Option<&'static Notation> {
    notations().find(|notation| notation.keyword.eq_ignore_ascii_case(keyword))
}
