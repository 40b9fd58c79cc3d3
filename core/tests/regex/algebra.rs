use deltahat_core::regex::{Regex, simplify};
use deltahat_core::{Budget, Random, Recorder, Symbol, Word};

use crate::{assert_same_language, brute_force, matches, random_regex, regex};

#[test]
fn every_law_that_is_cited_keeps_the_language() {
    let mut random = Random::new(2);
    let budget = Budget::default();
    for _ in 0..300 {
        let original = random_regex(&mut random, 4);
        let mut working = Recorder::on();
        let short = simplify(&original, &budget, &mut working).unwrap();
        assert_same_language(&original, &short, &original.to_string());
        assert_eq!(
            short,
            simplify(&original, &budget, &mut Recorder::off()).unwrap()
        );
        assert_eq!(
            short,
            simplify(&short, &budget, &mut Recorder::off()).unwrap()
        );
        assert_eq!(
            working
                .steps()
                .last()
                .map_or(original.term(), |step| &step.result),
            short.term()
        );
        for step in working.steps().iter().take(4) {
            assert_same_language(
                &original,
                &regex(&step.result.to_string()).with_symbols(original.alphabet()),
                &step.law,
            );
        }
    }
}

#[test]
fn classroom_exercises_come_out_short() {
    for (long, short) in [
        ("(1+00*1) + (1+00*1)(0+10*1)*(0+10*1)", "0*1(0 + 10*1)*"),
        ("ε + 1*(011)*(1*(011)*)*", "(1+011)*"),
        ("(a*b*)*", "(a+b)*"),
        ("a*(ba*)*", "(a+b)*"),
        ("ε + a(ba)*b", "(ab)*"),
        ("(ε+1)(ε+1)*(ε+1) + ∅", "1*"),
        ("(a+b)*aa*", "(a+b)*a"),
        ("(aa*+b+ab)*", "(a+b)*"),
        ("b* + b*a(a+b)*", "(a+b)*"),
        ("0 + 01", "0 + 01"),
    ] {
        assert_eq!(
            simplify(&regex(long), &Budget::default(), &mut Recorder::off())
                .unwrap()
                .to_string(),
            short
        );
    }
}

#[test]
fn closure_operations_follow_their_definitions() {
    let mut random = Random::new(3);
    let budget = Budget::default();
    for _ in 0..60 {
        let one = random_regex(&mut random, 3);
        let other = random_regex(&mut random, 2);
        let union = one.union(&other, &budget).unwrap();
        let concat = one.concat(&other, &budget).unwrap();
        let reversed = one.reversed();
        let square = one.power(2, &budget).unwrap();
        for word in one.alphabet().words(4) {
            let splits = |right| {
                (0..=word.len()).any(|at| matches(&one, &word[..at]) && matches(right, &word[at..]))
            };
            assert_eq!(
                matches(&union, &word),
                matches(&one, &word) || matches(&other, &word)
            );
            assert_eq!(
                (matches(&concat, &word), matches(&square, &word)),
                (splits(&other), splits(&one))
            );
            assert_eq!(matches(&reversed, &word.reversed()), matches(&one, &word));
        }
        let image = |symbol: &Symbol| (symbol.as_str() == "a").then(|| regex("cb"));
        let mapped = brute_force(&one, 4)
            .into_iter()
            .map(|word| Word::of_chars(&word.text().replace('a', "cb")));
        let mut expected: Vec<Word> = mapped.filter(|word| word.len() <= 4).collect();
        expected.sort();
        assert_eq!(
            brute_force(&Regex::substitute(&one, image, &budget).unwrap(), 4),
            expected
        );
    }
}

#[test]
fn a_long_concatenation_is_simplified_all_along() {
    let long = regex(&"a*(a+b)*c".repeat(100));
    let mut working = Recorder::on();
    let short = simplify(&long, &Budget::default(), &mut working).unwrap();
    assert_eq!(short, regex(&"(a+b)*c".repeat(100)));
    assert_eq!(
        (working.steps().len(), &working.steps()[99].result),
        (100, short.term())
    );
}
