//! The spellings of set-builder notation, and its refusals.

use deltahat_core::language::Description;
use deltahat_core::{Budget, Language, Random};

use crate::wording::FINITE_STATE;
use crate::{described, listed};

const SPELLINGS: &[(&str, &str)] = &[
    ("0^n1^n : n ≥ 1", "0^n 1^n | n >= 1"),
    ("a^{2n}b^(2n+1)", "a^(2*n) b^(2*n + 1)"),
    ("a^n1 b^n2 | n1 < n2", "a^i b^j | i < j"),
    (
        "a^n b^m c^(nm) | n, m ≥ 1",
        "a^n b^m c^(n*m) | n >= 1 and m >= 1",
    ),
    (
        "a^i b^j | i ≥ 1, i = 2 ∨ j = 1",
        "a^i b^j | i >= 1 and (i == 2 or j == 1)",
    ),
    (
        "a^i b^j | if i = 1 then j = 2",
        "a^i b^j | i != 1 or j == 2",
    ),
    (
        "a^i b^j | |i - j| = 1",
        "a^i b^j | i == j + 1 or j == i + 1",
    ),
    ("a^n | n ≡ 1 (mod 3)", "a^n | n % 3 == 1"),
    ("a^n | n = 1 mod 3", "a^n | n % 3 == 1"),
    (
        "a^n | n is not even, n ∉ {3, 5}, n ∈ ℕ",
        "a^n | n % 2 == 1, n != 3, n != 5",
    ),
    ("a^n | n = 3k for some k >= 1", "a^n | n % 3 == 0, n > 0"),
    ("a^n | ∃k: n = k(k+1)", "a^(k*k + k)"),
    ("a* b^+ (ab)^2", "a^i b^j abab | j > 0"),
    (
        "w ∈ {a,b}* | n_a(w) = 2|w|_b",
        "w in {a,b}* | count(w, \"a\") == 2 * count(w, \"b\")",
    ),
    (
        "w ∈ {0,1}+ | #0(w) < n1(w) ∧ ¬(|w| = 3)",
        "w in {0,1}* | count(w, 0) < count(w, 1) and len(w) != 3",
    ),
    (
        "ww^r | w ∈ {a,b}^2",
        "w reverse(w) | w in {a,b}*, len(w) == 2",
    ),
    ("w^rev a w^(rev) | w in {a,b}*", "w a w | w in {a,b}*"),
    ("w1#w2 | w1, w2 ∈ {a}*, w1 ≠ w2", "a^i '#' a^j | i != j"),
    ("a^n b^n ; n >= 1", "a^n b^n | n >= 1"),
    ("ww ; w in {a,b}*; |w| < 3", "w w | w in {a,b}*, len(w) < 3"),
    ("w ∈ {a,b}* ; |w| = 2", "w in {a,b}^2"),
    ("a;b^n | n < 2", "a ';' b^n | n < 2"),
    ("w in {0, ..., 3}^2", "w in {0,1,2,3}^2"),
    ("w in {a, b, …, d, 0..1}^2", "w in {a,b,c,d,0,1}^2"),
    ("a^n | n in {2, ..., 4}", "a^n | 2 <= n <= 4"),
    ("a^i b^n | i in {1, ..., n}", "a^i b^n | 1 <= i <= n"),
    ("a^n b^m | n = 2k, m = k for some k in 1..2", "aab, aaaabb"),
    ("a^n | there is a k such that n = 3k", "a^(3k)"),
    (
        "a^n | n is a multiple of 3 or prime",
        "a^n | n % 3 = 0 or prime(n)",
    ),
    ("w in (0+1)*1 | w starts with a 0", "0 w 1 | w in {0,1}*"),
    (
        "w x | w in {a,b}^2, w ends with a, x in {c}*",
        "w a c^n | w in {a,b}",
    ),
    ("c_1^n c_2^n | n >= 1", "'c1'^n 'c2'^n | n >= 1"),
    (
        "w in {c_1, c_2}* | #c_1(w) = 1, w ends with c_2",
        "'c2'^i 'c1' 'c2'^j | j > 0",
    ),
    ("w a^|w| | w in {b}*", "b^n a^n"),
    (
        "(a w)^R | w in {b,c}*, w[1] in {b}",
        "w^R a | w in {b,c}*, starts(w, b)",
    ),
    (
        "ε, ab, // a comment, with | a bar\n a^2b",
        "a^i b^j | (i = 0, j = 0) or (1 <= i <= 2, j = 1)",
    ),
];

#[test]
fn textbook_spellings_mean_the_plain_ones() {
    for (spelling, plain) in SPELLINGS {
        let words = listed(described(spelling).as_ref(), 7);
        assert!(!words.is_empty(), "{spelling}");
        assert_eq!(words, listed(described(plain).as_ref(), 7), "{spelling}");
        assert_eq!(
            listed(described(&described(spelling).to_string()).as_ref(), 7),
            words
        );
    }
}

#[test]
fn symbols_may_be_long_or_awkward() {
    assert_eq!(
        listed(described("'('^n ')'^n '|' | n <= 1").as_ref(), 9),
        ["|", "()|"]
    );
    assert_eq!(
        listed(
            described("w in {'id', ','}* | ends(w, \"id ,\")").as_ref(),
            3
        ),
        ["id ,", ", id ,", "id id ,"]
    );
}

#[test]
fn doubtful_text_is_refused_at_its_place() {
    for (body, place) in [
        ("a^2n b^n", "n"),
        ("a^n^2", "^"),
        ("(a+b)^n", "+"),
        ("(a* b)^n", "(a* b)^"),
        ("w w^R", "w^R"),
        ("w | len(w) = 2", "w"),
        ("a^n | n >= 1 m >= 2", "m"),
        ("a^n | n / 2 = 1", "/"),
        ("a^n | n != 2k for all k", "for all"),
        ("a^n | not (n = 2k for some k)", "for"),
        ("a^n | log(n) = 2", "log"),
        ("w in {a}* | w[0] = a", "[0]"),
        ("w in {a}* | n = w", "w"),
        ("w in {a,b}* | w resembles ab", "resembles"),
        ("a^n | n is a power of 3", "power"),
        ("w in {a,b}* | w ends with a b", "a b"),
        ("w in {a,b}* | w contains ab twice", "twice"),
        ("w in {a,b}* | w does not contain aa and bb", "aa and bb"),
        ("w in {a,b}* | w1 = a", "w1"),
        ("w in {0,1}* | w is divisible by 3", "divisible"),
        (
            "w in {a}* | for all prefixes x of w: |x| < 3, x != a",
            "for all prefixes x of w",
        ),
        ("a^n | for all n in 1..3: n > 0", "for all n in 1..3"),
        ("a^n | for all i in {0, 2, ..., n}: i < 4", "2"),
        ("w in {0,2}* | value(w, 2) = 1", "value(w, 2)"),
    ] {
        let error = Description::parse(body, &Budget::default()).unwrap_err();
        assert_eq!(&body[error.span.clone().unwrap()], place, "{body}: {error}");
        assert!(error.hint.is_some(), "{body}: {error}");
    }
}

#[test]
fn text_with_another_reading_earns_a_warning() {
    let warns = |body: &str| {
        !Description::parse(body, &Budget::default())
            .unwrap()
            .warnings
            .is_empty()
    };
    for (doubtful, plain) in [
        ("a^i b^j | 1 <= i, j <= 2", "a^i b^j | 1 <= i <= 2, j <= 2"),
        (
            "a^i b^j c^k | 0 < i, j, k < 3",
            "a^i b^j c^k | 0 < i, 0 < j, 0 < k < 3",
        ),
        ("a^i b^j | i = j mod 2", "a^i b^j | i ≡ j mod 2"),
        (
            "a^i b^j | i != j + i mod 2",
            "a^i b^j | i != j % 2, i mod 2 = j mod 2",
        ),
        (
            "w in {a,b}* | w has two a's",
            "w in {a,b}* | w has exactly two a's",
        ),
        ("w in {0,1}* | w1 = 0", "w in {0,1}* | w[1] = 0"),
        (
            "w in {a,b}* | w[1] != w[-1]",
            "w in {a,b}^+ | w[1] != w[-1]",
        ),
        (
            "w in {a,b}* | not w[3] = a, |w| > 1",
            "w in {a,b}* | |w| < 3 or w[3] != a",
        ),
        (
            "w in {a,b}* | w[9] not in {a}",
            "w in {a,b}* | w[9] not in {a}, w[-9] = b",
        ),
        (
            "w in {a,b}* | for all i in 1..|w|: w[i] != w[i+1]",
            "w in {a,b}* | if w[1] = a then w[2] != a or |w| = 1",
        ),
        (
            "x y | x, y in {a,b}*, x[i] != y[i], 1 <= i <= |x| for some i",
            "x y | x, y in {a,b}*, |x| = |y|, x[i] != y[i], 1 <= i <= |x| for some i",
        ),
        (
            "w in {a}* | for all i in 1..|w|: i = 2k for some k",
            "w in {a}* | for some k: for all i in 1..|w|: i = 2k",
        ),
        ("a^i b^j c^k | i != j != k", "a^i b^j c^k | i != j, j != k"),
        (
            "w in {a,b}* | w != x x, x in {a,b}*",
            "w in {a,b}* | w = x x, x in {a,b}*, x != ε",
        ),
    ] {
        assert!(warns(doubtful), "{doubtful}");
        assert!(!warns(plain), "{plain}");
    }
}

#[test]
fn mangled_text_never_panics() {
    let mut random = Random::new(5);
    let mut accepted = 0;
    let pieces: Vec<String> = "^ ( ) { } | , ' \" [ ] * + - ! # ε ∈ _ / : ; … ∀ 2 n w a R in not"
        .split(' ')
        .map(String::from)
        .collect();
    for _ in 0..3_000 {
        let worded = format!("w in {{a,b}}* | {}", random.pick(FINITE_STATE).0);
        let original = if random.chance(50) {
            random.pick(SPELLINGS).0
        } else {
            &worded
        };
        let mut parts: Vec<String> = original.chars().map(String::from).collect();
        for _ in 0..=random.below(2) {
            let at = random.below(parts.len());
            parts[at] = [
                String::new(),
                random.pick(&pieces).clone(),
                format!("{}{}", parts[at], random.pick(&pieces)),
            ][random.below(3)]
            .clone();
        }
        let body = parts.concat();
        match Description::parse(&body, &Budget::default()) {
            Ok(parsed) => {
                accepted += usize::from(parsed.value.words(0, &Budget::default()).is_ok())
            }
            Err(error) => assert!(
                error.span.is_some_and(|span| body.get(span).is_some()),
                "{body}"
            ),
        }
    }
    assert!(accepted > 100);
}

#[test]
fn deep_nesting_is_refused() {
    let mut budget = Budget::default();
    budget.set_limit(deltahat_core::Limit::Nesting, 50);
    let open = "(".repeat(2_000);
    let close = ")".repeat(2_000);
    for body in [
        format!("{open}a{close}"),
        format!("a^{open}n{close}"),
        format!("a^n | {open}n > 1{close}"),
        format!("a^n | n = 1{}", "+1".repeat(2_000)),
        "a^n ".repeat(2_000),
    ] {
        assert!(
            Description::parse(&body, &budget)
                .unwrap_err()
                .message
                .contains("nesting")
        );
    }
}
