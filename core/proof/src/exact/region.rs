//! A language within a shape, as sets of counts, and the difference of two such.

use std::collections::BTreeMap;

use deltahat_core::arithmetic::{Atom, LinearSet, Pairing, Term, Test, cut, eliminate, solve};
use deltahat_core::{Budget, Result};

use super::shape::Route;

/// The values that `counts` take when natural numbers satisfy `atoms`.
#[derive(Clone)]
pub struct Piece {
    /// One for each loop of the shape.
    pub counts: Vec<Term>,
    pub atoms: Vec<Atom>,
    /// How many variables those speak of.
    pub variables: usize,
}

/// The pieces of each route.
#[derive(Clone, Default)]
pub struct Region(BTreeMap<Route, Vec<Piece>>);

impl Piece {
    /// The first `loops` places of `set`, with a variable for each period.
    pub fn of_set(set: &LinearSet, loops: usize) -> Result<Self> {
        let count = |place: usize| {
            let steps = set.periods.iter().map(|period| period[place]);
            Term::new(steps.collect(), set.base[place])
        };
        Ok(Self {
            counts: (0..loops).map(count).collect::<Result<_>>()?,
            atoms: Vec::new(),
            variables: set.periods.len(),
        })
    }

    fn sets(&self, budget: &Budget) -> Result<Vec<LinearSet>> {
        let solutions = solve(&self.atoms, self.variables, Pairing::Neighbours, budget)?;
        let images = solutions.iter().map(|set| set.image(&self.counts));
        images.collect()
    }

    /// The same as cases that speak of the counts alone: variable i is count i.
    fn cases(&self, budget: &Budget) -> Result<Vec<Vec<Atom>>> {
        let loops = self.counts.len();
        let after_counts = |term: &Term| renumbered(term, loops);
        let mut atoms = Vec::new();
        for (place, count) in self.counts.iter().enumerate() {
            let gap = Term::variable(place).minus(&after_counts(count)?)?;
            atoms.push(Atom::new(gap, Test::Zero));
        }
        for atom in &self.atoms {
            atoms.push(Atom::new(after_counts(&atom.term)?, atom.test));
        }
        let mut cases = Vec::new();
        let mut waiting = vec![atoms];
        while let Some(mut atoms) = waiting.pop() {
            budget.tick()?;
            if let Some(variable) = easiest_variable(&atoms, loops) {
                waiting.extend(eliminate(&atoms, variable, budget)?);
                continue;
            }
            // Equations leave the fewest sets, and remainders the most.
            atoms.sort_by_key(|atom| (atom.test, atom.term.parts().count()));
            if !cases.contains(&atoms) {
                cases.push(atoms);
            }
        }
        Ok(cases)
    }
}

/// `term` with its variables numbered from `first`.
pub fn renumbered(term: &Term, first: usize) -> Result<Term> {
    let mut coefficients = vec![0; first];
    coefficients.extend((0..term.dimension()).map(|at| term.coefficient(at)));
    Term::new(coefficients, term.constant())
}

/// A variable from `first` on that occurs. One that an equation gives outright is best.
fn easiest_variable(atoms: &[Atom], first: usize) -> Option<usize> {
    let uses = atoms.iter().flat_map(|atom| {
        let hidden = atom.term.parts().filter(|&(variable, _)| variable >= first);
        hidden.map(|(variable, factor)| (atom.test != Test::Zero, factor.abs(), variable))
    });
    uses.min().map(|(_, _, variable)| variable)
}

impl Region {
    pub fn add(&mut self, route: Route, piece: Piece) {
        self.0.entry(route).or_default().push(piece);
    }

    pub fn pieces(&self) -> impl Iterator<Item = (&Route, &Piece)> {
        let by_route = self.0.iter();
        by_route.flat_map(|(route, pieces)| pieces.iter().map(move |piece| (route, piece)))
    }

    pub fn union(mut self, other: Self) -> Self {
        for (route, pieces) in other.0 {
            self.0.entry(route).or_default().extend(pieces);
        }
        self
    }

    /// The counts of its words that `other` lacks.
    pub fn outside(&self, other: &Self, budget: &Budget) -> Result<Vec<(&Route, LinearSet)>> {
        let mut found = Vec::new();
        for (route, pieces) in &self.0 {
            let mut sets = Vec::new();
            for piece in pieces {
                sets.extend(piece.sets(budget)?);
            }
            if sets.is_empty() {
                continue;
            }
            let mut cases = Vec::new();
            for piece in other.0.get(route).into_iter().flatten() {
                cases.extend(piece.cases(budget)?);
            }
            // Taking the wide cases away first leaves fewer fragments.
            cases.sort_by_key(|case| case.iter().filter(|atom| atom.test == Test::Zero).count());
            for case in &cases {
                let mut kept = Vec::new();
                for set in sets {
                    kept.extend(without(set, case, budget)?);
                }
                sets = kept;
            }
            found.extend(sets.into_iter().map(|set| (route, set)));
        }
        Ok(found)
    }

    /// Its words that `other` lacks.
    pub fn minus(&self, other: &Self, budget: &Budget) -> Result<Self> {
        let mut difference = Self::default();
        for (route, set) in self.outside(other, budget)? {
            difference.add(route.clone(), Piece::of_set(&set, set.base.len())?);
        }
        Ok(difference)
    }
}

/// The members of `set` that break some atom of `case`.
fn without(set: LinearSet, case: &[Atom], budget: &Budget) -> Result<Vec<LinearSet>> {
    budget.tick()?;
    // Layer i has the members that satisfy the first i atoms.
    let mut layers = vec![vec![set]];
    for (index, atom) in case.iter().enumerate() {
        let inside = cut(layers[index].clone(), atom, Pairing::Neighbours, budget)?;
        if inside.is_empty() {
            return Ok(layers.swap_remove(0));
        }
        layers.push(inside);
    }
    let mut outside = Vec::new();
    for (layer, atom) in layers.into_iter().zip(case) {
        outside.extend(cut(layer, &atom.negated()?, Pairing::Neighbours, budget)?);
    }
    Ok(outside)
}
