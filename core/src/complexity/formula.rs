//! Boolean formulas.

use std::collections::{BTreeMap, BTreeSet};
use std::slice;
use std::sync::Arc;

use crate::{Budget, Limit, Result, Symbol};

/// A value for each variable. A variable that is missing is false.
pub type Assignment = BTreeMap<Symbol, bool>;

/// An operator of propositional logic, from the tightest to the loosest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Connective {
    /// ¬, of one operand.
    Not,
    /// ∧, of two or more.
    And,
    /// ∨, of two or more.
    Or,
    /// ⊕, of two.
    Xor,
    /// →, of two.
    Implies,
    /// ↔, of two.
    Iff,
}

impl Connective {
    /// How it is printed.
    pub fn sign(self) -> &'static str {
        match self {
            Self::Not => "¬",
            Self::And => "∧",
            Self::Or => "∨",
            Self::Xor => "⊕",
            Self::Implies => "→",
            Self::Iff => "↔",
        }
    }

    /// ∨ for ∧, and ∧ for ∨.
    pub(super) fn dual(self) -> Self {
        if self == Self::And {
            Self::Or
        } else {
            Self::And
        }
    }
}

/// What a [`Formula`] is at its outermost level.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum FormulaKind {
    /// True or false.
    Constant(bool),
    /// A variable.
    Variable(Symbol),
    /// A connective and its operands. No ∧ is directly inside an ∧, nor an ∨ inside an ∨.
    Compound(Connective, Vec<Formula>),
}

/// A formula of propositional logic. Cloning is cheap.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Formula(Arc<Node>);

#[derive(Debug, PartialEq, Eq, Hash)]
struct Node {
    size: usize,
    depth: usize,
    kind: FormulaKind,
}

impl Formula {
    fn new(kind: FormulaKind) -> Self {
        let operands = if let FormulaKind::Compound(_, operands) = &kind {
            operands.as_slice()
        } else {
            &[]
        };
        let size = operands
            .iter()
            .map(Formula::size)
            .fold(1, usize::saturating_add);
        let depth = operands
            .iter()
            .map(|operand| operand.0.depth + 1)
            .max()
            .unwrap_or(0);
        Self(Arc::new(Node { size, depth, kind }))
    }

    pub(super) fn constant(value: bool) -> Self {
        Self::new(FormulaKind::Constant(value))
    }

    pub(super) fn variable(name: Symbol) -> Self {
        Self::new(FormulaKind::Variable(name))
    }

    /// An ∧ or ∨ is flattened, and may have any number of operands.
    pub(super) fn compound(
        connective: Connective,
        operands: impl IntoIterator<Item = Formula>,
    ) -> Self {
        if !matches!(connective, Connective::And | Connective::Or) {
            return Self::new(FormulaKind::Compound(
                connective,
                operands.into_iter().collect(),
            ));
        }
        let mut flat = Vec::new();
        for operand in operands {
            flat.extend_from_slice(operand.parts(connective));
        }
        match flat.len() {
            0 => Self::constant(connective == Connective::And),
            1 => flat.remove(0),
            _ => Self::new(FormulaKind::Compound(connective, flat)),
        }
    }

    pub(super) fn not(&self) -> Self {
        Self::compound(Connective::Not, [self.clone()])
    }

    /// The negation, without a double ¬.
    pub(super) fn opposite(&self) -> Self {
        match self.kind() {
            FormulaKind::Compound(Connective::Not, operands) => operands[0].clone(),
            FormulaKind::Constant(value) => Self::constant(!value),
            _ => self.not(),
        }
    }

    pub(super) fn of_clauses(clauses: impl IntoIterator<Item = Vec<Formula>>) -> Self {
        Self::compound(
            Connective::And,
            clauses
                .into_iter()
                .map(|clause| Self::compound(Connective::Or, clause)),
        )
    }

    /// What it is at its outermost level.
    pub fn kind(&self) -> &FormulaKind {
        &self.0.kind
    }

    /// Its outermost connective, if it has one.
    pub fn connective(&self) -> Option<Connective> {
        if let FormulaKind::Compound(connective, _) = self.kind() {
            Some(*connective)
        } else {
            None
        }
    }

    /// The operands of its outermost connective.
    pub fn operands(&self) -> &[Formula] {
        if let FormulaKind::Compound(_, operands) = self.kind() {
            operands
        } else {
            &[]
        }
    }

    /// Its operands if it is built by `connective`, and otherwise itself alone.
    pub(super) fn parts(&self, connective: Connective) -> &[Formula] {
        if self.connective() == Some(connective) {
            self.operands()
        } else {
            slice::from_ref(self)
        }
    }

    /// The number of its subformulas, counting each occurrence.
    pub fn size(&self) -> usize {
        self.0.size
    }

    /// If it is a literal: the variable, and whether it stands without ¬.
    pub fn literal(&self) -> Option<(&Symbol, bool)> {
        let is_negated = self.connective() == Some(Connective::Not);
        let atom = if is_negated {
            &self.operands()[0]
        } else {
            self
        };
        match atom.kind() {
            FormulaKind::Variable(name) => Some((name, !is_negated)),
            _ => None,
        }
    }

    /// Its clauses, if it is in conjunctive normal form. True has none, and false has an empty one.
    pub fn clauses(&self) -> Option<Vec<&[Formula]>> {
        if let FormulaKind::Constant(value) = self.kind() {
            return Some(if *value { Vec::new() } else { vec![&[]] });
        }
        let clauses = self
            .parts(Connective::And)
            .iter()
            .map(|clause| clause.parts(Connective::Or));
        clauses
            .map(|clause| {
                clause
                    .iter()
                    .all(|part| part.literal().is_some())
                    .then_some(clause)
            })
            .collect()
    }

    /// Its variables in alphabetical order, with `x2` before `x10`.
    pub fn variables(&self) -> Vec<Symbol> {
        let mut found = BTreeSet::new();
        let mut pending = vec![self];
        while let Some(part) = pending.pop() {
            if let FormulaKind::Variable(name) = part.kind() {
                found.insert(name);
            }
            pending.extend(part.operands());
        }
        let mut variables: Vec<Symbol> = found.into_iter().cloned().collect();
        variables.sort_by_cached_key(|name| {
            let stem = name.as_str().trim_end_matches(|c: char| c.is_ascii_digit());
            (stem.to_owned(), name.as_str().len())
        });
        variables
    }

    /// Its truth value.
    pub fn evaluate(&self, assignment: &Assignment) -> bool {
        let value = |index: usize| self.operands()[index].evaluate(assignment);
        match self.kind() {
            FormulaKind::Constant(value) => *value,
            FormulaKind::Variable(name) => assignment.get(name) == Some(&true),
            FormulaKind::Compound(Connective::Not, _) => !value(0),
            FormulaKind::Compound(Connective::And, operands) => (0..operands.len()).all(value),
            FormulaKind::Compound(Connective::Or, operands) => (0..operands.len()).any(value),
            FormulaKind::Compound(Connective::Xor, _) => value(0) != value(1),
            FormulaKind::Compound(Connective::Implies, _) => !value(0) || value(1),
            FormulaKind::Compound(Connective::Iff, _) => value(0) == value(1),
        }
    }

    /// The formula that is true exactly where this one and `other` differ.
    pub fn difference(&self, other: &Formula, budget: &Budget) -> Result<Formula> {
        Self::compound(Connective::Xor, [self.clone(), other.clone()]).checked(budget)
    }

    /// Every formula that is kept passes through here, which is what makes recursion on it safe.
    pub(super) fn checked(self, budget: &Budget) -> Result<Self> {
        // The limit counts clauses, each of which has a handful of subformulas.
        const SUBFORMULAS_PER_CLAUSE: usize = 8;
        budget.check(Limit::Nesting, self.0.depth)?;
        budget.check(Limit::Rules, self.0.size / SUBFORMULAS_PER_CLAUSE)?;
        Ok(self)
    }
}
