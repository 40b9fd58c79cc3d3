//! The kinds of language that textbooks ask about.

use deltahat_core::{Budget, Language};
use deltahat_proof::classes::{
    Argument, Family, Method, Reason, block_grammar, disprove, mismatch_grammar, reasons,
    regularity,
};

use crate::support::{assert_same_words, has, proof_of, replay, subject};

fn assert_disproved(family: Family, texts: &[&str]) {
    for text in texts {
        let subject = subject(text);
        let proof = proof_of(text, family);
        assert!(
            replay(&subject, &proof, text) > 0,
            "{text} was not replayed"
        );
        let reasons = reasons(&subject, &proof, &Budget::default()).unwrap().cases;
        assert!(
            !reasons.iter().any(|it| matches!(it, Reason::Unstated)),
            "{text}"
        );
    }
}

#[test]
fn blocks_that_are_not_regular() {
    assert_disproved(
        Family::Regular,
        &[
            "a^i b^j | i > 2j",
            "a^i b^j | i != j",
            "a^i b^j | j <= i <= j + 50",
            "a^n b^n | n >= 20",
            "a^i b^j a^k | i = k",
            "a^i b^j c^k | if i = 1 then j = k",
            "a^i b^j c^k | i = 0 or j = k",
            "c a^n b^n | n >= 0",
            "(ab)^n a^m | n > m",
            "a^i b^j | i = j, i % 3 = 1",
            "~a^n b^n | n >= 0",
        ],
    );
}

#[test]
fn counts_and_mirrors_that_are_not_regular() {
    assert_disproved(
        Family::Regular,
        &[
            "w in {a,b}* | #a(w) != #b(w)",
            "w in {a,b}* | count(w, \"aa\") = count(w, \"bb\")",
            "w in {a,b}* | for all prefixes x of w: #a(x) >= #b(x)",
            "w in {a,b}* | |w| = 2n + 1, w[n+1] = \"a\"",
            "w in {a,b}* | w != w^R",
            "w w^R | w in {a,b}*",
            "x # y | x, y in {a,b}*, x != y",
            "a^n w | w in {a,b}*, |w| <= n",
            "w^n | w in {a,b}*, n >= 2",
            "x # y | x, y in {0,1}^+, value(x, 2) = value(y, 2)",
        ],
    );
}

#[test]
fn grammars_that_are_not_regular() {
    assert_disproved(
        Family::Regular,
        &["S -> (S)S | ε", "S -> aSbb | c", "S -> aSa | bSb | ε"],
    );
}

#[test]
fn lengths_that_grow_too_fast_are_in_neither_family() {
    let texts = [
        "a^(n^2) | n >= 1",
        "a^(n^3) | n >= 0",
        "a^(3^n) | n >= 0",
        "a^(n!) | n >= 1",
        "a^p | prime(p)",
        "a^n | not prime(n)",
        "a^(i*j) | i, j >= 2",
        "a^n | not square(n)",
        "a^n b^(n^2) | n >= 0",
        "a^i b^j c^(i*j) | i, j >= 0",
    ];
    assert_disproved(Family::Regular, &texts);
    assert_disproved(Family::ContextFree, &texts);
}

#[test]
fn languages_that_are_not_context_free() {
    assert_disproved(
        Family::ContextFree,
        &[
            "a^i b^j c^k | i < j < k",
            "a^n b^m c^n d^m | n, m >= 1",
            "a^i b^j c^k | j = max(i, k)",
            "a^i b^j c^k | i != j != k",
            "a^i b^j c^k | i != j, j != k, i != k",
            "a^i b^j c^k d^l | i = 0 or j = k = l",
            "a^i b^j a^k b^l | i <= k, j <= l",
            "(ab)^n c^n (ba)^n | n >= 0",
            "w w | w in {a,b}*",
            "w w w | w in {a,b}*",
            "x # y | x, y in {a,b}*, contains(y, x)",
            "w in {a,b,c}* | #a(w) = #b(w) = #c(w)",
        ],
    );
}

#[test]
fn regular_languages_in_disguise_get_their_automata() {
    for text in [
        "a^n a^n | n >= 1",
        "a^(i*j) | i, j >= 0",
        "a^i b^j a^k | i = k, j = 0",
        "a^i b^j | i < j or j <= i + 1",
        "(ab)^n a (ba)^n | n >= 0",
        "w in {a,b}* | count(w, \"ab\") = count(w, \"ba\")",
        "w in {a,b}* | count(w, \"a\") > count(w, \"ab\")",
        "w in {a,b}* | #a(w) = #b(w), not contains(w, \"aa\"), not contains(w, \"bb\")",
        "w x w^R | w, x in {a,b}^+",
        "w w^R x | w, x in {a,b}*",
        "u w w^R v | u, v, w in {a,b}^+",
        "a^k x a^k | k >= 2, x in {a,b}*",
        "b^k y | k >= 1, y in {a,b}*, #b(y) >= k",
        "x y | x, y in {a,b}*, |x| = 2|y|",
        "S -> aSa | aa",
        "S -> aSb | aS | Sb | ε",
        "S -> SS | a | bb",
        "S -> aSa | aSb | bSa | bSb | ε",
    ] {
        let subject = subject(text);
        let found = regularity(&subject, &Budget::default()).unwrap();
        let (dfa, _) = found.unwrap_or_else(|| panic!("{text} was not found regular"));
        assert_same_words(&subject, &dfa, text);
    }
}

#[test]
fn operations_can_make_a_language_regular() {
    use deltahat_core::finite::Operation;
    let fewer = subject("a^i b^j | i < j");
    let palindromes = subject("w in {a,b}* | w = w^R");
    for whole in [
        fewer.boolean(Operation::Union, &subject("a^i b^j | i >= j")),
        fewer.boolean(Operation::Union, &fewer.complement(fewer.alphabet())),
        palindromes.boolean(Operation::Intersection, &subject("a^i b^j | i, j >= 0")),
        palindromes.star(),
        subject("a^p | prime(p)").star(),
    ] {
        let (dfa, _) = regularity(&whole, &Budget::default()).unwrap().unwrap();
        assert_same_words(&whole, &dfa, "a combination");
    }
}

#[test]
fn a_difference_beyond_all_short_words_is_not_missed() {
    let budget = Budget::default();
    for text in [
        "a^i b^j | i < 60 or i = j",
        "w in {a,b}* | #a(w) <= #b(w) + 100",
        "w x w^R | w, x in {a,b}*, |x| <= 30",
    ] {
        assert!(
            regularity(&subject(text), &budget).unwrap().is_none(),
            "{text}"
        );
    }
}

#[test]
fn the_complement_of_blocks_gets_a_grammar() {
    let subject = subject("~a^n b^n c^n | n >= 0");
    let budget = Budget::default();
    let (grammar, _) = block_grammar(&subject, &budget).unwrap().unwrap();
    let mut words: Vec<_> = subject.alphabet().words(6).collect();
    words.retain(|word| has(&subject, word));
    assert_eq!(grammar.words(6, &budget).unwrap(), words);
}

#[test]
fn the_complement_of_copies_or_mirror_images_gets_a_grammar() {
    let budget = Budget::default();
    for pattern in ["w w", "w w^R", "w # w", "w c w^R"] {
        let subject = subject(&format!("~{pattern} | w in {{a,b}}*"));
        let grammar = mismatch_grammar(&subject, &budget).unwrap().expect(pattern);
        let mut words: Vec<_> = subject.alphabet().words(6).collect();
        words.retain(|word| has(&subject, word));
        assert_eq!(grammar.words(6, &budget).unwrap(), words, "{pattern}");
    }
    for text in ["~w a w | w in {a,b}*", "~w w | w in {a,b}^+"] {
        assert!(mismatch_grammar(&subject(text), &budget).unwrap().is_none());
    }
}

#[test]
fn each_method_gives_its_own_kind_of_proof() {
    let budget = Budget::default();
    for text in ["w in {a,b}* | #a(w) = #b(w)", "a^i b^j | i != j"] {
        let subject = subject(text);
        for method in [Method::Pumping, Method::Closure, Method::Nerode] {
            let proof = disprove(&subject, Family::Regular, Some(method), &budget);
            let proof = proof.unwrap().unwrap();
            assert_eq!(proof.steps.is_empty(), method != Method::Closure);
            assert_eq!(
                matches!(proof.argument, Argument::Nerode(_)),
                method == Method::Nerode
            );
            assert!(replay(&subject, &proof, text) > 0);
        }
    }
}

#[test]
fn a_language_that_satisfies_the_lemma_has_no_proof_by_it_alone() {
    let subject = subject("a^i b^j c^k | if i = 1 then j = k");
    let proof = disprove(
        &subject,
        Family::Regular,
        Some(Method::Pumping),
        &Budget::default(),
    );
    assert!(proof.unwrap().is_none());
}

#[test]
fn a_search_can_be_interrupted() {
    let monitor = std::sync::Arc::new(deltahat_core::Monitor::default());
    monitor.interrupt();
    let budget = Budget::default().watched_by(monitor);
    let subject = subject("w w | w in {a,b}*");
    assert!(disprove(&subject, Family::ContextFree, None, &budget).is_err());
    assert!(regularity(&subject, &budget).is_err());
}
