//! Checks an answer against its exercise.

use deltahat_core::language::listing::attempt;
use deltahat_core::{Alphabet, Answer, Bound, Result, Verdict};
use deltahat_design::repair::overlap;
use deltahat_doc::{Text, text};
use deltahat_lang::types::AnyValue;
use deltahat_lang::{Arg, Argument, Call, Judgement, Value};

use super::advice::{self, Mending};
use super::credit::{Credit, Nearness};
use super::exercise::{AnExercise, Exercise, Goal, GoalKind};
use super::feedback::Feedback;
use super::goal::{meets, share_of_inputs};
use super::requirement::Requirement;
use crate::language::kinds::LANGUAGE;

pub fn answer(call: &Call, exercise: Arg<AnExercise>, answer: Arg<AnyValue>) -> Result<Value> {
    if let Some(first) = exercise.parts().first() {
        let error = exercise.error("this exercise has parts, and each has its own answer");
        return Err(error.with_hint(format!("write answer({}, …)", first.name)));
    }
    let given = &answer.argument;
    let (form, unmet) = judge_form(call, &exercise, given)?;
    let is_ill_formed = form.verdict.answer() == Answer::No;
    let Some(goal) = &exercise.goal else {
        let judgement = if is_ill_formed {
            form
        } else {
            unchecked(&exercise)
        };
        return Ok(Feedback::new(judgement, exercise.marks).into());
    };
    // A fault of form settles the verdict, even if nothing more can be found out.
    let content = match meets(call, given, &exercise, goal) {
        found if is_ill_formed => attempt(found)?.unwrap_or_else(|| unchecked(&exercise)),
        found => found?,
    };
    let is_right = match content.verdict.answer() {
        Answer::Yes => Some(true),
        _ => content.verdict.proved(),
    };
    let judgement = match is_ill_formed {
        true => despite_form(
            form,
            &content,
            goal,
            exercise.may_be_answered_by(&given.value),
        ),
        false => content.clone().and(form),
    };
    let mut feedback = Feedback::new(judgement, exercise.marks);
    feedback.is_right = is_right;
    feedback.unmet = unmet.iter().map(|one| one.phrase()).collect();

    let mut nearness = None;
    if is_right == Some(false) {
        feedback.fault = content.reason.clone();
        nearness = Some(examine(call, &exercise, given, &content, &mut feedback)?);
    }
    let is_wrong = feedback.judgement.verdict.proved() == Some(false);
    let is_forbidden = unmet
        .iter()
        .any(|one| matches!(one, Requirement::WrittenOut));
    if exercise.partial && is_wrong && !is_forbidden {
        feedback.is_unsettled = is_right.is_none();
        if is_from_question(call, &exercise, &given.value)? {
            let why = "It only restates the question, so it earns no marks.";
            feedback.advice.push(why.into());
        } else if is_right.is_some() {
            let credit = Credit {
                nearness: nearness.as_ref(),
                requirements: exercise.requirements.len(),
                unmet: unmet.len(),
            };
            feedback.earned = credit.earned(exercise.marks);
            if goal.kind != GoalKind::Value {
                feedback.advice.push(credit.account(goal.kind.noun()));
            }
        }
    }
    Ok(feedback.into())
}

fn unchecked(exercise: &Exercise) -> Judgement {
    let reason = if exercise.is_marked_by_hand() {
        "This exercise is marked by hand."
    } else {
        "What is wanted is hidden in this copy, so the answer will be checked when it is marked."
    };
    Judgement::new(Verdict::unknown(Bound::Count(0, "checks")), reason)
}

/// The verdict on all the requirements, and those that are not met.
fn judge_form(
    call: &Call,
    exercise: &Exercise,
    given: &Argument,
) -> Result<(Judgement, Vec<Requirement>)> {
    let mut alphabet = Alphabet::default();
    if let Some(goal) = &exercise.goal
        && goal.kind == GoalKind::Language
    {
        alphabet = goal.value.language(&alphabet)?.alphabet().clone();
    }
    let mut whole = Judgement::new(Verdict::exact(true), "");
    let mut unmet = Vec::<Requirement>::new();
    for &requirement in &exercise.requirements {
        let judged = requirement.judge(call, given, &alphabet);
        if whole.verdict.answer() != Answer::No {
            whole = whole.and(judged?);
            unmet.extend((whole.verdict.answer() == Answer::No).then_some(requirement));
        } else if let Some(found) = attempt(judged)?
            && found.verdict.answer() == Answer::No
        {
            // "The answer is a regular expression" need not be said twice.
            if requirement.applies_to(&given.value) {
                whole.reason.push(text![" ", found.reason]);
            }
            unmet.push(requirement);
        }
    }
    Ok((whole, unmet))
}

/// The verdict on a fault of form, which also says whether the rest is right.
fn despite_form(mut form: Judgement, content: &Judgement, goal: &Goal, fits: bool) -> Judgement {
    let noun = goal.kind.noun();
    let rest: Text = match (content.verdict.answer(), content.verdict.bound()) {
        _ if !fits => return form,
        (Answer::Yes, None) => format!("Apart from that, the {noun} is right.").into(),
        (Answer::Yes, Some(bound)) => format!(
            "Apart from that, the {noun} is right as far as it was checked ({bound}; not a proof)."
        )
        .into(),
        (Answer::No, None) => text![format!("The {noun} is wrong too. "), &content.reason],
        _ => format!("Whether the {noun} is right is not known.").into(),
    };
    form.reason.push(text![" ", rest]);
    form.evidence.append(content.evidence.clone());
    form
}

/// How near an answer with the wrong language or function is. What is learnt on the way is added to
/// `feedback`.
fn examine(
    call: &Call,
    exercise: &Exercise,
    given: &Argument,
    content: &Judgement,
    feedback: &mut Feedback,
) -> Result<Nearness> {
    let budget = call.budget();
    let mut nearness = Nearness::default();
    let Some(goal) = &exercise.goal else {
        return Ok(nearness);
    };
    match (goal.kind, content.verdict.witness()) {
        (GoalKind::Function, _) if exercise.partial => {
            let share = || share_of_inputs(call, given, exercise, &goal.value);
            nearness.words = call.quietly(|| call.without_remarks(share))?;
        }
        (GoalKind::Language, Some(wrong)) if exercise.partial || call.wants_documents() => {
            let wanted = goal.value.language(&Alphabet::default())?;
            let answer = given.value.language(wanted.alphabet())?;

            nearness.mending = advice::mending(&given.value, &goal.value, budget)?;
            if exercise.partial {
                nearness.words = overlap(answer.as_ref(), wanted.as_ref(), wrong, budget)?;
            }
            if call.wants_documents() {
                let repair = nearness.mending.as_ref().and_then(Mending::sentence);
                let instead = advice::description(answer.as_ref(), budget)?;
                feedback.instead = instead.clone().unwrap_or_default();
                feedback.advice.extend(repair.into_iter().chain(instead));
            }
        }
        _ => {}
    }
    Ok(nearness)
}

/// Whether `answer` is something that the question shows, or a description where none is asked for.
fn is_from_question(call: &Call, exercise: &Exercise, answer: &Value) -> Result<bool> {
    let is_misfit = |one: &Requirement| !one.applies_to(answer);
    if answer.kind() == &LANGUAGE && exercise.requirements.iter().any(is_misfit) {
        return Ok(true);
    }
    let source = |value: &Value| attempt(value.source("X", call.budget())).map(Option::flatten);
    let Some(own) = source(answer)? else {
        return Ok(false);
    };
    let shared = exercise.stem.iter().flat_map(|stem| &stem.given);
    let given = shared.chain(&exercise.given).map(|(_, value)| value);
    let goal = exercise.goal.iter().filter(|_| !exercise.hidden);
    for shown in given.chain(goal.map(|goal| &goal.value)) {
        if source(shown)?.as_ref() == Some(&own) {
            return Ok(true);
        }
    }
    Ok(false)
}
