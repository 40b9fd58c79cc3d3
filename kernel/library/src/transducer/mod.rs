//! Builtins for Moore and Mealy machines.

mod constructions;
pub mod kinds;
mod machines;
pub mod view;

use std::sync::Arc;

use deltahat_core::transducer::{Mealy, Moore, Transducer};
use deltahat_lang::types::Type;
use deltahat_lang::{Topic, takes};

pub enum MooreOrMealy {
    Moore(Arc<Moore>),
    Mealy(Arc<Mealy>),
}

impl MooreOrMealy {
    pub fn transducer(&self) -> &dyn Transducer {
        match self {
            Self::Moore(moore) => moore.as_ref(),
            Self::Mealy(mealy) => mealy.as_ref(),
        }
    }
}

takes! {
    pub ATransducer: MooreOrMealy =
        Type::new("a Moore or Mealy machine", |value| value.is::<Moore>() || value.is::<Mealy>()),
    |argument| match argument.value.get() {
        Some(moore) => Ok(MooreOrMealy::Moore(moore)),
        None => argument.get().map(MooreOrMealy::Mealy),
    }
}

pub const TOPICS: &[Topic] = &[machines::TOPIC, constructions::TOPIC];
