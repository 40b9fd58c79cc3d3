//! Bounded comparison: its witnesses, and what it claims to have proved.

use std::sync::Arc;

use deltahat_core::grammar::random_grammar;
use deltahat_core::language::{compare, inclusion, regions};
use deltahat_core::{Alphabet, Answer, Bound, Budget, Language, Random, Verdict, Word};

use crate::{all_words, described, has, oracle};

#[test]
fn witnesses_are_the_least_differences() {
    let mut random = Random::new(8);
    let budget = Budget::default();
    let alphabet = Alphabet::of_chars("ab");
    for _ in 0..40 {
        let [a, b] = [(); 2].map(|()| {
            Arc::new(random_grammar(2, &alphabet, &mut random, &budget).unwrap())
                as Arc<dyn Language>
        });
        let found = regions(&a, &b, Some(5), &budget).unwrap();
        for (region, wanted) in
            found
                .iter()
                .zip([(true, false), (true, true), (false, true), (false, false)])
        {
            let is_in = |word: &String| {
                (has(a.as_ref(), word), has(b.as_ref(), word)) == (Some(wanted.0), Some(wanted.1))
            };
            let expected: Vec<String> = all_words("ab", 5)
                .into_iter()
                .filter(is_in)
                .take(4)
                .collect();
            assert_eq!(
                region
                    .is_empty
                    .witness()
                    .filter(|word| word.len() <= 5)
                    .map(Word::text)
                    .as_ref(),
                expected.first()
            );
            let samples: Vec<String> = region.samples.iter().map(Word::text).collect();
            assert!(
                samples.starts_with(&expected) && samples.iter().all(is_in),
                "{samples:?}"
            );
        }
    }
}

#[test]
fn agreement_is_a_proof_only_for_a_finite_language() {
    let budget = Budget::default();
    let balanced = described("a^n b^n");
    let within = |body: &str, upto| {
        inclusion(described(body).as_ref(), balanced.as_ref(), upto, &budget)
            .unwrap()
            .verdict
    };
    assert_eq!(
        within("a^i b^j | i = j", Some(7)),
        Verdict::holds_up_to(Bound::Length(7))
    );
    assert_eq!(within("a^n b^n | n < 50", None), Verdict::exact(true));
    assert_eq!(
        within("a^n b^n | n < 50", Some(7)),
        Verdict::holds_up_to(Bound::Length(7))
    );
    assert_eq!(
        within("a^n b^n, a^70 | n < 50", None).witness(),
        Some(&Word::of_chars(&"a".repeat(70)))
    );
}

#[test]
fn a_grammar_in_a_regular_language_is_decided() {
    let budget = Budget::default();
    let grammar = deltahat_core::grammar::Grammar::parse("S -> aSb | ε", &budget)
        .unwrap()
        .value;
    let within = |body: &str| {
        inclusion(&grammar, described(body).as_ref(), None, &budget)
            .unwrap()
            .verdict
    };
    assert_eq!(within("a* b*"), Verdict::exact(true));
    assert_eq!(
        within("a^i b^j | i != 40").witness().map(|word| word.len()),
        Some(80)
    );
}

#[test]
fn sparse_languages_are_searched_further() {
    let all = described("a^n b^n c^n");
    let most = described("a^n b^n c^n | n != 7");
    let verdict = compare(all.as_ref(), most.as_ref(), None, &Budget::default())
        .unwrap()
        .verdict();
    assert_eq!(verdict.witness().map(|word| word.len()), Some(21));
}

#[test]
fn an_unknown_membership_is_never_a_no() {
    let budget = Budget::default();
    let spec = described("a^n b^n");
    let versus =
        |answer| compare(oracle(answer).as_ref(), spec.as_ref(), Some(6), &budget).unwrap();
    let loops_on_the_rest =
        versus(|word| ["", "ab", "aabb", "aaabbb"].contains(&word).then_some(true));
    assert_eq!(loops_on_the_rest.verdict().answer(), Answer::Unknown);
    assert_eq!(
        loops_on_the_rest.right_in_left.verdict,
        Verdict::holds_up_to(Bound::Length(6))
    );
    let loops_on_a_member =
        versus(|word| (word != "aabb").then_some(["", "ab", "aaabbb"].contains(&word)));
    assert_eq!(
        loops_on_a_member.verdict(),
        Verdict::unknown(Bound::Steps(9)).with_witness(Word::of_chars("aabb"))
    );
    let also_wrong = versus(|word| {
        if word == "aaabbb" {
            Some(false)
        } else {
            ["", "ab", "aabb"].contains(&word).then_some(true)
        }
    });
    assert_eq!(
        also_wrong.verdict(),
        Verdict::unless(Some(Word::of_chars("aaabbb")))
    );
}
