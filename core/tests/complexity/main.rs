//! Solvers against exhaustive search, and reductions against the solvers.

mod formulas;
mod graphs;
mod reductions;

use deltahat_core::complexity::{Assignment, Certificate, Formula, Graph, Problem, solve, verify};
use deltahat_core::{Budget, Random};

fn formula(text: &str) -> Formula {
    Formula::parse(text, &Budget::default())
        .unwrap_or_else(|error| panic!("{text}: {error}"))
        .value
}

fn graph(text: &str) -> Graph {
    Graph::parse(text, &Budget::default())
        .unwrap_or_else(|error| panic!("{text}: {error}"))
        .value
}

fn random_formula(random: &mut Random, depth: usize) -> String {
    if depth == 0 || random.chance(10) {
        return (*random.pick(&["x", "y1", "z", "¬x", "¬y1", "¬z", "x", "z", "true", "false"]))
            .to_owned();
    }
    let one = random_formula(random, depth - 1);
    let other = random_formula(random, depth - 1);
    format!(
        "{}({one} {} {other})",
        random.pick(&["", "", "¬"]),
        random.pick(&["∧", "∧", "∧", "∨", "∨", "→", "↔", "⊕"])
    )
}

fn random_clauses(random: &mut Random, count: usize, longest: usize) -> Formula {
    let mut clause = |_| {
        let literals =
            (0..=random.below(longest)).map(|_| *random.pick(&["x", "y", "z", "¬x", "¬y", "¬z"]));
        format!("({})", literals.collect::<Vec<_>>().join(" ∨ "))
    };
    formula(&(0..count).map(&mut clause).collect::<Vec<_>>().join(" ∧ "))
}

fn random_graph(
    random: &mut Random,
    most_nodes: usize,
    is_directed: bool,
    is_weighted: bool,
) -> Graph {
    let len = random.below(most_nodes + 1);
    let density = 30 + random.below(65);
    let mut text = format!("{}directed", if is_directed { "" } else { "un" });
    for node in 0..len {
        text += &format!("; {node}");
    }
    for (from, to) in (0..len).flat_map(|from| (0..len).map(move |to| (from, to))) {
        if (from < to || (is_directed && from > to)) && random.chance(density) {
            let weight = if is_weighted {
                format!(" : {}", random.below(7) as i64 - 1)
            } else {
                String::new()
            };
            text += &format!(
                "\n{from} {} {to}{weight}",
                if is_directed { "->" } else { "-" }
            );
        }
    }
    graph(&text)
}

fn assignments(formula: &Formula) -> impl Iterator<Item = Assignment> {
    let names = formula.variables();
    (0..1 << names.len()).map(move |bits| {
        names
            .iter()
            .zip(0..)
            .map(|(name, at)| (name.clone(), bits >> at & 1 == 1))
            .collect()
    })
}

fn is_valid(problem: &Problem, certificate: &Certificate) -> bool {
    verify(problem, certificate, &Budget::default())
        .unwrap()
        .iter()
        .all(|condition| condition.holds)
}

/// The solver's certificate, which the checker must accept.
fn solved(problem: &Problem) -> Option<Certificate> {
    solve(problem, &Budget::default())
        .unwrap()
        .inspect(|found| assert!(is_valid(problem, found), "{problem:?}"))
}
