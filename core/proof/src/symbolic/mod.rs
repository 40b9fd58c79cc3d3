//! Words with unknown exponents, such as aⁿ⁺ᵏbⁿ, and what it takes for one to be in a language.
//!
//! [`Reasoner::belongs`] turns "this word is in L" into a [`Claim`] about the exponents, by fitting
//! the description to the word in every possible way. [`Reasoner::refutes`] then shows that a claim
//! is false for all values. Either may fail to find something out, but neither guesses.

mod automata;
mod blocks;
mod claim;
mod conditions;
mod cutting;
mod fitting;
mod formulas;
mod growth;
mod linear;
mod membership;
mod reasoner;
mod refuting;
mod scope;
mod subject;
mod sum;
mod values;

pub use blocks::{Block, Blocks, Place};
pub use claim::{Atom, Claim, Facts, Test};
pub use reasoner::{FIRST_FRESH, Reasoner};
pub use subject::{Build, Subject};
pub use sum::{Factor, Function, Sum};
