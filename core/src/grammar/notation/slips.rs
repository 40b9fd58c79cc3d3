//! Right sides that are legal, but were probably meant otherwise.

use hashbrown::HashSet;

use super::layout::Layout;
use super::source::Source;
use super::vocabulary::{Vocabulary, atom_len};
use crate::notation::{is_epsilon, quote};
use crate::{Span, Warning};

/// A warning for the first slip of each kind, and at most one for each place.
pub fn likely_slips(source: &Source, layout: &Layout, vocabulary: &Vocabulary) -> Vec<Warning> {
    let sides: Vec<&Span> = layout
        .rules
        .iter()
        .flat_map(|rule| &rule.alternatives)
        .collect();
    let found = [
        rule_without_arrow(source, &sides),
        abbreviation(source, &sides),
        exponent(source, &sides),
        full_stop(source, &sides),
        other_epsilon(source, layout, &sides, vocabulary),
        split_keyword(source, &sides, vocabulary),
    ];
    let mut warnings: Vec<Warning> = found.into_iter().flatten().collect();
    warnings.dedup_by(|one, other| one.span == other.span);
    warnings
}

/// As in `S -> aA; A = b`.
fn rule_without_arrow(source: &Source, sides: &[&Span]) -> Option<Warning> {
    let mut later_parts = sides.iter().flat_map(|&side| {
        source
            .split(side.clone(), |c| c == ';' || c == ',')
            .split_off(1)
    });
    let part = later_parts.find(|part| {
        let text = source.text(part);
        text.starts_with(char::is_uppercase)
            && text[atom_len(text)..]
                .trim_start()
                .starts_with(['=', ':', '>'])
    })?;
    let text = &source.body[part.clone()];
    let message =
        format!("{text} was read as part of the rule before it. If it is a rule, its arrow is ->.");
    Some(Warning::new(message, Some(part)))
}

/// As in `0 | … | 9` or `a-z`.
fn abbreviation(source: &Source, sides: &[&Span]) -> Option<Warning> {
    let signs = ["..", "…", "⋯", "0-9", "1-9", "a-z"];
    let &side = sides
        .iter()
        .find(|side| signs.iter().any(|sign| source.text(side).contains(sign)))?;
    let text = &source.body[side.clone()];
    let message =
        format!("{text} was read as it stands, not as a range. Write out each alternative.");
    Some(Warning::new(message, Some(side.clone())))
}

/// As in `a^2 S` or `aⁿ`.
fn exponent(source: &Source, sides: &[&Span]) -> Option<Warning> {
    let has_exponent = |text: &str| {
        let follows_caret = |c: char| c.is_ascii_digit() || "n*+{".contains(c);
        text.contains(|c| "⁰¹²³⁴⁵⁶⁷⁸⁹ⁿ⁺".contains(c))
            || text
                .split('^')
                .skip(1)
                .any(|rest| rest.starts_with(follows_caret))
    };
    let &side = sides.iter().find(|side| has_exponent(source.text(side)))?;
    let text = &source.body[side.clone()];
    let message = format!(
        "The exponent in {text} was read as terminals. Write out each symbol, or use another rule."
    );
    Some(Warning::new(message, Some(side.clone())))
}

/// A grammar copied from the end of a sentence.
fn full_stop(source: &Source, sides: &[&Span]) -> Option<Warning> {
    let (last, earlier) = sides.split_last()?;
    let before = source
        .text(last)
        .strip_suffix('.')
        .filter(|before| before.ends_with(|c: char| !c.is_whitespace()))?;
    let message = "The . at the end was read as a terminal. Write '.' to say so, or delete it.";
    (!before.contains('.') && !earlier.iter().any(|side| source.text(side).contains('.')))
        .then(|| Warning::new(message, Some(last.end - 1..last.end)))
}

/// What some books write for the empty word, but others for a terminal.
fn other_epsilon(
    source: &Source,
    layout: &Layout,
    sides: &[&Span],
    vocabulary: &Vocabulary,
) -> Option<Warning> {
    let only_alone = |sign: &&str| {
        sides
            .iter()
            .map(|side| source.text(side))
            .all(|s| s == *sign || !s.contains(sign))
    };
    let signs: Vec<&str> = ["e", "^", "є", "Є"]
        .into_iter()
        .filter(only_alone)
        .collect();
    let side = layout.rules.iter().find_map(|rule| {
        // Among single symbols, as in `L -> d | e | f`, a sign is just one more.
        let has_longer = rule
            .alternatives
            .iter()
            .any(|side| source.text(side).chars().nth(1).is_some());
        rule.alternatives.iter().find(|side| {
            let text = source.text(side);
            let suspect = ["lambda", "null", "nil", "empty"].contains(&text)
                || (has_longer && signs.contains(&text));
            suspect && vocabulary.role(text).is_none()
        })
    })?;
    let text = source.text(side);
    let message = format!(
        "{text} was not read as the empty word, which is ε. For a terminal, write {}.",
        quote(text)
    );
    Some(Warning::new(message, Some(side.clone())))
}

/// Where symbols are set apart by spaces, `id` was probably meant as one terminal.
fn split_keyword(source: &Source, sides: &[&Span], vocabulary: &Vocabulary) -> Option<Warning> {
    let words = || {
        sides
            .iter()
            .flat_map(|&side| source.split(side.clone(), char::is_whitespace))
    };
    sides.iter().find(|side| source.text(side).contains(' '))?;
    let alone: HashSet<String> = words()
        .filter(|word| word.len() == 1)
        .map(|word| source.text(&word).into())
        .collect();
    let word = words().find(|word| {
        let text = source.text(word);
        let letters = text.len() > 1 && text.chars().all(|c| c.is_ascii_lowercase());
        letters
            && !is_epsilon(text)
            && vocabulary.role(text).is_none()
            && !text.chars().any(|c| alone.contains(&c.to_string()))
    })?;
    let text = source.text(&word);
    let message = format!(
        "{text} was read letter by letter. For one terminal, write {} or add the line `terminals \
         {text}`.",
        quote(text)
    );
    Some(Warning::new(message, Some(word)))
}
