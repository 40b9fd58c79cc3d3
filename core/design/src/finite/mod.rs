//! Designs for regular languages and finite-state functions.

pub(super) mod expression;
mod guessing;
pub(super) mod meanings;
mod output;

pub use expression::{Piece, example_pieces, regex};
pub use guessing::{Guess, nfa};
pub use meanings::{Meaning, example, property, state_meanings};
pub use output::{Learned, Obstacle, Writes, as_mealy, control, indicator, learn};

pub use super::sentences::automata::minimal as dfa;
