//! The written answer to a design question.

mod answer;
pub mod blocks;
pub mod context_free;
pub mod finite;
pub mod noncontracting;
pub mod sentences;
pub mod turing;

pub use answer::Answer;
