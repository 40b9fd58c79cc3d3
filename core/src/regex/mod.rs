//! Regular expressions: their notation, their algebra, and conversion to and from automata.

mod closure;
mod elimination;
mod equations;
mod expression;
mod inclusion;
mod kpaths;
mod language;
mod laws;
mod parse;
mod positions;
mod print;
mod scanner;
mod shortcut;
mod simplify;
mod spelling;
mod term;
mod thompson;
mod unix;

pub use elimination::{Arrows, EliminationStep, eliminate_states};
#[doc(hidden)]
pub use equations::{is_system_of_equations, parse_equations};
pub use expression::Regex;
pub use kpaths::{PathStep, k_paths};
pub use laws::Law;
pub use scanner::{Lexeme, find_matches, tokenize};
pub use simplify::{Rewrite, simplify};
pub use spelling::nearby_words;
pub use term::{Term, TermKind};
pub use thompson::{Fragment, thompson};
// For the kernel's displays only.
#[doc(hidden)]
pub use {print::Token, shortcut::shorter_regex};
