//! Tests a machine against a function.

use deltahat_core::language::Function;
use deltahat_core::transducer::{self, Transducer};
use deltahat_core::turing::{Run, RunOptions, Tm};
use deltahat_core::{Bound, Result, Verdict, Word};
use deltahat_doc::{Doc, Table, Text, Tone, plural, text};
use deltahat_lang::types::ANumber;
use deltahat_lang::{Arg, Call, Judgement, Value, choices, options};

use super::alphabet::{Purpose, operand};
use super::machines::{Head, ModestSteps, Runner, can_show, finished, shown, warn_of_choices};
use crate::language::function::AFunction;
use crate::parameters::ATuringMachine;
use crate::transducer::ATransducer;

/// By default the inputs are as long as these allow.
const MOST_INPUTS: usize = 300;
const LONGEST_INPUT: usize = 12;
const FAULTS_SHOWN: usize = 5;

options! {
    pub struct Reach {
        /// the length of the longest inputs; by default as long as some 300 inputs allow
        upto: ANumber,
    }
}

choices! {
    pub enum HeadEnd {
        First = "first",
        Last = "last",
        Before = "before",
        After = "after",
        Home = "home",
    }
}

choices! {
    pub enum OutputPlace {
        Anywhere = "anywhere",
        Home = "home",
    }
}

options! {
    pub struct Finish {
        /// where the head must end: on the output's first or last symbol, on the blank before or
        /// after it, or where the input began
        head_ends: HeadEnd,
        /// `home` if the output must begin in the cell where the input began
        output_starts: OutputPlace,
    }
}

/// An input on which the machine is wrong.
struct Fault {
    input: Word,
    expected: Word,
    /// What the machine does instead, as a predicate: "leaves ab".
    instead: Text,
}

/// The inputs to try with their outputs, and the length that they go up to.
fn trials(
    call: &Call,
    function: &Arg<AFunction>,
    reach: &Reach,
) -> Result<(Vec<(Word, Word)>, usize)> {
    let budget = call.budget();
    let sample = |function: &Function| match reach.upto.given() {
        Some(upto) => {
            let length = upto.argument.count()?;
            Ok((
                function.pairs(function.inputs(length, budget)?, budget)?,
                length,
            ))
        }
        None => function.sample(LONGEST_INPUT, MOST_INPUTS, budget),
    };
    let (pairs, length) = sample(function).map_err(|error| function.argument.blame(error))?;
    if pairs.is_empty() {
        let error = function.error(format!("this function has no input up to length {length}"));
        return Err(error.with_hint("try longer inputs with upto=…"));
    }
    Ok((pairs, length))
}

pub fn check_turing(
    call: &Call,
    given: Arg<ATuringMachine>,
    function: Arg<AFunction>,
    reach: Reach,
    bound: ModestSteps,
    start: Head,
    finish: Finish,
) -> Result<Value> {
    let (pairs, length) = trials(call, &function, &reach)?;
    let mut symbols = function.alphabet().symbols().iter();
    let machine = match symbols.all(|symbol| given.tape_alphabet().contains(symbol)) {
        true => given.content.clone(),
        false => operand(call, &given, function.alphabet(), Purpose::Question)?,
    };
    warn_of_choices(call, &machine);
    let runner = Runner::new(bound.steps).with_head(start);
    let mut faults = Vec::new();
    let mut first_wrong_run = None;
    let mut unfinished = Vec::new();
    for (input, expected) in &pairs {
        let options = RunOptions::modest(&machine, input.len() + expected.len());
        let run = runner.run(call, &machine, input, options)?;
        if let Some(bound) = run.verdict().bound() {
            unfinished.push((input, bound));
        } else if let Some(instead) = mistake(&machine, &run, expected, &finish) {
            faults.push(Fault {
                input: input.clone(),
                expected: expected.clone(),
                instead,
            });
            first_wrong_run.get_or_insert(run);
        }
        if faults.len() == FAULTS_SHOWN || unfinished.len() == FAULTS_SHOWN {
            break;
        }
    }
    if let (None, Some((input, bound))) = (&first_wrong_run, unfinished.first()) {
        let reason = text!["On ", *input, " the machine is still running."];
        return Ok(Judgement::new(Verdict::unknown(*bound), reason).into());
    }
    let mut judgement = judge(&faults, pairs.len(), length);
    if let Some(run) = first_wrong_run.filter(|run| can_show(call, run)) {
        let title = text!["The run on ", &faults[0].input];
        judgement
            .evidence
            .step(title)
            .append(shown(call, &machine, &run, None)?);
    }
    Ok(judgement.into())
}

/// What is wrong with a run that has ended, if anything.
fn mistake(machine: &Tm, run: &Run, expected: &Word, finish: &Finish) -> Option<Text> {
    let output = run.last().output(machine);
    if run.loops() {
        return Some("never halts".into());
    }
    if !run.halted() {
        return Some("rejects".into());
    }
    if !finished(machine, run) {
        return Some(text!["leaves ", &output, " but rejects"]);
    }
    if output != *expected {
        return Some(text!["leaves ", &output]);
    }
    let fault = misplacement(machine, run, finish)?;
    Some(text!["leaves ", &output, ", but ", fault])
}

fn misplacement(machine: &Tm, run: &Run, finish: &Finish) -> Option<String> {
    let head = run.last().heads()[0];
    // An empty output is wherever it is wanted.
    let cells = run.last().output_cells(machine);
    let first = cells.as_ref().map(|cells| *cells.start());
    let last = cells.as_ref().map(|cells| *cells.end());
    if let (Some(OutputPlace::Home), Some(first)) = (finish.output_starts.get(), first)
        && first != 0
    {
        return Some(format!(
            "that starts {} where the input began",
            beside(first)
        ));
    }
    let (wanted, place) = match finish.head_ends.get()? {
        HeadEnd::Home => (0, "the cell where the input began"),
        HeadEnd::First => (first?, "its first symbol"),
        HeadEnd::Before => (first? - 1, "the blank before it"),
        HeadEnd::Last => (last?, "its last symbol"),
        HeadEnd::After => (last? + 1, "the blank after it"),
    };
    (head != wanted).then(|| format!("the head ends {} {place}", beside(head - wanted)))
}

fn beside(offset: isize) -> String {
    let side = if offset < 0 { "left" } else { "right" };
    format!("{} {side} of", plural(offset.unsigned_abs(), "cell"))
}

pub fn check_transducer(
    call: &Call,
    given: Arg<ATransducer>,
    function: Arg<AFunction>,
    reach: Reach,
) -> Result<Value> {
    let (pairs, length) = trials(call, &function, &reach)?;
    let machine: &dyn Transducer = given.transducer();
    let opening = machine
        .state_output(machine.start())
        .map_or(0, |word| word.len());
    let faults_without = |skipped: usize| -> Result<Vec<Fault>> {
        let mut faults = Vec::new();
        for (input, expected) in &pairs {
            let run = transducer::run(machine, input, call.budget())?;
            let output = Word::from(&run.output[skipped..]);
            let instead = match input.get(run.states.len() - 1) {
                Some(symbol) => text!["has no move on ", symbol],
                None if output != *expected => text!["writes ", &output],
                None => continue,
            };
            faults.push(Fault {
                input: input.clone(),
                expected: expected.clone(),
                instead,
            });
        }
        Ok(faults)
    };
    // Books differ on whether what a Moore machine writes before it reads is part of its output.
    let mut faults = faults_without(0)?;
    let mut remark = "";
    if opening > 0 && !faults.is_empty() {
        let without_opening = faults_without(opening)?;
        if without_opening.len() < faults.len() {
            faults = without_opening;
            remark = " The start state's output, written before any input, is left out.";
        }
    }
    faults.truncate(FAULTS_SHOWN);
    let mut judgement = judge(&faults, pairs.len(), length);
    judgement.reason.push(remark);
    Ok(judgement.into())
}

fn judge(faults: &[Fault], tried: usize, length: usize) -> Judgement {
    let Some(first) = faults.first() else {
        let reason = format!("The output is right for {}.", plural(tried, "input"));
        return Judgement::new(Verdict::holds_up_to(Bound::Length(length)), reason);
    };
    let reason = text![
        "On ",
        &first.input,
        " the output should be ",
        &first.expected,
        ". The machine ",
        &first.instead,
        "."
    ];
    let mut table = Table::new(["Input", "Expected", "The machine"]);
    for fault in faults {
        let instead = fault.instead.clone().toned(Tone::Bad);
        table.row([
            Text::from(&fault.input),
            Text::from(&fault.expected),
            instead,
        ]);
    }
    let evidence = if faults.len() > 1 {
        Doc::of(table)
    } else {
        Doc::new()
    };
    Judgement::new(Verdict::unless(Some(first.input.clone())), reason).with_evidence(evidence)
}
