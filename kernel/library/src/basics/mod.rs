//! Builtins for words, numbers, verdicts and the session itself.

pub mod kinds;

mod numbers;
mod session;
mod verdicts;
mod words;

use deltahat_lang::Topic;

pub const TOPICS: &[Topic] = &[
    session::TOPIC,
    words::TOPIC,
    numbers::TOPIC,
    verdicts::TOPIC,
];
