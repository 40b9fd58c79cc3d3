//! Views of languages in general.

pub mod comparison;
pub mod listing;
