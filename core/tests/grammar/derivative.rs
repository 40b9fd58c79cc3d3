//! What may follow a word in a context-free language.

use deltahat_core::grammar::derivative;
use deltahat_core::{Alphabet, Budget, Language, Word};

use super::oracle::{samples, words};

#[test]
fn a_derivative_has_what_may_follow() {
    const LONGEST: usize = 5;
    let budget = Budget::default();
    for grammar in samples(40) {
        let whole = words(&grammar, LONGEST);
        for start in Alphabet::of_chars("ab").words(3) {
            let rests = whole
                .iter()
                .filter_map(|word| word.strip_prefix(&start[..]));
            let expected: Vec<Word> = rests.map(Word::from).collect();
            let derived = derivative(&grammar, &start, &budget).unwrap();
            let found = derived.words(LONGEST - start.len(), &budget).unwrap();
            assert_eq!(found, expected, "{start} in\n{grammar}");
        }
    }
}
