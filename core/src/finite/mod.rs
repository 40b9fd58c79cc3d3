//! Finite automata.

mod dfa;
mod nfa;

pub use dfa::Dfa;
pub use nfa::{Edge, Nfa};

pub(crate) fn subset_construction(_: &Nfa, _: &crate::Budget) -> crate::Result<Dfa> {
    Err(crate::Error::new("the subset construction is not built yet"))
}
