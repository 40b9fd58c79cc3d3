//! Small grammars and machines for a description, with what each of their parts means.

pub mod blocks;
