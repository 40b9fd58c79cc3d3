//! Grammars, their derivations, and the working of what is done with them.

pub mod cyk;
pub mod decisions;
mod definition;
pub mod derivation;
pub mod items;
pub mod linear;
pub mod lookahead;
pub mod lr;
mod notation;
pub mod parser_run;
mod stages;
pub mod transformation;

pub use definition::{definition, helper_meanings, type_reason};
pub use derivation::tree_diagram;
pub use notation::{end_mark, form, letter, rule, rules};
