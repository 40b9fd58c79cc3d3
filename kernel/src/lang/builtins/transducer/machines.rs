//! Moore and Mealy machines as values, and their runs.

use deltahat_core::transducer::{self, Mealy, Moore};
use deltahat_core::{Bound, Result, Verdict};

use super::{MACHINE, machine};
use crate::lang::builtins::finite::{STEPS, machine_object};
use crate::lang::table::{Builtin, Notation, Topic};
use crate::lang::types::WORD;
use crate::lang::{Call, Outcome, Value};
use crate::view::{Doc, name, plural, text, transducer as display};

pub const TOPIC: Topic = Topic {
    title: "Machines with output",
    notations: &[
        Notation {
            keyword: "moore",
            summary: "A machine that writes a word in each state, the start state included. A \
                      table's last column is `out`.",
            example: "moore P { start e; output e = 0; output o = 1; e -> o : 1; o -> e : 1; e -> \
                      e : 0; o -> o : 0 }",
            read: |block| {
                Ok(block
                    .accept(Moore::parse(block.body, block.budget())?)
                    .into())
            },
        },
        Notation {
            keyword: "mealy",
            summary: "A machine that writes a word on each move. A table's cells are written \
                      `q1/1`.",
            example: "mealy C { start c; c -> c : 0 / 0; c -> f : 1 / 1; f -> f : 0 / 1, 1 / 0 }",
            read: |block| {
                Ok(block
                    .accept(Mealy::parse(block.body, block.budget())?)
                    .into())
            },
        },
    ],
    builtins: &[
        Builtin {
            name: "run",
            params: &[("M", MACHINE), ("w", WORD)],
            options: &[STEPS],
            summary: "What a Moore or Mealy machine writes on a word.",
            example: "mealy F { start q; q -> q : 0 / 1, 1 / 0 }\nrun(F, \"0010\")",
            run: |call| run(call, call.explaining()),
        },
        Builtin {
            name: "trace",
            params: &[("M", MACHINE), ("w", WORD)],
            options: &[STEPS],
            summary: "Each state that a Moore or Mealy machine enters on a word, and what it \
                      writes there.",
            example: "mealy F { start q; q -> q : 0 / 1, 1 / 0 }\ntrace(F, \"0010\")",
            run: |call| run(call, true),
        },
        Builtin {
            name: "size",
            params: &[("M", MACHINE)],
            options: &[],
            summary: "The number of states of a Moore or Mealy machine.",
            example: "mealy F { start q; q -> q : 0 / 1, 1 / 0 }\nsize(F)",
            run: |call| Ok(machine(call, 0)?.states().len().into()),
        },
    ],
};

machine_object!(Moore, "moore", display);
machine_object!(Mealy, "mealy", display);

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
