//! Labels that are read as one symbol, though the author may have meant more.

use super::Name;
use crate::{Alphabet, Symbol, Warning};

const MOST_WARNINGS: usize = 3;

/// Warnings for the `labels` of a machine whose `alphabet` is just what they use.
pub(crate) fn misleading_labels<'n>(
    labels: impl Iterator<Item = &'n Name>,
    alphabet: &Alphabet,
) -> Vec<Warning> {
    labels
        .filter(|label| !label.quoted)
        .filter_map(|label| misleading(label, alphabet))
        .take(MOST_WARNINGS)
        .collect()
}

fn misleading(label: &Name, alphabet: &Alphabet) -> Option<Warning> {
    let text = label.text.as_str();
    let characters = label.text.chars().collect::<Vec<_>>();
    let known = |character: &char| alphabet.contains(&Symbol::from(*character));
    let advice = match characters[..] {
        _ if matches!(text, "Σ" | "…" | "..." | "else" | "otherwise" | "any") => {
            "List the symbols, with commas"
        }
        _ if text.eq_ignore_ascii_case("lambda") => "The empty word is ε or λ",
        [_, '-' | '…', _] | [_, '.', '.', _] | ['[', _, '-', _, .., ']'] => {
            "List the symbols, with commas"
        }
        [one, '+', other] if one.is_alphanumeric() && other.is_alphanumeric() => {
            "Separate symbols with commas"
        }
        [one, '=', _] if one.is_alphabetic() => "Write only what follows the =",
        [.., last, '*'] if last.is_alphanumeric() => "To repeat a symbol, use a loop",
        [.., last, '.'] if last.is_alphanumeric() => "Leave out the full stop",
        ['∅'] => "The empty word is ε, and a missing move needs no line",
        [_, _, ..] if characters.iter().all(known) => {
            "For a choice of symbols use commas, and for a word use a state after each symbol"
        }
        _ => return None,
    };
    let message = format!(
        "The label {text} is read as one symbol. {advice}; if it is one symbol, write '{text}'."
    );
    Some(Warning::new(message, Some(label.span.clone())))
}
