//! Builtins for P and NP.

mod formulas;
mod graphs;
mod instance;
pub mod kinds;
mod problems;
mod reductions;
mod solving;
pub mod view;

use deltahat_lang::Topic;

pub const TOPICS: &[Topic] = &[
    formulas::TOPIC,
    graphs::TOPIC,
    problems::TOPIC,
    solving::TOPIC,
    reductions::TOPIC,
];
