//! Halves, rotations, extreme words, subsequences and derivatives, against their definitions.

use std::collections::BTreeSet;

use deltahat_core::finite::{self, Dfa};
use deltahat_core::{Budget, Language, Recorder, StateId, Symbol, Word};

use super::{accepts, dfa, nfa, words};

/// The states that exactly one more symbol leads to.
fn step(machine: &Dfa, states: &BTreeSet<StateId>) -> BTreeSet<StateId> {
    let edges = states.iter().flat_map(|&state| machine.edges_from(state));
    edges.map(|edge| edge.to).collect()
}

#[test]
fn a_half_can_be_finished_by_a_word_as_long() {
    for seed in 0..150 {
        let machine = dfa(seed, "ab");
        let half = finite::half(&machine, &Budget::default(), &mut Recorder::off()).unwrap();
        for x in words("ab", 5) {
            let mut ends = words("ab", x.len()).filter(|y| y.len() == x.len());
            let expected = ends.any(|y| machine.accepts(&x.concat(&y)));
            assert_eq!(half.accepts(&x), expected, "seed {seed}, {x}");
        }
    }
}

#[test]
fn halves_stay_right_after_their_sets_have_gone_round() {
    for seed in 0..150 {
        let machine = dfa(seed, "a");
        let half = finite::half(&machine, &Budget::default(), &mut Recorder::off()).unwrap();
        for x in words("a", 30) {
            assert_eq!(
                half.accepts(&x),
                machine.accepts(&x.concat(&x)),
                "seed {seed}, {x}"
            );
        }
    }
}

#[test]
fn a_rotation_can_be_turned_back() {
    for seed in 0..150 {
        let machine = nfa(seed, "ab");
        let rotations = finite::rotations(&machine, &Budget::default()).unwrap();
        for word in words("ab", 4) {
            let turned = |cut: usize| Word::from(&word[cut..]).concat(&word[..cut]);
            let expected = (0..=word.len()).any(|cut| accepts(&machine, &turned(cut)));
            assert_eq!(accepts(&rotations, &word), expected, "seed {seed}, {word}");
        }
    }
}

#[test]
fn extreme_words_have_no_shorter_or_longer_one() {
    for seed in 0..150 {
        let machine = dfa(seed, "ab");
        let least = finite::min_words(&machine).unwrap();
        let greatest = finite::max_words(&machine, &Budget::default()).unwrap();
        for word in words("ab", 5) {
            let is_in = machine.accepts(&word);
            let has_prefix = (0..word.len()).any(|end| machine.accepts(&word[..end]));
            assert_eq!(
                least.accepts(&word),
                is_in && !has_prefix,
                "seed {seed}, {word}"
            );

            let mut states: BTreeSet<_> = machine.walk(&word).skip(word.len()).collect();
            let goes_on = machine.states().ids().any(|_| {
                states = step(&machine, &states);
                states.iter().any(|&state| machine.is_accepting(state))
            });
            assert_eq!(
                greatest.accepts(&word),
                is_in && !goes_on,
                "seed {seed}, {word}"
            );
        }
    }
}

fn is_subsequence(part: &[Symbol], whole: &[Symbol]) -> bool {
    let mut rest = whole.iter();
    part.iter().all(|symbol| rest.any(|other| other == symbol))
}

#[test]
fn a_subsequence_lies_in_some_word() {
    let budget = Budget::default();
    for seed in 0..100 {
        let machine = dfa(seed, "ab");
        // With n states, fewer than n symbols need be left out before, between or after the two.
        if machine.states().len() > 3 {
            continue;
        }
        let whole: Vec<Word> = words("ab", 8)
            .filter(|word| machine.accepts(word))
            .collect();
        let operand = machine.to_nfa(&budget).unwrap();
        let result = finite::subsequences(&operand, &budget, &mut Recorder::off()).unwrap();
        for part in words("ab", 2) {
            let expected = whole.iter().any(|word| is_subsequence(&part, word));
            assert_eq!(accepts(&result, &part), expected, "seed {seed}, {part}");
        }
    }
}

#[test]
fn a_derivative_has_what_may_follow() {
    for seed in 0..60 {
        let machine = dfa(seed, "ab");
        for start in words("abc", 2) {
            let derivative = finite::derivative(&machine, &start).unwrap();
            for rest in words("ab", 4) {
                let expected = machine.accepts(&start.concat(&rest));
                assert_eq!(
                    derivative.accepts(&rest),
                    expected,
                    "seed {seed}, {start}, {rest}"
                );
            }
        }
    }
}
