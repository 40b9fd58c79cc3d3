//! The kinds of value that this area adds.

use deltahat_core::directives;
use deltahat_lang::kind::{Body, Kind, Notation};

pub static GRAPH: Kind = Kind {
    default_name: "G",
    notation: Some(Notation {
        summary: "A graph: `a - b` is an edge, `a -> b` a directed one, and `: 5` gives it a \
                  weight.",
        example: "graph G { a - b : 4; b - c : 1; c - a : 2; c - d : 7 }",
        body: Body::Lines,
        directives: directives::graph,
        names_values_after: None,
        read: super::graphs::read_graph,
    }),
    ..Kind::new("graph", "a graph")
};

pub static PROBLEM: Kind = Kind::new("problem", "a problem");

pub static FORMULA: Kind = Kind {
    notation: Some(Notation {
        summary: "A Boolean formula. From the tightest: `¬ ∧ ∨ ⊕ → ↔`, or in ASCII `! & | xor -> \
                  <->`.",
        example: "formula F { (x ∨ ¬y) ∧ (y -> z) }",
        body: Body::Lines,
        directives: Vec::new,
        names_values_after: None,
        read: super::formulas::read_formula,
    }),
    ..Kind::new("formula", "a formula")
};
