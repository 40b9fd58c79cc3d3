//! Post machines.

use std::sync::Arc;

use deltahat_core::pushdown::clashes;
use deltahat_core::turing::{PostMachine, QueueRun};
use deltahat_core::{Budget, Language, Result, Verdict, Word};
use deltahat_doc::{Diagram, Doc};
use deltahat_lang::types::{ANumber, AWord, Type};
use deltahat_lang::{
    Arg, Argument, Builtin, Call, Definition, Judgement, Kind, Object, Outcome, Topic, Value,
    block_source, options, takes, typed,
};

use super::kinds;
use crate::Core;
use crate::turing::view;

takes! {
    APostMachine: Arc<PostMachine> = Type::new("a Post machine", Value::is::<PostMachine>),
    Argument::get
}

macro_rules! example {
    ($cell:literal) => {
        concat!(
            "post Twice {\n  start p; accept by empty queue\n",
            "  p -> p : a, ε / A; p -> p : b, ε / B\n  p -> q : ε, ε / ε\n",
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
            run: &typed(["Q", "w"], run),
        },
        Builtin {
            name: "trace",
            summary: "The configurations of a Post machine, as state, unread input and queue.",
            example: example!("\ntrace(Twice, \"abab\")"),
            run: &typed(["Q", "w"], trace),
        },
        Builtin {
            name: "is_deterministic",
            summary: "Whether a Post machine never has a choice of moves.",
            example: example!("\nis_deterministic(Twice)"),
            run: &typed(["Q"], is_deterministic),
        },
        Builtin {
            name: "size",
            summary: "The number of states of a Post machine.",
            example: example!("\nsize(Twice)"),
            run: &typed(["Q"], size),
        },
    ],
};

pub(super) fn read_post(block: &Definition) -> Result<Value> {
    let parsed = PostMachine::parse(block.body, block.budget())?;
    Ok(Value::new(block.accept(parsed)))
}

impl Object<Core> for PostMachine {
    fn kind(&self) -> &'static Kind {
        &kinds::POST
    }

    fn show(&self, _: Option<&str>, _: &Budget) -> Result<Doc> {
        Ok(view::post::definition(self))
    }

    fn source(&self, name: &str, budget: &Budget) -> Result<Option<String>> {
        block_source(self.kind(), name, self, budget).map(Some)
    }

    fn language(self: Arc<Self>) -> Option<Arc<dyn Language>> {
        Some(self)
    }

    fn diagram(&self) -> Option<Diagram> {
        view::post::diagram(self)
    }
}

fn is_deterministic(_: &Call, machine: Arg<APostMachine>) -> Result<Value> {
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

fn size(_: &Call, machine: Arg<APostMachine>) -> Result<Value> {
    Ok(machine.program().states().len().into())
}

options! {
    struct Steps {
        /// the most steps on any branch; by default the `steps` limit
        steps: ANumber,
    }
}

fn run(call: &Call, machine: Arg<APostMachine>, word: Arg<AWord>, bound: Steps) -> Result<Value> {
    if call.explaining() {
        return trace(call, machine, word, bound);
    }
    outcome(call, &machine, &word, &bound, |_, _, _| Doc::new())
}

fn trace(call: &Call, machine: Arg<APostMachine>, word: Arg<AWord>, bound: Steps) -> Result<Value> {
    outcome(call, &machine, &word, &bound, view::post::trace)
}

fn outcome(
    call: &Call,
    machine: &PostMachine,
    word: &Arg<AWord>,
    bound: &Steps,
    show: fn(&PostMachine, &Word, &QueueRun) -> Doc,
) -> Result<Value> {
    let word = word.over(machine.alphabet(), call)?;
    if machine.alphabet().encode(&word).is_err() {
        let verdict = machine.contains(&word, call.budget())?;
        return Ok(Outcome::new(verdict, 0, "The machine is not started.").into());
    }
    let most_steps = match bound.steps.given() {
        Some(steps) => steps.argument.count()?,
        None => usize::MAX,
    };
    let run = machine.run(&word, most_steps, call.budget())?;
    let reason = view::post::reason(machine, &word, &run);
    let mut outcome = Outcome::new(run.verdict.clone(), run.branch.len() - 1, reason);
    outcome.trace = show(machine, &word, &run);
    Ok(outcome.into())
}
