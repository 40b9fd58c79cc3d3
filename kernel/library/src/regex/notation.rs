//! A regular expression as a value.

use std::sync::Arc;

use deltahat_core::regex::{self, Regex};
use deltahat_core::{Budget, Error, Language, Recorder, Result};
use deltahat_doc::Doc;
use deltahat_lang::types::AString;
use deltahat_lang::{Arg, Builtin, Call, Definition, Kind, Object, Topic, Value, options, typed};

use super::{ARegex, kinds};
use crate::Core;
use crate::finite::parameters::AnAlphabetOfWords;

/// Each step of the working holds the whole expression.
const LARGEST_EXPLAINED: usize = 1_000;

pub const TOPIC: Topic = Topic {
    title: "Regular expressions",
    blocks: &[&kinds::REGEX],
    builtins: &[
        Builtin {
            name: "size",
            summary: "The number of symbols and operators in a regular expression, with powers \
                      multiplied out.",
            example: "size(/(a+b)*abb/)",
            run: &typed(["R"], size),
        },
        Builtin {
            name: "simplify",
            summary: "A shorter expression for the same language, by the algebraic laws. \
                      `explain` cites each law.",
            example: "explain simplify(/ε + 1*(011)*(1*(011)*)*/)",
            run: &typed(["R"], simplify),
        },
        Builtin {
            name: "unix",
            summary: "A regular expression in the dialect of `grep -E`, which must match the \
                      whole word.",
            example: "words(unix(\"[a-c]+x?\"), 2)",
            run: &typed(["pattern"], unix),
        },
    ],
};

pub(super) fn read_regex(block: &Definition) -> Result<Value> {
    let parsed = Regex::parse(block.body, block.budget())?;
    Ok(Value::new(block.accept(parsed)))
}

fn size(_: &Call, regex: Arg<ARegex>) -> Result<Value> {
    Ok(regex.term().size().into())
}

fn simplify(call: &Call, original: Arg<ARegex>) -> Result<Value> {
    let mut working =
        Recorder::new(call.explaining() && original.term().size() <= LARGEST_EXPLAINED);
    let short = regex::simplify(&original, call.budget(), &mut working)?;
    call.explain(|| {
        Ok(crate::regex::view::algebra::simplification(
            &original, &working,
        ))
    })?;
    Ok(Value::new(short))
}

options! {
    struct PatternAlphabet {
        /// the alphabet, over which `.` and `[^…]` range; by default printable ASCII and tab
        over: AnAlphabetOfWords,
    }
}

fn unix(call: &Call, pattern: Arg<AString>, options: PatternAlphabet) -> Result<Value> {
    let over = options.over.get();
    // Escapes keep a place in the pattern from being a place in the cell, so the message gives it.
    let placed = |mut error: Error| {
        if let Some(span) = error.span.take() {
            error.message += &format!(
                ", at character {} of the pattern",
                pattern[..span.start].chars().count() + 1
            );
        }
        pattern.argument.blame(error)
    };
    let parsed = Regex::unix(&pattern, over.as_ref(), call.budget()).map_err(placed)?;
    Ok(Value::new(call.accept(parsed)))
}

impl Object<Core> for Regex {
    fn kind(&self) -> &'static Kind {
        &kinds::REGEX
    }

    fn show(&self, name: Option<&str>, _: &Budget) -> Result<Doc> {
        Ok(crate::regex::view::show(self, name))
    }

    fn source(&self, _: &str, _: &Budget) -> Result<Option<String>> {
        Ok(Some(format!("/{self}/")))
    }

    fn language(self: Arc<Self>) -> Option<Arc<dyn Language>> {
        Some(self)
    }
}
