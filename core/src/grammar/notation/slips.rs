//! Right sides that are legal, but were probably meant otherwise.

use super::layout::{Layout, Written};
use super::ranges::find_dots;
use super::signs::{slash, unmarked_ebnf};
use super::source::Source;
use super::vocabulary::{Split, Vocabulary, atom_len};
use super::words::{lettered_subscript, split_words};
use crate::notation::{is_epsilon, quote};
use crate::{Span, Warning};

/// What some books write for the empty word.
const EPSILON_LETTERS: [&str; 4] = ["e", "^", "є", "Є"];
const EPSILON_WORDS: [&str; 4] = ["lambda", "null", "nil", "empty"];

pub fn is_other_epsilon(text: &str) -> bool {
    EPSILON_LETTERS.contains(&text) || EPSILON_WORDS.contains(&text)
}

/// A warning for the first slip of each kind, and at most one for each place.
pub fn likely_slips(
    source: &Source,
    layout: &Layout,
    vocabulary: &Vocabulary,
    rules: &[Split],
) -> Vec<Warning> {
    let sides: Vec<&Span> = layout
        .rules
        .iter()
        .flat_map(|rule| &rule.alternatives)
        .collect();
    let found = [
        rule_without_arrow(source, &sides),
        slash(source, layout, vocabulary),
        unmarked_ebnf(source, layout, vocabulary),
        abbreviation(source, &sides, rules),
        trailing_number(source, layout),
        exponent(source, layout, &sides),
        comma_between_alternatives(source, &sides),
        full_stop(source, &sides),
        other_epsilon(source, layout, &sides, vocabulary),
        split_words(source, &sides, vocabulary, rules),
        lettered_subscript(source, vocabulary, rules),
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

/// Dots that could not be filled in, as in `a | … | 9`, or a range like `a-z`.
fn abbreviation(source: &Source, sides: &[&Span], rules: &[Split]) -> Option<Warning> {
    let mut rights = rules.iter().flat_map(|rule| &rule.rights);
    let dots = rights.find_map(|right| Some(right[find_dots(source, right)?.start].span.start));
    let &side = sides.iter().find(|side| {
        let has_dash = ["0-9", "1-9", "a-z", "A-Z"]
            .iter()
            .any(|range| source.text(side).contains(range));
        has_dash || dots.is_some_and(|at| side.contains(&at))
    })?;
    let text = &source.body[side.clone()];
    let message = format!(
        "{text} was read as it stands, not as a range. Write a range like `0 | 1 | … | 9`, or \
         write out each alternative."
    );
    Some(Warning::new(message, Some(side.clone())))
}

/// As in `S -> aSb, ε`, where the ε could do nothing in the middle of a right side.
fn comma_between_alternatives(source: &Source, sides: &[&Span]) -> Option<Warning> {
    let &side = sides.iter().find(|side| {
        let text = source.text(side);
        text.contains(',') && text.split(',').any(|piece| is_epsilon(piece.trim()))
    })?;
    let text = &source.body[side.clone()];
    let message = format!("The , in {text} was read as a terminal. Between alternatives, write |.");
    Some(Warning::new(message, Some(side.clone())))
}

/// Rules copied with their numbers on the right, as in `S -> aS (1)`.
fn trailing_number(source: &Source, layout: &Layout) -> Option<Warning> {
    let number = |rule: &Written| {
        let side = rule.alternatives.last()?;
        let (_, last) = source.text(side).rsplit_once(char::is_whitespace)?;
        last.strip_prefix('(')?
            .strip_suffix(')')?
            .parse::<u32>()
            .ok()?;
        Some(side.end - last.len()..side.end)
    };
    let numbers: Option<Vec<Span>> = layout.rules.iter().map(number).collect();
    let first = numbers?.into_iter().next()?;
    let text = source.text(&first);
    let message = format!(
        "{text} was read as part of the rule. If it is the rule's number, put it before the rule."
    );
    Some(Warning::new(message, Some(first)))
}

/// As in `a^2 S` or `aⁿ`.
fn exponent(source: &Source, layout: &Layout, sides: &[&Span]) -> Option<Warning> {
    let has_exponent = |text: &str| {
        let is_operator = |c: char| layout.ebnf && "*+⁺".contains(c);
        let follows_caret = |c: char| (c.is_ascii_digit() || "n*+{".contains(c)) && !is_operator(c);
        text.contains(|c| "⁰¹²³⁴⁵⁶⁷⁸⁹ⁿ⁺".contains(c) && !is_operator(c))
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
    let signs: Vec<&str> = EPSILON_LETTERS.into_iter().filter(only_alone).collect();
    let side = layout.rules.iter().find_map(|rule| {
        // Among single symbols, as in `L -> d | e | f`, a sign is just one more.
        let has_longer = rule
            .alternatives
            .iter()
            .any(|side| source.text(side).chars().nth(1).is_some());
        rule.alternatives.iter().find(|side| {
            let text = source.text(side);
            let suspect = EPSILON_WORDS.contains(&text) || (has_longer && signs.contains(&text));
            suspect && vocabulary.role(text).is_none() && !vocabulary.has_all_terminals
        })
    })?;
    let text = source.text(side);
    let message = format!(
        "{text} was not read as the empty word, which is ε. For a terminal, write {}.",
        quote(text)
    );
    Some(Warning::new(message, Some(side.clone())))
}
