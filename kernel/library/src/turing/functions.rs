//! Turing machines as computers of functions, and what their runs cost.

use std::sync::Arc;

use deltahat_core::turing::{Ending, Run, RunOptions, Tm};
use deltahat_core::{Alphabet, Bound, Error, Limit, Result, Verdict, Word};
use deltahat_doc::{Doc, Table, Text, Tone, math, name, plural, text};
use deltahat_lang::types::Type;
use deltahat_lang::{Builtin, Call, Judgement, Topic, Value};
use num_bigint::BigInt;

use super::TM;
use super::alphabet::{Purpose, operand, settled};
use super::machines::{HEAD, STEPS, has_accept_state, input, shown, split, start};
use crate::legacy::{LANGUAGE, MAP, NUMBER, Opt, Positional, Untyped, WORD};
use crate::machine::view::MOST_ROWS;
use crate::turing::view::{picture, trace};

const NUMBERS: Type = Type::new("a number or a list of numbers", |value| {
    value
        .members()
        .unwrap_or(std::slice::from_ref(value))
        .iter()
        .all(|member| matches!(member, Value::Number(_)))
});
const MACHINES: Type = Type::new("a Turing machine or a list of them", |value| {
    value.is::<Tm>() || super::is_tm_list(value)
});
const MODEST_STEPS: Opt = Opt::of(
    "steps",
    NUMBER,
    "the most steps of one run; by default 100000 + 20n³ for n symbols",
);
const LONGEST_PLOTTED: usize = 200;
/// Reading a numeral takes quadratic time, and cannot be interrupted.
const LONGEST_NUMERAL: usize = 100_000;

pub const TOPIC: Topic = Topic {
    title: "Turing machines that compute",
    blocks: &[],
    builtins: &[
        Builtin {
            name: "output",
            summary: "What a Turing machine leaves on its first tape, without outer blanks. An \
                      error unless it halts.",
            example: "tm Succ { start p; accept f; p -> p : 1 / 1, R; p -> f : _ / 1, S }\n\
                      output(Succ, unary(3))",
            run: &Untyped {
                params: &[("T", TM), ("w", WORD)],
                options: &[STEPS, HEAD],
                run: output,
            },
        },
        Builtin {
            name: "check",
            summary: "Whether a Turing machine turns each input into its output. It must halt, in \
                      an accept state if it has any. The first failure is traced.",
            example: "tm Succ { start p; accept f; p -> p : 1 / 1, R; p -> f : _ / 1, S }\n\
                      check(Succ, {\"\" -> \"1\", \"11\" -> \"111\"})",
            run: &Untyped {
                params: &[("T", TM), ("pairs", MAP)],
                options: &[MODEST_STEPS, HEAD],
                run: check,
            },
        },
        Builtin {
            name: "unary",
            summary: "A number, or several, in unary.",
            example: "unary([2, 3])",
            run: &Untyped {
                params: &[("n", NUMBERS)],
                options: &[
                    Opt::of(
                        "symbol",
                        WORD,
                        "the symbol that is repeated; by default \"1\"",
                    ),
                    Opt::of(
                        "separator",
                        WORD,
                        "what stands between numbers; by default \"0\"",
                    ),
                ],
                run: unary,
            },
        },
        Builtin {
            name: "binary",
            summary: "A number, or several, in binary with the highest bit first.",
            example: "binary([5, 2])",
            run: &Untyped {
                params: &[("n", NUMBERS)],
                options: &[Opt::of(
                    "separator",
                    WORD,
                    "what stands between numbers; by default \"#\"",
                )],
                run: |call| numerals(call, "#", |number| Ok(number.to_str_radix(2))),
            },
        },
        Builtin {
            name: "from_unary",
            summary: "The number that a word of one repeated symbol stands for.",
            example: "from_unary(\"111\")",
            run: &Untyped {
                params: &[("w", WORD)],
                options: &[],
                run: from_unary,
            },
        },
        Builtin {
            name: "from_binary",
            summary: "The number that a word of 0s and 1s stands for.",
            example: "from_binary(\"101\")",
            run: &Untyped {
                params: &[("w", WORD)],
                options: &[],
                run: from_binary,
            },
        },
        Builtin {
            name: "time_and_space",
            summary: "Plots T(n) and S(n): the most steps, and the most cells on all tapes, that \
                      any input of length n takes.",
            example: "tm T { start p; accept f; p -> p : a / a, R; p -> f : _ / _, S }\n\
                      time_and_space(T, 8)",
            run: &Untyped {
                params: &[("machines", MACHINES), ("n", NUMBER)],
                options: &[
                    Opt::of("inputs", LANGUAGE, "the words to try; by default all words"),
                    MODEST_STEPS,
                ],
                run: time_and_space,
            },
        },
    ],
};

fn output(call: &Call) -> Result<Value> {
    let machine = call.get::<Tm>(0)?;
    let word = input(call, &machine, 1)?;
    let run = start(call, &machine, &word, RunOptions::default())?;
    let output = run.last().output(&machine);
    let reason = trace::reason(&machine, &word, &run, &output);
    if !run.halted() {
        return Err(call
            .argument(1)
            .error("the machine gives no output for this word")
            .with_hint(reason.plain()));
    }
    warn_of_choices(call, &machine);
    if !finished(&machine, &run) {
        call.warn(text!["The machine does not accept this word. ", &reason]);
    }
    call.explain(|| {
        let mut doc = Doc::new();
        doc.title(text![call.label(0), " on ", &word])
            .append(shown(call, &machine, &run)?)
            .paragraph(reason);
        Ok(doc)
    })?;
    Ok(output.into())
}

fn warn_of_choices(call: &Call, machine: &Tm) {
    if !machine.is_deterministic() {
        call.warn(
            "The machine is nondeterministic. Its output is taken from a shortest accepting \
             branch; others may differ.",
        );
    }
}

/// Whether a run ends as that of a machine that computes should.
fn finished(machine: &Tm, run: &Run) -> bool {
    run.ending() == Ending::Accepted
        || (run.ending() == Ending::Stuck && !has_accept_state(machine))
}

fn check(call: &Call) -> Result<Value> {
    let machine = call.get::<Tm>(0)?;
    let given = call.argument(1);
    let Value::Map(pairs) = &given.value else {
        return Err(given.error("expected a map"));
    };
    let inputs = pairs
        .iter()
        .filter_map(|(key, _)| split(&machine, &key.as_str().into()).ok());
    let used: Alphabet = inputs.flat_map(|word| word.to_vec()).collect();
    let are_known = used
        .symbols()
        .iter()
        .all(|symbol| machine.tape_alphabet().contains(symbol));
    let machine = if are_known {
        machine
    } else {
        operand(call, 0, &used, Purpose::Question)?
    };
    warn_of_choices(call, &machine);
    let mut table = Table::new(["Input", "Expected", "Got", "Steps"]);
    let mut wrong: Option<(Word, Word, Run)> = None;
    let mut open: Option<(Word, Bound)> = None;
    let mut failures = 0;
    for (key, value) in pairs.iter() {
        let [word, expected] =
            [&Value::from(key.as_str()), value].map(|text| split(&machine, text));
        let unreadable =
            |error: Error| given.blame(error.with_hint("write each pair as \"11\" -> \"1111\""));
        let word = word.map_err(unreadable)?;
        let expected = expected.map_err(unreadable)?;
        let run = start(
            call,
            &machine,
            &word,
            RunOptions::modest(&machine, word.len() + expected.len()),
        )?;
        let output = run.last().output(&machine);
        let (got, tone) = match run.verdict().bound() {
            Some(_) => ("still running".into(), Tone::Warning),
            None if run.loops() => ("never halts".into(), Tone::Bad),
            None if !run.halted() => ("rejected".into(), Tone::Bad),
            None if !finished(&machine, &run) => (text![&output, ", but rejected"], Tone::Bad),
            None => (
                Text::from(&output),
                if output == expected {
                    Tone::Good
                } else {
                    Tone::Bad
                },
            ),
        };
        if table.rows.len() < MOST_ROWS {
            table.row([
                Text::from(&word),
                Text::from(&expected),
                got.toned(tone),
                run.steps().into(),
            ]);
        }
        open = open.or_else(|| run.verdict().bound().map(|bound| (word.clone(), bound)));
        if tone == Tone::Bad {
            failures += 1;
            wrong = wrong
                .filter(|(shortest, ..)| *shortest <= word)
                .or(Some((word, expected, run)));
        }
    }
    table.left_out = pairs.len() - table.rows.len();
    let mut evidence = Doc::of(table);
    let (verdict, reason) = match (wrong, open) {
        (Some((word, expected, run)), _) => {
            if call.wants_documents() && run.ending() != Ending::Foreign {
                evidence
                    .step(text!["The run on ", &word])
                    .append(shown(call, &machine, &run)?);
            }
            let account = trace::reason(&machine, &word, &run, &run.last().output(&machine));
            let must_accept = if has_accept_state(&machine) {
                " accept and"
            } else {
                " halt and"
            };
            let count = format!("{failures} of {} failed. On ", plural(pairs.len(), "pair"));
            let reason = text![
                count,
                &word,
                " it should",
                must_accept,
                " leave ",
                &expected,
                ". ",
                account
            ];
            (Verdict::unless(Some(word)), reason)
        }
        (None, Some((word, bound))) => (
            Verdict::unknown(bound),
            text!["On ", &word, " the machine is still running."],
        ),
        (None, None) => (
            Verdict::exact(true),
            format!(
                "The output is right for the {} given.",
                plural(pairs.len(), "input")
            )
            .into(),
        ),
    };
    Ok(Judgement::new(verdict, reason)
        .with_evidence(evidence)
        .into())
}

fn text_option(call: &Call, option: &str, default: &str) -> String {
    call.option(option)
        .and_then(|given| given.value.text())
        .unwrap_or_else(|| default.to_owned())
}

fn numerals(
    call: &Call,
    separator: &str,
    write: impl Fn(&BigInt) -> Result<String>,
) -> Result<Value> {
    let separator = text_option(call, "separator", separator);
    let mut text = String::new();
    for (index, member) in call
        .value(0)
        .members()
        .unwrap_or(std::slice::from_ref(call.value(0)))
        .iter()
        .enumerate()
    {
        match member {
            Value::Number(number) if *number >= BigInt::ZERO => {
                text += if index > 0 { &separator } else { "" };
                text += &write(number)?;
            }
            _ => {
                return Err(call
                    .argument(0)
                    .error("a negative number has no such numeral"));
            }
        }
        call.budget().check(Limit::WordLength, text.len())?;
    }
    Ok(text.as_str().into())
}

fn unary(call: &Call) -> Result<Value> {
    let symbol = text_option(call, "symbol", "1");
    numerals(call, if symbol == "0" { "1" } else { "0" }, |number| {
        let count = usize::try_from(number).unwrap_or(usize::MAX);
        call.budget()
            .check(Limit::WordLength, count.saturating_mul(symbol.len().max(1)))?;
        Ok(symbol.repeat(count))
    })
}

fn from_unary(call: &Call) -> Result<Value> {
    let word = call.value(0).word(&Alphabet::default())?;
    match word.iter().find(|symbol| **symbol != word[0]) {
        Some(other) => Err(call.argument(0).error(format!(
            "this is not a unary number: it has both {} and {other}",
            word[0]
        ))),
        None => Ok(word.len().into()),
    }
}

fn from_binary(call: &Call) -> Result<Value> {
    let argument = call.argument(0);
    let digits = call.value(0).text().unwrap_or_default();
    if let Some(other) = digits.chars().find(|digit| !matches!(digit, '0' | '1')) {
        return Err(argument.error(format!("this is not a binary number: it has {other}")));
    }
    if digits.len() > LONGEST_NUMERAL {
        return Err(argument.error(format!(
            "this numeral has more than {LONGEST_NUMERAL} digits"
        )));
    }
    Ok(Value::Number(
        BigInt::parse_bytes(digits.as_bytes(), 2).unwrap_or_default(),
    ))
}

/// The worst time and space for each length, where there is an input and every run ends.
fn worst_costs(
    call: &Call,
    machine: &Arc<Tm>,
    called: &Text,
    longest: usize,
) -> Result<Vec<Option<(usize, usize)>>> {
    let inputs = call
        .option("inputs")
        .map(|inputs| inputs.value.language(machine.alphabet()))
        .transpose()?;
    let beside = inputs
        .as_ref()
        .map(|inputs| inputs.alphabet().clone())
        .unwrap_or_default();
    let machine = &settled(call, machine, called, &beside, Purpose::Question)?;
    let words: Box<dyn Iterator<Item = Word>> = match inputs {
        Some(inputs) => Box::new(inputs.words(longest, call.budget())?.into_iter()),
        None => {
            let count = machine.alphabet().len().saturating_pow(longest as u32);
            let hint = "plot shorter inputs, or choose some: inputs={ a^n b^n | n >= 0 }";
            call.budget()
                .check(Limit::Words, count)
                .map_err(|error| error.with_hint(hint))?;
            Box::new(machine.alphabet().words(longest))
        }
    };
    let mut costs = vec![None; longest + 1];
    let mut endless = Vec::new();
    for word in words {
        if endless.contains(&word.len()) {
            continue;
        }
        let run = start(
            call,
            machine,
            &word,
            RunOptions::modest(machine, word.len()),
        )?;
        if run.ending() == Ending::Foreign {
            let error = Error::new(format!(
                "{word} is not over the input alphabet of {}",
                called.plain()
            ));
            return Err(error.with_hint("choose other inputs, or widen its `alphabet` line"));
        }
        let (time, space) = costs[word.len()].unwrap_or_default();
        costs[word.len()] = Some((run.steps().max(time), run.last().space().max(space)));
        if run.loops() || run.verdict().bound().is_some() {
            if endless.is_empty() {
                call.warn(text![
                    called,
                    " was not seen to halt on ",
                    &word,
                    ". Lengths with such a word are left out."
                ]);
            }
            costs[word.len()] = None;
            endless.push(word.len());
        }
    }
    if !machine.is_deterministic() {
        call.note(text![
            called,
            " is measured on a shortest accepting branch, or else on one that got furthest."
        ]);
    }
    Ok(costs)
}

fn time_and_space(call: &Call) -> Result<Value> {
    let longest = call.count(1)?;
    if longest > LONGEST_PLOTTED {
        return Err(call.argument(1).error(format!(
            "the plot goes up to length {LONGEST_PLOTTED} at most"
        )));
    }
    let labels = match call.value(0).members() {
        Some(_) => super::labels(call.argument(0)).iter().map(name).collect(),
        None => vec![call.label(0)],
    };
    let mut times = Vec::new();
    let mut spaces = Vec::new();
    let mut head = vec![math("n")];
    for (machine, called) in super::machines_in(call.value(0)).iter().zip(labels) {
        let costs = worst_costs(call, machine, &called, longest)?;
        head.extend(["T(n)", "S(n)"].map(|measure| text![math(measure), " of ", &called]));
        times.push((
            called.clone(),
            costs
                .iter()
                .map(|cost| cost.map(|(time, _)| time))
                .collect::<Vec<_>>(),
        ));
        spaces.push((
            called,
            costs
                .iter()
                .map(|cost| cost.map(|(_, space)| space))
                .collect::<Vec<_>>(),
        ));
    }
    let mut table = Table::new(head).with_row_heads();
    for n in (0..=longest).filter(|&n| times.iter().any(|(_, values)| values[n].is_some())) {
        let values = times
            .iter()
            .zip(&spaces)
            .flat_map(|((_, time), (_, space))| [time[n], space[n]]);
        table.row(
            [n.into()]
                .into_iter()
                .chain(values.map(|value| value.map_or(math("–"), Text::from))),
        );
    }
    let mut doc = Doc::new();
    doc.columns(
        [("T(n), steps", &times), ("S(n), cells", &spaces)]
            .map(|(title, all)| Doc::of(picture::plot(title, all))),
    );
    doc.fold("The figures", Doc::of(table));
    Ok(doc.into())
}
