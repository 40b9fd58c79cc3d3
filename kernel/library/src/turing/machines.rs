//! Defining and running Turing machines.

use std::sync::Arc;

use deltahat_core::turing::{self, Ending, Run, RunOptions, TapeKind, Tm};
use deltahat_core::{Alphabet, Budget, Error, Language, Result, Verdict, Word};
use deltahat_doc::{Diagram, Doc, Text, math, set, text};
use deltahat_lang::{
    Argument, Builtin, Call, Context, Definition, Judgement, Kind, Object, Outcome, Topic, Value,
    block_source,
};

use super::{TM, alphabet, kinds};
use crate::Core;
use crate::legacy::{NUMBER, Opt, Positional, Untyped, WORD};
use crate::machine::view::MOST_ROWS;
use crate::turing::view::{machine as view, picture, trace};

pub const STEPS: Opt = Opt::of(
    "steps",
    NUMBER,
    "the most steps to make; by default the `steps` limit",
);
pub const HEAD: Opt = Opt::of(
    "head",
    NUMBER,
    "the cell where the head starts; by default 1, the first input symbol",
);
const VIEW: Opt = Opt::choice(
    "view",
    &["stepper", "descriptions", "turns", "picture"],
    "show just the stepper, the instantaneous descriptions, the tape at each turn of the head, or \
     a space-time picture",
);

/// A longer run is shown first as a picture.
const MOST_STEPS_LISTED: usize = 60;

pub const TOPIC: Topic = Topic {
    title: "Turing machines",
    blocks: &[&kinds::TM, &kinds::LBA],
    builtins: &[
        Builtin {
            name: "run",
            summary: "Runs a Turing machine: accepted, rejected, provably looping, or unknown at \
                      a bound. The input may hold blanks. A nondeterministic machine is searched \
                      breadth first.",
            example: "tm T { start p; accept f; p -> p : a / b, R; p -> f : _ / _, S }\n\
                      run(T, \"aaa\")",
            run: &Untyped {
                params: &[("T", TM), ("w", WORD)],
                options: &[STEPS, HEAD],
                run: |call| outcome(call, call.explaining()),
            },
        },
        Builtin {
            name: "trace",
            summary: "A run step by step, with tape and head beside the diagram; a long run also \
                      as a picture.",
            example: "tm T { start p; accept f; p -> p : a / b, R; p -> f : _ / _, S }\n\
                      trace(T, \"aaa\")",
            run: &Untyped {
                params: &[("T", TM), ("w", WORD)],
                options: &[STEPS, HEAD, VIEW],
                run: |call| outcome(call, true),
            },
        },
        Builtin {
            name: "member",
            summary: "`w in T`: whether a Turing machine accepts a word. Unknown if the run \
                      reaches a bound.",
            example: "tm T { start p; accept f; p -> p : a / a, R; p -> f : _ / _, S }\n\
                      \"aa\" in T",
            run: &Untyped {
                params: &[("w", WORD), ("T", TM)],
                options: &[STEPS],
                run: member,
            },
        },
        Builtin {
            name: "size",
            summary: "The number of states of a Turing machine.",
            example: "size(universal())",
            run: &Untyped {
                params: &[("T", TM)],
                options: &[],
                run: |call| Ok(call.get::<Tm>(0)?.states().len().into()),
            },
        },
        Builtin {
            name: "is_deterministic",
            summary: "Whether a Turing machine never has a choice of moves.",
            example: "tm T { start p; accept f; p -> p : a / a, R; p -> f : a / a, S }\n\
                      is_deterministic(T)",
            run: &Untyped {
                params: &[("T", TM)],
                options: &[],
                run: is_deterministic,
            },
        },
    ],
};

pub(super) fn read_tm(block: &Definition) -> Result<Value> {
    read(block, TapeKind::TwoWay)
}

pub(super) fn read_lba(block: &Definition) -> Result<Value> {
    read(block, TapeKind::Bounded)
}

impl Object<Core> for Tm {
    fn kind(&self) -> &'static Kind {
        if self.tape_kind() == TapeKind::Bounded {
            &kinds::LBA
        } else {
            &kinds::TM
        }
    }

    fn show(&self, name: Option<&str>, _: &Budget) -> Result<Doc> {
        Ok(view::definition(self, name))
    }

    fn source(&self, name: &str, budget: &Budget) -> Result<Option<String>> {
        block_source(self.kind(), name, self, budget).map(Some)
    }

    fn language(self: Arc<Self>) -> Option<Arc<dyn Language>> {
        Some(self)
    }

    fn among_languages(
        self: Arc<Self>,
        given: &Argument,
        others: &[&Value],
        context: &Context,
    ) -> Result<Option<Value>> {
        super::alphabet::among_languages(&self, given, others, context)
    }

    fn diagram(&self) -> Option<Diagram> {
        view::diagram(self)
    }
}

fn read(block: &Definition, kind: TapeKind) -> Result<Value> {
    let subroutine = |span| {
        let refusal = || {
            Error::new("only a Turing machine can be called")
                .with_hint("to_tm(…) makes one of an automaton")
        };
        block.evaluate(span)?.get::<Tm>().ok_or_else(refusal)
    };
    Ok(Value::new(block.accept(Tm::parse_with(
        block.body,
        kind,
        &subroutine,
        block.budget(),
    )?)))
}

/// A word as `machine` reads it: by its input symbols if they will do, and else by its tape
/// symbols.
pub fn split(machine: &Tm, value: &Value) -> Result<Word> {
    let fits =
        |word: &Word, alphabet: &Alphabet| word.iter().all(|symbol| alphabet.contains(symbol));
    match value.word(machine.alphabet()) {
        Ok(word)
            if fits(&word, machine.alphabet())
                && !machine.tape_alphabet().contains(&" ".into()) =>
        {
            Ok(word)
        }
        _ => value.word(machine.tape_alphabet()),
    }
}

/// An argument as the input of `machine`.
pub fn input(call: &Call, machine: &Tm, index: usize) -> Result<Word> {
    let word =
        split(machine, call.value(index)).map_err(|error| call.argument(index).blame(error))?;
    alphabet::remark_on_word(call, machine, &word);
    Ok(word)
}

/// Runs `machine` as the options `steps` and `head` of the call ask, starting from `options`.
pub fn start(call: &Call, machine: &Tm, word: &Word, mut options: RunOptions) -> Result<Run> {
    if let Some(steps) = call.count_option("steps")? {
        options = options.steps(steps);
    }
    let Some(head) = call.option("head") else {
        return turing::run(machine, word, options, call.budget());
    };
    let position = match &head.value {
        Value::Number(cell) => isize::try_from(cell - 1).ok(),
        _ => None,
    };
    let options = options.head(position.ok_or_else(|| head.error("this number is out of range"))?);
    turing::run(machine, word, options, call.budget()).map_err(|error| head.blame(error))
}

fn outcome(call: &Call, traced: bool) -> Result<Value> {
    let machine = call.get::<Tm>(0)?;
    let word = input(call, &machine, 1)?;
    let run = start(call, &machine, &word, RunOptions::default())?;
    let output = if run.ending() == Ending::Foreign {
        word.clone()
    } else {
        run.last().output(&machine)
    };
    let mut outcome = Outcome::new(
        run.verdict(),
        run.steps(),
        trace::reason(&machine, &word, &run, &output),
    );
    outcome.output = Some(output);
    if run.loops() {
        outcome.label = "Loops for ever";
    } else if run.ending() == Ending::Stuck && !has_accept_state(&machine) {
        outcome.label = "Halted";
    }
    if traced && call.wants_documents() && run.ending() != Ending::Foreign {
        outcome.trace = shown(call, &machine, &run)?;
    }
    Ok(outcome.into())
}

pub fn has_accept_state(machine: &Tm) -> bool {
    machine
        .states()
        .ids()
        .any(|state| machine.is_accepting(state))
}

/// The view of a run that the call asks for, or else those that suit its length.
pub fn shown(call: &Call, machine: &Tm, run: &Run) -> Result<Doc> {
    let mut doc = Doc::new();
    if run.explored().is_some() && run.ending() != Ending::Accepted {
        doc.paragraph("This is a branch that got furthest.");
    }
    match call.choice("view") {
        Some("stepper") => doc.push(trace::stepper(machine, run)),
        Some("descriptions") => doc.append(trace::descriptions(machine, run)),
        Some("turns") => doc.append(trace::turns(machine, run, call.budget())?),
        Some(_) => doc.append(picture::space_time(machine, run, call.budget())?),
        None if run.steps() <= MOST_STEPS_LISTED => doc.push(trace::stepper(machine, run)),
        None => doc
            .append(picture::space_time(machine, run, call.budget())?)
            .fold(
                "The tape at each turn of the head",
                trace::turns(machine, run, call.budget())?,
            )
            .fold("Step by step", Doc::of(trace::stepper(machine, run))),
    };
    Ok(doc)
}

fn member(call: &Call) -> Result<Value> {
    let machine = call.get::<Tm>(1)?;
    let label = call.label(1);
    let word = input(call, &machine, 0)?;
    if let Some(foreign) = word.iter().find(|symbol| !machine.admits(symbol)) {
        call.note(text![
            "The symbol ",
            foreign,
            " is not in the alphabet ",
            machine.alphabet(),
            "."
        ]);
        return Ok(Judgement::new(
            Verdict::exact(false),
            text![&word, " is not in ", label, "."],
        )
        .into());
    }
    let run = start(call, &machine, &word, RunOptions::default())?;
    let account = || trace::reason(&machine, &word, &run, &run.last().output(&machine));
    call.explain(|| {
        let mut doc = Doc::new();
        doc.title(text!["Is ", &word, " in ", &label, "?"])
            .append(shown(call, &machine, &run)?)
            .paragraph(account());
        Ok(doc)
    })?;
    let reason: Text = match run.verdict().proved() {
        Some(true) => text![&word, " is in ", &label, "."],
        Some(false) if run.loops() => text![
            &word,
            " is not in ",
            &label,
            ", which provably never halts on it."
        ],
        Some(false) => text![&word, " is not in ", &label, "."],
        None => account(),
    };
    Ok(Judgement::new(run.verdict(), reason).into())
}

fn is_deterministic(call: &Call) -> Result<Value> {
    let machine = call.get::<Tm>(0)?;
    let reason = match machine.first_choice() {
        None => "No state has two moves on the same symbols.".into(),
        Some(choices) => {
            let results = set(choices
                .iter()
                .take(MOST_ROWS)
                .map(|transition| view::result(&machine, transition)));
            text![
                "There is a choice: ",
                view::delta(&machine, choices[0].from, choices[0].reads()),
                math(" = "),
                results,
                "."
            ]
        }
    };
    Ok(Judgement::new(Verdict::exact(machine.is_deterministic()), reason).into())
}
