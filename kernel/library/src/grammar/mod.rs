//! Builtins for grammars.

mod decisions;
mod definition;
mod derivations;
pub mod kinds;
mod linear;
mod lr_tables;
mod membership;
mod parsers;
mod transformations;
mod trees;
pub mod view;

use std::sync::Arc;

use deltahat_core::Class;
use deltahat_core::grammar::Grammar;
use deltahat_lang::types::Type;
use deltahat_lang::{Argument, Topic, Value, takes};

pub const TOPICS: &[Topic] = &[
    definition::TOPIC,
    derivations::TOPIC,
    decisions::TOPIC,
    linear::TOPIC,
    transformations::TOPIC,
    parsers::TOPIC,
    lr_tables::TOPIC,
];

takes! {
    pub AContextFreeGrammar: Arc<Grammar> =
        Type::new("a context-free grammar", is_context_free_grammar),
    Argument::get
}

fn is_context_free_grammar(value: &Value) -> bool {
    value.is::<Grammar>()
        && value
            .class()
            .is_some_and(|class| class <= Class::ContextFree)
}
