//! Terms in normal form, where the laws that nobody cites hold by construction: union is
//! associative, commutative and idempotent, concatenation is associative, and ∅ and ε are the zero
//! and the one. Only union, concatenation and star are left.

use std::cmp::Ordering;

use deltahat_core::regex::{Term, TermKind};

/// Multiplying out stops at so many alternatives.
const MOST_MONOMIALS: usize = 32;

/// What the variables R, S and T of a law stand for.
pub type Bindings = [Option<Term>; 3];

/// The alternatives of a term. ∅ has none.
pub fn alternatives(term: &Term) -> &[Term] {
    if term.is_empty_set() {
        &[]
    } else {
        term.alternatives()
    }
}

/// The factors of a term. ε has none.
pub fn factors(term: &Term) -> &[Term] {
    if term.is_epsilon() {
        &[]
    } else {
        term.factors()
    }
}

/// The union of terms in normal form, in normal form.
pub fn sum(parts: impl IntoIterator<Item = Term>) -> Term {
    let mut all = Vec::new();
    for part in parts {
        all.extend_from_slice(alternatives(&part));
    }
    all.sort_by(compare);
    all.dedup();
    Term::union(all)
}

/// The concatenation of terms in normal form, in normal form.
pub fn product(parts: impl IntoIterator<Item = Term>) -> Term {
    let mut all = Vec::new();
    for part in parts {
        if part.is_empty_set() {
            return part;
        }
        all.extend_from_slice(factors(&part));
    }
    Term::concat(all)
}

/// Smaller terms come first, and ε before a symbol.
fn compare(one: &Term, other: &Term) -> Ordering {
    let rank = |term: &Term| match term.kind() {
        TermKind::Empty => 0,
        TermKind::Epsilon => 1,
        TermKind::Symbol(_) => 2,
        TermKind::Concat(_) => 3,
        TermKind::Union(_) => 4,
        _ => 5,
    };
    let outline = |term: &Term| (term.size(), rank(term), term.operands().len());
    outline(one).cmp(&outline(other)).then_with(|| {
        if let (TermKind::Symbol(one), TermKind::Symbol(other)) = (one.kind(), other.kind()) {
            return one.cmp(other);
        }
        let pairs = one.operands().iter().zip(other.operands());
        let mut orders = pairs.map(|(one, other)| compare(one, other));
        orders
            .find(|order| order.is_ne())
            .unwrap_or(Ordering::Equal)
    })
}

/// The operator of `term` over other operands, which are in normal form.
pub fn rebuilt(term: &Term, mut operands: Vec<Term>) -> Term {
    match term.kind() {
        TermKind::Empty | TermKind::Epsilon | TermKind::Symbol(_) => term.clone(),
        TermKind::Union(_) => sum(operands),
        TermKind::Concat(_) => product(operands),
        TermKind::Star(_) => operands.remove(0).star(),
        TermKind::Plus(_) => product([operands[0].clone(), operands.remove(0).star()]),
        TermKind::Optional(_) => sum([Term::epsilon(), operands.remove(0)]),
        TermKind::Power(_, times) => product(vec![operands.remove(0); *times]),
    }
}

/// The normal form of any term.
pub fn normal(term: &Term) -> Term {
    rebuilt(term, term.operands().iter().map(normal).collect())
}

/// `term` with `operand` as its operand number `index`.
pub fn with_operand(term: &Term, index: usize, operand: Term) -> Term {
    let mut operands = term.operands().to_vec();
    operands[index] = operand;
    rebuilt(term, operands)
}

/// Which of R, S and T a piece of a law is, if it is one.
pub fn variable(pattern: &Term) -> Option<usize> {
    let TermKind::Symbol(symbol) = pattern.kind() else {
        return None;
    };
    ["R", "S", "T"]
        .iter()
        .position(|name| *name == symbol.as_str())
}

/// A side of a law with its variables replaced, if they are all bound.
pub fn instance(pattern: &Term, bindings: &Bindings) -> Option<Term> {
    if let Some(index) = variable(pattern) {
        return bindings[index].clone();
    }
    let operands = pattern
        .operands()
        .iter()
        .map(|operand| instance(operand, bindings));
    Some(rebuilt(pattern, operands.collect::<Option<_>>()?))
}

/// `term` with every bracket multiplied out, except under a star, unless that is too long.
pub fn multiplied_out(term: &Term) -> Option<Term> {
    let mut monomials = Vec::new();
    match term.kind() {
        TermKind::Union(parts) => {
            for part in parts {
                monomials.push(multiplied_out(part)?);
            }
        }
        TermKind::Concat(parts) => {
            monomials.push(Term::epsilon());
            for part in parts {
                let choices = multiplied_out(part)?;
                let mut longer = Vec::new();
                for start in &monomials {
                    for choice in alternatives(&choices) {
                        longer.push(product([start.clone(), choice.clone()]));
                    }
                }
                if longer.len() > MOST_MONOMIALS {
                    return None;
                }
                monomials = longer;
            }
        }
        _ => return Some(term.clone()),
    }
    Some(sum(monomials))
}
