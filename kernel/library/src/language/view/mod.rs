//! Views of languages in general.

pub mod cases;
pub mod comparison;
pub mod description;
pub mod listing;
pub mod pumping;
pub(super) mod typeset;
pub mod venn;

pub use typeset::typeset;
