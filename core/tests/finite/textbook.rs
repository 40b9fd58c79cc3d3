//! Automata as books print them, against the same machines written plainly.

use deltahat_core::Budget;
use deltahat_core::finite::{Dfa, Nfa};

use super::{accepts, words};

const ENDS_IN_1: &str =
    "start q1; accept q2; q1 -> q1 : 0; q1 -> q2 : 1; q2 -> q1 : 0; q2 -> q2 : 1";
const MOVES: &str = "δ(q1,0) = q1  δ(q1,1) = q2\nδ(q2,0) = q1, δ(q2,1) = q2.";
const ROWS: &str = "-> q1 q1 q2\n*q2 q1 q2";

fn dfa(text: &str) -> Dfa {
    let read = Dfa::parse(text, &Budget::default());
    let read = read.unwrap_or_else(|error| panic!("{error} in\n{text}"));
    assert_eq!(read.warnings, [], "{text}");
    read.value
}

fn nfa(text: &str) -> Nfa {
    let read = Nfa::parse(text, &Budget::default());
    let read = read.unwrap_or_else(|error| panic!("{error} in\n{text}"));
    assert_eq!(read.warnings, [], "{text}");
    read.value
}

#[test]
fn a_tuple_may_hold_its_parts_or_name_them() {
    for head in [
        "M = ({q1,q2}, {0,1}, δ, q1, {q2})",
        "({q1, q2}, {0, 1}, δ, q1, {q2})",
        "M1 = ⟨{q1,q2}, {0,1}, δ1, q1, {q2}⟩, where δ is given by",
        "M = ({q1,q2},\n  {0,1}, δ,\n  q1, {q2})\nwhere",
        "M = ({q1,q2}, {0,1}, q1, {q2}, δ)",
        "M = (Q, Σ, δ, q1, F), where Q = {q1, q2}, Σ = {0, 1} and F = {q2}.",
        "Let M = (K, Σ, δ, s, F)\nK = {q1, q2},\nΣ = {0, 1},\ns = q1,\nF = {q2},",
        "M = (Q, Σ, q0, A, δ); q0 = q1; A = {q2}",
        "M = (Q, Σ, δ, q0, F); start q1; accept q2",
        "1. Q = {q1, ..., q2}\n2. Σ = {0, 1}\n3. q0 = q1\n4. F = {q2}",
        "4. q1 is the start state, and\n5. F = {q2}.",
        "S = {q1, q2}  s0 = q1  F = q2",
    ] {
        assert_eq!(dfa(&format!("{head}\n{MOVES}")), dfa(ENDS_IN_1), "{head}");
    }
}

#[test]
fn moves_may_be_chained_numbered_or_listed() {
    for moves in [
        "δ(q1,0) = δ(q2,0) = q1 and δ(q1,1) = δ(q2,1) = q2",
        "1. δ(q1,0) = q1   2. δ(q1,1) = q2\n(3) δ(q2,0) = q1\nR4: δ(q2,1) = q2",
        "1) q1 -> q1 : 0\n(ii) q1 -> q2 : 1\nc) q2 -> q1 : 0\nRule 4: q2 -> q2 : 1",
        "δ (q1, 0) = q1, δ (q1, 1) = q2\nδ (q2, 0) = q1  δ (q2, 1) = q2",
        "q σ δ(q, σ)\nq1 0 q1\nq1 1 q2\nq2 0 q1\nq2 1 q2",
        "(q1, 0, q1), (q1, 1, q2)\n2. (q2, 0, q1)\n((q2, 1), q2)",
        "δ = {(q1, 0, q1), (q1, 1, q2),\n (q2, 0, q1), (q2, 1, q2)}",
    ] {
        assert_eq!(
            dfa(&format!("start q1; accept q2\n{moves}")),
            dfa(ENDS_IN_1),
            "{moves}"
        );
    }
}

#[test]
fn a_heading_may_have_words_around_its_symbols() {
    for heading in [
        "Present state 0 1",
        "States/Σ 0 1",
        "State / Input 0 1",
        "Q\\Σ 0 1",
        "State → 0 1",
        "a = 0 a = 1",
        "I = 0 I = 1",
        "States x=0 x=1",
        "q δ(q, 0) δ(q, 1)",
        "δ(q,0) δ(q,1)",
        "State Input 0 Input 1",
        "Present state Next state\n0 1",
        "Next state\nState 0 1",
        "States Inputs\n0 1",
        "Input\nStates 0 1",
        "PS NS\nx = 0 x = 1",
    ] {
        assert_eq!(
            dfa(&format!("{heading}\n{ROWS}")),
            dfa(ENDS_IN_1),
            "{heading}"
        );
    }
}

#[test]
fn tables_have_other_marks_and_may_lie_on_their_side() {
    for table in [
        "0 1\n-> q1 q1 q2\nq2^* q1 q2",
        "0 1\n-> q1 q1 q2\nq2^{*} q1 q2",
        "0 1\n-> q1 q1 q2^*\n^*q2 q1 q2^*",
        "0 1\n-q1 q1 q2\n+q2 q1 q2",
        "0 1\n- q1 q1 q2\nq2+ q1 q2",
        "δ -> q1 *q2\n0 q1 q1\n1 q2 q2",
        "0 1\n-> q1 q1 q2\nq2F q1 q2",
        "->q1 q2*\n0 q1 q1\n1 q2 q2",
        "start q1; accept q2\nInput q1 q2\n0 q1 q1\n1 q2 q2",
        "| Present state | Next state on 0 | Next state on 1 |\n\
         | -> q1 | q1 | q2 |\n| *q2 | q1 | q2 |",
        "| State | Next state | |\n| | 0 | 1 |\n| -> q1 | q1 | q2 |\n| *q2 | q1 | q2 |",
    ] {
        assert_eq!(dfa(table), dfa(ENDS_IN_1), "{table}");
    }
}

#[test]
fn words_of_headings_can_still_be_symbols_and_states() {
    for (table, arrows) in [
        ("input next\n->p p p", "start p; p -> p : input, next"),
        (
            "start p\nstate next\np q\nq p",
            "start p; p -> q : next; q -> p : next",
        ),
        ("a = b\n->p p p p", "start p; p -> p : a, '=', b"),
        ("s = t\n->p p p p", "start p; p -> p : s, '=', t"),
        (
            "start -1\na\n-1 +1\n+1 -1",
            "start -1; -1 -> +1 : a; +1 -> -1 : a",
        ),
        ("alphabet x=0\nx=0\n->p p", "start p; p -> p : 'x=0'"),
    ] {
        assert_eq!(dfa(table), dfa(arrows), "{table}");
    }
}

#[test]
fn a_table_without_a_start_takes_its_first_row_and_says_so() {
    let table = "0 1\nq1 q1 q2\n*q2 q1 q2";
    let read = Dfa::parse(table, &Budget::default()).unwrap();
    assert_eq!(read.value, dfa(ENDS_IN_1));
    assert!(read.warnings[0].message.contains("the first, q1, is taken"));
    assert!(Nfa::parse(table, &Budget::default()).is_err());
}

#[test]
fn an_nfa_accepts_from_each_of_its_start_states() {
    for starts in [
        "start s, q",
        "Q = {s, q, f}; S = {s, q}",
        "start s; start q",
    ] {
        let machine = nfa(&format!(
            "{starts}; accept f; s -> f : a; q -> f : b; s -> s : b"
        ));
        for word in words("ab", 4) {
            let text = word.text();
            let expected = text == "b" || text.trim_start_matches('b') == "a";
            assert_eq!(accepts(&machine, &word), expected, "{starts}: {text}");
        }
    }
}

#[test]
fn ranges_and_the_alphabet_are_written_out() {
    let plain = nfa("start p; p -> p : 0, 1, 2, 3, x");
    for label in [
        "0..3, x",
        "x, 0, ..., 3",
        "{0, 1, …, 3, x}",
        "0 ... 3 x",
        "0,1,...3,x",
    ] {
        assert_eq!(nfa(&format!("start p; p -> p : {label}")), plain, "{label}");
    }
    assert_eq!(nfa("alphabet 0..3, x; start p; p -> p : Σ"), plain);
    assert_eq!(
        nfa("alphabet a, …, d; start p; p -> p : Σ - {b, c}"),
        nfa("alphabet a, b, c, d; start p; p -> p : a, d")
    );
}

#[test]
fn the_empty_set_in_braces_is_no_state() {
    let plain = nfa("a b\n->p p -");
    assert_eq!(nfa("a b\n->p {p, φ} {φ}\naccept {∅}"), plain);
    assert_eq!(dfa("a b\n->p p {∅}"), dfa("a b\n->p p -"));
    assert_eq!(nfa("a\n->p {∅}\n∅ -").states().len(), 2);
}

#[test]
fn a_subscript_is_the_same_however_a_directive_spells_it() {
    assert_eq!(
        nfa("start qₛ; accept q_f; qs -> qf : a"),
        nfa("start qs; accept qf; qs -> qf : a")
    );
    let split = Nfa::parse("start p; p -> q_f : a; qf -> p : a", &Budget::default()).unwrap();
    assert!(split.warnings[0].message.contains("two states"));
}

#[test]
fn a_tuple_that_cannot_be_read_has_a_place_and_a_hint() {
    for (head, place) in [
        ("M = (Q, Σ, δ, q1, F)", "F"),
        ("M = ({q1}, δ, {0}, q1)", "({q1}, δ, {0}, q1)"),
        ("M = ({q1}, {0,1}, δ, q1, {q1})", "q2"),
    ] {
        let text = format!("{head}\n{MOVES}");
        let error = Dfa::parse(&text, &Budget::default()).unwrap_err();
        assert!(error.hint.is_some(), "{error}");
        assert_eq!(&text[error.span.unwrap()], place);
    }
}
