use std::collections::BTreeSet;

use deltahat_core::grammar::Grammar;
use deltahat_core::{Budget, Language, Random};

use crate::oracle::grammar;
use crate::textbooks::{assert_reads_as, assert_refused_at};

const LONGEST: usize = 5;

type Words = BTreeSet<String>;

fn joined(starts: &Words, ends: &Words) -> Words {
    let pairs = starts
        .iter()
        .flat_map(|start| ends.iter().map(move |end| format!("{start}{end}")));
    pairs.filter(|word| word.len() <= LONGEST).collect()
}

fn optional(words: &Words) -> Words {
    words | &Words::from([String::new()])
}

fn repeated(words: &Words) -> Words {
    (0..LONGEST).fold(optional(words), |all, _| joined(&all, &optional(words)))
}

/// A random right side, and its short words.
fn expression(depth: usize, random: &mut Random) -> (String, Words) {
    if depth == 0 {
        let text = *random.pick(&["a", "b", "a", "b", "ε"]);
        return (text.into(), Words::from([text.replace('ε', "")]));
    }
    let (text, words) = expression(depth - 1, random);
    let (other_text, other_words) = expression(random.below(depth), random);
    match random.below(9) {
        0 => (format!("[{text}]"), optional(&words)),
        1 => (format!("{{{text}}}"), repeated(&words)),
        2 => (format!("({text})?"), optional(&words)),
        3 => (format!("({text})*"), repeated(&words)),
        4 => (format!("({text})+"), joined(&words, &repeated(&words))),
        5 | 6 => (format!("{text} | {other_text}"), &words | &other_words),
        _ => (
            format!("({text}) ({other_text})"),
            joined(&words, &other_words),
        ),
    }
}

#[test]
fn operators_mean_what_they_do_on_sets_of_words() {
    let budget = Budget::default();
    for seed in 0..300 {
        let (text, expected) = expression(1 + seed as usize % 4, &mut Random::new(seed));
        let read = grammar(&format!("ebnf\nS -> {text}"));
        let words = read.words(LONGEST, &budget).unwrap();
        let found: Words = words
            .iter()
            .map(|word| word.iter().map(|one| one.as_str()).collect())
            .collect();
        assert_eq!(found, expected, "{text}");
        assert!(grammar(&read.to_string()) == read, "{text}");
    }
}

#[test]
fn layouts_of_one_grammar_read_alike() {
    for body in [
        "ebnf; L -> a {',' a} [b]",
        "L ::= a {, a} b?; EBNF",
        "ebnf\nL -> a (\",\" a)*\n     b?",
        "ebnf\nL -> a {\n',' a\n} [b]",
        "ebnf\n(* a list *)\nL = \"a\", {\",\", \"a\"},\n[\"b\"];",
        "ebnf\nL = \"a\" {\",\" \"a\"} [\"b\"].",
    ] {
        assert_reads_as(body, "L -> a L_1 L_2; L_1 -> ',' a L_1 | ε; L_2 -> b | ε");
    }
}

#[test]
fn helpers_are_few_and_named_after_their_rule() {
    for (body, plain) in [
        ("S -> (a | b)", "S -> a | b"),
        ("S -> a^* a⁺", "S -> S_1 a S_1; S_1 -> a S_1 | ε"),
        (
            "s = 'a',\nalphabet;\nalphabet = 'b';",
            "s -> a alphabet; alphabet -> b",
        ),
        ("S -> a+ b a*", "S -> a S_1 b S_1; S_1 -> a S_1 | ε"),
        ("S -> a? S1; S1 -> b", "S -> S_2 S1; S1 -> b; S_2 -> a | ε"),
        (
            "<n> ::= {0 | … | 2}",
            "<n> -> <n_1>; <n_1> -> 0<n_1> | 1<n_1> | 2<n_1> | ε",
        ),
        (
            "E -> a (+ | -) '(' E ')' | eps",
            "E -> a E_1 ( E ) | ε; E_1 -> + | -",
        ),
    ] {
        assert_reads_as(&format!("ebnf\n{body}"), plain);
    }
}

#[test]
fn signs_that_may_be_terminals_earn_a_warning() {
    for body in [
        "ebnf; E -> E+a | a",
        "ebnf; E -> a * a",
        "ebnf; F -> (F) | a",
        "ebnf; L = L, a | a",
    ] {
        let parsed = Grammar::parse(body, &Budget::default()).unwrap();
        assert!(parsed.warnings[0].message.contains("terminal"), "{body}");
    }
}

#[test]
fn errors_point_at_their_place() {
    assert_refused_at("ebnf; S -> a (b | c", "(");
    assert_refused_at("ebnf; S -> [a) b", "[");
    assert_refused_at("ebnf; S -> a} b", "}");
    assert_refused_at("ebnf; S -> a; a S -> b", "a S");
    assert_refused_at("ebnf; S = 'a' - 'b';", "-");
    assert_refused_at("ebnf; S = 3 * 'a';", "3");
    assert_refused_at("ebnf; S = 'a'; 'b'", "'b'");
    let deep = format!("ebnf; S -> {}a", "(".repeat(100_000));
    assert!(Grammar::parse(&deep, &Budget::default()).is_err());
}
