use deltahat_core::{Answer, Bound, Budget, Language, Random, Word};
use deltahat_proof::checking::{inclusion, sample_words};

use crate::support::*;

/// The witness must be one, and at most `longest` symbols long.
fn assert_differ(left: &Side, right: &Side, longest: usize) {
    let verdict = compared(left, right).verdict();
    assert_eq!(verdict.proved(), Some(false), "{}: {verdict:?}", left.text);
    let word = verdict.witness().unwrap();
    assert_ne!(left.has(word), right.has(word), "{word}");
    assert!(word.len() <= longest, "{word}");
}

const STATEMENTS: &str = "P -> S | S ';' P\n\
    S -> V = E | i B t S | w B d S | [ P ]\n\
    B -> E < E | ! B\n\
    E -> E + T | T\n\
    T -> V | N | ( E )\n\
    V -> x | y | z\n\
    N -> D | D N\n\
    D -> 0 | 1 | 2 | 3 | 4";

#[test]
fn many_symbols_hide_no_fault() {
    let right = grammar(STATEMENTS);
    for (old, new, longest) in [
        ("w B d S", "w B d V = E", 13),
        ("[ P ]", "[ S ] | [ S ';' S ]", 13),
        ("! B", "! E < E", 10),
        ("E < E", "E < T", 10),
        ("N -> D | D N", "N -> D | D D | D D D | D D D D", 7),
    ] {
        assert_differ(&grammar(&STATEMENTS.replace(old, new)), &right, longest);
    }
}

#[test]
fn mutants_of_a_large_grammar_are_caught() {
    let budget = Budget::default();
    let original = parsed(STATEMENTS);
    let right = of_grammar(original.clone());
    let words = original.words(6, &budget).unwrap();
    let mut random = Random::new(1);
    for _ in 0..30 {
        let changed = of_grammar(mutant(&original, &mut random));
        let verdict = compared(&changed, &right).verdict();
        match verdict.witness() {
            Some(word) => assert_ne!(changed.has(word), right.has(word)),
            None => assert_eq!(changed.language.words(6, &budget).unwrap(), words),
        }
    }
}

#[test]
fn descriptions_are_tried_near_their_constants() {
    let balanced = grammar("S -> aSbS | bSaS | ε");
    assert_differ(
        &balanced,
        &described("w in {a,b}* | #a(w) = #b(w), |w| < 90"),
        90,
    );
    let mirrors = grammar("S -> aSa | bSb | ε");
    assert_differ(&mirrors, &described("w w^R | w in {a,b}*, |w| != 33"), 66);
}

#[test]
fn words_that_an_answer_lacks_are_drawn_from_the_description() {
    let nested = grammar("S -> XSY | YSX | XYS | YXS | SXY | SYX | ε; X -> a | b; Y -> c | d");
    let counts = described("w in {a,b,c,d}* | #a(w) + #b(w) = #c(w) + #d(w)");
    assert_differ(&nested, &counts, 12);
    assert_differ(
        &regex("a + aaaa + a^9 + a^16 + a^25 + a^36 + a^49 + a^64"),
        &described("a^(n*n) | n >= 1"),
        81,
    );
}

#[test]
fn machines_are_tried_on_long_words() {
    // It compares the lengths of the five runs only by their remainders.
    let mut moves = String::from("start s00; accept f; alphabet a, b, c, d, e\n");
    let symbols = ["a", "b", "c", "d", "e"];
    for (run, symbol) in symbols.iter().enumerate() {
        for count in 0..3 {
            moves += &format!(
                "s{run}{count} -> s{run}{} : {symbol} -> R\n",
                (count + 1) % 3
            );
        }
        match symbols.get(run + 1) {
            Some(next) => moves += &format!("s{run}1 -> s{}1 : {next} -> R\n", run + 1),
            None => moves += &format!("s{run}1 -> f : _ -> S\n"),
        }
    }
    assert_differ(
        &machine(&moves),
        &described("a^n b^n c^n d^n e^n | n >= 1"),
        10,
    );
}

const THREE_COUNTS: &str = "S -> ABC | ABCS; A B -> B A; B A -> A B; A C -> C A; C A -> A C\n\
    B C -> C B; C B -> B C; A -> a; B -> b; C -> c";

#[test]
fn grammars_of_type_1_get_a_verdict() {
    let counts = described("w in {a,b,c}^+ | #a(w) = #b(w), #b(w) = #c(w)");
    let verdict = compared(&grammar(THREE_COUNTS), &counts).verdict();
    assert_eq!(verdict.answer(), Answer::Yes);
    assert!(
        matches!(verdict.bound(), Some(Bound::Length(7..))),
        "{verdict:?}"
    );
    let two_rounds = THREE_COUNTS.replace("ABCS", "ABCABC");
    assert_differ(&grammar(&two_rounds), &counts, 9);
    let careless = "S -> aSBCDE | aBCDE; C B -> B C; D B -> B D; D C -> C D; E B -> B E\n\
                    E C -> C E; E D -> D E; B -> b; C -> c; D -> d; E -> e";
    assert_differ(
        &grammar(careless),
        &described("a^n b^n c^n d^n e^n | n >= 1"),
        10,
    );
}

#[test]
fn long_words_are_derived_where_the_order_of_rules_matters() {
    let rules = "S -> aSBC | aBC; C B -> B C; a B -> a b; b B -> b b; b C -> b c; c C -> c c";
    let few = described("a^n b^n c^n | 1 <= n <= 10");
    let found = inclusion(
        &grammar(rules).subject,
        &few.subject,
        None,
        &Budget::default(),
    )
    .unwrap();
    let word = found.counterexample().unwrap().text();
    let run = |symbol: &str| symbol.repeat(word.len() / 3);
    assert!(
        word.len() > 30 && word == run("a") + &run("b") + &run("c"),
        "{word}"
    );
}

#[test]
fn general_grammars_keep_their_words_when_made_quicker() {
    let budget = Budget::default();
    let original = parsed(THREE_COUNTS);
    let mut random = Random::new(2);
    let everything = regex("(a+b+c)*");
    for _ in 0..25 {
        let changed = of_grammar(mutant(&original, &mut random));
        let Ok(words) = changed.language.words(4, &budget.rationed(50_000)) else {
            continue;
        };
        let found = inclusion(&everything.subject, &changed.subject, None, &budget).unwrap();
        let mut all = everything.language.alphabet().words(4);
        assert_eq!(
            found.counterexample(),
            all.find(|word| !words.contains(word)).as_ref()
        );
        let found = inclusion(&changed.subject, &regex("∅").subject, None, &budget).unwrap();
        let first = found.counterexample().filter(|word| word.len() <= 4);
        assert_eq!(first, words.first(), "{}", changed.text);
    }
}

#[test]
fn a_right_answer_passes_the_same_trials_every_time() {
    let trials = || {
        let found = compared(&grammar("S -> (S)S | ε"), &grammar("S -> SS | (S) | ε"));
        assert_eq!(found.verdict().answer(), Answer::Yes);
        found.trials().unwrap().clone()
    };
    assert_eq!(trials(), trials());
    assert!(trials().passed > 50 && trials().longest > 90 && trials().unsettled == 0);
}

#[test]
fn samples_are_members_short_and_long() {
    for side in [
        grammar(STATEMENTS),
        grammar(THREE_COUNTS),
        described("w c w | w in {a,b}*"),
        regex("(ab)*c"),
    ] {
        let words: Vec<Word> = sample_words(&side.subject, 20, &Budget::default()).unwrap();
        assert!(words.len() <= 20 && words.is_sorted(), "{}", side.text);
        assert!(
            words[0].len() <= 3 && words[words.len() - 1].len() > 12,
            "{}",
            side.text
        );
        let affordable = words
            .iter()
            .filter(|word| word.len() < 7 || side.text.len() < 30);
        assert!(
            affordable.into_iter().all(|word| side.has(word)),
            "{}",
            side.text
        );
    }
}
