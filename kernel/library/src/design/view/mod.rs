//! The written answer to a design question.

mod answer;
pub mod blocks;

pub use answer::Answer;
