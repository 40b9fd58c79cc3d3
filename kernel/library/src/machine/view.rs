//! The layout that every kind of machine shares.

use deltahat_doc::{Diagram, Doc, Equation, Table, Text, math, name, set, text};

/// A machine with more states is summarised instead of drawn.
pub const MOST_STATES_DRAWN: usize = deltahat_doc::MOST_NODES_DRAWN;
/// The rows of a table, or lines of a trace, that are built; the rest are only counted.
pub const MOST_ROWS: usize = 200;
const MOST_MEMBERS_LISTED: usize = 24;

/// A definition: the diagram, if there is one, beside the transition table and the tuple.
pub fn definition(diagram: Option<Diagram>, table: Table, tuple: Vec<Equation>) -> Doc {
    let mut doc = Doc::new();
    doc.columns(
        diagram
            .map(Doc::of)
            .into_iter()
            .chain([Doc::of(table), Doc::of(tuple)]),
    );
    doc
}

/// The head of a table row: the state with `→` if it is the start and `*` if it is final.
pub fn marked_state(state: &str, start: bool, accepting: bool) -> Text {
    text![
        math(if start { "→ " } else { "" }),
        math(if accepting { "*" } else { "" }),
        name(state)
    ]
}

/// A set of which only the first members are built and listed.
pub fn abridged_set(mut members: impl Iterator<Item = Text>) -> Text {
    let mut listed: Vec<Text> = members.by_ref().take(MOST_MEMBERS_LISTED).collect();
    if members.next().is_some() {
        listed.push(math("…"));
    }
    set(listed)
}
