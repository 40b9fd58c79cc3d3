//! Constructions on finite automata, one step at a time.

use deltahat_core::StateId;
use deltahat_core::finite::{Dfa, Nfa, SubsetStep};
use deltahat_doc::{Block, Diagram, Doc, Equation, Focus, Scene, Steps, Table, Text, Tone, text};

use super::{Automaton, diagram, toned_diagram};
use crate::working::growth::{self, MOST_STATES_GROWN};

/// Adds `fallback`, with the scenes that can stand for it if there are any.
pub(super) fn push_stepped(doc: &mut Doc, fallback: Doc, scenes: Option<Vec<Scene>>) {
    match scenes {
        Some(scenes) => doc.push(Steps { scenes, fallback }),
        None => doc.append(fallback),
    };
}

fn small_diagram(machine: &impl Automaton) -> Option<Diagram> {
    (machine.size() <= MOST_STATES_GROWN).then(|| diagram(machine))?
}

fn captioned(parts: [(&str, &Diagram); 2]) -> Doc {
    let mut picture = Doc::new();
    for (caption, diagram) in parts {
        picture.callout(Tone::Muted, caption).push(diagram.clone());
    }
    picture
}

/// The DFA grows under the NFA, a set at a time. `rows` has the moves of each set.
pub(super) fn subsets(
    nfa: &Nfa,
    dfa: &Dfa,
    steps: &[SubsetStep],
    start: &Text,
    rows: &[Vec<Equation>],
) -> Option<Vec<Scene>> {
    let given = diagram(nfa)?;
    let built = small_diagram(dfa)?;
    let members = |step: &SubsetStep| step.members.iter().map(|state| state.index()).collect();
    let first_set = Focus {
        lit_nodes: members(steps.first()?),
        ..Focus::default()
    };
    let first = Scene::new("Start state", Doc::of(start.clone()))
        .beside(captioned([("The NFA", &given), ("The DFA", &built)]))
        .with_focus([first_set, growth::after(&built, 0)]);
    let mut scenes = vec![first];
    for ((state, step), lines) in dfa.states().ids().zip(steps).zip(rows) {
        let scene = Scene::new(text!["Moves of ", dfa.state(state)], Doc::of(lines.clone()));
        scenes.push(scene.with_focus([
            growth::leaving(&given, members(step)),
            growth::after(&built, state.index() + 1),
        ]));
    }
    Some(scenes)
}

/// The new moves are added under the old machine, a state at a time.
pub(super) fn epsilon_removal(
    nfa: &Nfa,
    result: &Nfa,
    rows: &[(Vec<StateId>, Vec<Equation>)],
) -> Option<Vec<Scene>> {
    let before = small_diagram(nfa)?;
    let after = diagram(result)?;
    let first_rows = |done: usize| Focus {
        hidden_nodes: Vec::new(),
        ..growth::after(&after, done)
    };
    let first = Scene::new("New moves", Doc::of(text!["Start from the states alone."]))
        .beside(captioned([("Before", &before), ("After", &after)]))
        .with_focus([Focus::default(), first_rows(0)]);
    let mut scenes = vec![first];
    for (state, (closure, lines)) in nfa.states().ids().zip(rows) {
        let closure = closure.iter().map(|state| state.index()).collect();
        let scene = Scene::new(text!["Moves of ", nfa.state(state)], Doc::of(lines.clone()));
        scenes.push(scene.with_focus([
            growth::leaving(&before, closure),
            first_rows(state.index() + 1),
        ]));
    }
    Some(scenes)
}

/// The product grows beside its table, a row at a time.
pub(super) fn product(picture: &Diagram, working: &Doc) -> Option<Vec<Scene>> {
    const ROWS_SHOWN: usize = 6;
    let Some(Block::Table(table)) = working.blocks.first() else {
        return None;
    };
    if table.rows.len() != picture.nodes.len() || table.rows.len() > MOST_STATES_GROWN {
        return None;
    }
    let scene = |done: usize| {
        let so_far = Table {
            rows: table.rows[done.saturating_sub(ROWS_SHOWN)..done].to_vec(),
            ..Table::new(&table.head).with_row_heads()
        };
        let title = text!["Moves of ", &table.rows[done - 1][0]];
        let mut scene = Scene::new(title, Doc::of(so_far));
        scene.picture = (done == 1).then(|| Doc::of(picture.clone()));
        scene.with_focus([growth::after(picture, done)])
    };
    Some((1..=table.rows.len()).map(scene).collect())
}

/// A round of partitioning, beside the DFA with each block in its colour.
pub(super) fn partition(dfa: &Dfa, title: Text, words: Doc, block_of: &[StateId]) -> Option<Scene> {
    if dfa.size() > MOST_STATES_GROWN {
        return None;
    }
    let colour = |state: StateId| Tone::Series(block_of[state.index()].index() as u8);
    let picture = toned_diagram(dfa, colour, |_| Tone::Normal)?;
    Some(Scene::new(title, words).beside(Doc::of(picture)))
}
