//! Grammars and PDAs for block languages, such as `{ a^i b^j c^k | i + j = k }`.
//!
//! A word of such a language is fixed by how long each block is, so the language is a set of
//! vectors. `read` finds the condition on them, and `strata` solves it as linear sets whose periods
//! tie at most two blocks together and never cross. A period is then one recursive rule of a
//! grammar, or one push and its pop in a PDA.

mod case;
mod grammar;
mod notation;
mod outcomes;
mod pda;
mod read;
mod runs;
mod samples;
mod strata;

pub use case::{Block, Case, Unit};
pub use grammar::{GrammarDesign, Stretch, grammar};
pub use pda::{Accept, Branch, Mark, PdaDesign, Reading, Role, pda};
pub use read::{read, read_unsimplified};
pub use samples::{Samples, samples};
