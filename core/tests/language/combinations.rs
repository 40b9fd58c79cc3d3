//! Lazy operations, against their definitions.

use std::sync::Arc;

use deltahat_core::finite::Operation;
use deltahat_core::grammar::random_grammar;
use deltahat_core::language::Combination;
use deltahat_core::{Alphabet, Budget, Language, Random};

use crate::{all_words, described, has, listed, oracle};

const MAX_LEN: usize = 5;

fn is_power(word: &str, times: usize, pieces: &[String]) -> bool {
    let rest_fits = |piece: &String| {
        word.strip_prefix(piece)
            .is_some_and(|rest| is_power(rest, times - 1, pieces))
    };
    if times == 0 {
        word.is_empty()
    } else {
        pieces.iter().any(rest_fits)
    }
}

#[test]
fn operations_follow_their_definitions() {
    let mut random = Random::new(3);
    let budget = Budget::default();
    let alphabet = Alphabet::of_chars("ab");
    for _ in 0..12 {
        let [a, b] = [(); 2].map(|()| {
            Arc::new(random_grammar(2, &alphabet, &mut random, &budget).unwrap())
                as Arc<dyn Language>
        });
        let of_a = listed(a.as_ref(), MAX_LEN);
        let of_b = listed(b.as_ref(), MAX_LEN);
        let in_a = |w: &str| of_a.iter().any(|x| x == w);
        let in_b = |w: &str| of_b.iter().any(|x| x == w);
        let agree = |language: Combination, belongs: &dyn Fn(&str) -> bool| {
            let expected: Vec<String> = all_words("ab", MAX_LEN)
                .into_iter()
                .filter(|word| belongs(word))
                .collect();
            assert_eq!(listed(&language, MAX_LEN), expected);
            all_words("ab", MAX_LEN - 1)
                .iter()
                .for_each(|word| assert_eq!(has(&language, word), Some(belongs(word)), "{word}"));
        };
        for operation in [
            Operation::Union,
            Operation::Intersection,
            Operation::Difference,
            Operation::SymmetricDifference,
        ] {
            agree(
                Combination::boolean(operation, a.clone(), b.clone()),
                &|w| operation.apply(in_a(w), in_b(w)),
            );
        }
        agree(Combination::complement(a.clone(), alphabet.clone()), &|w| {
            !in_a(w)
        });
        agree(Combination::reverse(a.clone()), &|w| {
            in_a(&w.chars().rev().collect::<String>())
        });
        agree(Combination::concat(a.clone(), b.clone()), &|w| {
            (0..=w.len()).any(|at| in_a(&w[..at]) && in_b(&w[at..]))
        });
        agree(Combination::star(a.clone()), &|w| {
            (0..=MAX_LEN).any(|times| is_power(w, times, &of_a))
        });
        agree(Combination::plus(a.clone()), &|w| {
            (1..=MAX_LEN).any(|times| is_power(w, times, &of_a))
        });
        for times in [0, 2, 7] {
            agree(Combination::power(a.clone(), times), &|w| {
                is_power(w, times, &of_a)
            });
        }
    }
}

#[test]
fn unknown_stays_unknown_unless_the_rest_decides() {
    let doubtful = oracle(|word| (word != "a").then_some(word == "b"));
    let only_a = described("a^1");
    let boolean = |operation| {
        has(
            &Combination::boolean(operation, doubtful.clone(), only_a.clone()),
            "a",
        )
    };
    assert_eq!(boolean(Operation::Union), Some(true));
    assert_eq!(boolean(Operation::Difference), Some(false));
    assert_eq!(boolean(Operation::Intersection), None);
    let complement = Combination::complement(doubtful.clone(), Alphabet::of_chars("ab"));
    assert_eq!(has(&complement, "a"), None);
    assert!(complement.words(1, &Budget::default()).is_err());
    assert_eq!(
        ["bb", "ba"].map(|word| has(&Combination::star(doubtful.clone()), word)),
        [Some(true), None]
    );
    assert_eq!(
        has(&Combination::concat(doubtful.clone(), only_a), "ab"),
        Some(false)
    );
    assert_eq!(
        listed(
            &Combination::boolean(Operation::Intersection, doubtful, described("b^n")),
            3
        ),
        ["b"]
    );
}
