//! Machines with output: Moore and Mealy machines.

mod machine;

pub use machine::{Mealy, Moore};
