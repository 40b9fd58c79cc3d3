//! Chomsky normal form.

use super::binarize::{binarize, record_rewritten};
use super::draft::{Draft, Working};
use super::step::{Stage, TransformStep};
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
            let kept = match stage {
                Stage::IsolateLaterTerminals => 1,
                _ => 0,
            };
            for letter in &mut body[kept..] {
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
    let variable = draft.add(|names| {
        if !name.chars().all(|c| c.is_ascii_alphanumeric()) {
            names.numbered("Y")
        } else if name.starts_with(|c: char| c.is_ascii_digit()) {
            names.fresh(&format!("X{name}"))
        } else {
            names.fresh(&format!("X_{name}"))
        }
    });
    draft.set(variable, vec![vec![terminal.into()]])?;
    Ok(variable)
}
