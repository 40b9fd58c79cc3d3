//! Removes the variables that take part in no derivation of a word.

use super::draft::{Draft, Working, record_found};
use super::step::{MOST_KEPT, Stage, TransformStep};
use crate::grammar::{Grammar, analysis};
use crate::{Budget, Recorder, Result};

/// Removes the variables that derive no word, and then those that the start does not lead to. The
/// alphabet stays as it is; for an empty language, only the start variable remains.
pub fn remove_useless(
    grammar: &Grammar,
    budget: &Budget,
    working: &mut Recorder<TransformStep>,
) -> Result<Grammar> {
    let mut draft = Draft::new(grammar, Stage::Generating, budget, working)?;
    let found = analysis::generating(grammar);
    record_found(grammar, &found, draft.working);
    let barren: Vec<bool> = analysis::flags(grammar, &found)
        .into_iter()
        .map(|generates| !generates)
        .collect();
    draft.remove(&barren);
    remove_unreachable(&draft.finish(grammar)?, budget, working)
}

pub(super) fn remove_unreachable(
    grammar: &Grammar,
    budget: &Budget,
    working: &mut Working,
) -> Result<Grammar> {
    let mut draft = Draft::new(grammar, Stage::Reachable, budget, working)?;
    let found = analysis::reachable(grammar, |_| true);
    let mut reached = analysis::flags(grammar, &found);
    reached[grammar.start.index()] = true;
    if grammar.names.len() <= MOST_KEPT {
        draft.record(|draft| {
            let uses = |(index, rule): (usize, &crate::grammar::Rule)| {
                rule.variables()
                    .map(|used| (grammar.head(index).index(), used.index()))
                    .collect::<Vec<_>>()
            };
            let mut edges: Vec<(usize, usize)> =
                grammar.rules.iter().enumerate().flat_map(uses).collect();
            edges.sort_unstable();
            edges.dedup();
            let variables = grammar
                .variables()
                .map(|variable| (draft.symbol(variable), reached[variable.index()]));
            TransformStep::Dependencies {
                variables: variables.collect(),
                edges,
            }
        });
    }
    record_found(grammar, &found, draft.working);
    draft.remove(
        &reached
            .iter()
            .map(|reached| !reached)
            .collect::<Vec<bool>>(),
    );
    draft.finish(grammar)
}
