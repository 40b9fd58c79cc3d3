//! Languages in general: what every machine, grammar and description has in common.

mod combination;
mod comparison;
mod cutting;
// The hidden modules are for the crates that design and prove.
#[doc(hidden)]
pub mod description;
mod interface;
#[doc(hidden)]
pub mod listing;
pub mod pumping;
mod regions;
mod word_set;

pub use combination::Combination;
#[doc(hidden)]
pub use comparison::outside_regular;
pub use comparison::{Comparison, Inclusion, Method, Tally, compare, inclusion};
// For the kernel's displays only.
#[doc(hidden)]
pub use description::function::Function;
#[doc(hidden)]
pub use description::topics::Topic;
pub use description::{Description, Memory, Reading, Remembered};
pub use interface::{Class, Language};
pub use word_set::WordSet;
// For the kernel's displays only.
#[doc(hidden)]
pub use {regions::Region, regions::first_words, regions::regions};
