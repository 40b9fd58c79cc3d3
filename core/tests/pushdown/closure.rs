use std::collections::BTreeMap;

use deltahat_core::finite::random_dfa;
use deltahat_core::pushdown::*;
use deltahat_core::{Recorder, Result, Symbol, grammar};

use super::*;

type Words = BTreeSet<Word>;

fn joined(left: &Words, right: &Words) -> Words {
    left.iter()
        .flat_map(|u| right.iter().map(move |v| u.concat(v)))
        .filter(|word| word.len() <= LONGEST)
        .collect()
}

fn starred(words: &Words) -> Words {
    (0..LONGEST).fold(Words::from([Word::empty()]), |all, _| {
        &all | &joined(&all, words)
    })
}

fn words_of(result: Result<impl Language>) -> Words {
    members(&result.unwrap())
}

#[test]
fn operations_on_machines() {
    let budget = Budget::default();
    let mut random = Random::new(1);
    let off = &mut Recorder::off();
    for (one, other) in pdas(7, 30).zip(pdas(8, 30)) {
        let left = members(&one);
        let right = members(&other);
        assert_eq!(
            words_of(union(&one, &other, &budget, off)),
            &left | &right,
            "{one}{other}"
        );
        assert_eq!(
            words_of(concat(&one, &other, &budget, off)),
            joined(&left, &right),
            "{one}{other}"
        );
        assert_eq!(words_of(star(&one, &budget, off)), starred(&left), "{one}");
        assert_eq!(
            words_of(plus(&other, &budget, off)),
            joined(&right, &starred(&right)),
            "{other}"
        );
        assert_eq!(
            words_of(reverse(&one, &budget, off)),
            left.iter().map(Word::reversed).collect(),
            "{one}"
        );
        let dfa = random_dfa(3, &ab(), &mut random, &budget).unwrap();
        assert_eq!(
            words_of(intersection(&one, &dfa, &budget, off)),
            &left & &members(&dfa),
            "{one}"
        );
    }
}

#[test]
fn operations_on_grammars() {
    let budget = Budget::default();
    let mut random = Random::new(2);
    for (one, other) in grammars(9, 40).zip(grammars(10, 40)) {
        let left = members(&one);
        let right = members(&other);
        assert_eq!(
            words_of(grammar::union(&one, &other, &budget)),
            &left | &right
        );
        assert_eq!(
            words_of(grammar::concat(&one, &other, &budget)),
            joined(&left, &right)
        );
        assert_eq!(words_of(grammar::star(&one, &budget)), starred(&left));
        assert_eq!(
            words_of(grammar::plus(&one, &budget)),
            joined(&left, &starred(&left))
        );
        assert_eq!(
            words_of(grammar::power(&one, 2, &budget)),
            joined(&left, &left)
        );
        assert_eq!(
            words_of(grammar::reverse(&one, &budget)),
            left.iter().map(Word::reversed).collect()
        );
        let dfa = random_dfa(3, &ab(), &mut random, &budget).unwrap();
        assert_eq!(
            words_of(grammar_intersection(
                &one,
                &dfa,
                &budget,
                &mut Recorder::off()
            )),
            &left & &members(&dfa)
        );
    }
}

#[test]
fn homomorphisms_and_substitutions() {
    let budget = Budget::default();
    let map = |a, b| {
        BTreeMap::from([
            (Symbol::from('a'), Word::of_chars(a)),
            (Symbol::from('b'), Word::of_chars(b)),
        ])
    };
    let apply = |images: &BTreeMap<Symbol, Word>, word: &Word| {
        word.iter()
            .flat_map(|s| images[s].to_vec())
            .collect::<Word>()
    };
    for (pda, grammar) in pdas(11, 30).zip(grammars(12, 30)) {
        let images = map("ba", "");
        let is_preimage = |word: &Word| {
            run(&pda, &apply(&images, word), 0, &budget)
                .unwrap()
                .accepted
        };
        let inverse = inverse_homomorphism(&pda, &images, &budget, &mut Recorder::off());
        assert_eq!(
            words_of(inverse),
            ab().words(LONGEST).filter(is_preimage).collect(),
            "{pda}"
        );

        let images = map("ba", "a");
        let words = members(&grammar);
        let expected = words
            .iter()
            .map(|word| apply(&images, word))
            .filter(|word| word.len() <= LONGEST)
            .collect();
        assert_eq!(
            words_of(grammar::homomorphism(&grammar, &images, &budget)),
            expected,
            "{grammar}"
        );

        let inner = Grammar::parse("S -> aSb | b", &budget).unwrap().value;
        let language = |s: &Symbol| {
            if s.as_str() == "a" {
                members(&inner)
            } else {
                Words::from([vec![s.clone()].into()])
            }
        };
        let spread = |word: &Word| {
            word.iter().fold(Words::from([Word::empty()]), |all, s| {
                joined(&all, &language(s))
            })
        };
        let substituted = grammar::substitute(
            &grammar,
            &BTreeMap::from([('a'.into(), inner.clone())]),
            &budget,
        );
        assert_eq!(
            words_of(substituted),
            words.iter().flat_map(spread).collect(),
            "{grammar}"
        );
    }
}
