//! Machines as data: codes, the universal machine, enumeration and diagonalisation.

use std::sync::Arc;

use deltahat_core::turing::{self, Code, Tm};
use deltahat_core::{Alphabet, Language, Result, Word};
use deltahat_doc::{Text, name, plural, text};
use deltahat_lang::types::{ACount, AWord, Type};
use deltahat_lang::{Arg, Argument, Builtin, Call, Topic, Value, options, takes, typed};

use super::alphabet::{Purpose, settled};
use super::machines::input;
use super::{construct, plain_machine};
use crate::parameters::ATuringMachine;
use crate::turing::view::enumeration::Row;
use crate::turing::view::{code, enumeration, methods};

const ROUNDS: usize = 2_000;
const LARGEST_TABLE: usize = 30;

takes! {
    SomeMachines: Vec<Arc<Tm>> = Type::new("a list of Turing machines", super::is_tm_list),
    |list| Ok(super::machines_in(&list.value))
}

pub const TOPIC: Topic = Topic {
    title: "Machines as data",
    blocks: &[],
    builtins: &[
        Builtin {
            name: "encode",
            summary: "The code of a machine: each move as five runs of 0s separated by 1, with 11 \
                      between moves.",
            example: "tm T { start p; accept f; p -> p : 0 / 0, R; p -> f : 1 / 1, R }\n\
                      explain encode(T)",
            run: &typed(["T"], encode),
        },
        Builtin {
            name: "encode",
            summary: "The input on which the universal machine does what T does on w: the code, \
                      111, and w in 0s and 1s.",
            example: "tm T { start p; accept f; p -> p : 0 / 0, R; p -> f : 1 / 1, R }\n\
                      encode(T, \"01\")",
            run: &typed(["T", "w"], encode_pair),
        },
        Builtin {
            name: "decode",
            summary: "The machine with a code. Its input symbols are 0 and 1, its blank is B, q1 \
                      starts and q2 accepts.",
            example: "decode(\"0101010100110100100100100\")",
            run: &typed(["code"], decode),
        },
        Builtin {
            name: "universal",
            summary: "The universal machine: a four-tape `tm` that runs any deterministic \
                      machine, given `encode(T, w)`.",
            example: "tm T { start p; accept f; p -> p : 0 / 0, R; p -> f : 1 / 1, R }\n\
                      run(universal(), encode(T, \"01\"))",
            run: &typed([], universal),
        },
        Builtin {
            name: "enumerate",
            summary: "The first n words that dovetailing prints: round i runs T for i steps on \
                      each of the first i words.",
            example: "tm T { start p; accept f; p -> p : a / a, S; p -> f : b / b, R }\n\
                      enumerate(T, 4)",
            run: &typed(["T", "n"], enumerate),
        },
        Builtin {
            name: "diagonal",
            summary: "The table of the first n machines, in order of their codes, against the \
                      first n words, with the language that differs from every row.",
            example: "diagonal(6)",
            run: &typed(["n"], diagonal_of_codes),
        },
        Builtin {
            name: "diagonal",
            summary: "The same table for a list of machines.",
            example: "diagonal([to_tm(/a*/), to_tm(/(a+b)*b/), to_tm(/b+ab/)])",
            run: &typed(["machines"], diagonal_of_list),
        },
    ],
};

fn code_of(call: &Call, machine: &Arg<ATuringMachine>) -> Result<Code> {
    let plain = plain_machine(call, machine)?;
    Code::of(&plain, call.budget())
}

fn encode(call: &Call, machine: Arg<ATuringMachine>) -> Result<Value> {
    let code = code_of(call, &machine)?;
    call.explain(|| Ok(code::encoding(&code, machine.label())))?;
    Ok(code.word(call.budget())?.into())
}

fn encode_pair(call: &Call, machine: Arg<ATuringMachine>, given: Arg<AWord>) -> Result<Value> {
    if !machine.is_deterministic() {
        let error = machine.error("the universal machine runs only deterministic machines");
        return Err(error.with_hint("encode determinize(…) of it"));
    }
    let word = input(call, &machine, &given)?;
    // A converted machine is set up for the input alphabet alone.
    let is_plain = machine.heads() == 1 && machine.tape_kind() == turing::TapeKind::TwoWay;
    let is_input =
        |symbol| machine.alphabet().contains(symbol) || (is_plain && machine.admits(symbol));
    if let Some(foreign) = word.iter().find(|symbol| !is_input(symbol)) {
        return Err(given.error(format!(
            "{foreign} is not in the input alphabet {}",
            machine.alphabet()
        )));
    }
    let code = code_of(call, &machine)?;
    call.explain(|| Ok(code::encoding_with_input(&code, machine.label())))?;
    let pair = code
        .with_input(&word, call.budget())
        .map_err(|error| given.blame(error))?;
    Ok(pair.into())
}

fn decode(call: &Call, given: Arg<AWord>) -> Result<Value> {
    let word = given.value.word(&Alphabet::of_chars("01#"))?;
    let parsed = Code::read(&word, call.budget()).map_err(|error| given.blame(error))?;
    let code = call.accept(parsed);
    call.explain(|| Ok(code::decoding(&code)))?;
    Ok(Value::new(code.machine(call.budget())?))
}

fn universal(call: &Call) -> Result<Value> {
    construct(call, &methods::UNIVERSAL, turing::universal).map(Value::new)
}

options! {
    struct Dovetailing {
        /// the most rounds to make; by default 2000
        rounds: ACount,
    }
}

fn enumerate(
    call: &Call,
    machine: Arg<ATuringMachine>,
    wanted: Arg<ACount>,
    options: Dovetailing,
) -> Result<Value> {
    let wanted = *wanted;
    let rounds = options.rounds.or(ROUNDS);
    let trials = turing::dovetail(&machine, wanted, rounds, call.budget())?;
    let mut printed: Vec<_> = trials
        .iter()
        .filter(|trial| trial.printed.is_some())
        .collect();
    printed.sort_by_key(|trial| trial.printed);
    printed.truncate(wanted);
    if printed.len() < wanted {
        let found = plural(printed.len(), "word");
        let rounds = plural(rounds, "round");
        call.warn(format!(
            "After {rounds} the list has just {found}. The language may have more; rounds=… goes \
             further."
        ));
    }
    if let Some(trial) = trials.iter().find(|trial| trial.abandoned) {
        call.warn(text![
            "The run on ",
            &trial.word,
            " grew too large to follow, so the list may lack words."
        ]);
    }
    call.explain(|| Ok(enumeration::dovetailing(machine.label(), &trials, &printed)))?;
    Ok(Value::list(printed.iter().map(|trial| trial.word.clone())))
}

fn table_size(size: usize, given: &Argument) -> Result<usize> {
    if !(1..=LARGEST_TABLE).contains(&size) {
        return Err(given.error(format!("the table has from 1 to {LARGEST_TABLE} machines")));
    }
    Ok(size)
}

fn row(call: &Call, machine: &Tm, words: &[Word], called: Text, about: Text) -> Result<Row> {
    let answers = words
        .iter()
        .map(|word| Ok(machine.contains(word, call.budget())?.proved()));
    Ok(Row {
        called,
        about,
        answers: answers.collect::<Result<_>>()?,
    })
}

fn diagonal_of_codes(call: &Call, size: Arg<ACount>) -> Result<Value> {
    let size = table_size(*size, &size.argument)?;
    let words: Vec<Word> = Alphabet::of_chars("01").words(size).take(size).collect();
    let mut rows = Vec::new();
    for (index, numbered) in turing::first_codes().iter().take(size).enumerate() {
        let about = code::moves(numbered)
            .next()
            .map(|[equation, _]| equation)
            .unwrap_or_default();
        rows.push(row(
            call,
            &numbered.machine(call.budget())?,
            &words,
            name(format!("M{}", index + 1)),
            about,
        )?);
    }
    call.note(text![
        "The machines come in order of their codes, leaving out those with no move from ",
        name("q1"),
        " or none into ",
        name("q2"),
        ". That loses no language."
    ]);
    Ok(enumeration::diagonal(&rows, &words).into())
}

fn diagonal_of_list(call: &Call, machines: Arg<SomeMachines>) -> Result<Value> {
    let size = table_size(machines.len(), &machines.argument)?;
    let alphabet = machines.iter().fold(Alphabet::default(), |all, machine| {
        all.union(machine.alphabet())
    });
    let alphabet = if alphabet.is_empty() {
        Alphabet::of_chars("01")
    } else {
        alphabet
    };
    let words: Vec<Word> = alphabet.words(size).take(size).collect();
    let labelled = machines.iter().zip(super::labels(&machines.argument));
    let rows = labelled.map(|(machine, called)| {
        let machine = settled(call, machine, &name(&called), &alphabet, Purpose::Question)?;
        row(call, &machine, &words, name(called), Text::default())
    });
    Ok(enumeration::diagonal(&rows.collect::<Result<Vec<_>>>()?, &words).into())
}
