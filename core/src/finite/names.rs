//! Names for the states that constructions make.

use std::collections::HashMap;

use crate::{Error, Result, StateId, StateNames};

/// What a state that can never accept is called.
pub(super) const DEAD: &str = "dead";

/// A smaller machine is named at once, so that it does not keep alive all that it was built from.
const MOST_NAMED_AT_ONCE: usize = 256;
/// Names built from names would otherwise double in length with each construction.
const LONGEST_NAME: usize = 200;

/// The names that `namer` gives. A state that it does not name, or names at too great a length, is
/// numbered.
pub(super) fn derived(
    len: usize,
    namer: impl Fn(StateId) -> Option<String> + Send + Sync + 'static,
) -> StateNames {
    let name = move |state: StateId| {
        namer(state)
            .filter(|name| name.len() <= LONGEST_NAME)
            .unwrap_or_else(|| format!("s{}", state.index()))
    };
    if len <= MOST_NAMED_AT_ONCE {
        StateNames::listed((0..len).map(StateId::new).map(name))
    } else {
        StateNames::derived(len, name)
    }
}

/// `{q0,q1}` or `∅`, unless that is longer than `longest` bytes.
pub(super) fn of_set(
    names: &StateNames,
    members: impl Iterator<Item = StateId>,
    longest: usize,
) -> Option<String> {
    let mut name = String::new();
    for member in members {
        name.push(if name.is_empty() { '{' } else { ',' });
        name.push_str(&names.peek(member));
        if name.len() >= longest.min(LONGEST_NAME) {
            return None;
        }
    }
    Some(if name.is_empty() {
        "∅".into()
    } else {
        name + "}"
    })
}

/// The names of `kept`, in that order.
pub(super) fn selected(names: &StateNames, kept: Vec<StateId>) -> StateNames {
    let len = kept.len();
    let layout = names.layout().map(|layout| {
        let successors: HashMap<_, _> = kept.iter().copied().zip((0..).map(StateId::new)).collect();
        layout.carried_over(|state| successors.get(&state).copied())
    });
    let names = names.clone();
    let selected = if len <= MOST_NAMED_AT_ONCE {
        StateNames::listed(kept.into_iter().map(|state| names.peek(state)))
    } else {
        StateNames::derived(len, move |state| names.peek(kept[state.index()]))
    };
    selected.with_layout(layout.unwrap_or_default())
}

pub(super) fn replacing(old: &StateNames, new: StateNames) -> Result<StateNames> {
    if old.len() != new.len() {
        return Err(Error::new(format!(
            "there are {} names for {} states",
            new.len(),
            old.len()
        )));
    }
    Ok(match new.layout() {
        Some(_) => new,
        None => new.laid_out_as(old, Some),
    })
}
