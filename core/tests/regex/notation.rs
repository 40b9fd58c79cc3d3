use deltahat_core::regex::Regex;
use deltahat_core::{Alphabet, Budget, ErrorKind, Limit, Random, Word};

use crate::{brute_force, random_regex, regex};

#[test]
fn every_spelling_reads_as_the_plain_one() {
    for (typed, plain) in [
        ("a | b ∪ c", "a + b + c"),
        ("[a.b·c]*", "(abc)*"),
        ("(a|)b", "(a+ε)b"),
        ("() + λ + EPS + epsilon + \"\" + ∈", "ε + ε + ε + ε + ε + ε"),
        ("φ + {}", "∅ + ∅"),
        ("steps", "ste ps"),
        ("a⁺b^{+}c^*d^{12}e^(2)", "a^+b^+c*d^12 e^2"),
        ("0^2 1", "0^2 1"),
        ("'id'('+''id')*", "'id'('+' 'id')*"),
        ("alphabet a, b\n a* // none of b", "a*; alphabet a, b"),
        ("alphabet + a", "alphabet + a"),
    ] {
        assert_eq!(regex(typed).to_string(), plain);
    }
}

#[test]
fn a_printed_regex_reads_back() {
    let mut random = Random::new(1);
    let budget = Budget::default();
    let names = "a 0 1 e p s + * ( ' \\ / ; , ε ∅ id eps q_0 \" ^ . { ² alphabet"
        .split(' ')
        .chain([" ", "\n", "//"]);
    let awkward: Alphabet = names.collect();
    for _ in 0..400 {
        let mut word = || {
            (0..=random.below(3))
                .map(|_| random.pick(awkward.symbols()).clone())
                .collect::<Word>()
        };
        let images = [word(), word()].map(|word| Regex::of_words(&[word], &budget).unwrap());
        let image = |symbol: &deltahat_core::Symbol| {
            let [of_others, of_a] = &images;
            let chosen = if symbol.as_str() == "a" {
                of_a
            } else {
                of_others
            };
            Some(chosen.clone())
        };
        let original = random_regex(&mut random, 3)
            .substitute(image, &budget)
            .unwrap();
        assert_eq!(regex(&original.to_string()), original, "{original}");
    }
    let spelt =
        Regex::of_words(&[Word::of_chars("eps"), Word::of_chars("Epsilon")], &budget).unwrap();
    assert_eq!(regex(&spelt.to_string()), spelt);
}

#[test]
fn mistakes_have_a_place_and_a_hint() {
    for (text, at) in [
        ("a+", 1),
        ("(a+)b", 2),
        ("a++b", 1),
        ("(a|b)+c", 5),
        ("a+b|c", 1),
        ("*a", 0),
        ("(a", 0),
    ]
    .into_iter()
    .chain([
        ("a)", 1),
        ("(a]", 2),
        ("a^", 1),
        ("a^n", 1),
        ("a.*", 1),
        (".a", 0),
        ("a'b", 1),
        ("c; alphabet a", 2),
    ]) {
        let error = Regex::parse(text, &Budget::default()).unwrap_err();
        assert_eq!(
            (error.span.map(|span| span.start), error.hint.is_some()),
            (Some(at), true),
            "{text}"
        );
    }
}

#[test]
fn habits_from_other_notations_earn_a_warning() {
    for text in [
        "{a,b}*",
        "[a-z]",
        "~a",
        "Σ*a",
        "0^21^3",
        "a + lambda",
        "(a+b)* - a",
    ] {
        assert!(
            !Regex::parse(text, &Budget::default())
                .unwrap()
                .warnings
                .is_empty(),
            "{text}"
        );
    }
    for (pattern, warnings) in [
        ("a+?", 1),
        ("a{2}?", 1),
        ("[a&&b]", 1),
        ("(a+)?", 0),
        ("a*?", 0),
    ] {
        assert_eq!(
            Regex::unix(pattern, None, &Budget::default())
                .unwrap()
                .warnings
                .len(),
            warnings,
            "{pattern}"
        );
    }
}

#[test]
#[allow(clippy::disallowed_types, reason = "the test needs a second thread")]
fn huge_and_deep_expressions_are_refused() {
    let refusal = |text: String| {
        let parse = move || Regex::parse(&text, &Budget::default()).unwrap_err().kind;
        std::thread::Builder::new()
            .stack_size(16 << 20)
            .spawn(parse)
            .unwrap()
            .join()
            .unwrap()
    };
    for text in [
        "a^1000000000",
        "a^99999999999999999999999999",
        "((a^100)^100)^100",
    ] {
        assert_eq!(refusal(text.into()), ErrorKind::Limit(Limit::RegexSize));
    }
    for text in ["(".repeat(200_000), format!("a{}", "*".repeat(200_000))] {
        assert_eq!(refusal(text), ErrorKind::Limit(Limit::Nesting));
    }
}

#[test]
fn the_grep_dialect_means_what_grep_means() {
    let budget = Budget::default();
    let over = Alphabet::of_chars("abcx1");
    for (pattern, textbook) in [
        ("[a-c]+x?", "(a+b+c)^+(x+ε)"),
        ("^(ab|c){1,2}$", "(ab+c)(ε+ab+c)"),
        ("a{2,}[^a-c]", "aaa*(x+1)"),
        (r".\d|", "(a+b+c+x+1)1 + ε"),
        ("[[:alpha:]]a*?", "(a+b+c+x)a*"),
    ] {
        let read = Regex::unix(pattern, Some(&over), &budget).unwrap().value;
        assert_eq!(
            brute_force(&read, 4),
            brute_force(&regex(textbook).with_symbols(&over), 4),
            "{pattern}"
        );
    }
    assert_eq!(
        Regex::unix(".é", None, &budget)
            .unwrap()
            .value
            .alphabet()
            .len(),
        98
    );
    for pattern in [r"(a)\1", "a^b", r"\ba", "(a", "a{1000}{1000}", "(?=a)"] {
        assert!(Regex::unix(pattern, None, &budget).is_err(), "{pattern}");
    }
}
