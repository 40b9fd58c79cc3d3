//! Pushdown automata, their runs, and the working of the constructions on context-free languages.

pub mod constructions;
pub mod grammars;
mod machine;
pub mod runs;

pub use machine::{clash_table, definition, diagram, equation};
