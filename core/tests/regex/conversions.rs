use deltahat_core::finite::{Nfa, minimize, random_dfa, random_nfa};
use deltahat_core::regex::{eliminate_states, k_paths, shorter_regex, thompson};
use deltahat_core::{
    Alphabet, Budget, ErrorKind, Language, Limit, Random, Recorder, StateId, Word,
};

use crate::{assert_same_language, brute_force, random_regex, regex};

#[test]
fn both_automata_accept_what_the_regex_matches() {
    let mut random = Random::new(4);
    let budget = Budget::default();
    for _ in 0..200 {
        let regex = random_regex(&mut random, 4);
        let expected = brute_force(&regex, 4);
        let pieces = thompson(&regex, &budget, &mut Recorder::off()).unwrap();
        assert_eq!(regex.words(4, &budget).unwrap(), expected, "{regex}");
        assert_eq!(pieces.words(4, &budget).unwrap(), expected, "{regex}");
        assert_eq!(pieces.accepting().count(), 1);
    }
}

#[test]
fn implicit_automata_stay_small() {
    let budget = Budget::default();
    assert_eq!(
        regex("(a+b)*a(a+b)^17")
            .to_nfa(&budget)
            .unwrap()
            .states()
            .len(),
        20
    );
    let optional = regex("(a?)^3000");
    assert!(optional.to_nfa(&budget).unwrap().edges().len() < 20_000);
    assert_eq!(
        optional
            .contains(&Word::of_chars("aaa"), &budget)
            .unwrap()
            .proved(),
        Some(true)
    );
}

fn random_automata(seed: u64) -> impl Iterator<Item = Nfa> {
    let mut random = Random::new(seed);
    let budget = Budget::default();
    let alphabet = Alphabet::of_chars("ab");
    (0..48).map(move |round| match (round % 2, 1 + round / 7) {
        (0, states) => random_nfa(states, &alphabet, true, &mut random, &budget).unwrap(),
        (_, states) => random_dfa(states, &alphabet, &mut random, &budget)
            .unwrap()
            .to_nfa(&budget)
            .unwrap(),
    })
}

#[test]
fn elimination_keeps_the_language_in_any_order() {
    let budget = Budget::default();
    for nfa in random_automata(5) {
        let backwards: Vec<StateId> = nfa.states().ids().rev().collect();
        for order in [&[][..], &backwards] {
            let found = eliminate_states(&nfa, order, &budget, &mut Recorder::off()).unwrap();
            assert_same_language(&nfa, &found, &nfa);
        }
    }
}

#[test]
fn k_paths_and_shortcuts_keep_the_language() {
    let budget = Budget::default();
    for nfa in random_automata(6) {
        let found = k_paths(&nfa, &[], &budget, &mut Recorder::off()).unwrap();
        assert_same_language(&nfa, &found, &nfa);
        if let Some(shorter) = shorter_regex(&nfa, &found, &budget).unwrap() {
            assert_same_language(&nfa, &shorter, &nfa);
        }
    }
}

#[test]
fn familiar_languages_come_back_as_a_person_writes_them() {
    let budget = Budget::default();
    for text in [
        "(a+b)*abb",
        "(a+b)*aba(a+b)*",
        "(b + ab*a)*",
        "a*b*",
        "(ab)*",
        "(a+b)*a(a+b)(a+b)",
        "ab(a+b)*",
    ] {
        let dfa = minimize(
            &regex(text).to_dfa(&budget).unwrap(),
            &budget,
            &mut Recorder::off(),
        )
        .unwrap();
        let nfa = dfa.to_nfa(&budget).unwrap();
        let found = eliminate_states(&nfa, &[], &budget, &mut Recorder::off()).unwrap();
        assert_eq!(
            shorter_regex(&nfa, &found, &budget)
                .unwrap()
                .unwrap_or(found)
                .to_string(),
            text
        );
    }
}

#[test]
fn a_blow_up_is_refused() {
    let mut budget = Budget::default();
    let nfa = regex("(a+b)*a(a+b)^6")
        .to_dfa(&budget)
        .unwrap()
        .to_nfa(&budget)
        .unwrap();
    budget.set_limit(Limit::RegexSize, 1_000);
    let refusals = [
        eliminate_states(&nfa, &[], &budget, &mut Recorder::off()),
        k_paths(&nfa, &[], &budget, &mut Recorder::off()),
    ];
    assert_eq!(
        refusals.map(|refusal| refusal.unwrap_err().kind),
        [ErrorKind::Limit(Limit::RegexSize); 2]
    );
}
