//! Searching for a certificate.

use std::collections::HashMap;

use super::sat::{self, Solver};
use super::{Certificate, Graph, Problem, SetFamily, circuits, clique};
use crate::{Budget, Result};

/// A certificate, or `None` if it is proved that there is none. For an optimisation problem it is
/// a best one. A search that reaches [`Limit::Search`](crate::Limit::Search) fails.
///
/// ```
/// use deltahat_core::Budget;
/// use deltahat_core::complexity::{Certificate, Graph, Problem, solve};
///
/// let budget = Budget::default();
/// let graph = Graph::parse("a - b - c - a; c - d", &budget)?.value;
/// let largest = solve(&Problem::Clique(graph, None), &budget)?;
/// assert_eq!(largest, Some(Certificate::Members(vec![0, 1, 2])));
/// # Ok::<(), deltahat_core::Error>(())
/// ```
pub fn solve(problem: &Problem, budget: &Budget) -> Result<Option<Certificate>> {
    problem.validate()?;
    Ok(match problem {
        Problem::Sat(formula) => sat::satisfy(formula, budget)?.map(Certificate::Assignment),
        Problem::Clique(graph, least) => {
            clique::find(graph, false, *least, budget)?.map(Certificate::Members)
        }
        Problem::IndependentSet(graph, least) => {
            clique::find(graph, true, *least, budget)?.map(Certificate::Members)
        }
        Problem::NodeCover(graph, most) => {
            let outside = clique::find(
                graph,
                true,
                most.map(|most| graph.len().saturating_sub(most)),
                budget,
            )?;
            outside.map(|outside| Certificate::Members(others(graph, &outside)))
        }
        Problem::Colouring(graph, most) => {
            colouring(graph, *most, budget)?.map(Certificate::Labels)
        }
        Problem::Hamiltonian(graph) => {
            circuits::hamiltonian(graph, budget)?.map(Certificate::Circuit)
        }
        Problem::Tsp(graph, most) => {
            circuits::tour(graph, *most, budget)?.map(Certificate::Circuit)
        }
        Problem::Subgraph(pattern, host) => {
            embedding(pattern, host, budget)?.map(Certificate::Labels)
        }
        Problem::ExactCover(family) => exact_cover(family, budget)?.map(Certificate::Members),
    })
}

/// The nodes that are not in `nodes`.
pub(super) fn others(graph: &Graph, nodes: &[usize]) -> Vec<usize> {
    let mut is_listed = vec![false; graph.len()];
    for &node in nodes {
        is_listed[node] = true;
    }
    (0..graph.len()).filter(|&node| !is_listed[node]).collect()
}

fn colouring(graph: &Graph, most: Option<usize>, budget: &Budget) -> Result<Option<Vec<usize>>> {
    // A clique needs a colour for each node, and fixing those spares the solver their permutations.
    let clique = clique::find(graph, false, None, budget)?.unwrap_or_default();
    let always_enough = graph
        .successors()
        .iter()
        .map(|neighbours| neighbours.len() + 1)
        .max()
        .unwrap_or(0);
    let counts = match most.map(|most| most.min(always_enough)) {
        Some(most) => most.max(clique.len())..=most,
        None => clique.len()..=always_enough,
    };
    for count in counts {
        let mut solver = Solver::new(budget);
        // `has[node][colour]`: every node has a colour, and the ends of an edge share none.
        let has = (0..graph.len())
            .map(|_| solver.fresh(count))
            .collect::<Result<Vec<_>>>()?;
        for colours in &has {
            solver.require(colours.iter().copied())?;
        }
        for (colour, &node) in clique.iter().enumerate() {
            solver.require([has[node][colour]])?;
        }
        for edge in graph.edges() {
            for (&one, &other) in has[edge.from].iter().zip(&has[edge.to]) {
                solver.require([!one, !other])?;
            }
        }
        if solver.solve()? {
            let mut numbers = HashMap::new();
            let in_order_of_use = |colours: &Vec<_>| {
                let next = numbers.len();
                *numbers.entry(solver.chosen(colours)).or_insert(next)
            };
            return Ok(Some(has.iter().map(in_order_of_use).collect()));
        }
    }
    Ok(None)
}

fn embedding(pattern: &Graph, host: &Graph, budget: &Budget) -> Result<Option<Vec<usize>>> {
    if pattern.len() > host.len() || pattern.edges().len() > host.edges().len() {
        return Ok(None);
    }
    let mut solver = Solver::new(budget);
    let own = pattern.successors();
    let around = host.successors();
    let goes_to = (0..pattern.len())
        .map(|_| solver.fresh(host.len()))
        .collect::<Result<Vec<_>>>()?;
    for images in &goes_to {
        solver.exactly_one(images)?;
    }
    for (image, onward) in around.iter().enumerate() {
        // No two nodes share an image.
        let sent_here: Vec<_> = goes_to.iter().map(|images| images[image]).collect();
        solver.at_most_one(&sent_here)?;
        for (node, neighbours) in own.iter().enumerate() {
            if neighbours.len() > onward.len() {
                solver.require([!goes_to[node][image]])?;
            }
            for &neighbour in neighbours {
                // If the node goes here, its neighbour goes next door.
                let next_door = onward.iter().map(|&next| goes_to[neighbour][next]);
                solver.require(next_door.chain([!goes_to[node][image]]))?;
            }
        }
    }
    Ok(solver
        .solve()?
        .then(|| goes_to.iter().map(|images| solver.chosen(images)).collect()))
}

fn exact_cover(family: &SetFamily, budget: &Budget) -> Result<Option<Vec<usize>>> {
    let mut solver = Solver::new(budget);
    let is_taken = solver.fresh(family.sets().len())?;
    let mut holders = vec![Vec::new(); family.elements().len()];
    for ((_, members), &taken) in family.sets().iter().zip(&is_taken) {
        for &element in members {
            holders[element].push(taken);
        }
    }
    for sets in &holders {
        solver.exactly_one(sets)?;
    }
    Ok(solver.solve()?.then(|| {
        (0..is_taken.len())
            .filter(|&set| solver.is_true(is_taken[set]))
            .collect()
    }))
}
