use deltahat_core::turing::{self, Ending, RunOptions, TapeKind, Tm};
use deltahat_core::{Bound, Budget, Language, Limit, Limits, Random, Word};

use crate::support::*;

#[test]
fn runs_agree_with_a_plain_simulator() {
    let mut random = Random::new(1);
    let mut decided = 0;
    for _ in 0..300 {
        let machine = random_machine(random_shape(&mut random), &mut random);
        for word in words(2) {
            let run = run_for(&machine, &word, 8);
            match oracle(&machine, &word, 8) {
                Some((accepted, steps)) => {
                    decided += 1;
                    assert_eq!(
                        run.verdict().proved(),
                        Some(accepted),
                        "{machine} on {word}"
                    );
                    assert!(
                        run.steps() == steps || (!accepted && !machine.is_deterministic()),
                        "{machine} on {word}"
                    );
                }
                None => assert!(!run.halted(), "{machine} on {word}"),
            }
            let mut replay = run.replay(&machine);
            while replay.step().is_some() {}
            assert_eq!(
                (replay.now().state(), replay.now().heads()),
                (run.last().state(), run.last().heads())
            );
        }
    }
    assert!(decided > 1000);
}

#[test]
fn the_flat_table_makes_the_same_moves_as_single_steps() {
    let mut random = Random::new(2);
    let budget = Budget::default();
    let mut long = 0;
    for round in 0..400 {
        let machine = random_machine(
            Shape {
                kind: KINDS[round % 4],
                ..PLAIN
            },
            &mut random,
        );
        let word = Word::of_chars(
            &["a".repeat(random.below(400)), "b".repeat(random.below(400))].concat(),
        );
        let run = run_for(&machine, &word, 3000);
        let mut slow = run.replay(&machine);
        let mut fast = run.replay(&machine);
        fast.skip_to(usize::MAX, &budget).unwrap();
        while slow.step().is_some() {}
        long += usize::from(run.steps() > 300);
        for other in [fast.now(), run.last()] {
            let summary = |now: &turing::Configuration| {
                (
                    now.state(),
                    now.heads()[0],
                    now.space(),
                    now.output(&machine),
                )
            };
            assert_eq!(summary(slow.now()), summary(other), "{machine}");
        }
    }
    assert!(long > 40);
}

#[test]
fn a_machine_proved_to_loop_keeps_running() {
    let mut random = Random::new(3);
    let budget = Budget::default();
    let mut repeats = 0;
    let mut drifts = 0;
    for _ in 0..500 {
        let machine = random_machine(
            Shape {
                deterministic: true,
                ..random_shape(&mut random)
            },
            &mut random,
        );
        let word = random.pick(&words(4)).clone();
        let run = turing::run(&machine, &word, RunOptions::modest(&machine, 0), &budget).unwrap();
        assert!(machine.tape_kind() != TapeKind::Bounded || run.verdict().proved().is_some());
        if !run.loops() {
            continue;
        }
        let next = |moment: &Moment| moment.successors(&machine).pop();
        let moments: Vec<_> = std::iter::successors(Some(Moment::first(&machine, &word)), next)
            .take(run.steps() + 80)
            .collect();
        assert_eq!(moments.len(), run.steps() + 80, "{machine} halts on {word}");
        if let Ending::Repeats { since } = run.ending() {
            assert!(moments[since] == moments[run.steps()]);
            assert!(
                since == 0 || moments[since - 1] != moments[run.steps() - 1],
                "an earlier repetition was missed"
            );
            repeats += 1;
        } else {
            drifts += 1;
        }
    }
    assert!(repeats > 10 && drifts > 10);
}

#[test]
fn a_sweep_towards_a_distant_symbol_is_not_a_loop() {
    let machine = parse("start p; accept f; p -> p : _ / _, R; p -> f : a / a, S");
    let word = Word::of_chars(&format!("{}a", "_".repeat(5000)));
    let run = turing::run(&machine, &word, RunOptions::default(), &Budget::default()).unwrap();
    assert_eq!((run.ending(), run.steps()), (Ending::Accepted, 5001));
}

#[test]
fn the_five_state_busy_beaver_takes_its_known_steps() {
    let machine = parse(
        "blank 0
               0        1
         -> A  (B,1,R)  (C,1,L)
            B  (C,1,R)  (B,1,R)
            C  (D,1,R)  (E,0,L)
            D  (A,1,L)  (D,1,L)
            E  (H,1,R)  (A,0,L)
          * H  -        -",
    );
    let run = turing::run(
        &machine,
        &Word::empty(),
        RunOptions::default(),
        &Budget::default(),
    )
    .unwrap();
    let ones = run
        .last()
        .output(&machine)
        .iter()
        .filter(|symbol| symbol.as_str() == "1")
        .count();
    assert_eq!(
        (run.ending(), run.steps(), ones),
        (Ending::Accepted, 47_176_870, 4098)
    );
}

/// Sweeps from end to end, adding a symbol at each, which no proof here covers.
const BOUNCER: &str =
    "start r; r -> r : a / a, R; r -> l : _ / a, L; l -> l : a / a, L; l -> r : _ / a, R";

#[test]
fn growth_without_a_proof_ends_as_unknown() {
    let mut limits = Limits::default();
    limits.set(Limit::WordLength, 200);
    let run = turing::run(
        &parse(BOUNCER),
        &Word::empty(),
        RunOptions::default(),
        &Budget::new(limits),
    )
    .unwrap();
    assert_eq!(
        run.ending(),
        Ending::Unfinished(Bound::Count(200, "tape cells"))
    );
    assert_eq!(
        parse(BOUNCER)
            .contains(&Word::empty(), &Budget::default())
            .unwrap()
            .proved(),
        None
    );
}

#[test]
fn a_looping_branch_does_not_starve_an_accepting_one() {
    let machine = parse(
        "start p; accept f; δ(p, _) = {(p, x, R), (q, _, L)}; q -> r : x / x, L; r -> f : x / x, L",
    );
    assert_eq!(run_for(&machine, &Word::empty(), 1000).steps(), 5);
}

#[test]
fn dovetailing_matches_running_round_by_round() {
    let mut random = Random::new(4);
    let budget = Budget::default();
    for _ in 0..30 {
        let machine: Tm = random_machine(PLAIN, &mut random);
        let trials = turing::dovetail(&machine, 100, 20, &budget).unwrap();
        assert_eq!(trials.len(), 20);
        for (index, (trial, word)) in trials.iter().zip(words(4)).enumerate() {
            let first = (index + 1..=20)
                .find(|&round| oracle(&machine, &word, round).is_some_and(|(yes, _)| yes));
            assert_eq!((&trial.word, trial.printed), (&word, first));
        }
    }
}

#[test]
fn a_queue_recognises_a_word_twice() {
    let body = "start p; accept by empty queue; p -> p : a, ε / A; p -> p : b, ε / B; p -> q : ε, \
                ε / ε
                q -> q : a, A / ε; q -> q : b, B / ε";
    let budget = Budget::default();
    let machine = turing::PostMachine::parse(body, &budget).unwrap().value;
    assert_eq!(
        turing::PostMachine::parse(&machine.to_string(), &budget)
            .unwrap()
            .value,
        machine
    );
    for word in words(6) {
        let (first, second) = word.split_at(word.len() / 2);
        assert_eq!(
            machine.contains(&word, &budget).unwrap().proved(),
            Some(first == second),
            "{word}"
        );
    }
}
