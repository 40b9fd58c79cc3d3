//! Removes "there is an x such that" from a case (after Cooper).

use super::atom::{Atom, Test, tidied};
use super::solve::too_many_cases;
use super::term::{Term, add_multiple, gcd};
use crate::{Budget, Result};

/// The most values that are tried above one lower bound.
const MOST_TRIES: i64 = 2_000;

/// Cases without `variable`, one of which holds exactly when some value of it satisfies `atoms`.
pub fn eliminate(atoms: &[Atom], variable: usize, budget: &Budget) -> Result<Vec<Vec<Atom>>> {
    let coefficient = |atom: &Atom| atom.term.coefficient(variable);
    let mut atoms = atoms.to_vec();
    atoms.push(Atom::new(Term::variable(variable), Test::NotNegative));

    let equations = atoms
        .iter()
        .filter(|atom| atom.test == Test::Zero && coefficient(atom) != 0);
    if let Some(equation) = equations.min_by_key(|atom| coefficient(atom).abs()) {
        return Ok(Vec::from_iter(substitute(
            &atoms,
            variable,
            &equation.term,
        )?));
    }

    // Lowering x by `cycle` changes no remainder. So for the least x that works, doing so must
    // cross a lower bound or hit a forbidden value: x is less than a cycle above one of those.
    let mut cycle = 1;
    for atom in atoms.iter().filter(|atom| coefficient(atom) != 0) {
        let modulus = atom.test.modulus().unwrap_or(1);
        cycle = add_multiple(0, cycle / gcd(cycle, modulus), modulus)?;
    }
    let mut bounds = Vec::new();
    for atom in &atoms {
        bounds.extend(atom.sides()?);
    }
    bounds.retain(|bound| bound.test == Test::NotNegative && coefficient(bound) > 0);

    let mut cases = Vec::new();
    for bound in bounds {
        let tries = add_multiple(0, cycle, coefficient(&bound))?;
        if tries > MOST_TRIES {
            return Err(too_many_cases());
        }
        for excess in 0..tries {
            budget.tick()?;
            cases.extend(substitute(&atoms, variable, &bound.term.shifted(-excess)?)?);
        }
    }
    Ok(cases)
}

/// What `atoms` say when `variable` has the whole value that makes `zero` equal to 0.
fn substitute(atoms: &[Atom], variable: usize, zero: &Term) -> Result<Option<Vec<Atom>>> {
    let zero = zero.times(zero.coefficient(variable).signum())?;
    let scale = zero.coefficient(variable);
    let mut rewritten = Vec::new();
    for atom in atoms {
        // Scale the atom until taking away a multiple of `zero` cancels the variable.
        let scaled = atom.term.times(scale)?;
        let term = scaled.plus_multiple(-atom.term.coefficient(variable), &zero)?;
        let modulus = add_multiple(0, scale, atom.test.modulus().unwrap_or(1))?;
        rewritten.push(Atom::new(term, atom.test.with_modulus(modulus)));
    }
    let others = zero.plus_multiple(-scale, &Term::variable(variable))?;
    rewritten.push(Atom::new(others, Test::Multiple(scale)));
    tidied(rewritten)
}
