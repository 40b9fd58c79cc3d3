//! The written answer to a design question.

mod answer;

pub use answer::Answer;
