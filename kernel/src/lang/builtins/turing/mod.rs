//! Builtins for Turing machines and undecidability.

mod functions;
mod machines;

use std::fmt::Display;
use std::sync::Arc;

use deltahat_core::turing::Tm;

use crate::lang::Value;
use crate::lang::call::Argument;
use crate::lang::table::Topic;
use crate::lang::types::Type;

pub const TOPICS: &[Topic] = &[machines::TOPIC, functions::TOPIC];

const TM: Type = Type::of::<Tm>("a Turing machine");

/// The text of a block.
fn block(keyword: &str, name: &str, body: &impl Display) -> String {
    let lines: String = body.to_string().lines().map(|line| format!("  {line}\n")).collect();
    format!("{keyword} {name} {{\n{lines}}}")
}

fn is_tm_list(value: &Value) -> bool {
    value.members().is_some_and(|members| !members.is_empty() && members.iter().all(Value::is::<Tm>))
}

/// The machines in a list, or the one machine.
fn machines_in(value: &Value) -> Vec<Arc<Tm>> {
    value.members().unwrap_or(std::slice::from_ref(value)).iter().filter_map(Value::get).collect()
}

/// What to call the machines in a list: as they were typed, or else M1, M2 and so on.
fn labels(list: &Argument) -> Vec<String> {
    let count = list.value.members().unwrap_or_default().len();
    list.spellings.clone().unwrap_or_else(|| (1..=count).map(|number| format!("M{number}")).collect())
}
