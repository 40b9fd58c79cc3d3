use std::sync::Arc;

use deltahat_core::complexity::{Connective, Formula, Problem, cnf, dnf, encode, nnf, solve};
use deltahat_core::{Budget, ErrorKind, Limit, Monitor, Random, Recorder};

use crate::{assignments, formula, random_formula, solved};

#[test]
fn spellings_and_precedence() {
    for (typed, plain) in [
        (
            "!a & b | c -> d -> e <-> f",
            "(((¬a ∧ b) ∨ c) → (d → e)) ↔ f",
        ),
        ("NOT a and (b or -c) // why", "¬a ∧ (b ∨ ¬c)"),
        ("not[x] or[y]", "¬x ∨ y"),
        ("(x + y)(~x + 1)", "(x ∨ y) ∧ (¬x ∨ true)"),
        (
            "'and' /\\ 'x_1' \\/ note xor c[0,-1]",
            "(('and' ∧ 'x_1') ∨ note) ⊕ c[0,-1]",
        ),
    ] {
        assert_eq!(
            (formula(typed).to_string(), formula(plain)),
            (plain.to_owned(), formula(typed))
        );
    }
    for text in ["", "x y", "x ∧", "(x", "x)", "x'", "x ^ y", "2x", "(x v y)"] {
        let error = Formula::parse(text, &Budget::default()).unwrap_err();
        assert!(error.span.is_some() && error.hint.is_some(), "{text}");
    }
    assert_eq!(
        encode(&formula("p ∧ ¬(q ∨ r)"), &Budget::default())
            .unwrap()
            .text(),
        "x1∧¬(x10∨x11)"
    );
}

#[test]
fn normal_forms_and_every_step_keep_the_truth_table() {
    let mut random = Random::new(1);
    let budget = Budget::default();
    for _ in 0..150 {
        let original = formula(&random_formula(&mut random, 3));
        let mut working = Recorder::on();
        assert_eq!(formula(&original.to_string()), original);
        let [negation, conjunctive, disjunctive] =
            [nnf, cnf, dnf].map(|form| form(&original, &budget, &mut working).unwrap());
        assert!(conjunctive.clauses().is_some(), "{conjunctive}");
        assert!(!negation.to_string().contains("¬("), "{negation}");
        let is_flat = |part: &Formula| {
            part.connective() != Some(Connective::And) || !part.to_string().contains('∨')
        };
        assert!(
            is_flat(&disjunctive) && disjunctive.operands().iter().all(is_flat),
            "{disjunctive}"
        );
        let results = working.steps().iter().map(|step| &step.result).chain([
            &negation,
            &conjunctive,
            &disjunctive,
        ]);
        for result in results {
            assert!(
                assignments(&original)
                    .all(|values| result.evaluate(&values) == original.evaluate(&values)),
                "{original}"
            );
        }
    }
}

#[test]
fn the_solver_agrees_with_the_truth_table() {
    let mut random = Random::new(2);
    for _ in 0..300 {
        let formula = formula(&random_formula(&mut random, 3));
        let expected = assignments(&formula).any(|values| formula.evaluate(&values));
        assert_eq!(solved(&Problem::Sat(formula)).is_some(), expected);
    }
}

#[test]
#[allow(clippy::disallowed_methods, reason = "the test needs a second thread")]
fn the_solver_obeys_the_budget() {
    let holes = |pigeon| {
        (0..11)
            .map(|hole| format!("p[{pigeon},{hole}]"))
            .collect::<Vec<_>>()
            .join(" | ")
    };
    let mut clauses: Vec<String> = (0..12).map(holes).collect();
    for (hole, one) in (0..11).flat_map(|hole| (0..12).map(move |one| (hole, one))) {
        clauses.extend((0..one).map(|other| format!("!p[{one},{hole}] | !p[{other},{hole}]")));
    }
    let pigeons = Problem::Sat(formula(&format!("({})", clauses.join(") & ("))));
    let mut small = Budget::default();
    small.set_limit(Limit::Search, 300);
    assert_eq!(
        solve(&pigeons, &small).unwrap_err().kind,
        ErrorKind::Limit(Limit::Search)
    );

    let monitor = Arc::new(Monitor::default());
    std::thread::scope(|scope| {
        scope.spawn(|| {
            while monitor.progress().is_none_or(|(count, _)| count < 200) {
                std::thread::yield_now();
            }
            monitor.interrupt();
        });
        let watched = Budget::default().watched_by(monitor.clone());
        assert_eq!(
            solve(&pigeons, &watched).unwrap_err().kind,
            ErrorKind::Interrupted
        );
    });
}

#[test]
fn a_normal_form_that_blows_up_is_refused() {
    let pairs: Vec<String> = (0..40)
        .map(|index| format!("(a{index} & b{index})"))
        .collect();
    let refusal = cnf(
        &formula(&pairs.join("|")),
        &Budget::default(),
        &mut Recorder::off(),
    )
    .unwrap_err();
    assert_eq!(refusal.kind, ErrorKind::Limit(Limit::Rules));
}
