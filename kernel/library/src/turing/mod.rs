//! Builtins for Turing machines and undecidability.

pub(crate) mod alphabet;
pub mod closure;
mod codes;
mod constructions;
mod costs;
mod functions;
pub mod kinds;
mod machines;
mod numerals;
mod operations;
mod pcp;
mod post;
mod testing;
pub mod view;

use std::sync::Arc;

use deltahat_core::turing::{Rule, TapeKind, Tm};
use deltahat_core::{Budget, Recorder, Result};
use deltahat_lang::{Arg, Argument, Call, Topic, Value};
pub use machines::input;

use crate::parameters::ATuringMachine;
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
fn plain_machine(call: &Call, machine: &Arg<ATuringMachine>) -> Result<Arc<Tm>> {
    if machine.heads() == 1 && machine.tape_kind() == TapeKind::TwoWay {
        return Ok(machine.content.clone());
    }
    call.delegate("single_tape", &[&machine.argument])?
        .get()
        .ok_or_else(|| machine.error("expected a Turing machine"))
}
