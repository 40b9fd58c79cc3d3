//! Finds and removes left recursion.

use std::collections::BTreeSet;

use super::draft::{Body, Draft, Working};
use super::epsilon::{restore_empty, without_epsilon};
use super::step::{Reason, Stage, TransformStep};
use super::units::remove_units;
use crate::grammar::{Grammar, Letter, VariableId, analysis};
use crate::{Budget, Recorder, Result};

/// What takes the place of `A → Aα | β`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Tail {
    /// `A → βA'` and `A' → αA' | ε`.
    Epsilon,
    /// `A → β | βA'` and `A' → α | αA'`.
    EpsilonFree,
}

/// For each variable A with A ⇒+ Aα, a number that it shares with the others on its cycles.
fn cycles(grammar: &Grammar) -> Vec<Option<usize>> {
    let nullable = analysis::flags(grammar, &analysis::nullable(grammar));
    let mut corners = vec![Vec::new(); nullable.len()];
    for (index, rule) in grammar.rules.iter().enumerate() {
        let vanishing = rule
            .right
            .iter()
            .take_while(|&&letter| analysis::flagged(&nullable, letter))
            .count();
        let leading = rule
            .right
            .iter()
            .take(vanishing + 1)
            .filter_map(|letter| letter.variable());
        corners[grammar.head(index).index()].extend(leading.map(VariableId::index));
    }
    let component = analysis::components(&corners);
    let on_cycle = |node: usize| {
        corners[node]
            .iter()
            .any(|&next| component[next] == component[node])
    };
    (0..corners.len())
        .map(|node| on_cycle(node).then_some(component[node]))
        .collect()
}

/// The variables A with A ⇒+ Aα, also by way of other variables and of ε.
pub fn left_recursive(grammar: &Grammar) -> Result<Vec<VariableId>> {
    grammar.require_context_free()?;
    Ok(grammar
        .variables()
        .zip(cycles(grammar))
        .filter_map(|(variable, cycle)| cycle.map(|_| variable))
        .collect())
}

/// A grammar for the same language with no left recursion. ε-rules and unit rules are removed
/// first only if they hide some of it.
pub fn remove_left_recursion(
    grammar: &Grammar,
    tail: Tail,
    budget: &Budget,
    working: &mut Recorder<TransformStep>,
) -> Result<Grammar> {
    let mut attempt = working.clone();
    let direct = break_cycles(grammar, tail, budget, &mut attempt)?;
    if left_recursive(&direct)?.is_empty() {
        *working = attempt;
        return Ok(direct);
    }
    working.record(|| TransformStep::Begin(Stage::HiddenRecursion));
    let (without, had_empty) = without_epsilon(grammar, budget, working)?;
    let result = break_cycles(
        &remove_units(&without, budget, working)?,
        tail,
        budget,
        working,
    )?;
    if had_empty {
        restore_empty(&result, true, budget, working)
    } else {
        Ok(result)
    }
}

fn break_cycles(
    grammar: &Grammar,
    tail: Tail,
    budget: &Budget,
    working: &mut Working,
) -> Result<Grammar> {
    let mut draft = Draft::new(grammar, Stage::LeftRecursion, budget, working)?;
    let cycle = cycles(grammar);
    let order: Vec<VariableId> = draft
        .order()
        .into_iter()
        .filter(|head| cycle[head.index()].is_some())
        .collect();
    let related = |one: VariableId, other: VariableId| cycle[one.index()] == cycle[other.index()];
    ascend(&mut draft, &order, related, tail, Draft::add_primed)?;
    draft.finish(grammar)
}

/// Makes no right side of a variable in `order` start with itself or with an earlier one that is
/// `related` to it. Gives the variables that it added with `new_tail`.
pub(super) fn ascend<'a>(
    draft: &mut Draft<'a>,
    order: &[VariableId],
    related: impl Fn(VariableId, VariableId) -> bool,
    tail: Tail,
    new_tail: impl Fn(&mut Draft<'a>, VariableId) -> VariableId,
) -> Result<Vec<VariableId>> {
    draft.record(|draft| {
        TransformStep::Order(
            order
                .iter()
                .map(|&variable| draft.symbol(variable))
                .collect(),
        )
    });
    let mut ranks = vec![usize::MAX; draft.names.list.len()];
    let mut added = Vec::new();
    for (rank, variable) in order.iter().enumerate() {
        ranks[variable.index()] = rank;
    }
    for (rank, &head) in order.iter().enumerate() {
        // Each earlier variable is replaced once, so this ends even where ε-rules uncover it again.
        let mut from = 0;
        loop {
            let earlier = leaders(draft, head)
                .into_iter()
                .filter_map(|first| Some((*ranks.get(first.index())?, first)));
            let next = earlier
                .filter(|&(place, first)| (from..rank).contains(&place) && related(head, first))
                .min();
            let Some((place, first)) = next else { break };
            substitute(draft, head, first)?;
            from = place + 1;
        }
        added.extend(remove_immediate(draft, head, tail, &new_tail)?);
    }
    Ok(added)
}

/// The variables that start a right side of `head`.
pub(super) fn leaders(draft: &Draft, head: VariableId) -> BTreeSet<VariableId> {
    draft
        .bodies(head)
        .iter()
        .filter_map(|body| body.first()?.variable())
        .collect()
}

/// Replaces `first`, where it starts a right side of `head`, by each of its own right sides.
pub(super) fn substitute(draft: &mut Draft, head: VariableId, first: VariableId) -> Result<()> {
    let old = draft.take(head);
    let mut bodies = Vec::new();
    let starts = |body: &&Body| body.first() == Some(&first.into());
    draft.make_room(
        old.iter()
            .filter(starts)
            .count()
            .saturating_mul(draft.bodies(first).len()),
    )?;
    for body in &old {
        if !starts(&body) {
            bodies.push(body.clone());
            continue;
        }
        for front in draft.bodies(first) {
            draft.budget.tick()?;
            bodies.push([front, &body[1..]].concat());
        }
    }
    draft.set(head, bodies)?;
    draft.record_replaced(
        |draft| Reason::Substitute(draft.symbol(first)),
        head,
        &old,
        &[head],
    );
    Ok(())
}

/// Rewrites `A → Aα | β` as `tail` says, where the αs are `repeats` and the βs `exits`. Gives the
/// new variable, if one was needed.
fn remove_immediate<'a>(
    draft: &mut Draft<'a>,
    head: VariableId,
    tail: Tail,
    new_tail: impl Fn(&mut Draft<'a>, VariableId) -> VariableId,
) -> Result<Option<VariableId>> {
    if !leaders(draft, head).contains(&head) {
        return Ok(None);
    }
    let old = draft.take(head);
    let (loops, exits): (Vec<&[Letter]>, Vec<&[Letter]>) = old
        .iter()
        .map(Vec::as_slice)
        .partition(|body| body.first() == Some(&head.into()));
    let repeats: Vec<&[Letter]> = loops
        .iter()
        .map(|body| &body[1..])
        .filter(|rest| !rest.is_empty())
        .collect();
    if repeats.is_empty() || exits.is_empty() {
        draft.set(head, exits.iter().map(|body| body.to_vec()).collect())?;
        draft.record_replaced(|_| Reason::Recursion, head, &old, &[head]);
        return Ok(None);
    }
    let added = new_tail(draft, head);
    let followed = |bodies: &[&[Letter]]| -> Vec<Body> {
        let mut result = Vec::new();
        if tail == Tail::EpsilonFree {
            result.extend(bodies.iter().map(|body| body.to_vec()));
        }
        for &body in bodies {
            result.push([body, &[added.into()]].concat());
        }
        result
    };
    let mut tails = followed(&repeats);
    if tail == Tail::Epsilon {
        tails.push(Body::new());
    }
    draft.set(head, followed(&exits))?;
    draft.set(added, tails)?;
    draft.record_replaced(|_| Reason::Recursion, head, &old, &[head, added]);
    Ok(Some(added))
}
