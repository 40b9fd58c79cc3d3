//! Descriptions of several parts and several conditions.

use std::sync::Arc;

use deltahat_core::language::Description;
use deltahat_core::regex::Regex;
use deltahat_core::{Budget, Language, Random, Result, Span, Word};

use crate::{all_words, described, has, listed, oracle};

const CONDITIONS: &[&str] = &[
    "w in {a,b}*",
    "w in {b,c}*",
    "w in {a,b,c}^+",
    "w in A",
    "w in B",
    "w in T",
    "w not in A",
    "(w in A or w in B)",
    "w ends with b",
    "w has an even number of b's",
    "|w| = 2k",
    "k <= 1",
    "|w| = k + n",
    "w = x x",
    "x in B",
    "x in {b,c}*",
    "for all prefixes y of w: y != bb",
];

/// T accepts words outside its alphabet, as a Turing machine does when that is a guess.
fn with_names(body: &str) -> Description {
    let budget = Budget::default();
    let resolve = |span: Span| -> Result<Arc<dyn Language>> {
        Ok(match &body[span] {
            "A" => Arc::new(Regex::parse("a*b*", &budget)?.value),
            "B" => Arc::new(Regex::parse("(b+c)*", &budget)?.value),
            _ => oracle(|word| Some(!word.starts_with('a'))),
        })
    };
    let parsed = Description::parse_with(body, resolve, &budget);
    parsed
        .unwrap_or_else(|error| panic!("{body}: {error}"))
        .value
}

#[test]
fn the_order_of_the_conditions_changes_nothing() {
    let mut random = Random::new(13);
    for _ in 0..120 {
        let mut conditions = vec![*random.pick(&CONDITIONS[..6])];
        for _ in 0..=random.below(3) {
            conditions.push(*random.pick(CONDITIONS));
        }
        if conditions.contains(&"w = x x") {
            conditions.push("x in {b,c}*");
        }
        let pattern = random.pick(&["w", "w", "a^n w", "w w^R"]);
        let first = with_names(&format!("{pattern} | {}", conditions.join(", ")));
        for last in (1..conditions.len()).rev() {
            conditions.swap(last, random.below(last));
        }
        let second = with_names(&format!("{pattern} | {}", conditions.join(", ")));
        assert_eq!(first.alphabet(), second.alphabet(), "{first:?} {second:?}");
        let mut members = Vec::new();
        for word in all_words("abc", 3) {
            let belongs = has(&first, &word);
            assert_eq!(
                belongs,
                has(&second, &word),
                "{word:?} {first:?} {second:?}"
            );
            members.extend((belongs == Some(true)).then_some(word));
        }
        assert_eq!(listed(&first, 3), members, "{first:?}");
        assert_eq!(listed(&second, 3), members, "{second:?}");
    }
}

#[test]
fn a_spelled_alphabet_overrules_a_guessed_one() {
    for body in ["w | w in T, w in {b,c}*", "w in T | w in {b,c}*"] {
        assert_eq!(listed(&with_names(body), 1), ["", "b", "c"], "{body}");
    }
}

#[test]
fn parts_with_conditions_of_their_own_stay_small() {
    let budget = Budget::default();
    let mut random = Random::new(7);
    let fives_then_sevens = "x w | w, x in {0,1}*, value(x,2) % 5 == 0, value(w,2) % 7 == 0";
    assert_eq!(
        described(fives_then_sevens)
            .to_dfa(&budget)
            .unwrap()
            .states()
            .len(),
        568
    );
    for body in [
        fives_then_sevens,
        "x 1 w | w, x in {0,1}*, value(x,2) % 9 > 5, value(w,2) % 7 == 3",
        "x 0^n y w | w, x, y in {0,1}*, value(x,2) % 5 = 1, n = 0, value(w,2) % 7 = 2, y = 11",
        "x w | w, x in {0,1}*, value(x,2) % 5 = 1 and value(w,2) % 7 = 2 or x = 11 and w = 11",
    ] {
        let dfa = described(body).to_dfa(&budget).unwrap();
        let searched = described(body);
        for _ in 0..200 {
            let word: String = (0..random.below(12))
                .map(|_| *random.pick(&['0', '1']))
                .collect();
            let accepted = dfa.accepts(&Word::of_chars(&word));
            assert_eq!(
                Some(accepted),
                has(searched.as_ref(), &word),
                "{word:?}, {body}"
            );
        }
    }
}
