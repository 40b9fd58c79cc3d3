//! Sorts the parts of a machine's text into directives, moves and lines of a table.

use std::collections::HashSet;

use super::quotes::unquoted;
use super::{Cursor, Directive, Name, Syntax, parts, table};
use crate::{Budget, Error, Result, Span};

/// A move whose states have no ids yet.
pub(super) struct Draft<'a> {
    pub from: Name,
    pub label: Cursor<'a>,
    pub to: DraftTarget<'a>,
    pub span: Span,
}

/// The parts of a block, by sort.
#[derive(Default)]
pub(super) struct Sorted<'a> {
    pub directives: Vec<Directive<'a>>,
    pub drafts: Vec<Draft<'a>>,
    pub table_lines: Vec<Cursor<'a>>,
}

/// Where a [`Draft`] leads.
pub(super) enum DraftTarget<'a> {
    /// The state at the head of an arrow.
    Arrow(Name),
    /// The right side of an equation, which only the kind of machine can read.
    Result(Cursor<'a>),
}

impl<'a> Sorted<'a> {
    /// The directives that have one of `keywords`.
    pub fn with_keyword(&self, keywords: &'static [&str]) -> impl Iterator<Item = &Directive<'a>> {
        self.directives
            .iter()
            .filter(move |directive| keywords.contains(&directive.keyword))
    }
}

pub(super) fn sort<'a>(block: &'a str, syntax: &Syntax, budget: &Budget) -> Result<Sorted<'a>> {
    let mut sorted = Sorted::default();
    let mut others = Vec::new();
    for part in parts::split(block, budget)? {
        budget.tick()?;
        refuse_hash_comment(&part, syntax)?;
        if let Some(draft) = equation(part)? {
            sorted.drafts.push(draft);
        } else if let Some(draft) = arrow(part, syntax)? {
            sorted.drafts.push(draft);
        } else if !table::is_rule(&part) {
            others.push((part, syntax.directive(part)));
        }
    }
    // A table's line may begin with a state or a symbol that is spelt like a keyword.
    let heading = heading_index(&others);
    let width = others
        .iter()
        .rfind(|(_, directive)| directive.is_none())
        .and_then(|(line, _)| table::width(line));
    let mentioned: HashSet<&str> = match heading {
        Some(_) => others
            .iter()
            .flat_map(|(line, _)| words(line).skip(1))
            .collect(),
        None => HashSet::new(),
    };
    for (index, (line, directive)) in others.into_iter().enumerate() {
        let is_row = || {
            heading.is_some_and(|heading| heading < index)
                && words(&line)
                    .next()
                    .is_some_and(|word| mentioned.contains(word))
                && table::width(&line) == width
        };
        match directive {
            Some(directive) if heading != Some(index) && !is_row() => {
                sorted.directives.push(directive)
            }
            _ => sorted.table_lines.push(line),
        }
    }
    Ok(sorted)
}

/// `#` is a symbol, so the words of `p -> q : a  # first move` would otherwise be more symbols.
fn refuse_hash_comment(part: &Cursor, syntax: &Syntax) -> Result<()> {
    let text = part.rest();
    let stands_apart = |before: &str| {
        before.is_empty()
            || (before.ends_with(char::is_whitespace)
                && !before
                    .trim_end()
                    .ends_with([',', ':', '/', '=', '|', '>', '→', '(', '{']))
    };
    let Some((at, _)) = unquoted(text).find(|&(at, c)| c == '#' && stands_apart(&text[..at]))
    else {
        return Ok(());
    };
    let is_prose = |word: &str| {
        word.len() > 2
            && word.chars().all(|c| c.is_ascii_alphabetic())
            && word.ends_with(|c: char| c.is_ascii_lowercase())
            && !super::is_epsilon(word)
            && !syntax
                .state_columns
                .iter()
                .any(|column| column.eq_ignore_ascii_case(word))
    };
    if !text[at + 1..].split_whitespace().any(is_prose) {
        return Ok(());
    }
    let start = part.span().start + at;
    Err(Error::new("inside a block `#` does not start a comment")
        .at(start..start + 1)
        .with_hint("start a comment with //; if this is a symbol, write '#'"))
}

pub(super) fn words<'a>(line: &Cursor<'a>) -> impl Iterator<Item = &'a str> + use<'a> {
    line.rest()
        .split(|c: char| !c.is_alphanumeric() && c != '_')
        .filter(|word| !word.is_empty())
}

/// Where a table begins: at the first line that is no directive, or at a heading just before it.
fn heading_index(lines: &[(Cursor, Option<Directive>)]) -> Option<usize> {
    let first = lines
        .iter()
        .position(|(_, directive)| directive.is_none())?;
    if let Some((_, Some(before))) = lines[..first].last()
        && is_heading(before, &lines[first..])
    {
        return Some(first - 1);
    }
    Some(first)
}

/// Whether what looks like a directive heads the table whose other lines follow it.
fn is_heading(candidate: &Directive, lines: &[(Cursor, Option<Directive>)]) -> bool {
    let row_names: HashSet<&str> = lines
        .iter()
        .filter_map(|(line, _)| words(line).next())
        .collect();
    let own = table::width(&candidate.whole);
    let next = table::width(&lines[0].0);
    let fits = own.is_some_and(|own| next == Some(own) || next == Some(own + 1));
    let lists_rows = words(&candidate.value).any(|word| row_names.contains(word));
    let is_corner = candidate.keyword == "states";
    if table::is_marked(&lines[0].0) {
        fits && (is_corner || !lists_rows)
    } else {
        fits && is_corner && !lists_rows
    }
}

/// `δ(q, …) = …`, if the part starts like one.
fn equation(part: Cursor<'_>) -> Result<Option<Draft<'_>>> {
    let mut cursor = part;
    let named =
        cursor.eat("δ") || cursor.eat("𝛿") || cursor.eat("Δ") || cursor.eat_keyword("delta");
    let joined = named
        && !part.rest()[..cursor.span().start - part.span().start].ends_with(char::is_whitespace);
    if !cursor.eat("(") {
        return Ok(None);
    }
    let Span { start, end } = cursor.span();
    let sides = unquoted(cursor.rest())
        .filter(|(_, c)| *c == ')')
        .find_map(|(at, _)| {
            let mut right = cursor.slice(start + at + 1..end);
            let is_equation = right.eat("=") || (named && (right.eat("∋") || right.eat_arrow()));
            is_equation.then_some((cursor.slice(start..start + at), right))
        });
    let Some((mut label, mut result)) = sides else {
        let error = part
            .error("this equation has no `) =`")
            .with_hint("write it as δ(state, …) = …");
        return if joined { Err(error) } else { Ok(None) };
    };
    let from = label.state()?;
    label.expect(",")?;
    // In a book, equations are parts of a sentence.
    let is_one_state = || {
        let mut ahead = result;
        ahead.state().is_ok_and(|name| name.span == result.span())
    };
    if [",", ").", "}."]
        .iter()
        .any(|ending| result.rest().ends_with(ending))
        || (result.rest().ends_with('.') && is_one_state())
    {
        result = result.slice(result.span().start..result.span().end - 1);
    }
    if result.is_at_end() {
        return Err(part
            .error("this equation has no right side")
            .with_hint("write ∅ if there is no move"));
    }
    Ok(Some(Draft {
        from,
        label,
        to: DraftTarget::Result(result),
        span: part.span(),
    }))
}

/// `p -> q : …`, if the part starts like one.
fn arrow<'a>(part: Cursor<'a>, syntax: &Syntax) -> Result<Option<Draft<'a>>> {
    let mut label = part;
    let Ok(from) = label.state() else {
        return Ok(None);
    };
    if !label.eat_arrow() {
        return Ok(None);
    }
    let hint = || format!("write a move as {}", syntax.example);
    let to = label.state().map_err(|error| error.with_hint(hint()))?;
    if !label.eat(":") {
        return Err(label.expected("`:` and a label").with_hint(hint()));
    }
    if label.is_at_end() {
        return Err(part.error("this arrow has no label").with_hint(hint()));
    }
    Ok(Some(Draft {
        from,
        label,
        to: DraftTarget::Arrow(to),
        span: part.span(),
    }))
}
