//! Systems of equations, written from random machines in both of the books' ways.

use deltahat_core::finite::intersect_nfas;
use deltahat_core::regex::{Regex, parse_equations};
use deltahat_core::{Language, Result};

use super::*;

fn read(body: &str) -> Result<Nfa> {
    parse_equations(body, &Budget::default()).map(|parsed| parsed.value)
}

fn label(machine: &Nfa, edge: &Edge) -> String {
    edge.symbol
        .map_or_else(String::new, |id| machine.alphabet().symbol(id).to_string())
}

fn equation(state: StateId, mut terms: Vec<String>, has_epsilon: bool) -> String {
    if has_epsilon {
        terms.push("ε".into());
    }
    if terms.is_empty() {
        terms.push("∅".into());
    }
    format!("X{} = {}\n", state.index(), terms.join(" + "))
}

#[test]
fn equations_of_a_machine_accept_what_it_does() {
    for seed in 0..200 {
        let machine = nfa(seed, "ab");
        let mut accepted_from = format!("start X{}\n", machine.start().index());
        let finals: Vec<String> = machine
            .accepting()
            .map(|state| format!("X{}", state.index()))
            .collect();
        let mut leading_to = format!("accept {}\n", finals.join(", "));
        for state in machine.states().ids() {
            let out = machine.edges_from(state).iter();
            let out = out.map(|edge| format!("{}X{}", label(&machine, edge), edge.to.index()));
            accepted_from += &equation(state, out.collect(), machine.is_accepting(state));
            let into = machine.edges().iter().filter(|edge| edge.to == state);
            let into = into.map(|edge| format!("X{} {}", edge.from.index(), label(&machine, edge)));
            leading_to += &equation(state, into.collect(), state == machine.start());
        }
        let mut systems = vec![accepted_from];
        if !finals.is_empty() {
            systems.push(leading_to);
        }
        for system in systems {
            let solved = read(&system).unwrap_or_else(|error| panic!("{system}{error}"));
            for word in words("ab", 5) {
                assert_eq!(
                    accepts(&solved, &word),
                    accepts(&machine, &word),
                    "{system}{word}"
                );
            }
        }
    }
}

#[test]
fn a_coefficient_may_be_any_expression() {
    for (system, expression) in [
        ("X = (ab)*cX + ba^+", "((ab)*c)*ba^+"),
        ("X = (a+b)X + abY; Y = cY + ε", "(a+b)*abc*"),
        ("P = Pab + c + Q; Q = Qa + ε; accept P", "(c+a*)(ab)*"),
    ] {
        let budget = Budget::default();
        let expected = Regex::parse(expression, &budget).unwrap().value;
        let expected = expected.to_nfa(&budget).unwrap();
        let solved = read(system).unwrap();
        for word in words("abc", 6) {
            assert_eq!(
                accepts(&solved, &word),
                accepts(&expected, &word),
                "{system}: {word}"
            );
        }
    }
}

#[test]
fn what_is_not_one_linear_system_is_refused() {
    for (system, cause) in [
        ("X = aY + b", "no equation"),
        ("X = aXb + ε", "inside a term"),
        ("X = aX + Xb + ε", "other side"),
        ("X = XX + a", "inside a term"),
        ("q1 = q1 0 + ε", "which states are final"),
        (
            "q1 = q101 + ε; q10 = q1 1; accept q1",
            "more than one unknown",
        ),
        ("X = a; X = b", "two equations"),
        ("X = aX +", "missing"),
    ] {
        let error = read(system).unwrap_err();
        assert!(error.message.contains(cause), "{system}: {error}");
    }
}

#[test]
fn the_product_of_nfas_accepts_what_both_do() {
    for seed in 0..200 {
        let left = nfa(seed, "ab");
        let right = nfa(seed + 1_000, "abc");
        let product = intersect_nfas(&left, &right, &Budget::default()).unwrap();
        for word in words("abc", 4) {
            let in_both = accepts(&left, &word) && accepts(&right, &word);
            assert_eq!(accepts(&product, &word), in_both, "seed {seed}: {word}");
        }
    }
}
