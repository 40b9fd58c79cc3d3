//! The `ebnf` directive, and rules laid out as in ISO 14977 or by Wirth: `name = a, b;`.

use super::layout::{Layout, Written, directive};
use super::source::{ARROWS, Source};
use crate::{Budget, Error, Result, Span};

/// Cuts `ebnf` from the source, and says whether it was there. Where a symbol can stand, it is one.
pub fn cut_ebnf_directive(source: &mut Source) -> bool {
    let statements = source.split(0..source.masked.len(), |c| c == '\n' || c == ';');
    let found = statements.into_iter().find(|statement| {
        source.text(statement).eq_ignore_ascii_case("ebnf") && {
            let before = source.masked[..statement.start].trim_end();
            !before.ends_with(['|', '/']) && !ARROWS.iter().any(|arrow| before.ends_with(arrow))
        }
    });
    let Some(mut span) = found else {
        return false;
    };
    let before = source.masked[..span.start].trim_end_matches(' ');
    let after = source.masked[span.end..].trim_start_matches(' ');
    if after.starts_with(';') {
        span.end = source.masked.len() - after.len() + 1;
    } else if before.ends_with(';') {
        span.start = before.len() - 1;
    }
    source.cut(span);
    true
}

/// Masks each `(* comment *)`.
pub fn blank_comments(source: &mut Source) {
    let mut from = 0;
    while let Some(open) = source.masked[from..].find("(*").map(|at| from + at) {
        let Some(len) = source.masked[open + 2..].find("*)") else {
            return;
        };
        from = open + 2 + len + 2;
        source.blank(open..from);
    }
}

/// Reads rules that start with `name =`, and run to a `;`, a closing `.` or the next rule.
pub fn read_rules(layout: &mut Layout, source: &Source, budget: &Budget) -> Result<()> {
    for statement in source.split(0..source.masked.len(), |c| c == ';') {
        let mut in_rule = false;
        for line in source.split(statement, |c| c == '\n') {
            budget.tick()?;
            let text = source.text(&line);
            let mut part = line.clone();
            let before = source.masked[..line.start].trim_end();
            let is_awaited = in_rule && before.ends_with(['=', ',', '|', '(', '[', '{']);
            if let Some(at) = text.find('=') {
                layout.rules.push(Written {
                    left: left_side(source, line.start..line.start + at),
                    parts: Vec::new(),
                    alternatives: Vec::new(),
                });
                part.start += at + 1;
                in_rule = true;
            } else if text.is_empty() {
                continue;
            } else if let Some((keyword, rest)) = directive(source, &line).filter(|_| !is_awaited) {
                layout.read_directive(source, &keyword, rest, &line)?;
                in_rule = false;
                continue;
            }
            let Some(rule) = layout.rules.last_mut().filter(|_| in_rule) else {
                return Err(Error::new("expected a rule")
                    .at(line)
                    .with_hint("write it as `list = 'a', {'b'};`"));
            };
            if text.ends_with('.') && !text.ends_with("..") {
                part.end -= 1;
                in_rule = false;
            }
            rule.parts.push(source.trim(part));
        }
    }
    layout.split_alternatives(source);
    Ok(())
}

/// What stands before `=`, or before `:=`.
fn left_side(source: &Source, span: Span) -> Span {
    let len = source.text(&span).trim_end_matches(':').len();
    source.trim(span.start..span.start + len)
}
