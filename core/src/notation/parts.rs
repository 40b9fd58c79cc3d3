//! Cuts a block into its lines and `;` parts.

use super::cursor::string;
use super::{Cursor, opens_quote, unquote};
use crate::{Budget, Result};

/// The characters of `text` outside quotes and comments. A quoted name yields its opening quote,
/// and a comment its first slash.
pub(super) fn unquoted(text: &str) -> impl Iterator<Item = (usize, char)> {
    let mut at = 0;
    std::iter::from_fn(move || {
        let start = at;
        let rest = &text[at..];
        let character = rest.chars().next()?;
        let skipped = match character {
            '"' => string(rest).map(|(_, len)| len),
            '\'' if opens_quote(text, at) => unquote(rest).map(|(_, len)| len),
            '/' if rest.starts_with("//") => Some(rest.find('\n').unwrap_or(rest.len())),
            _ => None,
        };
        at += skipped.unwrap_or(character.len_utf8());
        Some((start, character))
    })
}

fn starts_equation(text: &str) -> bool {
    let text = text.trim_start_matches(' ');
    text.starts_with("δ(") || text.starts_with("delta(")
}

/// The parts that are not empty, without their comments. A comma may separate equations, and the
/// set on the right of one may run over several lines.
pub(super) fn split<'a>(block: &'a str, budget: &Budget) -> Result<Vec<Cursor<'a>>> {
    let mut parts = Vec::new();
    let mut start = 0;
    let mut comment = None;
    let mut depth = 0_usize;
    let mut after_equals = false;
    for (at, character) in unquoted(block).chain([(block.len(), ';')]) {
        budget.tick()?;
        match character {
            '/' if block[at..].starts_with("//") => comment = Some(at),
            '{' if after_equals || depth > 0 => depth += 1,
            '}' => depth = depth.saturating_sub(1),
            '\n' if depth > 0 => comment = None,
            ',' if depth > 0 || !starts_equation(&block[at + 1..]) => {}
            '\n' | ';' | ',' => {
                let part = Cursor::new(block, start..comment.take().unwrap_or(at));
                parts.extend((!part.is_at_end()).then_some(part));
                start = at + 1;
                depth = 0;
            }
            _ => {}
        }
        after_equals = character == '=' || (after_equals && character == ' ');
    }
    Ok(parts)
}
