//! Writes out the ranges in a list of symbols or states.

use super::range::expand_range;
use super::{Cursor, Name};
use crate::{Error, Result, Symbol};

/// Longest first, so that `...` is not taken for `..` and a full stop.
const DOTS: [&str; 5] = ["...", "..", "…", "⋯", "···"];
/// Ranges may make a list this long.
const MOST_MEMBERS: usize = 20_000;

impl Cursor<'_> {
    /// Like [`list`](Self::list), with ranges written out.
    pub fn names(self, item: impl FnMut(&mut Self) -> Result<Name>) -> Result<Vec<Name>> {
        expand_ranges(self.list(item)?)
    }

    /// Like [`set`](Self::set), with ranges written out.
    pub fn name_set(self, item: impl FnMut(&mut Self) -> Result<Name>) -> Result<Vec<Name>> {
        expand_ranges(self.set(item)?)
    }

    /// The symbols that a directive lists.
    pub fn symbol_set(self) -> Result<Vec<Symbol>> {
        let names = self.name_set(Cursor::typed_symbol)?;
        Ok(names.iter().map(Name::symbol).collect())
    }
}

/// The list with `0..9`, `0, ..., 9` and `0, 1, … 9` written out.
pub(crate) fn expand_ranges(typed: Vec<Name>) -> Result<Vec<Name>> {
    let mut names: Vec<Name> = Vec::with_capacity(typed.len());
    let mut typed = typed.into_iter().peekable();
    while let Some(name) = typed.next() {
        let sides = DOTS.iter().find_map(|dots| name.text.split_once(dots));
        let Some((left, right)) = sides.filter(|_| !name.quoted) else {
            names.push(name);
            continue;
        };
        let first = match names.last() {
            Some(previous) if left.is_empty() => &previous.text,
            _ => left,
        };
        let last = match typed.peek() {
            Some(next) if right.is_empty() => &next.text,
            _ => right,
        };
        let is_only_dots = left.is_empty() && right.is_empty();
        let members = match expand_range(first, last) {
            Some(members) if names.len() + members.len() <= MOST_MEMBERS => members,
            Some(_) => return Err(unclear(&name, "the ranges of this list are too long")),
            None if is_only_dots && !names.is_empty() => {
                return Err(unclear(&name, "it is not clear what these dots stand for"));
            }
            None => {
                names.push(name);
                continue;
            }
        };
        if left.is_empty() {
            if skips_members(&names) {
                return Err(unclear(&name, "a range goes up in steps of one"));
            }
            names.pop();
        }
        if right.is_empty() {
            typed.next();
        }
        names.extend(members.into_iter().map(|text| Name {
            text,
            quoted: true,
            span: name.span.clone(),
        }));
    }
    Ok(names)
}

/// Whether the list ends like the `0, 2` of `0, 2, ..., 8`.
fn skips_members(names: &[Name]) -> bool {
    let [.., before, first] = names else {
        return false;
    };
    let is_own_range = before.span == first.span;
    !is_own_range && expand_range(&before.text, &first.text).is_some_and(|step| step.len() > 2)
}

fn unclear(dots: &Name, message: &str) -> Error {
    Error::new(message).at(dots.span.clone()).with_hint(format!(
        "write the list out, or give both ends, as in 0..9 or q0, ..., q5; as a name it is '{}'",
        dots.text
    ))
}
