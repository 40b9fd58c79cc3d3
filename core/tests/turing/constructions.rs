use std::collections::BTreeMap;

use deltahat_core::finite::random_dfa;
use deltahat_core::pushdown::{Acceptance, Move, Pda};
use deltahat_core::turing::{self, Code, Rule, TapeKind, Tm};
use deltahat_core::{
    Alphabet, Budget, Language, Random, Recorder, Result, StateId, StateNames, Symbol, Word,
};

use crate::support::*;

/// Long enough for any of the simulations of a run of `SHORT` steps.
const LONG: usize = 200_000;
const SHORT: usize = 6;

/// The answer, if every branch soon halts.
fn answer(machine: &Tm, word: &[Symbol]) -> Option<bool> {
    let next = |level: Vec<Moment>, _| {
        level
            .iter()
            .flat_map(|moment| moment.successors(machine))
            .collect()
    };
    let still_running = (0..=SHORT).fold(vec![Moment::first(machine, &word.into())], next);
    early_answer(machine, word).filter(|_| still_running.is_empty())
}

/// The answer, if one branch soon accepts or every branch soon halts.
fn early_answer(machine: &Tm, word: &[Symbol]) -> Option<bool> {
    oracle(machine, &word.into(), SHORT).map(|(accepted, _)| accepted)
}

fn built(build: impl FnOnce(&Budget, &mut Recorder<Rule>) -> Result<Tm>) -> Tm {
    build(&Budget::default(), &mut Recorder::off()).unwrap()
}

/// Checks `machine` on the words for which `expected` knows the answer, and counts each answer.
fn assert_agrees(
    machine: &Tm,
    max_len: usize,
    seen: &mut [usize; 2],
    expected: impl Fn(&Word) -> Option<bool>,
) {
    for word in words(max_len) {
        if let Some(expected) = expected(&word) {
            seen[usize::from(expected)] += 1;
            assert_eq!(
                run_for(machine, &word, LONG).verdict().proved(),
                Some(expected),
                "on {word}"
            );
        }
    }
}

/// Does `trial` for several seeds, and makes sure that both answers came up often.
fn repeat(times: u64, trial: impl Fn(&mut Random, &mut [usize; 2])) {
    let mut seen = [0; 2];
    (0..times).for_each(|seed| trial(&mut Random::new(seed), &mut seen));
    assert!(seen.iter().all(|&count| count >= 10), "{seen:?}");
}

fn one_head(random: &mut Random) -> Tm {
    random_machine(
        Shape {
            tapes: 1,
            heads: 1,
            ..random_shape(random)
        },
        random,
    )
}

/// Yes if any is, no if all are no.
fn any(answers: impl IntoIterator<Item = Option<bool>>) -> Option<bool> {
    let answers: Vec<_> = answers.into_iter().collect();
    if answers.contains(&Some(true)) {
        Some(true)
    } else {
        (!answers.contains(&None)).then_some(false)
    }
}

fn both(first: Option<bool>, second: Option<bool>) -> Option<bool> {
    if first? { second } else { Some(false) }
}

#[test]
fn one_tape_does_the_work_of_several() {
    repeat(16, |random, seen| {
        let machine = random_machine(random_shape(random), random);
        let single = built(|budget, working| turing::single_tape(&machine, budget, working));
        assert_eq!((single.heads(), single.tape_kind()), (1, TapeKind::TwoWay));
        assert!(single.is_deterministic() || !machine.is_deterministic());
        assert_agrees(&single, 3, seen, |word| answer(&machine, word));
        if machine.is_deterministic() && machine.tape_kind() == TapeKind::TwoWay {
            for word in words(3)
                .iter()
                .filter(|word| answer(&machine, word).is_some())
            {
                let [before, after] =
                    [&machine, &single].map(|tm| run_for(tm, word, LONG).last().output(tm));
                assert_eq!(before, after);
            }
        }
    });
}

#[test]
fn tape_ends_are_simulated_by_markers() {
    repeat(100, |random, seen| {
        let machine = one_head(random);
        assert_agrees(
            &built(|b, w| turing::single_tape(&machine, b, w)),
            2,
            seen,
            |word| answer(&machine, word),
        );
    });
}

#[test]
fn determinising_keeps_the_language_and_halting() {
    repeat(24, |random, seen| {
        let tapes = 1 + usize::from(random.chance(15));
        let machine = random_machine(
            Shape {
                deterministic: false,
                tapes,
                heads: tapes,
                ..PLAIN
            },
            random,
        );
        let deterministic = built(|budget, working| turing::determinize(&machine, budget, working));
        assert!(deterministic.is_deterministic());
        assert_agrees(&deterministic, 2, seen, |word| early_answer(&machine, word));
        for word in words(2)
            .iter()
            .filter(|word| answer(&machine, word).is_some())
        {
            assert!(run_for(&deterministic, word, LONG).halted());
        }
    });
}

#[test]
fn boolean_operations_follow_their_operands() {
    repeat(24, |random, seen| {
        let one = one_head(random);
        let other = one_head(random);
        let union = built(|budget, working| turing::union(&one, &other, budget, working));
        assert_agrees(&union, 2, seen, |word| {
            any([early_answer(&one, word), early_answer(&other, word)])
        });
        let intersection =
            built(|budget, working| turing::intersection(&one, &other, budget, working));
        assert_agrees(&intersection, 2, seen, |word| {
            both(answer(&one, word), answer(&other, word))
        });
        let swapped = built(|budget, working| turing::swap_answers(&one, budget, working));
        assert_agrees(&swapped, 2, seen, |word| {
            answer(&one, word).map(|accepted| !accepted)
        });
    });
}

#[test]
fn an_operand_rejects_symbols_outside_its_alphabet_even_unread() {
    let [only_a, only_b] =
        ["a", "b"].map(|symbol| parse(&format!("start f; accept f; alphabet {symbol}")));
    let uses = |word: &Word, symbol: &str| word.contains(&symbol.into());
    let union = built(|budget, working| turing::union(&only_a, &only_b, budget, working));
    assert_agrees(&union, 3, &mut [0; 2], |word| {
        Some(!(uses(word, "a") && uses(word, "b")))
    });
    let intersection =
        built(|budget, working| turing::intersection(&only_a, &only_b, budget, working));
    assert_agrees(&intersection, 3, &mut [0; 2], |word| Some(word.is_empty()));
}

#[test]
fn two_recognisers_make_a_decider() {
    let parity = "start e; accept f; alphabet a; e -> o : a / a, R; o -> e : a / a, R";
    let even = parse(&format!("{parity}; e -> f : _ / _, S; o -> o : _ / a, R"));
    let odd = parse(&format!("{parity}; o -> f : _ / _, S; e -> e : _ / _, S"));
    let decider = built(|budget, working| turing::decider(&even, &odd, budget, working));
    for word in Alphabet::of_chars("a").words(6) {
        let run = run_for(&decider, &word, LONG);
        assert_eq!(
            (run.halted(), run.verdict().proved()),
            (true, Some(word.len() % 2 == 0))
        );
    }
}

#[test]
fn the_other_closure_constructions_follow_their_definitions() {
    fn in_star(machine: &Tm, word: &[Symbol]) -> Option<bool> {
        let split = |at| both(answer(machine, &word[..at]), in_star(machine, &word[at..]));
        if word.is_empty() {
            Some(true)
        } else {
            any((1..=word.len()).map(split))
        }
    }
    let h = BTreeMap::from([
        ("a".into(), Word::of_chars("ab")),
        ("b".into(), Word::of_chars("a")),
    ]);
    let apply = |word: &Word| -> Word { word.iter().flat_map(|s| h[s].to_vec()).collect() };
    repeat(16, |random, seen| {
        let one = one_head(random);
        let other = one_head(random);
        assert_agrees(
            &built(|b, w| turing::concat(&one, &other, b, w)),
            2,
            seen,
            |word| {
                any((0..=word.len())
                    .map(|at| both(answer(&one, &word[..at]), answer(&other, &word[at..]))))
            },
        );
        assert_agrees(&built(|b, w| turing::star(&one, b, w)), 3, seen, |word| {
            in_star(&one, word)
        });
        assert_agrees(
            &built(|b, w| turing::reverse(&one, b, w)),
            3,
            seen,
            |word| answer(&one, &word.reversed()),
        );
        assert_agrees(
            &built(|b, w| turing::preimage(&one, &h, b, w)),
            2,
            seen,
            |word| answer(&one, &apply(word)),
        );
        assert_agrees(
            &built(|b, w| turing::image(&one, &h, b, w)),
            3,
            seen,
            |word| {
                any(words(3)
                    .iter()
                    .filter(|source| apply(source) == *word)
                    .map(|source| answer(&one, source)))
            },
        );
    });
}

#[test]
fn automata_keep_their_languages() {
    let budget = Budget::default();
    repeat(60, |random, seen| {
        let dfa = random_dfa(3, &Alphabet::of_chars("ab"), random, &budget).unwrap();
        assert_agrees(
            &built(|b, w| turing::from_dfa(&dfa, b, w)),
            3,
            seen,
            |word| dfa.contains(word, &budget).unwrap().proved(),
        );

        let stack_words: Vec<Word> = Alphabet::of_chars("Z_").words(2).collect();
        let mut step = |_| {
            let read = random
                .chance(80)
                .then(|| Symbol::from(*random.pick(&["a", "b"])));
            let pop = random.pick(&stack_words).clone();
            // An ε-move that grew the stack would make the search endless.
            let push = random
                .pick(&stack_words)
                .iter()
                .take(if read.is_some() { 2 } else { pop.len() })
                .cloned()
                .collect();
            Move {
                from: StateId::new(random.below(2)),
                read,
                pop,
                to: StateId::new(random.below(2)),
                push,
            }
        };
        let moves = (0..10).map(&mut step).collect();
        let acceptance = if random.chance(50) {
            Acceptance::EmptyStack
        } else {
            Acceptance::FinalStates(vec![StateId::new(1)])
        };
        let bottom = random.chance(50).then(|| "Z".into());
        let pda = Pda::new(
            StateNames::numbered(2),
            StateId::new(0),
            bottom,
            acceptance,
            moves,
        )
        .unwrap();
        assert_agrees(
            &built(|b, w| turing::from_pda(&pda, b, w)),
            3,
            seen,
            |word| pda.contains(word, &budget).unwrap().proved(),
        );
    });
}

#[test]
fn the_universal_machine_and_decoding_agree_with_direct_runs() {
    let budget = Budget::default();
    let universal = built(turing::universal);
    assert!(universal.is_deterministic());
    repeat(30, |random, seen| {
        let machine = random_machine(
            Shape {
                kind: *random.pick(&KINDS),
                ..PLAIN
            },
            random,
        );
        let code = Code::of(&machine, &budget).unwrap();
        let decoded = Code::read(&code.word(&budget).unwrap(), &budget)
            .unwrap()
            .value
            .machine(&budget)
            .unwrap();
        for word in words(2) {
            let Some((expected, _)) = oracle(&machine, &word, 12) else {
                continue;
            };
            seen[usize::from(expected)] += 1;
            let run = run_for(&universal, &code.with_input(&word, &budget).unwrap(), LONG);
            assert_eq!(
                (run.halted(), run.verdict().proved()),
                (true, Some(expected)),
                "{machine} on {word}"
            );
            let bits = Word::of_chars(&word.text().replace('a', "0").replace('b', "1"));
            assert_eq!(
                run_for(&decoded, &bits, LONG).verdict().proved(),
                Some(expected)
            );
        }
    });
}

#[test]
fn the_universal_machine_takes_any_alphabet_and_rejects_malformed_codes() {
    let budget = Budget::default();
    let universal = built(turing::universal);
    let has_c = parse("start p; accept f; p -> p : a, b -> R; p -> f : c / c, S");
    let code = Code::of(&has_c, &budget).unwrap();
    for word in has_c.alphabet().words(2) {
        let run = run_for(&universal, &code.with_input(&word, &budget).unwrap(), LONG);
        assert_eq!(run.verdict().proved(), Some(word.contains(&"c".into())));
    }
    assert_eq!(
        run_for(
            &universal,
            &Word::of_chars("0101001010 111 0".replace(' ', "").as_str()),
            LONG
        )
        .verdict()
        .proved(),
        Some(true)
    );
    for malformed in [
        "0101001010110",
        "0101001010000",
        "01010010",
        "0101001010110101",
    ] {
        assert!(Code::read(&Word::of_chars(malformed), &budget).is_err());
        let run = run_for(
            &universal,
            &Word::of_chars(&format!("{malformed}1110")),
            LONG,
        );
        assert_eq!((run.halted(), run.verdict().proved()), (true, Some(false)));
    }
}

#[test]
fn the_first_codes_come_in_order() {
    let words: Vec<Word> = turing::first_codes()
        .iter()
        .map(|code| code.word(&Budget::default()).unwrap())
        .collect();
    assert_eq!(words[0].text(), "0101001010");
    assert!(words.len() > 100 && words.is_sorted_by(|one, other| one < other));
}

#[test]
fn the_grammar_of_a_machine_derives_just_its_words() {
    let mut limits = deltahat_core::Limits::default();
    limits.set(deltahat_core::Limit::Search, 1500);
    let budget = Budget::new(limits);
    repeat(24, |random, seen| {
        let machine = random_machine(
            Shape {
                deterministic: random.chance(70),
                ..PLAIN
            },
            random,
        );
        let grammar = turing::to_grammar(&machine, &budget, &mut Recorder::off()).unwrap();
        for word in words(1) {
            let Some((expected, _)) = oracle(&machine, &word, 4) else {
                continue;
            };
            seen[usize::from(expected)] += 1;
            assert_eq!(
                grammar.contains(&word, &budget).unwrap().proved() == Some(true),
                expected,
                "{machine} on {word}"
            );
        }
    });
}
