//! Where the symbols of a typed word end, and other ways to spell them.

use deltahat_core::notation::expand_powers;
use deltahat_core::{Alphabet, Result, Symbol, Word};

use crate::normalize::respellings;

/// `text` as a word over `alphabet`. It is taken as typed if it can be; otherwise its powers are
/// written out and its subscripts respelled, if that makes it a word over the alphabet.
pub fn split(text: &str, alphabet: &Alphabet) -> Result<Word> {
    if alphabet.is_empty() && text.trim().contains(' ') {
        return Ok(text.split_whitespace().map(Symbol::new).collect());
    }
    let is_native = |word: &Word| word.iter().all(|symbol| alphabet.contains(symbol));
    let as_typed = alphabet.split(text)?;
    if is_native(&as_typed) || alphabet.is_empty() {
        return Ok(as_typed);
    }
    let mut spellings = vec![text.to_owned()];
    if !text.is_ascii() || text.contains('_') {
        spellings.extend(respellings(text));
    }
    let mut with_powers = None;
    for spelling in &spellings {
        let expanded = expand_powers(spelling, alphabet)?;
        let Ok(word) = alphabet.split(expanded.as_ref().unwrap_or(spelling)) else {
            continue;
        };
        if is_native(&word) {
            return Ok(word);
        }
        if expanded.is_some() {
            with_powers.get_or_insert(word);
        }
    }
    // In `a^2c` the foreign symbol to remark on is c, and not the caret.
    Ok(with_powers.unwrap_or(as_typed))
}
