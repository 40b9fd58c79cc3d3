//! Replays a proof for small n, with nothing but the language's own test of membership.

use std::collections::HashMap;
use std::sync::Arc;

use deltahat_core::finite::Dfa;
use deltahat_core::grammar::Grammar;
use deltahat_core::language::Description;
use deltahat_core::{Budget, Symbol, Word};
use deltahat_proof::classes::{
    Argument, Disproof, Family, Lemma, Nerode, Pumping, Step, Times, disprove, variable, word_for,
};
use deltahat_proof::symbolic::{Block, Blocks, Subject};

/// A description; with `~` before it, its complement; or a grammar.
pub fn subject(text: &str) -> Subject {
    let budget = Budget::default();
    if let Some(inner) = text.strip_prefix('~') {
        let inner = subject(inner);
        return inner.complement(inner.alphabet());
    }
    if text.starts_with("S ->") {
        let grammar = Grammar::parse(text, &budget).unwrap().value;
        return Subject::of(Arc::new(grammar), &budget).unwrap();
    }
    let description = Description::parse(text, &budget).unwrap_or_else(|it| panic!("{text}: {it}"));
    Subject::described(Arc::new(description.value), &[], &budget).unwrap()
}

pub fn has(subject: &Subject, word: &[Symbol]) -> bool {
    let verdict = subject.language.contains(&word.into(), &Budget::default());
    verdict.unwrap().proved().unwrap()
}

pub fn proof_of(text: &str, family: Family) -> Disproof {
    let proof = disprove(&subject(text), family, None, &Budget::default()).unwrap();
    proof.unwrap_or_else(|| panic!("no proof that {text} is not {family:?}"))
}

pub fn assert_same_words(subject: &Subject, dfa: &Dfa, text: &str) {
    let longest = if subject.alphabet().len() > 2 { 5 } else { 7 };
    for word in subject.alphabet().words(longest) {
        assert_eq!(dfa.accepts(&word), has(subject, &word), "{text} on {word}");
    }
}

fn has_shape(word: &[Symbol], shape: &[Block]) -> bool {
    let Some((block, later)) = shape.split_first() else {
        return word.is_empty();
    };
    let mut rest = Some(word);
    for copies in 0.. {
        let Some(here) = rest else { break };
        if block.count.as_constant().is_none_or(|it| it == copies) && has_shape(here, later) {
            return true;
        }
        rest = here.strip_prefix(&block.unit[..]);
    }
    false
}

struct Replay<'r> {
    subject: &'r Subject,
    steps: &'r [Step],
    text: &'r str,
    known: HashMap<Vec<Symbol>, bool>,
}

/// Panics if `proof` fails for a small n, and says for how many it was replayed.
pub fn replay(subject: &Subject, proof: &Disproof, text: &str) -> usize {
    let mut replay = Replay {
        subject,
        steps: &proof.steps,
        text,
        known: HashMap::new(),
    };
    match &proof.argument {
        Argument::Nerode(nerode) => replay.nerode(nerode),
        Argument::Pumping(pumping) => {
            let small = pumping.least..pumping.least + 3;
            small.filter(|&n| replay.pumping(pumping, n)).count()
        }
    }
}

impl Replay<'_> {
    fn has(&mut self, word: &[Symbol]) -> bool {
        *self.known.entry(word.to_vec()).or_insert_with(|| {
            let follow = |belongs: bool, step: &Step| match step {
                Step::Complement => !belongs,
                Step::Within(shape) => belongs && has_shape(word, shape),
                Step::Unary => belongs,
            };
            self.steps.iter().fold(has(self.subject, word), follow)
        })
    }

    fn nerode(&mut self, proof: &Nerode) -> usize {
        let at = |word: &Blocks, n: i64| word_for(word, n, 1_000).unwrap();
        let mut pairs = 0;
        for i in proof.least..proof.least + 3 {
            for j in i + 1..i + 3 {
                let suffix = at(&proof.suffix, if proof.follows_larger { j } else { i });
                let answers = [i, j].map(|n| self.has(&at(&proof.prefix, n).concat(&suffix)));
                let promised = [!proof.accepts_larger, proof.accepts_larger];
                assert_eq!(answers, promised, "{} for {i} and {j}", self.text);
                pairs += 1;
            }
        }
        pairs
    }

    /// False if the word for this n is too long to try all its splits.
    fn pumping(&mut self, proof: &Pumping, n: i64) -> bool {
        let longest = match proof.lemma {
            Lemma::Regular => 120,
            Lemma::ContextFree => 40,
            Lemma::Ogden(_) => 12,
        };
        let Some(word) = word_for(&proof.word, n, longest).filter(|_| n <= longest as i64) else {
            return false;
        };
        let text = self.text;
        assert!(self.has(&word), "{text}: {word} is not in the language");
        let length_of = |end: usize| {
            word_for(&proof.word[..end].into(), n, longest)
                .unwrap()
                .len()
        };
        let marked = match proof.lemma {
            Lemma::Ogden(block) => length_of(block)..length_of(block + 1),
            _ => 0..word.len(),
        };
        assert!(marked.len() as i64 >= n, "{text}: {word} is too short");
        let marks = |from: usize, to: usize| (from..to).filter(|at| marked.contains(at)).count();
        let times = named_times(proof, n);
        for [a, b, c, d] in cuts(word.len(), proof.lemma == Lemma::Regular) {
            let start = if proof.lemma == Lemma::Regular { 0 } else { a };
            if marks(a, b) + marks(c, d) == 0 || marks(start, d) as i64 > n {
                continue;
            }
            let is_broken = times
                .iter()
                .any(|&i| !self.has(&pumped(&word, [a, b, c, d], i)));
            assert!(
                is_broken,
                "{text}: {word} cut at {a}, {b}, {c}, {d} for n = {n}"
            );
        }
        true
    }
}

pub fn pumped(word: &Word, [a, b, c, d]: [usize; 4], times: usize) -> Vec<Symbol> {
    let copies = |part: &[Symbol]| vec![part; times].concat();
    [
        &word[..a],
        &copies(&word[a..b]),
        &word[b..c],
        &copies(&word[c..d]),
        &word[d..],
    ]
    .concat()
}

fn cuts(length: usize, has_one_part: bool) -> impl Iterator<Item = [usize; 4]> {
    let pairs =
        move |from: usize| (from..=length).flat_map(move |a| (a..=length).map(move |b| [a, b]));
    pairs(0).flat_map(move |[a, b]| {
        let seconds = pairs(b).take(if has_one_part { 1 } else { usize::MAX });
        seconds.map(move |[c, d]| [a, b, c, d])
    })
}

/// Every i that `proof` uses for this n.
fn named_times(proof: &Pumping, n: i64) -> Vec<usize> {
    let mut times = Vec::from_iter(proof.crossing.map(|it| it.times));
    times.extend(proof.crossing.filter(|it| !it.is_by_form).map(|_| 0));
    let prime = (n + 2..)
        .find(|p| (2..*p).all(|divisor| p % divisor != 0))
        .unwrap();
    for case in &proof.cases {
        match &case.times {
            Times::Of(sum) => {
                let value = sum
                    .with(variable::N, &n.into())
                    .with(variable::PRIME, &prime.into());
                times.push(value.as_constant().unwrap());
            }
            Times::Factorial(factor) => {
                let factorial: i64 = (1..=n).product();
                times.extend((1..=n).map(|k| 1 + factor * factorial / k));
            }
        }
    }
    times.into_iter().map(|it| it.try_into().unwrap()).collect()
}
