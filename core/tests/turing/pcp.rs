use deltahat_core::turing::{self, Pcp, Solution, Tile};
use deltahat_core::{Bound, Budget, Language, Limit, Limits, Random, Recorder, Symbol, Word};

use crate::notation::AWKWARD;
use crate::support::*;

fn solve(problem: &Pcp, most_tiles: usize) -> Solution {
    let mut limits = Limits::default();
    limits.set(Limit::Search, 20_000);
    turing::solve(
        problem,
        most_tiles,
        &Budget::new(limits),
        &mut Recorder::off(),
    )
    .unwrap()
}

fn random_problem(random: &mut Random) -> Pcp {
    let halves = &words(2)[usize::from(random.chance(70))..];
    let mut tile = |_| {
        let top = random.pick(halves).clone();
        let others: Vec<&Word> = halves.iter().filter(|other| **other != top).collect();
        Tile {
            bottom: (*random.pick(&others)).clone(),
            top,
        }
    };
    Pcp::new((0..3).map(&mut tile).collect())
        .unwrap()
        .with_modified(random.chance(40))
}

/// The first match among all rows of at most `most_tiles`.
fn brute_force(problem: &Pcp, most_tiles: usize) -> Option<Vec<usize>> {
    let indices: deltahat_core::Alphabet = ('0'..).take(problem.tiles().len()).collect();
    let rows = indices.words(most_tiles).skip(1).map(|row| {
        row.iter()
            .map(|s| s.as_str().parse().unwrap())
            .collect::<Vec<_>>()
    });
    rows.filter(|row| row[0] == 0 || !problem.is_modified())
        .find(|row| {
            let spelled = problem.spell(row);
            spelled.top == spelled.bottom
        })
}

#[test]
fn solutions_are_shortest_and_proofs_are_sound() {
    let mut random = Random::new(20);
    let mut seen = [0; 2];
    for _ in 0..250 {
        let problem = random_problem(&mut random);
        match (solve(&problem, 5), brute_force(&problem, 5)) {
            (Solution::Match(row), Some(first)) if row == first => seen[1] += 1,
            (Solution::None(_), None) => seen[0] += 1,
            (Solution::Unknown(_), None) => {}
            (found, expected) => panic!("{problem}gave {found:?}, not {expected:?}"),
        }
    }
    assert!(seen.iter().all(|&count| count > 15), "{seen:?}");
}

#[test]
fn the_plain_problem_has_a_match_just_when_the_modified_one_has() {
    let mut random = Random::new(21);
    let mut seen = [0; 2];
    for _ in 0..400 {
        let modified = random_problem(&mut random).with_modified(true);
        let plain = turing::to_pcp(&modified, &Budget::default()).unwrap();
        match (solve(&modified, 6), solve(&plain, 7)) {
            (Solution::Match(row), Solution::Match(longer)) if longer.len() == row.len() + 1 => {
                seen[1] += 1
            }
            (
                Solution::None(_) | Solution::Unknown(_),
                Solution::None(_) | Solution::Unknown(_),
            ) => seen[0] += 1,
            disagreement => panic!("{modified}gave {disagreement:?}"),
        }
    }
    assert!(seen.iter().all(|&count| count > 15), "{seen:?}");
}

#[test]
fn a_machine_accepts_just_when_its_tiles_match() {
    let mut random = Random::new(22);
    let mut seen = [0; 2];
    let budget = Budget::default();
    for _ in 0..80 {
        let machine = random_machine(
            Shape {
                tapes: 1,
                heads: 1,
                ..random_shape(&mut random)
            },
            &mut random,
        );
        let word = random.pick(&words(2)).clone();
        let Some((accepted, _)) = oracle(&machine, &word, 8) else {
            continue;
        };
        seen[usize::from(accepted)] += 1;
        let problem = turing::to_mpcp(&machine, &word, &budget, &mut Recorder::off()).unwrap();
        let found = solve(&problem, usize::MAX);
        assert!(
            matches!(
                (&found, accepted),
                (Solution::Match(_), true) | (Solution::None(_), false)
            ),
            "{machine} on {word}"
        );
    }
    assert!(seen.iter().all(|&count| count > 10), "{seen:?}");
}

#[test]
fn the_grammar_is_ambiguous_just_when_there_is_a_match() {
    use deltahat_core::grammar::{GrammarBuilder, Letter};
    let mut random = Random::new(23);
    let mut seen = [0; 2];
    let budget = Budget::default();
    for _ in 0..80 {
        let problem = random_problem(&mut random).with_modified(false);
        let grammar = turing::to_ambiguous_grammar(&problem, &budget).unwrap();
        // Each half is unambiguous, as the indices fix the derivation; so ambiguity is a shared
        // word.
        let [tops, bottoms] = ["A", "B"].map(|half| {
            let mut builder = GrammarBuilder::new(grammar.alphabet().clone(), &budget);
            let copies = builder.include(&grammar).unwrap();
            let start = builder.fresh("Half");
            let half = grammar
                .variables()
                .position(|variable| grammar.name(variable) == half)
                .unwrap();
            builder
                .rule(start, [Letter::Variable(copies[half])])
                .unwrap();
            builder.build(start).unwrap().words(5, &budget).unwrap()
        });
        let shared = tops.iter().any(|word| bottoms.contains(word));
        let expected =
            brute_force(&problem, 4).map(|row| row.len() + problem.spell(&row).top.len() <= 5);
        assert!(
            if shared {
                expected.is_some()
            } else {
                expected != Some(true)
            },
            "{problem}"
        );
        seen[usize::from(shared)] += 1;
    }
    assert!(seen.iter().all(|&count| count > 5), "{seen:?}");
}

#[test]
fn tiles_read_back_and_have_several_spellings() {
    let mut random = Random::new(24);
    let budget = Budget::default();
    let read = |text: &str| {
        Pcp::parse(text, &budget)
            .unwrap_or_else(|error| panic!("{error} in\n{text}"))
            .value
    };
    for _ in 0..300 {
        let symbols = [&AWKWARD[..], &["1", ".", ":", "a"]].concat();
        let mut half = || {
            (0..random.below(3))
                .map(|_| Symbol::from(*random.pick(&symbols)))
                .collect()
        };
        let problem = Pcp::new(
            (0..2)
                .map(|_| Tile {
                    top: half(),
                    bottom: half(),
                })
                .collect(),
        )
        .unwrap();
        assert_eq!(read(&problem.to_string()), problem);
    }
    for spelling in [
        "(a, ab); (b, ε)",
        "[a / ab]; [b / ε]",
        "1:(a/ab); 2) (b/ε)",
        "A = {a, b}; B = [ab, ε]",
        "A = a, b\nB = ab, ε",
        "// tiles\n1: a / ab // first; one\n2: b/\"\";; // end",
    ] {
        assert_eq!(read(spelling), read("a / ab; b / ε"));
    }
    assert_eq!(read("(a / a); a / (").tiles()[0].top, Word::of_chars("(a"));
    assert_eq!(read("(a) / (b)").tiles()[0].top, Word::of_chars("(a)"));
    assert!(Pcp::parse("A = a ba; B = ab a", &budget).is_err());
}

#[test]
fn meeting_in_the_middle_finds_a_shortest_match() {
    let mut random = Random::new(25);
    let mut met = 0;
    let mut limits = Limits::default();
    limits.set(Limit::Search, 4);
    let tight = Budget::new(limits);
    for _ in 0..3000 {
        let mut half = || random.pick(&words(3)[1..]).clone();
        let tiles = (0..4)
            .map(|_| Tile {
                top: half(),
                bottom: half(),
            })
            .collect();
        let problem = Pcp::new(tiles).unwrap().with_modified(random.chance(30));
        match (
            turing::solve(&problem, 9, &tight, &mut Recorder::off()).unwrap(),
            solve(&problem, 9),
        ) {
            (Solution::Match(row), Solution::Match(shortest)) if row.len() == shortest.len() => {
                let spelled = problem.spell(&row);
                assert!(spelled.top == spelled.bottom && (row[0] == 0 || !problem.is_modified()));
                met += usize::from(row.len() > 3);
            }
            (Solution::Unknown(Bound::Count(tiles, _)), Solution::Match(shortest)) => {
                assert!(tiles < shortest.len())
            }
            (
                Solution::Unknown(_) | Solution::None(_),
                Solution::Unknown(_) | Solution::None(_),
            ) => {}
            disagreement => panic!("{problem}gave {disagreement:?}"),
        }
    }
    assert!(met > 5, "{met}");
}

#[test]
fn three_small_tiles_need_a_row_of_seventy_five() {
    let problem = Pcp::parse("100 / 1; 0 / 100; 1 / 0", &Budget::default())
        .unwrap()
        .value;
    let found = solve(&problem, usize::MAX);
    assert!(
        matches!(&found, Solution::Match(row) if row.len() == 75),
        "{found:?}"
    );
}
