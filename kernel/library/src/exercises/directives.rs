//! The lines of an `exercise` block.

use deltahat_core::{Error, Result, Span};
use deltahat_lang::{did_you_mean, scan};

use super::requirement::Requirement;

/// The words that start a line.
pub const KEYWORDS: [&str; 10] = [
    "title", "marks", "ask", "given", "language", "function", "value", "require", "upto", "hidden",
];

pub struct Directive {
    pub keyword: &'static str,
    /// The whole of it.
    pub span: Span,
    /// What follows the keyword.
    pub content: Span,
}

impl Directive {
    pub fn states_goal(&self) -> bool {
        matches!(self.keyword, "language" | "function" | "value")
    }
}

pub fn read(body: &str) -> Result<Vec<Directive>> {
    let mut directives = Vec::new();
    let mut at = 0;
    loop {
        let rest = body[at..].trim_start_matches(|c: char| c.is_whitespace() || c == ';');
        at = body.len() - rest.len();
        if rest.is_empty() {
            return Ok(directives);
        }
        if rest.starts_with("//") {
            at += scan::line_len(rest);
            continue;
        }
        let word = scan::name(rest);
        let Some(keyword) = KEYWORDS
            .into_iter()
            .find(|keyword| keyword.eq_ignore_ascii_case(word))
        else {
            let hint = did_you_mean(word, KEYWORDS)
                .unwrap_or_else(|| format!("start it with {}", KEYWORDS.join(", ")));
            let error =
                Error::new("an exercise has no such line").at(at..at + scan::line_len(rest));
            return Err(error.with_hint(hint));
        };
        let content = rest[word.len()..].trim_start_matches([' ', '\t', ':']);
        let is_prose = matches!(keyword, "title" | "ask");
        let len = if is_prose {
            scan::line_len(content)
        } else {
            clause_len(content)
        };
        let start = body.len() - content.len();
        let end = start + content[..len].trim_end().len();
        if is_prose && let Some(clause) = swallowed(&content[..len]) {
            let error = Error::new(format!(
                "this would be part of the `{keyword}`, which runs to the end of its line"
            ));
            return Err(error
                .at(start + clause.start..start + clause.end)
                .with_hint("put it on a line of its own"));
        }
        directives.push(Directive {
            keyword,
            span: at..end,
            content: start..end,
        });
        at = start + len;
    }
}

/// The place of what is plainly a directive after a `;` in a line of prose, as in `title Parity;
/// marks 3`.
fn swallowed(prose: &str) -> Option<Span> {
    prose.match_indices(';').find_map(|(at, _)| {
        let clause = prose[at + 1..].split(';').next()?;
        let (keyword, rest) = clause.trim().split_once(' ').unwrap_or((clause.trim(), ""));
        let is_directive = match keyword {
            "hidden" => rest.is_empty(),
            "marks" | "upto" => rest.trim().parse::<usize>().is_ok(),
            "require" => Requirement::read_list(rest)
                .is_ok_and(|list| list.iter().all(Requirement::is_form_or_size)),
            _ => false,
        };
        is_directive.then(|| {
            at + 1 + clause.len() - clause.trim_start().len()..at + 1 + clause.trim_end().len()
        })
    })
}

/// Up to the line end or `;` that is outside brackets.
fn clause_len(text: &str) -> usize {
    let mut depth = 0_usize;
    for (at, character) in scan::unquoted(text) {
        match character {
            '(' | '{' | '[' => depth += 1,
            ')' | '}' | ']' => depth = depth.saturating_sub(1),
            '\n' | ';' if depth == 0 => return at,
            _ => {}
        }
    }
    text.len()
}

/// Whether students must not see what is wanted. A `value` is the answer itself.
pub fn hide_goal(directives: &[Directive]) -> bool {
    directives
        .iter()
        .any(|directive| matches!(directive.keyword, "hidden" | "value"))
}
