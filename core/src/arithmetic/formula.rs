//! Formulas, their cases, and the questions that can be decided about them.

use super::atom::{Atom, tidied};
use super::eliminate::eliminate;
use super::solve::{Pairing, solve, too_many_cases};
use crate::{Budget, Result};

/// The most cases that a formula, or a part of one, may have.
const MOST_CASES: usize = 1_000;

/// A condition on natural numbers.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Formula {
    /// One test.
    Atom(Atom),
    /// Every part holds. With no parts it is true.
    All(Vec<Formula>),
    /// Some part holds. With no parts it is false.
    Any(Vec<Formula>),
    /// The part does not hold.
    Not(Box<Formula>),
    /// The part holds for some value of this variable.
    Exists(usize, Box<Formula>),
}

impl From<Atom> for Formula {
    fn from(atom: Atom) -> Self {
        Formula::Atom(atom)
    }
}

impl Formula {
    /// That all `atoms` hold.
    pub fn of_case(atoms: &[Atom]) -> Self {
        Formula::All(atoms.iter().cloned().map(Formula::Atom).collect())
    }

    /// That one of `cases` holds.
    pub fn of_cases(cases: &[Vec<Atom>]) -> Self {
        Formula::Any(cases.iter().map(|case| Self::of_case(case)).collect())
    }

    /// That it does not hold.
    #[must_use]
    pub fn negated(self) -> Self {
        Formula::Not(Box::new(self))
    }

    /// That it holds for some value of `variable`.
    #[must_use]
    pub fn exists(self, variable: usize) -> Self {
        Formula::Exists(variable, Box::new(self))
    }
}

/// Whether some natural numbers make `formula` true.
pub fn is_satisfiable(formula: &Formula, budget: &Budget) -> Result<bool> {
    Ok(!cases(formula, budget)?.is_empty())
}

/// Whether all natural numbers that make `premise` true make `conclusion` true.
pub fn implies(premise: &Formula, conclusion: &Formula, budget: &Budget) -> Result<bool> {
    let exception = Formula::All(vec![premise.clone(), conclusion.clone().negated()]);
    Ok(!is_satisfiable(&exception, budget)?)
}

/// Lists of atoms such that `formula` holds exactly when all the atoms of some list do. Each case
/// has a solution, and two cases may share some.
pub fn cases(formula: &Formula, budget: &Budget) -> Result<Vec<Vec<Atom>>> {
    narrow(vec![Vec::new()], formula, true, budget)
}

/// The cases in which one of `known` holds and `formula` has the value `truth`.
fn narrow(
    mut known: Vec<Vec<Atom>>,
    formula: &Formula,
    truth: bool,
    budget: &Budget,
) -> Result<Vec<Vec<Atom>>> {
    budget.tick()?;
    if known.is_empty() {
        return Ok(known);
    }
    match (formula, truth) {
        (Formula::Atom(atom), true) => with_atom(known, atom, budget),
        (Formula::Atom(atom), false) => with_atom(known, &atom.negated()?, budget),
        (Formula::Not(inner), _) => narrow(known, inner, !truth, budget),
        (Formula::All(parts), true) | (Formula::Any(parts), false) => {
            for part in parts {
                known = narrow(known, part, truth, budget)?;
            }
            Ok(known)
        }
        (Formula::Any(parts), true) | (Formula::All(parts), false) => {
            let mut found = Vec::new();
            for part in parts {
                for case in narrow(known.clone(), part, truth, budget)? {
                    if !found.contains(&case) {
                        found.push(case);
                    }
                }
                if found.len() > MOST_CASES {
                    return Err(too_many_cases());
                }
            }
            Ok(found)
        }
        (Formula::Exists(variable, inner), _) => {
            let mut without = Vec::new();
            for case in cases(inner, budget)? {
                without.extend(eliminate(&case, *variable, budget)?);
            }
            narrow(known, &Formula::of_cases(&without), truth, budget)
        }
    }
}

/// Adds `atom` to each case, and drops those that then have no solution.
fn with_atom(known: Vec<Vec<Atom>>, atom: &Atom, budget: &Budget) -> Result<Vec<Vec<Atom>>> {
    let mut found = Vec::new();
    for mut case in known {
        case.push(atom.clone());
        if let Some(case) = tidied(case)?
            && !solve(&case, 0, Pairing::Neighbours, budget)?.is_empty()
        {
            found.push(case);
        }
    }
    Ok(found)
}
