//! Every construction on PDAs and grammars, against brute force on short words.

mod closure;
mod machines;
mod notation;
mod textbook;

use std::collections::{BTreeSet, HashSet, VecDeque};

use deltahat_core::grammar::{Grammar, random_grammar};
use deltahat_core::pushdown::{Pda, random_pda};
use deltahat_core::{Alphabet, Budget, Language, Random, Word};

const LONGEST: usize = 4;

fn ab() -> Alphabet {
    Alphabet::of_chars("ab")
}

fn pdas(seed: u64, count: usize) -> impl Iterator<Item = Pda> {
    let mut random = Random::new(seed);
    (0..count).map(move |index| {
        random_pda(1 + index % 3, &ab(), &mut random, &Budget::default()).unwrap()
    })
}

fn grammars(seed: u64, count: usize) -> impl Iterator<Item = Grammar> {
    let mut random = Random::new(seed);
    (0..count).map(move |index| {
        random_grammar(1 + index % 3, &ab(), &mut random, &Budget::default()).unwrap()
    })
}

fn parse(text: &str) -> Pda {
    Pda::parse(text, &Budget::default()).unwrap().value
}

/// The short words over {a, b} of a language, asked for one by one.
fn members(language: &dyn Language) -> BTreeSet<Word> {
    let budget = Budget::default();
    ab().words(LONGEST)
        .filter(|word| language.contains(word, &budget).unwrap().proved().unwrap())
        .collect()
}

/// Breadth-first search over whole configurations: the length of the shortest accepting run, or
/// `None` for a rejection. The outer `None` says that it gave up.
fn brute_force(pda: &Pda, word: &Word) -> Option<Option<usize>> {
    let mut seen = HashSet::from([pda.initial()]);
    let mut queue = VecDeque::from([(pda.initial(), 0)]);
    while let Some((configuration, steps)) = queue.pop_front() {
        if pda.accepts_in(&configuration, word) {
            return Some(Some(steps));
        }
        if seen.len() > 40 {
            return None;
        }
        for index in pda.choices(&configuration, word) {
            let mut next = configuration.clone();
            next.apply(&pda.moves()[index]);
            queue.extend(seen.insert(next.clone()).then_some((next, steps + 1)));
        }
    }
    Some(None)
}
