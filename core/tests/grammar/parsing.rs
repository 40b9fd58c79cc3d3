use deltahat_core::grammar::*;
use deltahat_core::{Budget, Language, Limit, Recorder, Word};

use crate::oracle::{self, MANY, grammar, replay, samples};

fn no_variable(letters: &[Letter]) -> bool {
    letters.iter().all(|letter| letter.variable().is_none())
}

#[test]
fn trees_are_found_and_counted() {
    let budget = Budget::default();
    for grammar in samples(250) {
        let counts = oracle::tree_counts(&grammar, 4);
        for word in grammar.alphabet().words(4) {
            let expected = counts.get(&word).copied().unwrap_or(0);
            let counted = count_trees(&grammar, &word, &budget)
                .unwrap()
                .unwrap_or(MANY.into());
            assert_eq!(counted.min(MANY.into()), expected.into(), "{grammar}{word}");
            let trees = parse_trees(&grammar, &word, 4, &budget).unwrap();
            assert_eq!(trees.len(), expected.min(4), "{grammar}{word}");
            for (index, tree) in trees.iter().enumerate() {
                assert!(
                    !trees[..index].contains(tree) && tree.nodes()[0].span == (0..word.len()),
                    "{grammar}{word}"
                );
                assert_eq!(
                    replay(&grammar, &tree.leftmost(), |before, _| no_variable(before)),
                    word
                );
                assert_eq!(
                    replay(&grammar, &tree.rightmost(), |_, after| no_variable(after)),
                    word
                );
            }
        }
    }
}

#[test]
fn a_huge_count_is_refused_only_if_it_is_the_answer() {
    let squares: String = (0..40)
        .map(|n| format!("A{n} -> A{0} A{0} | ε\n", n + 1))
        .collect();
    let grammar = grammar(&format!(
        "S -> A0 a | b | A0 C\nC -> C | c\n{squares}A40 -> ε"
    ));
    let count = |word| count_trees(&grammar, &Word::of_chars(word), &Budget::default());
    assert!(count("a").unwrap_err().message.contains("too large"));
    assert_eq!((count("b"), count("c")), (Ok(Some(1_u8.into())), Ok(None)));
}

#[test]
fn sums_have_catalan_many_trees() {
    let count = count_trees(
        &grammar("E -> E+E | a"),
        &Word::of_chars(&("a+".repeat(30) + "a")),
        &Budget::default(),
    );
    let catalan = (0..30_u128).fold(1, |last, n| last * (4 * n + 2) / (n + 2));
    assert_eq!(count, Ok(Some(catalan.into())));
}

#[test]
fn a_rejection_says_how_far_the_word_could_be_read() {
    let rejection = |body, word| match parse(
        &grammar(body),
        &Word::of_chars(word),
        &Budget::default(),
    )
    .unwrap()
    {
        Parse::Rejected(Rejection { read, expected, .. }) => (
            read,
            expected
                .iter()
                .map(|next| next.map(|id| id.index()))
                .collect(),
        ),
        Parse::Accepted(_) => panic!("{word} is accepted"),
    };
    assert_eq!(rejection("S -> aSb | ε", "aaba"), (3, vec![Some(1)]));
    assert_eq!(rejection("S -> aSb | ε", "abb"), (2, vec![None]));
    assert_eq!(rejection("S -> aSb | ε", "x"), (0, vec![None, Some(0)]));
    assert_eq!(rejection("S -> aB | b; B -> aB", "aa"), (0, vec![Some(1)]));
}

#[test]
fn lr_grammars_take_linear_work() {
    let mut budget = Budget::default();
    budget.set_limit(Limit::Steps, 12 * 5_000);
    let cases = [
        ("S -> aS | ε", "a".repeat(5_000)),
        ("S -> Sa | a", "a".repeat(5_000)),
        ("S -> aAB; A -> S | ε; B -> ε", "a".repeat(5_000)),
        ("S -> aSb | ε", "a".repeat(2_500) + &"b".repeat(2_500)),
        ("S -> (S)S | ε", "(())".repeat(1_250)),
        (
            "E -> E+T | T; T -> T*F | F; F -> (E) | a",
            "a*(a+a)+".repeat(625) + "a",
        ),
        (
            "E -> TR; R -> +TR | ε; T -> a | (E)",
            "a+".repeat(2_500) + "a",
        ),
    ];
    for (body, word) in cases {
        let Parse::Accepted(tree) = parse(&grammar(body), &Word::of_chars(&word), &budget).unwrap()
        else {
            panic!("{body}")
        };
        assert_eq!(tree.nodes()[0].span, 0..word.len());
    }
}

#[test]
fn every_parser_agrees_with_brute_force() {
    let budget = Budget::default();
    let mut deterministic = [0, 0];
    for grammar in samples(200) {
        let words = oracle::words(&grammar, 4);
        let sets = Lookaheads::new(&grammar, &budget, &mut Recorder::off()).unwrap();
        let ll1 = Ll1Table::new(&grammar, &sets, &budget).unwrap();
        let slr = SlrTable::new(&grammar, &sets, &budget).unwrap();
        let normal = cnf(&grammar, true, &budget, &mut Recorder::off()).unwrap();
        for word in grammar.alphabet().words(4).chain([Word::of_chars("ax")]) {
            let belongs = words.contains(&word);
            let off = &mut Recorder::off();
            assert_eq!(
                grammar.contains(&word, &budget).unwrap().proved(),
                Some(belongs)
            );
            assert_eq!(
                CykTable::new(&normal, &word, &budget, &mut Recorder::off())
                    .unwrap()
                    .accepts(),
                belongs
            );
            let runs = [
                ll1.run(&word, &budget, off),
                slr.run(&word, &budget, off),
                recursive_descent(&grammar, &word, 100_000, &budget, off),
            ];
            let applies = [
                ll1.conflicts().count(),
                slr.conflicts().count(),
                left_recursive(&grammar).unwrap().len(),
            ];
            for (run, obstacles) in runs.into_iter().zip(applies) {
                assert_eq!(
                    run.ok().map(|run| run.verdict.proved()),
                    (obstacles == 0).then_some(Some(belongs)),
                    "{grammar}{word}"
                );
            }
            if let (Parse::Accepted(tree), Ok(by_table)) = (
                parse(&grammar, &word, &budget).unwrap(),
                slr.run(&word, &budget, off),
            ) {
                assert_eq!(
                    shift_reduce(&tree, &budget, off).unwrap().steps,
                    by_table.steps
                );
            }
        }
        deterministic[0] += usize::from(ll1.conflicts().count() == 0);
        deterministic[1] += usize::from(slr.conflicts().count() == 0);
    }
    assert!(
        deterministic.iter().all(|&count| count > 15),
        "{deterministic:?}"
    );
}

#[test]
fn ambiguity_is_found_at_its_first_word_and_never_wrongly_denied() {
    for grammar in samples(250) {
        let first = oracle::tree_counts(&grammar, 5)
            .into_iter()
            .find(|(_, count)| *count > 1)
            .map(|(word, _)| word);
        let found =
            match ambiguity(&grammar, Some(5), &Budget::default(), &mut Recorder::off()).unwrap() {
                Ambiguity::Ambiguous(word, trees) => (trees[0] != trees[1]).then_some(word),
                _ => None,
            };
        assert_eq!(found, first, "{grammar}");
    }
}

#[test]
fn only_a_table_or_a_finite_language_proves_there_is_no_ambiguity() {
    let proof = |body, upto| match ambiguity(
        &grammar(body),
        Some(upto),
        &Budget::default(),
        &mut Recorder::off(),
    )
    .unwrap()
    {
        Ambiguity::Unambiguous(proof) => Some(proof),
        _ => None,
    };
    assert_eq!(proof("S -> aSb | ε", 4), Some(Unambiguous::Ll1));
    assert_eq!(proof("S -> Sa | a", 4), Some(Unambiguous::Slr));
    assert_eq!(
        proof("S -> L=R | R; L -> *R | a; R -> L", 4),
        Some(Unambiguous::Lr1)
    );
    assert_eq!(
        proof("S -> Aab | Bac; A -> a; B -> a", 3),
        Some(Unambiguous::Exhausted)
    );
    assert_eq!(proof("S -> Aab | Bac; A -> a; B -> a", 2), None);
    assert_eq!(proof("S -> aSa | bSb | ε", 6), None);
}

#[test]
fn shortest_words_and_finiteness_agree_with_the_words() {
    let budget = Budget::default();
    for grammar in samples(250) {
        let shortest = shortest_word(&grammar, &budget, &mut Recorder::off()).unwrap();
        assert_eq!(
            shortest.as_ref().map(|word| word.len()),
            shortest_length(&grammar).unwrap()
        );
        assert_eq!(
            grammar
                .words(shortest_length(&grammar).unwrap().unwrap_or(8), &budget)
                .unwrap()
                .first(),
            shortest.as_ref()
        );
        match finiteness(&grammar).unwrap() {
            Finiteness::Finite(longest) => {
                assert_eq!(
                    grammar
                        .words(usize::MAX, &budget)
                        .unwrap()
                        .last()
                        .map(|word| word.len()),
                    longest,
                    "{grammar}"
                );
            }
            Finiteness::Infinite(cycle) => {
                let head = grammar.rules()[cycle.steps()[0].rule].left()[0];
                let last = cycle.forms(&grammar).last().unwrap();
                assert!(last.len() > 1 && last.contains(&head), "{grammar}");
                // Without ε-rules, unit rules and useless variables, any cycle pumps.
                let simple = simplify(&grammar, false, &budget, &mut Recorder::off()).unwrap();
                let mut reached: Vec<VariableId> = simple.variables().collect();
                for _ in simple.variables() {
                    let used = reached
                        .iter()
                        .flat_map(|&head| simple.rules_of(head))
                        .flat_map(Rule::variables);
                    reached = used
                        .collect::<std::collections::BTreeSet<_>>()
                        .into_iter()
                        .collect();
                }
                assert!(!reached.is_empty(), "{grammar}");
            }
        }
    }
}
