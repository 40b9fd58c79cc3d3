//! No design is shown until it has been compared with what was asked for.

use deltahat_core::language::compare;
use deltahat_core::{Answer, Error, Language, Result, Word};
use deltahat_lang::Call;

/// Fails if `design` and `wanted` differ. Regular languages are compared exactly. Others are
/// compared on all short words, and on `long_words`, which should reach past the description's
/// constants.
pub fn check(
    call: &Call,
    design: &dyn Language,
    wanted: &dyn Language,
    long_words: &[Word],
) -> Result<()> {
    let budget = call.budget();
    let verdict = compare(design, wanted, None, budget)?.verdict();
    if verdict.answer() != Answer::Yes {
        return Err(failure(verdict.witness()));
    }
    for word in long_words {
        let designed = design.contains(word, budget)?.proved();
        let described = wanted.contains(word, budget)?.proved();
        if designed.is_some() && described.is_some() && designed != described {
            return Err(failure(Some(word)));
        }
    }
    Ok(())
}

pub fn failure(word: Option<&Word>) -> Error {
    let place = word.map_or_else(String::new, |word| format!(" on the word {word}"));
    Error::new(format!(
        "a design was found, but it did not pass its check{place}, so it is not shown"
    ))
    .with_hint("this is a fault in deltahat; please report it with this cell")
}
