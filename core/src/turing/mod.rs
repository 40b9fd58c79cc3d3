//! Turing machines and undecidability.

mod builder;
mod configuration;
mod engine;
mod looping;
mod machine;
mod run;
mod search;

pub use builder::{NamedAction, TmBuilder};
pub use configuration::{Configuration, Tape};
pub use machine::{Action, LEFT_END, RIGHT_END, Shift, TapeKind, Tm, Transition};
pub use run::{Ending, Replay, Run, RunOptions, run};
