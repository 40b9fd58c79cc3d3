//! Defining and running Turing machines.

use std::sync::Arc;

use deltahat_core::turing::{self, Ending, Run, RunOptions, TapeKind, Tm};
use deltahat_core::{Alphabet, Budget, Error, Language, Result, Symbol, Verdict, Word};
use deltahat_doc::{Diagram, Doc, Text, math, set, text};
use deltahat_lang::types::{AFlag, ANumber, AWord};
use deltahat_lang::{
    Arg, Argument, Builtin, Call, Context, Definition, Judgement, Kind, Named, Object, Outcome,
    Topic, TypedWord, Value, block_source, choices, options, typed,
};

use super::{alphabet, kinds};
use crate::Core;
use crate::machine::view::MOST_ROWS;
use crate::parameters::ATuringMachine;
use crate::turing::view::{self, picture, trace, tree};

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
            run: &typed(["T", "w"], run),
        },
        Builtin {
            name: "trace",
            summary: "A run step by step, with tape and head beside the diagram; a long run also \
                      as a picture.",
            example: "tm T { start p; accept f; p -> p : a / b, R; p -> f : _ / _, S }\n\
                      trace(T, \"aaa\")",
            run: &typed(["T", "w"], trace),
        },
        Builtin {
            name: "member",
            summary: "`w in T`: whether a Turing machine accepts a word. Unknown if the run \
                      reaches a bound.",
            example: "tm T { start p; accept f; p -> p : a / a, R; p -> f : _ / _, S }\n\
                      \"aa\" in T",
            run: &typed(["w", "T"], member),
        },
        Builtin {
            name: "size",
            summary: "The number of states of a Turing machine.",
            example: "size(universal())",
            run: &typed(["T"], size),
        },
        Builtin {
            name: "is_deterministic",
            summary: "Whether a Turing machine never has a choice of moves.",
            example: "tm T { start p; accept f; p -> p : a / a, R; p -> f : a / a, S }\n\
                      is_deterministic(T)",
            run: &typed(["T"], is_deterministic),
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
        Ok(view::machine::definition(self, name))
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
        view::machine::diagram(self)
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
    let parsed = Tm::parse_with(block.body, kind, &subroutine, block.budget())?;
    Ok(Value::new(block.accept(parsed)))
}

/// A word as `machine` reads it: by its input symbols if they will do, and else by its tape
/// symbols.
pub fn split(machine: &Tm, value: &Value) -> Result<Word> {
    let fits =
        |word: &Word, alphabet: &Alphabet| word.iter().all(|symbol| alphabet.contains(symbol));
    // A symbol of the tape, such as the blank in `a_1`, is never part of another spelling.
    let has_tape_sign = value.text().is_some_and(|text| text.contains('_'))
        && machine.tape_alphabet().find("_").is_some();
    if has_tape_sign
        && let Ok(word) = value.word(machine.alphabet())
        && !word.iter().any(Symbol::is_long)
    {
        return value.word(machine.tape_alphabet());
    }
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
pub fn input(call: &Call, machine: &Tm, given: &TypedWord) -> Result<Word> {
    let word = split(machine, &given.value).map_err(|error| given.blame(error))?;
    alphabet::remark_on_word(call, machine, &word);
    Ok(word)
}

options! {
    pub struct Steps {
        /// the most steps to make; by default the `steps` limit
        steps: ANumber,
    }
}

options! {
    pub struct ModestSteps {
        /// the most steps of one run; by default 100000 + 20n³ for n symbols
        steps: ANumber,
    }
}

options! {
    pub struct Head {
        /// the cell where the head starts; by default 1, the first input symbol
        head: ANumber,
    }
}

choices! {
    pub enum View {
        Stepper = "stepper",
        Descriptions = "descriptions",
        Turns = "turns",
        Picture = "picture",
        Tree = "tree",
    }
}

options! {
    struct Viewing {
        /// show just the stepper, the instantaneous descriptions, the tape at each turn of the
        /// head, a space-time picture, or the tree of configurations
        view: View,
        /// whether to draw the tree too; by default, if the machine is nondeterministic
        tree: AFlag,
    }
}

/// What a call asks of its runs.
pub struct Runner {
    steps: Named<ANumber>,
    head: Named<ANumber>,
}

impl Runner {
    pub fn new(steps: Named<ANumber>) -> Self {
        Self {
            steps,
            head: Named::absent(),
        }
    }

    pub fn with_head(mut self, start: Head) -> Self {
        self.head = start.head;
        self
    }

    /// `options` decides whatever the call left out.
    pub fn run(
        &self,
        call: &Call,
        machine: &Tm,
        word: &Word,
        mut options: RunOptions,
    ) -> Result<Run> {
        if let Some(steps) = self.steps.given() {
            options = options.steps(steps.argument.count()?);
        }
        let Some(head) = self.head.given() else {
            return turing::run(machine, word, options, call.budget());
        };
        let position = isize::try_from(&head.content - 1)
            .map_err(|_| head.error("this number is out of range"))?;
        turing::run(machine, word, options.head(position), call.budget())
            .map_err(|error| head.argument.blame(error))
    }
}

fn run(
    call: &Call,
    machine: Arg<ATuringMachine>,
    word: Arg<AWord>,
    bound: Steps,
    start: Head,
) -> Result<Value> {
    let word = input(call, &machine, &word)?;
    let runner = Runner::new(bound.steps).with_head(start);
    let run = runner.run(call, &machine, &word, RunOptions::default())?;
    let mut outcome = outcome(&machine, &word, &run);
    if call.explaining() && can_show(call, &run) {
        outcome.trace = shown(call, &machine, &run, None)?;
    }
    Ok(outcome.into())
}

fn trace(
    call: &Call,
    machine: Arg<ATuringMachine>,
    word: Arg<AWord>,
    bound: Steps,
    start: Head,
    options: Viewing,
) -> Result<Value> {
    let word = input(call, &machine, &word)?;
    let runner = Runner::new(bound.steps).with_head(start);
    let run = runner.run(call, &machine, &word, RunOptions::default())?;
    let mut outcome = outcome(&machine, &word, &run);
    if can_show(call, &run) {
        outcome.trace = shown(call, &machine, &run, options.view.get())?;
        let is_expected = !machine.is_deterministic() && options.view.get().is_none();
        if options.tree.or(is_expected) && options.view.get() != Some(View::Tree) {
            let tree = tree::tree(&machine, &run, call.budget())?;
            outcome.trace.append(tree);
        }
    }
    Ok(outcome.into())
}

/// Whether the machine was started, and someone will see the run.
pub fn can_show(call: &Call, run: &Run) -> bool {
    call.wants_documents() && run.ending() != Ending::Foreign
}

fn outcome(machine: &Tm, word: &Word, run: &Run) -> Outcome {
    let output = if run.ending() == Ending::Foreign {
        word.clone()
    } else {
        run.last().output(machine)
    };
    let reason = trace::reason(machine, word, run, &output);
    let mut outcome = Outcome::new(run.verdict(), run.steps(), reason);
    outcome.output = Some(output);
    if run.loops() {
        outcome.label = "Loops for ever";
    } else if run.ending() == Ending::Stuck && !has_accept_state(machine) {
        outcome.label = "Halted";
    }
    outcome
}

pub fn has_accept_state(machine: &Tm) -> bool {
    machine
        .states()
        .ids()
        .any(|state| machine.is_accepting(state))
}

/// The view of a run that the call asks for, or else those that suit its length.
pub fn shown(call: &Call, machine: &Tm, run: &Run, view: Option<View>) -> Result<Doc> {
    let mut doc = Doc::new();
    if run.explored().is_some() && run.ending() != Ending::Accepted && view != Some(View::Tree) {
        doc.paragraph("This is a branch that got furthest.");
    }
    match view {
        Some(View::Stepper) => doc.push(trace::stepper(machine, run)),
        Some(View::Descriptions) => doc.append(trace::descriptions(machine, run)),
        Some(View::Turns) => doc.append(trace::turns(machine, run, call.budget())?),
        Some(View::Picture) => doc.append(picture::space_time(machine, run, call.budget())?),
        Some(View::Tree) => doc.append(tree::tree(machine, run, call.budget())?),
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

fn member(
    call: &Call,
    word: Arg<AWord>,
    machine: Arg<ATuringMachine>,
    bound: Steps,
) -> Result<Value> {
    let label = machine.label();
    let word = input(call, &machine, &word)?;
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
    let run = Runner::new(bound.steps).run(call, &machine, &word, RunOptions::default())?;
    let account = || trace::reason(&machine, &word, &run, &run.last().output(&machine));
    call.explain(|| {
        let mut doc = Doc::new();
        doc.title(text!["Is ", &word, " in ", &label, "?"])
            .append(shown(call, &machine, &run, None)?)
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

fn size(_: &Call, machine: Arg<ATuringMachine>) -> Result<Value> {
    Ok(machine.states().len().into())
}

fn is_deterministic(_: &Call, machine: Arg<ATuringMachine>) -> Result<Value> {
    let reason = match machine.first_choice() {
        None => "No state has two moves on the same symbols.".into(),
        Some(choices) => {
            let results = set(choices
                .iter()
                .take(MOST_ROWS)
                .map(|transition| view::machine::result(&machine, transition)));
            text![
                "There is a choice: ",
                view::machine::delta(&machine, choices[0].from, choices[0].reads()),
                math(" = "),
                results,
                "."
            ]
        }
    };
    Ok(Judgement::new(Verdict::exact(machine.is_deterministic()), reason).into())
}

pub fn warn_of_choices(call: &Call, machine: &Tm) {
    if !machine.is_deterministic() {
        call.warn(
            "The machine is nondeterministic. Its output is taken from a shortest accepting \
             branch; others may differ.",
        );
    }
}

/// Whether a run ends as that of a machine that computes should.
pub fn finished(machine: &Tm, run: &Run) -> bool {
    run.ending() == Ending::Accepted
        || (run.ending() == Ending::Stuck && !has_accept_state(machine))
}
