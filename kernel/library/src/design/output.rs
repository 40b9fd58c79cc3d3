//! Moore and Mealy machines, for a language or a function.

use deltahat_core::finite::accepting_path;
use deltahat_core::language::Topic;
use deltahat_core::transducer::{Moore, Transducer};
use deltahat_core::{Error, Language, Result, Word};
use deltahat_design::finite::{self as design, Obstacle, Writes};
use deltahat_doc::{Doc, Text, text};
use deltahat_lang::{Arg, Call, Operand, Value};

use super::check::check;
use super::finite::Regular;
use super::view::{Answer, finite as view};
use crate::language::function::AFunction;

#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    Moore,
    Mealy,
}

/// What is written round a machine, whichever its style.
struct Purpose<'p> {
    called: Text,
    idea: &'static str,
    topics: &'p [Topic],
    example: Option<Word>,
}

/// `design(moore, L)`.
pub fn moore(call: &Call, language: &Operand) -> Result<Value> {
    for_language(call, language, Style::Moore)
}

/// `design(mealy, L)`.
pub fn mealy(call: &Call, language: &Operand) -> Result<Value> {
    for_language(call, language, Style::Mealy)
}

fn for_language(call: &Call, language: &Operand, style: Style) -> Result<Value> {
    let Regular { dfa, topics } = Regular::of(call, language)?;
    check(call, &dfa, language.language(call)?.as_ref(), &[])?;
    let purpose = Purpose {
        called: language.label(),
        idea: "The output is 1 when the input so far is in the language, and 0 when it is not.",
        topics: &topics,
        example: design::example(&dfa, call.budget())?,
    };
    give(call, &design::indicator(&dfa)?, style, purpose)
}

/// `design(moore, F)` and `design(mealy, F)`.
pub fn for_function(call: &Call, function: &Arg<AFunction>, style: Style) -> Result<Value> {
    let learned = design::learn(function, call.budget())
        .map_err(|error| function.argument.blame(error))?
        .map_err(|obstacle| refusal(function, &obstacle))?;
    let first = learned.machine.output(learned.machine.start());
    let idea = match learned.writes {
        Writes::Whole if style == Style::Mealy && !first.is_empty() => {
            let message =
                format!("ε gives {first}, but a Mealy machine writes nothing until it reads");
            return Err(function
                .error(message)
                .with_hint("a Moore machine can: use design(moore, …)"));
        }
        Writes::Whole => "More input only adds to the output, so each step can write what is new.",
        Writes::Last => {
            call.note(
                "The function's value is the machine's last output. It cannot be all that the \
                 machine writes, because more input changes it.",
            );
            "Each step writes the value for the input so far."
        }
    };
    call.note(format!(
        "The machine agrees with the function on every input up to length {}. That is a test, \
         not a proof.",
        learned.length
    ));
    let purpose = Purpose {
        called: function.label(),
        idea,
        topics: &[],
        example: learned.example,
    };
    give(call, &learned.machine, style, purpose)
}

fn refusal(function: &Arg<AFunction>, obstacle: &Obstacle) -> Error {
    let message = match obstacle {
        Obstacle::TakesBack([(input, output), (longer, later)]) => format!(
            "no Moore or Mealy machine writes this: {input} gives {output}, but {longer} gives \
             {later}, and a machine cannot take back what it has written"
        ),
        Obstacle::TooManyStates(most) => {
            format!("no machine with at most {most} states was found for this function")
        }
    };
    function
        .error(message)
        .with_hint("a Turing machine can do more: try design(tm, …)")
}

fn give(call: &Call, moore: &Moore, style: Style, purpose: Purpose) -> Result<Value> {
    if style == Style::Moore {
        let write = || answer(call, moore, style, purpose);
        return Answer::give(call, Value::new(moore.clone()), write);
    }
    let mealy = design::as_mealy(moore, call.budget())?;
    Answer::give(call, Value::new(mealy.clone()), || {
        answer(call, &mealy, style, purpose)
    })
}

fn answer(call: &Call, machine: &dyn Transducer, style: Style, purpose: Purpose) -> Result<Answer> {
    let budget = call.budget();
    let control = design::control(machine)?.to_nfa(budget)?;
    let meanings = design::state_meanings(&control, purpose.topics, budget)?;
    let (noun, memory) = match style {
        Style::Moore => (
            "Moore",
            " A state remembers enough to fix its own output and all later ones.",
        ),
        Style::Mealy => (
            "Mealy",
            " The moves write, so a state need only remember what later outputs depend on.",
        ),
    };
    let mut answer = Answer {
        title: text!["A ", noun, " machine for ", purpose.called],
        idea: text![purpose.idea, memory],
        tables: vec![view::states(&control, &meanings, false)],
        example: Doc::new(),
    };
    if let Some((rule, table)) = view::remainders(&meanings, control.alphabet()) {
        answer.idea.push(rule);
        answer.tables.push(table);
    }
    if let Some(word) = purpose.example
        && let Some(path) = accepting_path(&control, &word, budget)?
    {
        let first = machine.state_output(machine.start());
        let mut outputs = vec![first.map(Text::from).unwrap_or_default()];
        for edge in &path {
            let step = edge
                .symbol
                .and_then(|symbol| machine.step(edge.from, symbol));
            outputs.extend(step.map(|(_, output)| Text::from(output)));
        }
        answer.example = view::run(text!["The run on ", &word], &control, &path, &outputs);
    }
    Ok(answer)
}
