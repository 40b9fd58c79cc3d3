//! Checking a certificate, in polynomial time.

use std::collections::BTreeSet;

use super::{Certificate, Connective, Graph, Problem, SetFamily};
use crate::{Budget, Error, Result};

/// One thing that a certificate must satisfy.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Condition {
    /// Whether it does.
    pub holds: bool,
    /// A sentence that says so, or that names the first fault.
    pub finding: String,
}

fn unless(fault: Option<String>, otherwise: &str) -> Condition {
    Condition {
        holds: fault.is_none(),
        finding: fault.unwrap_or_else(|| otherwise.to_owned()),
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
            let failed = formula
                .parts(Connective::And)
                .iter()
                .find(|part| !part.evaluate(assignment));
            let fault = failed.map(|part| match part.size() {
                ..60 => format!("The assignment makes {part} false."),
                _ => "The assignment makes the formula false.".to_owned(),
            });
            vec![unless(fault, "The assignment makes the formula true.")]
        }
        (
            Problem::Clique(graph, least) | Problem::IndependentSet(graph, least),
            Certificate::Members(nodes),
        ) if within(nodes, graph.len()) => {
            let nodes = nodes.iter().copied().collect::<BTreeSet<_>>();
            let wanted = matches!(problem, Problem::Clique(..));
            let mut fault = None;
            for &one in &nodes {
                budget.tick()?;
                let odd = nodes
                    .range(one + 1..)
                    .find(|&&other| graph.weight(one, other).is_some() != wanted);
                if let Some(&other) = odd {
                    let verb = if wanted {
                        "No edge joins"
                    } else {
                        "An edge joins"
                    };
                    fault = Some(format!(
                        "{verb} {} and {}.",
                        graph.name(one),
                        graph.name(other)
                    ));
                    break;
                }
            }
            let fine = if wanted {
                "Every two of the nodes are joined."
            } else {
                "No two of the nodes are joined."
            };
            vec![
                unless(fault, fine),
                measure("The number of nodes", nodes.len(), *least, true),
            ]
        }
        (Problem::NodeCover(graph, most), Certificate::Members(nodes))
            if within(nodes, graph.len()) =>
        {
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
                measure("The number of nodes", nodes.len(), *most, false),
            ]
        }
        (Problem::Colouring(graph, most), Certificate::Labels(colours))
            if colours.len() == graph.len() =>
        {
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
                measure("The number of colours", used, *most, false),
            ]
        }
        (Problem::Hamiltonian(graph), Certificate::Circuit(nodes))
            if within(nodes, graph.len()) =>
        {
            circuit(graph, nodes)
        }
        (Problem::Tsp(graph, most), Certificate::Circuit(nodes)) if within(nodes, graph.len()) => {
            let weight: Option<i64> = legs(nodes).map(|(from, to)| graph.weight(from, to)).sum();
            let within_bound =
                weight.map(|weight| measure("The total weight", weight, *most, false));
            circuit(graph, nodes)
                .into_iter()
                .chain(within_bound)
                .collect()
        }
        (Problem::Subgraph(pattern, host), Certificate::Labels(images))
            if images.len() == pattern.len() && within(images, host.len()) =>
        {
            let shared = first_repeat(images)
                .map(|node| format!("Two nodes have the image {}.", host.name(node)));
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

fn measure<T: Ord + std::fmt::Display>(
    what: &str,
    value: T,
    bound: Option<T>,
    is_lower_bound: bool,
) -> Condition {
    let Some(bound) = bound else {
        return unless(None, &format!("{what} is {value}."));
    };
    let holds = if is_lower_bound {
        value >= bound
    } else {
        value <= bound
    };
    let relation = if is_lower_bound {
        if holds { "at least" } else { "less than" }
    } else if holds {
        "at most"
    } else {
        "more than"
    };
    Condition {
        holds,
        finding: format!("{what} is {value}, which is {relation} {bound}."),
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
        for &element in family.sets()[set].1.iter() {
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
