//! Conditions in words and quantifiers, each against a predicate written in plain Rust.

use deltahat_core::language::Description;
use deltahat_core::{Budget, Class, Language, Word};

use crate::{all_words, has, listed};

type Predicate = fn(&str) -> bool;

const MAX_LEN: usize = 7;

fn count(word: &str, part: &str) -> usize {
    (0..=word.len())
        .filter(|&at| word[at..].starts_with(part))
        .count()
}

fn a(word: &str) -> usize {
    count(word, "a")
}

fn b(word: &str) -> usize {
    count(word, "b")
}

fn reversed(word: &str) -> String {
    word.chars().rev().collect()
}

fn prefixes(word: &str) -> impl Iterator<Item = &str> {
    (0..=word.len()).map(|end| &word[..end])
}

fn suffixes(word: &str) -> impl Iterator<Item = &str> {
    (0..=word.len()).map(|start| &word[start..])
}

fn substrings(word: &str) -> impl Iterator<Item = &str> {
    prefixes(word).flat_map(suffixes)
}

pub const FINITE_STATE: &[(&str, Predicate)] = &[
    ("w ends with ab", |w| w.ends_with("ab")),
    ("w ends in \"ab\"", |w| w.ends_with("ab")),
    ("w does not end in ab", |w| !w.ends_with("ab")),
    ("not w begins with an a", |w| !w.starts_with('a')),
    ("w doesn't start with the symbol b", |w| !w.starts_with('b')),
    ("w^R starts with ab", |w| w.ends_with("ba")),
    ("w starts with a and ends with b", |w| {
        w.starts_with('a') && w.ends_with('b')
    }),
    ("w starts and ends with ab", |w| {
        w.starts_with("ab") && w.ends_with("ab")
    }),
    ("w begins and ends with the same symbol", |w| {
        !w.is_empty() && w[..1] == w[w.len() - 1..]
    }),
    ("w starts and ends with different symbols", |w| {
        !w.is_empty() && w[..1] != w[w.len() - 1..]
    }),
    ("w starts with a, has even length, and ends in b", |w| {
        w.starts_with('a') && w.len().is_multiple_of(2) && w.ends_with('b')
    }),
    (
        "w starts with a and has odd length or starts with b and has even length",
        |w| !w.is_empty() && w.starts_with('a') == (w.len() % 2 == 1),
    ),
    ("w starts with a, has even length, or ends in b", |w| {
        w.starts_with('a') || w.len().is_multiple_of(2) || w.ends_with('b')
    }),
    ("w contains the substring aba", |w| w.contains("aba")),
    ("w has aba as a substring", |w| w.contains("aba")),
    ("w has ab as a suffix", |w| w.ends_with("ab")),
    ("w has the prefix ab", |w| w.starts_with("ab")),
    ("aba is not a substring of w", |w| !w.contains("aba")),
    ("ab is a proper prefix of w", |w| {
        w.starts_with("ab") && w != "ab"
    }),
    ("bb does not occur in w", |w| !w.contains("bb")),
    ("w contains aa or bb", |w| {
        w.contains("aa") || w.contains("bb")
    }),
    ("w does not contain aa or bb", |w| {
        !w.contains("aa") && !w.contains("bb")
    }),
    ("w contains neither ab nor ba", |w| {
        !w.contains("ab") && !w.contains("ba")
    }),
    ("w does not contain both aa and bb", |w| {
        !(w.contains("aa") && w.contains("bb"))
    }),
    ("w contains ab but not ba", |w| {
        w.contains("ab") && !w.contains("ba")
    }),
    ("w contains aa and w ends with b", |w| {
        w.contains("aa") && w.ends_with('b')
    }),
    ("w contains aa or |w| = 1", |w| {
        w.contains("aa") || w.len() == 1
    }),
    ("w contains ab at least twice", |w| count(w, "ab") >= 2),
    ("w contains aa exactly once", |w| count(w, "aa") == 1),
    ("aa occurs in w an odd number of times", |w| {
        count(w, "aa") % 2 == 1
    }),
    ("w has even length", |w| w.len().is_multiple_of(2)),
    ("w does not have an odd length", |w| {
        w.len().is_multiple_of(2)
    }),
    ("w is of odd length", |w| w.len() % 2 == 1),
    ("w has length at most three", |w| w.len() <= 3),
    ("w has length divisible by 3", |w| w.len().is_multiple_of(3)),
    ("w has at least 3 symbols", |w| w.len() >= 3),
    ("w is not empty", |w| !w.is_empty()),
    ("w is not in {a}*", |w| b(w) > 0),
    ("w has an even number of a's", |w| a(w).is_multiple_of(2)),
    ("w has an even number of as and an odd number of bs", |w| {
        a(w).is_multiple_of(2) && b(w) % 2 == 1
    }),
    ("w has at least two a's and at most one b", |w| {
        a(w) >= 2 && b(w) <= 1
    }),
    ("w contains exactly 2 a's or no b's", |w| {
        a(w) == 2 || b(w) == 0
    }),
    ("w does not have exactly two a's", |w| a(w) != 2),
    ("w has no more than three b's", |w| b(w) <= 3),
    ("w has two or more occurrences of ab", |w| {
        count(w, "ab") >= 2
    }),
    ("w has three consecutive a's", |w| w.contains("aaa")),
    ("w has no two consecutive b's", |w| !w.contains("bb")),
    ("|w| is divisible by 3", |w| w.len().is_multiple_of(3)),
    ("|w| is divisible by 2 but not by 3", |w| {
        w.len().is_multiple_of(2) && !w.len().is_multiple_of(3)
    }),
    ("#a(w) is not a multiple of 2 or 3", |w| {
        !a(w).is_multiple_of(2) && !a(w).is_multiple_of(3)
    }),
    ("3 does not divide |w|", |w| !w.len().is_multiple_of(3)),
    (
        "the number of a's in w is even and the length of w is at least 2",
        |w| a(w).is_multiple_of(2) && w.len() >= 2,
    ),
    ("#a(w) ≡ #b(w) + 1 mod 3", |w| a(w) % 3 == (b(w) + 1) % 3),
    ("#a(w) = #b(w) + 1 mod 3", |w| a(w) % 3 == (b(w) + 1) % 3),
    ("w[|w|] = a", |w| w.ends_with('a')),
    ("w ∈ (a+b)*ab", |w| w.ends_with("ab")),
    ("w in a*b* and w has odd length", |w| {
        !w.contains("ba") && w.len() % 2 == 1
    }),
    ("w ∉ L((a ∪ bb)*)", |w| {
        w.replace("bb", "").contains('b')
    }),
    ("for all prefixes x of w: #a(x) % 3 != 2", |w| {
        prefixes(w).all(|x| a(x) % 3 != 2)
    }),
    ("for every suffix x of w, x does not start with bb", |w| {
        !w.contains("bb")
    }),
    (
        "for some prefix x of w^R: x ends with ab and |x| = 3",
        |w| prefixes(&reversed(w)).any(|x| x.ends_with("ab") && x.len() == 3),
    ),
    (
        "for all substrings x of w: |x| = 3 implies x contains a",
        |w| !w.contains("bbb"),
    ),
    ("for all substrings x of w with |x| = 3: #a(x) = 1", |w| {
        substrings(w).all(|x| x.len() != 3 || a(x) == 1)
    }),
    (
        "every substring of w of length 4 has at least two a's",
        |w| substrings(w).all(|x| x.len() != 4 || a(x) >= 2),
    ),
    ("no proper prefix of w ends with ab", |w| {
        prefixes(w).all(|x| x == w || !x.ends_with("ab"))
    }),
    (
        "there is a nonempty suffix x of w such that #a(x) is even",
        |w| suffixes(w).any(|x| !x.is_empty() && a(x).is_multiple_of(2)),
    ),
    ("there is no prefix x of w with x = ab, |w| > 1", |w| {
        !w.starts_with("ab") && w.len() > 1
    }),
    (
        "for all prefixes x of w: x ends with bb → w ends with a",
        |w| !w.contains("bb") || w.ends_with('a'),
    ),
    (
        "∀ prefix x of w: ∃ suffix y of x: |y| <= 2 and (|y| = |x| or y contains a)",
        |w| prefixes(w).all(|x| suffixes(x).any(|y| y.len() <= 2 && (y == x || a(y) > 0))),
    ),
    ("for all i in 1..|w|: i is odd implies w[i] = a", |w| {
        w.bytes().step_by(2).all(|c| c == b'a')
    }),
    ("for all i in 1..|w|-1: w[i] != w[i+1]", |w| {
        !w.contains("aa") && !w.contains("bb")
    }),
    ("w_i = w_(i-2) for all i in {3, ..., |w|}", |w| {
        w.bytes().zip(w.bytes().skip(2)).all(|(x, y)| x == y)
    }),
    ("for all 1 <= i < |w|: w[i] = a → w[i+1] = b", |w| {
        !w.contains("aa")
    }),
    ("for every position i of w: w[i] = w[1]", |w| {
        a(w) == 0 || b(w) == 0
    }),
    ("∃ i ∈ 2..|w|: w[i-1] = b and w[i] = a", |w| {
        w.contains("ba")
    }),
    ("for all i in {1, 3}: w[i] = a", |w| {
        w.starts_with('a') && w.get(2..3) == Some("a")
    }),
    ("|w| = 1 or (for no i in 1..2: w[i] = b)", |w| {
        w.len() == 1 || !w[..w.len().min(2)].contains('b')
    }),
];

const BEYOND_FINITE_STATE: &[(&str, Predicate)] = &[
    ("w is a palindrome", |w| w == reversed(w)),
    ("w is not a palindrome and has even length", |w| {
        w != reversed(w) && w.len().is_multiple_of(2)
    }),
    ("w has more a's than b's", |w| a(w) > b(w)),
    ("w has an equal number of a's and b's", |w| a(w) == b(w)),
    ("w has twice as many a's as b's", |w| a(w) == 2 * b(w)),
    ("w has no more a's than b's", |w| a(w) <= b(w)),
    (
        "the number of a's in w equals the number of b's in w",
        |w| a(w) == b(w),
    ),
    ("|w| is composite", |w| [4, 6].contains(&w.len())),
    ("for all prefixes x of w: #a(x) >= #b(x)", |w| {
        prefixes(w).all(|x| a(x) >= b(x))
    }),
    (
        "n_a(w) = n_b(w) and n_a(v) >= n_b(v), where v is any prefix of w",
        |w| a(w) == b(w) && prefixes(w).all(|x| a(x) >= b(x)),
    ),
    ("every prefix of w has at least as many a's as b's", |w| {
        prefixes(w).all(|x| a(x) >= b(x))
    }),
    ("for all i in 1..|w|: w[i] = w[|w| + 1 - i]", |w| {
        w == reversed(w)
    }),
    (
        "for some k in 1..|w|-1: for all i in 1..|w|-k: w[i] = w[i+k]",
        |w| (1..w.len()).any(|k| w.starts_with(&w[k..])),
    ),
];

/// Checks fitting, listing and the DFA, if there is one, and gives the class.
fn agrees(body: &str, holds: impl Fn(&str) -> bool) -> Class {
    let parsed = Description::parse(body, &Budget::default());
    let parsed = parsed.unwrap_or_else(|error| panic!("{body}: {error}"));
    assert!(parsed.warnings.is_empty(), "{body}: {:?}", parsed.warnings);
    let language = parsed.value;
    let words = all_words("ab", MAX_LEN);
    for word in &words {
        assert_eq!(
            has(&language, word),
            Some(holds(word)),
            "{word:?} in {{ {body} }}"
        );
    }
    let expected: Vec<String> = words.into_iter().filter(|word| holds(word)).collect();
    assert_eq!(listed(&language, MAX_LEN), expected, "{body}");
    if language.class() == Class::Regular {
        let dfa = language.to_dfa(&Budget::default()).unwrap();
        for word in all_words("ab", MAX_LEN + 2) {
            assert_eq!(
                dfa.accepts(&Word::of_chars(&word)),
                holds(&word),
                "{word:?}, {body}"
            );
        }
    }
    language.class()
}

#[test]
fn finite_state_conditions_give_the_right_dfa_in_both_directions() {
    for (condition, holds) in FINITE_STATE {
        let forwards = agrees(&format!("w in {{a,b}}* | {condition}"), holds);
        let backwards = format!("w^R | {condition}, w in {{a,b}}*");
        let backwards = agrees(&backwards, |word| holds(&reversed(word)));
        assert_eq!([forwards, backwards], [Class::Regular; 2], "{condition}");
    }
}

#[test]
fn other_conditions_have_exact_membership() {
    for (condition, holds) in BEYOND_FINITE_STATE {
        let class = agrees(&format!("w in {{a,b}}* | {condition}"), holds);
        assert_eq!(class, Class::General, "{condition}");
    }
}

#[test]
fn a_position_before_the_start_counts_from_the_end() {
    // At i = 1 this is w[-1], and at i = 2 it is outside the word.
    agrees(
        "w in {a,b}* | for some i in 1..|w|: w[i-2] = a and w[i] = b",
        |w| w.starts_with('b') && w.ends_with('a') || w.contains("aab") || w.contains("abb"),
    );
}
