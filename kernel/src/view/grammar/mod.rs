//! Grammars, their derivations, and the working of what is done with them.

mod definition;
mod notation;

pub use definition::{definition, type_reason};
pub use notation::{form, letter, rule, rules};
