//! An accented letter has two encodings that look alike, and must be one state, symbol or name.

use std::borrow::Cow;

use deltahat_core::{Budget, Result};
use unicode_normalization::char::canonical_combining_class;
use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick};

use super::Anchors;

/// Whether `character` never joins with what is before it.
fn stands_alone(character: char) -> bool {
    canonical_combining_class(character) == 0
        && is_nfc_quick(std::iter::once(character)) == IsNormalized::Yes
}

/// `typed` in Unicode's composed form (NFC).
pub fn compose<'t>(typed: &'t str, budget: &Budget) -> Result<(Cow<'t, str>, Anchors)> {
    if typed.is_ascii() {
        return Ok((typed.into(), Anchors::new()));
    }
    let mut text = String::with_capacity(typed.len());
    let mut anchors = Anchors::new();
    let mut start = 0;
    let ends = typed
        .char_indices()
        .filter(|(_, character)| stands_alone(*character))
        .map(|(at, _)| at);
    for end in ends.chain([typed.len()]) {
        budget.tick()?;
        let before = text.len();
        let letter = &typed[start..end];
        text.extend(letter.nfc());
        if text[before..] != *letter {
            anchors.extend([(before, start), (text.len(), end)]);
        }
        start = end;
    }
    Ok((text.into(), anchors))
}
