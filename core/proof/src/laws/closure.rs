//! The family that a term is in, by the closure properties alone.

use super::term::{Constant, Family, Operation, Statement, Term};

/// The narrowest family that `term` must be in.
pub(super) fn family(term: &Term, assumed: &[Statement], constants: &[Constant]) -> Option<Family> {
    let given = assumed.iter().filter_map(|statement| match statement {
        Statement::Is(family, known) if known == term => Some(*family),
        _ => None,
    });
    let own = match term {
        Term::Variable(_) => None,
        Term::Constant(place) => constants[*place].family,
        Term::Empty | Term::Epsilon | Term::Symbols => Some(Family::Finite),
        Term::Everything => Some(Family::Regular),
        Term::Apply(operation, operands) => {
            let families = operands
                .iter()
                .map(|operand| family(operand, assumed, constants));
            of_result(*operation, &families.collect::<Vec<_>>())
        }
    };
    given.chain(own).min()
}

fn of_result(operation: Operation, operands: &[Option<Family>]) -> Option<Family> {
    use Operation::*;
    let is_finite = |operand: &Option<Family>| *operand == Some(Family::Finite);
    let is_regular = |operand: &Option<Family>| operand.is_some_and(|own| own <= Family::Regular);
    let widest = operands.iter().copied().collect::<Option<Vec<_>>>();
    let widest = widest.and_then(|families| families.into_iter().max());
    match operation {
        Intersection if operands.iter().any(is_finite) => Some(Family::Finite),
        Difference | LeftQuotient | RightQuotient if is_finite(&operands[0]) => {
            Some(Family::Finite)
        }
        Intersection | Shuffle => widest.filter(|_| operands.iter().any(is_regular)),
        Difference | LeftQuotient | RightQuotient => widest.filter(|_| is_regular(&operands[1])),
        Union | Concat | Power(_) | Reverse => widest,
        Prefixes | Suffixes | Substrings | Subsequences | Rotations => widest,
        Star | Plus => widest.map(|family| family.max(Family::Regular)),
        Complement => is_regular(&operands[0]).then_some(Family::Regular),
        SymmetricDifference | Half | MinWords | MaxWords => {
            widest.filter(|_| operands.iter().all(is_regular))
        }
    }
}
