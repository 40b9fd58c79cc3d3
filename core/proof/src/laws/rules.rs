//! The rules by which one inclusion follows from others.

use super::term::Operation::{self, *};
use super::term::Term;

/// If each left term is within its right one, so is the goal's.
pub(super) struct Rule {
    pub premises: Vec<(Term, Term)>,
    pub reason: &'static str,
}

fn rule<const N: usize>(reason: &'static str, premises: [(&Term, &Term); N]) -> Rule {
    let owned = premises.map(|(left, right)| (left.clone(), right.clone()));
    Rule {
        premises: owned.into(),
        reason,
    }
}

fn operands_of(term: &Term, wanted: Operation) -> Option<&[Term]> {
    match term {
        Term::Apply(operation, operands) if *operation == wanted => Some(operands),
        _ => None,
    }
}

/// The rules that could give `left` ⊆ `right`. The languages in `lacking_epsilon` do not have ε.
pub(super) fn towards(left: &Term, right: &Term, lacking_epsilon: &[&Term]) -> Vec<Rule> {
    let mut rules = Vec::new();
    // These two lose nothing, so no other rule need be tried.
    if let Some([one, other]) = operands_of(right, Intersection) {
        return vec![rule("it is within both", [(left, one), (left, other)])];
    }
    if let Some([one, other]) = operands_of(left, Union) {
        return vec![rule(
            "both parts are within it",
            [(one, right), (other, right)],
        )];
    }
    rules.extend(by_operands(left, right));
    if let Term::Apply(operation, operands) = left {
        let supersets = match operation {
            Intersection => &operands[..],
            Difference | MinWords | MaxWords => &operands[..1],
            _ => &[],
        };
        for superset in supersets {
            rules.push(rule("the left side only loses words", [(superset, right)]));
        }
        rules.extend(by_splitting(*operation, operands, right));
    }
    if let Term::Apply(operation, operands) = right {
        if let Some([inner]) = closed_operands(left, *operation) {
            rules.push(rule(
                "the right side is closed under this",
                [(inner, right)],
            ));
        }
        if *operation == Union || is_closure(*operation) {
            for subset in operands {
                rules.push(rule("the right side only gains words", [(left, subset)]));
            }
        }
    }
    rules.extend(by_induction(left, right));
    rules.extend(by_arden(left, right, lacking_epsilon));
    rules
}

/// Both sides are made with one operation, so their operands can be compared.
fn by_operands(left: &Term, right: &Term) -> Vec<Rule> {
    let Term::Apply(operation, smaller) = left else {
        return Vec::new();
    };
    let Some(larger) = operands_of(right, *operation) else {
        return Vec::new();
    };
    let forwards = || smaller.iter().cloned().zip(larger.iter().cloned());
    let backwards = || larger.iter().cloned().zip(smaller.iter().cloned());
    let (reason, premises) = match operation {
        Complement => ("complement turns ⊆ round", backwards().collect()),
        Difference => {
            let premises = forwards().take(1).chain(backwards().skip(1));
            ("less is taken from more", premises.collect())
        }
        SymmetricDifference | MinWords | MaxWords => (
            "the operands are equal",
            forwards().chain(backwards()).collect(),
        ),
        _ => ("larger operands give a larger result", forwards().collect()),
    };
    let mut rules = vec![Rule { premises, reason }];
    if let (Shuffle, [one, other], [first, second]) = (operation, &smaller[..], larger) {
        rules.push(rule(
            "the order of a shuffle's operands is free",
            [(one, second), (other, first)],
        ));
    }
    rules
}

/// An operation that works word by word can be done to each part of a union.
fn by_splitting(operation: Operation, operands: &[Term], right: &Term) -> Option<Rule> {
    let is_word_by_word = matches!(
        operation,
        Intersection | Concat | Shuffle | LeftQuotient | RightQuotient | Half
    ) || is_closure(operation) && !matches!(operation, Star | Plus);
    let place = operands
        .iter()
        .position(|operand| operands_of(operand, Union).is_some());
    let place = place.filter(|_| is_word_by_word)?;
    let with = |part: &Term| {
        let mut operands = operands.to_vec();
        operands[place] = part.clone();
        (Term::Apply(operation, operands), right.clone())
    };
    Some(Rule {
        premises: operands_of(&operands[place], Union)?
            .iter()
            .map(with)
            .collect(),
        reason: "take each part of the union in turn",
    })
}

/// Whether it keeps every word, and doing it twice adds nothing to doing it once.
fn is_closure(operation: Operation) -> bool {
    matches!(
        operation,
        Star | Plus | Prefixes | Suffixes | Substrings | Subsequences | Rotations
    )
}

/// The operands of `term`, if its operation adds nothing to a result of `closure`.
fn closed_operands(term: &Term, closure: Operation) -> Option<&[Term]> {
    let Term::Apply(operation, operands) = term else {
        return None;
    };
    let is_weaker = matches!(
        (operation, closure),
        (Plus | Power(_), Star)
            | (Prefixes | Suffixes | Half, Substrings | Subsequences)
            | (Substrings, Subsequences)
            | (Half, Prefixes)
    );
    (is_weaker || *operation == closure && is_closure(closure)).then_some(operands)
}

/// P*Q ⊆ R if Q ⊆ R and PR ⊆ R, and likewise from the other side.
fn by_induction(left: &Term, right: &Term) -> Vec<Rule> {
    const REASON: &str = "induction on the number of repeats";
    let factors = match operands_of(left, Concat) {
        Some([first, second]) => vec![[first, second]],
        _ => vec![[left, &Term::Epsilon], [&Term::Epsilon, left]],
    };
    let mut rules = Vec::new();
    for [first, second] in factors {
        if let Some([piece]) = operands_of(first, Star) {
            let longer = Concat.of([piece.clone(), right.clone()]);
            rules.push(rule(REASON, [(second, right), (&longer, right)]));
        }
        if let Some([piece]) = operands_of(second, Star) {
            let longer = Concat.of([right.clone(), piece.clone()]);
            rules.push(rule(REASON, [(first, right), (&longer, right)]));
        }
    }
    rules
}

/// X ⊆ P*Q if X ⊆ PX ∪ Q and ε is not in P, and likewise from the other side.
fn by_arden(left: &Term, right: &Term, lacking_epsilon: &[&Term]) -> Vec<Rule> {
    const REASON: &str = "induction on the length of a word, as in Arden's lemma";
    let Some([first, second]) = operands_of(right, Concat) else {
        return Vec::new();
    };
    let mut rules = Vec::new();
    for &piece in lacking_epsilon {
        let repeated = Star.of([piece.clone()]);
        if *first == repeated {
            let unfolded = Union.of([Concat.of([piece.clone(), left.clone()]), second.clone()]);
            rules.push(rule(REASON, [(left, &unfolded)]));
        }
        if *second == repeated {
            let unfolded = Union.of([Concat.of([left.clone(), piece.clone()]), first.clone()]);
            rules.push(rule(REASON, [(left, &unfolded)]));
        }
    }
    rules
}
