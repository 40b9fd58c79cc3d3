//! Turing machines as computers of functions.

use deltahat_core::turing::{Run, RunOptions};
use deltahat_core::{Alphabet, Bound, Error, Result, Verdict, Word};
use deltahat_doc::{Doc, Table, Text, Tone, plural, text};
use deltahat_lang::types::{AMap, AWord};
use deltahat_lang::{Arg, Builtin, Call, Judgement, Topic, Value, typed};

use super::alphabet::{Purpose, operand};
use super::machines::{
    Head, ModestSteps, Runner, Steps, can_show, finished, has_accept_state, input, shown, split,
    warn_of_choices,
};
use super::view::trace;
use super::{costs, numerals, testing};
use crate::machine::view::MOST_ROWS;
use crate::parameters::ATuringMachine;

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
            run: &typed(["T", "w"], output),
        },
        Builtin {
            name: "check",
            summary: "Whether a Turing machine turns each input into its output. It must halt, in \
                      an accept state if it has any. The first failure is traced.",
            example: "tm Succ { start p; accept f; p -> p : 1 / 1, R; p -> f : _ / 1, S }\n\
                      check(Succ, {\"\" -> \"1\", \"11\" -> \"111\"})",
            run: &typed(["T", "pairs"], check),
        },
        Builtin {
            name: "check",
            summary: "Tests a Turing machine against a function on all short inputs, and shows the \
                      first on which it is wrong.",
            example: "tm Succ { start p; accept f; p -> p : 1 / 1, R; p -> f : _ / 1, S }\n\
                      check(Succ, { 1^n -> 1^(n+1) }, head_ends=last)",
            run: &typed(["T", "F"], testing::check_turing),
        },
        Builtin {
            name: "check",
            summary: "Tests a Moore or Mealy machine against a function on all short inputs.",
            example: "mealy M { start q; q -> q : 0/1, 1/0 }\n\
                      check(M, { w -> replace(w, 0 -> 1, 1 -> 0) | w in {0,1}* })",
            run: &typed(["M", "F"], testing::check_transducer),
        },
        Builtin {
            name: "unary",
            summary: "A number, or several, in unary.",
            example: "unary([2, 3])",
            run: &typed(["n"], numerals::unary),
        },
        Builtin {
            name: "binary",
            summary: "A number, or several, in binary with the highest bit first.",
            example: "binary([5, 2])",
            run: &typed(["n"], numerals::binary),
        },
        Builtin {
            name: "from_unary",
            summary: "The number that a word of one repeated symbol stands for.",
            example: "from_unary(\"111\")",
            run: &typed(["w"], numerals::from_unary),
        },
        Builtin {
            name: "from_binary",
            summary: "The number that a word of 0s and 1s stands for.",
            example: "from_binary(\"101\")",
            run: &typed(["w"], numerals::from_binary),
        },
        Builtin {
            name: "time_and_space",
            summary: "Plots T(n) and S(n): the most steps, and the most cells on all tapes, that \
                      any input of length n takes.",
            example: "tm T { start p; accept f; p -> p : a / a, R; p -> f : _ / _, S }\n\
                      time_and_space(T, 8)",
            run: &typed(["machines", "n"], costs::time_and_space),
        },
    ],
};

fn output(
    call: &Call,
    machine: Arg<ATuringMachine>,
    given: Arg<AWord>,
    bound: Steps,
    start: Head,
) -> Result<Value> {
    let word = input(call, &machine, &given)?;
    let runner = Runner::new(bound.steps).with_head(start);
    let run = runner.run(call, &machine, &word, RunOptions::default())?;
    let output = run.last().output(&machine);
    let reason = trace::reason(&machine, &word, &run, &output);
    if !run.halted() {
        return Err(given
            .error("the machine gives no output for this word")
            .with_hint(reason.plain()));
    }
    warn_of_choices(call, &machine);
    if !finished(&machine, &run) {
        call.warn(text!["The machine does not accept this word. ", &reason]);
    }
    call.explain(|| {
        let mut doc = Doc::new();
        doc.title(text![machine.label(), " on ", &word])
            .append(shown(call, &machine, &run, None)?)
            .paragraph(reason);
        Ok(doc)
    })?;
    Ok(output.into())
}

fn check(
    call: &Call,
    given: Arg<ATuringMachine>,
    pairs: Arg<AMap>,
    bound: ModestSteps,
    start: Head,
) -> Result<Value> {
    let machine = given.content.clone();
    let runner = Runner::new(bound.steps).with_head(start);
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
        operand(call, &given, &used, Purpose::Question)?
    };
    warn_of_choices(call, &machine);
    let mut table = Table::new(["Input", "Expected", "Got", "Steps"]);
    let mut wrong: Option<(Word, Word, Run)> = None;
    let mut open: Option<(Word, Bound)> = None;
    let mut failures = 0;
    for (key, value) in pairs.iter() {
        let unreadable = |error: Error| {
            pairs
                .argument
                .blame(error.with_hint("write each pair as \"11\" -> \"1111\""))
        };
        let word = split(&machine, &key.as_str().into()).map_err(unreadable)?;
        let expected = split(&machine, value).map_err(unreadable)?;
        let run = runner.run(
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
            if wrong.as_ref().is_none_or(|(shortest, ..)| word < *shortest) {
                wrong = Some((word, expected, run));
            }
        }
    }
    table.left_out = pairs.len() - table.rows.len();
    let mut evidence = Doc::of(table);
    let (verdict, reason) = match (wrong, open) {
        (Some((word, expected, run)), _) => {
            if can_show(call, &run) {
                evidence
                    .step(text!["The run on ", &word])
                    .append(shown(call, &machine, &run, None)?);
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
