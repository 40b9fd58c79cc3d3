//! Displays and working for Turing machines and undecidability.

pub mod machine;
pub mod picture;
pub mod trace;
