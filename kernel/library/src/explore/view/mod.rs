//! Displays and working for exploring.

pub mod counterexample;
pub mod operations;
pub mod proof;
pub mod runs;
