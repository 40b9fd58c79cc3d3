//! What a Rust cell sees of the notebook around it. Values cross as source text.
//!
//! A failure here is a panic at the caller's line, which the kernel shows as the cell's error.

mod link;
mod values;
#[allow(dead_code, reason = "the companion uses the other half")]
mod wire;

#[doc(hidden)]
pub use link::begin;
pub use values::{FromNotebook, ToNotebook};

/// In scope in every Rust cell.
pub mod prelude {
    pub use deltahat_core::finite::{self, Dfa, Edge, Nfa};
    pub use deltahat_core::grammar::{self, Grammar};
    pub use deltahat_core::pushdown::{self, Pda};
    pub use deltahat_core::regex::Regex;
    pub use deltahat_core::transducer::{self, Mealy, Moore};
    pub use deltahat_core::turing::{self, Tm};
    pub use deltahat_core::{
        Alphabet, Answer, Budget, Language, Random, Recorder, StateId, StateNames, Symbol,
        SymbolId, Verdict, Word,
    };

    pub use crate::values::LastValue;
    pub use crate::{cell, get, set, show};
}

/// The value of a name, or of any expression of the cell language, converted to `T` if need be.
#[track_caller]
pub fn get<T: FromNotebook>(expression: &str) -> T {
    let shape = if T::MANY { "many" } else { "one" };
    let answer = link::call(&["get", expression, T::KIND, shape]);
    let texts = link::or_fail(answer);
    link::or_fail(T::read(&texts))
}

/// Binds `name` for later cells.
#[track_caller]
pub fn set(name: &str, value: &(impl ToNotebook + ?Sized)) {
    link::or_fail(link::call(&["set", name, &value.cell_text()]));
}

/// Draws or prints a value as any other cell would, after what has been printed so far.
#[track_caller]
pub fn show(value: &(impl ToNotebook + ?Sized)) {
    cell(&value.cell_text());
}

/// Runs statements of the cell language, and shows what they show.
#[track_caller]
pub fn cell(statements: &str) {
    link::or_fail(link::call(&["cell", statements]));
}
