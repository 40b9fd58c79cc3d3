//! Builtins for grammars.

mod decisions;
mod definition;
mod derivations;
mod linear;
mod parsers;
mod transformations;

use deltahat_core::Class;
use deltahat_core::grammar::Grammar;

use crate::lang::table::Topic;
use crate::lang::types::Type;

pub const TOPICS: &[Topic] = &[
    definition::TOPIC,
    derivations::TOPIC,
    decisions::TOPIC,
    linear::TOPIC,
    transformations::TOPIC,
    parsers::TOPIC,
];

const GRAMMAR: Type = Type::of::<Grammar>("a grammar");
const CFG: Type = Type::new("a context-free grammar", |value| {
    value.is::<Grammar>()
        && value
            .class()
            .is_some_and(|class| class <= Class::ContextFree)
});
