//! Arguments that hold for every word, each with a checker of its own.

#![forbid(unsafe_code)]

pub mod checking;
pub mod classes;
pub mod exact;
pub mod identity;
pub mod laws;
mod probing;
mod subject;
pub mod symbolic;
