//! Removes ε-rules, and puts ε back into a language afterwards.

use hashbrown::HashSet;

use super::binarize::binarize;
use super::draft::{Body, Draft, Working, record_found};
use super::step::{Reason, Stage, TransformStep};
use crate::grammar::builder::suffixed;
use crate::grammar::{Grammar, Letter, VariableId, analysis};
use crate::{Budget, Recorder, Result};

/// A rule with more nullable variables has too many variants, and is cut up first.
const MOST_NULLABLE_IN_A_RULE: usize = 8;

/// Removes the ε-rules. If ε is in the language and `keep_empty` is set, one remains: `S → ε`, for
/// a start variable that stands on no right side.
pub fn remove_epsilon(
    grammar: &Grammar,
    keep_empty: bool,
    budget: &Budget,
    working: &mut Recorder<TransformStep>,
) -> Result<Grammar> {
    let (without, had_empty) = without_epsilon(grammar, budget, working)?;
    if had_empty && keep_empty {
        restore_empty(&without, true, budget, working)
    } else {
        Ok(without)
    }
}

/// A grammar with no ε-rule for the other words, and whether ε was one.
pub(super) fn without_epsilon(
    grammar: &Grammar,
    budget: &Budget,
    working: &mut Working,
) -> Result<(Grammar, bool)> {
    grammar.require_context_free()?;
    let found = analysis::nullable(grammar);
    let nullable = analysis::flags(grammar, &found);
    let crowded = |body: &[Letter]| {
        body.iter()
            .filter(|&&l| analysis::flagged(&nullable, l))
            .count()
            > MOST_NULLABLE_IN_A_RULE
    };
    if grammar.rules.iter().any(|rule| crowded(&rule.right)) {
        let shorter = binarize(
            grammar,
            Stage::ShortenNullableRules,
            crowded,
            budget,
            working,
        )?;
        return without_epsilon(&shorter, budget, working);
    }
    working.record(|| TransformStep::Begin(Stage::Nullable));
    record_found(grammar, &found, working);
    if found.is_empty() {
        return Ok((grammar.clone(), false));
    }
    let mut draft = Draft::new(grammar, Stage::EpsilonRules, budget, working)?;
    for head in draft.order() {
        let mut bodies = Vec::new();
        for body in draft.take(head) {
            let mut variants = variants(&body, &nullable, budget)?;
            variants.retain(|variant| !variant.is_empty() && *variant != [head.into()]);
            if variants != [&body[..]] {
                draft.record(|draft| TransformStep::Replace {
                    reason: Reason::Stage,
                    before: Some(draft.line(head, [&body])),
                    after: vec![draft.line(head, &variants)],
                });
            }
            bodies.append(&mut variants);
            draft.make_room(bodies.len())?;
        }
        draft.set(head, bodies)?;
    }
    remove_emptied(&mut draft, grammar);
    Ok((draft.finish(grammar)?, nullable[grammar.start.index()]))
}

/// `body` with each choice of its nullable variables left out, longest first.
fn variants(body: &[Letter], nullable: &[bool], budget: &Budget) -> Result<Vec<Body>> {
    let mut variants = vec![Body::new()];
    for &letter in body {
        budget.tick()?;
        let without = if analysis::flagged(nullable, letter) {
            variants.clone()
        } else {
            Vec::new()
        };
        for variant in &mut variants {
            variant.push(letter);
        }
        variants.extend(without);
    }
    let mut seen = HashSet::new();
    variants.retain(|variant| seen.insert(variant.clone()));
    variants.sort_by_key(|variant| std::cmp::Reverse(variant.len()));
    Ok(variants)
}

/// Removes the variables that have just lost all their rules, and those that lose theirs in turn.
pub(super) fn remove_emptied(draft: &mut Draft, before: &Grammar) {
    let mut users: Vec<Vec<usize>> = vec![Vec::new(); before.names.len()];
    let mut heads: Vec<Option<VariableId>> = Vec::new();
    for head in before.variables() {
        for body in draft.bodies(head) {
            for used in body.iter().filter_map(|letter| letter.variable()) {
                users[used.index()].push(heads.len());
            }
            heads.push(Some(head));
        }
    }
    let mut left: Vec<usize> = before
        .variables()
        .map(|head| draft.bodies(head).len())
        .collect();
    let emptied = |head: &VariableId| left[head.index()] == 0 && !before.rules_of(*head).is_empty();
    let mut pending = before.variables().filter(emptied).collect::<Vec<_>>();
    let mut doomed = vec![false; left.len()];
    while let Some(variable) = pending.pop() {
        doomed[variable.index()] = true;
        for head in users[variable.index()]
            .iter()
            .filter_map(|&rule| heads[rule].take())
        {
            left[head.index()] -= 1;
            if left[head.index()] == 0 {
                pending.push(head);
            }
        }
    }
    draft.remove(&doomed);
}

/// Adds `S → ε`. If S stands on a right side, a new start takes that rule instead, with either a
/// unit rule for the old start or copies of its rules.
pub(super) fn restore_empty(
    grammar: &Grammar,
    by_unit_rule: bool,
    budget: &Budget,
    working: &mut Working,
) -> Result<Grammar> {
    let mut draft = Draft::new(grammar, Stage::RestoreEmpty, budget, working)?;
    let old = grammar.start;
    let mut bodies = draft.bodies(grammar.start).to_vec();
    if grammar.start_recurs() {
        let name = grammar.name(old);
        let wish = suffixed(
            name,
            if name.ends_with(|c: char| c.is_alphabetic() || c == '>') {
                "0"
            } else {
                "'"
            },
        );
        draft.start = draft.add(|names| names.fresh(&wish));
        if by_unit_rule {
            bodies = vec![vec![old.into()]];
        }
    }
    bodies.push(Body::new());
    draft.set(draft.start, bodies)?;
    draft.record_replaced(|_| Reason::Stage, old, &[], &[draft.start]);
    draft.finish(grammar)
}
