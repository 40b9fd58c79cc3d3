//! Words that a student might choose.

use deltahat_core::Budget;
use deltahat_proof::classes::{Family, Finding, judge_word, read_word, word_for};

use crate::support::{has, pumped, replay, subject};

fn finding(text: &str, family: Family, word: &str) -> Finding {
    let budget = Budget::default();
    let word = read_word(word, "n", &budget).unwrap();
    judge_word(&subject(text), family, &word, &budget).unwrap()
}

#[test]
fn words_that_work() {
    for (text, family, word) in [
        ("a^n b^n | n >= 0", Family::Regular, "a^(2n) b^(2n)"),
        ("a^n b^n | n >= 0", Family::Regular, "a^(n-1) b^(n-1)"),
        ("a^i b^j | i <= 2j", Family::Regular, "a^n b^n"),
        ("a^i b^j | i != j", Family::Regular, "a^n b^(n + n!)"),
        ("a^n | prime(n)", Family::Regular, "a^p"),
        ("w w | w in {a,b}*", Family::ContextFree, "a^n b^n a^n b^n"),
        (
            "w in {a,b,c}* | #a(w) < #b(w) < #c(w)",
            Family::ContextFree,
            "a^n b^(n+1) c^(n+2)",
        ),
    ] {
        let Finding::Works(proof) = finding(text, family, word) else {
            panic!("{word} should work for {text}");
        };
        assert!(replay(&subject(text), &proof, text) > 0);
    }
}

#[test]
fn words_that_are_defeated() {
    for (text, family, typed) in [
        ("a^i b^j | i != j", Family::Regular, "a^n b^(n+1)"),
        ("a^i b^j | i > j", Family::Regular, "a^(2n) b^n"),
        ("w w | w in {a,b}*", Family::Regular, "a^n a^n"),
        ("w in {a,b}* | #a(w) = #b(w)", Family::Regular, "(ab)^n"),
        (
            "a^i b^j c^k | if i = 1 then j = k",
            Family::Regular,
            "a a b^n c^n",
        ),
        ("w w | w in {a,b}*", Family::ContextFree, "a^n b a^n b"),
        ("a^n b^n | n >= 0", Family::ContextFree, "a^n b^n"),
    ] {
        let Finding::Defeated(defeat) = finding(text, family, typed) else {
            panic!("{typed} should be defeated for {text}");
        };
        let subject = subject(text);
        let whole = read_word(typed, "n", &Budget::default()).unwrap();
        for n in defeat.least..defeat.least + 2 {
            let word = word_for(&whole, n, 200).unwrap();
            let parts = Vec::from_iter(defeat.parts.iter().map(|it| word_for(it, n, 200).unwrap()));
            assert!(parts.iter().flat_map(|part| part.iter()).eq(word.iter()));
            let end = |count: usize| parts[..count].iter().map(|it| it.len()).sum::<usize>();
            let (cuts, window) = match family {
                Family::Regular => ([1, 2, 2, 2].map(end), end(2)),
                Family::ContextFree => ([1, 2, 3, 4].map(end), end(4) - end(1)),
            };
            assert!(window as i64 <= n && cuts[0] < cuts[1]);
            assert!(
                (0..5).all(|i| has(&subject, &pumped(&word, cuts, i))),
                "{text}"
            );
        }
    }
}

#[test]
fn words_that_the_lemma_does_not_speak_of() {
    let judge = |text, word| finding(text, Family::Regular, word);
    assert!(matches!(
        judge("a^n b^n | n >= 0", "aabb"),
        Finding::TooShort(5)
    ));
    assert!(matches!(
        judge("a^i b^j | i > j", "a^n b^n"),
        Finding::Outside { modulus: 1, .. }
    ));
    assert!(matches!(
        judge("a^n b^n | n % 2 = 0", "a^n b^n"),
        Finding::Outside {
            modulus: 2,
            remainder: 1,
            ..
        }
    ));
}

#[test]
fn what_is_not_one_word_is_refused() {
    for text in ["a^n b^m", "a* b^n", "a^n, b^n", "(a^n b)^n", "a^(n"] {
        assert!(read_word(text, "n", &Budget::default()).is_err(), "{text}");
    }
}
