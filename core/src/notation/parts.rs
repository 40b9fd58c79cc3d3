//! Cuts a block into its lines, its `;` parts and its equations.

use super::Cursor;
use super::brackets::group_len;
use super::quotes::unquoted;
use crate::{Budget, Result};

/// How far ahead the `) =` of an equation, or the end of a tuple, is looked for.
const LOOKAHEAD: usize = 200;

/// The length of the `δ`, `δ'`, `δ_N` or `delta` at the start of `text`.
pub(super) fn delta_len(text: &str) -> Option<usize> {
    let mut names = ["δ", "𝛿", "Δ", "delta", "Delta", "DELTA"].into_iter();
    let after = names.find_map(|name| text.strip_prefix(name))?;
    let is_decoration = |c: &char| c.is_ascii_alphanumeric() || "_'".contains(*c);
    let decoration = after.chars().take(3).take_while(is_decoration).count();
    Some(text.len() - after.len() + decoration)
}

/// The length of the `1.`, `(1)`, `1)`, `(ii)`, `R1:` or `Rule 1:` at the start of `text`.
pub(super) fn number_len(text: &str) -> Option<usize> {
    const LONGEST: usize = 12;
    let inside = text.strip_prefix(['(', '[']).unwrap_or(text);
    let mut characters = inside.char_indices().take(LONGEST);
    let (end, _) = characters.find(|&(at, c)| {
        let is_decimal_point = c == '.' && inside[at + 1..].starts_with(char::is_numeric);
        ".):]".contains(c) && !is_decimal_point
    })?;
    let number = &inside[..end];
    let word = number.trim_end_matches(|c: char| c.is_ascii_digit() || c == '.');
    let is_number = if word.len() < number.len() {
        word.trim_end().chars().all(|c| c.is_ascii_alphabetic())
    } else {
        let is_letter = word.len() == 1 && word.starts_with(|c: char| c.is_ascii_lowercase());
        is_letter || (!word.is_empty() && word.chars().all(|c| "ivx".contains(c)))
    };
    let len = text.len() - inside.len() + end + 1;
    // `a.b` is a state's name.
    let stands_apart = text[len..]
        .chars()
        .next()
        .is_none_or(|c| c.is_whitespace() || "δ(".contains(c));
    (is_number && stands_apart).then_some(len)
}

/// What follows the number of a numbered line.
pub(super) fn after_number(mut line: Cursor<'_>) -> Option<Cursor<'_>> {
    line.take_text(number_len(line.rest())?);
    Some(line)
}

fn starts_call(text: &str) -> bool {
    let text = text.trim_start_matches(' ');
    text.starts_with("δ(") || text.starts_with("delta(")
}

/// Whether `text` starts with `δ(…) =` or `λ(…) =`.
fn starts_equation(text: &str) -> bool {
    let name_len = delta_len(text).or(text.starts_with('λ').then_some('λ'.len_utf8()));
    let Some(arguments) =
        name_len.and_then(|len| text[len..].trim_start_matches(' ').strip_prefix('('))
    else {
        return false;
    };
    let mut line = arguments.char_indices().take_while(|&(_, c)| c != '\n');
    let mut nearby = line.by_ref().take(LOOKAHEAD);
    nearby.any(|(at, c)| c == ')' && arguments[at + 1..].trim_start().starts_with(['=', '∋']))
}

/// If another equation follows the finished one in `part`: where in `after` it starts.
fn next_equation(part: &str, after: &str) -> Option<usize> {
    let text = after.strip_prefix("and ").unwrap_or(after);
    let unnumbered = match number_len(text) {
        Some(len) if number_len(part.trim_start()).is_some() => text[len..].trim_start(),
        _ => text,
    };
    starts_equation(unnumbered).then_some(after.len() - text.len())
}

/// Where the tuple ends, if the `(` at `at` opens one such as `M = (Q, Σ, δ, q0, F)`.
fn tuple_end(block: &str, at: usize) -> Option<usize> {
    let name = block[..at].trim_end().strip_suffix('=')?.trim_end();
    let first_field = block[at + 1..].trim_start();
    if name.ends_with(')') || !first_field.starts_with(['{', 'Q', 'K']) {
        return None;
    }
    Some(at + group_len(&block[at..])?)
}

/// The parts that are not empty, without their comments. Commas or spaces may separate equations,
/// and a set or a tuple on the right of one may run over several lines.
pub(super) fn split<'a>(block: &'a str, budget: &Budget) -> Result<Vec<Cursor<'a>>> {
    let mut parts = Vec::new();
    let mut start = 0;
    let mut skip_to = 0;
    let mut comment = None;
    let mut depth = 0_usize;
    let mut has_equals = false;
    // The last character that is not a space.
    let mut previous = ';';
    for (at, character) in unquoted(block).chain([(block.len(), ';')]) {
        budget.tick()?;
        if at < skip_to {
            continue;
        }
        let mut next_start = None;
        match character {
            '/' if block[at..].starts_with("//") => comment = Some(at),
            '=' => has_equals = true,
            '(' if previous == '=' && depth == 0 => skip_to = tuple_end(block, at).unwrap_or(at),
            '{' if previous == '=' || depth > 0 => depth += 1,
            '}' => depth = depth.saturating_sub(1),
            '\n' if depth > 0 => comment = None,
            '\n' | ';' => next_start = Some(at + 1),
            ',' if depth == 0 && starts_call(&block[at + 1..]) => next_start = Some(at + 1),
            ' ' | '\t' | ',' if depth == 0 && has_equals && previous != '=' => {
                let equation = next_equation(&block[start..at], &block[at + 1..]);
                next_start = equation.map(|offset| at + 1 + offset);
            }
            _ => {}
        }
        if let Some(next_start) = next_start {
            let mut part = Cursor::new(block, start..comment.take().unwrap_or(at));
            if character == ' ' {
                part = part.without_suffix(",");
            }
            if !part.is_at_end() {
                parts.push(part);
            }
            start = next_start;
            skip_to = next_start;
            depth = 0;
            has_equals = false;
        }
        if !matches!(character, ' ' | '\t') {
            previous = character;
        }
    }
    Ok(parts)
}
