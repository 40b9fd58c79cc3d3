//! Formulas, graphs, NP-complete problems and reductions.

pub mod cook;
pub mod formulas;
mod gadgets;
pub mod graphs;
pub mod problems;
pub mod reductions;
