//! Whatever is saved loads as it was, with awkward names and from every construction.

use std::collections::BTreeSet;

use deltahat_core::finite::Dfa;
use deltahat_core::{Budget, Random};
use deltahat_lang::{Silent, Value};

use super::tests::{load, random_values, source};
use super::{cell, write};

const NAMES: [&str; 56] = [
    "a", "0", "id", "ε", "λ", " ", ",", ";", "|", "\"", "'", "<", "&", "--", "=1", "*", "->",
    "{a,b}", "}", "~", "start", "out", "q_1", "a b", "\t", "∅", "#", "@q", ">", "//", "\\", "end",
    "eps", "q₁", "é", "_", "L", "Z", "S", "01", "(", "/", "-", "a,b", "q'", "dfa", "δ", "Q", "phi",
    "stack a", "…", "::=", "<a>", "%%", "$", "\n",
];

/// Those that do not apply to a kind are passed over.
const CONSTRUCTIONS: [&str; 16] = [
    "A",
    "A | B",
    "A & B",
    "A . B",
    "A*",
    "A^R",
    "to_dfa(A)",
    "minimize(A)",
    "to_regex(A)",
    "to_grammar(A)",
    "to_pda(A)",
    "to_tm(A)",
    "cnf(A)",
    "to_moore(A)",
    "to_mealy(A)",
    "single_tape(A)",
];

/// A table lists the moves of a PDA in another order.
fn sorted_lines(value: &Value) -> Vec<String> {
    let source = source(value);
    let lines = source.lines().filter(|line| !line.starts_with("  states"));
    let mut lines: Vec<String> = lines.map(String::from).collect();
    lines.sort();
    lines
}

/// The source, whatever the order in which it declares variables.
fn unordered_source(value: &Value) -> Vec<String> {
    let tidy = |line: &str| match line.strip_prefix("  variables ") {
        Some(names) => Vec::from_iter(BTreeSet::from_iter(names.split(", "))).join(", "),
        None => line.to_owned(),
    };
    source(value).lines().map(tidy).collect()
}

/// What went wrong, if anything. A format may refuse a value, but must not change it.
fn fault(value: &Value, extension: &str) -> Option<String> {
    let saved = match write(value, "M", extension, &Budget::default()) {
        Ok(saved) => saved.value,
        Err(error) if error.hint.is_some() && !["json", "dh"].contains(&extension) => return None,
        Err(error) => return Some(format!("{error}\n{}", source(value))),
    };
    let loaded = match extension {
        "dh" => cell::evaluate(&saved, &crate::tests::session(), |_| String::new()),
        _ => load(&saved, extension),
    };
    let loaded = match loaded {
        Ok(loaded) => loaded.value,
        Err(error) => return Some(format!("{error}\n{saved}")),
    };
    let is_same = if value.kind().keyword == "pda" && extension.ends_with("sv") {
        sorted_lines(&loaded) == sorted_lines(value)
    } else {
        unordered_source(&loaded) == unordered_source(value)
    };
    (!is_same).then(|| format!("{}\ncame back as\n{}", source(value), source(&loaded)))
}

#[test]
fn saving_and_loading_changes_nothing() {
    let mut random = Random::new(1);
    let mut faults = Vec::new();
    let mut tried = 0;
    for round in 0..60 {
        let firsts = random_values(&NAMES, &mut random);
        let seconds = random_values(&NAMES, &mut random);
        for (first, second) in firsts.into_iter().zip(seconds) {
            let mut session = crate::tests::session().sealed();
            session.bind("A", first);
            session.bind("B", second);
            let count = if round < 4 { CONSTRUCTIONS.len() } else { 1 };
            for construction in &CONSTRUCTIONS[..count] {
                let code = format!("X = {construction};");
                if session.execute(&code, &mut Silent::default()).is_err() {
                    continue;
                }
                let value = session.get("X").unwrap();
                let text = value.source("M", &Budget::default());
                if !text.is_ok_and(|text| text.is_some_and(|text| text.len() < 5000)) {
                    continue;
                }
                tried += 1;
                for extension in ["jff", "json", "dh", "csv", "tsv"] {
                    let fault = fault(value, extension);
                    faults.extend(fault.map(|fault| format!("{code} as .{extension}: {fault}")));
                }
            }
        }
    }
    assert!(tried > 500, "{tried}");
    assert!(faults.is_empty(), "{}", faults.join("\n\n"));
}

#[test]
fn a_jff_file_keeps_both_long_symbols_and_positions() {
    let file = r#"{"kind": "dfa", "states": ["p", "q"], "alphabet": ["id"], "start": "p",
        "accept": ["q"], "layout": [[300, 40], [70, 500]],
        "transitions": [{"from": "p", "read": "id", "to": "q"}]}"#;
    let value = load(file, "json").unwrap().value;
    let saved = write(&value, "M", "jff", &Budget::default()).unwrap().value;
    let loaded = load(&saved, "jff").unwrap().value;
    assert_eq!(source(&loaded), source(&value));
    let dfa = loaded.get::<Dfa>().unwrap();
    assert_eq!(dfa.states().position(dfa.start()), Some((300.0, 40.0)));
}
