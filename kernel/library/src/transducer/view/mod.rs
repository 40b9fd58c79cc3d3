//! Moore and Mealy machines, their runs, and the working of constructions on them.

mod machine;
pub mod working;

pub use machine::{diagram, show, trace};
