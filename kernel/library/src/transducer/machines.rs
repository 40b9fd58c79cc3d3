//! Moore and Mealy machines as values, and their runs.

use deltahat_core::transducer::{self, Mealy, Moore, Transducer};
use deltahat_core::{Bound, Result, Verdict};
use deltahat_doc::{Doc, name, plural, text};
use deltahat_lang::types::AWord;
use deltahat_lang::{Arg, Builtin, Call, Definition, Outcome, Topic, TypedWord, Value, typed};

use super::{ATransducer, kinds, view};
use crate::finite::parameters::{Detail, Steps};
use crate::machine::machine_object;

pub const TOPIC: Topic = Topic {
    title: "Machines with output",
    blocks: &[&kinds::MOORE, &kinds::MEALY],
    builtins: &[
        Builtin {
            name: "run",
            summary: "What a Moore or Mealy machine writes on a word.",
            example: "mealy F { start q; q -> q : 0 / 1, 1 / 0 }\nrun(F, \"0010\")",
            run: &typed(["M", "w"], run),
        },
        Builtin {
            name: "trace",
            summary: "Each state that a Moore or Mealy machine enters on a word, and what it \
                      writes there.",
            example: "mealy F { start q; q -> q : 0 / 1, 1 / 0 }\ntrace(F, \"0010\")",
            run: &typed(["M", "w"], trace),
        },
        Builtin {
            name: "size",
            summary: "The number of states of a Moore or Mealy machine.",
            example: "mealy F { start q; q -> q : 0 / 1, 1 / 0 }\nsize(F)",
            run: &typed(["M"], size),
        },
    ],
};

pub(super) fn read_moore(block: &Definition) -> Result<Value> {
    let parsed = Moore::parse(block.body, block.budget())?;
    Ok(Value::new(block.accept(parsed)))
}

pub(super) fn read_mealy(block: &Definition) -> Result<Value> {
    let parsed = Mealy::parse(block.body, block.budget())?;
    Ok(Value::new(block.accept(parsed)))
}

machine_object!(Moore, &kinds::MOORE, view);
machine_object!(Mealy, &kinds::MEALY, view);

fn size(_: &Call, machine: Arg<ATransducer>) -> Result<Value> {
    Ok(machine.transducer().states().len().into())
}

fn run(call: &Call, machine: Arg<ATransducer>, word: Arg<AWord>, options: Steps) -> Result<Value> {
    outcome(call, machine.transducer(), &word, &options, Detail::Verdict)
}

fn trace(
    call: &Call,
    machine: Arg<ATransducer>,
    word: Arg<AWord>,
    options: Steps,
) -> Result<Value> {
    outcome(call, machine.transducer(), &word, &options, Detail::Trace)
}

fn outcome(
    call: &Call,
    machine: &dyn Transducer,
    word: &TypedWord,
    options: &Steps,
    detail: Detail,
) -> Result<Value> {
    let input = word.over(machine.alphabet(), call)?;
    let most = options.steps.or(usize::MAX).min(input.len());
    let run = transducer::run(machine, &input[..most], call.budget())?;
    let steps = run.states.len() - 1;
    let last = name(machine.states().get(run.states[steps]));
    let (verdict, label, reason) = match input.get(steps) {
        None => (
            Verdict::exact(true),
            "Finished",
            text![
                "The output is ",
                &run.output,
                ", and the last state is ",
                last,
                "."
            ],
        ),
        Some(_) if steps == most => (
            Verdict::unknown(Bound::Steps(most)),
            "Out of steps",
            text![
                "After ",
                plural(steps, "step"),
                " it is in ",
                last,
                " and has written ",
                &run.output,
                "."
            ],
        ),
        Some(symbol) => (
            Verdict::exact(false),
            "Stuck",
            text![
                last,
                " has no move on ",
                symbol,
                ", symbol ",
                steps + 1,
                " of the input. The output so far is ",
                &run.output,
                "."
            ],
        ),
    };
    let trace = if detail == Detail::Trace || call.explaining() {
        view::trace(machine, &input, &run)
    } else {
        Doc::new()
    };
    Ok(Outcome {
        output: Some(run.output),
        label,
        trace,
        ..Outcome::new(verdict, steps, reason)
    }
    .into())
}
