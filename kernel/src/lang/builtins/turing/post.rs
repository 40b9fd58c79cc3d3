//! Post machines.

use std::sync::Arc;

use deltahat_core::pushdown::clashes;
use deltahat_core::turing::PostMachine;
use deltahat_core::{Budget, Language, Result, Verdict};

use crate::lang::table::{Builtin, Notation, Opt, Topic};
use crate::lang::types::{NUMBER, Type, WORD};
use crate::lang::{Call, Judgement, Object, Outcome, Value, block_source};
use crate::view::turing::post as view;
use crate::view::{Diagram, Doc};

const POST: Type = Type::of::<PostMachine>("a Post machine");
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

pub const TOPIC: Topic = Topic {
    title: "Post machines",
    notations: &[Notation {
        keyword: "post",
        summary: "A machine with a queue, written like a `pda`: a move takes from the front and \
                  adds at the back.",
        example: example!(""),
        read: |block| {
            Ok(block
                .accept(PostMachine::parse(block.body, block.budget())?)
                .into())
        },
    }],
    builtins: &[
        Builtin {
            name: "run",
            params: &[("Q", POST), ("w", WORD)],
            options: &[STEPS],
            summary: "Runs a Post machine, breadth first. Unknown if the search reaches a bound.",
            example: example!("\nrun(Twice, \"abab\")"),
            run: |call| outcome(call, call.explaining()),
        },
        Builtin {
            name: "trace",
            params: &[("Q", POST), ("w", WORD)],
            options: &[STEPS],
            summary: "The configurations of a Post machine, as state, unread input and queue.",
            example: example!("\ntrace(Twice, \"abab\")"),
            run: |call| outcome(call, true),
        },
        Builtin {
            name: "is_deterministic",
            params: &[("Q", POST)],
            options: &[],
            summary: "Whether a Post machine never has a choice of moves.",
            example: example!("\nis_deterministic(Twice)"),
            run: is_deterministic,
        },
        Builtin {
            name: "size",
            params: &[("Q", POST)],
            options: &[],
            summary: "The number of states of a Post machine.",
            example: example!("\nsize(Twice)"),
            run: |call| Ok(call.get::<PostMachine>(0)?.program().states().len().into()),
        },
    ],
};

impl Object for PostMachine {
    fn kind(&self) -> &'static str {
        "post"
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
