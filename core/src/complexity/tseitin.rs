//! Formulas in clauses, with new variables: SAT to CSAT, and CSAT to 3SAT.

use std::collections::HashSet;

use super::Connective::{And, Iff, Implies, Not, Or, Xor};
use super::{Formula, FormulaKind};
use crate::{Budget, Limit, Result, Symbol};

/// A part of the old formula, and the clauses that stand for it.
pub(super) type Replacement = (Formula, Formula);

struct Builder<'b> {
    taken: HashSet<Symbol>,
    stem: char,
    numbered: usize,
    clauses: usize,
    replacements: Vec<Replacement>,
    budget: &'b Budget,
}

impl<'b> Builder<'b> {
    fn new(formula: &Formula, budget: &'b Budget) -> Self {
        let taken: HashSet<Symbol> = formula.variables().into_iter().collect();
        let is_free = |stem: &char| !taken.iter().any(|name| name.as_str().starts_with(*stem));
        let stem = "yzuvwt".chars().find(is_free).unwrap_or('y');
        Self {
            taken,
            stem,
            numbered: 0,
            clauses: 0,
            replacements: Vec::new(),
            budget,
        }
    }

    fn fresh(&mut self) -> Formula {
        loop {
            self.numbered += 1;
            let name = Symbol::new(&format!("{}{}", self.stem, self.numbered));
            if !self.taken.contains(&name) {
                return Formula::variable(name);
            }
        }
    }

    fn replace(&mut self, part: Formula, clauses: Vec<Vec<Formula>>) -> Result<()> {
        self.clauses += clauses.len();
        self.replacements.push((part, Formula::of_clauses(clauses)));
        self.budget.check(Limit::Rules, self.clauses)
    }

    fn finish(self) -> Result<(Formula, Vec<Replacement>)> {
        let whole = Formula::compound(
            And,
            self.replacements.iter().map(|(_, clauses)| clauses.clone()),
        );
        Ok((whole.checked(self.budget)?, self.replacements))
    }

    /// A literal that the clauses force to have the value of `formula`.
    fn literal_for(&mut self, formula: &Formula) -> Result<Formula> {
        let inputs = formula
            .operands()
            .iter()
            .map(|operand| self.literal_for(operand))
            .collect::<Result<Vec<_>>>()?;
        match formula.kind() {
            FormulaKind::Variable(_) => return Ok(formula.clone()),
            FormulaKind::Compound(Not, _) => return Ok(inputs[0].opposite()),
            _ => {}
        }
        let gate = self.fresh();

        let clauses = match formula.connective() {
            // Variables and negations have returned above, so this is a constant.
            None | Some(Not) if *formula == Formula::constant(true) => vec![vec![gate.clone()]],
            None | Some(Not) => vec![vec![gate.not()]],
            Some(Or) => disjunction(gate.clone(), inputs.clone()),
            // By De Morgan's law, ¬gate ↔ ¬p ∨ ¬q.
            Some(And) => disjunction(gate.not(), inputs.iter().map(Formula::opposite).collect()),
            Some(Implies) => {
                disjunction(gate.clone(), vec![inputs[0].opposite(), inputs[1].clone()])
            }
            Some(Xor) => differ(gate.clone(), &inputs[0], &inputs[1]),
            Some(Iff) => differ(gate.not(), &inputs[0], &inputs[1]),
        };
        let meaning = formula
            .connective()
            .map_or_else(|| formula.clone(), |sign| Formula::compound(sign, inputs));
        self.replace(Formula::compound(Iff, [gate.clone(), meaning]), clauses)?;
        Ok(gate)
    }
}

/// Clauses for `gate` ↔ (the disjunction of `inputs`): each input implies the gate, and the gate
/// implies some input.
fn disjunction(gate: Formula, inputs: Vec<Formula>) -> Vec<Vec<Formula>> {
    let mut clauses: Vec<_> = inputs
        .iter()
        .map(|input| vec![gate.clone(), input.opposite()])
        .collect();
    clauses.push([vec![gate.opposite()], inputs].concat());
    clauses
}

/// Clauses for `gate` ↔ (`p` xor `q`), one for each row of the truth table.
fn differ(gate: Formula, p: &Formula, q: &Formula) -> Vec<Vec<Formula>> {
    vec![
        vec![gate.opposite(), p.clone(), q.clone()],
        vec![gate.clone(), p.clone(), q.opposite()],
        vec![gate.clone(), p.opposite(), q.clone()],
        vec![gate.opposite(), p.opposite(), q.opposite()],
    ]
}

/// Tseitin's translation: clauses of linear size, satisfiable exactly if `formula` is.
pub(super) fn to_clauses(
    formula: &Formula,
    budget: &Budget,
) -> Result<(Formula, Vec<Replacement>)> {
    let mut builder = Builder::new(formula, budget);
    for conjunct in formula.parts(And) {
        let clause = conjunct
            .parts(Or)
            .iter()
            .map(|part| builder.literal_for(part))
            .collect::<Result<_>>()?;
        builder.replace(conjunct.clone(), vec![clause])?;
    }
    builder.finish()
}

/// The literals of a clause without repeats.
pub(super) fn distinct(clause: &[Formula]) -> Vec<Formula> {
    let mut seen = HashSet::new();
    clause
        .iter()
        .filter(|literal| seen.insert(*literal))
        .cloned()
        .collect()
}

/// Clauses of exactly three literals, satisfiable exactly if those of `formula` are.
pub(super) fn to_triples(
    formula: &Formula,
    budget: &Budget,
) -> Result<(Formula, Vec<Replacement>)> {
    let mut builder = Builder::new(formula, budget);
    for clause in formula.clauses().unwrap_or_default() {
        let literals = distinct(clause);
        let mut triples = vec![literals[..literals.len().min(3)].to_vec()];
        // A short clause C becomes (C ∨ y) ∧ (C ∨ ¬y).
        for _ in literals.len()..3 {
            let filler = builder.fresh();
            let both_ways = |short: &Vec<Formula>| {
                [filler.clone(), filler.not()].map(|last| [short.as_slice(), &[last]].concat())
            };
            triples = triples.iter().flat_map(both_ways).collect();
        }
        // One literal more: (a ∨ b ∨ c ∨ d) becomes (a ∨ b ∨ y) ∧ (¬y ∨ c ∨ d).
        for literal in literals.iter().skip(3) {
            let link = builder.fresh();
            let last = triples.len() - 1;
            let displaced = std::mem::replace(&mut triples[last][2], link.clone());
            triples.push(vec![link.not(), displaced, literal.clone()]);
        }
        builder.replace(Formula::compound(Or, clause.to_vec()), triples)?;
    }
    builder.finish()
}
