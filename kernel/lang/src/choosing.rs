//! `if … then … else`, and the conditions of lists.

use deltahat_core::{Answer, Bound, Error, Result, Verdict};
use deltahat_doc::text;

use crate::evaluate::{evaluate, judgement_of};
use crate::syntax::{Choice, Expr};
use crate::{Context, Judgement, Value};

pub(crate) fn choose(context: &Context, source: &str, choice: &Choice) -> Result<Value> {
    let Some(otherwise) = &choice.otherwise else {
        return Ok(implication(context, source, choice)?.into());
    };
    let verdict = condition(context, source, &choice.condition)?;
    let branch = match verdict.answer() {
        Answer::Yes => &choice.then,
        _ => otherwise,
    };
    let value = evaluate(context, source, branch)?;
    Ok(match (verdict.bound(), value.get::<Judgement>()) {
        (Some(bound), Some(judgement)) => weakened(&judgement, bound).into(),
        _ => value,
    })
}

/// A yes or a no. One that is not proved earns a warning, since what follows rests on it.
pub(crate) fn condition(context: &Context, source: &str, question: &Expr) -> Result<Verdict> {
    let judgement = context.quietly(|| judgement_of(context, source, question))?;
    let headline = || judgement.headline().1;
    if judgement.verdict.answer() == Answer::Unknown {
        let message = format!("this condition is not settled. {}", headline().plain());
        let error = Error::new(message.trim_end_matches([' ', '.'])).at(question.span.clone());
        return Err(error.with_hint("give its search a greater bound, such as steps= or upto="));
    }
    if judgement.verdict.bound().is_some() {
        context.warn(text![
            "The result rests on a condition that is not proved: ",
            headline()
        ]);
        context.trying.note_guess();
    }
    Ok(judgement.verdict)
}

/// A verdict that was reached through a condition that holds only within `bound`.
fn weakened(judgement: &Judgement, bound: Bound) -> Judgement {
    let verdict = match judgement.verdict.answer() {
        Answer::Yes => Verdict::holds_up_to(bound),
        Answer::No => Verdict::holds_up_to(bound).negated(),
        Answer::Unknown => judgement.verdict.clone(),
    };
    Judgement::new(verdict, &judgement.reason)
}

/// `if p then q` is `not p or q`, and q is not asked if p is false.
fn implication(context: &Context, source: &str, choice: &Choice) -> Result<Judgement> {
    let premise = judgement_of(context, source, &choice.condition)?;
    if premise.verdict.proved() == Some(false) {
        let reason = text!["The condition does not hold. ", premise.reason];
        return Ok(Judgement::new(Verdict::exact(true), reason));
    }
    let value = crate::evaluate::value_of(context, source, &choice.then)?;
    let Some(conclusion) = value.judgement() else {
        let error = Error::new(format!(
            "this `if` gives {}, so it needs an `else`",
            value.description()
        ));
        return Err(error.with_hint("only a claim, `if p then q`, can do without one"));
    };
    if premise.verdict.proved() == Some(true) {
        return Ok(conclusion);
    }
    Ok(premise.and(conclusion.negated()).negated())
}
