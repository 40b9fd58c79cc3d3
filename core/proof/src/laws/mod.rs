//! Claims about all languages: proving them, and listing the small cases that might refute them.
//!
//! A claim is about the languages over any one alphabet Σ that has the symbols of its constants.
//! Every complement is taken over that Σ.

pub mod candidates;
mod closure;
mod letters;
mod proof;
mod rules;
mod sample;
mod term;
mod venn;

pub use proof::{Case, Reason, Step, prove};
pub use sample::{Sample, Sampler};
pub use term::{Constant, Family, Formula, Law, Operation, Statement, Term};
pub use venn::{Region, TruthTable};
