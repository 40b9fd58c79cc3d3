//! Languages in general: what every machine, grammar and description has in common.

mod interface;
mod word_set;

pub use interface::{Class, Language};
pub use word_set::WordSet;
