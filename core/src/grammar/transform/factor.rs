//! Left factoring.

use std::collections::VecDeque;

use hashbrown::HashMap;

use super::draft::{Body, Draft};
use super::step::{Reason, Stage, TransformStep, spell};
use crate::grammar::{Grammar, Letter};
use crate::{Budget, Recorder, Result};

/// A grammar for the same language in which no two right sides of a variable start with the same
/// symbol.
pub fn left_factor(
    grammar: &Grammar,
    budget: &Budget,
    working: &mut Recorder<TransformStep>,
) -> Result<Grammar> {
    let mut draft = Draft::new(grammar, Stage::LeftFactor, budget, working)?;
    let mut pending = VecDeque::from(draft.order());
    while let Some(head) = pending.pop_front() {
        let mut groups = Vec::<Vec<Body>>::new();
        let mut places = HashMap::<Option<Letter>, usize>::new();
        for body in draft.take(head) {
            budget.tick()?;
            let place = *places.entry(body.first().copied()).or_insert(groups.len());
            groups.resize(groups.len().max(place + 1), Vec::new());
            groups[place].push(body);
        }
        let mut bodies = Vec::new();
        for mut group in groups {
            if group.len() == 1 {
                bodies.append(&mut group);
                continue;
            }
            let shared = |body: &Body| {
                body.iter()
                    .zip(&group[0])
                    .take_while(|(one, other)| one == other)
                    .count()
            };
            let prefix = &group[0][..group.iter().map(shared).min().unwrap_or(0)];
            let rest = draft.add_primed(head);
            let mut rests: Vec<Body> = group
                .iter()
                .map(|body| body[prefix.len()..].to_vec())
                .collect();
            rests.sort_by_key(Vec::is_empty);
            draft.set(rest, rests)?;
            let factored = [prefix, &[rest.into()]].concat();
            draft.record(|draft| TransformStep::Replace {
                reason: Reason::Prefix(spell(prefix, |letter| draft.name(letter))),
                before: Some(draft.line(head, &group)),
                after: vec![
                    draft.line(head, [&factored]),
                    draft.line(rest, draft.bodies(rest)),
                ],
            });
            bodies.push(factored);
            pending.push_back(rest);
        }
        draft.set(head, bodies)?;
    }
    draft.finish(grammar)
}
