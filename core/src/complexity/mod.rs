//! P and NP: Boolean formulas, graphs, the classic NP-complete problems and the reductions
//! between them.
//!
//! A [`Problem`] is an instance. [`solve`] searches for a [`Certificate`], [`verify`] checks one in
//! polynomial time, and [`reduce`] builds an instance of another problem with the same answer.

mod circuits;
mod clique;
mod cook;
mod formula;
mod formula_text;
mod gadgets;
mod graph;
pub(crate) mod graph_text;
mod normal_forms;
mod problem;
mod reduction;
mod sat;
mod solve;
mod spanning;
mod tseitin;
mod verify;

pub use cook::{Cook, Row, cook};
pub use formula::{Assignment, Connective, Formula, FormulaKind};
pub use graph::{Graph, GraphEdge};
pub use normal_forms::{NormalStep, cnf, dnf, encode, nnf};
pub use problem::{Certificate, Problem, SetFamily};
pub use reduction::{Reduction, Target, reduce};
pub use solve::solve;
pub use spanning::{TreeStep, kruskal, prim};
pub use verify::{Condition, verify};
