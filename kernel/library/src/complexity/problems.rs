//! The functions that pose a problem.

use deltahat_core::Result;
use deltahat_core::complexity::{Graph, Problem, SetFamily};
use deltahat_lang::types::{ACount, ANumber, SomeNames, Type};
use deltahat_lang::{Arg, Argument, Builtin, Call, Topic, Value, options, takes, typed};

use super::graphs::AGraph;
use super::instance::Instance;

takes! {
    /// Sets, each with its name.
    AFamily: Vec<(String, Value)> = Type::new("sets, as in {A -> {1, 2}, B -> {3}}", is_family),
    named_sets
}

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
            run: &typed(
                ["G", "k"],
                |_: &Call, graph: Arg<AGraph>, bound: Arg<ACount>| {
                    pose(
                        $problem(Graph::clone(&graph), Some(*bound)),
                        &graph.argument,
                    )
                },
            ),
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
            run: &typed(["G"], |_: &Call, graph: Arg<AGraph>| {
                pose($problem(Graph::clone(&graph), None), &graph.argument)
            }),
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
            run: &typed(["G"], hamiltonian),
        },
        Builtin {
            name: "tsp",
            summary: "The travelling salesman problem: is there a Hamiltonian circuit of weight \
                      at most k?",
            example: "solve(tsp(graph { a - b - c - d - a : 2; a - c : 1 }, 8))",
            run: &typed(["G", "k"], tsp),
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
            run: &typed(["H", "G"], subgraph),
        },
        Builtin {
            name: "exact_cover",
            summary: "The problem: do some of the sets hold each element exactly once? Sets in a \
                      list are S1, S2, ….",
            example: "solve(exact_cover({A -> {1, 2}, B -> {2, 3}, C -> {3, 4}}))",
            run: &typed(["sets"], exact_cover),
        },
    ],
};

/// A fault in `problem` is blamed on `given`.
fn pose(problem: Problem, given: &Argument) -> Result<Value> {
    problem.validate().map_err(|error| given.blame(error))?;
    Ok(Instance::new(problem).into())
}

fn hamiltonian(_: &Call, graph: Arg<AGraph>) -> Result<Value> {
    pose(Problem::Hamiltonian(Graph::clone(&graph)), &graph.argument)
}

fn tsp(_: &Call, graph: Arg<AGraph>, bound: Arg<ANumber>) -> Result<Value> {
    let Ok(most) = i64::try_from(&bound.content) else {
        return Err(bound
            .error("this bound is out of range")
            .with_hint("leave it out"));
    };
    pose(
        Problem::Tsp(Graph::clone(&graph), Some(most)),
        &graph.argument,
    )
}

fn subgraph(_: &Call, pattern: Arg<AGraph>, host: Arg<AGraph>) -> Result<Value> {
    let problem = Problem::Subgraph(Graph::clone(&pattern), Graph::clone(&host));
    pose(problem, &pattern.argument)
}

fn is_family(family: &Value) -> bool {
    let is_set = |value: &Value| value.members().is_some();
    match family {
        Value::Map(pairs) => pairs.iter().all(|(_, set)| is_set(set)),
        _ => family.members().is_some_and(|sets| sets.iter().all(is_set)),
    }
}

/// Sets in a list are called S1, S2 and so on.
fn named_sets(family: &Argument) -> Result<Vec<(String, Value)>> {
    if let Value::Map(pairs) = &family.value {
        return Ok(pairs.to_vec());
    }
    let names = (1..).map(|number| format!("S{number}"));
    Ok(names.zip(family.members()?).collect())
}

options! {
    struct Covering {
        /// the elements to cover; by default all that the sets have
        over: SomeNames,
    }
}

fn exact_cover(_: &Call, given: Arg<AFamily>, options: Covering) -> Result<Value> {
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
    let members = |set: &Value| {
        set.members()
            .unwrap_or_default()
            .iter()
            .map(element)
            .collect::<Result<Vec<_>>>()
    };
    let sets = given
        .iter()
        .map(|(name, set)| Ok((name.clone(), members(set)?)))
        .collect::<Result<_>>()?;
    if let Some(over) = options.over.given()
        && over.iter().any(String::is_empty)
    {
        return Err(over
            .error("an element is a number or a name")
            .with_hint("write over={1, 2, 3}"));
    }
    let family = SetFamily::new(sets, options.over.get())?;
    pose(Problem::ExactCover(family), &given.argument)
}
