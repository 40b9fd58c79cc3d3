//! Completion and inspection for editors. Positions are byte offsets.

mod complete;
mod place;
mod symbols;
#[cfg(test)]
mod tests;

use deltahat_core::Budget;

use super::builtins::help;
use super::normalize::normalize;
use super::{Session, is_unfinished, scan};
use crate::view::{self, Doc};
pub use complete::{Completion, Completions, complete};
use place::{Bracket, Place};

#[derive(Debug, PartialEq)]
pub enum Completeness {
    Complete,
    /// More lines could finish it; this many brackets are open.
    Open(usize),
    Invalid,
}

pub fn completeness(code: &str) -> Completeness {
    match is_unfinished(code) {
        Ok(false) => Completeness::Complete,
        Ok(true) => Completeness::Open(Place::after(code).open.len()),
        Err(_) => Completeness::Invalid,
    }
}

/// The value or the help of the name at `cursor`; or else the help of the call or block around it.
pub fn inspect(session: &Session, code: &str, cursor: usize, budget: &Budget) -> Option<Doc> {
    let place = Place::after(&code[..cursor]);
    let start = cursor - place::name_at_end(&code[..cursor]).len();
    let name = if place.within.is_none() {
        scan::name(&code[start..])
    } else {
        ""
    };
    let is_called = code[start + name.len()..]
        .trim_start_matches(' ')
        .starts_with('(');
    if let Some(value) = session
        .get(normalize(name, budget).ok()?.text())
        .filter(|_| !is_called)
    {
        return view::show(value, Some(name), budget).ok();
    }
    let around = place.open.iter().rev().filter_map(|bracket| match bracket {
        Bracket::Call(name) | Bracket::Block(name, _) => Some(*name),
        Bracket::Other => None,
    });
    let regex = (place.within == Some(place::Within::Regex)).then_some("regex");
    [name]
        .into_iter()
        .chain(regex)
        .chain(around)
        .map(help::entry)
        .find(|entry| !entry.is_empty())
}
