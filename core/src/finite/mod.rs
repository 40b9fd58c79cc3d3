//! Finite automata: conversions, minimisation, closure properties and decisions.
//!
//! Anything regular becomes an automaton by [`Language::to_nfa`](crate::Language::to_nfa) or
//! [`Language::to_dfa`](crate::Language::to_dfa). Two operands work over the union of their
//! alphabets.

mod adjusting;
mod antichain;
mod arena;
mod assembly;
mod bits;
mod closure;
mod count;
mod determinize;
mod dfa;
mod epsilon;
mod finiteness;
mod half;
mod hopcroft;
mod inclusion;
mod intersection;
mod language;
mod minimize;
mod morphism;
mod names;
mod nfa;
pub(crate) mod notation;
mod product;
mod pumpable;
mod quotient;
mod random;
mod reach;
mod rotations;
mod run;
mod set_index;
mod shuffle;
mod subsets;
mod table_filling;
mod trim;
mod words;

pub use adjusting::{derivative, max_words, min_words, subsequences};
pub use assembly::AssemblyStep;
pub use closure::{concat, plus, power, reverse, star, union};
pub use count::{count_words, sample};
pub(crate) use determinize::subset_construction;
pub use determinize::{SubsetStep, determinize};
pub use dfa::Dfa;
pub use epsilon::remove_epsilon;
pub use finiteness::{Cycle, Extent, extent};
pub use half::half;
pub(crate) use hopcroft::classes_within;
pub use inclusion::{equivalent, subset};
pub use intersection::intersect_nfas;
pub use minimize::{MinimizeStep, minimize};
pub use morphism::{homomorphism, inverse_homomorphism, substitute};
pub use nfa::{Edge, Nfa};
pub use product::{Operation, Pair, PairStep, complement, product};
pub use quotient::{QuotientStep, left_quotient, prefixes, right_quotient, substrings, suffixes};
pub use random::{random_dfa, random_nfa};
pub use reach::{live_states, reachable_states, shortest_word};
pub use rotations::rotations;
pub use run::{Run, RunStep, epsilon_closure, run};
pub use shuffle::shuffle;
pub use table_filling::minimize_by_table;
pub(crate) use trim::reachable_in_dfa;
pub use trim::{complete, trim_dfa, trim_nfa};
// For the kernel's displays only.
#[doc(hidden)]
pub use {
    count::count_table, language::dfa_within, minimize::Redundancy, minimize::redundancy,
    product::search_pairs, pumpable::first_pumpable, reach::access_words, run::accepting_path,
    words::all_words,
};
