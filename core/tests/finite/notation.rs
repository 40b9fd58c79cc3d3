//! What is printed reads back, and what is doubtful is not read silently.

use deltahat_core::finite::*;
use deltahat_core::{Language, Recorder, Result};

use super::*;

const AWKWARD: [&str; 42] = [
    "#", "end", "Σ", "0..9", "qf", "q_f", "Q", "where", "(1)", "{∅}", "q^{*}", "state", "start",
    "accept", "q_0", "a b", "{p,q}", "{q,p}", "∅", "ε", "eps", "-", "*", "'", "\\", "\"", ",", ";",
    "//", "}", "{", "->", "δ", "q'", "(p,q)", "<b>", "0", "|", " ", "ab", "a\nb", ":",
];

fn assert_reads_back(dfa: &Dfa, nfa: &Nfa) {
    let budget = Budget::default();
    assert_eq!(
        Dfa::parse(&dfa.to_string(), &budget)
            .map(|read| read.value)
            .as_ref(),
        Ok(dfa),
        "{dfa}"
    );
    assert_eq!(
        Nfa::parse(&nfa.to_string(), &budget)
            .map(|read| read.value)
            .as_ref(),
        Ok(nfa),
        "{nfa}"
    );
}

#[test]
fn awkward_names_and_symbols_read_back() -> Result<()> {
    for seed in 0..400 {
        let mut random = Random::new(seed);
        let alphabet: Alphabet = (0..seed % 4).map(|_| *random.pick(&AWKWARD)).collect();
        let shape = dfa(seed, &"abc"[..alphabet.len()]);
        let names = StateNames::listed(shape.states().ids().map(|_| *random.pick(&AWKWARD)));
        let dfa = Dfa::new(
            alphabet,
            names,
            shape.start(),
            |q| shape.is_accepting(q),
            |q, a| shape.next(q, a),
        )?;
        assert_reads_back(
            &dfa,
            &star(
                &dfa.to_nfa(&Budget::default())?,
                &Budget::default(),
                &mut Recorder::off(),
            )?,
        );
    }
    Ok(())
}

#[test]
fn constructed_machines_read_back() -> Result<()> {
    let budget = &Budget::default();
    for seed in 0..80 {
        let subsets = determinize(&nfa(seed, "ab"), budget, &mut Recorder::off())?;
        let pairs = product(
            &subsets,
            &dfa(seed, "ab"),
            Operation::Union,
            budget,
            &mut Recorder::off(),
        )?;
        for dfa in [
            trim_dfa(&subsets, budget)?,
            minimize(&pairs, budget, &mut Recorder::off())?,
            subsets,
            pairs,
        ] {
            assert_reads_back(
                &dfa,
                &power(&dfa.to_nfa(budget)?, 2, budget, &mut Recorder::off())?,
            );
        }
    }
    Ok(())
}

#[test]
fn the_three_notations_agree() -> Result<()> {
    let read = |body| Nfa::parse(body, &Budget::default()).map(|parsed| parsed.value);
    let table = read("a b ε\n-> p {p,q} p -\nq - - r\n*r - - -")?;
    assert_eq!(
        read("start p; accept r; δ(p, a) = {p, q}; delta(p, b) = p; δ(q, ε) = r")?,
        table
    );
    assert_eq!(
        read("start p; final r; p -> p : a, b; p → q : a; q -> r : eps")?,
        table
    );
    Ok(())
}

#[test]
fn braces_in_a_dfa_name_a_state_only_if_its_states_are_sets() -> Result<()> {
    let read = |body| Dfa::parse(body, &Budget::default()).map(|parsed| parsed.value);
    assert_eq!(
        read("start p; accept {q}; δ(p, a) = {q}; δ(q, a) = {p}")?,
        read("start p; accept q; p -> q : a; q -> p : a")?
    );
    assert_eq!(
        read("a\n-> {p} {p,q}\n*{p,q} {q,p}")?.states(),
        &StateNames::listed(["{p}", "{p,q}"])
    );
    for body in [
        "start p; δ(p, a) = {p, q}",
        "a\n-> p p,q\nq q",
        "start p; p -> q : ε",
        "start p; p -> p : a; p -> q : a",
    ] {
        assert!(
            read(body).is_err_and(|error| error.message.contains("`nfa`") && error.span.is_some()),
            "{body}"
        );
    }
    Ok(())
}

#[test]
fn a_sign_between_symbols_is_not_taken_for_a_symbol() {
    let read = |label| Nfa::parse(&format!("start p; p -> q : {label}"), &Budget::default());
    assert!(
        ["0 / 1", "0/1", "a | b", "a|b", "a + b", "a or b", "a - z"]
            .iter()
            .all(|label| read(label).is_err_and(|e| e.hint.is_some()))
    );
    assert!(
        ["0, /, 1", "a '|' b", "+ -", "a, +, b"]
            .iter()
            .all(|label| read(label).is_ok())
    );
}

#[test]
fn a_label_that_looks_like_several_symbols_earns_a_warning() -> Result<()> {
    for (label, warnings) in [
        ("ab", 1),
        ("0-9", 1),
        ("a+b", 1),
        ("Σ", 1),
        ("[0-9]", 1),
        ("a*", 1),
        ("a.", 1),
        ("lambda", 1),
        ("else", 1),
        ("'ab'", 0),
        ("press", 0),
    ] {
        let body = format!("start p; p -> p : a, b; p -> q : {label}");
        assert_eq!(
            Nfa::parse(&body, &Budget::default())?.warnings.len(),
            warnings,
            "{label}"
        );
    }
    Ok(())
}

#[test]
fn prose_in_a_block_is_not_taken_for_states_or_symbols() -> Result<()> {
    let read = |body: &str| {
        Nfa::parse(&format!("start p; {body}"), &Budget::default()).map(|parsed| parsed.value)
    };
    assert_eq!(
        read("accept q; δ(p, a) = q.\nδ(q, a) = p.")?,
        read("accept q; p -> q : a; q -> p : a")?
    );
    for (body, place) in [
        ("δ(p, a) = p or q", "or"),
        ("accept p, q and r", "and"),
        ("alphabet 0, ..., z", "..."),
        ("alphabet 0, 2, ..., 8", "..."),
        ("Q = {p, …}", "…"),
        ("accept q.", "q."),
        ("p -> q : a  # the first move", "#"),
        ("# even length", "#"),
    ] {
        let error = read(body).unwrap_err();
        assert_eq!(
            (
                &format!("start p; {body}")[error.span.unwrap()],
                error.hint.is_some()
            ),
            (place, true),
            "{body}"
        );
    }
    for body in [
        "p -> q : and, or, not",
        "p -> q : 0 # 1",
        "p -> q : #, press",
        "a # eps\np p p p",
        "accept 'q.'",
    ] {
        assert!(read(body).is_ok(), "{body}");
    }
    Ok(())
}
