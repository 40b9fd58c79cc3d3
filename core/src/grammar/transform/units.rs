//! Removes unit rules, and simplifies a grammar.

use super::draft::{Body, Draft, Working};
use super::epsilon::{remove_emptied, restore_empty, without_epsilon};
use super::step::{Stage, TransformStep};
use super::useless::remove_useless;
use crate::grammar::{Grammar, Letter, Rule, VariableId};
use crate::{Budget, Recorder, Result};

fn unit(rule: &Rule) -> Option<VariableId> {
    if let [Letter::Variable(variable)] = *rule.right {
        Some(variable)
    } else {
        None
    }
}

/// Removes the rules `A → B`: A takes the other rules of each variable that it reaches by them.
pub fn remove_units(
    grammar: &Grammar,
    budget: &Budget,
    working: &mut Recorder<TransformStep>,
) -> Result<Grammar> {
    let mut draft = Draft::new(grammar, Stage::UnitRules, budget, working)?;
    if !grammar.rules.iter().any(|rule| unit(rule).is_some()) {
        return Ok(grammar.clone());
    }
    let mut reached_from = vec![None; grammar.names.len()];
    for head in draft.order() {
        draft.take(head);
        reached_from[head.index()] = Some(head);
        let mut reached = vec![head];
        let mut next = 0;
        let mut bodies = Vec::<Body>::new();
        while let Some(&variable) = reached.get(next) {
            next += 1;
            let first = bodies.len();
            for rule in grammar.rules_of(variable) {
                budget.tick()?;
                match unit(rule) {
                    Some(to) if reached_from[to.index()] != Some(head) => {
                        reached_from[to.index()] = Some(head);
                        reached.push(to);
                    }
                    Some(_) => {}
                    None => bodies.push(rule.right.to_vec()),
                }
            }
            draft.record(|draft| TransformStep::UnitPair {
                reached: draft.symbol(variable),
                gains: draft.line(head, &bodies[first..]),
            });
        }
        draft.set(head, bodies)?;
    }
    remove_emptied(&mut draft, grammar);
    draft.finish(grammar)
}

/// Removes ε-rules, unit rules and useless variables, in that order, so that none comes back. With
/// `keep_empty`, ε stays in the language by a rule for a start variable that stands on no right
/// side.
pub fn simplify(
    grammar: &Grammar,
    keep_empty: bool,
    budget: &Budget,
    working: &mut Recorder<TransformStep>,
) -> Result<Grammar> {
    simplified_then(grammar, keep_empty, budget, working, |simple, _| Ok(simple))
}

/// Applies `transform` to a simplified grammar for the words other than ε, and puts ε back.
pub(super) fn simplified_then(
    grammar: &Grammar,
    keep_empty: bool,
    budget: &Budget,
    working: &mut Working,
    transform: impl FnOnce(Grammar, &mut Working) -> Result<Grammar>,
) -> Result<Grammar> {
    let (without, had_empty) = without_epsilon(grammar, budget, working)?;
    let simple = remove_useless(&remove_units(&without, budget, working)?, budget, working)?;
    let result = transform(simple, working)?;
    if had_empty && keep_empty {
        restore_empty(&result, false, budget, working)
    } else {
        Ok(result)
    }
}
