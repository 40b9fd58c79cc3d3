//! Turing machines as books print them, against the same machines written plainly.

use deltahat_core::turing::{TapeKind, Tm};
use deltahat_core::{Budget, Random};

const HEAD: &str = "start p; accept f; blank B";
const MOVES: &str = "δ(p, a) = (p, b, R); δ(p, B) = (f, B, L)";

/// The machine as it prints itself.
fn quiet(text: &str) -> String {
    let read = Tm::parse(text, &Budget::default());
    let read = read.unwrap_or_else(|error| panic!("{error} in\n{text}"));
    assert_eq!(read.warnings, [], "{text}");
    read.value.to_string()
}

fn with_head(moves: &str) -> String {
    quiet(&format!("{HEAD}\n{moves}"))
}

#[test]
fn quintuples_and_tables_have_many_spellings() {
    for moves in [
        "(p, a, p, b, R), (p, B, f, B, L)",
        "1. ⟨p, a, b, R, p⟩\n2. ⟨p, B, B, L, f⟩",
        "δ(p, a) = [p, b, R]; p, B -> f, B, L",
        "p a b p R\np B B f L",
        "p, a, R, b, p\np, B, L, B, f",
        "δ = {(p, a, b, p, R),\n (p, B, B, f, L)}",
        "State | Read | Write | Move | Next state\np | a | b | R | p\np | B | B | L | f",
        "((p, a), (p, b, R)); (p, B) -> (f, B, L)",
        "a B\np (p,b,R) (f,B,L)\nf f f",
        "a B\np (p,b,R) (f,B,L)\nf",
        "a B\np (p,b,R) (f,B,L)\nf halt",
        "Present state Tape symbol\na B\np bRp BLf\nf - -",
        "a B\np pbR fBL\nf halt halt",
    ] {
        assert_eq!(with_head(moves), with_head(MOVES), "{moves}");
    }
}

#[test]
fn any_order_of_fields_is_read_rightly_or_refused() {
    let mut random = Random::new(5);
    let mut read_count = 0;
    for _ in 0..300 {
        let states = *random.pick(&[["p", "q", "f"], ["0", "1", "2"], ["L", "R", "H"]]);
        let order = *random.pick(&[[0, 1, 2], [1, 0, 2], [1, 2, 0], [2, 1, 0], [0, 2, 1]]);
        let head = format!("start {}; blank 0", states[0]);
        let mut equations = head.clone();
        let mut tuples = head;
        for from in &states[..2] {
            for read in ["0", "1"] {
                let fields = [states, ["0", "1", "x"], ["L", "R", "S"]];
                let fields = fields.map(|choices| *random.pick(&choices));
                equations += &format!("\nδ({from}, {read}) = ({})", fields.join(", "));
                tuples += &format!(
                    "\n({from}, {read}, {})",
                    order.map(|at| fields[at]).join(", ")
                );
            }
        }
        match Tm::parse(&tuples, &Budget::default()) {
            Ok(read) => {
                assert_eq!(read.value.to_string(), quiet(&equations), "{tuples}");
                read_count += 1;
            }
            Err(error) => assert!(error.message.contains("two orders"), "{error} in\n{tuples}"),
        }
    }
    assert!(read_count > 150);
}

#[test]
fn a_heading_settles_the_order() {
    let moves = "(0, 0, 1, 0, R)\n(1, 1, 0, 1, L)";
    let error = Tm::parse(&format!("start 0\n{moves}"), &Budget::default()).unwrap_err();
    let heading = "(state, read, write, next, move)";
    assert!(error.hint.unwrap().contains(heading));
    assert_eq!(
        quiet(&format!("start 0\n{heading}\n{moves}")),
        quiet("start 0; δ(0, 0) = (0, 1, R); δ(1, 1) = (1, 0, L)")
    );
}

#[test]
fn a_quadruple_writes_or_moves() {
    let plain = with_head("δ(p, a) = (p, b, S); δ(p, b) = (p, b, R); δ(p, B) = (f, B, L)");
    for moves in [
        "p a b p; p b R p; p B L f",
        "(p, a, p, b), (p, b, p, R), (p, B, f, L)",
        "δ(p, a) = (p, b); δ(p, b) = (p, →); δ(p, B) = (f, ←)",
    ] {
        assert_eq!(with_head(moves), plain, "{moves}");
    }
    let slip = format!("{HEAD}; δ(p, a) = (p, b); δ(p, b) = (f, b, R)");
    assert!(Tm::parse(&slip, &Budget::default()).is_err());
}

#[test]
fn tuples_give_the_blank_and_the_halting_states() {
    let moves = "δ(p, a) = (ha, a, R); δ(p, B) = (hr, B, R)";
    let plain = quiet(&format!(
        "start p; accept ha; reject hr; alphabet a; {moves}"
    ));
    for tuple in [
        "M = ({p, ha, hr}, {a}, {a, B}, δ, p, B, {ha}); reject hr",
        "M = ({p, ha, hr}, {a}, {a, B}, δ, p, ha, hr)",
        "M = ({p, ha, hr}, {a}, {a, B}, δ, p, {ha, hr})",
        "T = ({p}, {a}, {a}, p, δ)",
        "M = (Q, Γ, B, Σ, δ, p, F); Σ = {a}; F = {ha}; reject hr",
    ] {
        assert_eq!(quiet(&format!("{tuple}\n{moves}")), plain, "{tuple}");
    }
    let lba = |text: &str| {
        let read = Tm::parse_with(
            text,
            TapeKind::Bounded,
            &|_| unreachable!(),
            &Budget::default(),
        );
        read.unwrap().value.to_string()
    };
    assert_eq!(
        lba("M = (Q, {a, ¢, $}, Γ, δ, p, ¢, $, {f}); p -> p : ¢, a -> R; p -> f : $ -> S"),
        lba("start p; accept f; alphabet a; p -> p : <, a -> R; p -> f : > -> S")
    );
}

#[test]
fn a_wildcard_is_asked_for() {
    let moves = "alphabet a, b; p -> p : * / *, R; p -> f : B / B, L";
    let read = Tm::parse(&format!("{HEAD}; {moves}"), &Budget::default()).unwrap();
    assert!(read.warnings[0].message.contains("`wildcard *`"));
    let plain = with_head("alphabet a, b; p -> p : a, b -> R; p -> f : B -> L");
    for moves in [
        &format!("wildcard *; {moves}"),
        "wildcard *; alphabet a, b; (p, *, p, *, R); (p, B, f, *, L)",
        "alphabet a, b; p -> p : Σ -> R; p -> f : B -> L",
        "alphabet a..b; p -> p : a..b -> R; p -> f : B -> L",
    ] {
        assert_eq!(with_head(moves), plain, "{moves}");
    }
    assert_eq!(
        with_head("symbols a, B; p -> f : Γ -> R"),
        with_head("p -> f : a, B -> R")
    );
    assert_eq!(
        with_head("tapes 2; wildcard *; δ(p, *, *) = (p, R, R); δ(p, a, *) = (f, S, S)"),
        with_head(
            "tapes 2; δ(p, B, a) = δ(p, B, B) = (p, R, R); δ(p, a, a) = δ(p, a, B) = (f, S, S)"
        )
    );
    // A marker that the machine writes is surely a symbol.
    assert!(with_head("p -> p : a / *, S; p -> f : * -> R").contains("'*'"));
}
