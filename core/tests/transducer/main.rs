//! Moore and Mealy machines against their runs on all short inputs.

mod textbook;

use std::collections::BTreeSet;

use deltahat_core::transducer::{
    Mealy, Moore, Transducer, first_difference, minimize, run, to_mealy, to_moore,
};
use deltahat_core::{Alphabet, Budget, Random, Recorder, StateId, StateNames, Symbol, Word};

fn random_mealy(
    random: &mut Random,
    names: StateNames,
    inputs: &Alphabet,
    outputs: &[Word],
) -> Mealy {
    let len = names.len();
    let delta = |_, _| {
        random.chance(92).then(|| {
            (
                StateId::new(random.below(len)),
                random.pick(outputs).clone(),
            )
        })
    };
    Mealy::new(inputs.clone(), names, StateId::new(len / 2), delta).unwrap()
}

fn small_mealy(random: &mut Random) -> Mealy {
    let names = StateNames::numbered(1 + random.below(4));
    let outputs = ["0", "0", "0", "0", "", "01"].map(Word::of_chars);
    random_mealy(random, names, &Alphabet::of_chars("ab"), &outputs)
}

fn small_moore(random: &mut Random) -> Moore {
    let moves = small_mealy(random);
    let outputs = ["0", "0", "1", ""].map(Word::of_chars);
    let delta = |state, symbol| moves.next(state, symbol).map(|(to, _)| to);
    let alphabet = moves.alphabet().clone();
    let names = moves.states().clone();
    Moore::new(
        alphabet,
        names,
        moves.start(),
        |_| random.pick(&outputs).clone(),
        delta,
    )
    .unwrap()
}

/// How much of `input` is read, and what is written.
fn behaviour(machine: &impl Transducer, input: &[Symbol]) -> (usize, Word) {
    let run = run(machine, input, &Budget::default()).unwrap();
    (run.states.len(), run.output)
}

#[test]
fn conversions_keep_the_output() {
    let mut random = Random::new(1);
    let budget = Budget::default();
    for _ in 0..100 {
        let mealy = small_mealy(&mut random);
        let moore = small_moore(&mut random);
        let split = to_moore(&mealy, &budget).unwrap();
        let joined = to_mealy(&moore, &budget).unwrap();
        for input in mealy.alphabet().words(4) {
            assert_eq!(behaviour(&split, &input), behaviour(&mealy, &input));
            let (read, written) = behaviour(&joined, &input);
            assert_eq!(
                behaviour(&moore, &input),
                (read, moore.output(moore.start()).concat(&written))
            );
        }
        // Only the start state can be entered with an output other than its own.
        assert!(to_moore(&joined, &budget).unwrap().states().len() <= moore.states().len() + 1);
    }
}

fn assert_minimal(machine: &impl Transducer) {
    let minimal = minimize(machine, &Budget::default(), &mut Recorder::off()).unwrap();
    let inputs: Vec<Word> = machine.alphabet().words(4).collect();
    assert!(
        inputs
            .iter()
            .all(|input| behaviour(&minimal, input) == behaviour(machine, input))
    );
    let mut futures = BTreeSet::new();
    for prefix in machine.alphabet().words(3) {
        let before = run(machine, &prefix, &Budget::default()).unwrap();
        let Some(&state) = before.states.get(prefix.len()) else {
            continue;
        };
        let future = inputs
            .iter()
            .map(|input| behaviour(machine, &prefix.concat(input)));
        let future = future
            .map(|(read, written)| (read - prefix.len(), written[before.output.len()..].to_vec()));
        futures.insert((
            machine.state_output(state).cloned(),
            future.collect::<Vec<_>>(),
        ));
    }
    assert_eq!(minimal.states().len(), futures.len());
}

#[test]
fn a_minimal_machine_has_a_state_for_each_future() {
    let mut random = Random::new(2);
    for _ in 0..60 {
        assert_minimal(&small_mealy(&mut random));
        assert_minimal(&small_moore(&mut random));
    }
}

#[test]
fn minimising_with_and_without_rounds_gives_one_machine() {
    let mut random = Random::new(5);
    let budget = Budget::default();
    let outputs = ["0", "0", "0", "1"].map(Word::of_chars);
    for round in 0..200 {
        let inputs = Alphabet::of_chars(if round % 2 == 0 { "a" } else { "ab" });
        let mealy = random_mealy(
            &mut random,
            StateNames::numbered(1 + round % 20),
            &inputs,
            &outputs,
        );
        assert_eq!(
            minimize(&mealy, &budget, &mut Recorder::off()),
            minimize(&mealy, &budget, &mut Recorder::on())
        );
        let moore = to_moore(&mealy, &budget).unwrap();
        assert_eq!(
            minimize(&moore, &budget, &mut Recorder::off()),
            minimize(&moore, &budget, &mut Recorder::on())
        );
    }
}

#[test]
fn a_label_that_looks_like_a_range_earns_a_warning() {
    let warnings = |label| {
        Mealy::parse(
            &format!("start p; p -> p : {label} / 1"),
            &Budget::default(),
        )
        .unwrap()
        .warnings
    };
    assert_eq!(
        ["0-9", "'0-9'", "00, 01"].map(|label| warnings(label).len()),
        [1, 0, 0]
    );
}

#[test]
fn the_first_difference_is_the_first() {
    fn check(one: &impl Transducer, other: &impl Transducer) {
        let expected = one
            .alphabet()
            .words(7)
            .find(|input| behaviour(one, input) != behaviour(other, input));
        assert_eq!(
            first_difference(one, other, &Budget::default(), &mut Recorder::off()).unwrap(),
            expected
        );
    }
    let mut random = Random::new(3);
    for _ in 0..100 {
        let mealy = small_mealy(&mut random);
        check(&mealy, &small_mealy(&mut random));
        check(&mealy, &to_moore(&mealy, &Budget::default()).unwrap());
        check(&small_moore(&mut random), &small_moore(&mut random));
    }
}

#[test]
fn a_printed_machine_reads_back() {
    let mut random = Random::new(4);
    let budget = Budget::default();
    let awkward = [
        "q0", "out", "output", "λ", "start", "a b", "{p,q}", "(p,q)", "(p)", "/", "'", "ε", "01",
        "=", ",", "-", "#", "end", "Σ", "0..9", "state",
    ];
    for _ in 0..300 {
        let mut some = |count| {
            (0..count)
                .map(|_| *random.pick(&awkward))
                .collect::<Vec<_>>()
        };
        let names = StateNames::listed(some(3));
        let inputs = some(2).into_iter().collect();
        let outputs = [0, 1, 2].map(|len| some(len).into_iter().map(Symbol::new).collect());
        let mealy = random_mealy(&mut random, names, &inputs, &outputs);
        assert_eq!(
            Mealy::parse(&mealy.to_string(), &budget).map(|read| read.value),
            Ok(mealy.clone()),
            "{mealy}"
        );
        let moore = minimize(
            &to_moore(&mealy, &budget).unwrap(),
            &budget,
            &mut Recorder::off(),
        )
        .unwrap();
        assert_eq!(
            Moore::parse(&moore.to_string(), &budget).map(|read| read.value),
            Ok(moore.clone()),
            "{moore}"
        );
    }
}

#[test]
fn the_notations_agree() {
    let budget = Budget::default();
    let mealy = |text: &str| {
        Mealy::parse(text, &budget)
            .unwrap_or_else(|error| panic!("{text}: {error}"))
            .value
    };
    let arrows = mealy("start p; p -> q : 00, 01 / 1; q -> p : 00/ε, 01/10");
    for text in [
        "   00 01\n-> p q/1 q / 1\nq p/ε p/10",
        "| | 00 | 01 |\n| -> p | q,1 | (q, 1) |\n| q | p, ε | p/10 |",
        "start p; δ(p, 00) = q / 1; δ(p, 01) = (q, 1); δ(q, 00) = p; λ(q, 00) = ε; q -> p : 01 / \
         1 0",
    ] {
        assert_eq!(mealy(text), arrows, "{text}");
    }
    let moore = |text: &str| {
        Moore::parse(text, &budget)
            .unwrap_or_else(|error| panic!("{text}: {error}"))
            .value
    };
    let arrows = moore("start e; output e = 'even'; output o = 'odd'; e -> o : 1; o -> e : 1");
    for text in [
        "outputs even, odd\n 1 out\n-> e o even\no e odd",
        "start e; δ(e, 1) = o; δ(o, 1) = e; λ(e) = 'even'; λ(o) = 'odd'",
    ] {
        assert_eq!(moore(text), arrows, "{text}");
    }
}

#[test]
fn mistakes_have_a_place_and_a_hint() {
    let budget = Budget::default();
    let mealy = [
        "p -> p : a",
        "δ(p, a) = p",
        "p -> p : a/0, a/1",
        "p -> p : ε/0",
        "p -> p : 0/1 1/0",
        "accept p",
    ];
    let moore = [
        "p -> p : a / 1",
        "output p = 0; output p = 1",
        "output p",
        "outputs 0; output p = 1",
    ];
    let mealy = mealy.map(|text| Mealy::parse(&format!("start p; {text}"), &budget).unwrap_err());
    let moore = moore.map(|text| Moore::parse(&format!("start p; {text}"), &budget).unwrap_err());
    for error in mealy.iter().chain(&moore) {
        assert!(error.span.is_some() && error.hint.is_some(), "{error}");
    }
}
