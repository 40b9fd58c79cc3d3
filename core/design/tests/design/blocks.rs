//! Designs for block languages against the words of their descriptions.

use std::collections::BTreeSet;

use deltahat_core::grammar::{Grammar, GrammarBuilder};
use deltahat_core::language::Description;
use deltahat_core::pushdown::clashes;
use deltahat_core::{Budget, Language, Random, Word};
use deltahat_design::blocks::{Accept, GrammarDesign, PdaDesign, grammar, pda};

const LONGEST: usize = 7;

fn described(text: &str) -> Description {
    Description::parse(text, &Budget::default())
        .unwrap_or_else(|e| panic!("{text}: {e}"))
        .value
}

fn words(language: &dyn Language) -> BTreeSet<String> {
    language
        .words(LONGEST, &Budget::default())
        .unwrap()
        .iter()
        .map(Word::to_string)
        .collect()
}

fn words_of_union<'a>(sets: impl IntoIterator<Item = &'a String>) -> BTreeSet<String> {
    let inside = |set: &'a String| &set[1..set.len() - 1];
    sets.into_iter()
        .flat_map(|set| words(&described(inside(set))))
        .collect()
}

fn starting_at(grammar: &Grammar, variable: usize) -> Grammar {
    let budget = Budget::default();
    let mut builder = GrammarBuilder::new(grammar.alphabet().clone(), &budget);
    let copies = builder.include(grammar).unwrap();
    builder.build(copies[variable]).unwrap()
}

/// The grammar, once it and the meaning of each variable have been tested.
fn tested_grammar(text: &str) -> deltahat_core::Result<GrammarDesign> {
    let description = described(text);
    let design = grammar(&description, &Budget::default())?.expect(text);
    assert_eq!(words(&design.grammar), words(&description), "{text}");
    for (index, meaning) in design.meanings.iter().enumerate() {
        let derived = words(&starting_at(&design.grammar, index + 1));
        assert_eq!(derived, words_of_union(meaning), "{text}: {meaning:?}");
    }
    Ok(design)
}

fn tested_pda(text: &str, accept: Accept) -> deltahat_core::Result<PdaDesign> {
    let description = described(text);
    let design = pda(&description, accept, &Budget::default())?.expect(text);
    let expected = words(&description);
    assert_eq!(words(&design.pda), expected, "{text}, {accept:?}");
    let sets = design.branches.iter().flat_map(|branch| &branch.language);
    assert_eq!(
        words_of_union(sets),
        expected,
        "{text}: {:?}",
        design.branches
    );
    Ok(design)
}

#[test]
fn exercises_get_small_answers() {
    // The most rules, the most states, and whether the PDA must be deterministic.
    let exercises = [
        ("a^n b^n | n >= 0", 2, 4, true),
        ("a^(2n) b^n | n >= 1", 2, 4, true),
        ("a^n b^m | n != m", 7, 5, true),
        ("a^i b^j | i < j", 4, 3, true),
        ("a^i b^j | 2i = 3j + 1", 2, 7, true),
        ("a^i b^j c^k | i + j = k", 4, 5, true),
        ("a^n b^m c^m d^n | n, m >= 1", 4, 5, true),
        ("a^m b^n c^p d^q | m + n = p + q", 9, 7, true),
        ("(ab)^n # (cd)^n | n >= 0", 2, 5, true),
        ("a^i b^j | i <= j <= 2i", 4, 3, false),
        ("a^i b^j c^k | k = |i - j|", 10, 9, false),
        ("a^i b^j c^k | i = j or j = k", 10, 8, false),
        ("a^i b^j c^k | i = j = k or i >= 2", 9, 10, false),
        ("a^n x | x in {a,b}*, |x| <= n", 6, 3, false),
        ("x b y | x, y in {a,b}*, |x| = |y|", 4, 3, false),
        (
            "a^(i+j) b^(k+l) c^(i+k) d^(j+l) | i, j, k, l >= 0",
            9,
            7,
            true,
        ),
    ];
    for (text, rules, states, is_deterministic) in exercises {
        let grammar = tested_grammar(text).unwrap().grammar;
        assert!(grammar.rules().len() <= rules, "{text}:\n{grammar}");
        let machine = tested_pda(text, Accept::FinalState).unwrap().pda;
        assert!(machine.states().len() <= states, "{text}:\n{machine}");
        assert!(
            !is_deterministic || clashes(&machine).next().is_none(),
            "{text}:\n{machine}"
        );
        tested_pda(text, Accept::EmptyStack).unwrap();
    }
}

fn random_comparison(random: &mut Random, names: &[&str]) -> String {
    let side = |random: &mut Random| {
        let name = *random.pick(names);
        match random.below(9) {
            0 => format!("2*{name}"),
            1 => format!("{name} + {}", random.pick(names)),
            2 => format!("{name} + {}", 1 + random.below(2)),
            3 => random.below(3).to_string(),
            _ => name.to_owned(),
        }
    };
    let left = side(random);
    let right = side(random);
    match random.below(8) {
        0 => format!(
            "({left}) % {} {} 1",
            2 + random.below(2),
            random.pick(&["=", "!="])
        ),
        _ => format!(
            "{left} {} {right}",
            random.pick(&["=", "=", "!=", "<", "<=", ">", ">="])
        ),
    }
}

fn random_description(random: &mut Random) -> String {
    let patterns: [(&str, &[&str]); 8] = [
        ("a^i b^j |", &["i", "j"]),
        ("a^i b^j c^k |", &["i", "j", "k"]),
        ("a^i b^j a^k |", &["i", "j", "k"]),
        ("a^i b^j c^k d^l |", &["i", "j", "k", "l"]),
        ("a^i b^j c^j d^k |", &["i", "j", "k"]),
        ("c (ab)^i a b^(j+1) c |", &["i", "j"]),
        ("a^(i+j) b^(2j) c^k |", &["i", "j", "k"]),
        ("a^i b x | x in {a,b}*,", &["i", "len(x)"]),
    ];
    let (pattern, names) = *random.pick(&patterns);
    let mut condition = random_comparison(random, names);
    for _ in 0..random.below(3) {
        let joint = *random.pick(&["and", "and", "or", "and not"]);
        condition = format!(
            "({condition}) {joint} ({})",
            random_comparison(random, names)
        );
    }
    format!("{pattern} {condition}")
}

#[test]
fn random_descriptions_get_right_answers() {
    let mut answered = 0;
    for seed in 0..120 {
        let text = random_description(&mut Random::new(seed));
        if let Err(error) = tested_grammar(&text) {
            assert!(
                error.message.starts_with("no context-free design"),
                "{text}: {error}"
            );
            continue;
        }
        answered += 1;
        tested_pda(&text, Accept::FinalState).unwrap();
        tested_pda(&text, Accept::EmptyStack).unwrap();
    }
    assert!(answered > 100, "only {answered} were answered");
}

#[test]
fn a_refusal_names_the_blocks() {
    let reason = |text| tested_grammar(text).unwrap_err().message;
    assert!(reason("a^n b^n c^n | n >= 0").contains("the a's, the b's and the c's"));
    assert!(reason("a^i b^j c^k | i < j < k").contains("the a's, the b's and the c's"));
    let crossing = "the a's go with the c's and the b's go with the d's";
    assert!(reason("a^n b^m c^n d^m | n, m >= 1").contains(crossing));
    assert!(reason("a^n b^(n+100000) | n >= 0").contains("too large"));
}

#[test]
fn other_shapes_are_left_alone() {
    let others = [
        "w w^R | w in {a,b}*",
        "a^(n*n) | n >= 0",
        "w^2 | w in {a,b}*",
        "w in {a,b}* | count(w, \"a\") = count(w, \"b\")",
        "x y | x, y in {a,b}*, |x| = |y|, x != y",
    ];
    for text in others {
        assert!(
            grammar(&described(text), &Budget::default())
                .unwrap()
                .is_none(),
            "{text}"
        );
    }
}
