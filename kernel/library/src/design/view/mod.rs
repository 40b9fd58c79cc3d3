//! The written answer to a design question.

mod answer;
pub mod blocks;
pub mod finite;
pub mod sentences;

pub use answer::Answer;
