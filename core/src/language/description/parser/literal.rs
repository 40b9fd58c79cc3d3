//! What can follow `in` without naming anything: a listed set, a range, or a bare regex.

use super::cursor::{digits, is_keyword, name, piece_len, string, subscripted};
use super::vocabulary::is_link;
use crate::Symbol;
use crate::notation::{expand_range, is_epsilon, unquote};

const DOTS: [&str; 3] = ["...", "..", "…"];
/// The first number of a range is looked for only this far.
const LONGEST_BOUND: usize = 40;

/// The members of a literal set, as typed.
fn typed_members(set: &str) -> Option<Vec<&str>> {
    let inside = set.strip_prefix('{')?.strip_suffix('}')?;
    let mut members = Vec::new();
    let mut start = 0;
    let mut at = 0;
    while at < inside.len() {
        if inside[at..].starts_with(',') {
            members.push(inside[start..at].trim());
            start = at + 1;
        }
        at += piece_len(inside, at);
    }
    members.push(inside[start..].trim());
    Some(members)
}

/// The members of a literal set, if it is one and its dots can be filled in.
pub fn members(set: &str) -> Option<Vec<String>> {
    let mut typed = Vec::new();
    for member in typed_members(set)? {
        let is_quoted = member.starts_with(['"', '\'']);
        match DOTS.iter().find_map(|dots| member.split_once(dots)) {
            Some((first, last)) if !is_quoted => {
                let parts = [first.trim(), "…", last.trim()];
                typed.extend(parts.into_iter().filter(|part| !part.is_empty()));
            }
            _ => typed.push(member),
        }
    }
    let mut members = Vec::new();
    for (at, &member) in typed.iter().enumerate() {
        if member != "…" {
            members.push(member.to_owned());
            continue;
        }
        let first = typed[..at].last()?;
        // `{0, 2, ..., 8}` has a step of its own.
        let earlier = at
            .checked_sub(2)
            .and_then(|at| expand_range(typed[at], first));
        if earlier.is_some_and(|range| range.len() > 2) {
            return None;
        }
        let range = expand_range(first, typed.get(at + 1)?)?;
        let between = range.len().saturating_sub(2);
        members.extend(range.into_iter().skip(1).take(between));
    }
    Some(members)
}

pub fn lone_symbol(member: &str) -> Option<Symbol> {
    let one_character = |text: &str| (text.chars().count() == 1).then(|| Symbol::new(text));
    if let Some((name, len)) = unquote(member).or_else(|| subscripted(member))
        && len == member.len()
    {
        return Some(Symbol::new(&name));
    }
    match string(member) {
        Some((text, len)) if len == member.len() => one_character(&text),
        _ => one_character(member).filter(|_| !is_epsilon(member)),
    }
}

/// Whether `text` starts with a range of numbers that is not a listed set: `1..5`, `{1, ..., n}`.
pub fn opens_interval(text: &str) -> bool {
    let near: String = text.chars().take(LONGEST_BOUND).collect();
    let Some(dots) = DOTS.iter().filter_map(|dots| near.find(dots)).min() else {
        return false;
    };
    let before = &near[..dots];
    let is_numeral = |member: &str| digits(member.trim()) == member.trim();
    if let Some(listed) = before.strip_prefix('{') {
        let Some(close) = text.find('}').filter(|&close| close > dots) else {
            return false;
        };
        let has_power = text[close + 1..].starts_with(['*', '^', '+']);
        return listed.split(',').all(is_numeral)
            && !has_power
            && members(&text[..=close]).is_none();
    }
    let first = before.trim_end().trim_end_matches(',');
    let is_arithmetic = |c: char| c.is_alphanumeric() || " +-*|()".contains(c);
    let has_keyword = first.split(|c: char| !c.is_alphabetic()).any(is_keyword);
    first.split(',').all(is_numeral) || first.chars().all(is_arithmetic) && !has_keyword
}

/// The length of the regex without slashes that `text` starts with, as in `(0+1)*1`. It has an
/// operator, and no capital letter or long word, which would be a name.
pub fn bare_regex_len(text: &str) -> Option<usize> {
    let mut depth = 0_usize;
    let mut len = 0;
    for (at, character) in text.char_indices() {
        let continues = match character {
            '(' => {
                depth += 1;
                true
            }
            ')' if depth > 0 => {
                depth -= 1;
                true
            }
            '|' => depth > 0,
            '\n' => false,
            ' ' => {
                let next = name(text[at..].trim_start());
                depth > 0 || !is_keyword(next) && !is_link(next)
            }
            _ => is_regex_part(character),
        };
        if !continues {
            break;
        }
        if character != ' ' {
            len = at + character.len_utf8();
        }
    }
    let regex = &text[..len];
    let stops_at_name = text[len..].trim_start().starts_with(['{', '/', '_'])
        || text[len..].trim_start().starts_with(char::is_uppercase);
    let has_operator = regex.contains(['*', '+', '∪', '|']);
    let has_name = regex
        .split(|c: char| !c.is_alphabetic())
        .any(looks_like_name);
    (depth == 0 && has_operator && !has_name && !stops_at_name).then_some(len)
}

fn is_regex_part(character: char) -> bool {
    character.is_ascii_lowercase() || character.is_ascii_digit() || "*+∪^·ελΛ∅#".contains(character)
}

/// The words in a regex come from a small alphabet, as `abba` does and `sigma` does not.
fn looks_like_name(run: &str) -> bool {
    let span = run.chars().max().zip(run.chars().min());
    run.len() > 2 && span.is_some_and(|(last, first)| last as u32 - first as u32 > 5)
}
