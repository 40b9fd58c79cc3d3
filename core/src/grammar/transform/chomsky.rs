//! Chomsky normal form.

use hashbrown::HashMap;

use super::draft::{Body, Draft, Working};
use super::step::{MOST_KEPT, Reason, Stage, TransformStep};
use super::units::simplified_then;
use crate::grammar::{Grammar, Letter, VariableId};
use crate::{Budget, Recorder, Result, SymbolId};

/// A grammar whose rules are all `A → BC` or `A → a`. With `keep_empty`, ε stays in the language
/// by a rule for a start variable that stands on no right side.
///
/// ```
/// use deltahat_core::grammar::{Form, Grammar, cnf};
/// use deltahat_core::{Budget, Recorder};
///
/// let budget = Budget::default();
/// let grammar = Grammar::parse("S -> aSb | ε", &budget)?.value;
/// assert_eq!(cnf(&grammar, true, &budget, &mut Recorder::off())?.violation(Form::Chomsky), None);
/// # Ok::<(), deltahat_core::Error>(())
/// ```
pub fn cnf(
    grammar: &Grammar,
    keep_empty: bool,
    budget: &Budget,
    working: &mut Recorder<TransformStep>,
) -> Result<Grammar> {
    simplified_then(grammar, keep_empty, budget, working, |simple, working| {
        let isolated = isolate_terminals(&simple, Stage::IsolateTerminals, budget, working)?;
        binarize(&isolated, Stage::Binarize, |_| true, budget, working)
    })
}

/// Replaces the terminals of long right sides by variables; for Greibach form, all but a leading
/// one.
pub(super) fn isolate_terminals(
    grammar: &Grammar,
    stage: Stage,
    budget: &Budget,
    working: &mut Working,
) -> Result<Grammar> {
    let mut draft = Draft::new(grammar, stage, budget, working)?;
    let order = draft.order();
    let mut stand_ins = vec![None; grammar.terminals.len()];
    for &head in order.iter().rev().filter(|&&head| head != grammar.start) {
        if let [only] = grammar.rules_of(head)
            && let [Letter::Terminal(terminal)] = *only.right
        {
            stand_ins[terminal.index()] = Some(head);
        }
    }
    for head in order {
        let mut bodies = draft.bodies(head).to_vec();
        for body in bodies.iter_mut().filter(|body| body.len() > 1) {
            budget.tick()?;
            let before = body.clone();
            let mut added = Vec::new();
            for letter in body
                .iter_mut()
                .skip(usize::from(stage == Stage::IsolateLaterTerminals))
            {
                let Letter::Terminal(terminal) = *letter else {
                    continue;
                };
                if stand_ins[terminal.index()].is_none() {
                    added.push(stand_in(&mut draft, terminal)?);
                    stand_ins[terminal.index()] = added.last().copied();
                }
                *letter = stand_ins[terminal.index()].map_or(*letter, Letter::from);
            }
            record_rewritten(&mut draft, head, &before, body, &added);
        }
        draft.set(head, bodies)?;
    }
    draft.finish(grammar)
}

/// A new variable that derives just `terminal`: `X_a` for `a`, `X0` for `0`, and `Y1` for a sign.
fn stand_in(draft: &mut Draft, terminal: SymbolId) -> Result<VariableId> {
    let name = draft.name(terminal.into()).to_owned();
    let variable = draft.add(
        |names| match name.chars().all(|c| c.is_ascii_alphanumeric()) {
            true if name.starts_with(|c: char| c.is_ascii_digit()) => {
                names.fresh(&format!("X{name}"))
            }
            true => names.fresh(&format!("X_{name}")),
            false => names.numbered("Y"),
        },
    );
    draft.set(variable, vec![vec![terminal.into()]])?;
    Ok(variable)
}

fn record_rewritten(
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
                drop(body.splice(body.len() - 2.., [pair.into()]))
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
