//! The functions that pose a problem.

use deltahat_core::Result;
use deltahat_core::complexity::{Graph, Problem, SetFamily};
use deltahat_lang::types::Type;
use deltahat_lang::{Argument, Builtin, Call, Topic, Value};

use super::{GRAPH, Instance};
use crate::legacy::{NAMES, NUMBER, Opt, Positional, Untyped};

const FAMILY: Type = Type::new(
    "sets, as in {A -> {1, 2}, B -> {3}}",
    |family| match family {
        Value::Map(pairs) => pairs.iter().all(|(_, set)| set.members().is_some()),
        _ => family
            .members()
            .is_some_and(|sets| sets.iter().all(|set| set.members().is_some())),
    },
);

/// The yes-or-no form of a problem about a graph.
macro_rules! bounded {
    ($name:literal, $problem:expr, $bound:literal, $summary:literal) => {
        Builtin {
            name: $name,
            summary: $summary,
            example: concat!(
                "solve(",
                $name,
                "(graph { a - b - c - a; c - d }, ",
                $bound,
                "))"
            ),
            run: &Untyped {
                params: &[("G", GRAPH), ("k", NUMBER)],
                options: &[],
                run: |call| pose(call, $problem(graph(call, 0)?, Some(call.count(1)?))),
            },
        }
    };
}

/// The form that asks for the best bound.
macro_rules! best {
    ($name:literal, $problem:expr, $summary:literal) => {
        Builtin {
            name: $name,
            summary: $summary,
            example: concat!(
                "solve(",
                $name,
                "(graph { a - b - c - d - a : 2; a - c : 1 }))"
            ),
            run: &Untyped {
                params: &[("G", GRAPH)],
                options: &[],
                run: |call| pose(call, $problem(graph(call, 0)?, None)),
            },
        }
    };
}

pub const TOPIC: Topic = Topic {
    title: "NP-complete problems",
    blocks: &[],
    builtins: &[
        bounded!(
            "clique",
            Problem::Clique,
            3,
            "The problem: are k nodes all joined to each other?"
        ),
        best!(
            "clique",
            Problem::Clique,
            "The problem of finding a largest clique."
        ),
        bounded!(
            "independent_set",
            Problem::IndependentSet,
            2,
            "The problem: are there k nodes with no edge among them?"
        ),
        best!(
            "independent_set",
            Problem::IndependentSet,
            "The problem of finding a largest independent set."
        ),
        bounded!(
            "node_cover",
            Problem::NodeCover,
            2,
            "The node (vertex) cover problem: do at most k nodes touch every edge?"
        ),
        best!(
            "node_cover",
            Problem::NodeCover,
            "The problem of finding a smallest node cover."
        ),
        bounded!(
            "colouring",
            Problem::Colouring,
            3,
            "The problem: can k colours make the ends of every edge differ?"
        ),
        best!(
            "colouring",
            Problem::Colouring,
            "The problem of finding a colouring with the fewest colours."
        ),
        Builtin {
            name: "hamiltonian",
            summary: "The problem: does a circuit pass through every node once? G may be directed.",
            example: "solve(hamiltonian(graph { a -> b -> c -> a; a -> c }))",
            run: &Untyped {
                params: &[("G", GRAPH)],
                options: &[],
                run: |call| pose(call, Problem::Hamiltonian(graph(call, 0)?)),
            },
        },
        Builtin {
            name: "tsp",
            summary: "The travelling salesman problem: is there a Hamiltonian circuit of weight \
                      at most k?",
            example: "solve(tsp(graph { a - b - c - d - a : 2; a - c : 1 }, 8))",
            run: &Untyped {
                params: &[("G", GRAPH), ("k", NUMBER)],
                options: &[],
                run: tsp,
            },
        },
        best!(
            "tsp",
            Problem::Tsp,
            "The problem of finding a lightest Hamiltonian circuit."
        ),
        Builtin {
            name: "subgraph",
            summary: "The subgraph isomorphism problem: does G contain a copy of H? The copy may \
                      have further edges.",
            example: "solve(subgraph(graph { x - y - z - x }, graph { a - b - c - d - b }))",
            run: &Untyped {
                params: &[("H", GRAPH), ("G", GRAPH)],
                options: &[],
                run: |call| pose(call, Problem::Subgraph(graph(call, 0)?, graph(call, 1)?)),
            },
        },
        Builtin {
            name: "exact_cover",
            summary: "The problem: do some of the sets hold each element exactly once? Sets in a \
                      list are S1, S2, ….",
            example: "solve(exact_cover({A -> {1, 2}, B -> {2, 3}, C -> {3, 4}}))",
            run: &Untyped {
                params: &[("sets", FAMILY)],
                options: &[Opt::of(
                    "over",
                    NAMES,
                    "the elements to cover; by default all that the sets have",
                )],
                run: exact_cover,
            },
        },
    ],
};

fn graph(call: &Call, index: usize) -> Result<Graph> {
    Ok(Graph::clone(&*call.get(index)?))
}

fn pose(call: &Call, problem: Problem) -> Result<Value> {
    problem
        .validate()
        .map_err(|error| call.argument(0).blame(error))?;
    Ok(Instance::new(problem).into())
}

fn tsp(call: &Call) -> Result<Value> {
    let bound = if let Value::Number(bound) = call.value(1) {
        i64::try_from(bound).ok()
    } else {
        None
    };
    let bound = bound.ok_or_else(|| {
        call.argument(1)
            .error("this bound is out of range")
            .with_hint("leave it out")
    })?;
    pose(call, Problem::Tsp(graph(call, 0)?, Some(bound)))
}

fn exact_cover(call: &Call) -> Result<Value> {
    let given = call.argument(0);
    let element = |member: &Value| match member {
        Value::Number(number) => Ok(number.to_string()),
        _ => member
            .text()
            .filter(|name| !name.is_empty())
            .ok_or_else(|| {
                given
                    .error("an element is a number or a name")
                    .with_hint("write the sets as {A -> {1, 2}, B -> {3}}")
            }),
    };
    let named: Vec<(String, Value)> = match &given.value {
        Value::Map(pairs) => pairs.to_vec(),
        listed => (1..)
            .map(|number| format!("S{number}"))
            .zip(listed.members().unwrap_or_default().to_vec())
            .collect(),
    };
    let members = |set: &Value| {
        set.members()
            .unwrap_or_default()
            .iter()
            .map(element)
            .collect::<Result<Vec<_>>>()
    };
    let sets = named
        .into_iter()
        .map(|(name, set)| Ok((name, members(&set)?)))
        .collect::<Result<_>>()?;
    if let Some(over) = call
        .option("over")
        .filter(|over| over.names().iter().any(String::is_empty))
    {
        return Err(over
            .error("an element is a number or a name")
            .with_hint("write over={1, 2, 3}"));
    }
    pose(
        call,
        Problem::ExactCover(SetFamily::new(
            sets,
            call.option("over").map(Argument::names),
        )?),
    )
}
