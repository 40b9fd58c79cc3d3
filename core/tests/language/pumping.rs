//! Splits, against the statements of the lemmas.

use std::collections::BTreeSet;

use deltahat_core::finite::random_dfa;
use deltahat_core::grammar::{Parse, parse, random_grammar};
use deltahat_core::language::WordSet;
use deltahat_core::language::pumping::{
    Lemma, Split, analyse, split_at_loop, split_at_nesting, winning_word,
};
use deltahat_core::{Alphabet, Budget, Language, Random, Word};

use crate::{described, has};

fn pumped(split: &Split, times: usize) -> String {
    split.pumped(times, &Budget::default()).unwrap().text()
}

fn stays_in(language: &dyn Language, split: &Split) {
    assert_eq!(pumped(split, 1), split.word().text());
    assert!(pumped(split, 0).len() < split.word().len());
    assert!(
        [0, 2, 3]
            .iter()
            .all(|&times| has(language, &pumped(split, times)) == Some(true)),
        "{split:?}"
    );
}

#[test]
fn the_splits_of_machines_and_trees_pump() {
    let mut random = Random::new(2);
    let budget = Budget::default();
    let alphabet = Alphabet::of_chars("ab");
    let mut nestings = 0;
    for _ in 0..30 {
        let dfa = random_dfa(4, &alphabet, &mut random, &budget).unwrap();
        for word in dfa
            .words(5, &budget)
            .unwrap()
            .iter()
            .filter(|word| word.len() >= 4)
        {
            let split = split_at_loop(&dfa, word, &budget).unwrap().unwrap();
            assert!(split.spans()[1].end <= 4);
            stays_in(&dfa, &split);
        }
        let grammar = random_grammar(3, &alphabet, &mut random, &budget).unwrap();
        for word in grammar.words(6, &budget).unwrap().iter().rev().take(5) {
            let Parse::Accepted(tree) = parse(&grammar, word, &budget).unwrap() else {
                panic!("{word} has no tree")
            };
            if let Some(nesting) = split_at_nesting(&tree, word, &budget).unwrap() {
                stays_in(&grammar, &nesting.split);
                nestings += 1;
            }
        }
    }
    assert!(nestings > 20);
}

#[test]
fn cases_cover_every_legal_split() {
    let budget = Budget::default();
    let n = 3;
    for (body, lemma, word, all_break) in [
        ("a^n b^n", Lemma::Regular, "aabb", true),
        ("a^n b^n", Lemma::ContextFree, "aaabbb", false),
        ("a^n b^n c^n", Lemma::ContextFree, "aaabbbccc", true),
        ("a^p | prime(p)", Lemma::Regular, "aaaaaaa", true),
        ("a^i b^j | i != j", Lemma::Regular, "aaabbbbbbbbb", true),
        ("w w | w in {a,b}*", Lemma::Regular, "aaaa", false),
    ] {
        let language = described(body);
        let analysis =
            analyse(language.as_ref(), lemma, n, &Word::of_chars(word), &budget).unwrap();
        let cuts = || 0..=word.len();
        let all = cuts().flat_map(|a| {
            cuts().flat_map(move |b| cuts().flat_map(move |c| cuts().map(move |d| [a, b, c, d])))
        });
        let is_legal = |&[a, b, c, d]: &[usize; 4]| {
            [a, b, c, d].is_sorted()
                && (a < b || c < d)
                && if lemma == Lemma::Regular {
                    b == d && b <= n
                } else {
                    d - a <= n
                }
        };
        let pumped_spans = |[a, b, c, d]: [usize; 4]| {
            [(a, b), (c, d)]
                .into_iter()
                .filter(|(from, to)| from < to)
                .collect()
        };
        let expected: BTreeSet<Vec<(usize, usize)>> =
            all.filter(is_legal).map(pumped_spans).collect();
        let mut found = Vec::new();
        for case in &analysis.cases {
            for split in case.attacks.iter().map(|&at| &analysis.attacks[at].split) {
                assert!(
                    case.times.is_none_or(
                        |times| has(language.as_ref(), &pumped(split, times)) == Some(false)
                    )
                );
                let spans = split
                    .spans()
                    .into_iter()
                    .skip(1)
                    .step_by(2)
                    .filter(|span| !span.is_empty());
                found.push(spans.map(|span| (span.start, span.end)).collect::<Vec<_>>());
            }
        }
        found.sort();
        assert_eq!(found, expected.into_iter().collect::<Vec<_>>(), "{body}");
        assert_eq!(
            analysis.hardest().unwrap().times.is_some(),
            all_break,
            "{body}"
        );
    }
}

#[test]
fn the_search_for_a_word_ends_however_large_n_is() {
    let language: WordSet = [Word::of_chars("a")].into_iter().collect();
    for n in [1_000_000, usize::MAX] {
        assert_eq!(
            winning_word(&language, Lemma::Regular, n, &Budget::default()).unwrap(),
            None
        );
    }
}

#[test]
fn the_kernel_finds_a_word_that_wins() {
    let budget = Budget::default();
    let language = described("w w^R | w in {a,b}*");
    let word = winning_word(language.as_ref(), Lemma::Regular, 3, &budget)
        .unwrap()
        .unwrap();
    assert!(
        analyse(language.as_ref(), Lemma::Regular, 3, &word, &budget)
            .unwrap()
            .cases
            .iter()
            .all(|case| case.times.is_some())
    );
}
