//! Hamiltonian circuits and the travelling salesman.

use super::sat::Solver;
use super::{Graph, GraphEdge};
use crate::{Budget, Limit, Result};

/// The solver gives each node a successor. While that makes several small circuits, it is told
/// that some edge must leave each of them, and tries again.
pub(super) fn hamiltonian(graph: &Graph, budget: &Budget) -> Result<Option<Vec<usize>>> {
    if graph.len() < graph.shortest_circuit() {
        return Ok(None);
    }
    let successors = graph.successors();
    let mut solver = Solver::new(budget);
    let leaving = successors
        .iter()
        .map(|targets| solver.fresh(targets.len()))
        .collect::<Result<Vec<_>>>()?;
    let mut entering = vec![Vec::new(); graph.len()];
    for (from, targets) in successors.iter().enumerate() {
        for (&to, &taken) in targets.iter().zip(&leaving[from]) {
            entering[to].push(taken);
            // Going straight back would close a circuit of two nodes.
            let back = successors[to].iter().position(|&node| node == from);
            if graph.len() > 2
                && let Some(back) = back
            {
                solver.require([!taken, !leaving[to][back]])?;
            }
        }
    }
    for edges in leaving.iter().chain(&entering) {
        solver.exactly_one(edges)?;
    }
    let mut rounds = 0;
    while solver.solve()? {
        rounds += 1;
        budget.check(Limit::Search, rounds)?;
        let next: Vec<usize> = (0..graph.len())
            .map(|node| successors[node][solver.chosen(&leaving[node])])
            .collect();
        let mut circuit_of = vec![None; graph.len()];
        for first in 0..graph.len() {
            if circuit_of[first].is_some() {
                continue;
            }
            let circuit: Vec<usize> =
                std::iter::successors(Some(first), |&at| Some(next[at]).filter(|&to| to != first))
                    .collect();
            if circuit.len() == graph.len() {
                return Ok(Some(circuit));
            }
            for &node in &circuit {
                circuit_of[node] = Some(first);
            }
            let edges = circuit
                .iter()
                .flat_map(|&node| successors[node].iter().zip(&leaving[node]));
            solver.require(
                edges
                    .filter(|(to, _)| circuit_of[**to] != Some(first))
                    .map(|(_, &taken)| taken),
            )?;
        }
    }
    Ok(None)
}

/// A Hamiltonian circuit of weight at most `bound`; with no bound, a lightest one.
pub(super) fn tour(
    graph: &Graph,
    bound: Option<i64>,
    budget: &Budget,
) -> Result<Option<Vec<usize>>> {
    let len = graph.len() as i128;
    let lightest = graph
        .edges()
        .iter()
        .map(|edge| i128::from(edge.weight))
        .min()
        .unwrap_or(0);
    let limit = bound.map_or(i128::MAX, i128::from);
    let is_affordable = |edge: &&GraphEdge| i128::from(edge.weight) + (len - 1) * lightest <= limit;
    let affordable = graph.edges().iter().filter(is_affordable);
    let usable = graph.with_edges(affordable.copied().collect(), true);
    // If every circuit of the usable edges is good enough, the weights no longer matter.
    let good_enough = bound.map_or(len * lightest, i128::from);
    let is_light = |edge: &GraphEdge| len * i128::from(edge.weight) <= good_enough;
    if graph.len() < graph.shortest_circuit() || usable.edges().iter().all(is_light) {
        return hamiltonian(&usable, budget);
    }
    Ok(held_karp(&usable, budget)?
        .filter(|(weight, _)| i128::from(*weight) <= limit)
        .map(|(_, circuit)| circuit))
}

/// A set of nodes, with a bit for each. So a set is a larger number than any of its subsets.
type NodeSet = usize;

fn contains(set: NodeSet, node: usize) -> bool {
    set & (1 << node) != 0
}

fn without(set: NodeSet, node: usize) -> NodeSet {
    set & !(1 << node)
}

/// For each set of nodes and each of its members, the lightest path that leaves the last node of
/// the graph, passes through that set and ends at that member.
fn held_karp(graph: &Graph, budget: &Budget) -> Result<Option<(i64, Vec<usize>)>> {
    let home = graph.len() - 1;
    let sets = 2_usize.saturating_pow(home as u32);
    budget.check(Limit::Search, sets.saturating_mul(home))?;
    budget.reserve((sets * home).saturating_mul(size_of::<Option<i64>>()))?;
    let weights: Vec<Vec<_>> = (0..=home)
        .map(|from| (0..=home).map(|to| graph.weight(from, to)).collect())
        .collect();
    let mut paths: Vec<Option<i64>> = vec![None; sets * home];
    // The best way to reach `to` after all of `set`, and the node before `to` on it.
    let arrival = |paths: &[Option<i64>], set: NodeSet, to: usize| match set {
        0 => weights[home][to].map(|weight| (weight, home)),
        _ => (0..home)
            .filter_map(|last| Some((paths[set * home + last]? + weights[last][to]?, last)))
            .min(),
    };
    for set in 1..sets {
        budget.tick()?;
        for last in (0..home).filter(|&last| contains(set, last)) {
            paths[set * home + last] =
                arrival(&paths, without(set, last), last).map(|(weight, _)| weight);
        }
    }
    let all_but_home = sets - 1;
    let Some((weight, _)) = arrival(&paths, all_but_home, home) else {
        return Ok(None);
    };
    // Retrace the best arrivals, from home backwards.
    let mut circuit = vec![home];
    let mut set = all_but_home;
    while set != 0
        && let Some((_, before)) = arrival(&paths, set, circuit[circuit.len() - 1])
    {
        circuit.push(before);
        set = without(set, before);
    }
    circuit.reverse();
    let first = circuit.iter().position(|&node| node == 0).unwrap_or(0);
    circuit.rotate_left(first);
    Ok(Some((weight, circuit)))
}
