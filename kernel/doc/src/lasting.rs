//! Text from a file, for a field that holds one of a few fixed phrases.

use std::collections::BTreeSet;
use std::sync::{Mutex, PoisonError};

/// Each distinct phrase is kept once, for the life of the program.
pub fn lasting(phrase: &str) -> &'static str {
    static PHRASES: Mutex<BTreeSet<&str>> = Mutex::new(BTreeSet::new());
    let mut phrases = PHRASES.lock().unwrap_or_else(PoisonError::into_inner);
    let kept = phrases
        .get(phrase)
        .copied()
        .unwrap_or_else(|| phrase.to_owned().leak());
    phrases.insert(kept);
    kept
}
