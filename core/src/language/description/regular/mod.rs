//! Finite-state descriptions: recognising them, and building their automata.
//!
//! An automaton walks the pattern and keeps a *tracker* for each quantity that the condition uses.
//! A tracker holds a number exactly up to a threshold, and beyond it only modulo a period. The
//! condition is finite-state if thresholds and periods exist that settle it.

mod assembly;
mod automaton;
mod cases;
mod linear;
mod memory;
mod phrases;
mod plan;
mod precision;
mod quantifier;
mod reduction;
mod tracker;

pub use assembly::minimal_dfa;
pub use automaton::Machine;
pub use cases::cases;
pub use linear::Sum;
pub use memory::{Memory, Remembered, memory};
pub use plan::Case;
