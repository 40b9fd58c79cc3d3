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
use deltahat_lang::{Argument, Call, Operand, Topic, Value, takes};

use crate::pushdown::view::constructions::{Method, working};

pub const TOPICS: &[Topic] = &[
    machines::TOPIC,
    conversions::TOPIC,
    closure::TOPIC,
    morphisms::TOPIC,
];

takes! {
    APda: Arc<Pda> = Type::new("a PDA", Value::is::<Pda>), Argument::get
}

takes! {
    ADeterministicPda: Arc<Pda> = Type::new("a deterministic PDA", is_deterministic_pda),
    Argument::get
}

fn is_deterministic_pda(value: &Value) -> bool {
    value
        .get::<Pda>()
        .is_some_and(|pda| clashes(&pda).next().is_none())
}

/// A context-free argument as a PDA. Under `explain`, a conversion shows its working.
fn pda_argument(call: &Call, operand: &Operand) -> Result<Arc<Pda>> {
    match operand.value.get() {
        Some(pda) => Ok(pda),
        None => call
            .delegate("to_pda", &[operand])?
            .get()
            .ok_or_else(|| operand.error("expected a PDA")),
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
