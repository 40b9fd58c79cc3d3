use std::collections::BTreeSet;
use std::sync::Arc;

use deltahat_core::finite::Operation;
use deltahat_core::grammar::{Grammar, GrammarBuilder, Letter, cnf, random_grammar};
use deltahat_core::language::Combination;
use deltahat_core::pushdown::{Pda, from_grammar, intersection, random_pda};
use deltahat_core::{Alphabet, Bound, Budget, Language, Random, Recorder, Word};
use deltahat_proof::checking::{Method, Subject, compare};
use deltahat_proof::exact::{Shape, exponents};

use crate::support::*;

fn assert_equal(left: &Side, right: &Side) {
    let verdict = compared(left, right).verdict();
    assert_eq!(
        verdict.proved(),
        Some(true),
        "{}, {}",
        left.text,
        right.text
    );
}

fn assert_first_difference(left: &Side, right: &Side, word: &str) {
    let found = compared(left, right);
    assert_eq!(found.verdict().proved(), Some(false), "{}", left.text);
    assert_eq!(found.verdict().witness(), Some(&Word::of_chars(word)));
    assert!(found.trials().is_none(), "{}", left.text);
}

/// Every exact verdict must agree with the lists of words up to `length`. Gives how many
/// inclusions were proved or refuted by counting.
fn agrees_with_lists(left: &Side, right: &Side, length: usize) -> usize {
    let list = |side: &Side| -> BTreeSet<Word> {
        let words = side.language.words(length, &Budget::default());
        words.unwrap().into_iter().collect()
    };
    let found = compared(left, right);
    let sides = [left, right];
    let lists = sides.map(list);
    let mut counted = 0;
    for (side, found) in [found.left_in_right, found.right_in_left]
        .iter()
        .enumerate()
    {
        let context = format!(
            "{}\nin\n{}\n{found:?}",
            sides[side].text,
            sides[1 - side].text
        );
        let first = lists[side].difference(&lists[1 - side]).next();
        if let Some(word) = found.counterexample() {
            assert!(
                sides[side].has(word) && !sides[1 - side].has(word),
                "{context}"
            );
            if found.has_first_counterexample() {
                assert_eq!(
                    first,
                    Some(word).filter(|word| word.len() <= length),
                    "{context}"
                );
            }
        } else if found.verdict.proved() == Some(true) {
            assert_eq!(first, None, "{context}");
        }
        counted += usize::from(matches!(found.method, Method::Counting(_)));
    }
    counted
}

#[test]
fn right_answers_are_proved() {
    for (rules, description) in [
        (
            "S -> aSbbb | aSb | ε",
            "a^i b^j | i <= j <= 3i, (j - i) % 2 = 0",
        ),
        (
            "S -> A | B; A -> aA | aE; B -> Bb | Eb; E -> aEb | ε",
            "a^i b^j | i != j",
        ),
        (
            "S -> aSd | A | B; A -> aAc | M; B -> bBd | M; M -> bMc | ε",
            "a^m b^n c^p d^q | m + n = p + q",
        ),
        (
            "S -> XC | AY; X -> aXb | ε; Y -> bYc | ε; A -> aA | ε; C -> cC | ε",
            "a^i b^j c^k | i = j or j = k",
        ),
        // Words without a b have several readings.
        ("S -> aSa | B; B -> bB | ε", "a^i b^j a^k | i = k"),
        ("S -> abSa | ε", "(ab)^n a^n"),
        ("S -> aTb; T -> baTab | c", "(ab)^n a c (ab)^n b"),
        ("S -> A | B; A -> aAb | ε; B -> bBa | ε", "a^n b^n, b^n a^n"),
        ("S -> aSb | T; T -> TT | cc | ccc", "a^n c^m b^n | m >= 2"),
    ] {
        assert_equal(&grammar(rules), &described(description));
    }
    assert_equal(
        &described("a^n b^(2n+m) | m >= 1"),
        &described("a^i b^j | j > 2i"),
    );
    assert_equal(
        &described("a^n b^n c^n"),
        &described("a^i b^j c^k | i <= j <= k <= i"),
    );
    assert_equal(
        &described("a^i b^j a^k | i + k = 2j or j = 0"),
        &described("a^n, a^i b^j a^(2j-i)"),
    );
    assert_equal(&described("a^(i+j) | i >= j"), &regex("a*"));
    assert_equal(&grammar("S -> SS | aSa | aaa"), &regex("aaa + aaaaaa*"));
    assert_equal(
        &grammar("S -> aSb | aSbb | ε"),
        &grammar("S -> aSbb | T; T -> aTb | ε"),
    );
    let text = "start p; stack Z; accept f; p -> p : a, ε / AA; p -> q : ε, ε / ε\n\
                q -> q : b, A / ε; q -> f : ε, Z / Z";
    let pda = Pda::parse(text, &Budget::default()).unwrap().value;
    assert_equal(&of_pda(pda), &described("a^n b^(2n)"));
}

#[test]
fn distant_differences_are_found_at_their_first_word() {
    let more = grammar("S -> aSb | aS | ε");
    assert_first_difference(
        &more,
        &described("a^i b^j | j <= i <= j + 50"),
        &"a".repeat(51),
    );
    assert_first_difference(
        &more,
        &described("a^i b^j | j <= i <= j + 700"),
        &"a".repeat(701),
    );
    let pairs = |n| "a".repeat(n) + &"b".repeat(n);
    let equal = grammar("S -> aSb | ε");
    assert_first_difference(&equal, &described("a^n b^n | n < 70"), &pairs(70));
    assert_first_difference(&equal, &described("a^n b^n | n % 45 != 44"), &pairs(44));
    // The grammar is not bounded, and its first wrong word is outside the description's shape.
    let loose = grammar("S -> aSb | aaaaaaTbbbbbb | ε; T -> cT | dT | ε");
    assert_first_difference(&loose, &described("a^n b^n"), "aaaaaacbbbbbb");
}

#[test]
fn a_variable_keeps_to_its_own_symbols() {
    let narrow = described("x c^n | x in {a}*, x in /a*b*/, |x| = n + 7");
    agrees_with_lists(&narrow, &described("a^i b^j c^n | i + j = n + 7"), 12);
}

#[test]
fn a_length_means_that_nothing_longer_is_considered() {
    let left = grammar("S -> aSb | ε");
    for right in ["a^n b^n", "a^n b^n | n != 9"].map(described) {
        let found = compare(&left.subject, &right.subject, Some(12), &Budget::default()).unwrap();
        assert_eq!(found.verdict().bound(), Some(Bound::Length(12)));
        assert!(found.trials().is_none());
    }
}

#[test]
fn rules_that_can_be_followed_prove_an_inclusion() {
    let flat = grammar("E -> E+E | E*E | (E) | a");
    assert_equal(&flat, &grammar("X -> a | (X) | X*X | X+X"));
    let found = compared(&grammar("E -> E+T | T; T -> T*F | F; F -> (E) | a"), &flat);
    assert_eq!(found.left_in_right.method, Method::Imitation);
    assert_eq!(found.right_in_left.verdict.proved(), None);
    let general = "S -> aSBc | abc; c B -> B c; b B -> b b";
    assert_equal(&grammar(general), &grammar(&general.replace('B', "Q")));
}

/// The words of `grammar` after six a's, so that the search of short words settles nothing.
fn padded(grammar: &Grammar) -> Side {
    let budget = Budget::default();
    let alphabet = Alphabet::of_chars("ab");
    let mut builder = GrammarBuilder::new(alphabet.clone(), &budget);
    let variables = builder.include(grammar).unwrap();
    let start = builder.fresh("Start");
    let mut right = vec![Letter::from(alphabet.find("a").unwrap()); 6];
    right.push(variables[grammar.start().index()].into());
    builder.rule(start, right).unwrap();
    of_grammar(builder.build(start).unwrap())
}

#[test]
fn random_grammars_agree_with_their_lists() {
    let budget = Budget::default();
    let mut random = Random::new(1);
    // Over one symbol every grammar is bounded, however its variables recur.
    let alphabets = ["ab", "ab", "a"].map(Alphabet::of_chars);
    let mut counted = 0;
    for round in 0..300 {
        let alphabet = random.pick(&alphabets);
        let one = random_grammar(1 + round % 4, alphabet, &mut random, &budget).unwrap();
        let is_bounded = Shape::of_grammar(&one, &budget).unwrap().is_some();
        if !is_bounded && round % 7 != 0 {
            continue;
        }
        let other = match round % 3 {
            0 => cnf(&one, true, &budget, &mut Recorder::off()).unwrap(),
            _ => mutant(&one, &mut random),
        };
        let length = if alphabet.len() == 1 { 40 } else { 15 };
        counted += agrees_with_lists(&padded(&one), &padded(&other), length);
    }
    assert!(counted > 80, "{counted}");
}

#[test]
fn random_pdas_agree_with_their_lists() {
    let budget = Budget::default();
    let mut random = Random::new(2);
    let alphabet = Alphabet::of_chars("ab");
    let shapes = [
        "aaa*bbbb*",
        "a*b*a^6 a*",
        "(ab)^3 (ab)*a*",
        "a^6 a*b* + b^6 b*a*",
    ];
    let shapes = shapes.map(|text| regex(text).language.to_dfa(&budget).unwrap());
    let off = || Recorder::off();
    let mut counted = 0;
    for round in 0..80 {
        let pda = match round % 2 {
            0 => random_pda(2, &alphabet, &mut random, &budget).unwrap(),
            _ => {
                let rules = random_grammar(2, &alphabet, &mut random, &budget).unwrap();
                from_grammar(&rules, &budget, &mut off()).unwrap()
            }
        };
        let pda = intersection(&pda, random.pick(&shapes), &budget, &mut off()).unwrap();
        let rules = pda.to_grammar(&budget).unwrap();
        if !rules.rules().is_empty() {
            let other = of_grammar(mutant(&rules, &mut random));
            counted += agrees_with_lists(&of_pda(pda), &other, 14);
        }
    }
    assert!(counted > 10, "{counted}");
}

/// A description whose short words are few, so that the first stage seldom settles a comparison.
fn random_description(pattern: &str, random: &mut Random) -> String {
    let sum = |random: &mut Random| {
        let sums = [
            "i", "j", "k", "2i", "i + j", "j + k", "i + 3", "k + 1", "3j", "4",
        ];
        *random.pick(&sums)
    };
    let test = |random: &mut Random| match random.below(8) {
        0 => format!("({}) % {} = 1", sum(random), 2 + random.below(2)),
        _ => {
            let relation = random.pick(&["=", "<=", "<", "!=", ">="]);
            format!("{} {relation} {}", sum(random), sum(random))
        }
    };
    let joint = random.pick(&["and", "or"]);
    format!(
        "{pattern} | i + j + k >= 6, {} {joint} {}",
        test(random),
        test(random)
    )
}

const PATTERNS: [&str; 8] = [
    "a^i b^j a^k",
    "a^i b^j a^k",
    "(ab)^i a^j b^k",
    "a^i (ba)^j a^k",
    "a (ba)^i b^j a^k",
    "a^i b^j a^k, b^i a^j b^k",
    "a^(i+k) b^j",
    "(aa)^i a^j (ab)^k",
];

#[test]
fn random_descriptions_agree_with_their_lists() {
    let mut random = Random::new(3);
    let mut counted = 0;
    for round in 0..120 {
        let pattern = *random.pick(&PATTERNS);
        let one = described(&random_description(pattern, &mut random));
        let other = match round % 4 {
            0 => grammar(random.pick::<&str>(&[
                "S -> aSa | B; B -> bB | ε",
                "S -> aSb | abS | Sa | ε",
                "S -> XY; X -> aXb | ε; Y -> bYa | Ya | ε",
            ])),
            1 => described(&random_description(
                random.pick::<&str>(&PATTERNS),
                &mut random,
            )),
            _ => described(&random_description(pattern, &mut random)),
        };
        counted += agrees_with_lists(&one, &other, 13);
    }
    assert!(counted > 120, "{counted}");
}

#[test]
fn boolean_combinations_agree_with_their_lists() {
    let mut random = Random::new(4);
    let operations = [
        Operation::Union,
        Operation::Intersection,
        Operation::Difference,
        Operation::SymmetricDifference,
    ];
    let mut counted = 0;
    for &operation in operations.iter().cycle().take(24) {
        let [one, two, other] =
            [(); 3].map(|()| described(&random_description(PATTERNS[0], &mut random)));
        let text = format!("{operation:?} of {} and {}", one.text, two.text);
        let whole = Arc::new(Combination::boolean(operation, one.language, two.language));
        let subject = Subject::boolean(whole.clone(), operation, [one.subject, two.subject]);
        counted += agrees_with_lists(&Side::new(subject, whole, text), &other, 12);
    }
    assert!(counted > 24, "{counted}");
}

#[test]
fn concatenations_agree_with_their_lists() {
    let mut random = Random::new(6);
    let part = |random: &mut Random| match random.below(6) {
        0 => grammar("S -> aSb | aaabbb"),
        1 => grammar("S -> abSa | aba"),
        2 => regex("aba(ba)*b + a(aab)*aa"),
        3 => regex("bbb(aaa)*a*"),
        4 => described("a^i b^j | i + j >= 3, i != j"),
        _ => described("b^(2n+3) a^n"),
    };
    let mut counted = 0;
    for _ in 0..20 {
        let [one, other] = [(); 2].map(|()| {
            let [front, back] = [part(&mut random), part(&mut random)];
            let text = format!("{} then {}", front.text, back.text);
            let whole = Arc::new(Combination::concat(front.language, back.language));
            let subject = Subject::concat(whole.clone(), [front.subject, back.subject]);
            Side::new(subject, whole, text)
        });
        counted += agrees_with_lists(&one, &other, 16);
    }
    assert_eq!(counted, 40);
}

#[test]
fn exponents_are_those_of_every_reading() {
    let budget = Budget::default();
    let mut random = Random::new(5);
    let alphabet = Alphabet::of_chars("ab");
    let shapes = [["a", "b", "a"], ["ab", "a", "ba"], ["b", "aa", "a"]];
    for round in 0..90 {
        let rules = random_grammar(1 + round % 3, &alphabet, &mut random, &budget).unwrap();
        let units = *random.pick(&shapes);
        let sets = exponents(&rules, &units.map(Word::of_chars), &budget).unwrap();
        let side = of_grammar(rules);
        for number in 0..125 {
            let counts = [number % 5, number / 5 % 5, number / 25];
            let parts = units
                .iter()
                .zip(counts)
                .map(|(unit, times)| unit.repeat(times));
            let word = Word::of_chars(&parts.collect::<String>());
            let point = counts.map(|count| count as i64);
            let is_found = sets
                .iter()
                .any(|set| set.contains(&point, &budget).unwrap());
            assert_eq!(is_found, side.has(&word), "{} at {word}", side.text);
        }
    }
}

#[test]
fn a_hard_condition_falls_back_on_a_search() {
    let condition = "97i + 89j <= 101k + 5000, 83i + 79k <= 103j + 4000";
    let one = described(&format!("a^i b^j c^k | {condition}"));
    let other = described(&format!("a^i b^j c^k | {condition}, i >= 0"));
    let verdict = compared(&one, &other).verdict();
    assert!(
        matches!(verdict.bound(), Some(Bound::Length(7..))),
        "{verdict:?}"
    );
}
