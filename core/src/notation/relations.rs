//! Moves that are written as tuples: `(p, a, q)`, `((p, a, Z), (q, AZ))` and `(p, a, q, b, R)`.

use super::brackets::{fields, tuples};
use super::cells::pieces;
use super::drafts::{Draft, with_result};
use super::parts::after_number;
use super::quintuples::{self, Tuple};
use super::syntax::Family;
use super::vocabulary::{is_prose, is_title, words};
use super::{Cursor, Directive, Syntax};
use crate::{Budget, Result};

/// One move, or the heading above a list of quintuples.
pub(super) enum Listed<'a> {
    /// The arguments and the result of an equation.
    Sides(Cursor<'a>, Cursor<'a>),
    Fields(Tuple<'a>),
}

/// The moves of a line that holds nothing but tuples, and perhaps a number.
pub(super) fn read_line<'a>(line: Cursor<'a>, syntax: &Syntax) -> Option<Vec<Listed<'a>>> {
    let mut readings = after_number(line).into_iter().chain([line]);
    readings.find_map(|text| match tuples(text) {
        Some(insides) if !insides.is_empty() => {
            let read = |inside| read_tuple(inside, syntax.family);
            insides.into_iter().map(read).collect()
        }
        _ => read_bare(text, syntax.family),
    })
}

/// The stretch from the first of `fields` to the last.
fn stretch<'a>(fields: &[Cursor<'a>]) -> Cursor<'a> {
    let first = fields[0];
    first.slice(first.span().start..fields[fields.len() - 1].span().end)
}

fn read_tuple(inside: Cursor<'_>, family: Family) -> Option<Listed<'_>> {
    let fields = fields(inside);
    if fields.iter().any(Cursor::is_at_end) {
        return None;
    }
    let arguments = match (family, fields.len()) {
        (_, 2) => {
            let arguments = fields[0].inside('(', ')')?;
            return Some(Listed::Sides(arguments, fields[1]));
        }
        (Family::Turing, 4 | 5) => return Some(Listed::Fields(fields)),
        (Family::Dfa | Family::Nfa | Family::Moore, 3) => 2,
        (Family::Pushdown, 4 | 5) if fields.len() == 5 || fields[3].rest().starts_with('(') => 3,
        _ => return None,
    };
    let (arguments, result) = fields.split_at(arguments);
    Some(Listed::Sides(stretch(arguments), stretch(result)))
}

/// A line without brackets around it: `p a q b R`, or for a PDA `1  p  a  Z  (q, AZ)`.
fn read_bare(line: Cursor<'_>, family: Family) -> Option<Vec<Listed<'_>>> {
    let split = |text: Cursor<'_>, separates: fn(char) -> bool| {
        let spans = pieces(text.rest(), separates).into_iter();
        spans.filter(|span| !span.is_empty()).collect::<Vec<_>>()
    };
    match family {
        Family::Turing => {
            if let Some((arguments, result)) = line.split_once(&["->", "→"])
                && fields(arguments).len() == 2
                && fields(result).len() == 3
            {
                return Some(vec![Listed::Sides(arguments, result)]);
            }
            let mut spans = split(line, |c| c == ',' || c == '|');
            if spans.len() == 1 {
                spans = split(line, char::is_whitespace);
            }
            let fields: Tuple = spans.into_iter().map(|span| line.part(span)).collect();
            let is_one_name = |field: &Cursor| {
                field.rest().starts_with('\'') || !field.rest().contains(char::is_whitespace)
            };
            let is_tuple = fields.iter().all(is_one_name) || quintuples::is_heading(&fields);
            (is_tuple && matches!(fields.len(), 4 | 5)).then(|| vec![Listed::Fields(fields)])
        }
        Family::Pushdown => {
            let (at, _) = line.rest().match_indices(['(', '{']).find(|&(at, _)| {
                let is_symbol = line.rest()[at + 1..].starts_with(char::is_whitespace);
                !is_symbol && line.rest()[..at].ends_with(char::is_whitespace)
            })?;
            let spans = split(line.part(0..at), char::is_whitespace);
            let fields: Tuple = spans.into_iter().map(|span| line.part(span)).collect();
            let arguments = match &fields[..] {
                [number, rest @ ..] if rest.len() == 3 => {
                    number.rest().parse::<u32>().ok()?;
                    rest
                }
                all => all,
            };
            let result = line.part(at..line.rest().len());
            (arguments.len() == 3).then(|| vec![Listed::Sides(stretch(arguments), result)])
        }
        _ => None,
    }
}

/// Whether the line is what Martin prints above or below the numbered moves of a PDA.
fn is_caption(line: &Cursor) -> bool {
    let text = line.rest().to_lowercase();
    let known = ["move", "moves", "number", "stack", "top", "s"];
    let is_heading = words(&text).all(|word| is_prose(word) || known.contains(&word));
    (is_heading && words(&text).count() > 3) || text.contains("all other combinations")
}

/// Whether the line is `q  σ  δ(q, σ)` or `State  Input  Next state`, above a row for each move.
fn heads_a_listing(line: Cursor) -> bool {
    let text = line.rest().to_lowercase();
    match words(&text).collect::<Vec<_>>()[..] {
        [state, symbol, "δ", state_again, symbol_again] => {
            state == state_again && symbol == symbol_again
        }
        [.., "state", "input" | "symbol", "next", "state"] => is_title(&text),
        _ => false,
    }
}

/// `p  a  q`: a state, a symbol, and the result of the move.
fn read_listed_row(row: Cursor<'_>) -> Option<Listed<'_>> {
    let mut rest = row;
    rest.state().ok()?;
    rest.eat(",");
    let symbol = rest.token().ok()?;
    let arguments = row.slice(row.span().start..symbol.span.end);
    (!rest.is_at_end()).then_some(Listed::Sides(arguments, rest))
}

/// The moves of `lines`, unless they are a table: that is, unless one of them lists no moves.
pub(super) fn read_lines<'a>(lines: &[Cursor<'a>], syntax: &Syntax) -> Option<Vec<Listed<'a>>> {
    if let Some((heading, rows)) = lines.split_first()
        && heads_a_listing(*heading)
    {
        return rows.iter().map(|row| read_listed_row(*row)).collect();
    }
    let mut listed = Vec::new();
    for line in lines {
        match read_line(*line, syntax) {
            _ if syntax.family == Family::Pushdown && is_caption(line) => {}
            Some(moves) => listed.extend(moves),
            None => return None,
        }
    }
    // `state a b B` over `p - - -` is a table with no moves.
    let corner = lines.first()?.rest().split_whitespace().next()?;
    let has_corner = corner == "δ" || is_title(corner);
    let is_table = match listed.first() {
        Some(Listed::Fields(fields)) => has_corner && !quintuples::is_heading(fields),
        _ => false,
    };
    (!is_table).then_some(listed)
}

/// The moves, with the order of the fields of any quintuples worked out.
pub(super) fn drafts<'a>(
    listed: Vec<Listed<'a>>,
    directives: &[Directive<'a>],
    others: &[Draft<'a>],
    budget: &Budget,
) -> Result<Vec<Draft<'a>>> {
    let mut drafts = Vec::new();
    let mut flat = Vec::new();
    for one in listed {
        budget.tick()?;
        match one {
            Listed::Sides(arguments, result) => {
                let span = arguments.span().start..result.span().end;
                drafts.push(with_result(arguments, result, span)?);
            }
            Listed::Fields(fields) => flat.push(fields),
        }
    }
    drafts.extend(quintuples::drafts(&flat, directives, others)?);
    Ok(drafts)
}
