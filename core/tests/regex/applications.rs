use deltahat_core::regex::{find_matches, nearby_words, tokenize};
use deltahat_core::{Budget, Language, Random, Symbol, Word};

use crate::{brute_force, matches, random_regex, regex};

#[test]
fn a_search_finds_the_leftmost_longest_matches() {
    let mut random = Random::new(7);
    let budget = Budget::default();
    for _ in 0..150 {
        let pattern = random_regex(&mut random, 3);
        let text: String = (0..10)
            .map(|_| *random.pick(&['a', 'b', 'a', 'b', ' ']))
            .collect();
        let word = Word::of_chars(&text);
        let mut expected = Vec::new();
        let mut at = 0;
        while at < word.len() {
            let end = (at + 1..=word.len())
                .rev()
                .find(|&end| matches(&pattern, &word[at..end]));
            expected.extend(end.map(|end| at..end));
            at = end.unwrap_or(at + 1);
        }
        assert_eq!(
            find_matches(&pattern.to_nfa(&budget).unwrap(), &text, &budget).unwrap(),
            expected,
            "{pattern}"
        );
    }
}

#[test]
fn a_lexer_prefers_the_longest_match_and_then_the_first_rule() {
    let budget = Budget::default();
    let rules = ["'if'", "(i+f+é)^+", "=", "=="].map(|text| regex(text).to_nfa(&budget).unwrap());
    let text = "if iffé===i";
    let lexemes = tokenize(&rules, text, &budget).unwrap();
    let cut: Vec<_> = lexemes
        .into_iter()
        .map(|lexeme| (lexeme.rule, &text[lexeme.span]))
        .collect();
    assert_eq!(cut, [(0, "if"), (1, "iffé"), (3, "=="), (2, "="), (1, "i")]);
    assert_eq!(
        tokenize(&rules, "if ?", &budget).unwrap_err().span,
        Some(3..4)
    );
}

fn edits(one: &[Symbol], other: &[Symbol]) -> usize {
    match (one, other) {
        ([a, rest @ ..], [b, more @ ..]) if a == b => edits(rest, more),
        ([_, rest @ ..], [_, more @ ..]) => {
            1 + edits(rest, more)
                .min(edits(one, more))
                .min(edits(rest, other))
        }
        _ => one.len() + other.len(),
    }
}

#[test]
fn suggestions_are_all_the_words_within_the_distance() {
    let mut random = Random::new(8);
    let budget = Budget::default();
    for _ in 0..80 {
        let dictionary = random_regex(&mut random, 3);
        let distance = random.below(3);
        let word: Word = (0..random.below(4))
            .map(|_| Symbol::from(*random.pick(&['a', 'b', 'c'])))
            .collect();
        let all = brute_force(&dictionary, word.len() + distance)
            .into_iter()
            .map(|known| (edits(&known, &word), known));
        let mut expected: Vec<_> = all.filter(|(edits, _)| *edits <= distance).collect();
        expected.sort();
        assert_eq!(
            nearby_words(
                &dictionary.to_dfa(&budget).unwrap(),
                &word,
                distance,
                &budget
            )
            .unwrap(),
            expected
        );
    }
}
