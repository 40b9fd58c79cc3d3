//! Grammars and PDAs for counts, mirror images, equal lengths and their combinations.
//!
//! `read` takes a language apart into a [`Plan`]: a tree whose leaves are languages with a known
//! design. `grammar` and `pda` then each follow the plan in their own way.

mod agenda;
mod grammar;
mod meaning;
mod pda;
mod plan;
mod read;
mod regular;
mod source;
mod totals;

pub use grammar::{GrammarDesign, grammar};
pub use meaning::{Idea, Mark, Meaning, Notation, Role, State};
pub use pda::{PdaDesign, pda};
pub use plan::Plan;
pub use read::plan;
pub use regular::Paths;
pub use source::Source;
