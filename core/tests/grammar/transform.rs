use std::collections::BTreeSet;

use deltahat_core::finite::{equivalent, random_nfa};
use deltahat_core::grammar::*;
use deltahat_core::{Alphabet, Budget, ErrorKind, Language, Limit, Random, Recorder, Result};

use crate::oracle::{self, grammar, samples};

type Working = Recorder<TransformStep>;

/// The result has the same words, reads back, is the same with its working, and has `shape`.
fn preserves(
    transform: impl Fn(&Grammar, &Budget, &mut Working) -> Result<Grammar>,
    shape: impl Fn(&Grammar) -> bool,
) {
    let budget = Budget::default();
    for before in samples(120) {
        let after = transform(&before, &budget, &mut Recorder::off()).unwrap();
        assert_eq!(
            after.words(5, &budget).unwrap(),
            before.words(5, &budget).unwrap(),
            "{before}\n{after}"
        );
        assert!(shape(&after), "{before}\n{after}");
        if after.rules().len() < 100 {
            assert_eq!(grammar(&after.to_string()), after);
            assert_eq!(
                transform(&before, &budget, &mut Recorder::on()).unwrap(),
                after
            );
        }
    }
}

fn has_no_units(grammar: &Grammar) -> bool {
    grammar
        .rules()
        .iter()
        .all(|rule| !matches!(rule.right(), [Letter::Variable(_)]))
}

/// The only ε-rule, if any, is for a start variable that stands on no right side.
fn erases_only_the_start(grammar: &Grammar) -> bool {
    let start = Letter::from(grammar.start());
    let rules = grammar.rules();
    let start_is_used = rules.iter().any(|rule| rule.right().contains(&start));
    let mut erasing = rules.iter().filter(|rule| rule.right().is_empty());
    erasing.all(|rule| rule.left() == [start] && !start_is_used)
}

/// Every variable derives a word and is reached from the start, by the definitions. A grammar for
/// the empty language is left with its start variable and no rules.
fn has_no_useless(grammar: &Grammar) -> bool {
    let count = grammar.variables().len();
    if grammar.rules().is_empty() {
        return count == 1;
    }
    let mut generating = vec![false; count];
    let mut reached = vec![false; count];
    reached[grammar.start().index()] = true;
    // Until nothing changes, each round adds a variable, so this many rounds are enough.
    for _ in 0..count {
        for head in grammar.variables() {
            for rule in grammar.rules_of(head) {
                let used = || rule.right().iter().filter_map(|letter| letter.variable());
                generating[head.index()] |= used().all(|variable| generating[variable.index()]);
                for variable in used() {
                    reached[variable.index()] |= reached[head.index()];
                }
            }
        }
    }
    !generating.contains(&false) && !reached.contains(&false)
}

/// No variable derives a form that starts with itself.
fn has_no_left_recursion(grammar: &Grammar) -> bool {
    let mut nullable = BTreeSet::new();
    // For each variable, those that can start a form that it derives.
    let mut starters = vec![BTreeSet::new(); grammar.variables().len()];
    loop {
        let before = (nullable.clone(), starters.clone());
        for head in grammar.variables() {
            for rule in grammar.rules_of(head) {
                let right = rule.right();
                let vanishing = right
                    .iter()
                    .take_while(|&letter| nullable.contains(letter))
                    .count();
                if vanishing == right.len() {
                    nullable.insert(Letter::from(head));
                }
                for first in right
                    .iter()
                    .take(vanishing + 1)
                    .filter_map(|letter| letter.variable())
                {
                    let further = starters[first.index()].clone();
                    starters[head.index()].insert(first);
                    starters[head.index()].extend(further);
                }
            }
        }
        if before == (nullable.clone(), starters.clone()) {
            return grammar
                .variables()
                .all(|head| !starters[head.index()].contains(&head));
        }
    }
}

#[test]
fn words_are_those_of_brute_force() {
    for grammar in samples(200) {
        assert_eq!(
            grammar.words(5, &Budget::default()).unwrap(),
            oracle::words(&grammar, 5),
            "{grammar}"
        );
    }
}

#[test]
fn each_simplification_keeps_the_language() {
    preserves(
        |g, budget, working| remove_epsilon(g, true, budget, working),
        erases_only_the_start,
    );
    preserves(remove_units, has_no_units);
    preserves(remove_useless, has_no_useless);
}

#[test]
fn simplify_does_all_three() {
    let simple = |g: &Grammar| has_no_units(g) && erases_only_the_start(g) && has_no_useless(g);
    preserves(
        |g, budget, working| simplify(g, true, budget, working),
        simple,
    );
}

#[test]
fn useless_variables_go_in_the_right_order() {
    let cleaned = remove_useless(
        &grammar("S -> AB | a; A -> a; B -> bB"),
        &Budget::default(),
        &mut Recorder::off(),
    );
    assert_eq!(cleaned.unwrap(), grammar("terminals b; S -> a"));
}

#[test]
fn chomsky_form_keeps_the_language() {
    preserves(
        |g, budget, working| cnf(g, true, budget, working),
        |g| g.violation(Form::Chomsky).is_none(),
    );
}

#[test]
fn greibach_form_keeps_the_language() {
    let shape = |g: &Grammar| g.violation(Form::Greibach).is_none();
    preserves(
        |g, budget, working| gnf(g, GnfMethod::Polynomial, true, budget, working),
        shape,
    );
    let mut small = Budget::default();
    small.set_limit(Limit::Rules, 600);
    let either = |g: &Grammar, budget: &Budget, working: &mut Working| {
        gnf(g, GnfMethod::Substitution, true, &small, working)
            .or_else(|_| gnf(g, GnfMethod::Polynomial, true, budget, working))
    };
    preserves(either, shape);
}

#[test]
fn exponential_greibach_form_is_refused_with_a_way_out() {
    let chain: String = (0..30)
        .map(|i| format!("A{i} -> A{0} a | A{0} b\n", i + 1))
        .collect();
    let chain = grammar(&format!("{chain}A30 -> a"));
    let mut budget = Budget::default();
    budget.set_limit(Limit::Rules, 5_000);
    let refusal = gnf(
        &chain,
        GnfMethod::Substitution,
        true,
        &budget,
        &mut Recorder::off(),
    )
    .unwrap_err();
    assert_eq!(refusal.kind, ErrorKind::Limit(Limit::Rules));
    assert!(refusal.hint.unwrap().contains("method=polynomial"));
    assert!(
        gnf(
            &chain,
            GnfMethod::Polynomial,
            true,
            &budget,
            &mut Recorder::off()
        )
        .unwrap()
        .rules()
        .len()
            < 100
    );
}

#[test]
fn the_empty_word_can_be_dropped() {
    let budget = Budget::default();
    for before in samples(60) {
        let mut expected = before.words(4, &budget).unwrap();
        expected.retain(|word| !word.is_empty());
        for transform in [remove_epsilon, simplify, cnf] {
            let after = transform(&before, false, &budget, &mut Recorder::off()).unwrap();
            assert_eq!(after.words(4, &budget).unwrap(), expected, "{before}");
        }
    }
}

#[test]
fn left_recursion_goes() {
    for tail in [Tail::Epsilon, Tail::EpsilonFree] {
        preserves(
            |g, budget, working| remove_left_recursion(g, tail, budget, working),
            has_no_left_recursion,
        );
    }
    let count = |body| left_recursive(&grammar(body)).unwrap().len();
    assert_eq!(
        [
            "S -> aS | ε",
            "S -> ASb | a; A -> ε",
            "S -> Aa; A -> Sb | c"
        ]
        .map(count),
        [0, 1, 2]
    );
}

#[test]
fn factored_alternatives_start_differently() {
    let differ = |rules: &[Rule]| {
        (0..rules.len())
            .all(|i| (0..i).all(|j| rules[i].right().first() != rules[j].right().first()))
    };
    preserves(left_factor, |g| {
        g.variables().all(|variable| differ(g.rules_of(variable)))
    });
}

#[test]
fn linear_grammars_match_their_automata() {
    let budget = Budget::default();
    for seed in 0..60 {
        let nfa = random_nfa(
            1 + seed as usize % 5,
            &Alphabet::of_chars("aQ"),
            true,
            &mut Random::new(seed),
            &budget,
        )
        .unwrap();
        for (made, form) in [
            (right_linear(&nfa, &budget), Form::RightLinear),
            (left_linear(&nfa, &budget), Form::LeftLinear),
        ] {
            let made = made.unwrap();
            assert_eq!(
                (made.violation(form), &grammar(&made.to_string())),
                (None, &made)
            );
            assert_eq!(
                oracle::words(&made, 3),
                nfa.words(3, &budget).unwrap(),
                "{made}"
            );
            assert_eq!(
                equivalent(&made.to_nfa(&budget).unwrap(), &nfa, &budget)
                    .unwrap()
                    .proved(),
                Some(true)
            );
        }
    }
    for linear in samples(400).filter(|grammar| grammar.chomsky_type() == 3) {
        assert_eq!(
            linear.to_nfa(&budget).unwrap().words(5, &budget).unwrap(),
            oracle::words(&linear, 5),
            "{linear}"
        );
    }
}
