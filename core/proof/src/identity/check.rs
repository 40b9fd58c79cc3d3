//! The checker. It searches for nothing: it puts a step's bindings into the law, and compares.

use deltahat_core::regex::{Term, TermKind};
use deltahat_core::{Budget, Result};

use super::laws::pattern;
use super::normal::{alternatives, instance, multiplied_out, normal, product, sum, with_operand};
use super::proof::{Fact, Proof, Reason, Rule, Step};

/// Whether `proof` shows that `left` = `right`.
pub fn equality(proof: &Proof, left: &Term, right: &Term, budget: &Budget) -> Result<bool> {
    let left = &normal(left);
    let right = &normal(right);
    Ok(match proof {
        Proof::Chain(steps) => chain(steps, left, right, budget)?,
        Proof::Arden {
            unknown,
            repeated,
            rest,
            side,
            steps,
        } => {
            let solution = &side.join(&repeated.clone().star(), rest);
            let unfolded = sum([side.join(repeated, unknown), rest.clone()]);
            [(left, right), (right, left)].contains(&(unknown, solution))
                && !repeated.is_nullable()
                && chain(steps, &unfolded, unknown, budget)?
        }
        Proof::TwoInclusions(forwards, backwards) => {
            shows(forwards, left, right, budget)? && shows(backwards, right, left, budget)?
        }
        Proof::Inclusion(_) => false,
    })
}

/// Whether `proof` shows that `inner` ⊆ `outer`.
pub fn inclusion(proof: &Proof, inner: &Term, outer: &Term, budget: &Budget) -> Result<bool> {
    match proof {
        Proof::Inclusion(fact) => shows(fact, &normal(inner), &normal(outer), budget),
        _ => equality(proof, inner, outer, budget),
    }
}

fn chain(steps: &[Step], start: &Term, end: &Term, budget: &Budget) -> Result<bool> {
    let mut reached = start;
    for step in steps {
        if step.before != *reached || !is_sound(step, budget)? {
            return Ok(false);
        }
        reached = &step.after;
    }
    Ok(reached == end)
}

fn is_sound(step: &Step, budget: &Budget) -> Result<bool> {
    let Some((one, other)) = equal_parts(&step.reason, budget)? else {
        return Ok(false);
    };
    let turns_into = |start: &Term, end: &Term| {
        replacements(start, &one, &other).contains(end)
            || replacements(start, &other, &one).contains(end)
    };
    Ok(turns_into(&step.before, &step.after) || turns_into(&step.after, &step.before))
}

/// The two terms that `reason` shows to be equal, if it does.
fn equal_parts(reason: &Reason, budget: &Budget) -> Result<Option<(Term, Term)>> {
    match reason {
        Reason::Distribution(one, other) => {
            let expanded = multiplied_out(one);
            let agree = expanded.is_some() && expanded == multiplied_out(other);
            Ok(agree.then(|| (one.clone(), other.clone())))
        }
        Reason::Law {
            law,
            bindings,
            conditions,
        } => {
            let filled = |one: &str, other: &str| -> Result<Option<(Term, Term)>> {
                let one = instance(&pattern(one, budget)?, bindings);
                Ok(one.zip(instance(&pattern(other, budget)?, bindings)))
            };
            for (index, (inner, outer)) in law.conditions.iter().enumerate() {
                match (filled(inner, outer)?, conditions.get(index)) {
                    (Some((inner, outer)), Some(fact)) if shows(fact, &inner, &outer, budget)? => {}
                    _ => return Ok(None),
                }
            }
            filled(law.left, law.right)
        }
    }
}

/// Every way to put `new` for one occurrence of `old` in `term`.
fn replacements(term: &Term, old: &Term, new: &Term) -> Vec<Term> {
    let mut results = Vec::new();
    let wanted = old.alternatives();
    if wanted.iter().all(|part| term.alternatives().contains(part)) {
        let others = term
            .alternatives()
            .iter()
            .filter(|part| !wanted.contains(part));
        results.push(sum(others.chain([new]).cloned()));
    }
    let factors = term.factors();
    for (start, window) in factors.windows(old.factors().len()).enumerate() {
        if window == old.factors() {
            let before = factors[..start].iter();
            let after = &factors[start + window.len()..];
            results.push(product(before.chain([new]).chain(after).cloned()));
        }
    }
    for (index, operand) in term.operands().iter().enumerate() {
        for changed in replacements(operand, old, new) {
            results.push(with_operand(term, index, changed));
        }
    }
    results
}

fn shows(fact: &Fact, inner: &Term, outer: &Term, budget: &Budget) -> Result<bool> {
    Ok(fact.inner == *inner && fact.outer == *outer && is_derived(fact, budget)?)
}

fn is_derived(fact: &Fact, budget: &Budget) -> Result<bool> {
    budget.tick()?;
    for premise in &fact.premises {
        if !is_derived(premise, budget)? {
            return Ok(false);
        }
    }
    let Fact { inner, outer, .. } = fact;
    let inners = || fact.premises.iter().map(|premise| premise.inner.clone());
    let outers = || fact.premises.iter().map(|premise| premise.outer.clone());
    let has_one_outer = outers().all(|other| other == *outer);
    let is_within_star = has_one_outer && matches!(outer.kind(), TermKind::Star(_));
    Ok(match (&fact.rule, &fact.premises[..]) {
        (Rule::Immediate, []) => {
            inner == outer || inner.is_empty_set() || (inner.is_epsilon() && outer.is_nullable())
        }
        (Rule::Cases, _) => has_one_outer && *inner == sum(inners()),
        (Rule::Alternative, [only]) => {
            only.inner == *inner && alternatives(outer).contains(&only.outer)
        }
        (Rule::Factors, _) => *inner == product(inners()) && *outer == product(outers()),
        (Rule::Once, [only]) => only.inner == *inner && only.outer.clone().star() == *outer,
        (Rule::Pieces, _) => is_within_star && *inner == product(inners()),
        (Rule::Repeats, [only]) => is_within_star && only.inner.clone().star() == *inner,
        (Rule::Induction(side), [basis, step]) => {
            let (end, rest) = side.split(inner);
            let TermKind::Star(body) = end.kind() else {
                return Ok(false);
            };
            has_one_outer && basis.inner == rest && step.inner == side.join(body, outer)
        }
        (Rule::InnerRewritten(step), [only]) => {
            has_one_outer && chain(std::slice::from_ref(step), inner, &only.inner, budget)?
        }
        (Rule::OuterRewritten(step), [only]) => {
            only.inner == *inner && chain(std::slice::from_ref(step), outer, &only.outer, budget)?
        }
        _ => false,
    })
}
