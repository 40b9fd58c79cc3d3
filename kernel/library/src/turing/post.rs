//! Post machines.

use std::sync::Arc;

use deltahat_core::pushdown::clashes;
use deltahat_core::turing::PostMachine;
use deltahat_core::{Budget, Language, Result, Verdict};
use deltahat_doc::{Diagram, Doc};
use deltahat_lang::types::Type;
use deltahat_lang::{
    Builtin, Call, Definition, Judgement, Kind, Object, Outcome, Topic, Value, block_source,
};

use super::kinds;
use crate::Core;
use crate::legacy::{NUMBER, Opt, Positional, Untyped, WORD};
use crate::turing::view::post as view;

const POST: Type = Type::new("a Post machine", Value::is::<PostMachine>);
const STEPS: Opt = Opt::of(
    "steps",
    NUMBER,
    "the most steps on any branch; by default the `steps` limit",
);

macro_rules! example {
    ($cell:literal) => {
        concat!(
            "post Twice {\n  start p; accept by empty queue\n  p -> p : a, ε / A; p -> p : b, ε / B\n  p -> q : ε, ε / ε\n",
            "  q -> q : a, A / ε; q -> q : b, B / ε\n}",
            $cell
        )
    };
}

pub const EXAMPLE: &str = example!("");

pub const TOPIC: Topic = Topic {
    title: "Post machines",
    blocks: &[&kinds::POST],
    builtins: &[
        Builtin {
            name: "run",
            summary: "Runs a Post machine, breadth first. Unknown if the search reaches a bound.",
            example: example!("\nrun(Twice, \"abab\")"),
            run: &Untyped {
                params: &[("Q", POST), ("w", WORD)],
                options: &[STEPS],
                run: |call| outcome(call, call.explaining()),
            },
        },
        Builtin {
            name: "trace",
            summary: "The configurations of a Post machine, as state, unread input and queue.",
            example: example!("\ntrace(Twice, \"abab\")"),
            run: &Untyped {
                params: &[("Q", POST), ("w", WORD)],
                options: &[STEPS],
                run: |call| outcome(call, true),
            },
        },
        Builtin {
            name: "is_deterministic",
            summary: "Whether a Post machine never has a choice of moves.",
            example: example!("\nis_deterministic(Twice)"),
            run: &Untyped {
                params: &[("Q", POST)],
                options: &[],
                run: is_deterministic,
            },
        },
        Builtin {
            name: "size",
            summary: "The number of states of a Post machine.",
            example: example!("\nsize(Twice)"),
            run: &Untyped {
                params: &[("Q", POST)],
                options: &[],
                run: |call| Ok(call.get::<PostMachine>(0)?.program().states().len().into()),
            },
        },
    ],
};

pub(super) fn read_post(block: &Definition) -> Result<Value> {
    Ok(Value::new(
        block.accept(PostMachine::parse(block.body, block.budget())?),
    ))
}

impl Object<Core> for PostMachine {
    fn kind(&self) -> &'static Kind {
        &kinds::POST
    }

    fn show(&self, _: Option<&str>, _: &Budget) -> Result<Doc> {
        Ok(view::definition(self))
    }

    fn source(&self, name: &str, budget: &Budget) -> Result<Option<String>> {
        block_source(self.kind(), name, self, budget).map(Some)
    }

    fn language(self: Arc<Self>) -> Option<Arc<dyn Language>> {
        Some(self)
    }

    fn diagram(&self) -> Option<Diagram> {
        view::diagram(self)
    }
}

fn is_deterministic(call: &Call) -> Result<Value> {
    let machine = call.get::<PostMachine>(0)?;
    // Moves clash at the front of a queue just as they do at the top of a stack.
    let clash = clashes(machine.program()).next();
    let reason = clash.map_or(
        "No two moves ever apply at once.".to_owned(),
        |(one, other)| {
            format!(
                "Moves {} and {} of its table can apply at once.",
                one + 1,
                other + 1
            )
        },
    );
    Ok(Judgement::new(Verdict::exact(clash.is_none()), reason).into())
}

fn outcome(call: &Call, traced: bool) -> Result<Value> {
    let machine = call.get::<PostMachine>(0)?;
    let word = call.word(1, machine.alphabet())?;
    if machine.alphabet().encode(&word).is_err() {
        return Ok(Outcome::new(
            machine.contains(&word, call.budget())?,
            0,
            "The machine is not started.",
        )
        .into());
    }
    let run = machine.run(
        &word,
        call.count_option("steps")?.unwrap_or(usize::MAX),
        call.budget(),
    )?;
    let mut outcome = Outcome::new(
        run.verdict.clone(),
        run.branch.len() - 1,
        view::reason(&machine, &word, &run),
    );
    if traced {
        outcome.trace = view::trace(&machine, &word, &run);
    }
    Ok(outcome.into())
}
