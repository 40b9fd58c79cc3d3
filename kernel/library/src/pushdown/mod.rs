//! Pushdown automata, and the operations on context-free languages.

mod closure;
mod conversions;
pub mod kinds;
mod machines;
mod morphisms;
pub mod view;

use std::sync::Arc;

use deltahat_core::pushdown::{AddedMove, Pda, clashes};
use deltahat_core::{Budget, Recorder, Result};
use deltahat_lang::types::Type;
use deltahat_lang::{Call, Topic, Value};

use crate::legacy::Positional;
use crate::pushdown::view::constructions::{Method, working};

pub const TOPICS: &[Topic] = &[
    machines::TOPIC,
    conversions::TOPIC,
    closure::TOPIC,
    morphisms::TOPIC,
];

const PDA: Type = Type::new("a PDA", Value::is::<Pda>);
const DPDA: Type = Type::new("a deterministic PDA", |value| {
    value
        .get::<Pda>()
        .is_some_and(|pda| clashes(&pda).next().is_none())
});

/// A context-free argument as a PDA. Under `explain`, a conversion shows its working.
fn pda_argument(call: &Call, index: usize) -> Result<Arc<Pda>> {
    match call.value(index).get() {
        Some(pda) => Ok(pda),
        None => call
            .old_delegate("to_pda", &[index])?
            .get()
            .ok_or_else(|| call.argument(index).error("expected a PDA")),
    }
}

/// Builds a PDA, and explains it by `method`.
fn construct(
    call: &Call,
    method: &Method,
    build: impl FnOnce(&Budget, &mut Recorder<AddedMove>) -> Result<Pda>,
) -> Result<Pda> {
    let mut recorder = Recorder::new(call.explaining());
    let result = build(call.budget(), &mut recorder)?;
    call.explain(|| Ok(working(method, &result, &recorder)))?;
    Ok(result)
}
