//! Random descriptions, each built together with its meaning as a Rust closure.

use std::collections::BTreeSet;
use std::rc::Rc;

use deltahat_core::{Budget, Class, Language, Random, Recorder, Word, finite};

use crate::{all_words, described, has, listed};

/// Values of the exponents n and m, of k, which is only in conditions, and of the word w.
#[derive(Clone, Default)]
struct Values {
    numbers: [i128; 3],
    w: String,
}

type Relation = fn(&i128, &i128) -> bool;
type Meaning<T> = Rc<dyn Fn(&Values) -> T>;
type Term<T> = (String, Meaning<T>);

fn term<T>(text: impl Into<String>, meaning: impl Fn(&Values) -> T + 'static) -> Term<T> {
    (text.into(), Rc::new(meaning))
}

fn count(word: &str, part: &str) -> i128 {
    (0..=word.len())
        .filter(|&at| word[at..].starts_with(part))
        .count() as i128
}

fn at(word: &str, position: i128) -> Option<u8> {
    let index = if position > 0 {
        position - 1
    } else {
        word.len() as i128 + position
    };
    word.as_bytes().get(usize::try_from(index).ok()?).copied()
}

struct Maker {
    random: Random,
    variables: Vec<usize>,
    has_word: bool,
}

impl Maker {
    fn part(&mut self) -> &'static str {
        self.random
            .pick::<&str>(&["0", "1", "0", "1", "00", "01", "11", "010", "101", ""])
    }

    fn subject(&mut self) -> Term<String> {
        match self.random.below(4) {
            0 => term("w^R", |v| v.w.chars().rev().collect()),
            _ => term("w", |v| v.w.clone()),
        }
    }

    fn leaf(&mut self) -> Term<i128> {
        if !self.variables.is_empty() && (!self.has_word || self.random.chance(40)) {
            let index = *self.random.pick(&self.variables);
            return term(["n", "m", "k"][index], move |v| v.numbers[index]);
        }
        let (text, word) = self.subject();
        let part = self.part();
        let base = *self.random.pick(&[2, 2, 3, 1000]);
        match self.random.below(4) {
            0 => term(format!("len({text})"), move |v| word(v).len() as i128),
            1 => term(format!("value({text}, {base})"), move |v| {
                word(v)
                    .bytes()
                    .fold(0, |sum, digit| sum * base + i128::from(digit - b'0'))
            }),
            _ => term(format!("count({text}, \"{part}\")"), move |v| {
                count(&word(v), part)
            }),
        }
    }

    fn constant(&mut self) -> Term<i128> {
        let value = self.random.below(5) as i128;
        term(value.to_string(), move |_| value)
    }

    fn number(&mut self, depth: usize) -> Term<i128> {
        if depth == 0 || self.random.chance(35) {
            return self.leaf();
        }
        let (left, one) = self.number(depth - 1);
        let (right, other) = if self.random.chance(55) {
            self.constant()
        } else {
            self.leaf()
        };
        let modulus = 2 + self.random.below(3) as i128;
        match self.random.below(10) {
            0 | 1 => term(format!("({left} + {right})"), move |v| one(v) + other(v)),
            2 | 3 => term(format!("({left} - {right})"), move |v| one(v) - other(v)),
            4 if !left.contains("1000") => {
                term(format!("({left} * {right})"), move |v| one(v) * other(v))
            }
            5 if !left.contains("1000") => term(format!("({left}^2)"), move |v| one(v).pow(2)),
            6 => term(format!("min({left}, {right})"), move |v| {
                one(v).min(other(v))
            }),
            _ => term(format!("({left} % {modulus})"), move |v| {
                one(v).rem_euclid(modulus)
            }),
        }
    }

    fn word_test(&mut self) -> Term<bool> {
        let (text, word) = self.subject();
        let part = self.part();
        let [i, j] = [(); 2].map(|()| *self.random.pick(&[1, 2, 3, -1, -2, -3]));
        match self.random.below(7) {
            0 => term(format!("contains({text}, \"{part}\")"), move |v| {
                word(v).contains(part)
            }),
            1 => term(format!("starts({text}, \"{part}\")"), move |v| {
                word(v).starts_with(part)
            }),
            2 => term(format!("ends({text}, \"{part}\")"), move |v| {
                word(v).ends_with(part)
            }),
            3 => term(format!("{text} != \"{part}\""), move |v| word(v) != part),
            4 => term(format!("w[{i}] == w[{j}]"), move |v| {
                at(&v.w, i).is_some() && at(&v.w, i) == at(&v.w, j)
            }),
            5 => term(format!("{text} in {{0}}^+"), move |v| {
                !v.w.is_empty() && !v.w.contains('1')
            }),
            _ => term(format!("w[{i}] == \"1\""), move |v| {
                at(&v.w, i) == Some(b'1')
            }),
        }
    }

    fn condition(&mut self, depth: usize) -> Term<bool> {
        if depth > 0 && self.random.chance(55) {
            let (left, one) = self.condition(depth - 1);
            let (right, other) = self.condition(depth - 1);
            return match self.random.below(3) {
                0 => term(format!("({left} and {right})"), move |v| one(v) && other(v)),
                1 => term(format!("({left} or {right})"), move |v| one(v) || other(v)),
                _ => term(format!("({left} and not {right})"), move |v| {
                    one(v) && !other(v)
                }),
            };
        }
        if self.has_word && self.random.chance(40) {
            return self.word_test();
        }
        let (left, one) = self.number(2);
        let (right, other) = if self.random.chance(80) {
            self.constant()
        } else {
            self.number(1)
        };
        let relations: [(&str, Relation); 6] = [
            ("==", i128::eq),
            ("!=", i128::ne),
            ("<", i128::lt),
            ("<=", i128::le),
            (">", i128::gt),
            (">=", i128::ge),
        ];
        let (sign, holds) = *self.random.pick(&relations);
        term(format!("{left} {sign} {right}"), move |v| {
            holds(&one(v), &other(v))
        })
    }

    /// A pattern means no word if an exponent is negative.
    fn power(&mut self, index: usize) -> Term<Option<String>> {
        let name = ["n", "m"][index];
        let unit = *self.random.pick(&["0", "1", "01", "0", "1"]);
        let (factor, offset) =
            *self
                .random
                .pick(&[(1, 0), (1, 0), (2, 0), (2, 1), (1, -1), (2, -3), (-1, 3)]);
        term(format!("({unit})^({offset} + {factor}*{name})"), move |v| {
            Some(unit.repeat(usize::try_from(factor * v.numbers[index] + offset).ok()?))
        })
    }

    fn pattern(&mut self) -> Term<Option<String>> {
        let mut parts: Vec<Term<Option<String>>> = Vec::new();
        for index in self
            .variables
            .clone()
            .into_iter()
            .filter(|&index| index < 2)
        {
            for _ in 0..if self.random.chance(20) { 2 } else { 1 } {
                parts.push(self.power(index));
            }
        }
        for _ in 0..usize::from(self.has_word) * if self.random.chance(15) { 2 } else { 1 } {
            let (text, word) = self.subject();
            parts.insert(
                self.random.below(parts.len() + 1),
                term(text, move |v| Some(word(v))),
            );
        }
        if self.random.chance(25) {
            parts.insert(
                self.random.below(parts.len() + 1),
                term("1", |_| Some("1".to_owned())),
            );
        }
        let text = parts
            .iter()
            .map(|(text, _)| text.as_str())
            .collect::<Vec<_>>()
            .join(" ");
        term(text, move |v| {
            parts.iter().map(|(_, part)| part(v)).collect()
        })
    }
}

const MAX_LEN: usize = 6;

/// Gives whether the description was regular.
fn agrees_with_brute_force(seed: u64) -> bool {
    let mut random = Random::new(seed);
    let shapes: [(&[usize], bool); 7] = [
        (&[], true),
        (&[], true),
        (&[0], false),
        (&[0, 1], false),
        (&[0, 1], false),
        (&[0], true),
        (&[0, 2], false),
    ];
    let (variables, has_word) = *random.pick(&shapes);
    let mut maker = Maker {
        random,
        variables: variables.to_vec(),
        has_word,
    };
    let (pattern, spell) = maker.pattern();
    let (condition, holds) = maker.condition(2);
    let range = if has_word { "w in {0,1}*, " } else { "" };
    // Brute force needs an end to k.
    let body = format!(
        "{pattern} | {range}{condition}{}",
        if variables.contains(&2) {
            ", k <= 8"
        } else {
            ""
        }
    );

    let mut expected = BTreeSet::new();
    let values_of = |index| 0..if variables.contains(&index) { 9 } else { 1 };
    for w in all_words("01", if has_word { MAX_LEN } else { 0 }) {
        for numbers in values_of(0)
            .flat_map(|n| values_of(1).flat_map(move |m| values_of(2).map(move |k| [n, m, k])))
        {
            let values = Values {
                numbers,
                w: w.clone(),
            };
            expected.extend(
                spell(&values)
                    .filter(|word| word.len() <= MAX_LEN && holds(&values))
                    .map(|word| Word::of_chars(&word)),
            );
        }
    }
    let expected: Vec<String> = expected.iter().map(Word::text).collect();
    // Until a DFA is built, membership fits the pattern, so that is tested too.
    let language = described(&body);
    for word in all_words("01", MAX_LEN - 1) {
        assert_eq!(
            has(language.as_ref(), &word),
            Some(expected.contains(&word)),
            "{word:?} in {{ {body} }}"
        );
    }
    assert_eq!(listed(language.as_ref(), MAX_LEN), expected, "{{ {body} }}");
    let is_regular = language.class() == Class::Regular;
    if is_regular {
        long_words_agree(&body, &mut maker.random);
    }
    is_regular
}

/// A threshold that is too low shows only on longer words, where the search is the oracle.
fn long_words_agree(body: &str, random: &mut Random) {
    let budget = Budget::default();
    let small = finite::dfa_within(described(body).as_ref(), 3_000, &budget).unwrap();
    let (Some(dfa), searched) = (small, described(body)) else {
        return;
    };
    let minimal = finite::minimize(&dfa, &budget, &mut Recorder::off()).unwrap();
    assert!(
        dfa.is_complete() && minimal.states().len() == dfa.states().len(),
        "{{ {body} }}"
    );
    for _ in 0..10 {
        let word: String = (0..3)
            .map(|_| random.pick(&["0", "1", "01"]).repeat(random.below(9)))
            .collect();
        assert_eq!(
            has(searched.as_ref(), &word),
            Some(dfa.accepts(&Word::of_chars(&word))),
            "{word:?} in {{ {body} }}"
        );
    }
}

#[test]
#[allow(clippy::disallowed_methods, reason = "a longer run can be asked for")]
fn random_descriptions_mean_what_they_say() {
    let count = std::env::var("DESCRIPTIONS").map_or(100, |count| count.parse().unwrap());
    let regular = (0..count)
        .filter(|&seed| agrees_with_brute_force(seed))
        .count() as u64;
    assert!(
        count / 3 < regular && regular < count,
        "{regular} of {count} are regular"
    );
}

fn check(body: &str, alphabet: &str, regular: bool, belongs: impl Fn(&str) -> bool) {
    let language = described(body);
    let all = all_words(alphabet, [0, 24, 7, 5][alphabet.len()]);
    assert_eq!(language.class() == Class::Regular, regular, "{body}");
    for word in &all {
        assert_eq!(
            has(language.as_ref(), word),
            Some(belongs(word)),
            "{word:?} in {{ {body} }}"
        );
    }
    let expected: Vec<String> = all.iter().filter(|word| belongs(word)).cloned().collect();
    assert_eq!(
        listed(language.as_ref(), all[all.len() - 1].len()),
        expected,
        "{body}"
    );
}

#[test]
fn variables_that_only_the_condition_has() {
    check("a^n | n = 2k + 1, k >= 2", "a", true, |w| {
        w.len() % 2 == 1 && w.len() >= 5
    });
    check("a^n | 3k = n + 4, 2 < k < 6", "a", true, |w| {
        [5, 8, 11].contains(&w.len())
    });
    check("a^n | n + 2k = 7", "a", true, |w| {
        [1, 3, 5, 7].contains(&w.len())
    });
    check("a^n | n = k^2", "a", false, |w| {
        w.len().isqrt().pow(2) == w.len()
    });
    check("a^n | n = p*q, p > 1, q > 1", "a", false, |w| {
        (2..w.len()).any(|d| w.len() % d == 0)
    });
    check("a^n | k > n", "a", false, |_| true);
    check("a^n | k % 2 = 0, k % 2 = 1", "a", true, |_| false);
    check("a^n | n > 2 or k = 5", "a", true, |_| true);
    check("w in {a,b}* | w = x x, x in {a,b}*", "ab", false, |w| {
        w[..w.len() / 2].repeat(2) == w
    });
    check("w in {a,b}* | w = a^n b^n", "ab", false, |w| {
        w == "a".repeat(w.len() / 2) + &"b".repeat(w.len() / 2)
    });
    check(
        "x | x, y in {a,b}*, |y| = 1, contains(x y, \"aa\")",
        "ab",
        false,
        |w| w.contains("aa") || w.ends_with('a'),
    );
}

#[test]
fn subtraction_and_repeats_of_nothing() {
    check("a^(n-m) | n > m", "a", false, |w| !w.is_empty());
    check("a^(2n-2m)", "a", false, |w| w.len() % 2 == 0);
    check("a^(n-m) | (n + m) % 2 = 1", "a", false, |w| {
        w.len() % 2 == 1
    });
    check("a^(n-3) | n <= 4", "a", true, |w| w.len() <= 1);
    check("a^(2^(n-1))", "a", false, |w| w.len().is_power_of_two());
    check("a^(n*m) | n, m >= 2", "a", false, |w| {
        (2..w.len()).any(|d| w.len() % d == 0)
    });
    check("ε^n a | n > 5", "a", true, |w| w == "a");
    check("(a^n)^m | n = 0, m >= 3", "a", true, str::is_empty);
    let is_power = |w: &str| (1..w.len()).any(|len| w[..len].repeat(w.len() / len) == w);
    check("w^n | w in {a,b}*, n >= 2", "ab", false, |w| {
        w.is_empty() || is_power(w)
    });
    check("w^n | w in {a,b}^+, n != 1", "ab", false, |w| {
        w.is_empty() || is_power(w)
    });
    check("w^n | w in {a,b}*, |w| = 2, n <= 1", "ab", true, |w| {
        w.is_empty() || w.len() == 2
    });
}

#[test]
fn bounded_variables_may_be_used_twice() {
    check("a^n b^n | n <= 2", "ab", true, |w| {
        ["", "ab", "aabb"].contains(&w)
    });
    check("x w x | x in {a,b}, w in {a,b}*", "ab", true, |w| {
        w.len() >= 2 && w[..1] == w[w.len() - 1..]
    });
    check("a^p | prime(p), p < 12", "a", true, |w| {
        [2, 3, 5, 7, 11].contains(&w.len())
    });
}

#[test]
fn large_numbers_stay_exact() {
    let nines = described("w in {0,9}* | value(w, 10) + 1 = 10^len(w)");
    assert_eq!(
        [
            has(nines.as_ref(), &"9".repeat(60)),
            has(nines.as_ref(), &("9".repeat(59) + "0"))
        ],
        [Some(true), Some(false)]
    );
    let primes = described("w in {0,1}* | prime(value(w, 2))");
    assert_eq!(
        [61, 67].map(|ones| has(primes.as_ref(), &"1".repeat(ones))),
        [Some(true), Some(false)]
    );
    assert_eq!(
        has(primes.as_ref(), &"1".repeat(89)),
        None,
        "a probable prime is not a proved one"
    );
    // The base leaves 6, which is -1, modulo 7.
    check(
        "w in {0,1}* | value(w, 699999999999999999) % 7 = 0",
        "01",
        true,
        |w| w.bytes().fold(0, |sum, digit| (sum * 6 + digit - b'0') % 7) == 0,
    );
    check("a^n | n * 2^62 * 4 = 2^66", "a", false, |w| w.len() == 4);
    check("a^n | (2^n + 10^30) % 3 = 0", "a", false, |w| {
        w.len() % 2 == 1
    });
}

#[test]
fn an_endless_search_is_unknown() {
    let language = described("a^n | p^2 = 2 * q^2, q > n");
    assert_eq!(has(language.as_ref(), "a"), None);
    assert!(language.words(1, &Budget::default()).is_err());
}

#[test]
fn long_words_are_fitted_quickly() {
    let half = "ab".repeat(5_000);
    assert_eq!(
        has(described("w w | w in {a,b}*").as_ref(), &half.repeat(2)),
        Some(true)
    );
    let word = "a".repeat(10_000) + &"b".repeat(10_001);
    assert_eq!(has(described("a^n b^n").as_ref(), &word), Some(false));
}
