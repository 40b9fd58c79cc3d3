//! Text of other tools, pasted into a cell. The library knows the formats. This finds the text,
//! which is then kept as it was typed, between two marks that the parser knows.

use deltahat_core::{Budget, ErrorKind, Result};

use crate::normalize::{Normalized, normalize_plain};
use crate::parser::Parser;
use crate::syntax::{Action, ExprKind, Statement};
use crate::{Context, Kind, Library, Value, scan};

/// What a library knows of other tools' text.
pub struct Pasting {
    /// How far the text at the start reaches, if it is of a format that shows its own start and
    /// end. No expression may start in such a way.
    pub extent: fn(&str) -> Option<Extent>,
    /// Whether all of the text looks like some format.
    pub recognises: fn(&str) -> bool,
    /// The same for the body of a block, where a format that is much like a block's own notation
    /// does not count.
    pub recognises_body: fn(&str) -> bool,
    /// The kind is that of the block around the text. Errors are placed in the text.
    pub read: fn(&Context, &str, Option<&'static Kind>) -> Result<Value>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Extent {
    Closed(usize),
    Unclosed,
}

/// The length of the block's body that starts `text`, if it is another tool's.
pub(crate) fn body_len(text: &str, library: &Library) -> Option<usize> {
    let inside = text.trim_start();
    if let Some(Extent::Closed(len)) = (library.pasting.extent)(inside) {
        let after = inside[len..].trim_start();
        if after.starts_with('}') {
            return Some(text.len() - after.len());
        }
    }
    // Other tools have other quotes, so only a backslash hides a brace.
    let mut depth = 0_usize;
    let mut characters = text.char_indices();
    while let Some((at, character)) = characters.next() {
        match character {
            scan::PASTE_START => return None,
            '\\' => drop(characters.next()),
            '{' => depth += 1,
            '}' if depth > 0 => depth -= 1,
            '}' if is_plainly_ours(&text[..at]) => return None,
            '}' => return (library.pasting.recognises_body)(&text[..at]).then_some(at),
            _ => {}
        }
    }
    None
}

/// Whether a body has a line that only a block's own notation has: `p -> q : a`, `δ(p, a) = q`, or
/// the start row of a table. Nearly every block has, and is spared the asking of each format.
fn is_plainly_ours(body: &str) -> bool {
    let is_ours = |line: &str| {
        let line = line.trim_start();
        let after_name = line.trim_start_matches(char::is_alphanumeric).trim_start();
        let Some(after_arrow) = after_name
            .strip_prefix("->")
            .or(after_name.strip_prefix('→'))
        else {
            return line.starts_with("δ(");
        };
        let after_target = after_arrow
            .trim_start()
            .trim_start_matches(char::is_alphanumeric);
        after_name.len() == line.len() || after_target.trim_start().starts_with(':')
    };
    // DOT has such arrows too, a comment in TikZ or YAML may hold anything, and so may Tock's CSV.
    let may_be_theirs = body.contains(['\\', '"', '@', '&', '%']) || body.contains("graph");
    !may_be_theirs && body.lines().any(is_ours)
}

/// Where the paste starts, if all of the cell, or all after `name =`, is another tool's text.
/// `clean` is the cell as it would be read otherwise.
pub(crate) fn fills_cell(
    code: &str,
    clean: &Normalized,
    library: &Library,
    budget: &Budget,
) -> Option<usize> {
    let name = scan::name(code.trim_start());
    let after_name = code.trim_start()[name.len()..].trim_start_matches([' ', '\t']);
    let pasted = match after_name.strip_prefix('=') {
        Some(rest) if !name.is_empty() => rest,
        _ => code,
    };
    let first_line = pasted.trim_start().lines().next()?;
    let opens_block = library.block(scan::name(first_line)).is_some() && first_line.contains('{');
    let is_marked = clean.text().contains(scan::PASTE_START);
    if opens_block || is_marked || !(library.pasting.recognises)(pasted) {
        return None;
    }
    // Where `;` starts a comment, the comment may look like a statement.
    let starts_with_comment = first_line.starts_with(';');
    let mut parser = Parser::new(clean.text(), 0, library, budget);
    loop {
        match parser.statement() {
            Ok(Some(statement)) if starts_with_comment || !is_deliberate(&statement) => {}
            Ok(_) => return None,
            Err(_) => return Some(code.len() - pasted.len()),
        }
    }
}

/// Whether a statement is more than a stray word that happens to parse.
fn is_deliberate(statement: &Statement) -> bool {
    let expression = &statement.expression.kind;
    // Other tools write a move as `delta(q, a) = p`.
    let is_function = matches!(expression, ExprKind::Function(_));
    !matches!(statement.action, Action::Show) && !is_function
        || matches!(expression, ExprKind::Block { .. } | ExprKind::Call(_))
}

/// The value of a block whose body looks like another tool's text. If the block's own notation can
/// read it too, that is what it means.
pub(crate) fn define(
    context: &Context,
    kind: &'static Kind,
    name: Option<&str>,
    pasted: &str,
) -> Result<Value> {
    let notes_before = context.effects.borrow().notes.len();
    match in_own_notation(context, kind, name, pasted) {
        Err(error) if error.kind == ErrorKind::Invalid => {
            context.effects.borrow_mut().notes.truncate(notes_before);
            (context.library().pasting.read)(context, pasted, Some(kind))
        }
        own => own.map_err(|mut error| {
            error.span = None;
            error
        }),
    }
}

fn in_own_notation(
    context: &Context,
    kind: &Kind,
    name: Option<&str>,
    body: &str,
) -> Result<Value> {
    let head = format!("{kind} {{");
    let clean = normalize_plain(&(head.clone() + body), context.library(), context.budget())?;
    clean.check(&(0..clean.text().len()))?;
    context.define(kind, name, &clean.text()[head.len()..])
}
