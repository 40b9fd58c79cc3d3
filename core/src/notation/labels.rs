//! Labels that stand for more than one symbol, or look as if they might.

use super::{Cursor, Name};
use crate::{Alphabet, Error, Result, Symbol, Warning};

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
        ['Σ'] => "To mean every symbol, add an `alphabet` line",
        _ if matches!(text, "Γ" | "…" | "..." | "else" | "otherwise" | "any") => {
            "List the symbols, with commas"
        }
        _ if text.eq_ignore_ascii_case("lambda") => "The empty word is ε or λ",
        [_, '-' | '…', _] | [_, '.', '.', _] | ['[', _, '-', _, .., ']'] => {
            "Write a range as 0..9, or list the symbols"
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

/// The symbols of `alphabet` that the label `Σ` or `Σ - {a, b}` stands for, if it is one of those.
pub(crate) fn whole_alphabet(
    label: Cursor,
    alphabet: Option<&Alphabet>,
) -> Result<Option<Vec<Name>>> {
    let mut rest = label;
    let alphabet = alphabet.filter(|alphabet| !alphabet.contains(&"Σ".into()));
    let Some(alphabet) = alphabet.filter(|_| rest.eat("Σ")) else {
        return Ok(None);
    };
    let mut left_out = Vec::new();
    if ["-", "\\", "∖"].iter().any(|minus| rest.eat(minus)) && !rest.is_at_end() {
        left_out = rest.name_set(Cursor::typed_symbol)?;
    } else if label.rest() != "Σ" {
        return Ok(None);
    }
    if let Some(foreign) = left_out
        .iter()
        .find(|name| !alphabet.contains(&name.symbol()))
    {
        let message = format!(
            "the symbol {} is not in the alphabet {alphabet}",
            foreign.text
        );
        return Err(Error::new(message)
            .at(foreign.span.clone())
            .with_hint("check its spelling"));
    }
    let left_out: Alphabet = left_out.iter().map(Name::symbol).collect();
    let kept = alphabet
        .symbols()
        .iter()
        .filter(|symbol| !left_out.contains(symbol));
    let name = |symbol: &Symbol| Name {
        text: symbol.as_str().to_owned(),
        quoted: true,
        span: label.span(),
    };
    Ok(Some(kept.map(name).collect()))
}
