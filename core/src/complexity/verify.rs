//! Checking a certificate, in polynomial time.

use std::collections::BTreeSet;

use super::{Assignment, Certificate, Connective, Formula, Graph, Problem, SetFamily};
use crate::{Budget, Error, Result};

/// A false part of a formula is shown only if it is smaller than this.
const TOO_LARGE_TO_QUOTE: usize = 60;

/// One thing that a certificate must satisfy.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Condition {
    /// Whether it does.
    pub holds: bool,
    /// A sentence that says so, or that names the first fault.
    pub finding: String,
}

fn holds(finding: String) -> Condition {
    Condition {
        holds: true,
        finding,
    }
}

fn fails(finding: String) -> Condition {
    Condition {
        holds: false,
        finding,
    }
}

fn unless(fault: Option<String>, otherwise: &str) -> Condition {
    match fault {
        Some(fault) => fails(fault),
        None => holds(otherwise.to_owned()),
    }
}

/// The conditions that `certificate` must meet to show that the answer to `problem` is yes. For an
/// optimisation problem they show only that it is a solution. Fails if it has the wrong form.
pub fn verify(
    problem: &Problem,
    certificate: &Certificate,
    budget: &Budget,
) -> Result<Vec<Condition>> {
    problem.validate()?;
    budget.tick()?;
    let within = |items: &[usize], len: usize| items.iter().all(|&item| item < len);
    Ok(match (problem, certificate) {
        (Problem::Sat(formula), Certificate::Assignment(assignment)) => {
            satisfaction(formula, assignment)
        }
        (
            Problem::Clique(graph, least) | Problem::IndependentSet(graph, least),
            Certificate::Members(nodes),
        ) if within(nodes, graph.len()) => {
            let nodes: BTreeSet<usize> = nodes.iter().copied().collect();
            let joined = matches!(problem, Problem::Clique(..));
            vec![
                every_pair(graph, &nodes, joined, budget)?,
                at_least("The number of nodes", nodes.len(), *least),
            ]
        }
        (Problem::NodeCover(graph, most), Certificate::Members(nodes))
            if within(nodes, graph.len()) =>
        {
            node_cover(graph, nodes, *most)
        }
        (Problem::Colouring(graph, most), Certificate::Labels(colours))
            if colours.len() == graph.len() =>
        {
            colouring(graph, colours, *most)
        }
        (Problem::Hamiltonian(graph), Certificate::Circuit(nodes))
            if within(nodes, graph.len()) =>
        {
            circuit(graph, nodes)
        }
        (Problem::Tsp(graph, most), Certificate::Circuit(nodes)) if within(nodes, graph.len()) => {
            tour(graph, nodes, *most)
        }
        (Problem::Subgraph(pattern, host), Certificate::Labels(images))
            if images.len() == pattern.len() && within(images, host.len()) =>
        {
            embedding(pattern, host, images)
        }
        (Problem::ExactCover(family), Certificate::Members(sets))
            if within(sets, family.sets().len()) =>
        {
            cover(family, sets)
        }
        _ => {
            return Err(Error::new(
                "this certificate does not have the form that the problem needs",
            ));
        }
    })
}

fn satisfaction(formula: &Formula, assignment: &Assignment) -> Vec<Condition> {
    let failed = formula
        .parts(Connective::And)
        .iter()
        .find(|part| !part.evaluate(assignment));
    let fault = failed.map(|part| match part.size() {
        ..TOO_LARGE_TO_QUOTE => format!("The assignment makes {part} false."),
        _ => "The assignment makes the formula false.".to_owned(),
    });
    vec![unless(fault, "The assignment makes the formula true.")]
}

/// That every two of `nodes` are `joined`, or else that no two are.
fn every_pair(
    graph: &Graph,
    nodes: &BTreeSet<usize>,
    joined: bool,
    budget: &Budget,
) -> Result<Condition> {
    for &one in nodes {
        budget.tick()?;
        for &other in nodes.range(one + 1..) {
            if graph.weight(one, other).is_some() != joined {
                let verb = if joined {
                    "No edge joins"
                } else {
                    "An edge joins"
                };
                return Ok(fails(format!(
                    "{verb} {} and {}.",
                    graph.name(one),
                    graph.name(other)
                )));
            }
        }
    }
    let how_many = if joined { "Every" } else { "No" };
    Ok(holds(format!("{how_many} two of the nodes are joined.")))
}

fn node_cover(graph: &Graph, nodes: &[usize], most: Option<usize>) -> Vec<Condition> {
    let nodes: BTreeSet<usize> = nodes.iter().copied().collect();
    let bare = graph
        .edges()
        .iter()
        .find(|edge| !nodes.contains(&edge.from) && !nodes.contains(&edge.to));
    let fault = bare.map(|edge| {
        format!(
            "The edge {} is not covered.",
            ends(graph, edge.from, edge.to)
        )
    });
    vec![
        unless(fault, "Every edge has an end among the nodes."),
        at_most("The number of nodes", nodes.len(), most),
    ]
}

fn colouring(graph: &Graph, colours: &[usize], most: Option<usize>) -> Vec<Condition> {
    let clash = graph
        .edges()
        .iter()
        .find(|edge| colours[edge.from] == colours[edge.to]);
    let fault = clash.map(|edge| {
        format!(
            "Both ends of {} have the same colour.",
            ends(graph, edge.from, edge.to)
        )
    });
    let used = colours.iter().collect::<BTreeSet<_>>().len();
    vec![
        unless(fault, "The ends of every edge differ in colour."),
        at_most("The number of colours", used, most),
    ]
}

fn tour(graph: &Graph, nodes: &[usize], most: Option<i64>) -> Vec<Condition> {
    let mut conditions = circuit(graph, nodes);
    let weight: Option<i64> = legs(nodes).map(|(from, to)| graph.weight(from, to)).sum();
    if let Some(weight) = weight {
        conditions.push(at_most("The total weight", weight, most));
    }
    conditions
}

fn embedding(pattern: &Graph, host: &Graph, images: &[usize]) -> Vec<Condition> {
    let shared =
        first_repeat(images).map(|node| format!("Two nodes have the image {}.", host.name(node)));
    let lost = pattern
        .edges()
        .iter()
        .find(|edge| host.weight(images[edge.from], images[edge.to]).is_none());
    let fault = lost.map(|edge| {
        let image = ends(host, images[edge.from], images[edge.to]);
        let edge = ends(pattern, edge.from, edge.to);
        format!("The edge {edge} goes to {image}, which is not an edge.")
    });
    vec![
        unless(shared, "Different nodes have different images."),
        unless(fault, "Every edge goes to an edge."),
    ]
}

/// Each node of a circuit with the next.
pub(super) fn legs(nodes: &[usize]) -> impl Iterator<Item = (usize, usize)> {
    nodes
        .iter()
        .copied()
        .zip(nodes.iter().copied().cycle().skip(1))
}

fn ends(graph: &Graph, from: usize, to: usize) -> String {
    format!(
        "{} {} {}",
        graph.name(from),
        if graph.is_directed() { "→" } else { "–" },
        graph.name(to)
    )
}

fn first_repeat(items: &[usize]) -> Option<usize> {
    let mut seen = BTreeSet::new();
    items.iter().copied().find(|item| !seen.insert(*item))
}

fn at_least(what: &str, value: usize, bound: Option<usize>) -> Condition {
    match bound {
        None => holds(format!("{what} is {value}.")),
        Some(bound) if value >= bound => {
            holds(format!("{what} is {value}, which is at least {bound}."))
        }
        Some(bound) => fails(format!("{what} is {value}, which is less than {bound}.")),
    }
}

fn at_most<T: Ord + std::fmt::Display>(what: &str, value: T, bound: Option<T>) -> Condition {
    match bound {
        None => holds(format!("{what} is {value}.")),
        Some(bound) if value <= bound => {
            holds(format!("{what} is {value}, which is at most {bound}."))
        }
        Some(bound) => fails(format!("{what} is {value}, which is more than {bound}.")),
    }
}

fn circuit(graph: &Graph, nodes: &[usize]) -> Vec<Condition> {
    let visited: BTreeSet<usize> = nodes.iter().copied().collect();
    let repeated =
        first_repeat(nodes).map(|node| format!("The circuit visits {} twice.", graph.name(node)));
    let missed = (0..graph.len()).find(|node| !visited.contains(node));
    let missed = missed.map(|node| format!("The circuit misses {}.", graph.name(node)));
    let fewest = graph.shortest_circuit();
    let short = (nodes.len() < fewest).then(|| format!("A circuit has at least {fewest} nodes."));
    let gap = legs(nodes).find(|&(from, to)| graph.weight(from, to).is_none());
    let gap = gap.map(|(from, to)| format!("There is no edge {}.", ends(graph, from, to)));
    vec![
        unless(repeated.or(missed), "The circuit visits every node once."),
        unless(
            short.or(gap),
            "Each step, and the return to the start, is an edge.",
        ),
    ]
}

fn cover(family: &SetFamily, sets: &[usize]) -> Vec<Condition> {
    let mut counts = vec![0_usize; family.elements().len()];
    for &set in sets.iter().collect::<BTreeSet<_>>() {
        for &element in &family.sets()[set].1 {
            counts[element] += 1;
        }
    }
    let first = |is_wrong: fn(&usize) -> bool| {
        counts
            .iter()
            .position(is_wrong)
            .map(|element| &family.elements()[element])
    };
    vec![
        unless(
            first(|count| *count == 0).map(|name| format!("No set has {name}.")),
            "Every element is in one of the sets.",
        ),
        unless(
            first(|count| *count > 1).map(|name| format!("Two sets have {name}.")),
            "No element is in two of them.",
        ),
    ]
}
