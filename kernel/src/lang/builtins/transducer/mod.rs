//! Builtins for Moore and Mealy machines.

mod constructions;
mod machines;

use std::sync::Arc;

use deltahat_core::Result;
use deltahat_core::transducer::{Mealy, Moore, Transducer};

use crate::lang::Call;
use crate::lang::table::Topic;
use crate::lang::types::Type;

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
