//! A regular expression as a value.

use std::sync::Arc;

use deltahat_core::regex::Regex;
use deltahat_core::{Budget, Language, Result};

use super::REGEX;
use crate::lang::Object;
use crate::lang::table::{Builtin, Notation, Topic};
use crate::view::{self, Doc};

pub const TOPIC: Topic = Topic {
    title: "Regular expressions",
    notations: &[Notation {
        keyword: "regex",
        summary: "A regular expression, usually written between slashes: `+` is union, `*` star, `^+` one or more, \
                  `^3` a power and `?` optional.",
        example: "R = /(a+b)*abb/\nwords(R, 4)",
        read: |block| Ok(block.accept(Regex::parse(block.body, block.budget())?).into()),
    }],
    builtins: &[Builtin {
        name: "size",
        params: &[("R", REGEX)],
        options: &[],
        summary: "The number of symbols and operators in a regular expression, with powers multiplied out.",
        example: "size(/(a+b)*abb/)",
        run: |call| Ok(call.get::<Regex>(0)?.term().size().into()),
    }],
};

impl Object for Regex {
    fn kind(&self) -> &'static str {
        "regex"
    }

    fn show(&self, name: Option<&str>, _: &Budget) -> Result<Doc> {
        Ok(view::regex::show(self, name))
    }

    fn source(&self, _: &str, _: &Budget) -> Result<Option<String>> {
        Ok(Some(format!("/{self}/")))
    }

    fn language(self: Arc<Self>) -> Option<Arc<dyn Language>> {
        Some(self)
    }
}
