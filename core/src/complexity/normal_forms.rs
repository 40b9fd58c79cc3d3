//! Negation, conjunctive and disjunctive normal forms, and the string encoding.

use std::collections::{BTreeSet, HashMap, HashSet};

use super::Connective::{And, Iff, Implies, Not, Or, Xor};
use super::{Connective, Formula, FormulaKind};
use crate::{Budget, Limit, Recorder, Result, Symbol, Word};

/// Absorption compares every pair of clauses, so it is left out above this many.
const MOST_COMPARED: usize = 500;

/// One rewriting on the way to a normal form.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct NormalStep {
    /// The rule that is used.
    pub rule: &'static str,
    /// The whole formula after it.
    pub result: Formula,
}

type Rule = fn(&Formula) -> Option<Formula>;

/// Where a rule is applied.
#[derive(Clone, Copy, PartialEq)]
enum Order {
    /// To the operands, and then to the formula that they make.
    InsideOut,
    /// To each outermost part that it fits, and not again to what it produces.
    Outermost,
}

fn rewritten(formula: &Formula, rule: Rule, order: Order, budget: &Budget) -> Result<Formula> {
    let Some(connective) = formula.connective() else {
        return Ok(formula.clone());
    };
    if order == Order::Outermost
        && let Some(result) = rule(formula)
    {
        return result.checked(budget);
    }
    let operands = formula
        .operands()
        .iter()
        .map(|operand| rewritten(operand, rule, order, budget));
    let rebuilt = Formula::compound(connective, operands.collect::<Result<Vec<_>>>()?);
    if order == Order::InsideOut
        && let Some(result) = rule(&rebuilt)
    {
        return result.checked(budget);
    }
    rebuilt.checked(budget)
}

fn without_arrows(formula: &Formula) -> Option<Formula> {
    let [p, q] = formula.operands() else {
        return None;
    };
    Some(match formula.connective()? {
        Implies => Formula::compound(Or, [p.not(), q.clone()]),
        Iff => Formula::of_clauses([vec![p.not(), q.clone()], vec![p.clone(), q.not()]]),
        Xor => Formula::of_clauses([vec![p.clone(), q.clone()], vec![p.not(), q.not()]]),
        _ => return None,
    })
}

fn without_constants(formula: &Formula) -> Option<Formula> {
    let value = |operand: &Formula| {
        if let FormulaKind::Constant(value) = operand.kind() {
            Some(*value)
        } else {
            None
        }
    };
    let connective = formula.connective()?;
    let operands = formula.operands();
    let first = operands.iter().find_map(value)?;
    if connective == Not {
        return Some(Formula::constant(!first));
    }
    // True decides a disjunction, and false a conjunction. The other constant changes nothing.
    let deciding = connective == Or;
    if operands
        .iter()
        .any(|operand| value(operand) == Some(deciding))
    {
        return Some(Formula::constant(deciding));
    }
    let others = operands.iter().filter(|operand| value(operand).is_none());
    Some(Formula::compound(connective, others.cloned()))
}

/// P, if `formula` is ¬P.
fn negated(formula: &Formula) -> Option<&Formula> {
    match formula.kind() {
        FormulaKind::Compound(Not, operands) => operands.first(),
        _ => None,
    }
}

fn de_morgan(formula: &Formula) -> Option<Formula> {
    let inner = negated(formula)?;
    let connective = inner.connective().filter(|connective| *connective != Not)?;
    Some(Formula::compound(
        connective.dual(),
        inner.operands().iter().map(Formula::not),
    ))
}

fn double_negation(formula: &Formula) -> Option<Formula> {
    let inner = negated(formula)?;
    negated(inner).cloned()
}

/// An equivalent formula of ∧, ∨ and literals, or else a constant.
pub fn nnf(
    formula: &Formula,
    budget: &Budget,
    working: &mut Recorder<NormalStep>,
) -> Result<Formula> {
    let mut current = formula.clone();
    let mut apply = |name, rule: Rule, order| -> Result<bool> {
        let next = rewritten(&current, rule, order, budget)?;
        let is_changed = next != current;
        if is_changed {
            working.record(|| NormalStep {
                rule: name,
                result: next.clone(),
            });
            current = next;
        }
        Ok(is_changed)
    };
    apply(
        "write →, ↔ and ⊕ with ¬, ∧ and ∨",
        without_arrows,
        Order::InsideOut,
    )?;
    apply(
        "true and false are absorbed",
        without_constants,
        Order::InsideOut,
    )?;
    // Each round moves the negations one level inwards.
    loop {
        let cancelled = apply(
            "double negation: ¬¬P ≡ P",
            double_negation,
            Order::InsideOut,
        )?;
        let moved = apply("De Morgan's laws", de_morgan, Order::Outermost)?;
        if !cancelled && !moved {
            break;
        }
    }
    Ok(current)
}

/// An equivalent conjunction of clauses, by distribution. It can be exponentially longer.
pub fn cnf(
    formula: &Formula,
    budget: &Budget,
    working: &mut Recorder<NormalStep>,
) -> Result<Formula> {
    two_level(formula, And, budget, working)
}

/// An equivalent disjunction of conjunctions of literals. It can be exponentially longer.
pub fn dnf(
    formula: &Formula,
    budget: &Budget,
    working: &mut Recorder<NormalStep>,
) -> Result<Formula> {
    two_level(formula, Or, budget, working)
}

fn two_level(
    formula: &Formula,
    outer: Connective,
    budget: &Budget,
    working: &mut Recorder<NormalStep>,
) -> Result<Formula> {
    let distribution = if outer == And {
        "distribute ∨ over ∧"
    } else {
        "distribute ∧ over ∨"
    };
    let mut current = nnf(formula, budget, working)?;
    let mut record_change = |rule, old: &Formula, new: &Formula| {
        if new != old {
            working.record(|| NormalStep {
                rule,
                result: new.clone(),
            });
        }
    };
    loop {
        let tidy = tidied(&current, outer, budget)?;
        record_change(
            "drop what is repeated, trivial or absorbed",
            &current,
            &tidy,
        );
        let next = distributed(&tidy, outer, budget)?;
        record_change(distribution, &tidy, &next);
        if next == current {
            return Ok(current);
        }
        current = next;
    }
}

/// Multiplies out each innermost group that has a part built by `outer`.
fn distributed(formula: &Formula, outer: Connective, budget: &Budget) -> Result<Formula> {
    let Some(connective) = formula.connective().filter(|connective| *connective != Not) else {
        return Ok(formula.clone());
    };
    let operands = formula
        .operands()
        .iter()
        .map(|operand| distributed(operand, outer, budget));
    let operands = operands.collect::<Result<Vec<_>>>()?;
    if connective == outer || operands != formula.operands() {
        return Formula::compound(connective, operands).checked(budget);
    }
    let count = operands
        .iter()
        .map(|operand| operand.parts(outer).len())
        .fold(1, usize::saturating_mul);
    budget.check(Limit::Rules, count)?;
    let mut groups = Vec::new();
    let mut size = 0;
    // Each way to choose a part of every operand is a number, with a digit for each operand.
    for mut choices in 0..count {
        let mut chosen = Vec::new();
        for parts in operands.iter().rev().map(|operand| operand.parts(outer)) {
            chosen.push(parts[choices % parts.len()].clone());
            choices /= parts.len();
        }
        groups.push(Formula::compound(connective, chosen.into_iter().rev()));
        size += groups[groups.len() - 1].size();
        budget.reserve(size * size_of::<Formula>())?;
        budget.tick()?;
    }
    Formula::compound(outer, groups).checked(budget)
}

/// In each part that is already in normal form: drops repeated literals, groups with a literal
/// and its opposite, and groups that contain another.
fn tidied(formula: &Formula, outer: Connective, budget: &Budget) -> Result<Formula> {
    let Some(connective) = formula.connective().filter(|connective| *connective != Not) else {
        return Ok(formula.clone());
    };
    let groups = formula
        .parts(outer)
        .iter()
        .map(|group| group.parts(outer.dual()));
    if groups
        .clone()
        .flatten()
        .any(|part| part.literal().is_none())
    {
        let operands = formula
            .operands()
            .iter()
            .map(|operand| tidied(operand, outer, budget));
        let rebuilt = Formula::compound(connective, operands.collect::<Result<Vec<_>>>()?);
        return Ok(without_constants(&rebuilt).unwrap_or(rebuilt));
    }
    let mut kept = Vec::new();
    let mut seen = HashSet::new();
    for group in groups {
        budget.tick()?;
        let mut literals = BTreeSet::new();
        let distinct: Vec<Formula> = group
            .iter()
            .filter(|part| part.literal().is_some_and(|l| literals.insert(l)))
            .cloned()
            .collect();
        let is_trivial = literals
            .iter()
            .any(|&(name, sign)| literals.contains(&(name, !sign)));
        if !is_trivial && seen.insert(literals.clone()) {
            kept.push((literals, distinct));
        }
    }
    let is_absorbed = |own: &BTreeSet<_>| {
        kept.len() <= MOST_COMPARED
            && kept
                .iter()
                .any(|(other, _)| other.len() < own.len() && other.is_subset(own))
    };
    let needed = kept.iter().filter(|(literals, _)| !is_absorbed(literals));
    Ok(Formula::compound(
        outer,
        needed.map(|(_, group)| Formula::compound(outer.dual(), group.clone())),
    ))
}

/// The formula as a word over ∧ ∨ ¬ ( ) x 0 1. The ith of its [`variables`](Formula::variables)
/// is written as x followed by i in binary.
pub fn encode(formula: &Formula, budget: &Budget) -> Result<Word> {
    let numbers: HashMap<Symbol, usize> = formula.variables().into_iter().zip(1..).collect();
    let mut text = String::new();
    rewritten(formula, without_arrows, Order::InsideOut, budget)?.write(&mut |piece, is_name| {
        match piece {
            _ if is_name => text.push_str(&format!("x{:b}", numbers[&Symbol::new(piece)])),
            "true" => text.push('1'),
            "false" => text.push('0'),
            _ => text.push_str(piece.trim()),
        }
    });
    budget.check(Limit::WordLength, text.len())?;
    Ok(Word::of_chars(&text))
}
