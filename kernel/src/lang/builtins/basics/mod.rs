//! Builtins for words, numbers, verdicts and the session itself.

pub mod help;
mod numbers;
mod session;
mod verdicts;
mod words;

use crate::lang::table::Topic;

pub const TOPICS: &[Topic] = &[
    session::TOPIC,
    words::TOPIC,
    numbers::TOPIC,
    verdicts::TOPIC,
];
