//! Languages in general: what every machine, grammar and description has in common.

mod comparison;
mod interface;
mod listing;
mod word_set;

pub use comparison::{Comparison, Inclusion, Method, Tally, compare, inclusion};
pub use interface::{Class, Language};
pub use listing::default_length;
pub use word_set::WordSet;
