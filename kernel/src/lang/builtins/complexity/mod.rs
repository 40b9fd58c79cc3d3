//! Builtins for P and NP.

mod formulas;
mod graphs;
mod instance;
mod problems;
mod reductions;
mod solving;

use deltahat_core::complexity::{Formula, Graph};

use crate::lang::table::Topic;
use crate::lang::types::Type;
use instance::Instance;

const FORMULA: Type = Type::new("a formula", |value| formulas::formula_of(value).is_some());
const GRAPH: Type = Type::of::<Graph>("a graph");
const PROBLEM: Type = Type::new("a formula or a problem such as clique(G, 3)", |value| {
    value.is::<Instance>() || value.is::<Formula>()
});

pub const TOPICS: &[Topic] = &[
    formulas::TOPIC,
    graphs::TOPIC,
    problems::TOPIC,
    solving::TOPIC,
    reductions::TOPIC,
];
