//! The pumping lemmas: the splits that a machine or grammar gives, and the case analysis that
//! refutes every split.

mod cases;
mod loops;
mod split;

pub use cases::{Analysis, Attack, Case, analyse, winning_word};
pub use loops::{Nesting, split_at_loop, split_at_nesting};
pub use split::{Lemma, Split};
