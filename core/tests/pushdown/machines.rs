use deltahat_core::finite::random_dfa;
use deltahat_core::pushdown::*;
use deltahat_core::{Recorder, grammar};

use super::*;

#[test]
fn the_search_agrees_with_brute_force_and_its_runs_replay() {
    let budget = Budget::default();
    let mut decided = [0, 0];
    for pda in pdas(1, 200) {
        for word in ab().words(3) {
            let found = run(&pda, &word, usize::MAX, &budget).unwrap();
            let mut configuration = pda.initial();
            for index in &found.moves {
                assert!(
                    pda.choices(&configuration, &word).contains(index),
                    "{pda}{word}"
                );
                configuration.apply(&pda.moves()[*index]);
            }
            assert_eq!(
                (found.moves.len(), configuration.read()),
                (found.steps, found.read)
            );
            assert_eq!(
                pda.accepts_in(&configuration, &word),
                found.accepted,
                "{pda}{word}"
            );
            if let Some(shortest) = brute_force(&pda, &word) {
                assert_eq!(
                    found.accepted.then_some(found.steps),
                    shortest,
                    "{pda}{word}"
                );
                decided[usize::from(found.accepted)] += 1;
            }
        }
    }
    assert!(decided.iter().all(|&count| count > 300), "{decided:?}");
}

#[test]
fn an_exponentially_long_run_is_counted_without_being_made() {
    let doubling: String = (0..40)
        .map(|n| format!("q -> q : ε, A{n} / A{0} A{0}\n", n + 1))
        .collect();
    let pda = parse(&format!(
        "start q; stack A0; accept by empty stack; q -> q : ε, A40 / ε\n{doubling}"
    ));
    let found = run(&pda, &[], 5, &Budget::default()).unwrap();
    assert_eq!(
        (found.accepted, found.steps as u64, found.moves.len()),
        (true, (1 << 41) - 1, 5)
    );
}

#[test]
fn conversions_keep_the_language() {
    let budget = Budget::default();
    for pda in pdas(2, 100) {
        let expected = members(&pda);
        let off = &mut Recorder::off();
        let by_state = by_final_state(&pda, &budget, off).unwrap();
        let by_stack = by_empty_stack(&pda, &budget, off).unwrap();
        assert!(
            *by_stack.acceptance() == Acceptance::EmptyStack
                && *by_state.acceptance() != Acceptance::EmptyStack
        );
        assert_eq!(
            members(if by_state == pda {
                &by_stack
            } else {
                &by_state
            }),
            expected,
            "{pda}"
        );
        assert_eq!(
            BTreeSet::from_iter(pda.words(LONGEST, &budget).unwrap()),
            expected,
            "{pda}"
        );
    }
}

#[test]
fn grammars_and_automata_become_machines_for_the_same_language() {
    let budget = Budget::default();
    let mut random = Random::new(3);
    for grammar in grammars(3, 50) {
        let expected = members(&grammar);
        let off = &mut Recorder::off();
        let pda = from_grammar(&grammar, &budget, off).unwrap();
        assert_eq!(members(&pda), expected, "{grammar}");
        assert_eq!(
            members(&from_greibach(&grammar, &budget, off).unwrap()),
            expected,
            "{grammar}"
        );
        assert_eq!(
            members(&pda.to_grammar(&budget).unwrap()),
            expected,
            "{grammar}"
        );
        let dfa = random_dfa(3, &ab(), &mut random, &budget).unwrap();
        let pda = from_automaton(&dfa.to_nfa(&budget).unwrap(), &budget, off).unwrap();
        assert_eq!((members(&pda), clashes(&pda).next()), (members(&dfa), None));
    }
}

#[test]
fn a_long_push_among_many_states_gives_a_small_grammar() {
    let budget = Budget::default();
    let dfa = random_dfa(6, &ab(), &mut Random::new(4), &budget).unwrap();
    let grammar = grammar::Grammar::parse("S -> AAAAAAAAAAAA\nA -> a | b | ε", &budget)
        .unwrap()
        .value;
    let both = grammar_intersection(&grammar, &dfa, &budget, &mut Recorder::off()).unwrap();
    assert!(both.rules().len() < 1000);
    assert_eq!(members(&both), members(&dfa));
}

#[test]
fn a_clash_is_a_configuration_with_two_moves() {
    for pda in pdas(5, 400) {
        let moves = pda.moves();
        let clash = |one: &Move, other: &Move| {
            one.from == other.from
                && (one.read.is_none() || other.read.is_none() || one.read == other.read)
                && (one.pop.starts_with(&other.pop) || other.pop.starts_with(&one.pop))
        };
        let pairs = (0..moves.len())
            .flat_map(|first| (first + 1..moves.len()).map(move |second| (first, second)));
        let mut found: Vec<_> = clashes(&pda).collect();
        found.sort_unstable();
        assert_eq!(
            found,
            pairs
                .filter(|&(first, second)| clash(&moves[first], &moves[second]))
                .collect::<Vec<_>>()
        );
    }
}

#[test]
fn the_complement_of_a_deterministic_machine_is_deterministic_and_right() {
    let budget = Budget::default();
    for mut pda in pdas(6, 300) {
        while let Some((_, second)) = { clashes(&pda).next() } {
            let mut moves = pda.moves().to_vec();
            moves.remove(second);
            pda = Pda::new(
                pda.states().clone(),
                pda.start(),
                pda.bottom().cloned(),
                pda.acceptance().clone(),
                moves,
            )
            .unwrap();
        }
        let opposite = complement(&pda, &ab(), &budget, &mut Recorder::off()).unwrap();
        assert_eq!(clashes(&opposite).next(), None, "{pda}");
        for word in ab().words(3) {
            let accepts = |pda: &Pda| run(pda, &word, 0, &budget).unwrap().accepted;
            assert_ne!(accepts(&pda), accepts(&opposite), "{pda}{word}");
        }
    }
}
