//! Inclusions that can be decided although the languages are not both regular.
//!
//! A language is *bounded* if its words all fit one pattern w₁* … wₖ*. Such a word is fixed by a
//! few counts, so the language is a set of vectors, and for a grammar, a PDA or a description with
//! linear conditions that set is semilinear (Parikh). Two of them can be compared:
//!
//! 1. `shape` finds a DFA with no nested loops that accepts every word of the language. Being
//!    deterministic, it reads each word in one way only, even where a* b* a* would have several.
//! 2. `parikh` counts the loops that a grammar's words take in it, and `blocks` a description's.
//! 3. `region` takes one set of counts from the other, and `counting` spells the first word left.
//!
//! `imitation` proves an inclusion of another kind: that one grammar can follow another's rules.

mod blocks;
mod counting;
mod imitation;
mod parikh;
mod region;
mod semilinear;
mod shape;

pub(crate) use counting::Counting;
pub(crate) use imitation::{imitates, is_same};
pub use parikh::exponents;
pub use shape::Shape;
