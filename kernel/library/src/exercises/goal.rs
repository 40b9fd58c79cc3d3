//! Whether an answer has the language, function or value that is wanted, whatever its form.

use deltahat_core::language::listing::attempt;
use deltahat_core::transducer::{Mealy, Moore};
use deltahat_core::{Answer, Bound, Error, Result, Verdict};
use deltahat_doc::{Text, symbols, text};
use deltahat_lang::{Argument, Call, Judgement, Outcome, Value};

use super::exercise::{Exercise, Goal, GoalKind, is_transducer};
use crate::language::function::Stated;
use crate::language::kinds::{FUNCTION, LANGUAGE};
use crate::turing::kinds::TM;

pub fn meets(call: &Call, given: &Argument, exercise: &Exercise, goal: &Goal) -> Result<Judgement> {
    let answer = &given.value;
    // Feedback speaks of "the answer", since under marking its name is not the student's.
    let nameless = Argument::computed(answer.clone());
    let given = given.variable().map_or(given, |_| &nameless);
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
        (GoalKind::Function, machine) if is_turing => {
            let goal = examples_goal(examples_of(call, machine)?);
            meets(call, given, exercise, &goal)
        }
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
fn examples_of(call: &Call, machine: &Value) -> Result<Vec<(String, Value)>> {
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
    Ok(examples)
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

/// The share of short inputs on which a machine gives the output of a function.
pub fn share_of_inputs(
    call: &Call,
    given: &Argument,
    exercise: &Exercise,
    function: &Value,
) -> Result<f64> {
    const LONGEST_INPUT: usize = 12;
    const MOST_INPUTS: usize = 31;
    let examples: Vec<(String, Value)> = match (function.get::<Stated>(), function) {
        (Some(stated), _) => {
            let sampled = stated
                .function
                .sample(LONGEST_INPUT, MOST_INPUTS, call.budget())?;
            let pairs = sampled.0.into_iter();
            pairs
                .map(|(input, output)| (input.text(), output.into()))
                .collect()
        }
        (None, Value::Map(examples)) => examples.to_vec(),
        (None, machine) => examples_of(call, machine)?,
    };
    let is_met = |input: &String, output: String| -> Result<bool> {
        let goal = examples_goal(vec![(input.clone(), output.as_str().into())]);
        let found = attempt(meets(call, given, exercise, &goal))?;
        Ok(found.is_some_and(|found| found.verdict.answer() == Answer::Yes))
    };
    // Books differ on whether what a Moore machine writes before it reads is part of its output.
    let opening = given.value.get::<Moore>();
    let opening = opening.map(|moore| moore.output(moore.start()).text());
    let mut most_right = 0;
    for opening in opening.into_iter().chain([String::new()]) {
        let mut right = 0;
        for (input, output) in &examples {
            let output = format!("{opening}{}", output.text().unwrap_or_default());
            right += usize::from(is_met(input, output)?);
        }
        most_right = right.max(most_right);
    }
    Ok(most_right as f64 / examples.len().max(1) as f64)
}

fn examples_goal(examples: Vec<(String, Value)>) -> Goal {
    Goal {
        kind: GoalKind::Function,
        value: Value::Map(examples.into()),
        name: None,
    }
}
