//! Tests on the kinds of cell, joined by `and`, `or` and `not`. Whatever a DFA can test is kept as
//! one DFA.

use deltahat_core::finite::Dfa;
use deltahat_core::language::description::syntax::{Num, Relation};
use deltahat_core::{Budget, Result};

use super::automata::{explore, joined};
use super::sum::Sum;

#[derive(Clone)]
pub enum Formula {
    Always(bool),
    Scan(Dfa),
    All(Vec<Formula>),
    Any(Vec<Formula>),
    Not(Box<Formula>),
    /// How the sum compares with zero.
    Balance(Sum, Relation),
    /// The sum is not negative on any prefix, and in the end compares so with zero.
    Prefixes(Sum, Relation),
    /// Two parts spell the same.
    Same {
        first: usize,
        second: usize,
        reversed: bool,
    },
    Palindrome(usize),
    /// How the number of cells of these kinds compares with a number that is not linear.
    Against(Vec<usize>, Relation, Num),
    Square(Vec<usize>),
    Prime(Vec<usize>),
    /// A power of a base: any, or that which the cells of some other kinds count.
    Power {
        kinds: Vec<usize>,
        base: usize,
        exponent: Option<Vec<usize>>,
    },
}

/// The relation with its two sides exchanged.
pub fn flipped(relation: Relation) -> Relation {
    Relation {
        less: relation.greater,
        greater: relation.less,
        ..relation
    }
}

pub fn opposite(relation: Relation) -> Relation {
    Relation {
        less: !relation.less,
        equal: !relation.equal,
        greater: !relation.greater,
    }
}

impl Formula {
    pub fn scan(dfa: Dfa) -> Self {
        match dfa.states().len() {
            1 => Formula::Always(dfa.is_accepting(dfa.start())),
            _ => Formula::Scan(dfa),
        }
    }

    /// `sum` is over `kinds` kinds of cell.
    pub fn compare(sum: &Sum, relation: Relation, kinds: usize, budget: &Budget) -> Result<Self> {
        let sum = sum.primitive()?;
        if sum.terms.values().next().is_some_and(|&first| first < 0) {
            return Self::compare(&sum.scaled(-1, 1)?, flipped(relation), kinds, budget);
        }
        if sum.terms.values().any(|&weight| weight < 0) {
            return Ok(Formula::Balance(sum, relation));
        }
        // A sum that only grows need not be followed past zero.
        let next = |total: &i64, kind| (total + sum.weight(kind)).min(1);
        let accepts = |total: &i64| relation.allows(total.cmp(&0));
        Ok(Self::scan(explore(
            kinds,
            sum.constant.min(1),
            next,
            accepts,
            budget,
        )?))
    }

    /// That `sum` is a whole number, and leaves `remainder` when divided by `modulus`.
    pub fn leaves(
        sum: &Sum,
        remainder: i64,
        modulus: i64,
        kinds: usize,
        budget: &Budget,
    ) -> Result<Self> {
        let period = modulus * sum.divisor;
        let next = |total: &i64, kind| (total + sum.weight(kind)).rem_euclid(period);
        let accepts = |total: &i64| *total == remainder * sum.divisor;
        Ok(Self::scan(explore(
            kinds,
            sum.constant.rem_euclid(period),
            next,
            accepts,
            budget,
        )?))
    }

    pub fn negated(self) -> Self {
        match self {
            Formula::Always(holds) => Formula::Always(!holds),
            Formula::Scan(dfa) => {
                Formula::Scan(dfa.with_accepting(|state| !dfa.is_accepting(state)))
            }
            Formula::Balance(sum, relation) => Formula::Balance(sum, opposite(relation)),
            Formula::Not(inner) => *inner,
            other => Formula::Not(Box::new(other)),
        }
    }

    pub fn all(parts: Vec<Self>, budget: &Budget) -> Result<Self> {
        Self::join(parts, true, budget)
    }

    pub fn any(parts: Vec<Self>, budget: &Budget) -> Result<Self> {
        Self::join(parts, false, budget)
    }

    /// The DFA, if there is one, comes first.
    fn join(mut waiting: Vec<Self>, is_and: bool, budget: &Budget) -> Result<Self> {
        let both = |one: bool, other: bool| if is_and { one && other } else { one || other };
        let mut scan: Option<Dfa> = None;
        let mut parts: Vec<Self> = Vec::new();
        waiting.reverse();
        while let Some(part) = waiting.pop() {
            budget.tick()?;
            match part {
                Formula::Always(holds) if holds == is_and => {}
                Formula::Always(_) => return Ok(part),
                Formula::All(inner) if is_and => waiting.extend(inner.into_iter().rev()),
                Formula::Any(inner) if !is_and => waiting.extend(inner.into_iter().rev()),
                Formula::Scan(dfa) => match scan.take() {
                    Some(known) => waiting.push(Self::scan(joined(&known, &dfa, both, budget)?)),
                    None => scan = Some(dfa),
                },
                _ => match parts
                    .iter_mut()
                    .find_map(|known| Some((known.fused(&part, is_and)?, known)))
                {
                    Some((fused, known)) => *known = fused,
                    None => parts.push(part),
                },
            }
        }
        parts.splice(0..0, scan.map(Formula::Scan));
        Ok(match parts.len() {
            0 => Formula::Always(is_and),
            1 => parts.remove(0),
            _ if is_and => Formula::All(parts),
            _ => Formula::Any(parts),
        })
    }

    /// One test in place of two of the same sum.
    fn fused(&self, other: &Self, is_and: bool) -> Option<Self> {
        let both = |one: bool, other: bool| if is_and { one && other } else { one || other };
        let join = |own: &Sum, one: Relation, sum: &Sum, mut other: Relation| {
            if own != sum {
                other = (sum.scaled(-1, 1).ok()? == *own).then(|| flipped(other))?;
            }
            Some(Relation {
                less: both(one.less, other.less),
                equal: both(one.equal, other.equal),
                greater: both(one.greater, other.greater),
            })
        };
        match (self, other) {
            (Formula::Balance(own, one), Formula::Balance(sum, other)) => {
                Some(Formula::Balance(own.clone(), join(own, *one, sum, *other)?))
            }
            (Formula::Prefixes(own, one), Formula::Balance(sum, other))
            | (Formula::Balance(sum, other), Formula::Prefixes(own, one))
                if is_and =>
            {
                Some(Formula::Prefixes(
                    own.clone(),
                    join(own, *one, sum, *other)?,
                ))
            }
            _ => None,
        }
    }

    pub fn into_conjuncts(self) -> Vec<Self> {
        match self {
            Formula::All(parts) => parts,
            Formula::Always(true) => Vec::new(),
            other => vec![other],
        }
    }
}
