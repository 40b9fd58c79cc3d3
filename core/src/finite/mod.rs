//! Finite automata: conversions, minimisation, closure properties and decisions.
//!
//! Anything regular becomes an automaton by [`Language::to_nfa`](crate::Language::to_nfa) or
//! [`Language::to_dfa`](crate::Language::to_dfa). Two operands work over the union of their alphabets.

mod antichain;
mod assembly;
mod closure;
mod determinize;
mod dfa;
mod hopcroft;
mod inclusion;
mod minimize;
mod names;
mod nfa;
mod product;
mod random;
mod reach;
mod run;
mod subsets;
mod trim;
mod words;

pub use assembly::AssemblyStep;
pub use closure::{concat, plus, power, reverse, star, union};
pub(crate) use determinize::subset_construction;
pub use determinize::{SubsetStep, determinize};
pub use dfa::Dfa;
pub use inclusion::{equivalent, subset};
pub use minimize::{MinimizeStep, minimize};
pub use nfa::{Edge, Nfa};
pub use product::{Operation, Pair, PairStep, complement, product, search_pairs};
pub use random::{random_dfa, random_nfa};
pub use reach::{access_words, live_states, reachable_states, shortest_word};
pub use run::{Run, RunStep, accepting_path, epsilon_closure, run};
pub use trim::{complete, trim_dfa, trim_nfa};
