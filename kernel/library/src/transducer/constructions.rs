//! Conversion, minimisation and equivalence of machines with output.

use deltahat_core::transducer::{self, Mealy, Moore, Transducer};
use deltahat_core::{Recorder, Result, Verdict};
use deltahat_doc::{Text, text};
use deltahat_lang::{Builtin, Call, Judgement, Object, Topic, Value};

use super::{MACHINE, machine};
use crate::Core;
use crate::finite::view::minimization::MOST_STATES_RECORDED;
use crate::legacy::{Opt, Positional, Untyped};
use crate::transducer::view::working;

pub const TOPIC: Topic = Topic {
    title: "Constructions on machines with output",
    blocks: &[],
    builtins: &[
        Builtin {
            name: "to_mealy",
            summary: "The Mealy machine with the same states. It does not write the output of the \
                      start state.",
            example: "moore P { start e; output e = 0; output o = 1; e -> o : 1; o -> e : 1 }\n\
                      explain to_mealy(P)",
            run: &Untyped {
                params: &[("M", MACHINE)],
                options: &[],
                run: to_mealy,
            },
        },
        Builtin {
            name: "to_moore",
            summary: "The Moore machine with the same output. It starts in a state whose output \
                      is ε, and splits only the states that are entered with several outputs.",
            example: "mealy C { start c; c -> c : 0 / 0; c -> f : 1 / 1; f -> f : 0 / 1, 1 / 0 }\n\
                      explain to_moore(C)",
            run: &Untyped {
                params: &[("M", MACHINE)],
                options: &[],
                run: to_moore,
            },
        },
        Builtin {
            name: "minimize",
            summary: "The Moore or Mealy machine with the fewest states and the same output.",
            example: "mealy M { start p; p -> q : a / 0; q -> r : a / 1; r -> q : a / 0 }\n\
                      explain minimize(M)",
            run: &Untyped {
                params: &[("M", MACHINE)],
                options: &[Opt::choice(
                    "method",
                    &["partition", "table"],
                    "the working to show; partition by default",
                )],
                run: |call| match call.value(0).get::<Moore>() {
                    Some(moore) => minimize(call, moore.as_ref()),
                    None => minimize(call, call.get::<Mealy>(0)?.as_ref()),
                },
            },
        },
        Builtin {
            name: "equivalent",
            summary: "`A == B`: whether two machines write the same on every input. Against a \
                      Mealy machine, a Moore machine's first output is not counted.",
            example: "mealy F { start q; q -> q : 0 / 1, 1 / 0 }\nF == to_moore(F)",
            run: &Untyped {
                params: &[("A", MACHINE), ("B", MACHINE)],
                options: &[],
                run: equivalent,
            },
        },
        Builtin {
            name: "check",
            summary: "Whether a machine writes the same as a model answer, with its trace on the \
                      first input where it does not.",
            example: "mealy F { start q; q -> q : 0 / 1, 1 / 0 }\n\
                      mealy A { start q; q -> q : 0 / 1, 1 / 1 }\n\
                      check(A, F)",
            run: &Untyped {
                params: &[("answer", MACHINE), ("spec", MACHINE)],
                options: &[],
                run: check,
            },
        },
    ],
};

fn to_mealy(call: &Call) -> Result<Value> {
    let Some(moore) = call.value(0).get::<Moore>() else {
        return Ok(call.value(0).clone());
    };
    call.explain(|| Ok(working::to_mealy(&moore)))?;
    let first = moore.output(moore.start());
    if !first.is_empty() {
        call.note(text![
            "The Moore machine writes ",
            first,
            " before it reads anything; the Mealy machine does not."
        ]);
    }
    Ok(Value::new(transducer::to_mealy(&moore, call.budget())?))
}

fn to_moore(call: &Call) -> Result<Value> {
    let Some(mealy) = call.value(0).get::<Mealy>() else {
        return Ok(call.value(0).clone());
    };
    let moore = transducer::to_moore(&mealy, call.budget())?;
    call.explain(|| {
        Ok(working::to_moore(
            &mealy,
            &transducer::copies(&mealy, call.budget())?,
            &moore,
        ))
    })?;
    Ok(Value::new(moore))
}

fn minimize<M: Transducer + Object<Core>>(call: &Call, machine: &M) -> Result<Value> {
    let mut rounds =
        Recorder::new(call.explaining() && machine.states().len() <= MOST_STATES_RECORDED);
    let minimal = transducer::minimize(machine, call.budget(), &mut rounds)?;
    let write = if call.choice("method") == Some("table") {
        working::by_table
    } else {
        working::by_partition
    };
    call.explain(|| Ok(write(machine, &rounds)))?;
    Ok(Value::new(minimal))
}

fn equivalent(call: &Call) -> Result<Value> {
    Ok(comparison(call)?.into())
}

fn check(call: &Call) -> Result<Value> {
    let judgement = comparison(call)?;
    let answer = machine(call, 0)?;
    let Some(input) = judgement.verdict.witness() else {
        return Ok(judgement.into());
    };
    let trace = crate::transducer::view::trace(
        answer.as_ref(),
        input,
        &transducer::run(answer.as_ref(), input, call.budget())?,
    );
    Ok(judgement.with_evidence(trace).into())
}

fn comparison(call: &Call) -> Result<Judgement> {
    let machines = [machine(call, 0)?, machine(call, 1)?];
    let mut pairs = Recorder::new(call.explaining());
    let [left, right] = [machines[0].as_ref(), machines[1].as_ref()];
    let difference = transducer::first_difference(left, right, call.budget(), &mut pairs)?;
    call.explain(|| Ok(working::equivalence(left, right, &pairs)))?;
    let mut reason = match &difference {
        None => text![
            call.label(0),
            " and ",
            call.label(1),
            " write the same on every input."
        ],
        Some(input) => {
            let behaviour = |index: usize| -> Result<Text> {
                let run = transducer::run(machines[index].as_ref(), input, call.budget())?;
                let verb = if run.states.len() > input.len() {
                    " writes "
                } else {
                    " is stuck after writing "
                };
                Ok(text![call.label(index), verb, &run.output])
            };
            text![
                "On ",
                input,
                ", ",
                behaviour(0)?,
                " and ",
                behaviour(1)?,
                "."
            ]
        }
    };
    if let [Some(first), None] | [None, Some(first)] =
        [left, right].map(|machine| machine.state_output(machine.start()))
        && !first.is_empty()
    {
        reason.push(text![
            " The Moore machine's first output, ",
            first,
            ", is not counted."
        ]);
    }
    Ok(Judgement::new(Verdict::unless(difference), reason))
}
