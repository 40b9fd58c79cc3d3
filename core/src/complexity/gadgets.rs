//! The graphs that reductions build.

use std::ops::Range;

use super::tseitin::distinct;
use super::{Assignment, Formula, Graph, GraphEdge};
use crate::{Budget, Limit, Result};

/// A graph, and the nodes of each of its gadgets.
pub(super) type Built = (Graph, Vec<Range<usize>>);

fn clauses(formula: &Formula) -> Vec<Vec<Formula>> {
    formula
        .clauses()
        .unwrap_or_default()
        .into_iter()
        .map(distinct)
        .collect()
}

fn signed(literal: &Formula) -> String {
    literal
        .literal()
        .map(|(name, is_positive)| format!("{}{name}", if is_positive { "" } else { "¬" }))
        .unwrap_or_default()
}

/// A node for each literal of each clause, joined to every literal of another clause that does
/// not contradict it. A gadget is a clause.
pub(super) fn literal_graph(formula: &Formula, budget: &Budget) -> Result<Built> {
    let mut literals = Vec::new();
    let mut names = Vec::new();
    let mut gadgets = Vec::new();
    let mut edges = Vec::new();
    for (index, clause) in clauses(formula).into_iter().enumerate() {
        let earlier = literals.len();
        for literal in clause {
            let node = literals.len();
            let opposite = literal.opposite();
            edges.extend(
                (0..earlier)
                    .filter(|&other| literals[other] != opposite)
                    .map(|other| (other, node)),
            );
            budget.check(Limit::Rules, edges.len())?;
            names.push(format!("({},{})", signed(&literal), index + 1));
            literals.push(literal);
        }
        gadgets.push(earlier..literals.len());
    }
    edges.sort_unstable();
    Ok((Graph::unweighted(names, edges, false), gadgets))
}

pub(super) fn assignment_of_clique(formula: &Formula, nodes: &[usize]) -> Assignment {
    let literals = clauses(formula).concat();
    nodes
        .iter()
        .filter_map(|&node| literals[node].literal())
        .map(|(name, value)| (name.clone(), value))
        .collect()
}

/// A row of nodes for each variable, to be crossed rightwards for true and leftwards for false,
/// and a node for each clause, which a row can visit on the way if its direction suits. The
/// gadgets are the first node, each row, the last node, and then the clauses together.
pub(super) fn row_graph(formula: &Formula, budget: &Budget) -> Result<Built> {
    let clauses = clauses(formula);
    let variables = formula.variables();
    let mut names = vec!["s".to_owned()];
    let mut gadgets = Vec::new();
    let mut edges = Vec::new();
    // Each as (the node it leaves, the clause it visits, the node it returns to).
    let mut detours = Vec::new();
    gadgets.push(0..1);
    for variable in &variables {
        budget.check(Limit::Rules, edges.len())?;
        let first = names.len();
        let mut uses = 0;
        for (index, clause) in clauses.iter().enumerate() {
            budget.tick()?;
            for (_, is_positive) in clause
                .iter()
                .filter_map(Formula::literal)
                .filter(|(name, _)| *name == variable)
            {
                // A spare node on each side of the pair makes a detour come back to where it left.
                let left = first + 2 + 3 * uses;
                detours.push(if is_positive {
                    (left, index, left + 1)
                } else {
                    (left + 1, index, left)
                });
                uses += 1;
            }
        }
        names.extend((1..=3 * uses + 3).map(|place| format!("({variable},{place})")));
        for node in first..names.len() - 1 {
            edges.push((node, node + 1));
            edges.push((node + 1, node));
        }
        gadgets.push(first..names.len());
    }
    let last = names.len();
    names.push("t".to_owned());
    gadgets.push(last..last + 1);
    // Either end of a row leads to either end of the next.
    for pair in gadgets.windows(2) {
        for from in ends(&pair[0]) {
            for to in ends(&pair[1]) {
                edges.push((from, to));
            }
        }
    }
    edges.push((last, 0));
    names.extend((1..=clauses.len()).map(|number| format!("C{number}")));
    gadgets.push(last + 1..names.len());
    for (from, clause, to) in detours {
        let clause_node = last + 1 + clause;
        edges.push((from, clause_node));
        edges.push((clause_node, to));
    }
    Ok((Graph::unweighted(names, edges, true), gadgets))
}

/// The first node of `row` and its last, if that is another.
fn ends(row: &Range<usize>) -> Vec<usize> {
    if row.len() == 1 {
        vec![row.start]
    } else {
        vec![row.start, row.end - 1]
    }
}

/// A variable is true if `circuit` crosses its row rightwards.
pub(super) fn assignment_of_circuit(
    formula: &Formula,
    gadgets: &[Range<usize>],
    circuit: &[usize],
) -> Assignment {
    let mut next = vec![0; circuit.len()];
    for (from, to) in super::verify::legs(circuit) {
        next[from] = to;
    }
    formula
        .variables()
        .into_iter()
        .zip(&gadgets[1..])
        .map(|(name, row)| (name, next[row.start] == row.start + 1))
        .collect()
}

/// Each node becomes a path of three, which is entered at one end and left at the other.
pub(super) fn tripled(graph: &Graph, budget: &Budget) -> Result<Built> {
    budget.check(Limit::Rules, 2 * graph.len() + graph.edges().len())?;
    let stem = |node| {
        graph
            .name(node)
            .trim_start_matches('(')
            .trim_end_matches(')')
    };
    let entrance = |node: usize| 3 * node;
    let middle = |node: usize| 3 * node + 1;
    let exit = |node: usize| 3 * node + 2;
    let mut names = Vec::new();
    let mut edges = Vec::new();
    let mut gadgets = Vec::new();
    for node in 0..graph.len() {
        for part in ["in", "mid", "out"] {
            names.push(format!("({},{part})", stem(node)));
        }
        edges.push((entrance(node), middle(node)));
        edges.push((middle(node), exit(node)));
        gadgets.push(entrance(node)..exit(node) + 1);
    }
    for edge in graph.edges() {
        edges.push((exit(edge.from), entrance(edge.to)));
    }
    Ok((Graph::unweighted(names, edges, false), gadgets))
}

/// Undoes [`tripled`]: the middle nodes, in the direction that goes from entrance to exit.
pub(super) fn directed_circuit(circuit: &[usize]) -> Vec<usize> {
    let is_forwards = super::verify::legs(circuit).any(|leg| leg == (0, 1));
    let mut nodes: Vec<usize> = circuit
        .iter()
        .filter(|&&node| node % 3 == 1)
        .map(|node| node / 3)
        .collect();
    if !is_forwards {
        nodes[1..].reverse();
    }
    nodes
}

/// The complete graph, in which an old edge weighs 1 and a new one 2.
pub(super) fn completed(graph: &Graph, budget: &Budget) -> Result<Graph> {
    let weighed = |(from, to)| GraphEdge {
        from,
        to,
        weight: if graph.weight(from, to).is_some() {
            1
        } else {
            2
        },
    };
    Ok(graph.with_edges(graph.pairs(budget)?.map(weighed).collect(), true))
}
