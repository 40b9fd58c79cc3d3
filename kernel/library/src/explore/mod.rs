//! Builtins for exploring: lists, more operations, runs on many words, and conjectures.

mod conjecture;
mod derived;
pub mod lists;
mod operations;
mod runs;
mod view;
mod word_file;

use deltahat_lang::Topic;
pub use derived::Derived;
pub use word_file::load_words;

pub const TOPICS: &[Topic] = &[
    lists::TOPIC,
    operations::TOPIC,
    runs::TOPIC,
    conjecture::TOPIC,
];
