//! Stored text as a `&'static str`, for a field that holds one of a few fixed phrases, such as the
//! relation sign of an equation or the unit of a search's bound.

use std::collections::BTreeSet;
use std::sync::{Mutex, PoisonError};

use serde::{Deserialize, Deserializer};

/// Each distinct phrase is kept once, for the life of the program.
pub fn lasting(phrase: &str) -> &'static str {
    static PHRASES: Mutex<BTreeSet<&str>> = Mutex::new(BTreeSet::new());
    let mut phrases = PHRASES.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(kept) = phrases.get(phrase) {
        return kept;
    }
    let kept = phrase.to_owned().leak();
    phrases.insert(kept);
    kept
}

pub(crate) fn deserialize<'de, D: Deserializer<'de>>(input: D) -> Result<&'static str, D::Error> {
    Ok(lasting(&String::deserialize(input)?))
}
