//! The lines of an `exercise` block.

use deltahat_core::{Error, Result, Span};
use deltahat_lang::{did_you_mean, scan};

use super::Marks;
use super::requirement::Requirement;

/// The words that start a line.
pub const KEYWORDS: [&str; 14] = [
    "title", "marks", "ask", "given", "language", "function", "value", "require", "upto", "hidden",
    "part", "solution", "space", "partial",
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

/// A `part` line, and the lines from there to the next.
pub struct PartLines<'a> {
    pub label: String,
    pub line: &'a Directive,
    pub lines: &'a [Directive],
}

impl PartLines<'_> {
    /// The name of this part of the exercise called `whole`.
    pub fn name(&self, whole: &str) -> String {
        format!("{whole}{}", self.label)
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
        let is_prose = matches!(keyword, "title" | "ask" | "solution");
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
            "marks" => Marks::parse(rest.trim()).is_some(),
            "upto" => rest.trim().parse::<usize>().is_ok(),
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

/// The lines that students must not see: hidden goals and written solutions.
pub fn secrets(directives: &[Directive]) -> Vec<&Directive> {
    let sections: Vec<_> = directives.split(|line| line.keyword == "part").collect();
    let mut secrets = Vec::new();
    for section in &sections {
        let is_hidden = hide_goal(sections[0]) || hide_goal(section);
        let is_secret =
            |line: &&Directive| line.keyword == "solution" || (is_hidden && line.states_goal());
        secrets.extend(section.iter().filter(is_secret));
    }
    secrets
}

/// The lines before the first part, and the parts. A `part` with no label takes its letter from
/// its place.
pub fn parts<'a>(
    body: &str,
    directives: &'a [Directive],
) -> Result<(&'a [Directive], Vec<PartLines<'a>>)> {
    let is_part = |line: &Directive| line.keyword == "part";
    let mut sections = directives.split(is_part);
    let shared = sections.next().unwrap_or_default();
    let openers = directives.iter().filter(|line| is_part(line));
    let mut parts = Vec::<PartLines>::new();
    for (line, lines) in openers.zip(sections) {
        let refusal = |message: &str| Error::new(message).at(line.span.clone());
        let typed = without_comment(&body[line.content.clone()]);
        if typed.contains('{') {
            return Err(refusal("a part has no braces")
                .with_hint("write `part a` on a line of its own, and the part's lines below it"));
        }
        let label = match typed.trim_matches(['(', ')', '.', ':', ' ']) {
            "" => String::from_iter(('a'..='z').nth(parts.len())),
            label => label.to_owned(),
        };
        if label.is_empty() || !label.chars().all(|c| c.is_ascii_alphabetic()) {
            return Err(refusal("a part is labelled with letters")
                .with_hint("write `part a` or `part ii` on a line of its own"));
        }
        if parts.iter().any(|earlier| earlier.label == label) {
            return Err(
                refusal(&format!("this exercise already has a part ({label})"))
                    .with_hint("give this one another letter"),
            );
        }
        parts.push(PartLines { label, line, lines });
    }
    Ok((shared, parts))
}

pub(super) fn without_comment(content: &str) -> &str {
    content.split("//").next().unwrap_or_default().trim_end()
}
