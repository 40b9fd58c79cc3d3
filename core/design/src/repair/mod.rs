//! How far a wrong answer is from a right one: in edits, and in words.
//!
//! The two measures follow Alur, D'Antoni, Gulwani, Kini and Viswanathan, "Automated grading of DFA
//! constructions" (2013).

mod edit;
mod finite;
mod grammar;
mod overlap;
mod pushdown;
mod regex;
mod search;

pub use edit::{Edit, Editable, Sides};
pub use overlap::overlap;
pub use search::{Judge, Repair, repair};
