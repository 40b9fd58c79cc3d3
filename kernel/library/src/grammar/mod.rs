//! Builtins for grammars.

mod decisions;
mod definition;
mod derivations;
pub mod kinds;
mod linear;
mod parsers;
mod transformations;
pub mod view;

use deltahat_core::Class;
use deltahat_core::grammar::Grammar;
use deltahat_lang::types::Type;
use deltahat_lang::{Topic, Value};

pub const TOPICS: &[Topic] = &[
    definition::TOPIC,
    derivations::TOPIC,
    decisions::TOPIC,
    linear::TOPIC,
    transformations::TOPIC,
    parsers::TOPIC,
];

const GRAMMAR: Type = Type::new("a grammar", Value::is::<Grammar>);
const CFG: Type = Type::new("a context-free grammar", |value| {
    value.is::<Grammar>()
        && value
            .class()
            .is_some_and(|class| class <= Class::ContextFree)
});
