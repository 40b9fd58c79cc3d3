//! Greibach normal form.

use std::collections::BTreeMap;

use super::chomsky::isolate_terminals;
use super::draft::{Body, Draft, Working};
use super::recursion::{Tail, ascend, leaders, substitute};
use super::step::{Reason, Stage, TransformStep};
use super::units::simplified_then;
use super::useless::remove_unreachable;
use crate::grammar::{Grammar, Letter, VariableId, analysis};
use crate::{Budget, ErrorKind, Limit, Recorder, Result};

/// How to reach Greibach normal form.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum GnfMethod {
    /// Order the variables, substitute, remove left recursion and substitute back. The result can
    /// be exponentially large.
    Substitution,
    /// The left-corner construction, whose result is polynomial in size.
    Polynomial,
}

/// A grammar whose rules are all a terminal followed by variables. With `keep_empty`, ε stays in
/// the language by a rule for a start variable that stands on no right side.
pub fn gnf(
    grammar: &Grammar,
    method: GnfMethod,
    keep_empty: bool,
    budget: &Budget,
    working: &mut Recorder<TransformStep>,
) -> Result<Grammar> {
    simplified_then(grammar, keep_empty, budget, working, |simple, working| {
        let led_by_terminals = match method {
            GnfMethod::Polynomial => by_left_corners(&simple, budget, working)?,
            GnfMethod::Substitution => {
                by_substitution(&simple, budget, working).map_err(|error| match error.kind {
                    ErrorKind::Limit(Limit::Rules | Limit::Memory) => error.with_hint(
                        "substitution can grow exponentially; gnf(G, method=polynomial) does not",
                    ),
                    _ => error,
                })?
            }
        };
        let all_used = analysis::reachable(&led_by_terminals, |_| true).len() + 1
            == led_by_terminals.names.len();
        let reachable = if all_used {
            led_by_terminals
        } else {
            remove_unreachable(&led_by_terminals, budget, working)?
        };
        isolate_terminals(&reachable, Stage::IsolateLaterTerminals, budget, working)
    })
}

fn by_substitution(grammar: &Grammar, budget: &Budget, working: &mut Working) -> Result<Grammar> {
    let mut draft = Draft::new(grammar, Stage::Ascend, budget, working)?;
    let order = draft.order();
    let added = ascend(
        &mut draft,
        &order,
        |_, _| true,
        Tail::EpsilonFree,
        |draft, _| draft.add(|names| names.numbered("Z")),
    )?;
    replace_leaders(
        &mut draft,
        Stage::BackSubstitute,
        order.into_iter().rev().collect(),
    )?;
    replace_leaders(&mut draft, Stage::SubstituteInNew, added)?;
    draft.finish(grammar)
}

/// The rules of every leading variable must start with terminals by the time it is met.
fn replace_leaders(draft: &mut Draft, stage: Stage, heads: Vec<VariableId>) -> Result<()> {
    if !heads.is_empty() {
        draft.record(|_| TransformStep::Begin(stage));
    }
    for head in heads {
        for first in leaders(draft, head) {
            substitute(draft, head, first)?;
        }
    }
    Ok(())
}

/// `[A,B]` derives what is left of an A once a B has been found at its left end.
fn by_left_corners(grammar: &Grammar, budget: &Budget, working: &mut Working) -> Result<Grammar> {
    let mut draft = Draft::new(grammar, Stage::LeftCorners, budget, working)?;
    let mut added = Vec::new();
    for goal in draft.order() {
        // The variables that can stand at the left end of the goal, each with its `[goal,B]`.
        let mut corners = vec![goal];
        let mut next = 0;
        let mut rests = BTreeMap::new();
        while let Some(&corner) = corners.get(next) {
            next += 1;
            for first in grammar
                .rules_of(corner)
                .iter()
                .filter_map(|rule| rule.right.first()?.variable())
            {
                draft.make_room(rests.len())?;
                rests.entry(first).or_insert_with(|| {
                    if first != goal {
                        corners.push(first);
                    }
                    draft.add(|names| {
                        names.fresh(&format!("[{},{}]", grammar.name(goal), grammar.name(first)))
                    })
                });
            }
        }
        let mut bodies: BTreeMap<VariableId, Vec<Body>> = BTreeMap::new();
        for &corner in &corners {
            for rule in grammar.rules_of(corner) {
                budget.tick()?;
                let (head, body) = match rule.right() {
                    [Letter::Variable(first), rest @ ..] => (rests[first], rest),
                    whole => (goal, whole),
                };
                let of_head = bodies.entry(head).or_default();
                // The rule has made a `corner`. That may be the whole goal, or it may be the left
                // end of something larger, whose rest must follow.
                if corner == goal {
                    of_head.push(body.to_vec());
                }
                if let Some(&rest) = rests.get(&corner) {
                    of_head.push([body, &[rest.into()]].concat());
                }
            }
        }
        let old = draft.take(goal);
        let heads = bodies.keys().copied().collect::<Vec<_>>();
        for (head, bodies) in bodies {
            draft.set(head, bodies)?;
        }
        if !rests.is_empty() {
            draft.record_replaced(|_| Reason::Stage, goal, &old, &heads);
        }
        added.extend(heads.into_iter().filter(|&head| head != goal));
    }
    replace_leaders(&mut draft, Stage::SubstituteInNew, added)?;
    draft.finish(grammar)
}
