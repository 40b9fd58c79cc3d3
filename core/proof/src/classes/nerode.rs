//! From a word in terms of n to infinitely many prefixes that suffixes tell apart.

use deltahat_core::Result;

use super::analysis::LARGE;
use super::check::Checker;
use super::proof::{Nerode, n, variable};
use crate::symbolic::Blocks;

/// `belongs` says whether `word` is in the language or outside it.
pub fn from_word(checker: Checker, word: &Blocks, belongs: bool) -> Result<Option<Nerode>> {
    let growing = word.growing();
    let mut cuts = Vec::new();
    for &at in &growing[..growing.len().saturating_sub(1)] {
        cuts.push((Blocks::from(&word[..=at]), Blocks::from(&word[at + 1..])));
    }
    // With one block, the suffix is what leads from each word to the next.
    if let [at] = growing[..] {
        let count = &word[at].count;
        let gap = count.with(variable::N, &n().shifted(1)).minus(count);
        let suffix = Blocks::power(&word[at].unit, &gap).then(&word[at + 1..]);
        cuts.push((Blocks::from(&word[..=at]), suffix));
    }
    for (prefix, suffix) in cuts {
        for follows_larger in [false, true] {
            let proof = Nerode {
                least: LARGE,
                prefix: prefix.clone(),
                suffix: suffix.clone(),
                follows_larger,
                accepts_larger: follows_larger == belongs,
            };
            if checker.nerode(&proof)? {
                return Ok(Some(proof));
            }
        }
    }
    Ok(None)
}
