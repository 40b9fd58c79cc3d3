//! Designed Turing machines, run on every short word and compared with their descriptions.

use std::sync::Arc;

use deltahat_core::grammar::Grammar;
use deltahat_core::language::{Combination, Description, Function};
use deltahat_core::turing::{Ending, RunOptions, Tm, run};
use deltahat_core::{Alphabet, Budget, Language, Random, Word};
use deltahat_design::turing::{
    Target, computer, decider, from_grammar, long_words, noncontracting,
};

const WORDS_TRIED: usize = 150;

fn described(body: &str) -> Arc<Description> {
    Arc::new(
        Description::parse(body, &Budget::default())
            .expect(body)
            .value,
    )
}

fn grammar(rules: &str) -> Grammar {
    Grammar::parse(rules, &Budget::default())
        .expect(rules)
        .value
}

fn short_words(alphabet: &Alphabet) -> impl Iterator<Item = Word> + use<> {
    alphabet.words(40).take(WORDS_TRIED)
}

/// The machine must halt on each word, with the language's answer.
fn assert_decides(machine: &Tm, language: &dyn Language, more: Vec<Word>, label: &str) {
    let budget = Budget::default();
    assert!(
        machine.is_deterministic() && machine.heads() == 1,
        "{label}"
    );
    for word in short_words(language.alphabet()).chain(more) {
        let run = run(
            machine,
            &word,
            RunOptions::modest(machine, word.len()),
            &budget,
        )
        .unwrap();
        assert!(run.halted(), "{label} does not halt on {word}");
        let belongs = language.contains(&word, &budget).unwrap().proved();
        assert_eq!(run.verdict().proved(), belongs, "{label} on {word}");
    }
}

fn checked_decider(body: &str) -> Tm {
    let budget = Budget::default();
    let description = described(body);
    let target = Target::Described(description.clone());
    let machine = decider(&target, description.alphabet(), &budget)
        .expect(body)
        .machine;
    let mut more = long_words(&description, &budget).unwrap();
    more.retain(|word| word.len() <= 20);
    assert_decides(&machine, description.as_ref(), more, body);
    machine
}

fn checked_computer(cases: &str) -> Tm {
    let budget = Budget::default();
    let parse = |body| Function::parse(body, &budget).expect(body).value;
    let function = cases
        .split(" or else ")
        .map(parse)
        .reduce(|one, other| one.union(&other))
        .unwrap();
    let machine = computer(&function, &budget).expect(cases).machine;
    assert!(machine.is_deterministic(), "{cases}");
    for (input, output) in function.sample(7, 40, &budget).unwrap().0 {
        let run = run(&machine, &input, RunOptions::modest(&machine, 20), &budget).unwrap();
        assert_eq!(run.ending(), Ending::Accepted, "{cases} on {input}");
        assert_eq!(run.last().output(&machine), output, "{cases} on {input}");
        if let Some(cells) = run.last().output_cells(&machine) {
            assert_eq!(run.last().heads()[0], *cells.start(), "{cases} on {input}");
        }
    }
    machine
}

/// Reports every machine that is larger than its bound, not just the first.
fn assert_small(exercises: &[(&str, usize)], design: fn(&str) -> Tm) {
    let sizes = exercises
        .iter()
        .map(|&(body, most)| (body, most, design(body).states().len()));
    let large: Vec<_> = sizes.filter(|(_, most, size)| size > most).collect();
    assert!(large.is_empty(), "{large:?}");
}

#[test]
fn blocks_get_small_machines() {
    let exercises = [
        ("a^n b^n | n >= 1", 5),
        ("a^n b^n c^n | n >= 0", 6),
        ("a^i b^j c^k | i = j, j = k", 6),
        ("a^n b^n a^n b^n | n >= 1", 7),
        ("a^n b^(2n) | n >= 0", 6),
        ("a^i b^j | i < j", 8),
        ("a^i b^j | i != j", 8),
        ("a^i b^j c^k | i < j < k", 16),
        ("a^i b^j c^k | i = j or j = k", 16),
        ("a^m b^n c^(m+n)", 10),
        ("a^m b^n a^(m+n) | m, n >= 1", 10),
        ("a^n b^m c^n d^m", 17),
        ("a^n b^m a^n", 16),
        ("(ab)^n c^n | n % 2 = 1", 14),
        ("a^n # b^(n+2)", 14),
        ("a^i b^j | i <= j <= 2i", 18),
        ("a^i b^j | |i - j| <= 1", 32),
        ("a^(i+j) b^(j+k) c^(i+k)", 40),
        ("a^(i+j) b^(2j+k) | i > k", 30),
        ("a^n b^n, b^n a^(2n) | n >= 1", 17),
        ("a^i b^j c^k | k = max(i, j)", 30),
    ];
    assert_small(&exercises, checked_decider);
}

#[test]
fn counts_and_copies_get_small_machines() {
    let exercises = [
        ("w in {a,b}* | #a(w) = #b(w)", 5),
        ("w in {a,b}* | #a(w) = 2*#b(w)", 8),
        ("w in {a,b,c}* | #a(w) = #b(w) = #c(w)", 12),
        ("w in {a,b}* | #a(w) > #b(w), not contains(w, \"bb\")", 9),
        ("w in {a,b}* | w = w^R", 7),
        ("w in {a,b}* | w != w^R", 7),
        ("w in {a,b}* | w = w^R, #a(w) = #b(w)", 13),
        ("w w^R | w in {a,b}*", 7),
        ("w c w^R | w in {a,b}*", 8),
        ("w w^R | w in {a,b}+", 17),
        ("w w | w in {a,b}*", 10),
        ("w # w | w in {0,1}*", 8),
        ("x # y | x, y in {0,1}*, x != y", 8),
        ("x a y | x, y in {a,b}*, |x| = |y|", 10),
        ("x y | x, y in {a,b}*, |x| = |y|, x != y", 10),
        ("w w w | w in {a,b}*", 18),
        ("w w^R w | w in {a,b}*", 20),
        ("w c^n | w in {a,b}*, |w| = n", 9),
        ("w in {a,b}* | ends(w, \"ab\")", 4),
        ("w in {a,b}* | for all prefixes x of w: #a(x) >= #b(x)", 3),
        (
            "w in {a,b}* | #a(w) = #b(w), for all prefixes x of w: #a(x) >= #b(x)",
            5,
        ),
        (
            "w in {a,b}* | #a(w) = 2*#b(w), for all prefixes x of w: 2*#b(x) <= #a(x)",
            7,
        ),
    ];
    assert_small(&exercises, checked_decider);
}

#[test]
fn products_and_powers_get_small_machines() {
    let exercises = [
        ("a^(2^n) | n >= 0", 6),
        ("a^(3^n) | n >= 1", 12),
        ("a^(n^2) | n >= 0", 13),
        ("a^n | prime(n)", 17),
        ("a^i b^j c^(i*j) | i, j >= 1", 14),
        ("a^n b^(n^2)", 14),
        ("a^n b^(2^n)", 15),
        ("a^i b^j c^k | k < i*j", 14),
        ("w in {a,b}* | |w| = 2^n", 6),
    ];
    assert_small(&exercises, checked_decider);
}

#[test]
fn random_descriptions_are_decided() {
    let mut random = Random::new(7);
    let patterns = [
        "a^i b^j c^k",
        "a^i b^j a^k",
        "a^i (ba)^j b^k",
        "a^i b b^j a^(k+1)",
    ];
    for _ in 0..10 {
        let mut comparison = || {
            let left = random.pick(&["i", "j", "2i", "i + k", "j + 1", "k % 2", "min(i, j)"]);
            let relation = random.pick(&["=", "!=", "<", "<=", ">"]);
            format!(
                "{left} {relation} {}",
                random.pick(&["k", "j", "2k", "j + 2", "1"])
            )
        };
        let conditions = [comparison(), comparison()].join(*random.pick(&[" and ", " or "]));
        checked_decider(&format!("{} | {conditions}", random.pick(&patterns)));
    }
}

#[test]
fn operations_on_languages_are_decided() {
    type Pair = (Arc<Target>, Arc<dyn Language>);
    let budget = Budget::default();
    let alphabet = Alphabet::of_chars("ab");
    let leaf = |body| -> Pair {
        (
            Arc::new(Target::Described(described(body))),
            described(body),
        )
    };
    let generated = |rules| -> Pair {
        (
            Arc::new(Target::Generated(Arc::new(grammar(rules)))),
            Arc::new(grammar(rules)),
        )
    };
    let star = |(target, language): Pair| -> Pair {
        (
            Arc::new(Target::Star(target)),
            Arc::new(Combination::star(language)),
        )
    };
    let not = |(target, language): Pair| -> Pair {
        (
            Arc::new(Target::Complement(target, alphabet.clone())),
            Arc::new(Combination::complement(language, alphabet.clone())),
        )
    };
    let concat = |one: Pair, other: Pair| -> Pair {
        (
            Arc::new(Target::Concat(one.0, other.0)),
            Arc::new(Combination::concat(one.1, other.1)),
        )
    };
    let equal = leaf("a^n b^n | n >= 1");
    let copy = leaf("w w | w in {a,b}*");
    let mirror = leaf("w w^R | w in {a,b}+");
    let cases = [
        not(equal.clone()),
        not(copy.clone()),
        star(equal.clone()),
        star(mirror.clone()),
        concat(copy, equal.clone()),
        concat(not(mirror), star(equal.clone())),
        concat(leaf("w in {a,b}* | w = w^R"), leaf("a^n b^m a^n | n > 0")),
        generated("S -> aSbS | ε"),
        generated("S -> SS | aSb | ba"),
        concat(generated("S -> aSa | b"), equal),
    ];
    for (number, (target, language)) in cases.iter().enumerate() {
        let machine = decider(target, &alphabet, &budget).unwrap().machine;
        assert_decides(
            &machine,
            language.as_ref(),
            Vec::new(),
            &format!("case {number}"),
        );
    }
}

#[test]
fn functions_on_words_get_small_machines() {
    let exercises = [
        ("w -> w^R | w in {a,b}*", 7),
        ("w ab -> w | w in {a,b}*", 5),
        ("w -> w w | w in {a,b}*", 8),
        ("w -> w # w | w in {a,b}*", 8),
        ("w -> w w^R | w in {a,b}*", 8),
        ("w -> # w | w in {a,b}*", 3),
        ("w -> ab w ba | w in {a,b}*", 5),
        ("w -> ε | w in {a,b}*", 2),
        ("w -> replace(w, a -> b, b -> a) | w in {a,b}*", 3),
        ("w -> replace(w, a -> ε) | w in {a,b}*", 7),
        ("w -> replace(w, a -> bb) | w in {a,b}*", 9),
        ("x # y -> y # x | x, y in {a,b}*", 17),
        ("x y -> y x | x, y in {a,b}*, |x| = 1", 16),
        ("x y -> y x | x, y in {a,b}*, |y| = 1", 22),
        ("x y -> x | x, y in {a,b}*, |x| = |y|", 14),
        ("w -> a^(#a(w)) b^(#b(w)) | w in {a,b}*", 12),
        ("a^n -> a^n b^n c^n", 10),
        (
            "a w -> w | w in {a,b}* or else b w -> w w | w in {a,b}*",
            30,
        ),
    ];
    assert_small(&exercises, checked_computer);
}

#[test]
fn functions_on_numbers_get_small_machines() {
    let exercises = [
        ("0^m # 0^n -> 0^(m+n)", 4),
        ("0^m 1 0^n -> 0^(m-n)", 7),
        ("0^m 1 0^n -> 0^(max(m-n, 0))", 7),
        ("0^m 1 0^n -> 0^(m*n)", 14),
        ("0^m 1 0^n -> 0^(min(m, n))", 22),
        ("0^m 1 0^n -> 0^(abs(m - n))", 30),
        ("1^n -> 1^(n+1)", 3),
        ("1^n -> 1^(max(n-1, 0))", 4),
        ("1^n -> 1^(2n)", 8),
        ("1^(2n) -> 1^n", 8),
        ("1^(2n+r) -> 1^n | r < 2", 16),
        ("1^n -> 1^(n % 3)", 9),
        ("1^n -> 1^(n^2)", 12),
        ("0^m # 0^n -> 1 | m > n or else 0^m # 0^n -> 0 | m <= n", 13),
        ("bin(n) -> bin(n+1)", 4),
        ("bin(n) -> bin(n-1)", 5),
        ("bin(n) -> bin(3n+2)", 6),
        ("bin(2n) -> bin(n)", 5),
        ("bin(4n+1) -> bin(n)", 6),
        ("bin(n) -> bin(n % 3)", 22),
        ("bin(n) -> 1^n", 14),
        ("1^n -> bin(n)", 12),
        ("bin(m) # bin(n) -> bin(m+n)", 8),
        ("bin(m) # bin(n) -> bin(m-n)", 9),
        ("bin(m) # bin(n) -> bin(m*n)", 32),
        (
            "bin(m) # bin(n) -> 1 | m > n or else bin(m) # bin(n) -> 0 | m <= n",
            24,
        ),
    ];
    assert_small(&exercises, checked_computer);
}

#[test]
fn equal_blocks_get_a_noncontracting_grammar() {
    let budget = Budget::default();
    let exercises = [
        ("a^n b^n c^n | n >= 1", 7),
        ("a^n b^n c^n d^n | n >= 0", 13),
        ("a^n b^(2n) c^n | n >= 2", 8),
        ("a^n b^n a^n | n >= 1", 7),
        ("a^(n+1) # b^n c^(n-1) d", 9),
    ];
    for (body, rules) in exercises {
        let description = described(body);
        let grammar = noncontracting(&description, &budget)
            .unwrap()
            .expect(body)
            .grammar;
        assert_eq!(
            grammar.words(12, &budget).unwrap(),
            description.words(12, &budget).unwrap(),
            "{body}"
        );
        assert_eq!(grammar.rules().len(), rules, "{body}");
        let shortens =
            |rule: &&deltahat_core::grammar::Rule| rule.right().len() < rule.left().len();
        assert!(
            grammar
                .rules()
                .iter()
                .filter(shortens)
                .all(|rule| rule.head() == Some(grammar.start()))
        );
    }
}

#[test]
fn a_grammar_of_any_type_gives_a_machine() {
    let budget = Budget::default();
    let noncontracting = grammar("S -> ε | T\nT -> abc | aTBc\ncB -> Bc\nbB -> bb");
    let machine = from_grammar(&noncontracting, &budget).unwrap();
    let language = described("a^n b^n c^n");
    for word in language.alphabet().words(6) {
        assert_eq!(
            machine.contains(&word, &budget).unwrap().proved(),
            language.contains(&word, &budget).unwrap().proved(),
            "{word}"
        );
    }
    for rules in ["S -> aAB\nABb -> c\nB -> Bb", "S -> aSb | ε"] {
        let contracting = grammar(rules);
        let machine = from_grammar(&contracting, &budget).unwrap();
        let word = Word::of_chars(if rules.contains('c') { "acb" } else { "aabb" });
        assert_eq!(
            machine.contains(&word, &budget).unwrap().proved(),
            Some(true),
            "{rules}"
        );
        let outsider = run(
            &machine,
            &word.reversed(),
            RunOptions::modest(&machine, 0),
            &budget,
        )
        .unwrap();
        assert_ne!(outsider.ending(), Ending::Accepted, "{rules}");
    }
}
