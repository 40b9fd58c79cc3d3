//! Counts, mirrors, equal lengths and prefixes, against membership of every short word.

use std::sync::Arc;

use deltahat_core::finite::{Dfa, Operation};
use deltahat_core::grammar::GrammarBuilder;
use deltahat_core::language::{Combination, Description};
use deltahat_core::pushdown::clashes;
use deltahat_core::regex::Regex;
use deltahat_core::{Budget, Language, Random, Span};
use deltahat_design::blocks::Accept;
use deltahat_design::context_free::{self, GrammarDesign, Meaning, Plan, Source};

const RELATIONS: [&str; 6] = ["=", "!=", "<", "<=", ">", ">="];

fn described(text: &str) -> Arc<Description> {
    let parsed = Description::parse(text, &Budget::default());
    Arc::new(
        parsed
            .unwrap_or_else(|error| panic!("{text}: {error}"))
            .value,
    )
}

fn source(text: &str) -> Source {
    Source::Described(described(text), Vec::new())
}

fn planned(source: &Source, called: &str) -> Plan {
    let plan = context_free::plan(source, &Budget::default());
    plan.unwrap_or_else(|error| panic!("{called}: {error}"))
}

/// The grammar and both PDAs have the words of `wanted`.
fn assert_designs(source: &Source, wanted: &dyn Language, called: &str) -> GrammarDesign {
    let budget = Budget::default();
    let alphabet = wanted.alphabet();
    let length = if alphabet.len() <= 2 { 7 } else { 5 };
    let belongs = |word: &_| wanted.contains(word, &budget).unwrap().proved().unwrap();
    let words: Vec<_> = alphabet.words(length).filter(belongs).collect();
    let plan = planned(source, called);
    let design = context_free::grammar(&plan, alphabet, &budget).unwrap();
    assert_eq!(
        design.grammar.words(length, &budget).unwrap(),
        words,
        "{called}"
    );
    for accept in [Accept::FinalState, Accept::EmptyStack] {
        let pda = context_free::pda(&plan, alphabet, accept, &budget)
            .unwrap()
            .pda;
        assert_eq!(
            pda.words(length, &budget).unwrap(),
            words,
            "{called}, {accept:?}"
        );
    }
    design
}

fn assert_described(text: &str) -> GrammarDesign {
    assert_designs(&source(text), described(text).as_ref(), text)
}

/// Reads a meaning back as a language.
fn language_of(meaning: &Meaning, budget: &Budget) -> Arc<dyn Language> {
    match meaning {
        Meaning::Regular(paths) => paths.to_dfa(budget).unwrap(),
        Meaning::Term(term) => Arc::new(Regex::parse(&term.to_string(), budget).unwrap().value),
        Meaning::Written(symbols) => described(&format!("w | w in {symbols}")),
        Meaning::Within(base, paths) => {
            let both = Operation::Intersection;
            let regular = paths.to_dfa(budget).unwrap();
            Arc::new(Combination::boolean(
                both,
                language_of(base, budget),
                regular,
            ))
        }
        Meaning::Set(notation) => {
            let members = notation.members.iter().enumerate();
            let mut conditions: Vec<_> = members
                .map(|(at, (name, _))| format!("{name} in M{at}"))
                .collect();
            conditions.extend(notation.conditions.iter().cloned());
            let text = format!("{} | {}", notation.pattern, conditions.join(", "));
            let resolve = |span: Span| {
                let at: usize = text[span][1..].parse().unwrap();
                Ok(notation.members[at].1.to_dfa(budget)? as Arc<dyn Language>)
            };
            let parsed = Description::parse_with(&text, resolve, budget);
            Arc::new(
                parsed
                    .unwrap_or_else(|error| panic!("{text}: {error}"))
                    .value,
            )
        }
        _ => panic!("{meaning:?} is not expected here"),
    }
}

/// Each variable but the start derives what it is said to.
fn assert_meanings(design: &GrammarDesign, called: &str) {
    let budget = Budget::default();
    let grammar = &design.grammar;
    for (variable, meaning) in grammar.variables().zip(&design.meanings).skip(1).take(6) {
        let mut builder = GrammarBuilder::new(grammar.alphabet().clone(), &budget);
        let start = builder.include(grammar).unwrap()[variable.index()];
        let derived = builder.build(start).unwrap().words(4, &budget).unwrap();
        let said = language_of(meaning, &budget).words(4, &budget).unwrap();
        assert_eq!(
            derived,
            said,
            "{} in {called}: {meaning:?}",
            grammar.name(variable)
        );
    }
}

fn comparison(random: &mut Random, left: &str, right: &str) -> String {
    let [one, other] = [(); 2].map(|()| *random.pick(&[1, 1, 1, 2, 3]));
    let [before, after] = [(); 2].map(|()| *random.pick(&[0, 0, 0, 1, 2]));
    format!(
        "{one} * {left} + {before} {} {other} * {right} + {after}",
        random.pick(&RELATIONS)
    )
}

fn side_condition(random: &mut Random, word: &str) -> String {
    let conditions = [
        "|W| >= 0",
        "|W| >= 0",
        "|W| >= 1",
        "|W| % 2 = 1",
        "starts(W, \"a\")",
        "ends(W, \"ab\")",
        "not contains(W, \"bb\")",
    ];
    random.pick(&conditions).replace('W', word)
}

#[test]
fn comparisons_of_counts() {
    let mut random = Random::new(1);
    for _ in 0..40 {
        let letters = random.pick(&["a,b", "a,b", "a,b,c"]);
        let counts = comparison(&mut random, "#a(w)", "#b(w)");
        let text = format!(
            "w in {{{letters}}}* | {counts}, {}",
            side_condition(&mut random, "w")
        );
        assert_meanings(&assert_described(&text), &text);
    }
}

#[test]
fn balanced_prefixes_and_suffixes() {
    let mut random = Random::new(2);
    for _ in 0..30 {
        let factor = 1 + random.below(2);
        let slack = random.below(3);
        let total = format!(
            "#a(w) {} {factor} * #b(w) + {}",
            random.pick(&RELATIONS),
            random.below(2)
        );
        let (parts, whole) = match random.below(5) {
            0 => ("suffixes", "|w| >= 0"),
            1 => ("prefixes", "|w| >= 0"),
            2 => ("proper prefixes", total.as_str()),
            _ => ("prefixes", total.as_str()),
        };
        let text = format!(
            "w in {{a,b}}* | {whole}, for all {parts} x of w: #a(x) + {slack} >= {factor} * #b(x)"
        );
        let design = assert_described(&text);
        if parts != "proper prefixes" {
            assert_meanings(&design, &text);
        }
    }
}

#[test]
fn two_ends_that_are_compared() {
    let mut random = Random::new(3);
    for _ in 0..40 {
        let left = random.pick(&["|x|", "|x|", "#a(x)"]);
        let right = random.pick(&["|y|", "|y|", "#b(y)"]);
        let sizes = comparison(&mut random, left, right);
        let sides = ["x", "y"]
            .map(|word| side_condition(&mut random, word))
            .join(", ");
        let text = format!(
            "x {} y | x, y in {{a,b}}*, {sizes}, {sides}",
            random.pick(&["", "b", "c"])
        );
        assert_meanings(&assert_described(&text), &text);
    }
}

#[test]
fn mirrors_with_side_conditions() {
    let mut random = Random::new(4);
    for (pattern, condition) in [
        ("w w^R", "|w| >= 0"),
        ("w^R c w", "|w| >= 0"),
        ("a^n w w^R b^(2n)", "n >= 1"),
        ("w c^n a^m w^R", "n < m"),
        ("w", "w = w^R"),
        ("w", "w != w^R"),
        ("w", "w = w^R or #a(w) = #b(w)"),
        ("w c x", "x in {a,b}*, x != w^R"),
        ("w c x", "x in {a,b}*, x != w"),
        ("w c x", "x in {a,b}*, contains(x, w^R)"),
        ("w", "|w| = 2n + 1, w[n+1] = w[1]"),
    ] {
        for _ in 0..2 {
            let side = side_condition(&mut random, "w");
            assert_described(&format!("{pattern} | w in {{a,b}}*, {condition}, {side}"));
        }
    }
    assert_described("x y | x, y in {a,b}*, |x| = |y|, x != y");
    assert_described("w in {a,b}* | #a(w) <= #b(w) <= 2 * #a(w)");
}

#[test]
fn combinations() {
    let budget = Budget::default();
    let texts = [
        "a^n b^n | n >= 1",
        "a^i b^j | i <= j <= 2i",
        "w in {a,b}* | #a(w) > #b(w)",
        "w a w^R b | w in {a,b}*",
        "w in {a,b}* | for all prefixes x of w: #a(x) >= #b(x)",
    ];
    let regular: Dfa = Regex::parse("(a+b)*ba*", &budget)
        .unwrap()
        .value
        .to_dfa(&budget)
        .unwrap();
    let mut random = Random::new(5);
    for round in 0..20 {
        let [one, other] = [(); 2].map(|()| *random.pick(&texts));
        let first = Box::new(source(one));
        let both = vec![source(one), source(other)];
        let [left, right] = [one, other].map(described);
        let (source, wanted) = match round % 5 {
            0 => (
                Source::Union(both),
                Combination::boolean(Operation::Union, left, right),
            ),
            1 => (Source::Concat(both), Combination::concat(left, right)),
            2 => (Source::Star(first), Combination::star(left)),
            3 => (Source::Reverse(first), Combination::reverse(left)),
            _ => (
                Source::Within(first, regular.clone()),
                Combination::boolean(Operation::Intersection, left, Arc::new(regular.clone())),
            ),
        };
        assert_designs(&source, &wanted, &format!("round {round}: {one}; {other}"));
    }
}

#[test]
fn the_usual_answers_are_small_and_do_not_guess() {
    let budget = Budget::default();
    for (text, most_rules, most_states) in [
        ("w c w^R | w in {a,b}*", 3, 3),
        ("w in {a,b}* | #a(w) = #b(w)", 3, 2),
        ("w in {a,b}* | #a(w) = 2 * #b(w)", 4, 3),
        (
            "w in {a,b}* | #a(w) = #b(w), for all prefixes x of w: #a(x) >= #b(x)",
            2,
            2,
        ),
    ] {
        assert!(
            assert_described(text).grammar.rules().len() <= most_rules,
            "{text}"
        );
        let plan = planned(&source(text), text);
        let design = context_free::pda(
            &plan,
            described(text).alphabet(),
            Accept::FinalState,
            &budget,
        );
        let pda = design.unwrap().pda;
        assert!(pda.states().len() <= most_states, "{text}");
        assert_eq!(clashes(&pda).next(), None, "{text}");
    }
}

#[test]
fn what_a_stack_cannot_do_is_refused() {
    for (text, reason) in [
        ("w w | w in {a,b}*", "same direction"),
        (
            "w in {a,b,c}* | #a(w) = #b(w) = #c(w)",
            "several comparisons",
        ),
        ("w a^n w^R b^n | w in {a,b}*", "do not nest"),
        ("w in {a,b}* | #a(w) = #b(w) + 5000", "too large"),
    ] {
        let error = context_free::plan(&source(text), &Budget::default())
            .err()
            .unwrap();
        assert!(error.to_string().contains(reason), "{text}: {error}");
    }
}
