//! What the picture of a PDA leaves unsaid: how its stack starts, and how it accepts.

use std::collections::BTreeSet;

use deltahat_core::notation::quote;
use deltahat_core::pushdown::Pda;
use deltahat_core::{Error, Parsed, Result, Warning};
use deltahat_lang::Value;

use crate::formats::blueprint::Blueprint;
use crate::formats::table::Request;

const USUAL_BOTTOMS: [&str; 7] = ["Z0", "z0", "Z", "z", "$", "⊥", "#"];

pub fn build(mut blueprint: Blueprint, request: Request) -> Result<Parsed<Value>> {
    let mut warnings = Vec::new();
    let has_final = blueprint.states.iter().any(|state| state.is_final);
    if !has_final && !request.options.by_empty_stack {
        let message = "No state is drawn as final, so the machine accepts by empty stack.";
        warnings.push(Warning::new(message, None));
    }
    if !has_final || request.options.by_empty_stack {
        for state in &mut blueprint.states {
            state.is_final = false;
        }
        blueprint.directives.push("accept by empty stack".into());
    }
    let bottom = match &request.options.stack {
        Some(given) => Some(given.clone()).filter(|given| !given.is_empty()),
        None => {
            let draft = blueprint.build("pda", request)?.value.get::<Pda>();
            draft.map_or(Ok(None), |draft| bottom_of(&draft, &mut warnings))?
        }
    };
    let directive = bottom.map(|bottom| format!("stack {}", quote(&bottom)));
    blueprint.directives.extend(directive);
    let mut built = blueprint.build("pda", request)?;
    built.warnings.extend(warnings);
    Ok(built)
}

/// A symbol that is popped, though no move puts the first one there, was there at the start.
fn bottom_of(pda: &Pda, warnings: &mut Vec<Warning>) -> Result<Option<String>> {
    let mut unexplained = BTreeSet::new();
    for step in pda.moves() {
        unexplained.extend(step.pop.iter().map(|symbol| symbol.as_str()));
    }
    for step in pda.moves() {
        for symbol in step.push.iter().filter(|pushed| !step.pop.contains(pushed)) {
            unexplained.remove(symbol.as_str());
        }
    }
    let first_moves = || pda.moves_from(pda.start()).map(|(_, step)| step);
    let is_stuck = first_moves().all(|step| !step.pop.is_empty());
    if unexplained.is_empty() && is_stuck {
        let tops = first_moves().filter_map(|step| step.pop.first());
        unexplained.extend(tops.map(|symbol| symbol.as_str()));
    }
    let usual = USUAL_BOTTOMS
        .iter()
        .find(|name| unexplained.contains(*name));
    let candidates = Vec::from_iter(unexplained);
    let bottom = match (&candidates[..], usual) {
        ([], _) => return Ok(None),
        ([_], Some(usual)) => return Ok(Some((*usual).to_owned())),
        (_, Some(bottom)) | ([bottom], None) => *bottom,
        _ => {
            let message = format!(
                "the picture does not say which of {} is on the stack at the start",
                candidates.join(", ")
            );
            let hint = format!("load it with stack=\"{}\"", candidates[0]);
            return Err(Error::new(message).with_hint(hint));
        }
    };
    let message = format!(
        "The stack is taken to start with {bottom}. Load it with stack=\"X\" for another symbol, \
         or with stack=\"\" for none."
    );
    warnings.push(Warning::new(message, None));
    Ok(Some(bottom.to_owned()))
}
