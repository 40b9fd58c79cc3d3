//! Transformations of context-free grammars that keep the language.

mod binarize;
mod chomsky;
mod draft;
mod epsilon;
mod factor;
mod greibach;
mod recursion;
mod step;
mod units;
mod useless;

pub use chomsky::cnf;
pub use epsilon::remove_epsilon;
pub use factor::left_factor;
pub use greibach::{GnfMethod, gnf};
pub use recursion::{Tail, left_recursive, remove_left_recursion};
pub use step::{Reason, RuleLine, Spelled, Stage, TransformStep};
pub use units::{remove_units, simplify};
pub use useless::remove_useless;
