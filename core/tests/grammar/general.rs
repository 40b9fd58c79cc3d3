use deltahat_core::grammar::{Grammar, search_derivation};
use deltahat_core::{Answer, Budget, Language, Random, Word};

use crate::oracle::{grammar, replay, rewritten_words};

fn random_rules(random: &mut Random, contracting: bool) -> Grammar {
    let mut side = |least: usize, most: usize| {
        let len = least + random.below(most - least + 1);
        (0..len)
            .map(|_| *random.pick(&["S", "A", "B", "a", "a", "b"]))
            .collect::<Vec<_>>()
            .join(" ")
    };
    let mut body = format!(
        "variables S, A, B; terminals a, b\nS -> {} | {}\n",
        side(2, 3),
        side(1, 3)
    );
    body += &format!("A -> {}\n", side(1, 2));
    for _ in 0..3 {
        body += &format!(
            "{} -> {} ε\n",
            side(2, 2),
            side(if contracting { 0 } else { 2 }, 3)
        );
    }
    grammar(&body)
}

#[test]
fn non_contracting_grammars_are_decided() {
    let budget = Budget::default();
    for seed in 0..150 {
        let grammar = random_rules(&mut Random::new(seed), false);
        let words = rewritten_words(&grammar, 4);
        assert_eq!(
            grammar.words(4, &budget).unwrap(),
            Vec::from_iter(words.clone()),
            "{grammar}"
        );
        for word in grammar.alphabet().words(4) {
            let search = search_derivation(&grammar, &word, None, &budget).unwrap();
            assert_eq!(
                search.verdict.proved(),
                Some(words.contains(&word)),
                "{grammar}{word}"
            );
            assert!(
                search
                    .derivation
                    .is_none_or(|found| replay(&grammar, &found, |_, _| true) == word)
            );
        }
    }
}

#[test]
fn pruning_never_denies_a_word_that_has_a_derivation() {
    let budget = Budget::default();
    let mut found = 0;
    for seed in 0..250 {
        let grammar = random_rules(&mut Random::new(seed), true);
        for word in rewritten_words(&grammar, 5).into_iter().take(6) {
            let derivation = search_derivation(&grammar, &word, None, &budget)
                .unwrap()
                .derivation;
            assert_eq!(
                derivation.map(|found| replay(&grammar, &found, |_, _| true)),
                Some(word),
                "{grammar}"
            );
            found += 1;
        }
    }
    assert!(found > 200);
}

#[test]
fn a_search_that_reaches_its_bound_proves_nothing() {
    let answer = |body, word| {
        search_derivation(
            &grammar(body),
            &Word::of_chars(word),
            Some(300),
            &Budget::default(),
        )
        .unwrap()
        .verdict
        .answer()
    };
    assert_eq!(
        answer("S -> ASB | a | b; A B -> ε; A b -> b A", "a"),
        Answer::Yes
    );
    assert_eq!(
        answer("S -> aASB | b; A B -> ε; A b -> b A", "aba"),
        Answer::No
    );
    assert_eq!(
        answer("S -> ASB | Aa; A B -> ε; A a -> a A", "a"),
        Answer::Unknown
    );
}

#[test]
fn the_bound_holds_while_one_long_form_is_rewritten() {
    let grammar = grammar("S -> SS | a | b; a b -> b a");
    let word = Word::of_chars(&"ab".repeat(3_200));
    let search = search_derivation(&grammar, &word, Some(1_000), &Budget::default()).unwrap();
    assert_eq!(search.verdict.answer(), Answer::Unknown);
    assert!(search.forms <= 1_000, "{}", search.forms);
}

#[test]
fn the_type_is_the_highest_that_fits() {
    let bodies = [
        "S -> abS | ε",
        "S -> Sab | a",
        "S -> aS | Sb",
        "S -> AB | ε; A B -> B A",
        "S -> SA | ε; S A -> A S",
        "S -> aA; a A -> b",
    ];
    assert_eq!(
        bodies.map(|body| grammar(body).chomsky_type()),
        [3, 3, 2, 1, 0, 0]
    );
}

#[test]
fn independent_steps_are_tried_in_one_order_only() {
    // Markers that cross the form can be interleaved in exponentially many ways.
    let doubling = grammar("S -> LaR; L -> LD | E; D a -> a a D; D R -> R; E a -> a E; E R -> ε");
    let powers =
        grammar("S -> LaR; L a -> L D a | E a; D a -> a a D; D R -> R; E a -> a E; E R -> ε");
    for grammar in [doubling, powers] {
        let search = search_derivation(
            &grammar,
            &Word::of_chars(&"a".repeat(32)),
            Some(20_000),
            &Budget::default(),
        );
        assert_eq!(search.unwrap().verdict.proved(), Some(true), "{grammar}");
    }
}
