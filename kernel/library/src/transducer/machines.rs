//! Moore and Mealy machines as values, and their runs.

use deltahat_core::transducer::{self, Mealy, Moore};
use deltahat_core::{Bound, Result, Verdict};
use deltahat_doc::{Doc, name, plural, text};
use deltahat_lang::{Builtin, Call, Definition, Outcome, Topic, Value};

use super::{MACHINE, kinds, machine};
use crate::finite::STEPS;
use crate::legacy::{Positional, Untyped, WORD};
use crate::machine::machine_object;
use crate::transducer::view as display;

pub const TOPIC: Topic = Topic {
    title: "Machines with output",
    blocks: &[&kinds::MOORE, &kinds::MEALY],
    builtins: &[
        Builtin {
            name: "run",
            summary: "What a Moore or Mealy machine writes on a word.",
            example: "mealy F { start q; q -> q : 0 / 1, 1 / 0 }\nrun(F, \"0010\")",
            run: &Untyped {
                params: &[("M", MACHINE), ("w", WORD)],
                options: &[STEPS],
                run: |call| run(call, call.explaining()),
            },
        },
        Builtin {
            name: "trace",
            summary: "Each state that a Moore or Mealy machine enters on a word, and what it \
                      writes there.",
            example: "mealy F { start q; q -> q : 0 / 1, 1 / 0 }\ntrace(F, \"0010\")",
            run: &Untyped {
                params: &[("M", MACHINE), ("w", WORD)],
                options: &[STEPS],
                run: |call| run(call, true),
            },
        },
        Builtin {
            name: "size",
            summary: "The number of states of a Moore or Mealy machine.",
            example: "mealy F { start q; q -> q : 0 / 1, 1 / 0 }\nsize(F)",
            run: &Untyped {
                params: &[("M", MACHINE)],
                options: &[],
                run: |call| Ok(machine(call, 0)?.states().len().into()),
            },
        },
    ],
};

pub(super) fn read_moore(block: &Definition) -> Result<Value> {
    Ok(Value::new(
        block.accept(Moore::parse(block.body, block.budget())?),
    ))
}

pub(super) fn read_mealy(block: &Definition) -> Result<Value> {
    Ok(Value::new(
        block.accept(Mealy::parse(block.body, block.budget())?),
    ))
}

machine_object!(Moore, &kinds::MOORE, display);
machine_object!(Mealy, &kinds::MEALY, display);

fn run(call: &Call, with_trace: bool) -> Result<Value> {
    let machine = machine(call, 0)?;
    let input = call.word(1, machine.alphabet())?;
    let most = call
        .count_option("steps")?
        .unwrap_or(usize::MAX)
        .min(input.len());
    let run = transducer::run(machine.as_ref(), &input[..most], call.budget())?;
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
    let trace = if with_trace {
        display::trace(machine.as_ref(), &input, &run)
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
