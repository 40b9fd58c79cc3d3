//! Pushdown automata, their conversions and their closure properties.

mod acceptance;
mod builder;
mod closure;
mod complement;
mod determinism;
mod language;
mod machine;
pub(crate) mod notation;
mod program;
mod random;
mod search;
mod splitter;
mod to_grammar;
mod to_pda;
mod triples;

pub use acceptance::{by_empty_stack, by_final_state};
pub use builder::{AddedMove, Purpose};
pub use closure::{concat, intersection, inverse_homomorphism, plus, reverse, star, union};
pub use complement::complement;
pub use determinism::clashes;
pub use machine::{Acceptance, Configuration, Move, Pda};
pub use random::random_pda;
pub use search::{Run, run};
pub use to_grammar::{TripleStep, grammar_intersection, to_grammar};
pub use to_pda::{from_automaton, from_grammar, from_greibach};
