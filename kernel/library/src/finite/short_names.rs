//! Short names for states that are sets, in the working of the next construction. The value is
//! always built from the machine under its own names.

use deltahat_core::{Result, StateNames};
use deltahat_doc::{Doc, Table, Text, text};
use deltahat_lang::Call;

use super::view::{Automaton, MOST_STATES_WORKED, diagram};
use crate::working::repeats;

const STEMS: &str = "svxyzcgh";

/// Adds a step that renames the states of `machine`, and gives the renamed machine, if its states
/// are sets. `other` is an operand whose names must not be met again.
pub fn shortened<M: Automaton>(
    call: &Call,
    label: Text,
    machine: &M,
    other: Option<&M>,
) -> Result<Option<M>> {
    if !call.explaining() || machine.size() > MOST_STATES_WORKED {
        return Ok(None);
    }
    let own_names = names(machine);
    if !own_names.iter().any(|name| name.contains('{')) {
        return Ok(None);
    }
    let mut taken = own_names;
    taken.extend(other.map(names).unwrap_or_default());
    taken.extend(machine.symbols().symbols().iter().map(ToString::to_string));
    call.revise_working(|working| {
        let nodes = working.diagrams().into_iter().flat_map(|it| &it.nodes);
        taken.extend(nodes.map(|node| node.label.plain()));
    });
    let is_free = |stem: &char| {
        let numbered = format!("{stem}0");
        !taken
            .iter()
            .any(|name| name.contains(&numbered) || name.chars().eq([*stem]))
    };
    let Some(stem) = STEMS.chars().find(is_free) else {
        return Ok(None);
    };
    let new_names = (0..machine.size()).map(|index| format!("{stem}{index}"));
    let short = machine.renamed(StateNames::listed(new_names))?;
    if let Some(drawn) = diagram(machine) {
        call.revise_working(|working| repeats::withdraw(working, &drawn));
    }
    call.explain(|| Ok(renaming(label, machine, &short)))?;
    Ok(Some(short))
}

/// The same for both operands of a construction.
pub fn both_shortened<M: Automaton>(call: &Call, operands: [(Text, &M); 2]) -> Result<[M; 2]> {
    let [(first, left), (second, right)] = operands;
    let short_left = shortened(call, first, left, Some(right))?;
    let short_right = shortened(call, second, right, Some(left))?;
    Ok([
        short_left.unwrap_or_else(|| left.clone()),
        short_right.unwrap_or_else(|| right.clone()),
    ])
}

fn names(machine: &impl Automaton) -> Vec<String> {
    let names = machine.names();
    names.ids().map(|state| names.peek(state)).collect()
}

fn renaming<M: Automaton>(label: Text, machine: &M, short: &M) -> Doc {
    let mut table = Table::new(["state", "stands for"]).with_row_heads();
    for state in machine.names().ids() {
        table.row([short.row_head(state), machine.state(state)]);
    }
    let mut doc = Doc::new();
    doc.title(text!["Short names in the machine for ", label]);
    doc.paragraph("The next stage is worked in these. Its result keeps the full names.");
    let picture = diagram(short).map(Doc::of);
    doc.columns(picture.into_iter().chain([Doc::of(table)]));
    doc
}
