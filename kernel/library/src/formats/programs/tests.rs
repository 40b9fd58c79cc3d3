use std::collections::HashMap;

use deltahat_core::Random;
use deltahat_core::turing::Tm;
use deltahat_lang::{Silent, Value};

use crate::formats::tests::{assert_pastes, assert_refused, load, reads_as};

/// Whether the machine accepts, and its tape.
fn run(machine: &Value, word: &str) -> (bool, String) {
    let mut session = crate::tests::session();
    session.bind("M", machine.clone());
    let code = format!("R = run(M, \"{word}\");");
    session.execute(&code, &mut Silent::default()).unwrap();
    let outcome = session
        .get("R")
        .unwrap()
        .get::<deltahat_lang::Outcome>()
        .unwrap();
    let accepts = outcome.verdict.proved().unwrap();
    (accepts, outcome.output.as_ref().unwrap().text())
}

/// Interprets the rules as they stand. `None` if they do not soon stop.
fn interpret(rules: &[[&str; 5]], word: &str) -> Option<(bool, String)> {
    let mut tape: HashMap<i32, String> = (0..).zip(word.chars().map(String::from)).collect();
    let mut state = "0";
    let mut head = 0;
    for _ in 0..30 {
        let read = tape.get(&head).cloned().unwrap_or("_".into());
        let fitting = rules.iter().filter(|rule| {
            [state, "*"].contains(&rule[0]) && [read.as_str(), "*"].contains(&rule[1])
        });
        let rule = fitting.max_by_key(|rule| (rule[0] != "*", rule[1] != "*"));
        let Some(&[_, _, write, shift, to]) = rule.filter(|_| !state.starts_with("halt")) else {
            let cells = (-40..40).map(|at| tape.get(&at).map_or("_", String::as_str));
            let text = cells.collect::<String>();
            return Some((state == "halt-accept", text.trim_matches('_').into()));
        };
        tape.insert(head, if write == "*" { read } else { write.into() });
        head += i32::from(shift == "r") - i32::from(shift == "l");
        state = if to == "*" { state } else { to };
    }
    None
}

#[test]
fn a_morphett_program_runs_as_its_rules_say() {
    let mut random = Random::new(3);
    let mut compared = 0;
    for _ in 0..60 {
        let mut rules = vec![["0", "a", "b", "r", "1"]];
        for _ in 0..7 {
            rules.push([
                *random.pick(&["0", "1", "2", "*"]),
                *random.pick(&["a", "b", "_", "*"]),
                *random.pick(&["a", "b", "_", "*"]),
                *random.pick(&["l", "r", "*"]),
                *random.pick(&["0", "1", "2", "*", "halt-accept", "halt-reject"]),
            ]);
        }
        let program: String = rules
            .iter()
            .map(|rule| rule.join(" ") + " ! ; a\n")
            .collect();
        let machine = load(&program, "txt").unwrap().value;
        for word in ["", "a", "b", "ab", "aab"] {
            if let Some(expected) = interpret(&rules, word) {
                assert_eq!(run(&machine, word), expected, "{word} in\n{program}");
                compared += 1;
            }
        }
    }
    assert!(compared > 100);
}

#[test]
fn the_names_of_halting_states_give_the_answer() {
    for (first, second, answers, is_doubtful) in [
        ("halt-accept", "halt-reject", [true, false], false),
        ("haltNo", "HALT", [false, true], false),
        ("halt", "halt_yes", [false, true], true),
        ("halt-odd", "halt-even", [true, true], true),
    ] {
        let read = load(&format!("0 a a r {first}\n0 b b r {second}"), "tm").unwrap();
        assert_eq!(["a", "b"].map(|word| run(&read.value, word).0), answers);
        assert_eq!(!read.warnings.is_empty(), is_doubtful, "{first}");
    }
    let warnings = reads_as(
        "p a b R halt",
        "txt",
        "tm { start p; accept halt; p -> halt : a / b, R }",
    );
    assert!(warnings[0].contains("no state 0"));
}

const TWO_TAPES: &str = "// Copies a's\nname: Copy: fast\nINIT: go on\naccept: done, spare\n\n\
    goon, a, _ // read\n\ngoon, a, a, >, <\ngoon,_,_\ndone,_,_,-,-\n";

#[test]
fn a_simulator_program_has_a_tape_for_each_symbol_read() {
    let expected = "tm { tapes 2; start goon; accept done, spare
        goon -> goon : a / a, R | _ / a, L; goon -> done : _ / _, S | _ / _, S }";
    assert!(reads_as(TWO_TAPES, "txt", expected).is_empty());
}

#[test]
fn a_simulator_program_accepts_only_on_stopping() {
    let program = "init: even\naccept: even\neven,a\nodd,a,>\nodd,a\neven,a,>\n";
    let machine = load(program, "txt").unwrap().value;
    let answers = ["", "a", "aa", "aaa"].map(|word| run(&machine, word).0);
    assert_eq!(answers, [true, false, true, false]);
}

const YAML: &str = "\
# Marks each b
blank: ' '
start state: scan
synonyms:
  stop: {L: accept}
table:
  scan: &row
    [a, 0]: R
    b: {write: '#', R}
    ' ': stop
  again:
    <<: *row
    b: {R: reject}
  accept:
  reject: {}
";

#[test]
fn yaml_is_read_from_the_editor_or_from_an_export() {
    let expected = "tm { blank ' '; states scan, again, accept, reject; start scan
        accept accept; reject reject
        scan -> scan : a, 0 -> R; scan -> scan : b / '#', R; scan -> accept : ' ' -> L
        again -> again : a, 0 -> R; again -> reject : b -> R; again -> accept : ' ' -> L }";
    assert!(reads_as(YAML, "yaml", expected).is_empty());
    let indented: String = YAML.lines().map(|line| format!("  {line}\n")).collect();
    let positions = "positions:\n  reject: {x: 7, y: 8}\n  scan: {x: 1, y: 2.5}\n  \
                     again: {x: 3, y: 4}\n  accept: {x: 5, y: 6, fixed: false}\n";
    let export = format!("name: marks\nsource code: |\n{indented}{positions}");
    reads_as(&export, "yml", expected);
    let machine = load(&export, "yml").unwrap().value.get::<Tm>().unwrap();
    assert_eq!(machine.states().position(machine.start()), Some((1.0, 2.5)));
    assert_refused(
        &export.replace("R: reject", "R: lost"),
        "yml",
        "line 15: the state lost",
    );
    assert_pastes(&export, "yml");
}

#[test]
fn aliases_cost_no_more_than_their_text() {
    let mut doubling = "a0: &a0 [x, x]\n".to_owned();
    for level in 1..1000 {
        let below = level - 1;
        doubling += &format!("a{level}: &a{level} [*a{below}, *a{below}]\n");
        if level == 100 {
            assert!(load(&format!("{doubling}{YAML}"), "yaml").is_ok());
        }
    }
    assert_refused(&doubling, "yaml", "nesting");
    assert_refused(&"- ".repeat(10_000), "yaml", "nesting");
    assert_refused("table: &t [*t]", "yaml", "alias");
}

#[test]
fn a_fault_is_named_with_its_format_and_line() {
    for (text, extension, cause) in [
        (
            "0 a a r 1\n\n1 a a x 1",
            "txt",
            "Morphett program, line 3: `x` is not a direction",
        ),
        (
            "0 a a r 1\n1 ab a r 1",
            "txt",
            "line 2: a symbol is one character",
        ),
        ("0 a a r 1\n1 a r 1", "txt", "line 2: a rule has five parts"),
        (
            "init: p\naccept: q\np,a\nq,a,R",
            "txt",
            "simulator.com program, line 4: `R`",
        ),
        (
            "init: p\naccept: q\np,a",
            "txt",
            "line 3: this rule has no second line",
        ),
        (
            "init: p\np,a\nq,a,>\np,a\nq,b,>",
            "txt",
            "line 4: `p,a` already has",
        ),
        ("accept: q\np,a\nq,a,>", "txt", "no start state"),
        ("blank: _\ntable:\n  p:", "yaml", "no `start state`"),
        (
            &YAML.replace("' ': stop", "' ': halt"),
            "yaml",
            "YAML, line 10: `halt` is no",
        ),
        (
            &YAML.replace("', R}", "', R, L}"),
            "yaml",
            "line 9: an instruction has exactly",
        ),
        (
            &YAML.replace("again:", "scan:"),
            "yaml",
            "line 11: `scan` is given twice",
        ),
        (&YAML.replace("0]", "0"), "yaml", "the YAML is damaged"),
    ] {
        assert_refused(text, extension, cause);
    }
}

#[test]
fn programs_can_be_pasted() {
    assert_pastes("; Skips a's\n0 a * r 0\n0 _ _ * halt\n", "txt");
    assert_pastes(TWO_TAPES, "txt");
    assert_pastes(YAML, "yaml");
}
