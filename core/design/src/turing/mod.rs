//! Turing machines for languages and functions, and the grammars of their class.
//!
//! `reading` turns a description into the parts of the input and tests on them. `placement` finds
//! those parts on the tape and chooses one of the `routines` for each test. The routines add states
//! to a `draft`, which `tidy` makes as small as a machine written by hand.

mod cell;
mod computing;
mod deciding;
mod draft;
mod from_grammar;
mod in_place;
mod noncontracting;
mod placement;
mod plan;
mod reading;
mod routines;
mod samples;
mod tidy;

pub use cell::{COUNTED, COUNTER, CROSSED, Cell, Content};
pub use computing::computer;
pub use deciding::{Target, check_description, decider};
pub use from_grammar::from_grammar;
pub use noncontracting::{Noncontracting, noncontracting};
pub use plan::{Design, Job, PartName, Stage, Weights};
pub use samples::{fitting_word, large_constants, long_words};
