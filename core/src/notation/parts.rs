//! Cuts a block into its lines and `;` parts.

use super::Cursor;
use super::quotes::unquoted;
use crate::{Budget, Result};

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
                if !part.is_at_end() {
                    parts.push(part);
                }
                start = at + 1;
                depth = 0;
            }
            _ => {}
        }
        after_equals = character == '=' || (after_equals && character == ' ');
    }
    Ok(parts)
}
