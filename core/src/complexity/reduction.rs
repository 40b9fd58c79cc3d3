//! Polynomial reductions, each with the way back for a certificate.

use std::ops::Range;

use super::{Assignment, Certificate, Formula, Problem, gadgets, solve, tseitin, verify};
use crate::{Budget, Error, Result};

/// A problem that others reduce to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Target {
    /// Satisfiability of clauses; from SAT.
    Csat,
    /// Satisfiability of clauses of three literals; from CSAT.
    ThreeSat,
    /// From 3SAT.
    Clique,
    /// From clique.
    IndependentSet,
    /// From clique or independent set.
    NodeCover,
    /// From 3SAT.
    DirectedHamiltonian,
    /// From a directed Hamiltonian circuit.
    Hamiltonian,
    /// From an undirected Hamiltonian circuit.
    Tsp,
}

/// One reduction, applied to one instance.
#[derive(Clone, Debug)]
pub struct Reduction {
    target: Target,
    from: Problem,
    to: Problem,
    replacements: Vec<(Formula, Formula)>,
    gadgets: Vec<Range<usize>>,
}

/// The reductions that lead from `problem` to an instance of `target` with the same answer, in
/// order. There are none if it is such an instance already.
pub fn reduce(problem: &Problem, target: Target, budget: &Budget) -> Result<Vec<Reduction>> {
    problem.validate()?;
    let mut chain: Vec<Reduction> = Vec::new();
    while let Some(step) = next_step(chain.last().map_or(problem, Reduction::to), target)? {
        chain.push(Reduction::new(
            chain.last().map_or(problem, Reduction::to),
            step,
            budget,
        )?);
    }
    Ok(chain)
}

fn next_step(problem: &Problem, target: Target) -> Result<Option<Target>> {
    use Target::{
        Clique, Csat, DirectedHamiltonian, Hamiltonian, IndependentSet, NodeCover, ThreeSat, Tsp,
    };
    if problem.is_optimisation() {
        return Err(Error::new("a reduction needs a yes-or-no question")
            .with_hint("give a bound, as in clique(G, 3)"));
    }
    Ok(match (problem, target) {
        (Problem::Sat(formula), _) => {
            let Some(clauses) = formula.clauses() else {
                return Ok(Some(Csat));
            };
            let is_triple =
                |clause: &&[Formula]| clause.len() == 3 && tseitin::distinct(clause).len() == 3;
            match target {
                Csat => None,
                ThreeSat => (!clauses.iter().all(is_triple)).then_some(ThreeSat),
                // The graph gadgets take shorter clauses as they are, which keeps the pictures
                // small.
                _ if clauses.iter().any(|clause| clause.len() > 3) => Some(ThreeSat),
                Clique | IndependentSet | NodeCover => Some(Clique),
                DirectedHamiltonian | Hamiltonian | Tsp => Some(DirectedHamiltonian),
            }
        }
        (Problem::Clique(..), IndependentSet | NodeCover)
        | (Problem::IndependentSet(..), NodeCover) => Some(target),
        (Problem::Hamiltonian(graph), DirectedHamiltonian) if graph.is_directed() => None,
        (Problem::Hamiltonian(graph), Hamiltonian | Tsp) if graph.is_directed() => {
            Some(Hamiltonian)
        }
        (Problem::Hamiltonian(_), Tsp) => Some(Tsp),
        (Problem::Clique(..), Clique)
        | (Problem::IndependentSet(..), IndependentSet)
        | (Problem::NodeCover(..), NodeCover)
        | (Problem::Hamiltonian(_), Hamiltonian)
        | (Problem::Tsp(..), Tsp) => None,
        _ => return Err(no_route()),
    })
}

fn no_route() -> Error {
    Error::new("no reduction that is built in leads from this problem to that one").with_hint(
        "they run SAT → CSAT → 3SAT → clique → independent set → node cover, and 3SAT → directed \
         Hamiltonian circuit → Hamiltonian circuit → TSP",
    )
}

impl Reduction {
    fn new(from: &Problem, target: Target, budget: &Budget) -> Result<Self> {
        let mut replacements = Vec::new();
        let mut gadgets = Vec::new();
        let mut keep = |(graph, nodes): gadgets::Built| {
            gadgets = nodes;
            graph
        };
        let to = match (from, target) {
            (Problem::Sat(formula), Target::Csat | Target::ThreeSat) => {
                let translate = if target == Target::Csat {
                    tseitin::to_clauses
                } else {
                    tseitin::to_triples
                };
                let (translated, replaced) = translate(formula, budget)?;
                replacements = replaced;
                Problem::Sat(translated)
            }
            (Problem::Sat(formula), Target::Clique) => Problem::Clique(
                keep(gadgets::literal_graph(formula, budget)?),
                formula.clauses().map(|all| all.len()),
            ),
            (Problem::Sat(formula), _) => {
                Problem::Hamiltonian(keep(gadgets::row_graph(formula, budget)?))
            }
            (Problem::Clique(graph, size), Target::IndependentSet) => {
                Problem::IndependentSet(graph.complement(budget)?, *size)
            }
            (
                Problem::Clique(graph, Some(size)) | Problem::IndependentSet(graph, Some(size)),
                _,
            ) => {
                let Some(rest) = graph.len().checked_sub(*size) else {
                    let error = Error::new(format!(
                        "the graph has fewer than {size} nodes, so the answer is no"
                    ));
                    return Err(error
                        .with_hint("a cover cannot have a negative size; give a smaller bound"));
                };
                // The nodes outside an independent set are a cover.
                let covered = match from {
                    Problem::Clique(..) => graph.complement(budget)?,
                    _ => graph.clone(),
                };
                Problem::NodeCover(covered, Some(rest))
            }
            (Problem::Hamiltonian(graph), Target::Hamiltonian) => {
                Problem::Hamiltonian(keep(gadgets::tripled(graph, budget)?))
            }
            (Problem::Hamiltonian(graph), _) => {
                Problem::Tsp(gadgets::completed(graph, budget)?, Some(graph.len() as i64))
            }
            _ => return Err(no_route()),
        };
        Ok(Self {
            target,
            from: from.clone(),
            to,
            replacements,
            gadgets,
        })
    }

    /// The problem that it reduces to.
    pub fn target(&self) -> Target {
        self.target
    }

    /// The instance that it was given.
    pub fn from(&self) -> &Problem {
        &self.from
    }

    /// The instance that it built.
    pub fn to(&self) -> &Problem {
        &self.to
    }

    /// For CSAT and 3SAT: each part of the formula, or each definition of a new variable, with
    /// the clauses that stand for it.
    pub fn replacements(&self) -> &[(Formula, Formula)] {
        &self.replacements
    }

    /// The nodes of each gadget. For a clique, they are the clauses. For a directed circuit, they
    /// are the first node, the row of each variable, the last node, and all the clause nodes. For
    /// an undirected circuit, they are the three copies of each node.
    pub fn gadgets(&self) -> &[Range<usize>] {
        &self.gadgets
    }

    /// Turns a certificate for the built instance into one for the given instance. Fails if it is
    /// not a valid one.
    pub fn carry_back(&self, certificate: &Certificate, budget: &Budget) -> Result<Certificate> {
        if let Some(fault) = verify(&self.to, certificate, budget)?
            .into_iter()
            .find(|condition| !condition.holds)
        {
            return Err(
                Error::new("only a valid certificate can be carried back").with_hint(fault.finding)
            );
        }
        let total = |formula: &Formula, partial: &Assignment| {
            let values = formula
                .variables()
                .into_iter()
                .map(|name| (name.clone(), partial.get(&name) == Some(&true)));
            Certificate::Assignment(values.collect())
        };
        Ok(match (&self.from, certificate) {
            (Problem::Sat(formula), Certificate::Assignment(values)) => total(formula, values),
            (Problem::Sat(formula), Certificate::Members(nodes)) => {
                total(formula, &gadgets::assignment_of_clique(formula, nodes))
            }
            (Problem::Sat(formula), Certificate::Circuit(nodes)) => Certificate::Assignment(
                gadgets::assignment_of_circuit(formula, &self.gadgets, nodes),
            ),
            (
                Problem::Clique(graph, _) | Problem::IndependentSet(graph, _),
                Certificate::Members(nodes),
            ) if self.target == Target::NodeCover => {
                Certificate::Members(solve::others(graph, nodes))
            }
            (_, Certificate::Circuit(nodes)) if self.target == Target::Hamiltonian => {
                Certificate::Circuit(gadgets::directed_circuit(nodes))
            }
            _ => certificate.clone(),
        })
    }
}
