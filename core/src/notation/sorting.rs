//! Sorts the parts of a machine's text into directives, moves and lines of a table.

use std::collections::HashSet;

use super::drafts::{self, Draft};
use super::quotes::unquoted;
use super::syntax::{Family, START};
use super::vocabulary::{is_noun, is_title, words};
use super::{Cursor, Directive, Syntax, definitions, layouts, parts, relations, rows, table};
use crate::{Budget, Error, Result};

/// The parts of a block, by sort.
#[derive(Default)]
pub(super) struct Sorted<'a> {
    pub directives: Vec<Directive<'a>>,
    pub drafts: Vec<Draft<'a>>,
    pub table_lines: Vec<Cursor<'a>>,
    pub layout_lines: Vec<Cursor<'a>>,
    /// A tuple's name for the final states, if no `F = {…}` defines it.
    pub undefined_finals: Option<Cursor<'a>>,
}

impl<'a> Sorted<'a> {
    /// The directives that have one of `keywords`.
    pub fn with_keyword(&self, keywords: &'static [&str]) -> impl Iterator<Item = &Directive<'a>> {
        self.directives
            .iter()
            .filter(move |directive| keywords.contains(&directive.keyword))
    }

    /// Sorts the lines that are neither moves nor definitions. A table's line may begin with a
    /// state or a symbol that is spelt like a keyword.
    fn add_lines(&mut self, lines: &[Cursor<'a>], syntax: &Syntax) {
        let mut others = Vec::new();
        let mut follows_title = false;
        for &line in lines {
            let directive = syntax.directive(line);
            let directive = directive.filter(|found| !is_above_table(found, follows_title));
            follows_title = directive.is_none() && is_title(line.rest());
            others.push((line, directive));
        }
        let heading = heading_index(&others);
        let width = others
            .iter()
            .rfind(|(_, directive)| directive.is_none())
            .and_then(|(line, _)| rows::width(line));
        let mentioned: HashSet<&str> = match heading {
            Some(_) => (lines.iter())
                .flat_map(|line| words(line.rest()).skip(1))
                .collect(),
            None => HashSet::new(),
        };
        for (index, (line, directive)) in others.into_iter().enumerate() {
            let is_row = || {
                let name = words(line.rest()).next();
                // A table on its side has a row for the outputs.
                let is_output_row = directive.is_some_and(|directive| {
                    syntax.state_columns.contains(&directive.keyword)
                        && !line.rest().contains(['=', ':'])
                });
                heading.is_some_and(|heading| heading < index)
                    && (is_output_row || name.is_some_and(|name| mentioned.contains(name)))
                    && rows::width(&line) == width
            };
            match directive {
                Some(directive) if heading != Some(index) && !is_row() => {
                    self.directives.push(directive)
                }
                _ => self.table_lines.push(line),
            }
        }
    }
}

pub(super) fn sort<'a>(block: &'a str, syntax: &Syntax, budget: &Budget) -> Result<Sorted<'a>> {
    let mut sorted = Sorted::default();
    let mut lines = Vec::new();
    let parts = parts::split(block, budget)?;
    for &part in &parts {
        budget.tick()?;
        refuse_hash_comment(&part, syntax)?;
        if let Some(drafts) = drafts::read(part, syntax, budget)? {
            sorted.drafts.extend(drafts);
        } else if !table::is_rule(&part) {
            lines.push(part);
        }
    }
    sorted.layout_lines = layouts::extract(&mut lines, !sorted.drafts.is_empty(), syntax);
    let formal = definitions::extract(&mut lines, &parts, syntax, rows::is_marked)?;
    sorted.undefined_finals = formal.undefined_finals;

    let (unknown, directives): (Vec<_>, Vec<_>) =
        lines.iter().partition(|line| !is_directive(line, syntax));
    let mut listed = match relations::read_lines(&unknown, syntax) {
        Some(listed) if !listed.is_empty() => {
            lines = directives;
            listed
        }
        _ => Vec::new(),
    };
    for relation in formal.relations {
        listed.extend(relations::read_line(relation, syntax).ok_or_else(|| {
            let error = relation.error("this is not a list of moves");
            error.with_hint("write each as a tuple, such as (p, a, q) or ((p, a, Z), (q, AZ))")
        })?);
    }
    sorted.add_lines(&lines, syntax);

    // A line may repeat what the tuple says.
    let said = |directive: &Directive<'a>| (directive.keyword, directive.value.rest());
    let typed: HashSet<_> = sorted.directives.iter().map(said).collect();
    let mut directives = formal.directives;
    directives.retain(|directive| !typed.contains(&said(directive)));
    sorted.directives.extend(directives);
    sorted
        .directives
        .sort_by_key(|directive| directive.whole.span().start);

    let drafts = relations::drafts(listed, &sorted.directives, &sorted.drafts, budget)?;
    sorted.drafts.extend(drafts);
    Ok(sorted)
}

/// In a list of quintuples, `start 0 1 R q` is a move of a state that is called start.
fn is_directive(line: &Cursor, syntax: &Syntax) -> bool {
    syntax.directive(*line).is_some_and(|directive| {
        let may_be_move = syntax.family == Family::Turing && START.contains(&directive.keyword);
        !may_be_move || relations::read_line(*line, syntax).is_none()
    })
}

/// Whether what starts like a directive is a title or a heading, as `States/Σ  a  b` is.
fn is_above_table(directive: &Directive, follows_title: bool) -> bool {
    let value = directive.value.rest();
    let is_corner = directive.keyword == "states"
        && (follows_title
            || value.starts_with(['/', '\\', '|', '↓', '→'])
            || value.starts_with("->")
            || value.starts_with("δ(")
            || unquoted(value).any(|(_, c)| c == '='));
    let is_list = value.contains([',', '=']);
    is_corner || (is_title(directive.whole.rest()) && words(value).any(is_noun) && !is_list)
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
    // It is a symbol in `alphabet #, end` and in `δ(p, a, Z) = (q, A # end)`.
    let mut is_in_brackets = false;
    let is_comment = |&(at, character): &(usize, char)| {
        if matches!(character, '(' | ')') {
            is_in_brackets = character == '(' && text.starts_with('δ');
        }
        character == '#'
            && !is_in_brackets
            && !text[at + 1..].starts_with(',')
            && stands_apart(&text[..at])
    };
    let Some((at, _)) = unquoted(text).find(is_comment) else {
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
        .filter_map(|(line, _)| words(line.rest()).next())
        .collect();
    let own = rows::width(&candidate.whole);
    let next = rows::width(&lines[0].0);
    // A Mealy machine may have two cells under each symbol.
    let has_pairs = |own| candidate.keyword == "states" && next == Some(2 * own);
    let fits = own.is_some_and(|own| next == Some(own) || next == Some(own + 1) || has_pairs(own));
    let lists_rows = words(candidate.value.rest()).any(|word| row_names.contains(word));
    let is_corner = candidate.keyword == "states";
    if rows::is_marked(&lines[0].0) {
        fits && (is_corner || !lists_rows)
    } else {
        fits && is_corner && !lists_rows
    }
}
