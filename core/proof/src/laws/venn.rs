//! Deciding an inclusion between Boolean combinations, by a truth table.
//!
//! Whether a word is in such a combination depends only on which of its parts the word is in.

use deltahat_core::{Budget, Result};

use super::term::{Operation, Statement, Term};

const MOST_PARTS: usize = 12;

#[derive(Clone, Debug, PartialEq)]
pub struct TruthTable {
    /// The largest parts that are not made with a Boolean operation.
    pub parts: Vec<Term>,
    /// Those that the assumptions leave possible.
    pub regions: Vec<Region>,
}

/// One way for a word to lie in or out of each part.
#[derive(Clone, Debug, PartialEq)]
pub struct Region {
    pub in_parts: Vec<bool>,
    pub in_left: bool,
    pub in_right: bool,
}

/// The table, if every region that `assumed` allows is in `right` if it is in `left`.
pub(super) fn within(
    left: &Term,
    right: &Term,
    assumed: &[Statement],
    budget: &Budget,
) -> Result<Option<TruthTable>> {
    let mut inclusions = Vec::new();
    for statement in assumed {
        if let Statement::Within(smaller, larger) = statement {
            inclusions.push([smaller, larger]);
        }
    }
    let mut parts = Vec::new();
    for term in [left, right].into_iter().chain(inclusions.concat()) {
        add_parts(term, &mut parts);
    }
    if parts.len() > MOST_PARTS {
        return Ok(None);
    }
    let mut regions = Vec::new();
    for row in (0..1_usize << parts.len()).rev() {
        budget.tick()?;
        let in_parts: Vec<bool> = (0..parts.len())
            .rev()
            .map(|bit| (row >> bit) & 1 == 1)
            .collect();
        let has = |term: &Term| has_word(term, &parts, &in_parts);
        if inclusions
            .iter()
            .any(|[smaller, larger]| has(smaller) && !has(larger))
        {
            continue;
        }
        let in_left = has(left);
        let in_right = has(right);
        if in_left && !in_right {
            return Ok(None);
        }
        regions.push(Region {
            in_parts,
            in_left,
            in_right,
        });
    }
    Ok(Some(TruthTable { parts, regions }))
}

fn is_boolean(operation: Operation) -> bool {
    use Operation::*;
    matches!(
        operation,
        Union | Intersection | Difference | SymmetricDifference | Complement
    )
}

fn add_parts(term: &Term, parts: &mut Vec<Term>) {
    match term {
        Term::Empty | Term::Everything => {}
        Term::Apply(operation, operands) if is_boolean(*operation) => {
            for operand in operands {
                add_parts(operand, parts);
            }
        }
        _ if parts.contains(term) => {}
        _ => parts.push(term.clone()),
    }
}

fn has_word(term: &Term, parts: &[Term], in_parts: &[bool]) -> bool {
    match term {
        Term::Empty => false,
        Term::Everything => true,
        Term::Apply(operation, operands) if is_boolean(*operation) => {
            let has = |place: usize| has_word(&operands[place], parts, in_parts);
            match operation {
                Operation::Union => has(0) || has(1),
                Operation::Intersection => has(0) && has(1),
                Operation::Difference => has(0) && !has(1),
                Operation::SymmetricDifference => has(0) != has(1),
                _ => !has(0),
            }
        }
        _ => parts
            .iter()
            .zip(in_parts)
            .any(|(part, &is_in)| is_in && part == term),
    }
}
