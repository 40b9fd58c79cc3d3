//! Makes a counterexample shorter and plainer, for as long as it stays one.

use deltahat_core::Result;

use super::words::{Letters, replaced, runs};
use crate::subject::Node;

/// Of two parts that are left out together, each is at most this long.
const LONGEST_PAIRED: usize = 3;

/// Whether a word is a counterexample, or `None` once no more can be asked.
pub type Test<'t> = &'t mut dyn FnMut(&[Node]) -> Result<Option<bool>>;

pub fn shrunk(mut word: Letters, is_counterexample: Test) -> Result<Letters> {
    while let Some(better) = improved(&word, is_counterexample)? {
        word = better;
    }
    Ok(word)
}

/// The first simpler word that is a counterexample too.
fn improved(word: &[Node], is_counterexample: Test) -> Result<Option<Letters>> {
    let simpler = with_shorter_runs(word)
        .chain(without_one_part(word))
        .chain(without_two_parts(word))
        .chain(without_three_symbols(word))
        .chain(with_earlier_symbol(word));
    for candidate in simpler {
        match is_counterexample(&candidate)? {
            Some(true) => return Ok(Some(candidate)),
            Some(false) => {}
            None => break,
        }
    }
    Ok(None)
}

/// Every run halved, or shorter by one, as suits aⁿbⁿcⁿ.
fn with_shorter_runs(word: &[Node]) -> impl Iterator<Item = Letters> {
    let lengths: [fn(usize) -> usize; 2] = [|old| old.div_ceil(2), |old| (old - 1).max(1)];
    let shortened = move |length: fn(usize) -> usize| -> Letters {
        let parts = runs(word).flat_map(|run| &run[..length(run.len())]);
        parts.copied().collect()
    };
    let all = lengths.into_iter().map(shortened);
    all.filter(|shorter| shorter.len() < word.len())
}

/// The longest parts come first. Where leaving out the next part would give the same word, only
/// one of them is tried.
fn without_one_part(word: &[Node]) -> impl Iterator<Item = Letters> {
    let sizes = (1..=word.len()).rev();
    sizes.flat_map(move |size| {
        starts(word, 0, size).map(move |at| replaced(word, at..at + size, &[]))
    })
}

fn starts(word: &[Node], from: usize, size: usize) -> impl Iterator<Item = usize> {
    let all = from..(word.len() + 1).saturating_sub(size);
    all.filter(move |&at| at == from || word[at - 1] != word[at + size - 1])
}

/// Such as a pair of brackets.
fn without_two_parts(word: &[Node]) -> impl Iterator<Item = Letters> {
    let sizes =
        (1..=LONGEST_PAIRED).flat_map(|one| (1..=LONGEST_PAIRED).map(move |two| [one, two]));
    sizes.flat_map(move |[one, two]| {
        starts(word, 0, one).flat_map(move |first| {
            starts(word, first + one, two).map(move |second| {
                [
                    &word[..first],
                    &word[first + one..second],
                    &word[second + two..],
                ]
                .concat()
            })
        })
    })
}

/// Such as one of each letter, where three counts must stay equal.
fn without_three_symbols(word: &[Node]) -> impl Iterator<Item = Letters> {
    starts(word, 0, 1).flat_map(move |first| {
        starts(word, first + 1, 1).flat_map(move |second| {
            starts(word, second + 1, 1).map(move |third| {
                let kept = (0..word.len()).filter(|at| ![first, second, third].contains(at));
                kept.map(|at| word[at]).collect()
            })
        })
    })
}

fn with_earlier_symbol(word: &[Node]) -> impl Iterator<Item = Letters> {
    (0..word.len())
        .flat_map(move |at| (0..word[at]).map(move |symbol| replaced(word, at..at + 1, &[symbol])))
}
