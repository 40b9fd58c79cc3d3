//! The dots in a set, as in `{0, ..., 9}` and `{a..f}`.

use deltahat_core::notation::expand_range;
use deltahat_core::{Budget, Error, Limit, Result, Span};

use crate::syntax::{Expr, ExprKind};

const DOTS: [&str; 4] = ["...", "..", "…", "⋯"];

pub fn has_dots(token: &str) -> bool {
    DOTS.iter().any(|dots| token.contains(dots))
}

pub fn starts_with_dots(text: &str) -> bool {
    DOTS.iter().any(|dots| text.starts_with(dots))
}

/// Whether a member is, or ends with, the dots of a range.
pub fn is_dots(member: &Expr) -> bool {
    around_dots(member).is_some_and(|(_, after)| after.is_empty())
}

pub fn unfilled(span: Span) -> Error {
    Error::new("the dots cannot be filled in").at(span).with_hint(
        "a range goes up by ones, as in {0, ..., 9} or {a, ..., f}; otherwise list every member, \
         or give a rule: { a^n | n >= 1 }; dots in quotes are a word",
    )
}

/// The members of a set, with each range written out.
pub fn fill_ranges(members: Vec<Expr>, budget: &Budget) -> Result<Vec<Expr>> {
    let mut filled: Vec<Expr> = Vec::new();
    let mut members = members.into_iter();
    while let Some(member) = members.next() {
        let Some((before, after)) = around_dots(&member) else {
            filled.push(member);
            continue;
        };
        let first = if before.is_empty() {
            filled.pop().as_ref().and_then(spelling)
        } else {
            Some(before)
        };
        let last = if after.is_empty() {
            members.next().as_ref().and_then(spelling)
        } else {
            Some(after)
        };
        let range = first
            .as_ref()
            .zip(last.as_ref())
            .and_then(|(first, last)| expand_range(first, last));
        let previous = filled.last().and_then(spelling);
        let Some(range) = range
            .filter(|range| !skips(previous.as_deref(), &range[0]) && !may_be_binary(&range[0]))
        else {
            return Err(unfilled(member.span));
        };
        budget.check(Limit::Words, filled.len() + range.len())?;
        for name in range {
            filled.push(Expr {
                kind: ExprKind::Text(name),
                span: member.span.clone(),
            });
        }
    }
    Ok(filled)
}

/// What stands on each side of the dots in an unquoted member.
fn around_dots(member: &Expr) -> Option<(String, String)> {
    let ExprKind::Bare(token) = &member.kind else {
        return None;
    };
    let (before, after) = DOTS.iter().find_map(|dots| token.split_once(dots))?;
    Some((before.to_owned(), after.to_owned()))
}

fn spelling(member: &Expr) -> Option<String> {
    match &member.kind {
        ExprKind::Bare(text) | ExprKind::Text(text) | ExprKind::Symbol(text) => Some(text.clone()),
        _ => None,
    }
}

/// Whether the members before the dots go up by more than one, as in `{0, 2, ..., 8}`.
fn skips(previous: Option<&str>, first: &str) -> bool {
    let between = previous.and_then(|previous| expand_range(previous, first));
    between.is_some_and(|between| between.len() > 2)
}

/// `{00, ..., 11}` is more likely four words than twelve numbers.
fn may_be_binary(first: &str) -> bool {
    first.len() > 1 && first.starts_with('0')
}
