//! Short statements that are true of exactly the words of a language.
//!
//! A stock of simple statements is tried on sample words, and the cheapest combination that fits
//! the sample is compared with the language. A word on which they differ joins the sample.

pub(super) mod automata;
pub(super) mod fitting;
mod formula;
pub(super) mod property;
pub(super) mod search;
mod stock;

pub use formula::Formula;
pub use property::{Atom, Measure, Property, Test};
