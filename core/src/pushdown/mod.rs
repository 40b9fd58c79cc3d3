//! Pushdown automata, and the operations on context-free languages.

mod acceptance;
mod builder;
mod closure;
mod complement;
mod determinism;
mod machine;
pub(crate) mod notation;
mod program;
mod search;

pub use acceptance::{by_empty_stack, by_final_state};
pub use builder::{AddedMove, Purpose};
pub use closure::{concat, intersection, inverse_homomorphism, plus, reverse, star, union};
pub use complement::complement;
pub use determinism::clashes;
pub use machine::{Acceptance, Configuration, Move, Pda};
pub use search::{Run, run};
