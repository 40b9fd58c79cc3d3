//! Views of languages in general.

pub mod comparison;
pub mod description;
pub mod listing;
mod typeset;
pub mod venn;
