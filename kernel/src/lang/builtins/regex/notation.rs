//! A regular expression as a value.

use std::sync::Arc;

use deltahat_core::regex::{self, Regex};
use deltahat_core::{Budget, Error, Language, Recorder, Result};

use super::REGEX;
use crate::lang::table::{Builtin, Notation, Opt, Topic};
use crate::lang::types::{STRING, WORDS};
use crate::lang::{Call, Object, Value};
use crate::view::{self, Doc};

/// Each step of the working holds the whole expression.
const LARGEST_EXPLAINED: usize = 1_000;

pub const TOPIC: Topic = Topic {
    title: "Regular expressions",
    notations: &[Notation {
        keyword: "regex",
        summary: "A regular expression, usually written between slashes: `+` is union, `*` star, \
                  `^+` one or more, `^3` a power and `?` optional.",
        example: "R = /(a+b)*abb/\nwords(R, 4)",
        read: |block| {
            Ok(block
                .accept(Regex::parse(block.body, block.budget())?)
                .into())
        },
    }],
    builtins: &[
        Builtin {
            name: "size",
            params: &[("R", REGEX)],
            options: &[],
            summary: "The number of symbols and operators in a regular expression, with powers \
                      multiplied out.",
            example: "size(/(a+b)*abb/)",
            run: |call| Ok(call.get::<Regex>(0)?.term().size().into()),
        },
        Builtin {
            name: "simplify",
            params: &[("R", REGEX)],
            options: &[],
            summary: "A shorter expression for the same language, by the algebraic laws. \
                      `explain` cites each law.",
            example: "explain simplify(/ε + 1*(011)*(1*(011)*)*/)",
            run: simplify,
        },
        Builtin {
            name: "unix",
            params: &[("pattern", STRING)],
            options: &[Opt::of(
                "over",
                WORDS,
                "the alphabet, over which `.` and `[^…]` range; by default printable ASCII and tab",
            )],
            summary: "A regular expression in the dialect of `grep -E`, which must match the \
                      whole word.",
            example: "words(unix(\"[a-c]+x?\"), 2)",
            run: unix,
        },
    ],
};

fn simplify(call: &Call) -> Result<Value> {
    let original = call.get::<Regex>(0)?;
    let mut working =
        Recorder::new(call.explaining() && original.term().size() <= LARGEST_EXPLAINED);
    let short = regex::simplify(&original, call.budget(), &mut working)?;
    call.explain(|| Ok(view::regex::algebra::simplification(&original, &working)))?;
    Ok(short.into())
}

fn unix(call: &Call) -> Result<Value> {
    let pattern = call.value(0).text().unwrap_or_default();
    let over = call
        .option("over")
        .map(|given| given.alphabet())
        .transpose()?;
    // Escapes keep a place in the pattern from being a place in the cell, so the message gives it.
    let placed = |mut error: Error| {
        if let Some(span) = error.span.take() {
            error.message += &format!(
                ", at character {} of the pattern",
                pattern[..span.start].chars().count() + 1
            );
        }
        call.argument(0).blame(error)
    };
    Ok(call
        .accept(Regex::unix(&pattern, over.as_ref(), call.budget()).map_err(placed)?)
        .into())
}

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
