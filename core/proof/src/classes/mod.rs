//! Whether a language is regular, and whether it is context-free.
//!
//! A no is a [`Disproof`]: a word in terms of n, and for each way to split it a number of
//! repetitions. [`disprove`] searches for one, and returns it only if [`check`] accepts it. A yes
//! is an automaton from [`regularity`], or a grammar, built in a way that is known to be exact.

mod analysis;
mod check;
mod counters;
mod equations;
mod frame;
mod grammars;
mod machines;
mod mismatches;
mod nerode;
mod periodic;
mod proof;
mod reason;
mod regularity;
mod search;
mod shapes;
mod shortening;
mod splits;
mod student;
mod words;

pub use check::check;
pub use grammars::block_grammar;
pub use mismatches::mismatch_grammar;
pub use proof::{
    Argument, Case, Crossing, Disproof, Family, Guard, Lemma, Nerode, Pumping, Reach, Step, Times,
    variable, word_for,
};
pub use reason::{Need, Reason, Reasons, reasons};
pub use regularity::{Insight, regularity};
pub use search::{Method, disprove};
pub use student::{Defeat, Finding, judge_word, read_word};
