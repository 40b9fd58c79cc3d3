//! Displays and working for finite automata.

pub mod closure;
pub mod conversion;
pub mod decision;
mod machine;
pub mod minimization;
pub mod nerode;
pub mod product;
pub mod run;
mod scenes;

use deltahat_doc::{Doc, Text, Tone, math, text, tuple};
pub use machine::{Automaton, abbreviations, alphabet, diagram, show, table, toned_diagram};

/// The most states for which working is written out one state at a time.
pub const MOST_STATES_WORKED: usize = 60;
/// The most symbols for which it is written out one symbol at a time.
const MOST_SYMBOLS_WORKED: usize = 12;

/// `δ(q, a)`, or another function applied to a state and a symbol or word.
fn applied(function: &str, state: Text, input: impl Into<Text>) -> Text {
    text![math(function), tuple([state, input.into()])]
}

fn tone_if(holds: bool, tone: Tone) -> Tone {
    if holds { tone } else { Tone::Normal }
}

/// Adds the diagram of `machine`, if it has one, with some of its states in `tone`.
fn push_marked(
    doc: &mut Doc,
    machine: &impl Automaton,
    tone: Tone,
    marked: impl Fn(deltahat_core::StateId) -> bool,
) {
    if let Some(picture) = toned_diagram(
        machine,
        |state| tone_if(marked(state), tone),
        |_| Tone::Normal,
    ) {
        doc.push(picture);
    }
}
