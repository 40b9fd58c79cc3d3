//! Random descriptions, chosen so that many words can be read in several ways.

use deltahat_core::{Budget, Random, Word};
use deltahat_proof::classes::{Family, block_grammar, disprove, regularity, word_for};
use deltahat_proof::symbolic::{Blocks, Reasoner, Sum};

use crate::support::{assert_same_words, replay, subject};

const UNITS: [&str; 6] = ["a", "a", "b", "b", "c", "(ab)"];
const EXPONENTS: [&str; 9] = ["i", "i", "j", "j", "k", "(i+j)", "(2i)", "(j+1)", "1"];
const NUMBERS: [&str; 10] = [
    "i",
    "i",
    "j",
    "j",
    "k",
    "2j",
    "i + 1",
    "j + k",
    "2",
    "max(i, k)",
];
const SIGNS: [&str; 6] = ["=", "=", "!=", "<", "<=", ">"];

fn comparison(random: &mut Random) -> String {
    let left = random.pick(&NUMBERS[..5]);
    match random.below(8) {
        0 => format!("({left} + j) % {} = 1", 2 + random.below(2)),
        _ => format!("{left} {} {}", random.pick(&SIGNS), random.pick(&NUMBERS)),
    }
}

fn blocks(random: &mut Random) -> String {
    let mut text = String::new();
    for _ in 0..2 + random.below(3) {
        text += &format!("{}^{} ", random.pick(&UNITS), random.pick(&EXPONENTS));
    }
    text += &format!("| {}", comparison(random));
    if random.chance(60) {
        text += &format!(" {} {}", random.pick(&["and", "or"]), comparison(random));
    }
    text
}

fn with_words(random: &mut Random) -> String {
    let items = ["w", "w^R", "x", "x", "a^i", "b", "b^i", "w^2"];
    let conditions = [
        "|w| >= 1",
        "|x| = |w|",
        "|x| <= 1",
        "#a(w) = #b(x)",
        "#a(x) >= i",
        "w != x",
        "x = x^R",
        "contains(x, w)",
        "ends(w, \"ab\")",
        "count(x, \"ab\") < #b(w)",
        "x[1] = w[-1]",
        "|x| % 3 = |w| % 2",
        "for all prefixes y of x: #a(y) >= #b(y)",
    ];
    let mut pattern = vec!["w", "x"];
    for _ in 0..random.below(3) {
        pattern.insert(random.below(pattern.len() + 1), random.pick::<&str>(&items));
    }
    let first = random.pick(&conditions);
    let second = random.pick(&conditions);
    format!(
        "{} | w, x in {{a,b}}*, {first}, {second}",
        pattern.join(" ")
    )
}

fn compare_memberships(count: u64) {
    let budget = Budget::default();
    let n = Sum::variable(0);
    let mut decided = 0;
    for seed in 0..count {
        let mut random = Random::new(seed);
        let text = if seed % 2 == 0 {
            blocks(&mut random)
        } else {
            with_words(&mut random)
        };
        let subject = subject(&text);
        let mut word = Blocks::default();
        for _ in 0..1 + random.below(3) {
            let unit = Word::of_chars(random.pick::<&str>(&["a", "a", "b", "b", "ab", "ba"]));
            word.push(
                &unit,
                &n.times(random.below(3) as i64)
                    .shifted(random.below(2) as i64),
            );
        }
        let reasoner = Reasoner::new(&budget);
        let belongs = reasoner.belongs(&[], &subject, &word).unwrap();
        for value in 0..3 {
            let facts = [n.equals(&value.into())];
            let spelled = word_for(&word, value, 100).unwrap();
            let verdict = subject.language.contains(&spelled, &budget).unwrap();
            // Membership itself is unknown where a variable that the word does not fix is endless.
            let Some(truth) = verdict.proved() else {
                continue;
            };
            let wrong = if truth {
                belongs.clone()
            } else {
                belongs.negated()
            };
            assert!(
                !reasoner.refutes(&facts, &wrong).unwrap(),
                "{text}: {word:?} at {value}"
            );
            decided += u64::from(reasoner.proves(&facts, wrong).unwrap());
        }
    }
    assert!(10 * decided >= 28 * count, "only {decided} were decided");
}

fn settle_blocks(count: u64) {
    let budget = Budget::default();
    let mut settled = 0;
    for seed in 0..count {
        let text = blocks(&mut Random::new(1_000_000 + seed));
        let subject = subject(&text);
        let automaton = regularity(&subject, &budget).unwrap();
        let proof = disprove(&subject, Family::Regular, None, &budget).unwrap();
        assert!(automaton.is_none() || proof.is_none(), "{text} is both");
        settled += u64::from(automaton.is_some() || proof.is_some());
        if let Some((dfa, _)) = automaton {
            assert_same_words(&subject, &dfa, &text);
        }
        if let Some(proof) = proof {
            replay(&subject, &proof, &text);
            if let Some(proof) = disprove(&subject, Family::ContextFree, None, &budget).unwrap() {
                replay(&subject, &proof, &text);
                assert!(
                    block_grammar(&subject, &budget).unwrap().is_none(),
                    "{text} is both"
                );
            }
        }
    }
    assert!(10 * settled >= 9 * count, "only {settled} were settled");
}

fn settle_words(count: u64) {
    let mut settled = 0;
    for seed in 0..count {
        let text = with_words(&mut Random::new(2_000_000 + seed));
        let subject = subject(&text);
        let budget = Budget::default();
        if let Some((dfa, _)) = regularity(&subject, &budget).unwrap() {
            assert_same_words(&subject, &dfa, &text);
            settled += 1;
        } else if let Ok(Some(proof)) =
            disprove(&subject, Family::Regular, None, &budget.rationed(10_000))
        {
            replay(&subject, &proof, &text);
            settled += 1;
        }
    }
    assert!(4 * settled >= count, "only {settled} were settled");
}

#[test]
fn symbolic_membership_agrees_with_membership() {
    compare_memberships(200);
}

#[test]
fn random_block_languages_are_settled_one_way_and_rightly() {
    settle_blocks(16);
}

#[test]
fn answers_about_random_patterns_of_words_are_right() {
    settle_words(8);
}

#[test]
#[ignore = "takes minutes"]
fn many_more_memberships() {
    compare_memberships(4_000);
}

#[test]
#[ignore = "takes minutes"]
fn many_more_languages() {
    settle_blocks(150);
    settle_words(80);
}
