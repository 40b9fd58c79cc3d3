//! The numbers that books put before rules.

/// The bytes taken by a label at the start of `text` that no left side could begin with: `1.`,
/// `(1)`, `1)`, `r1:` or `Rule 1:`, and then a space.
pub fn plain_label(text: &str) -> Option<usize> {
    let stems = ["(", "Rule ", "rule ", "r", "R", "p", "P", "π", ""];
    stems.into_iter().find_map(|stem| {
        let number = text.strip_prefix(stem)?;
        let is_lettered = stem.starts_with(char::is_alphabetic);
        let number = match number.strip_prefix('_') {
            Some(subscript) if is_lettered => subscript,
            _ => number,
        };
        let rest = number.trim_start_matches(|c: char| c.is_ascii_digit());
        let marks: &[char] = if is_lettered { &[':'] } else { &['.', ')'] };
        let after = rest.strip_prefix(marks)?;
        let is_label = rest.len() < number.len() && after.starts_with(char::is_whitespace);
        is_label.then_some(text.len() - after.len())
    })
}

/// The same for a label that could also be the start of a longer left side: `(a)`, `ii.`, `[1]`,
/// `1:`, `R1.`, `PROD 1`, a bare `1`, or `1.` with no space after it.
pub fn loose_label(text: &str) -> Option<usize> {
    if let Some(numbered) = text.strip_prefix("PROD ").or(text.strip_prefix("Prod ")) {
        let rest = numbered.trim_start_matches(|c: char| c.is_ascii_digit());
        return (rest.len() < numbered.len()).then_some(text.len() - rest.len());
    }
    let inside = text.strip_prefix(['(', '[']).unwrap_or(text);
    let number = inside.strip_prefix(['r', 'R', 'p', 'P']).unwrap_or(inside);
    let is_number = number.starts_with(|c: char| c.is_ascii_digit());
    let rest = if is_number {
        number.trim_start_matches(|c: char| c.is_ascii_digit())
    } else if inside.starts_with(['i', 'v', 'x']) {
        inside.trim_start_matches(['i', 'v', 'x'])
    } else {
        inside.strip_prefix(|c: char| c.is_ascii_lowercase())?
    };
    let is_bare = is_number && number == text && rest.starts_with(char::is_whitespace);
    let after = match rest.strip_prefix(['.', ')', ']', ':']) {
        Some(after) => after,
        None if is_bare => rest,
        None => return None,
    };
    (!after.trim().is_empty()).then_some(text.len() - after.len())
}
