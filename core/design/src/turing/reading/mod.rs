//! Reads a description as parts of the input, and tests on what those parts hold.

pub mod automata;
mod comparisons;
pub mod conditions;
pub mod equal_blocks;
pub mod formula;
pub mod layout;
mod reader;
pub mod sum;
mod words;
