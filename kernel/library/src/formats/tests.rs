//! Saving and loading in every format, and tables as spreadsheets leave them.

use deltahat_core::finite::{random_dfa, random_nfa};
use deltahat_core::grammar::random_grammar;
use deltahat_core::pushdown::random_pda;
use deltahat_core::transducer::{Mealy, Moore};
use deltahat_core::turing::{Shift, TmBuilder};
use deltahat_core::{Random, StateId, StateNames, Symbol, Word};

use super::*;

pub fn load_with(text: &str, extension: &str, options: &Options) -> Result<Parsed<Value>> {
    read(
        text.as_bytes(),
        extension,
        options,
        &crate::tests::session().sealed(),
        &Budget::default(),
    )
}

pub fn load(text: &str, extension: &str) -> Result<Parsed<Value>> {
    load_with(text, extension, &Options::default())
}

pub fn evaluate(code: &str) -> Value {
    cell::evaluate(code, &crate::tests::session().sealed(), |_| String::new())
        .unwrap()
        .value
}

pub fn source(value: &Value) -> String {
    value.source("M", &Budget::default()).unwrap().unwrap()
}

/// One random value of each kind, whose symbols and some of whose states have these names.
pub fn random_values(names: &[&str], random: &mut Random) -> Vec<Value> {
    let budget = &Budget::default();
    let alphabet: Alphabet = (0..3).map(|_| *random.pick(names)).collect();
    let states = StateNames::listed((0..3).map(|_| *random.pick(names)));
    let start = StateId::new(random.below(3));
    let symbols = alphabet.symbols();
    let word = |random: &mut Random| {
        (0..random.below(3))
            .map(|_| random.pick(symbols).clone())
            .collect::<Word>()
    };
    let target = |random: &mut Random| random.chance(85).then(|| StateId::new(random.below(3)));
    let outputs = [(); 3].map(|()| word(random));

    let mut tm = TmBuilder::new("B".into());
    let tapes = 1 + random.below(4) / 3;
    let ids = ["p", "q", "accept"].map(|name| tm.state(name));
    tm.tapes(tapes).start(ids[0]).accept(ids[2]);
    for _ in 0..6 {
        let cell = |random: &mut Random| {
            if random.chance(30) {
                Symbol::new("B")
            } else {
                random.pick(symbols).clone()
            }
        };
        let action = |_| {
            (
                cell(random),
                cell(random),
                *random.pick(&[Shift::Left, Shift::Right, Shift::Stay]),
            )
        };
        let actions: Vec<_> = (0..tapes).map(action).collect();
        tm.add(*random.pick(&ids[..2]), *random.pick(&ids), actions, budget)
            .unwrap();
    }
    vec![
        Value::new(
            random_dfa(3, &alphabet, random, budget)
                .unwrap()
                .with_names(states.clone())
                .unwrap(),
        ),
        Value::new(
            random_nfa(3, &alphabet, true, random, budget)
                .unwrap()
                .with_names(states.clone())
                .unwrap(),
        ),
        Value::new(
            Moore::new(
                alphabet.clone(),
                states.clone(),
                start,
                |q| outputs[q.index()].clone(),
                |_, _| target(random),
            )
            .unwrap(),
        ),
        Value::new(
            Mealy::new(alphabet.clone(), states, start, |_, _| {
                Some((target(random)?, word(random)))
            })
            .unwrap(),
        ),
        Value::new(random_pda(2, &alphabet, random, budget).unwrap()),
        Value::new(tm.build(budget).unwrap()),
        Value::new(random_grammar(3, &alphabet, random, budget).unwrap()),
    ]
}

#[test]
fn every_value_has_a_json_form() {
    let budget = Budget::default();
    for code in [
        "2^80",
        "[\"ab\", \"\", {'id', a}]",
        "{a -> \"01\", b -> /a*/}",
        "/a*/ == /a/",
        "check(tm { start p; accept f; p -> f : a / b, S }, {\"a\" -> \"b\", \"aa\" -> \"ba\"})",
        "run(/ab/, \"ab\")",
        "help(len)",
    ] {
        let saved = write(&evaluate(code), "M", "json", &budget).unwrap().value;
        assert_eq!(
            write(&load(&saved, "json").unwrap().value, "M", "json", &budget)
                .unwrap()
                .value,
            saved
        );
    }
    for (file, cause) in [
        (
            r#"{"format": "deltahat", "version": 2, "value": 1}"#,
            "version 2",
        ),
        (
            r#"{"kind": "dfa", "states": ["p"], "start": "q", "transitions": []}"#,
            "q is not in",
        ),
        (
            r#"{"kind": "dfa", "source": "load(\"other.json\")"}"#,
            "files cannot be read",
        ),
        (
            r#"{"kind": "dfa", "states": ["p"], "start": "p", "final": ["p"], "transitions": []}"#,
            "needs \"accept\"",
        ),
        ("[1,", "damaged"),
    ] {
        let error = load(file, "json").err().unwrap();
        assert!(error.message.contains(cause), "{error}");
    }
}

#[test]
fn a_table_is_found_however_the_sheet_is_laid_out() {
    let expected = source(&evaluate(
        "nfa M { start q0; accept q1; q0 -> q0 : 0; q0 -> q1 : 0; q1 -> q0 : 1 }",
    ));
    for sheet in [
        ",0,1\n→q0,\"{q0,q1}\",\n*q1,-,q0\n",
        "\u{feff}sep=;\r\nState;0;1\r\n->q0;{q0, q1};∅\r\nq1*;;q0\r\n",
        "Final exam,2024,\n,,\nδ,0,1,,\n> q₀ ,\"q0, q1\",,,\n\n* q_1,\u{a0},q0,,\nDrawn by me,,\n",
        "\tWeek 3\n\n\t\t\t0\t1\n\t→\tq0\t{q0,q1}\n\t*\tq1\t\tq0\n",
        "State,0,1,Start,Final?\nq0,\"{q0,q1}\",,yes,no\nq1,,q0,,x\n",
        "```\nState,0,Notes,1\n>q0,\"{q0,q1}\",waits here,\n*q1,,done,q0\n```\n",
        "Week 3,Ada,2024\nZustand,0,1\n→q0,\"{q0,q1}\",\n*q1,,q0\n",
        "State,0,1,Final,Start\n→q0,\"{q0,q1}\",,F,yes\nq1,,q0,T,no\n",
        "State,0,1,Final\n→q0,\"{q0,q1}\",,no\n*q1,,q0,yes\n",
        "start,q0\naccept q1\nq,0,1\nq0,\"{q0,q1}\"\nq1,,q0\n",
    ] {
        assert_eq!(
            load(sheet, "csv").map(|read| source(&read.value)),
            Ok(expected.clone()),
            "{sheet}"
        );
    }
    for (sheet, kind) in [
        (",a,b\n→Door open,Door open,\n", "dfa"),
        ("Zustand,a,ε\nx,y,y\ny,x,y\nz,-,-\n→p,p,p\n", "nfa"),
        (",a\n→p,p/1\n", "mealy"),
        (",a,Output\n→p,p,1\n", "moore"),
        (",a,_\n→p,\"(p,a,R)\",\"(f,_,S)\"\n*f,,\n", "tm"),
        (",\"a,ε\"\n→*p,\"(p,A)\"\n", "pda"),
    ] {
        assert_eq!(
            load(sheet, "csv").map(|read| read.value.kind().keyword),
            Ok(kind),
            "{sheet}"
        );
    }
}

#[test]
fn decomposed_accents_give_the_same_names() {
    let budget = Budget::default();
    let value = evaluate("dfa M { start 'été'; accept 'été'; 'été' -> 'été' : 'é' }");
    for (extension, spelling) in [
        ("csv", "e\u{301}"),
        ("jff", "e\u{301}"),
        ("jff", "e&#769;"),
        ("json", "e\\u0301"),
    ] {
        let saved = write(&value, "M", extension, &budget)
            .unwrap()
            .value
            .replace('é', spelling);
        assert_eq!(
            source(&load(&saved, extension).unwrap().value),
            source(&value),
            "{saved}"
        );
    }
}

#[test]
fn a_bad_sheet_is_refused_with_its_row() {
    for (sheet, cause) in [
        ("Title\n\n,a\n→p,p\np,p\n", "row 5"),
        (",a\n#NAME?,p\n", "spreadsheet's error"),
        (",a,ε\np,p,p\n", "no start state"),
        ("Just some words\n", "no transition table"),
    ] {
        let error = load(sheet, "csv").err().unwrap();
        assert!(error.message.contains(cause), "{sheet}: {error}");
    }
}

/// The warnings of a file that reads as the value of `code`.
pub fn reads_as(text: &str, extension: &str, code: &str) -> Vec<String> {
    let read = load(text, extension).unwrap_or_else(|error| panic!("{error}\n{text}"));
    let plain = crate::machine::layout::without_layout(&read.value);
    assert_eq!(source(&plain), source(&evaluate(code)), "{text}");
    let warnings = read.warnings.into_iter();
    warnings.map(|warning| warning.message).collect()
}

pub fn assert_refused(text: &str, extension: &str, cause: &str) {
    let error = load(text, extension).err();
    let message = error.map_or_else(|| "no error".into(), |error| error.message);
    assert!(message.contains(cause), "{text}\n{message}");
}

/// A file's text in a cell, alone or after a name, means what the file does.
pub fn assert_pastes(text: &str, extension: &str) {
    let loaded = source(&load(text, extension).unwrap().value);
    for code in [text.to_owned(), format!("M =\n{text}")] {
        let pasted = run_library(&code, &mut crate::tests::session());
        let pasted = pasted.unwrap_or_else(|error| panic!("{error}\n{code}"));
        assert_eq!(source(&pasted.value.unwrap()), loaded, "{code}");
    }
}
