//! Builtins for P and NP.

mod formulas;
mod graphs;
mod instance;
pub mod kinds;
mod problems;
mod reductions;
mod solving;
pub mod view;

use deltahat_core::complexity::{Formula, Graph};
use deltahat_lang::types::Type;
use deltahat_lang::{Topic, Value};
use instance::Instance;

const FORMULA: Type = Type::new("a formula", |value| formulas::formula_of(value).is_some());
const GRAPH: Type = Type::new("a graph", Value::is::<Graph>);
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
