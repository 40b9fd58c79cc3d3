//! Builtins for Turing machines and undecidability.

mod alphabet;
mod closure;
mod codes;
mod constructions;
mod functions;
pub mod kinds;
mod machines;
mod operations;
mod pcp;
mod post;
pub mod view;

use std::sync::Arc;

use deltahat_core::turing::{Rule, TapeKind, Tm};
use deltahat_core::{Budget, Recorder, Result};
use deltahat_lang::types::Type;
use deltahat_lang::{Argument, Call, Topic, Value};
pub use machines::input;

use crate::legacy::Positional;
use crate::turing::view::construction;
use crate::turing::view::methods::Method;

pub const TOPICS: &[Topic] = &[
    machines::TOPIC,
    functions::TOPIC,
    constructions::TOPIC,
    post::TOPIC,
    operations::TOPIC,
    closure::TOPIC,
    codes::TOPIC,
    pcp::TOPIC,
];

const TM: Type = Type::new("a Turing machine", Value::is::<Tm>);

fn is_tm_list(value: &Value) -> bool {
    value
        .members()
        .is_some_and(|members| !members.is_empty() && members.iter().all(Value::is::<Tm>))
}

/// The machines in a list, or the one machine.
fn machines_in(value: &Value) -> Vec<Arc<Tm>> {
    value
        .members()
        .unwrap_or(std::slice::from_ref(value))
        .iter()
        .filter_map(Value::get)
        .collect()
}

/// What to call the machines in a list: as they were typed, or else M1, M2 and so on.
fn labels(list: &Argument) -> Vec<String> {
    let count = list.value.members().unwrap_or_default().len();
    list.spellings()
        .map(<[String]>::to_vec)
        .unwrap_or_else(|| (1..=count).map(|number| format!("M{number}")).collect())
}

/// Builds a machine, and explains it by `method`.
fn construct(
    call: &Call,
    method: &Method,
    build: impl FnOnce(&Budget, &mut Recorder<Rule>) -> Result<Tm>,
) -> Result<Tm> {
    let mut rules = Recorder::new(call.explaining());
    let result = build(call.budget(), &mut rules)?;
    call.explain(|| Ok(construction::working(method, &result, &rules)))?;
    Ok(result)
}

/// An argument as a machine with one head on a two-way tape. Under `explain`, a conversion shows
/// its working.
fn plain_machine(call: &Call, index: usize) -> Result<Arc<Tm>> {
    let machine = call.get::<Tm>(index)?;
    if machine.heads() == 1 && machine.tape_kind() == TapeKind::TwoWay {
        return Ok(machine);
    }
    call.old_delegate("single_tape", &[index])?
        .get()
        .ok_or_else(|| call.argument(index).error("expected a Turing machine"))
}
