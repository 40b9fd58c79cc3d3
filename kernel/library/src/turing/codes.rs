//! Machines as data: codes, the universal machine, enumeration and diagonalisation.

use deltahat_core::turing::{self, Code, Tm};
use deltahat_core::{Alphabet, Language, Result, Word};
use deltahat_doc::{Text, name, plural, text};
use deltahat_lang::types::Type;
use deltahat_lang::{Builtin, Call, Topic, Value};

use super::alphabet::{Purpose, settled};
use super::machines::input;
use super::{TM, construct, plain_machine};
use crate::legacy::{NUMBER, Opt, Positional, Untyped, WORD};
use crate::turing::view::enumeration::Row;
use crate::turing::view::{code, enumeration, methods};

const TMS: Type = Type::new("a list of Turing machines", super::is_tm_list);
const ROUNDS: usize = 2_000;
const LARGEST_TABLE: usize = 30;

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
            run: &Untyped {
                params: &[("T", TM)],
                options: &[],
                run: encode,
            },
        },
        Builtin {
            name: "encode",
            summary: "The input on which the universal machine does what T does on w: the code, \
                      111, and w in 0s and 1s.",
            example: "tm T { start p; accept f; p -> p : 0 / 0, R; p -> f : 1 / 1, R }\n\
                      encode(T, \"01\")",
            run: &Untyped {
                params: &[("T", TM), ("w", WORD)],
                options: &[],
                run: encode_pair,
            },
        },
        Builtin {
            name: "decode",
            summary: "The machine with a code. Its input symbols are 0 and 1, its blank is B, q1 \
                      starts and q2 accepts.",
            example: "decode(\"0101010100110100100100100\")",
            run: &Untyped {
                params: &[("code", WORD)],
                options: &[],
                run: decode,
            },
        },
        Builtin {
            name: "universal",
            summary: "The universal machine: a four-tape `tm` that runs any deterministic \
                      machine, given `encode(T, w)`.",
            example: "tm T { start p; accept f; p -> p : 0 / 0, R; p -> f : 1 / 1, R }\n\
                      run(universal(), encode(T, \"01\"))",
            run: &Untyped {
                params: &[],
                options: &[],
                run: |call| {
                    Ok(Value::new(construct(
                        call,
                        &methods::UNIVERSAL,
                        turing::universal,
                    )?))
                },
            },
        },
        Builtin {
            name: "enumerate",
            summary: "The first n words that dovetailing prints: round i runs T for i steps on \
                      each of the first i words.",
            example: "tm T { start p; accept f; p -> p : a / a, S; p -> f : b / b, R }\n\
                      enumerate(T, 4)",
            run: &Untyped {
                params: &[("T", TM), ("n", NUMBER)],
                options: &[Opt::of(
                    "rounds",
                    NUMBER,
                    "the most rounds to make; by default 2000",
                )],
                run: enumerate,
            },
        },
        Builtin {
            name: "diagonal",
            summary: "The table of the first n machines, in order of their codes, against the \
                      first n words, with the language that differs from every row.",
            example: "diagonal(6)",
            run: &Untyped {
                params: &[("n", NUMBER)],
                options: &[],
                run: diagonal_of_codes,
            },
        },
        Builtin {
            name: "diagonal",
            summary: "The same table for a list of machines.",
            example: "diagonal([to_tm(/a*/), to_tm(/(a+b)*b/), to_tm(/b+ab/)])",
            run: &Untyped {
                params: &[("machines", TMS)],
                options: &[],
                run: diagonal_of_list,
            },
        },
    ],
};

fn numbered(call: &Call, with_input: bool) -> Result<Code> {
    let code = Code::of(&*plain_machine(call, 0)?, call.budget())?;
    call.explain(|| Ok(code::encoding(&code, call.label(0), with_input)))?;
    Ok(code)
}

fn encode(call: &Call) -> Result<Value> {
    Ok(numbered(call, false)?.word(call.budget())?.into())
}

fn encode_pair(call: &Call) -> Result<Value> {
    let machine = call.get::<Tm>(0)?;
    let given = call.argument(1);
    if !machine.is_deterministic() {
        let error = call
            .argument(0)
            .error("the universal machine runs only deterministic machines");
        return Err(error.with_hint("encode determinize(…) of it"));
    }
    let word = input(call, &machine, 1)?;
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
    Ok(numbered(call, true)?
        .with_input(&word, call.budget())
        .map_err(|error| given.blame(error))?
        .into())
}

fn decode(call: &Call) -> Result<Value> {
    let word = call.value(0).word(&Alphabet::of_chars("01#"))?;
    let code = call
        .accept(Code::read(&word, call.budget()).map_err(|error| call.argument(0).blame(error))?);
    call.explain(|| Ok(code::decoding(&code)))?;
    Ok(Value::new(code.machine(call.budget())?))
}

fn enumerate(call: &Call) -> Result<Value> {
    let machine = call.get::<Tm>(0)?;
    let wanted = call.count(1)?;
    let rounds = call.count_option("rounds")?.unwrap_or(ROUNDS);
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
    call.explain(|| Ok(enumeration::dovetailing(call.label(0), &trials, &printed)))?;
    Ok(Value::list(printed.iter().map(|trial| trial.word.clone())))
}

fn table_size(call: &Call, size: usize) -> Result<usize> {
    let refusal = || {
        call.argument(0)
            .error(format!("the table has from 1 to {LARGEST_TABLE} machines"))
    };
    Some(size)
        .filter(|size| (1..=LARGEST_TABLE).contains(size))
        .ok_or_else(refusal)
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

fn diagonal_of_codes(call: &Call) -> Result<Value> {
    let size = table_size(call, call.count(0)?)?;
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

fn diagonal_of_list(call: &Call) -> Result<Value> {
    let machines = super::machines_in(call.value(0));
    let size = table_size(call, machines.len())?;
    let alphabet = machines.iter().fold(Alphabet::default(), |all, machine| {
        all.union(machine.alphabet())
    });
    let alphabet = if alphabet.is_empty() {
        Alphabet::of_chars("01")
    } else {
        alphabet
    };
    let words: Vec<Word> = alphabet.words(size).take(size).collect();
    let labelled = machines.iter().zip(super::labels(call.argument(0)));
    let rows = labelled.map(|(machine, called)| {
        let machine = settled(call, machine, &name(&called), &alphabet, Purpose::Question)?;
        row(call, &machine, &words, name(called), Text::default())
    });
    Ok(enumeration::diagonal(&rows.collect::<Result<Vec<_>>>()?, &words).into())
}
