//! Running a machine on many words at once, and comparing the results with what was expected.

use std::sync::Arc;

use deltahat_core::language::Function;
use deltahat_core::transducer::{Mealy, Moore};
use deltahat_core::turing::Tm;
use deltahat_core::{Alphabet, Class, Error, Result, Word};
use deltahat_doc::{plural, text};
use deltahat_lang::types::{ANumber, AString, AnyValue, Takes, Type};
use deltahat_lang::{
    Arg, Argument, Builtin, Call, Outcome, Topic, TypedWord, Value, options, takes, typed, when,
};

use super::view::runs as view;
use super::word_file::{Entry, WordFile};
use crate::language::function::AFunction;
use crate::transducer::ATransducer;

/// Under `explain`, only the first runs are traced.
const MOST_TRACED: usize = 5;

fn is_transducer(value: &Value) -> bool {
    value.is::<Moore>() || value.is::<Mealy>()
}

takes! {
    AnythingToRun: Value =
        Type::new("a language", |value| is_transducer(value) || value.class().is_some()).broad(3),
    |given| Ok(given.value.clone())
}

takes! {
    ManyWords: Value = Type::new("a list of words", |value| {
        value.is::<WordFile>() || value.members().is_some() && value.class().is_some()
    }),
    |given| Ok(given.value.clone())
}

options! {
    struct Running {
        /// what to compare the results with: a language, a function, another machine, `true` or
        /// `false` for all the words, or a list with a verdict or an output for each
        expect: AnyValue,
        /// the most steps of each run
        steps: ANumber,
        /// for a Turing machine, where its head starts
        head: ANumber,
    }
}

options! {
    struct FromFile {
        /// a text file with a word on each line, each perhaps followed by accept or reject
        file: AString,
    }
}

pub const TOPIC: Topic = Topic {
    title: "Running on many words",
    blocks: &[],
    builtins: &[
        Builtin {
            name: "run",
            summary: "A table of the runs of any machine, grammar or language on a list of words.",
            example: "run(/a*b/, [\"ab\", \"ba\", \"\"])",
            run: &typed(["M", "words"], on_list),
        },
        Builtin {
            name: "run",
            summary: "The same, with each result compared with a specification. `assert` can \
                      take it.",
            example: "run(/a*b/, [\"ab\", \"bb\"], { w in {a,b}* | ends(w, \"b\") })",
            run: &typed(["M", "words", "spec"], against),
        },
        Builtin {
            name: "run",
            summary: "The same for the words of a `file=`, as in JFLAP's Multiple Run. A blank \
                      line, λ or ε is the empty word.",
            example: "// run(M, file=\"words.txt\") reads them from a file.\nrun(/a*/, [\"a\"])",
            run: &typed(["M"], on_file),
        },
    ],
};

/// What a specification says of one word. A function says nothing outside its domain.
#[derive(Default)]
pub struct Expected {
    pub accepted: Option<bool>,
    pub output: Option<String>,
    /// The specification's own search reached a bound.
    pub is_unknown: bool,
}

pub struct Row {
    pub word: Word,
    pub outcome: Arc<Outcome>,
    pub expected: Expected,
}

impl Row {
    /// Whether the run is as expected, leaving out the first `skipped` symbols of its output;
    /// `None` if that is not known.
    pub fn agrees(&self, skipped: usize) -> Option<bool> {
        let accepted = self
            .outcome
            .verdict
            .proved()
            .filter(|_| !self.expected.is_unknown)?;
        let Some(wanted) = &self.expected.output else {
            return Some(
                self.expected
                    .accepted
                    .is_none_or(|wanted| wanted == accepted),
            );
        };
        // A Turing machine with no final state gives its output by halting.
        let has_finished = accepted || self.outcome.label == "Halted";
        let unspaced = |text: &str| text.split_whitespace().collect::<String>();
        let written = self
            .outcome
            .output
            .as_ref()
            .and_then(|output| output.get(skipped..));
        let is_same =
            written.is_some_and(|output| unspaced(&Word::from(output).text()) == unspaced(wanted));
        Some(is_same && has_finished == self.expected.accepted.unwrap_or(true))
    }
}

fn on_list(
    call: &Call,
    machine: Arg<AnythingToRun>,
    words: Arg<ManyWords>,
    options: Running,
) -> Result<Value> {
    let specification = options.expect.given().map(|given| &given.argument);
    table(call, &machine.argument, &words, specification)
}

fn against(
    call: &Call,
    machine: Arg<AnythingToRun>,
    words: Arg<ManyWords>,
    specification: Arg<AnyValue>,
    options: Running,
) -> Result<Value> {
    if let Some(second) = options.expect.given() {
        return Err(second
            .error("the specification is given twice")
            .with_hint("remove one"));
    }
    table(
        call,
        &machine.argument,
        &words,
        Some(&specification.argument),
    )
}

fn on_file(
    call: &Call,
    machine: Arg<AnythingToRun>,
    from: FromFile,
    options: Running,
) -> Result<Value> {
    let Some(file) = from.file.given() else {
        let error = Error::new("`run` needs something to run it on");
        return Err(error.with_hint(
            "write run(M, \"ab\"), run(M, [\"ab\", \"ba\"]) or run(M, file=\"words.txt\")",
        ));
    };
    let read = || {
        let path = call.world().locate(call.path(file)?);
        WordFile::decode(call, &call.world().read(&path, call.budget())?)
    };
    let words = read().map_err(|error| file.argument.blame(error))?;
    let specification = options.expect.given().map(|given| &given.argument);
    table(call, &machine.argument, &words.into(), specification)
}

/// The symbols that `machine` reads, and how many it writes before it has read any.
fn input_of(machine: &Argument) -> Result<(Alphabet, usize)> {
    if !is_transducer(&machine.value) {
        return Ok((
            machine
                .value
                .language(&Alphabet::default())?
                .alphabet()
                .clone(),
            0,
        ));
    }
    let machine = ATransducer::read(machine)?;
    let machine = machine.transducer();
    let opening = machine
        .state_output(machine.start())
        .map_or(0, |word| word.len());
    Ok((machine.alphabet().clone(), opening))
}

fn table(
    call: &Call,
    machine: &Argument,
    words: &Value,
    specification: Option<&Argument>,
) -> Result<Value> {
    let (alphabet, opening) = input_of(machine)?;
    let has_output = is_transducer(&machine.value) || machine.value.is::<Tm>();
    let entries = match words.get::<WordFile>() {
        Some(file) => file.entries(call, &alphabet, has_output)?,
        None => words.listed().iter().cloned().map(Entry::new).collect(),
    };
    let specification = specification
        .map(|given| Specification::read(given, &machine.value, entries.len()))
        .transpose()?;
    let is_compared =
        specification.is_some() || entries.iter().any(|entry| entry.accepted.is_some());
    let passed_on = call
        .options()
        .iter()
        .filter(|(name, _)| name == "steps" || name == "head");
    let passed_on: Vec<_> = passed_on
        .map(|(name, given)| (name.as_str(), given))
        .collect();

    let mut rows = Vec::new();
    for (index, entry) in entries.into_iter().enumerate() {
        call.budget().progress(index, "words")?;
        let given = Argument::computed(entry.word.clone());
        let row = || {
            let run = || call.delegate_with("run", &[machine, &given], &passed_on);
            let outcome = match call.explaining() && index < MOST_TRACED {
                true => run(),
                // A remark on an expression's run is about states, and the table shows none.
                false
                    if !machine.value.kind().is_machine
                        && machine.value.class() == Some(Class::Regular) =>
                {
                    call.without_remarks(|| call.quietly(run))
                }
                false => call.quietly(run),
            };
            let outcome = Argument::computed(outcome?).get::<Outcome>()?;
            let word = TypedWord::new(&given).over(&alphabet, call)?;
            let expected = match &specification {
                Some(specification) => specification.of(call, index, &entry.word)?,
                None => Expected {
                    accepted: entry.accepted,
                    output: entry.output.clone(),
                    is_unknown: false,
                },
            };
            Ok(Row {
                word,
                outcome,
                expected,
            })
        };
        let blame = |error: Error| when(&text!["the word is ", given.name()], error);
        rows.push(row().map_err(blame)?);
    }

    // Books differ on whether what a Moore machine writes before it reads is part of its output.
    let faults = |skipped| {
        rows.iter()
            .filter(|row| row.agrees(skipped) == Some(false))
            .count()
    };
    let skipped = if faults(opening) < faults(0) {
        opening
    } else {
        0
    };
    if skipped > 0 {
        call.note(
            "The start state's output, written before any input, is left out of the comparison.",
        );
    }
    let layout = view::Layout {
        has_output,
        has_steps: machine.value.is::<Tm>(),
        is_compared,
        skipped,
    };
    Ok(view::tabled(&rows, &layout).into())
}

enum Specification<'a> {
    /// The same for every word.
    Verdict(bool),
    Verdicts(Vec<bool>),
    Outputs(Vec<String>),
    Function(Arc<Function>),
    /// A language, or a machine with output, to be run on the same words.
    Reference(&'a Argument),
}

impl<'a> Specification<'a> {
    fn read(given: &'a Argument, machine: &Value, words: usize) -> Result<Self> {
        let proved = |value: &Value| value.judgement()?.verdict.proved();
        let one_each = |len: usize| match len == words {
            true => Ok(()),
            false => Err(given
                .error(format!(
                    "this has {} for {}",
                    plural(len, "result"),
                    plural(words, "word")
                ))
                .with_hint("give one for each word, in order")),
        };
        let has_output = is_transducer(machine) || machine.is::<Tm>();
        if let Some(holds) = proved(&given.value) {
            return Ok(Self::Verdict(holds));
        }
        if let Value::List(members) = &given.value {
            let verdicts: Option<Vec<bool>> = members.iter().map(proved).collect();
            if let Some(verdicts) = verdicts.filter(|verdicts| !verdicts.is_empty()) {
                return one_each(verdicts.len()).map(|()| Self::Verdicts(verdicts));
            }
            let outputs: Option<Vec<String>> = members.iter().map(Value::text).collect();
            if let Some(outputs) = outputs.filter(|_| has_output) {
                return one_each(outputs.len()).map(|()| Self::Outputs(outputs));
            }
        }
        let is_function = AFunction::TYPE.accepts(given);
        if (is_function || is_transducer(&given.value)) && !has_output {
            let error = given.error(format!(
                "{} has no output to compare with this",
                machine.description()
            ));
            return Err(error.with_hint("give the language that it should accept"));
        }
        if is_function {
            return AFunction::read(given).map(Self::Function);
        }
        if is_transducer(&given.value) || given.value.class().is_some() && !is_transducer(machine) {
            return Ok(Self::Reference(given));
        }
        let hint = match is_transducer(machine) {
            true => "give a function, another machine, or a list of the outputs",
            false => "give a language, true or false, or a list of those",
        };
        let message = format!(
            "these runs cannot be compared with {}",
            given.value.description()
        );
        Err(given.error(message).with_hint(hint))
    }

    /// What it says of `word`, which is at `index` in the list.
    fn of(&self, call: &Call, index: usize, word: &Value) -> Result<Expected> {
        let mut expected = Expected::default();
        match self {
            Self::Verdict(holds) => expected.accepted = Some(*holds),
            Self::Verdicts(verdicts) => expected.accepted = Some(verdicts[index]),
            Self::Outputs(outputs) => expected.output = Some(outputs[index].clone()),
            Self::Function(function) => {
                let output = function.apply(&word.word(function.alphabet())?, call.budget())?;
                expected.output = output.as_ref().map(Word::text);
            }
            Self::Reference(reference) => {
                let run = || call.delegate("run", &[reference, &Argument::computed(word.clone())]);
                let outcome = call.without_remarks(|| call.quietly(run))?;
                let outcome = Argument::computed(outcome).get::<Outcome>()?;
                expected.accepted = outcome.verdict.proved();
                expected.is_unknown = expected.accepted.is_none();
                if is_transducer(&reference.value) {
                    expected.output = outcome.output.as_ref().map(Word::text);
                }
            }
        }
        Ok(expected)
    }
}
