//! Regular expressions against a matcher that works straight from the definitions.

mod algebra;
mod applications;
mod conversions;
mod notation;

use std::collections::BTreeSet;

use deltahat_core::regex::{Regex, Term, TermKind};
use deltahat_core::{Alphabet, Budget, Language, Random, Symbol, Word};

fn regex(text: &str) -> Regex {
    Regex::parse(text, &Budget::default())
        .unwrap_or_else(|error| panic!("{text}: {error}"))
        .value
}

fn random_text(random: &mut Random, depth: usize) -> String {
    if depth == 0 || random.chance(10) {
        return (*random.pick(&["a", "b", "a", "b", "a", "b", "ε", "a*", "b*", "∅"])).to_owned();
    }
    let one = random_text(random, depth - 1);
    let other = random_text(random, depth - 1);
    match random.below(14) {
        0..4 => format!("({one}+{other})"),
        4..8 => format!("{one}{other}"),
        8 => format!("{one}({other}{one})*"),
        9..12 => format!("({one})*"),
        _ => format!("({one}){}", random.pick(&["?", "^+", "^2", "^0", "^1"])),
    }
}

fn random_regex(random: &mut Random, depth: usize) -> Regex {
    regex(&random_text(random, depth)).with_symbols(&Alphabet::of_chars("ab"))
}

/// The places in `word` where a match of `term` can end, if it starts at one of `starts`.
fn ends(term: &Term, word: &[Symbol], starts: BTreeSet<usize>) -> BTreeSet<usize> {
    let closure = |body: &Term, mut reached: BTreeSet<usize>| loop {
        let more = &reached | &ends(body, word, reached.clone());
        if more == reached {
            return reached;
        }
        reached = more;
    };
    match term.kind() {
        _ if starts.is_empty() => starts,
        TermKind::Empty => BTreeSet::new(),
        TermKind::Epsilon => starts,
        TermKind::Symbol(symbol) => starts
            .iter()
            .filter(|&&at| word.get(at) == Some(symbol))
            .map(|at| at + 1)
            .collect(),
        TermKind::Union(parts) => parts
            .iter()
            .flat_map(|part| ends(part, word, starts.clone()))
            .collect(),
        TermKind::Concat(parts) => parts.iter().fold(starts, |at, part| ends(part, word, at)),
        TermKind::Star(body) => closure(body, starts),
        TermKind::Plus(body) => closure(body, ends(body, word, starts)),
        TermKind::Optional(body) => &starts | &ends(body, word, starts.clone()),
        TermKind::Power(body, times) => (0..*times).fold(starts, |at, _| ends(body, word, at)),
    }
}

fn matches(regex: &Regex, word: &[Symbol]) -> bool {
    ends(regex.term(), word, [0].into()).contains(&word.len())
}

fn brute_force(regex: &Regex, max_len: usize) -> Vec<Word> {
    regex
        .alphabet()
        .words(max_len)
        .filter(|word| matches(regex, word))
        .collect()
}

#[track_caller]
fn assert_same_language(one: &dyn Language, other: &Regex, context: &dyn std::fmt::Debug) {
    let budget = Budget::default();
    let left = one.to_nfa(&budget).unwrap();
    let right = other.to_nfa(&budget).unwrap();
    let verdict = deltahat_core::finite::equivalent(&left, &right, &budget).unwrap();
    assert_eq!(verdict.witness(), None, "{context:?} gave {other}");
    assert_eq!(one.alphabet(), other.alphabet());
}
