//! Reductions between NP-complete problems, and Cook's reduction from a machine.

use std::sync::Arc;

use deltahat_core::Result;
use deltahat_core::complexity::{self, Problem, Target};
use deltahat_lang::types::{ACount, AWord};
use deltahat_lang::{Arg, Builtin, Call, Topic, Value, typed};

use super::instance::{AProblem, Instance};
use crate::complexity::view;
use crate::parameters::ATuringMachine;
use crate::turing::input;

macro_rules! reduction {
    ($name:literal, $target:ident, $from:literal, $summary:literal) => {
        Builtin {
            name: $name,
            summary: $summary,
            example: concat!("explain P = ", $name, "(", $from, ")\nsolve(P)"),
            run: &typed(["P"], |call: &Call, problem: Arg<AProblem>| {
                reduce(call, &problem, Target::$target)
            }),
        }
    };
}

pub const TOPIC: Topic = Topic {
    title: "Polynomial reductions",
    blocks: &[],
    builtins: &[
        reduction!(
            "to_csat",
            Csat,
            "formula { (x & y) | !(y -> z) }",
            "Clauses of linear size that are satisfiable exactly if the formula is."
        ),
        reduction!(
            "to_3sat",
            ThreeSat,
            "formula { (a | b | c | d | e) & (!a | b) }",
            "Clauses of three literals that are satisfiable exactly if the formula is."
        ),
        reduction!(
            "to_clique",
            Clique,
            "formula { (x | y | z) & (!x | !y | z) & (x | y | !z) }",
            "The clique problem for a formula, by way of 3SAT if its clauses are longer."
        ),
        reduction!(
            "to_independent_set",
            IndependentSet,
            "clique(graph { a - b - c - a; c - d }, 3)",
            "The independent set problem for a clique problem or a formula."
        ),
        reduction!(
            "to_node_cover",
            NodeCover,
            "clique(graph { a - b - c - a; c - d }, 3)",
            "The node cover problem for a clique or independent set problem, or for a formula."
        ),
        reduction!(
            "to_directed_hamiltonian",
            DirectedHamiltonian,
            "formula { (x | y) & (!x | !y) }",
            "The directed Hamiltonian circuit problem for a formula."
        ),
        reduction!(
            "to_hamiltonian",
            Hamiltonian,
            "hamiltonian(graph { a -> b -> c -> a; a -> c })",
            "The undirected Hamiltonian circuit problem for a directed one, or for a formula."
        ),
        reduction!(
            "to_tsp",
            Tsp,
            "hamiltonian(graph { a - b - c - d - a; a - c })",
            "The travelling salesman problem for a Hamiltonian circuit problem, or for a formula."
        ),
        Builtin {
            name: "cook",
            summary: "Cook's formula, which is satisfiable exactly if M can accept w within so \
                      many steps. `solve` shows the tableau.",
            example: "M = tm { start p; accept f; p -> p : a / a, R; p -> f : _ / _, L }\n\
                      solve(cook(M, \"aa\", 3))",
            run: &typed(["M", "w", "steps"], cook),
        },
    ],
};

fn reduce(call: &Call, given: &Arg<AProblem>, target: Target) -> Result<Value> {
    let steps = complexity::reduce(&given.problem, target, call.budget())
        .map_err(|error| given.argument.blame(error))?;
    if steps.is_empty() {
        call.note("It has this form already, so nothing changes.");
    }
    let problem = steps
        .last()
        .map_or(&given.problem, |last| last.to())
        .clone();
    let history = [given.history.clone(), steps].concat();
    call.explain(|| Ok(view::reductions::working(&history, given.history.len())))?;
    Ok(Instance {
        problem,
        history,
        cook: given.cook.clone(),
    }
    .into())
}

fn cook(
    call: &Call,
    machine: Arg<ATuringMachine>,
    word: Arg<AWord>,
    steps: Arg<ACount>,
) -> Result<Value> {
    let word = input(call, &machine, &word)?;
    let tableau = complexity::cook(&machine, &word, *steps, call.budget())?;
    call.explain(|| Ok(view::cook::working(&tableau)))?;
    Ok(Instance {
        problem: Problem::Sat(tableau.formula()),
        history: Vec::new(),
        cook: Some(Arc::new(tableau)),
    }
    .into())
}
