//! Cuts long right sides into pairs.

use hashbrown::HashMap;

use super::draft::{Body, Draft, Working};
use super::step::{MOST_KEPT, Reason, Stage, TransformStep};
use crate::grammar::{Grammar, Letter, VariableId};
use crate::{Budget, Result};

/// Cuts the `chosen` right sides into pairs. Right sides that end alike share their new variables.
pub(super) fn binarize(
    grammar: &Grammar,
    stage: Stage,
    chosen: impl Fn(&[Letter]) -> bool,
    budget: &Budget,
    working: &mut Working,
) -> Result<Grammar> {
    let mut draft = Draft::new(grammar, stage, budget, working)?;
    let mut pairs: HashMap<[Letter; 2], VariableId> = HashMap::new();
    for head in draft.order() {
        let mut bodies = draft.bodies(head).to_vec();
        for body in bodies
            .iter_mut()
            .filter(|body| body.len() > 2 && chosen(body))
        {
            let before = body.clone();
            let last_pair = |body: &Body| [body[body.len() - 2], body[body.len() - 1]];
            let shorten = |body: &mut Body, pair: VariableId| {
                body.truncate(body.len() - 2);
                body.push(pair.into());
            };
            while let Some(&known) = pairs.get(&last_pair(body)).filter(|_| body.len() > 2) {
                shorten(body, known);
            }
            draft.make_room(body.len() - 2)?;
            let added: Vec<VariableId> = (2..body.len())
                .map(|_| draft.add(|names| names.numbered("D")))
                .collect();
            for &variable in added.iter().rev() {
                pairs.insert(last_pair(body), variable);
                draft.set(variable, vec![last_pair(body).to_vec()])?;
                shorten(body, variable);
            }
            record_rewritten(&mut draft, head, &before, body, &added);
        }
        draft.set(head, bodies)?;
    }
    draft.finish(grammar)
}

pub(super) fn record_rewritten(
    draft: &mut Draft,
    head: VariableId,
    before: &Body,
    after: &Body,
    added: &[VariableId],
) {
    if before != after {
        draft.record(|draft| {
            let added = added
                .iter()
                .take(MOST_KEPT)
                .map(|&variable| draft.line(variable, draft.bodies(variable)));
            let after = [draft.line(head, [after])]
                .into_iter()
                .chain(added)
                .collect();
            TransformStep::Replace {
                reason: Reason::Stage,
                before: Some(draft.line(head, [before])),
                after,
            }
        });
    }
}
