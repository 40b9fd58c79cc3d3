//! The checker refuses proofs with a fault in them.

use deltahat_core::{Budget, Word};
use deltahat_proof::classes::{
    Argument, Disproof, Family, Guard, Lemma, Method, Pumping, Step, Times, check, disprove,
    read_word,
};
use deltahat_proof::symbolic::Blocks;

use crate::support::{proof_of, subject};

fn accepts(text: &str, proof: &Disproof) -> bool {
    check(&subject(text), proof, &Budget::default()).unwrap()
}

fn word(text: &str) -> Blocks {
    read_word(text, "n", &Budget::default()).unwrap()
}

fn assert_spoils(text: &str, family: Family, faults: &[fn(&mut Pumping)]) {
    let good = proof_of(text, family);
    assert!(accepts(text, &good));
    for (number, fault) in faults.iter().enumerate() {
        let mut proof = good.clone();
        let Argument::Pumping(pumping) = &mut proof.argument else {
            panic!("{text} was not proved by pumping");
        };
        fault(pumping);
        assert!(!accepts(text, &proof), "{text} with fault {number}");
    }
}

#[test]
fn a_wrong_word_or_a_wrong_i() {
    assert_spoils(
        "a^i b^j | i > j, j >= 3",
        Family::Regular,
        &[
            |proof| proof.word = word("a^n b^n"),
            |proof| proof.word = word("a^(2n) b^n"),
            |proof| proof.word = word("a^5 b^4"),
            |proof| proof.word = Blocks::of_word(&Word::empty()),
            |proof| proof.cases[0].times = Times::Of(2.into()),
            |proof| proof.cases[0].times = Times::Of(1.into()),
            |proof| proof.cases[0].times = Times::Of((-1).into()),
            |proof| proof.cases[0].times = Times::Factorial(-1),
            |proof| proof.cases[0].first = 7,
            |proof| proof.least = 2,
        ],
    );
    assert_spoils(
        "a^i b^j | i != j",
        Family::Regular,
        &[
            |proof| proof.word = word("a^n b^(n+1)"),
            |proof| proof.cases[0].times = Times::Factorial(2),
        ],
    );
}

#[test]
fn a_case_left_out() {
    assert_spoils(
        "a^i b^j c^k | i < j < k",
        Family::ContextFree,
        &[
            |proof| drop(proof.cases.pop()),
            |proof| drop(proof.cases.remove(0)),
            |proof| proof.cases[0].guard = Guard::Both,
            |proof| proof.cases[1].second = None,
            |proof| proof.crossing = None,
            |proof| proof.crossing.as_mut().unwrap().times = 1,
            |proof| proof.lemma = Lemma::Ogden(0),
        ],
    );
    assert_spoils(
        "w # w | w in {a,b}*",
        Family::ContextFree,
        &[|proof| proof.crossing = None],
    );
}

#[test]
fn a_proof_about_another_language() {
    let proof = proof_of("a^n b^n | n >= 0", Family::Regular);
    assert!(!accepts("a^i b^j | (i + j) % 2 = 0", &proof));
    assert!(!accepts("a^i b^j | i = j or i > 500", &proof));
    let proof = proof_of("a^n b a^n | n >= 0", Family::Regular);
    assert!(!accepts("w x w^R | w, x in {a,b}^+", &proof));
}

#[test]
fn an_argument_for_another_family() {
    let text = "a^n b^n | n >= 0";
    for method in [Method::Pumping, Method::Nerode] {
        let proof = disprove(
            &subject(text),
            Family::Regular,
            Some(method),
            &Budget::default(),
        );
        let mut proof = proof.unwrap().unwrap();
        proof.family = Family::ContextFree;
        assert!(!accepts(text, &proof));
        proof.steps = vec![Step::Within(word("a^n b^n")), Step::Unary];
        assert!(!accepts(text, &proof));
    }
    // The context-free languages are not closed under complement.
    let mut proof = proof_of("a^n b^n c^n | n >= 0", Family::ContextFree);
    proof.steps = vec![Step::Complement];
    assert!(!accepts("~a^n b^n c^n | n >= 0", &proof));
}
