//! Completion and inspection for editors. Positions are byte offsets.

mod complete;
mod place;
mod symbols;

pub use complete::{Completion, Completions, complete};
use deltahat_core::Budget;
use deltahat_doc::Doc;
use place::{Bracket, Place};

use super::normalize::normalize;
use super::{Session, scan};
use crate::kind::Body;
use crate::parser::is_unfinished;
use crate::{Library, OwnFunction, help};

#[derive(Debug, PartialEq)]
pub enum Completeness {
    Complete,
    /// More lines could finish it; this many brackets are open.
    Open(usize),
    Invalid,
}

pub fn completeness(code: &str, library: &Library) -> Completeness {
    match is_unfinished(code, library) {
        Ok(false) => Completeness::Complete,
        Ok(true) => Completeness::Open(Place::after(code, library).open.len()),
        Err(_) => Completeness::Invalid,
    }
}

/// The value or the help of the name at `cursor`; or else the help of the call or block around it.
pub fn inspect(session: &Session, code: &str, cursor: usize, budget: &Budget) -> Option<Doc> {
    let library = session.library();
    let place = Place::after(&code[..cursor], library);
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
        .get(normalize(name, library, budget).ok()?.text())
        .filter(|value| !is_called || value.is::<OwnFunction>())
    {
        return crate::show(value, Some(name), budget).ok();
    }
    let around = place.open.iter().rev().filter_map(|bracket| match bracket {
        Bracket::Call(name) => Some(*name),
        Bracket::Block(kind, _) => Some(kind.keyword),
        Bracket::Other => None,
    });
    let regex = match place.within {
        Some(place::Within::Regex) => library.block_with(Body::Regex).map(|kind| kind.keyword),
        _ => None,
    };
    [name]
        .into_iter()
        .chain(regex)
        .chain(around)
        .map(
            |name| match session.get(name).filter(|value| value.is::<OwnFunction>()) {
                Some(own) => crate::show(own, None, budget).unwrap_or_default(),
                None => help::entry(library, name),
            },
        )
        .find(|entry| !entry.is_empty())
}
