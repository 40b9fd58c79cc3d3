//! Reads the moves that are written as equations or arrows.

use super::parts::{after_number, delta_len, number_len};
use super::quotes::unquoted;
use super::syntax::Family;
use super::vocabulary::is_corner_word;
use super::{Cursor, Name, Syntax};
use crate::{Budget, Result, Span};

/// A move whose states have no ids yet.
pub(super) struct Draft<'a> {
    pub from: Name,
    pub label: Cursor<'a>,
    pub to: DraftTarget<'a>,
    pub effect: Option<Effect<'a>>,
    pub span: Span,
}

/// Where a [`Draft`] leads.
pub(super) enum DraftTarget<'a> {
    /// The state at the head of an arrow.
    Arrow(Name),
    /// The right side of an equation, which only the kind of machine can read.
    Result(Cursor<'a>),
}

/// What a move does, where that has fields or columns of its own.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Effect<'a> {
    pub write: Option<Cursor<'a>>,
    pub shift: Option<Cursor<'a>>,
}

/// The moves of a part that is an equation or an arrow, which may be numbered.
pub(super) fn read<'a>(
    part: Cursor<'a>,
    syntax: &Syntax,
    budget: &Budget,
) -> Result<Option<Vec<Draft<'a>>>> {
    for text in after_number(part).into_iter().chain([part]) {
        if let Some(drafts) = equations(text, syntax, budget)? {
            return Ok(Some(drafts));
        }
        if let Some(draft) = arrow(text, syntax)? {
            return Ok(Some(vec![draft]));
        }
    }
    Ok(None)
}

/// The arguments and the right side of `δ(…) = …`.
fn sides<'a>(part: Cursor<'a>, syntax: &Syntax) -> Option<(Cursor<'a>, Cursor<'a>)> {
    let mut cursor = part;
    let name_len = delta_len(part.rest());
    cursor.take_text(name_len.unwrap_or(0));
    if !cursor.eat("(") {
        return None;
    }
    // Without a label, `(p, a) -> (q, b, R)` cannot be an arrow between two pairs.
    let has_store = matches!(syntax.family, Family::Pushdown | Family::Turing);
    let takes_arrow = name_len.is_some() || (has_store && !part.rest().contains(':'));
    let mut closers = unquoted(cursor.rest()).filter(|(_, c)| *c == ')');
    closers.find_map(|(at, _)| {
        let mut right = cursor.part(at + 1..cursor.rest().len());
        let is_equation = right.eat("=")
            || (name_len.is_some() && right.eat("∋"))
            || (takes_arrow && right.eat_arrow());
        is_equation.then(|| (cursor.part(0..at), right))
    })
}

/// `δ(p, …) = …` or `δ(p, …) = δ(q, …) = …`, if the part starts like one.
fn equations<'a>(
    part: Cursor<'a>,
    syntax: &Syntax,
    budget: &Budget,
) -> Result<Option<Vec<Draft<'a>>>> {
    let Some((arguments, mut result)) = sides(part, syntax) else {
        let text = part.rest();
        let is_call = delta_len(text).is_some_and(|len| text[len..].starts_with('('));
        let is_heading = text.matches(['δ', 'λ']).count() > 1 && !text.contains('=');
        if is_call && !is_heading {
            let error = part.error("this equation has no `) =`");
            return Err(error.with_hint("write it as δ(state, …) = …"));
        }
        return Ok(None);
    };
    let mut left_sides = vec![arguments];
    while delta_len(result.rest()).is_some()
        && let Some((arguments, right)) = sides(result, syntax)
    {
        budget.tick()?;
        left_sides.push(arguments);
        result = right;
    }
    let result = without_punctuation(result);
    if result.is_at_end() {
        let error = part.error("this equation has no right side");
        return Err(error.with_hint("write ∅ if there is no move"));
    }
    let draft = |arguments| with_result(arguments, result, part.span());
    let drafts: Result<_> = left_sides.into_iter().map(draft).collect();
    drafts.map(Some)
}

/// The move from the first of `arguments`, on the others, to `result`.
pub(super) fn with_result<'a>(
    mut arguments: Cursor<'a>,
    result: Cursor<'a>,
    span: Span,
) -> Result<Draft<'a>> {
    let from = arguments.state()?;
    // In a list of moves, spaces may do for commas.
    if from.span.end == arguments.span().start || arguments.rest().starts_with(',') {
        arguments.expect(",")?;
    }
    Ok(Draft {
        from,
        label: arguments,
        to: DraftTarget::Result(result),
        effect: None,
        span,
    })
}

/// In a book, equations are parts of a sentence, and may have a number such as `(7.1)` after them.
fn without_punctuation(mut result: Cursor<'_>) -> Cursor<'_> {
    if let Some((before, last)) = result.rest().rsplit_once([' ', '\t'])
        && before.trim_end().ends_with([')', '}'])
        && last.starts_with('(')
        && last[1..].starts_with(|c: char| c.is_ascii_digit())
        && number_len(last) == Some(last.len())
    {
        result = result.part(0..before.len());
    }
    let mut ahead = result;
    let is_one_state = ahead.state().is_ok() && ahead.is_at_end();
    if is_one_state || result.rest().ends_with(").") || result.rest().ends_with("}.") {
        return result.without_suffix(".");
    }
    result.without_suffix(",")
}

/// `p -> q : …`, if the part starts like one.
fn arrow<'a>(part: Cursor<'a>, syntax: &Syntax) -> Result<Option<Draft<'a>>> {
    let mut label = part;
    let Ok(from) = label.state() else {
        return Ok(None);
    };
    let is_heading = is_corner_word(&from.text) && !part.rest().contains(':');
    if !label.eat_arrow() || is_heading {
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
        effect: None,
        span: part.span(),
    }))
}
