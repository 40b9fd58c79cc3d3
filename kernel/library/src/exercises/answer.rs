//! Checks an answer against its exercise.

use deltahat_core::transducer::{Mealy, Moore};
use deltahat_core::{Alphabet, Answer, Bound, Budget, Error, Result, Verdict};
use deltahat_doc::{Doc, Text, strong, symbols, text};
use deltahat_lang::types::AnyValue;
use deltahat_lang::{Arg, Argument, Call, Judgement, Kind, Object, Outcome, Value, kind};
use serde_json::Value as Json;

use super::Marks;
use super::exercise::{AnExercise, Exercise, Goal, GoalKind, is_transducer};
use crate::language::kinds::{FUNCTION, LANGUAGE};
use crate::turing::kinds::TM;

/// A judgement with the marks at stake.
struct Feedback {
    judgement: Judgement,
    marks: Marks,
}

impl Object for Feedback {
    fn kind(&self) -> &'static Kind {
        &kind::VERDICT
    }

    fn show(&self, _: Option<&str>, _: &Budget) -> Result<Doc> {
        let verdict = &self.judgement.verdict;
        let marks = self.marks.phrase();
        let result = match (verdict.answer(), verdict.bound()) {
            (Answer::Yes, None) => format!("Correct: {marks}."),
            (Answer::Yes, Some(bound)) => {
                format!("Correct as far as it was checked ({bound}; not a proof): {marks}.")
            }
            (Answer::No, None) => "Not correct.".to_owned(),
            _ => "Undecided.".to_owned(),
        };
        let mut doc = Doc::new();
        doc.callout(
            self.judgement.headline().0,
            text![strong(result), " ", &self.judgement.reason],
        );
        doc.append(self.judgement.evidence.clone());
        Ok(doc)
    }

    fn json(&self, name: &str, budget: &Budget) -> Result<Json> {
        self.judgement.json(name, budget)
    }

    fn judgement(&self) -> Option<Judgement> {
        Some(self.judgement.clone())
    }
}

pub fn answer(call: &Call, exercise: Arg<AnExercise>, answer: Arg<AnyValue>) -> Result<Value> {
    if let Some(first) = exercise.parts().first() {
        let error = exercise.error("this exercise has parts, and each has its own answer");
        return Err(error.with_hint(format!("write answer({}, …)", first.name)));
    }
    let mut judgement = Judgement::new(Verdict::exact(true), "");
    let wanted = exercise
        .goal
        .as_ref()
        .filter(|goal| goal.kind == GoalKind::Language);
    let wanted = wanted
        .map(|goal| goal.value.language(&Alphabet::default()))
        .transpose()?;
    let alphabet = wanted
        .map(|language| language.alphabet().clone())
        .unwrap_or_default();
    for requirement in &exercise.requirements {
        judgement = judgement.and(requirement.judge(call, &answer.argument, &alphabet)?);
        if judgement.verdict.answer() == Answer::No {
            return Ok(Feedback {
                judgement,
                marks: exercise.marks,
            }
            .into());
        }
    }
    let Some(goal) = &exercise.goal else {
        let reason = if exercise.is_marked_by_hand() {
            "This exercise is marked by hand."
        } else {
            "What is wanted is hidden in this copy, so the answer will be checked when it is \
             marked."
        };
        let judgement = Judgement::new(Verdict::unknown(Bound::Count(0, "checks")), reason);
        return Ok(Feedback {
            judgement,
            marks: exercise.marks,
        }
        .into());
    };
    let judgement = meets(call, &answer.argument, &exercise, goal)?.and(judgement);
    Ok(Feedback {
        judgement,
        marks: exercise.marks,
    }
    .into())
}

fn meets(call: &Call, given: &Argument, exercise: &Exercise, goal: &Goal) -> Result<Judgement> {
    let answer = &given.value;
    let is_turing = answer.kind().counts_as(&TM);
    let wrong = |reason: String| Ok(Judgement::new(Verdict::exact(false), reason));
    let target = Argument::computed(goal.value.clone());
    let ask = |function: &str, options: &[(&str, &Argument)]| {
        let verdict = call.delegate_with(function, &[given, &target], options)?;
        verdict
            .judgement()
            .ok_or_else(|| Error::new("expected a verdict"))
    };
    let check = || match exercise.upto {
        Some(upto) => ask("check", &[("upto", &Argument::computed(upto.into()))]),
        None => ask("check", &[]),
    };
    match (goal.kind, &goal.value) {
        (GoalKind::Language, _) if answer.class().is_none() => wrong(format!(
            "A language is wanted, and the answer is {}.",
            answer.description()
        )),
        (GoalKind::Language, _)
            if answer.kind() == &LANGUAGE
                && goal.value.kind() == &LANGUAGE
                && exercise.requirements.is_empty() =>
        {
            wrong(
                "The answer only describes the language again; give a machine, a grammar or an \
                 expression."
                    .into(),
            )
        }
        (GoalKind::Language, _) => check(),
        (GoalKind::Function, _) if !is_turing && !is_transducer(answer) => wrong(format!(
            "A machine with output is wanted, and the answer is {}.",
            answer.description()
        )),
        (GoalKind::Function, rule) if rule.kind() == &FUNCTION => check(),
        (GoalKind::Function, Value::Map(examples)) => {
            let mut judgement = if is_turing {
                ask("check", &[])?
            } else {
                transduces(call, answer, examples)?
            };
            // Examples only sample the function that the exercise asks for.
            if judgement.verdict.answer() == Answer::Yes {
                judgement.verdict = Verdict::holds_up_to(Bound::Count(examples.len(), "examples"));
            }
            Ok(judgement)
        }
        (GoalKind::Function, machine) if is_turing => meets(
            call,
            given,
            exercise,
            &Goal {
                kind: GoalKind::Function,
                value: examples_of(call, machine)?,
                name: None,
            },
        ),
        (GoalKind::Function, _) => ask("equivalent", &[]),
        (GoalKind::Value, wanted) => {
            let comparable = answer.kind() == wanted.kind()
                || (answer.class().is_some() && wanted.class().is_some());
            if !comparable {
                return wrong(format!(
                    "The answer is {}, where {} is wanted.",
                    answer.description(),
                    wanted.description()
                ));
            }
            // The reason of the comparison would give the value away.
            let verdict = call.quietly(|| ask("equivalent", &[]))?.verdict;
            let bare = verdict
                .bound()
                .filter(|_| verdict.answer() != Answer::Yes)
                .map(Verdict::unknown);
            Ok(Judgement::new(bare.unwrap_or(verdict), ""))
        }
    }
}

/// What a Moore or Mealy machine writes on the shortest inputs, for a Turing machine to be tried
/// on.
fn examples_of(call: &Call, machine: &Value) -> Result<Value> {
    const MOST_INPUTS: usize = 63;
    let moore = machine.get::<Moore>().map(|moore| moore.alphabet().clone());
    let alphabet = moore
        .or_else(|| Some(machine.get::<Mealy>()?.alphabet().clone()))
        .unwrap_or_default();
    let mut examples = Vec::new();
    for input in alphabet.words(MOST_INPUTS).take(MOST_INPUTS) {
        let run = call.quietly(|| call.invoke("run", &[machine.clone(), input.clone().into()]))?;
        let finished = run
            .get::<Outcome>()
            .filter(|run| run.verdict.proved() == Some(true));
        if let Some(run) = finished {
            let output = run.output.clone().unwrap_or_default();
            examples.push((input.text(), output.into()));
        }
    }
    Ok(Value::Map(examples.into()))
}

fn transduces(call: &Call, machine: &Value, examples: &[(String, Value)]) -> Result<Judgement> {
    let spaceless = |text: &str| text.split_whitespace().collect::<String>();
    let shown = |text: &str| symbols(if text.is_empty() { "ε" } else { text });
    for (input, wanted) in examples {
        let run = call.quietly(|| call.invoke("run", &[machine.clone(), input.as_str().into()]))?;
        let run = run
            .get::<Outcome>()
            .ok_or_else(|| Error::new("expected a run"))?;
        let got = run.output.clone().unwrap_or_default();
        let wanted = wanted.text().unwrap_or_default();
        let fault: Text = match run.verdict.proved() {
            Some(true) if spaceless(&got.text()) == spaceless(&wanted) => continue,
            Some(true) => text!["the output is ", &got, ", not ", shown(&wanted), "."],
            _ => text!["the run does not finish. ", &run.reason],
        };
        let witness = Value::from(input.as_str()).word(&Default::default())?;
        return Ok(Judgement::new(
            Verdict::unless(Some(witness)),
            text!["On ", shown(input), " ", fault],
        ));
    }
    Ok(Judgement::new(
        Verdict::exact(true),
        "Every example gives its output.",
    ))
}
