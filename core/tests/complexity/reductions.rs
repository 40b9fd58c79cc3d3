use deltahat_core::complexity::{Certificate, Problem, Target, cook, reduce};
use deltahat_core::turing::{RunOptions, TapeKind, Tm, run};
use deltahat_core::{Budget, Random, Word};

use crate::{assignments, formula, is_valid, random_clauses, random_formula, random_graph, solved};

/// Checks that each instance has the answer of its reduction, that certificates carry back, and
/// that both answers were met.
fn assert_keeps_answers(problems: impl Iterator<Item = Problem>, target: Target) {
    let budget = Budget::default();
    let mut yes = 0;
    let mut no = 0;
    for problem in problems {
        let expected = match &problem {
            Problem::Sat(formula) => assignments(formula).any(|values| formula.evaluate(&values)),
            _ => solved(&problem).is_some(),
        };
        if expected {
            yes += 1;
        } else {
            no += 1;
        }
        for reduction in reduce(&problem, target, &budget).unwrap() {
            let certificate = solved(reduction.to());
            assert_eq!(
                certificate.is_some(),
                expected,
                "{:?} of {problem:?}",
                reduction.target()
            );
            let carried = certificate.map(|found| reduction.carry_back(&found, &budget).unwrap());
            assert!(
                carried.is_none_or(|carried| is_valid(reduction.from(), &carried)),
                "{problem:?}"
            );
            if let (Problem::Sat(built), Target::ThreeSat) = (reduction.to(), reduction.target()) {
                assert!(
                    built
                        .clauses()
                        .unwrap()
                        .iter()
                        .all(|clause| clause.len() == 3)
                );
            }
        }
    }
    assert!(yes >= 3 && no >= 3, "{yes} yes, {no} no");
}

fn clause_problems(seed: u64, count: usize, longest: usize) -> impl Iterator<Item = Problem> {
    let mut random = Random::new(seed);
    let drawn = (0..count).map(move |round| {
        random_clauses(
            &mut random,
            2 + round % 6,
            if round % 2 == 0 { 2 } else { longest },
        )
    });
    drawn
        .chain(["true", "x ∧ ¬x"].map(formula))
        .map(Problem::Sat)
}

#[test]
fn sat_to_csat_to_3sat() {
    let mut random = Random::new(9);
    assert_keeps_answers(
        (0..150).map(|_| Problem::Sat(formula(&random_formula(&mut random, 3)))),
        Target::ThreeSat,
    );
    assert_keeps_answers(
        clause_problems(10, 100, 9).chain([Problem::Sat(formula("false"))]),
        Target::ThreeSat,
    );
}

#[test]
fn sat_to_clique_to_independent_set_and_node_cover() {
    assert_keeps_answers(clause_problems(11, 80, 3), Target::IndependentSet);
    assert_keeps_answers(clause_problems(12, 80, 4), Target::NodeCover);
    let mut random = Random::new(13);
    for problem in [Problem::Clique, Problem::IndependentSet] {
        let graphs = (0..80).map(|_| random_graph(&mut random, 7, false, false));
        assert_keeps_answers(
            graphs.map(|graph| problem(graph.clone(), Some(graph.len().min(3)))),
            Target::NodeCover,
        );
    }
}

#[test]
fn sat_to_directed_and_undirected_circuits() {
    assert_keeps_answers(
        clause_problems(14, 60, 3).chain([Problem::Sat(formula("false"))]),
        Target::Hamiltonian,
    );
}

#[test]
fn directed_to_undirected_circuits_to_tsp() {
    let mut random = Random::new(15);
    assert_keeps_answers(
        (0..100)
            .map(|round| Problem::Hamiltonian(random_graph(&mut random, 6, round % 2 == 0, false))),
        Target::Tsp,
    );
}

#[test]
fn an_invalid_certificate_is_not_carried_back() {
    let budget = Budget::default();
    let chain = reduce(
        &Problem::Sat(formula("(x ∨ y) ∧ ¬x")),
        Target::Clique,
        &budget,
    )
    .unwrap();
    assert!(
        chain[0]
            .carry_back(&Certificate::Members(vec![0, 2]), &budget)
            .is_err()
    );
    assert!(
        chain[0]
            .carry_back(&Certificate::Members(vec![1, 9]), &budget)
            .is_err()
    );
}

#[test]
fn a_tableau_exists_exactly_when_the_machine_accepts_in_time() {
    let mut random = Random::new(16);
    let budget = Budget::default();
    let mut yes = 0;
    let mut no = 0;
    for round in 0..80 {
        let mut text = format!(
            "start p; accept f; blank B; alphabet a, b{}",
            ["", "; tape one-way"][round % 2]
        );
        for _ in 0..9 {
            let from = *random.pick(&["p", "q"]);
            let to = *random.pick(&["p", "q", "q", "f"]);
            let read = *random.pick(&["a", "b", "B"]);
            let write = *random.pick(&["a", "B"]);
            let shift = *random.pick(&["L", "R", "S"]);
            text += &format!("; {from} -> {to} : {read} / {write}, {shift}");
        }
        let machine = Tm::parse(&text, &budget).unwrap().value;
        let input = Word::of_chars(random.pick::<&str>(&["", "a", "b", "ab", "bba"]));
        let steps = random.below(5);
        let expected = run(
            &machine,
            &input,
            RunOptions::default().steps(steps),
            &budget,
        )
        .unwrap()
        .verdict()
        .proved()
            == Some(true);
        let tableau = cook(&machine, &input, steps, &budget).unwrap();
        let found = solved(&Problem::Sat(tableau.formula()));
        assert_eq!(found.is_some(), expected, "{text} on {input} in {steps}");
        if expected {
            yes += 1;
        } else {
            no += 1;
        }
        let Some(Certificate::Assignment(values)) = found else {
            continue;
        };
        let rows = tableau.tableau(&values);
        assert!(machine.is_accepting(rows[steps].state));
        for pair in rows
            .windows(2)
            .filter(|pair| !machine.is_accepting(pair[0].state))
        {
            let at = (pair[0].head - tableau.positions().start()) as usize;
            let moves = machine.choices(pair[0].state, [pair[0].cells[at]].into_iter());
            assert!(
                moves
                    .iter()
                    .any(|made| made.to == pair[1].state
                        && made.actions[0].write == pair[1].cells[at])
            );
        }
    }
    assert!(yes >= 10 && no >= 10, "{yes} yes, {no} no");
}

#[test]
fn a_tableau_lets_an_lba_accept_as_it_steps_past_an_end_marker() {
    let budget = Budget::default();
    for moves in [
        "p -> p : a -> R; p -> f : > -> R",
        "p -> p : a -> L; p -> f : < -> L",
    ] {
        let body = format!("start p; accept f; {moves}");
        let machine = Tm::parse_with(&body, TapeKind::Bounded, &|_| unreachable!(), &budget)
            .unwrap()
            .value;
        for bound in 0..4 {
            let formula = cook(&machine, &Word::of_chars("a"), bound, &budget)
                .unwrap()
                .formula();
            assert_eq!(
                solved(&Problem::Sat(formula)).is_some(),
                bound >= 2,
                "{moves} in {bound}"
            );
        }
    }
}
