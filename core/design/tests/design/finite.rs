//! Finite-state designs, descriptions and unambiguous grammars, against brute force.

use deltahat_core::finite::{self, Dfa};
use deltahat_core::grammar::{Grammar, count_trees};
use deltahat_core::language::{Description, Function};
use deltahat_core::{Alphabet, Budget, Language, Random, Word, transducer};
use deltahat_design::finite::{self as design, Meaning, Obstacle, Writes};
use deltahat_design::{describe, disambiguate, linear};

fn description(body: &str) -> Description {
    Description::parse(body, &Budget::default()).unwrap().value
}

fn random_description(random: &mut Random) -> Description {
    let mut atom = || {
        let part = *random.pick(&["a", "b", "aa", "ab", "ba", "bb", "aba"]);
        let not = *random.pick(&["", "not "]);
        match random.below(6) {
            0 => format!("{not}starts(w, \"{part}\")"),
            1 => format!("{not}ends(w, \"{part}\")"),
            2 => format!("count(w, \"a\") % 2 == {}", random.below(2)),
            3 => format!("len(w) <= {}", random.below(3)),
            _ => format!("{not}contains(w, \"{part}\")"),
        }
    };
    let one = atom();
    let other = atom();
    let joint = random.pick(&["and", "or"]);
    description(&format!("w in {{a,b}}* | {one} {joint} {other}"))
}

fn has(language: &dyn Language, word: &Word) -> bool {
    language
        .contains(word, &Budget::default())
        .unwrap()
        .proved()
        .unwrap()
}

fn assert_same(one: &dyn Language, other: &dyn Language, length: usize, what: &str) {
    for word in other.alphabet().words(length) {
        assert_eq!(has(one, &word), has(other, &word), "{what} on {word}");
    }
}

#[test]
fn a_word_reaches_a_state_exactly_when_its_sentence_is_true() {
    let budget = Budget::default();
    let mut random = Random::new(3);
    let mut sentences = 0;
    for _ in 0..10 {
        let language = random_description(&mut random);
        let dfa = design::dfa(&language, &budget).unwrap();
        let machine = dfa.to_nfa(&budget).unwrap();
        let meanings = design::state_meanings(&machine, &language.topics(), &budget).unwrap();
        for word in dfa.alphabet().words(7) {
            let reached = dfa.walk(&word).last().unwrap();
            let ids = dfa.alphabet().encode(&word).unwrap();
            for (state, meaning) in dfa.states().ids().zip(&meanings) {
                let holds = match meaning {
                    Meaning::Property(property) => property.holds(&|atom| atom.holds(&ids)),
                    Meaning::Form(regex) => has(regex, &word),
                    Meaning::Example(_) => continue,
                };
                sentences += usize::from(word.is_empty());
                assert_eq!(holds, state == reached, "{language:?} on {word}");
            }
        }
    }
    assert!(sentences >= 30, "{sentences}");
}

#[test]
fn the_first_row_of_facts_is_true_of_the_first_word() {
    let budget = Budget::default();
    let mut random = Random::new(4);
    let mut checked = 0;
    for _ in 0..60 {
        let language = random_description(&mut random);
        let memory = language.memory(&budget).unwrap();
        for state in &memory.states {
            for (fact, values) in memory.facts.iter().zip(&state.situations[0]) {
                if let (Some(part), [value]) = (fact.strip_prefix("w contains "), &values[..]) {
                    checked += 1;
                    assert_eq!(
                        state.word.text().contains(part),
                        value == "yes",
                        "{language:?}"
                    );
                }
            }
        }
    }
    assert!(checked > 50, "{checked}");
}

fn assert_designs_agree(dfa: &Dfa) {
    let budget = Budget::default();
    let regex = design::regex(dfa, &[], &budget).unwrap();
    assert_same(&regex, dfa, 6, "the expression");
    let (nfa, _) = design::nfa(dfa, &[], &budget).unwrap();
    assert_same(&nfa, dfa, 6, "the NFA");
    assert!(nfa.states().len() <= finite::trim_dfa(dfa, &budget).unwrap().states().len());
    let grammar = linear::grammar(&nfa, &budget).unwrap().grammar;
    assert_same(&grammar, dfa, 6, "the grammar");
    assert_eq!(grammar.name(grammar.start()), "S");
}

#[test]
fn expressions_nfas_and_grammars_have_the_language() {
    let budget = Budget::default();
    let mut random = Random::new(5);
    for _ in 0..5 {
        assert_designs_agree(&design::dfa(&random_description(&mut random), &budget).unwrap());
        let dfa = finite::random_dfa(3, &Alphabet::of_chars("ab"), &mut random, &budget).unwrap();
        assert_designs_agree(&design::dfa(&dfa, &budget).unwrap());
    }
}

#[test]
fn a_description_of_a_machine_is_exact() {
    let budget = Budget::default();
    let mut random = Random::new(6);
    for _ in 0..8 {
        let dfa = random_description(&mut random).to_dfa(&budget).unwrap();
        let found = describe::describe(&dfa, &budget).unwrap().unwrap();
        assert_eq!(found.bound, None);
        assert_same(&description(&found.source), &dfa, 7, &found.source);
    }
}

#[test]
fn a_description_of_a_grammar_has_a_bound() {
    let budget = Budget::default();
    for rules in ["S -> aSbb | c", "S -> aSb | aS | a", "S -> aSa | bSb | c"] {
        let grammar = Grammar::parse(rules, &budget).unwrap().value;
        let found = describe::describe(&grammar, &budget).unwrap().unwrap();
        assert!(found.bound.is_some());
        assert_same(&description(&found.source), &grammar, 6, &found.source);
    }
}

#[test]
fn a_learned_machine_computes_its_function() {
    let budget = Budget::default();
    let mut random = Random::new(7);
    for body in [
        "w -> replace(w, a -> b) | w in {a,b}*",
        "x y -> a x | x in {a,b}*, y in {a,b}*, |y| = 1",
    ] {
        let function = Function::parse(body, &budget).unwrap().value;
        let learned = design::learn(&function, &budget).unwrap().unwrap();
        assert_eq!(learned.writes, Writes::Whole);
        let mealy = design::as_mealy(&learned.machine, &budget).unwrap();
        for length in 1..30 {
            let symbols = function.alphabet().symbols();
            let input: Word = (0..length).map(|_| random.pick(symbols).clone()).collect();
            let output = transducer::run(&mealy, &input, &budget).unwrap().output;
            assert_eq!(Some(output), function.apply(&input, &budget).unwrap());
        }
    }
    let reverse = Function::parse("w -> w^R | w in {a,b}*", &budget)
        .unwrap()
        .value;
    let refused = design::learn(&reverse, &budget).unwrap();
    assert!(matches!(refused, Err(Obstacle::TakesBack(_))));
}

#[test]
fn rewritten_operator_grammars_have_the_same_words_and_one_tree_each() {
    let budget = Budget::default();
    let mut random = Random::new(8);
    let mut grammars = vec![
        "S -> iS | iSeS | wS | a".to_owned(),
        "S -> SS | (S) | ε".to_owned(),
    ];
    for _ in 0..12 {
        let mut rules = vec!["E+E", "a"];
        rules.extend(
            ["E*E", "EE", "-E", "E!", "(E)"]
                .into_iter()
                .filter(|_| random.chance(50)),
        );
        grammars.push(format!("E -> {}", rules.join(" | ")));
    }
    for rules in grammars {
        let old = Grammar::parse(&rules, &budget).unwrap().value;
        let new = disambiguate::rewrite(&old, None, &budget).unwrap().grammar;
        let words = old.words(5, &budget).unwrap();
        assert_eq!(new.words(5, &budget).unwrap(), words, "{rules}");
        for word in words {
            assert_eq!(
                count_trees(&new, &word, &budget).unwrap(),
                Some(1_u8.into()),
                "{rules}"
            );
        }
    }
}

#[test]
fn a_large_dfa_with_a_small_reverse_has_a_short_expression() {
    let budget = Budget::default();
    let dfa = design::dfa(&description("w in {0,1}* | w[-10] == \"1\""), &budget).unwrap();
    let regex = design::regex(&dfa, &[], &budget).unwrap();
    assert!(regex.term().size() <= 33, "{regex}");
}
