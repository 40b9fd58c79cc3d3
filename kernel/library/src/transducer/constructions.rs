//! Conversion, minimisation and equivalence of machines with output.

use deltahat_core::transducer::{self, Transducer};
use deltahat_core::{Recorder, Result, Verdict};
use deltahat_doc::{Text, text};
use deltahat_lang::{Arg, Builtin, Call, Judgement, Object, Topic, Value, options, typed};

use super::{ATransducer, MooreOrMealy};
use crate::Core;
use crate::finite::parameters::Minimization;
use crate::finite::view::minimization::MOST_STATES_RECORDED;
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
            run: &typed(["M"], to_mealy),
        },
        Builtin {
            name: "to_moore",
            summary: "The Moore machine with the same output. It starts in a state whose output \
                      is ε, and splits only the states that are entered with several outputs.",
            example: "mealy C { start c; c -> c : 0 / 0; c -> f : 1 / 1; f -> f : 0 / 1, 1 / 0 }\n\
                      explain to_moore(C)",
            run: &typed(["M"], to_moore),
        },
        Builtin {
            name: "minimize",
            summary: "The Moore or Mealy machine with the fewest states and the same output.",
            example: "mealy M { start p; p -> q : a / 0; q -> r : a / 1; r -> q : a / 0 }\n\
                      explain minimize(M)",
            run: &typed(["M"], minimize),
        },
        Builtin {
            name: "equivalent",
            summary: "`A == B`: whether two machines write the same on every input. Against a \
                      Mealy machine, a Moore machine's first output is not counted.",
            example: "mealy F { start q; q -> q : 0 / 1, 1 / 0 }\nF == to_moore(F)",
            run: &typed(["A", "B"], equivalent),
        },
        Builtin {
            name: "check",
            summary: "Whether a machine writes the same as a model answer, with its trace on the \
                      first input where it does not.",
            example: "mealy F { start q; q -> q : 0 / 1, 1 / 0 }\n\
                      mealy A { start q; q -> q : 0 / 1, 1 / 1 }\n\
                      check(A, F)",
            run: &typed(["answer", "spec"], check),
        },
    ],
};

fn to_mealy(call: &Call, machine: Arg<ATransducer>) -> Result<Value> {
    let MooreOrMealy::Moore(moore) = &*machine else {
        return Ok(machine.value().clone());
    };
    call.explain(|| Ok(working::to_mealy(moore)))?;
    let first = moore.output(moore.start());
    if !first.is_empty() {
        call.note(text![
            "The Moore machine writes ",
            first,
            " before it reads anything; the Mealy machine does not."
        ]);
    }
    Ok(Value::new(transducer::to_mealy(moore, call.budget())?))
}

fn to_moore(call: &Call, machine: Arg<ATransducer>) -> Result<Value> {
    let MooreOrMealy::Mealy(mealy) = &*machine else {
        return Ok(machine.value().clone());
    };
    let moore = transducer::to_moore(mealy, call.budget())?;
    call.explain(|| {
        Ok(working::to_moore(
            mealy,
            &transducer::copies(mealy, call.budget())?,
            &moore,
        ))
    })?;
    Ok(Value::new(moore))
}

options! {
    struct Minimizing {
        /// the working to show; partition by default
        method: Minimization,
    }
}

fn minimize(call: &Call, machine: Arg<ATransducer>, options: Minimizing) -> Result<Value> {
    let method = options.method.or(Minimization::Partition);
    match &*machine {
        MooreOrMealy::Moore(moore) => minimized(call, moore.as_ref(), method),
        MooreOrMealy::Mealy(mealy) => minimized(call, mealy.as_ref(), method),
    }
}

fn minimized<M: Transducer + Object<Core>>(
    call: &Call,
    machine: &M,
    method: Minimization,
) -> Result<Value> {
    let mut rounds =
        Recorder::new(call.explaining() && machine.states().len() <= MOST_STATES_RECORDED);
    let minimal = transducer::minimize(machine, call.budget(), &mut rounds)?;
    let write = match method {
        Minimization::Partition => working::by_partition,
        Minimization::Table => working::by_table,
    };
    call.explain(|| Ok(write(machine, &rounds)))?;
    Ok(Value::new(minimal))
}

fn equivalent(call: &Call, first: Arg<ATransducer>, second: Arg<ATransducer>) -> Result<Value> {
    Ok(comparison(call, &first, &second)?.into())
}

fn check(call: &Call, answer: Arg<ATransducer>, spec: Arg<ATransducer>) -> Result<Value> {
    let judgement = comparison(call, &answer, &spec)?;
    let answer = answer.transducer();
    let Some(input) = judgement.verdict.witness() else {
        return Ok(judgement.into());
    };
    let trace = crate::transducer::view::trace(
        answer,
        input,
        &transducer::run(answer, input, call.budget())?,
    );
    Ok(judgement.with_evidence(trace).into())
}

fn comparison(call: &Call, one: &Arg<ATransducer>, other: &Arg<ATransducer>) -> Result<Judgement> {
    let left = one.transducer();
    let right = other.transducer();
    let mut pairs = Recorder::new(call.explaining());

    let difference = transducer::first_difference(left, right, call.budget(), &mut pairs)?;
    call.explain(|| Ok(working::equivalence(left, right, &pairs)))?;
    let mut reason = match &difference {
        None => text![
            one.label(),
            " and ",
            other.label(),
            " write the same on every input."
        ],
        Some(input) => {
            let behaviour = |machine: &Arg<ATransducer>| -> Result<Text> {
                let run = transducer::run(machine.transducer(), input, call.budget())?;
                let verb = if run.states.len() > input.len() {
                    " writes "
                } else {
                    " is stuck after writing "
                };
                Ok(text![machine.label(), verb, &run.output])
            };
            text![
                "On ",
                input,
                ", ",
                behaviour(one)?,
                " and ",
                behaviour(other)?,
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
