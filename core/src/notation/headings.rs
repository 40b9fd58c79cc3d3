//! Finds the symbols among the corner, the titles and the other words above a table.

use super::cells::separator_of;
use super::parts::delta_len;
use super::rows::row;
use super::syntax::Family;
use super::vocabulary::{
    is_adjective, is_corner_word, is_noun, is_output_word, is_prose, is_title, words,
};
use super::{Cursor, Syntax};
use crate::Result;

/// The lines of a table, by their job.
pub(super) struct Layout<'a, 'l> {
    /// The lines above the heading, such as `Present state   Next state   Output`.
    titles: &'l [Cursor<'a>],
    /// The line with the symbols.
    pub heading: Cursor<'a>,
    pub rows: &'l [Cursor<'a>],
}

pub(super) struct Columns<'a> {
    pub labels: Vec<Cursor<'a>>,
    pub state_column: Option<usize>,
}

impl<'a, 'l> Layout<'a, 'l> {
    /// There must be two lines or more.
    pub fn of(lines: &'l [Cursor<'a>]) -> Self {
        let above_last = &lines[..lines.len() - 1];
        let mut at = above_last
            .iter()
            .take_while(|line| is_title(line.rest()))
            .count();
        // A heading's symbols may be words such as `input` and `next`.
        if at > 0 && starts_with_row(&lines[at..]) {
            at -= 1;
        }
        let mut rows = &lines[at + 1..];
        while let [line, rest @ ..] = rows
            && !rest.is_empty()
            && is_title(line.rest())
            && words(line.rest()).any(|word| is_output_word(word) || word == "z")
        {
            rows = rest;
        }
        Self {
            titles: &lines[..at],
            heading: lines[at],
            rows,
        }
    }

    /// The word `Output` in a title, and whether it stands before the words over the symbols.
    fn output_title(&self) -> Option<(Cursor<'a>, bool)> {
        self.titles.iter().find_map(|title| {
            let mut words = words(title.rest());
            let output = words.find(|word| is_output_word(word) || *word == "z")?;
            let is_first = words.any(|word| {
                let word = word.to_lowercase();
                matches!(word.as_str(), "next" | "new" | "ns" | "input" | "inputs")
            });
            Some((title.locate(output), is_first))
        })
    }
}

/// Whether the first of `lines` is a row like the others, and not their heading.
fn starts_with_row(lines: &[Cursor]) -> bool {
    let first = lines[0].rest();
    let others = &lines[1..];
    let separator = separator_of(others);
    let width = |line: &Cursor| row(*line, separator).ok().map(|row| row.cells.len());
    let corner = first.split([' ', '\t', '|']).find(|word| !word.is_empty());
    let has_corner = corner.is_some_and(|corner| is_corner_word(corner) || corner == "Q");
    let is_heading = has_corner || first.contains(['=', 'δ']);
    others.is_empty() || (!is_heading && width(&lines[0]) == others.iter().filter_map(width).max())
}

/// The columns that the `heading` cells stand for, above rows of `width` cells.
pub(super) fn columns<'a>(
    heading: Vec<Cursor<'a>>,
    layout: &Layout<'a, '_>,
    width: usize,
    syntax: &Syntax,
    reads_equals: bool,
) -> Result<Columns<'a>> {
    let mut plain = heading.clone();
    let removal = remove_corner(&mut plain, width);
    let plain_fits =
        removal.is_ok() && plain.len() == width && !plain.iter().any(Cursor::is_at_end);
    let is_wordy = !layout.titles.is_empty() || is_wordy(&heading);
    if plain_fits && !is_wordy {
        return Ok(unwrapped(plain, syntax, reads_equals));
    }

    let mut labels = without_words(heading, syntax.family);
    let has_pairs = |count: usize| syntax.family == Family::Mealy && 2 * count == width;
    let has_corner = labels.len() == width + 1 && !labels[0].rest().contains('=');
    if has_corner && !plain_fits && !is_wordy {
        // The plain reading has refused this corner.
        removal.clone()?;
    }
    if has_corner {
        labels.remove(0);
    }
    let mut columns = unwrapped(labels, syntax, reads_equals);
    if syntax.family == Family::Moore
        && columns.state_column.is_none()
        && let Some((title, is_first)) = layout.output_title()
    {
        let at = if is_first { 0 } else { width.saturating_sub(1) };
        if columns.labels.len() + 1 == width {
            columns.labels.insert(at, title);
        }
        columns.state_column = Some(at);
    }
    let count = columns.labels.len();
    if count == width || has_pairs(count) || (is_wordy && !plain_fits) {
        return Ok(columns);
    }
    removal?;
    Ok(unwrapped(plain, syntax, reads_equals))
}

/// Whether a heading has words that cannot be its symbols, however many columns there are.
fn is_wordy(heading: &[Cursor]) -> bool {
    let count = |test: fn(&str) -> bool| heading.iter().filter(|cell| test(cell.rest())).count();
    let has_phrase = |pair: &[Cursor]| {
        is_adjective(pair[0].rest()) && pair[1].rest().to_lowercase().starts_with("state")
    };
    heading.windows(2).any(has_phrase)
        || count(|cell| cell == "=") > 1
        || count(|cell| cell.eq_ignore_ascii_case("input")) > 1
}

/// The cells of a heading without its corner and its prose, and with `a = 0` as one cell.
fn without_words(heading: Vec<Cursor<'_>>, family: Family) -> Vec<Cursor<'_>> {
    let mut labels: Vec<Cursor> = Vec::new();
    for cell in heading.into_iter().filter(|cell| !cell.is_at_end()) {
        let text = cell.rest();
        let is_corner = labels.is_empty()
            && (["δ", "q", "Q", "Σ", "/", "\\", "|", "→", "->", "↓"].contains(&text)
                || ["Q/", "Q\\", "q/", "q\\"]
                    .iter()
                    .any(|start| text.starts_with(start)));
        let is_output = is_output_word(text);
        let is_output_title = family == Family::Moore && words(text).any(is_output_word);
        match labels.last_mut() {
            Some(last) if text.starts_with('=') || last.rest().ends_with('=') => {
                *last = last.slice(last.span().start..cell.span().end);
            }
            Some(last) if is_output && is_output_word(last.rest()) => {}
            _ if is_output && family == Family::Mealy => {}
            _ if is_corner || is_prose(text) || (is_title(text) && !is_output_title) => {}
            _ => labels.push(cell),
        }
    }
    labels
}

/// The symbols in headings such as `a = 0`, `δ(q, a)` and `Input a`.
pub(super) fn unwrapped<'a>(
    typed: Vec<Cursor<'a>>,
    syntax: &Syntax,
    reads_equals: bool,
) -> Columns<'a> {
    let is_about_state = |column: &Cursor| {
        let text = column.rest();
        let mut names = syntax.state_columns.iter();
        let is_phrase = words(text).count() > 1 && !text.contains(',');
        let is_moore_output = syntax.family == Family::Moore
            && (text.eq_ignore_ascii_case("o/p")
                || (is_phrase && words(text).next().is_some_and(is_output_word)));
        is_moore_output || names.any(|name| name.eq_ignore_ascii_case(text))
    };
    let mut state_column = typed.iter().rposition(is_about_state);
    let mut labels: Vec<Cursor> = typed.iter().map(|&column| argument(column)).collect();
    let assignments: Vec<_> = labels.iter().map(|&label| assignment(label)).collect();
    let mut variables = assignments.iter().flatten().map(|(variable, _)| variable);
    let first = variables.next();
    if reads_equals && variables.all(|variable| Some(variable) == first) {
        for (label, assignment) in labels.iter_mut().zip(&assignments) {
            *label = assignment.map_or(*label, |(_, value)| value);
        }
    }
    // In `x = 0   x = 1   z`, the heading that is unlike the others is the output.
    let is_bare = |at: &usize| labels[*at].span() == typed[*at].span();
    let bare: Vec<usize> = (0..labels.len()).filter(is_bare).collect();
    if syntax.family == Family::Moore && labels.len() > 2 && bare == [labels.len() - 1] {
        state_column = state_column.or(Some(bare[0]));
    }
    Columns {
        labels,
        state_column,
    }
}

/// The `a` of `δ(q, a)`, `λ(q, a)` or `Next state on a`. Any other heading is left as it is.
fn argument(column: Cursor<'_>) -> Cursor<'_> {
    let mut rest = column;
    let function_len = delta_len(column.rest()).or(rest.eat("λ").then_some(0));
    if let Some(len) = function_len {
        rest.take_text(len);
        let arguments = rest.inside('(', ')');
        let sides = arguments.and_then(|arguments| arguments.split_once(&[","]));
        return sides.map_or(column, |(_, symbol)| symbol);
    }
    let mut has_noun = false;
    while let Some((word, _)) = rest.rest().split_once(' ')
        && is_prose(word)
    {
        has_noun |= is_noun(word);
        rest.take_text(word.len());
    }
    if !has_noun {
        return column;
    }
    rest.eat("=");
    let inside = rest.inside('(', ')');
    inside.filter(|inside| !inside.is_at_end()).unwrap_or(rest)
}

/// The two sides of `x = 0`.
fn assignment(label: Cursor<'_>) -> Option<(&str, Cursor<'_>)> {
    let (variable, value) = label.split_once(&["="])?;
    let variable = variable.rest();
    let is_name =
        variable.starts_with(char::is_alphabetic) && variable.chars().all(char::is_alphanumeric);
    (is_name && !value.is_at_end()).then_some((variable, value))
}

/// Drops what the heading has above the names of the states.
fn remove_corner(columns: &mut Vec<Cursor>, widest: usize) -> Result<()> {
    let blank_corner = columns
        .iter()
        .take_while(|column| column.is_at_end())
        .count();
    columns.drain(..blank_corner);
    if let Some(corner) = columns
        .first()
        .filter(|first| widest < columns.len() || is_corner(first.rest()))
    {
        let mut characters = corner.rest().chars();
        if characters
            .next()
            .is_some_and(|c| c.is_ascii_digit() || "abc".contains(c))
            && characters.next().is_none()
        {
            return Err(corner
                .error(format!(
                    "the table has {} columns, but no row has more than {widest} cells",
                    columns.len()
                ))
                .with_hint("write - where there is no move; a corner cell can be δ"));
        }
        columns.remove(0);
    }
    Ok(())
}

fn is_corner(text: &str) -> bool {
    ["δ", "Δ", "delta", "state", "states"]
        .iter()
        .any(|corner| corner.eq_ignore_ascii_case(text))
}
