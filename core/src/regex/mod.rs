//! Regular expressions: their notation, their algebra, and conversion to and from automata.

mod expression;
mod parse;
mod positions;
mod print;
mod term;
mod thompson;

pub use expression::Regex;
pub use print::Token;
pub use term::{Term, TermKind};
pub use thompson::{Fragment, thompson};
