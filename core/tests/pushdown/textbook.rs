//! Pushdown automata as books print them, against the same machines written plainly.

use deltahat_core::Budget;
use deltahat_core::pushdown::Pda;

const MOVES: &str = "δ(p, a, Z) = (p, AZ); δ(p, b, A) = (f, ε)";

fn quiet(text: &str) -> Pda {
    let read = Pda::parse(text, &Budget::default());
    let read = read.unwrap_or_else(|error| panic!("{error} in\n{text}"));
    assert_eq!(read.warnings, [], "{text}");
    read.value
}

#[test]
fn a_tuple_says_how_the_machine_accepts() {
    for (tuple, plain) in [
        (
            "M = ({p,f}, {a,b}, {A,Z}, δ, p, Z, {f})",
            "stack Z; accept f",
        ),
        ("M = (Q, Σ, Γ, p, Z, A, δ); A = {f}", "stack Z; accept f"),
        (
            "M = (Q, Σ, Γ, δ, q0, Z0, F); q0 = p, Z0 = Z, F = {f}",
            "stack Z; accept f",
        ),
        (
            "M = ({p,f}, {a,b}, {A,Z}, δ, p, {f})",
            "stack alphabet A, Z; accept f",
        ),
        (
            "M = ({p,f}, {a,b}, {A,Z}, δ, p, Z, φ)",
            "stack Z; accept by empty stack",
        ),
        (
            "M = (Q, Σ, Γ, δ, p, Z, F); F = {}",
            "stack Z; accept by empty stack",
        ),
        (
            "M = ({p,f}, {a,b}, {A,Z}, δ, p, Z)",
            "stack Z; accept by empty stack",
        ),
    ] {
        let moves = format!("δ(p, ε, ε) = (p, Z); {MOVES}");
        let expected = quiet(&format!("start p; {plain}; {moves}"));
        assert_eq!(quiet(&format!("{tuple}\n{moves}")), expected, "{tuple}");
    }
}

#[test]
fn moves_may_be_pairs_of_tuples_or_rows_of_a_list() {
    let read = |moves: &str| quiet(&format!("start p; stack Z; accept f\n{moves}"));
    for moves in [
        "((p, a, Z), (p, AZ))\n((p, b, A), (f, ε))",
        "(1) ((p, a, Z), (p, AZ)),\n(2) ((p, b, A), (f, ε)).",
        "Δ = {((p, a, Z), (p, AZ)), // push\n ((p, b, A), (f, ε))}",
        "δ(p, a, Z) = {[p, AZ]}; δ(p, b, A) = [f, λ]",
        "Σ = {a, b}, Γ = {A, Z}, and Δ contains these\n((p, a, Z), (p, AZ)), ((p, b, A), (f, e))",
        "(p, a, Z) -> (p, AZ); (p, b, A, f, ε)",
        "R1: δ(p, a, Z) = {(p, AZ)}   (7.1)\nR2: δ(p, b, A) = {(f, ε)}   (7.2)",
        "δ(p, a, Z) = {(p, AZ)}   δ(p, b, A) = {(f, ε)}",
        "Move number State Input Stack symbol Move(s)\n1 p a Z (p, AZ)\n2 p b A (f, Λ)\n\
         (all other combinations) none",
    ] {
        assert_eq!(read(moves), read(MOVES), "{moves}");
    }
    assert_eq!(read("((p, (, Z), (f, (Z))"), read("δ(p, (, Z) = (f, (Z)"));
    assert_eq!(
        read("p -> f : 0..1, Z / Z"),
        read("p -> f : 0, Z / Z | 1, Z / Z")
    );
}

#[test]
fn no_final_states_earns_a_warning_that_names_the_empty_stack() {
    for finals in ["accept φ", "F = ∅", "F = {}"] {
        let text = format!("start p; stack Z; {finals}; {MOVES}");
        let read = Pda::parse(&text, &Budget::default()).unwrap();
        assert!(read.warnings[0].message.contains("`accept by empty stack`"));
        assert_eq!(quiet(&read.value.to_string()), read.value);
        assert_ne!(quiet(&format!("{text}; accept by empty stack")), read.value);
    }
}

#[test]
fn a_hash_before_a_word_is_a_symbol_in_a_list_or_a_move() {
    let machine = quiet("start p; accept p; stack alphabet #, end; δ(p, a, ε) = (p, end # end)");
    assert_eq!(machine.moves()[0].push.len(), 3);
    assert_eq!(quiet(&machine.to_string()), machine);
}
