//! Displays and working for finite automata.

mod machine;

pub use machine::{Automaton, abbreviations, diagram, show, table, toned_diagram};
