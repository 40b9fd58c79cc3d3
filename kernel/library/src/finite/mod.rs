//! Builtins for finite automata.

mod boolean;
mod conversions;
mod decisions;
pub mod kinds;
mod listing;
mod machines;
mod morphisms;
pub mod operations;
pub mod parameters;
mod parts;
mod running;
pub mod sets;
pub mod short_names;
pub mod view;

use std::sync::Arc;

use deltahat_core::finite::{Dfa, Nfa, dfa_within};
use deltahat_core::{Result, StateId};
use deltahat_doc::{Text, text};
use deltahat_lang::{Argument, Call, Operand, Topic, did_you_mean};
pub use morphisms::{covers, preimages, word_images};

use crate::conversion::Convert;
use crate::finite::view::{Automaton, abbreviations};

pub const TOPICS: &[Topic] = &[
    machines::TOPIC,
    running::TOPIC,
    conversions::TOPIC,
    boolean::TOPIC,
    operations::TOPIC,
    morphisms::TOPIC,
    parts::TOPIC,
    decisions::TOPIC,
    listing::TOPIC,
];

/// The most states of a DFA that is built only to illustrate an answer.
const MOST_STATES_FOR_WORKING: usize = 2_000;

/// The machine under the short names that its display uses, so that what is built from it uses them
/// too.
pub fn as_displayed<M: Automaton>(machine: Arc<M>) -> Result<Arc<M>> {
    match abbreviations(machine.as_ref()) {
        Some(names) => machine.renamed(names).map(Arc::new),
        None => Ok(machine),
    }
}

fn dfa_operand(call: &Call, operand: &Operand) -> Result<Arc<Dfa>> {
    as_displayed(operand.dfa(call)?)
}

fn nfa_operand(call: &Call, operand: &Operand) -> Result<Arc<Nfa>> {
    as_displayed(operand.nfa(call)?)
}

/// Whether an argument has a DFA small enough for the working of a question that needs none.
fn has_small_dfa(call: &Call, operand: &Operand) -> Result<bool> {
    let language = operand.language(call)?;
    let dfa = dfa_within(language.as_ref(), MOST_STATES_FOR_WORKING, call.budget())?;
    Ok(dfa.is_some())
}

/// An argument as part of a formula: in brackets unless it is a name or stands alone.
fn term(operand: &Operand) -> Text {
    let label = operand.label();
    let mut depth = 0;
    let mut closer = None;
    let mut has_operator = false;
    for character in label.plain().chars() {
        match character {
            _ if closer.is_some() => closer = closer.filter(|&closer| closer != character),
            '/' | '"' => closer = Some(character),
            '(' | '[' | '{' => depth += 1,
            ')' | ']' | '}' => depth -= 1,
            _ => has_operator |= depth == 0 && "|&-.·△∪∩~¬".contains(character),
        }
    }
    if has_operator {
        text!["(", label, ")"]
    } else {
        label
    }
}

/// The state that `given` calls `name`, by its own name or the one that its display uses.
pub fn find_state(given: &Argument, machine: &impl Automaton, name: &str) -> Result<StateId> {
    let names = machine.names();
    names
        .find(name)
        .or_else(|| abbreviations(machine)?.find(name))
        .ok_or_else(|| {
            let near = did_you_mean(name, names.ids().take(1_000).map(|state| names.get(state)));
            let hint = near.unwrap_or_else(|| {
                format!("its states are {}", machine.state_set(names.ids()).plain())
            });
            given
                .error(format!("the machine has no state `{name}`"))
                .with_hint(hint)
        })
}
