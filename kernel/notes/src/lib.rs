//! Notebooks as handouts and as work to mark.

pub mod child;
pub mod disk;
pub mod export;
pub mod marking;
pub mod notebook;
mod script;
mod solution;
