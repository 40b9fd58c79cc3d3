//! Grammars as books print them, against the same grammars written plainly.

use deltahat_core::Budget;
use deltahat_core::grammar::Grammar;

use crate::oracle::grammar;

fn warnings(body: &str) -> String {
    let parsed =
        Grammar::parse(body, &Budget::default()).unwrap_or_else(|error| panic!("{body}: {error}"));
    let messages = parsed.warnings.into_iter().map(|warning| warning.message);
    messages.collect::<Vec<_>>().join("\n")
}

#[track_caller]
pub fn assert_reads_as(body: &str, plain: &str) {
    assert_eq!(warnings(body), "", "{body}");
    assert_eq!(
        grammar(body).to_string(),
        grammar(plain).to_string(),
        "{body}"
    );
}

#[track_caller]
pub fn assert_refused_at(body: &str, place: &str) {
    let error = Grammar::parse(body, &Budget::default()).expect_err(body);
    assert_eq!(&body[error.span.unwrap()], place, "{body}");
    assert!(error.hint.is_some(), "{body}");
}

#[test]
fn tuples_and_their_parts() {
    for body in [
        "G = ({S, A}, {a, b}, P, S)\nS → aA\nS → ε\nA → Sb",
        "G = ({S, A}, {a, b}, S, P), with P given by\nS → aA | λ,\nA → Sb",
        "G_1 = ({S, A}, {a, b}, {S → aA, S → ε, A → Sb}, S).",
        "({S, A}, {a, b}, S, {S → aA | ε; A → Sb})",
        "G = ({A, S}, {a, b}, R, S) where R consists of\nA → Sb\nS → aA | ε",
        "G = ({S, A}, {a, b}, P, S), where P = {S → aA | ε, A → Sb}",
        "G = (V, Σ, R, S), where\nV = {S, A, a, b},\nΣ = {a, b}, and\n\
         R = {S → aA,\n S → e,\n A → Sb}.",
        "G = {{S, A, a, b}, {a, b}, R, S}, where:\nR = {\nS → aA\nS → ε\nA → Sb\n}",
        "G = (V_N, Σ, P, S)\nV_N = {S, A}, Σ = {a, b}\nP: S → aA / Λ\nA → Sb",
        "G = ⟨{a, b}, {S, A}, S, P⟩\nA → Sb\nS → aA | ε",
        "G = (W, X, Q, S); W = {S, A}; X = {a, b}; Q = {S → aA | ε, A → Sb}",
        "N = {S, A}; T = {a, b}; P = {A → Sb, S → aA | ε}; S = S",
        "V = {S, A}\nΣ = {a, b}\nS = {S}\nProductions:\n1. A → Sb\n2. S → aA | ε",
        "S → aA | ε\nA → Sb\nV = {S, A}\nT = {a, b}",
        "Let G = ({S, A}, {a, b}, R, S). The set of rules, R, is\nS → aA | ε\nA → Sb.",
        "G = (V, Σ, R, S)\nV is {S, A} and Σ is {a, b}. R is {S → aA | ε, A → Sb}",
        "V = {S, A}; T = {a, b}; Start symbol: S\nA → Sb\nS → aA | ε",
        "G: S → aA | ε\nA → Sb",
        "P = { S → aA | ε, A → Sb }",
    ] {
        assert_eq!(warnings(body), "", "{body}");
        assert!(grammar(body) == grammar("S -> aA | ε; A -> Sb"), "{body}");
    }
    assert_reads_as("G = ({P}, {0, 1}, A, P)\nP → 0P0 | 1", "P -> 0P0 | 1");
    assert_reads_as("G = (V, T, P, S)\nE → E+a | a", "E -> E+a | a");
    assert_reads_as(
        "G = ({E, T}, {+, (, ), id}, P, E)\nE → E+T | T\nT → (E) | id",
        "E -> E+T | T; T -> (E) | 'id'",
    );
    assert_reads_as("T = {a, ,}\nS → S,a | a.", "S -> S,a | a");
    assert_reads_as("V = {S, R}; S = S\nR a → a\nS → Ra", "S -> Ra; R a -> a");
    assert_reads_as("Σ = {[, ]}\nS → [S] | ε", "S -> [S] | ε");
    assert_reads_as("T = {0, …, 3, X}\nS → 0X", "terminals 0 1 2 3 X; S -> 0X");
    assert!(warnings("T = {a}\nS → aSb | ε").contains("b is not in the set of terminals"));
    assert_refused_at("G = ({S}, {a}, S)\nS → a", "({S}, {a}, S)");
    assert_refused_at("T = {a}\nΣ = {b}\nS → a", "{b}");
    assert_refused_at("A → a\nS = A", "S = A");
}

#[test]
fn numbered_rules_and_several_on_a_line() {
    for body in [
        "1) S → aA\n2) A → b",
        "r1: S → aA\nr2: A → b",
        "P_1: S → aA, P_2: A → b",
        "Rule 1: S → aA\nRule 2: A → b",
        "(i) S → aA\n(ii) A → b",
        "(a) S → aA\n(b) A → b",
        "[1] S → aA\n[2] A → b",
        "PROD 1 S → aA\nPROD 2 A → b",
        "1.S → aA\n2.A → b",
        "1\tS → aA\n2\tA → b",
        "(1) S → aA (2) A → b",
        "S → aA    A → b",
        "S → aA, and A → b",
        "S → aA and A → b",
    ] {
        assert_reads_as(body, "S -> aA; A -> b");
    }
    assert_eq!(grammar("S -> 1A; 1 A -> A 1").chomsky_type(), 1);
    assert_eq!(grammar("1 A -> A 1; S -> 1A; start S").chomsky_type(), 1);
    assert!(warnings("S → aS (1)\nS → b (2)").contains("rule's number"));
}

#[test]
fn ranges_are_filled_in() {
    for (body, plain) in [
        ("D -> 0 | 1 | … | 4", "D -> 0|1|2|3|4"),
        (
            "D -> 0..3 | a | ... | c | x | ⋯ | z",
            "D -> 0|1|2|3|a|b|c|x|y|z",
        ),
        ("D -> 0|1|2 . . . 4", "D -> 0|1|2|3|4"),
        ("D -> 0 | 2 | ... | 8", "D -> 0|2|4|6|8"),
        ("D -> 8 | 9 | ... | 11", "D -> 8|9|10|11"),
        ("N -> 1N | … | 3N | ε", "N -> 1N|2N|3N|ε"),
        ("S -> aSa | … | cSc | x", "S -> aSa|bSb|cSc|x"),
        ("D -> 'a' | ... | 'c'", "D -> a|b|c"),
        ("X -> V | W | … | Y | Z", "X -> 'V'|'W'|'X'|'Y'|'Z'"),
        (
            "S -> A_1 | … | A_3; A_1 -> a; A_2 -> b; A_3 -> c",
            "S -> A_1|A_2|A_3; A_1 -> a; A_2 -> b; A_3 -> c",
        ),
        ("S -> c_1 | … | c_3", "S -> 'c1'|'c2'|'c3'"),
    ] {
        assert_reads_as(body, plain);
    }
    for body in [
        "S -> a | e | … | u",
        "S -> 1 | 2 | 4 | … | 16",
        "S -> 0 | 2 | … | 9",
        "S -> a | aa | …",
        "S -> aa | … | zz",
        "S -> A..C; A -> a; C -> c",
    ] {
        assert!(warnings(body).contains("not as a range"), "{body}");
        assert!(
            ["…", "."]
                .iter()
                .any(|dot| grammar(body).alphabet().find(dot).is_some())
        );
    }
}

#[test]
fn a_subscripted_terminal_is_one_symbol() {
    assert_reads_as("S -> c_1Sc_12 | ac_2", "S -> 'c1' S 'c12' | a 'c2'");
    assert_reads_as("Σ = {c_1}; S -> c_1", "S -> 'c1'");
    assert_reads_as("S -> aᵢb", "S -> 'aᵢ' b");
    assert_reads_as("terminals c_1; S -> c_1", "S -> 'c_1'");
    assert_reads_as("terminals _; S -> c_1", "S -> c '_' 1");
    assert_reads_as(
        "q_0 -> aq_1; q_1 -> b",
        "<'q_0'> -> a <'q_1'>; <'q_1'> -> b",
    );
    assert!(warnings("q_0 -> aq_1 | b").contains("q_1 has no rules"));
}

#[test]
fn other_notations_are_named_in_a_warning() {
    for (body, part) in [
        ("S -> S+S | a/b", "separator /"),
        ("S -> aS/ε", "separator /"),
        ("S -> A/B; A -> a; B -> b", "separator /"),
        ("E -> E+E/E*E/(E)/a", "separator /"),
        ("S -> a (b | c) d", "ebnf"),
        ("S -> a*b*", "ebnf"),
        ("S -> (ab)*c", "ebnf"),
        ("N -> D+; D -> 0 | 1", "ebnf"),
        ("N -> D{D}; D -> 0 | 1", "ebnf"),
        ("N -> [-]D; D -> 0 | 1", "ebnf"),
        ("E -> T { + T }; T -> a", "ebnf"),
        ("S -> a [b] c", "ebnf"),
        ("F -> (F) | id", "`terminals id`"),
        ("F -> F+F | id | num", "`terminals id, num`"),
        ("S -> if E then S | a; E -> b", "`terminals if, then`"),
        ("S -> ifEthenS | a; E -> b", "`terminals if, then`"),
        ("S -> aSb, ε", "write |"),
        ("S -> a_iS | b", "'a_i'"),
        ("S0 -> S; S -> 0S0 | 1", "`S 0`"),
        ("S -> S1B | 1; S1 -> 0S1; 0B -> 00", "variables S1"),
    ] {
        assert!(warnings(body).contains(part), "{body}: {}", warnings(body));
    }
}

#[test]
fn ordinary_grammars_earn_no_warning() {
    for body in [
        "T -> T/F\nT -> F\nF -> a",
        "E -> E+E | E/E | (E) | a",
        "E -> (E*E) | (E/E) | a",
        "T -> FR; R -> *FR | /FR | ε; F -> a",
        "O -> + | - | * | /",
        "X -> <a>X</a> | ε",
        "S -> (S)S | [S]S | {S}S | ε",
        "S -> S[S] | ( S ) | [ S ] | a",
        "B -> (RB | ε; R -> ) | (RR",
        "P -> ( | )",
        "R -> R+R | RR | R* | (R)* | a",
        "F -> P* | P; P -> a",
        "S -> SS+ | SS* | a",
        "S -> a[E] | { L }; E -> a; L -> S",
        "S -> ab | aSb | abba | cd | xyz",
        "S -> a S b | A; A -> cd",
        "S -> iEtS | iEtSeS | a; E -> b",
        "terminals i, d; F -> id",
        "terminals *; S -> a*",
        "S0 -> S; S -> 0 S 0 | 1",
        "ebnf -> a ebnf | b |\nebnf",
        "where -> and and; and -> a",
    ] {
        assert_eq!(warnings(body), "", "{body}");
    }
}
