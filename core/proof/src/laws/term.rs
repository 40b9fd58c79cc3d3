//! What a claim about all languages is made of.

use std::sync::Arc;

use deltahat_core::Language;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation {
    Union,
    Intersection,
    Difference,
    SymmetricDifference,
    Complement,
    Concat,
    Star,
    Plus,
    Power(usize),
    Reverse,
    Prefixes,
    Suffixes,
    Substrings,
    Subsequences,
    Rotations,
    Half,
    MinWords,
    MaxWords,
    Shuffle,
    /// The words of the first operand, with a word of the second taken off the front.
    LeftQuotient,
    /// Likewise, off the end.
    RightQuotient,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Term {
    Variable(usize),
    /// By its place among the constants of the law.
    Constant(usize),
    Empty,
    /// The language of the empty word.
    Epsilon,
    /// Σ, the words of one symbol.
    Symbols,
    /// Σ*.
    Everything,
    Apply(Operation, Vec<Term>),
}

/// Each is within the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Family {
    Finite,
    Regular,
    ContextFree,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Statement {
    Within(Term, Term),
    Equal(Term, Term),
    Is(Family, Term),
}

#[derive(Clone, Debug)]
pub enum Formula {
    Holds(Statement),
    Known(bool),
    /// A question that the prover knows nothing about.
    Opaque,
    Not(Box<Formula>),
    And(Box<Formula>, Box<Formula>),
    Or(Box<Formula>, Box<Formula>),
}

pub struct Constant {
    pub language: Arc<dyn Language>,
    /// The narrowest family that it is known to be in.
    pub family: Option<Family>,
}

pub struct Law {
    pub formula: Formula,
    pub constants: Vec<Constant>,
}

impl Operation {
    pub fn of<const N: usize>(self, operands: [Term; N]) -> Term {
        Term::Apply(self, operands.into())
    }
}

impl Term {
    /// This with `new` for each `old` in it.
    pub(super) fn replacing(&self, old: &Term, new: &Term) -> Term {
        match self {
            _ if self == old => new.clone(),
            Term::Apply(operation, operands) => {
                let replaced = operands.iter().map(|operand| operand.replacing(old, new));
                Term::Apply(*operation, replaced.collect())
            }
            _ => self.clone(),
        }
    }

    /// The same language, or its reversal, with each reversal moved as far inside as it goes.
    pub(super) fn with_reversals_inside(&self, is_reversed: bool) -> Term {
        use Operation::*;
        let outside = |term: Term| {
            if is_reversed {
                Reverse.of([term])
            } else {
                term
            }
        };
        let Term::Apply(operation, operands) = self else {
            return match self {
                Term::Variable(_) | Term::Constant(_) => outside(self.clone()),
                _ => self.clone(),
            };
        };
        let inside = |is_reversed| -> Vec<Term> {
            let moved = operands
                .iter()
                .map(|one| one.with_reversals_inside(is_reversed));
            moved.collect()
        };
        let mirrored = match operation {
            Reverse => return operands[0].with_reversals_inside(!is_reversed),
            Half | MinWords | MaxWords => return outside(Term::Apply(*operation, inside(false))),
            _ if !is_reversed => *operation,
            Concat => return Term::Apply(Concat, inside(true).into_iter().rev().collect()),
            Prefixes => Suffixes,
            Suffixes => Prefixes,
            LeftQuotient => RightQuotient,
            RightQuotient => LeftQuotient,
            _ => *operation,
        };
        Term::Apply(mirrored, inside(is_reversed))
    }
}

impl Formula {
    pub fn within(left: Term, right: Term) -> Self {
        Self::Holds(Statement::Within(left, right))
    }

    pub fn negated(self) -> Self {
        Self::Not(self.into())
    }

    pub fn and(self, other: Self) -> Self {
        Self::And(self.into(), other.into())
    }

    pub fn or(self, other: Self) -> Self {
        Self::Or(self.into(), other.into())
    }

    pub fn implies(self, conclusion: Self) -> Self {
        self.negated().or(conclusion)
    }
}
