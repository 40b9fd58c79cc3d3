//! Finds the ends and the fields of tuples and sets, in which a bracket may also be a symbol.

use super::Cursor;
use super::quotes::unquoted;

const PAIRS: [(char, char); 4] = [('(', ')'), ('⟨', '⟩'), ('<', '>'), ('[', ']')];

/// Whether the bracket at `at` is a field of its own, as in `(p, (, q)`.
fn is_symbol(text: &str, at: usize, bracket: char) -> bool {
    let before = text[..at].trim_end();
    let after = text[at + bracket.len_utf8()..].trim_start();
    let begins_field = before.ends_with([',', '{']) || (bracket == '(' && before.ends_with('('));
    begins_field && after.starts_with([',', ')', '}'])
}

/// The length of the set or tuple at the start of `text`, with its brackets.
pub(super) fn group_len(text: &str) -> Option<usize> {
    let mut pairs = PAIRS.into_iter().chain([('{', '}')]);
    let (open, close) = pairs.find(|(open, _)| text.starts_with(*open))?;
    let mut depth = 0_usize;
    for (at, character) in unquoted(text).filter(|&(_, c)| c == open || c == close) {
        if open != '{' && is_symbol(text, at, character) {
            continue;
        }
        if character == open {
            depth += 1;
        } else if depth == 1 {
            return Some(at + close.len_utf8());
        } else {
            depth -= 1;
        }
    }
    None
}

/// What is inside the brackets, if all of `text` is in those of a tuple.
pub(super) fn tuple_inside<'a>(text: Cursor<'a>) -> Option<Cursor<'a>> {
    PAIRS
        .into_iter()
        .find_map(|(open, close)| text.inside(open, close))
}

/// What is inside each tuple of a list such as `(p, a, q), (q, b, p).`
pub(super) fn tuples(list: Cursor<'_>) -> Option<Vec<Cursor<'_>>> {
    let mut rest = list;
    let mut insides = Vec::new();
    while !rest.is_at_end() {
        let Some(len) = group_len(rest.rest()) else {
            // The brackets of `((p, a, Z), (q, (Z))` do not match.
            return tuple_inside(list).map(|inside| vec![inside]);
        };
        insides.push(tuple_inside(rest.take_text(len))?);
        rest.eat(",");
        rest.eat(".");
        rest.eat_keyword("and");
    }
    Some(insides)
}

/// The stretches between the commas that are in no inner bracket.
pub(super) fn fields(inside: Cursor<'_>) -> Vec<Cursor<'_>> {
    let text = inside.rest();
    let mut fields = Vec::new();
    let mut start = 0;
    let mut braces = 0_usize;
    let mut brackets = 0_usize;
    for (at, character) in unquoted(text) {
        match character {
            '{' => braces += 1,
            '}' => braces = braces.saturating_sub(1),
            _ if braces > 0 => {}
            '(' | ')' | '[' | ']' if is_symbol(text, at, character) => {}
            '(' | '[' => brackets += 1,
            ')' | ']' => brackets = brackets.saturating_sub(1),
            ',' if brackets == 0 => {
                fields.push(inside.part(start..at));
                start = at + 1;
            }
            _ => {}
        }
    }
    fields.push(inside.part(start..text.len()));
    fields
}

impl Cursor<'_> {
    /// Takes a result in square brackets, `[q, A]`, unless that is the name of the result's state.
    pub fn square_result(&mut self) -> Option<Self> {
        let mut ahead = *self;
        let len = group_len(self.rest()).filter(|_| self.rest().starts_with('['))?;
        let inside = ahead.take_text(len).inside('[', ']')?;
        let next = ahead.rest().trim_start_matches([',', ' ']);
        let is_result = next.is_empty() || next.starts_with('[');
        if is_result {
            *self = ahead;
        }
        is_result.then_some(inside)
    }
}
