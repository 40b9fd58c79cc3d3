//! Builtins for Moore and Mealy machines.

mod constructions;
pub mod kinds;
mod machines;
pub mod view;

use std::sync::Arc;

use deltahat_core::Result;
use deltahat_core::transducer::{Mealy, Moore, Transducer};
use deltahat_lang::types::Type;
use deltahat_lang::{Call, Topic};

use crate::legacy::Positional;

const MACHINE: Type = Type::new("a Moore or Mealy machine", |value| {
    value.is::<Moore>() || value.is::<Mealy>()
});

pub const TOPICS: &[Topic] = &[machines::TOPIC, constructions::TOPIC];

fn machine(call: &Call, index: usize) -> Result<Arc<dyn Transducer>> {
    Ok(match call.value(index).get::<Moore>() {
        Some(moore) => moore,
        None => call.get::<Mealy>(index)?,
    })
}
