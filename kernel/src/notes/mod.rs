//! Notebooks as handouts and as work to mark.

pub mod marking;
