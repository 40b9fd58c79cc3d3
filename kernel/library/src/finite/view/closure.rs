//! Working for the closure properties that rewire machines. Each operand keeps its own colour.

use std::collections::{BTreeMap, HashSet};

use deltahat_core::finite::{AssemblyStep, Dfa, Edge, Nfa, QuotientStep};
use deltahat_core::{Result, StateId, Symbol, Word};
use deltahat_doc::{Doc, Table, Text, Tone, math, plural, text, tuple};

use super::conversion::state_table;
use super::{
    Automaton, MOST_STATES_WORKED, MOST_SYMBOLS_WORKED, push_marked, tone_if, toned_diagram,
};
use crate::machine::view::{MOST_STATES_DRAWN, abridged_set};
use crate::working::summarised;

const MOST_OPERANDS_DRAWN: usize = 8;

fn colour(operand: usize) -> Tone {
    Tone::Series(operand as u8)
}

/// Adds each operand under its name, in its colour.
pub(super) fn push_operands<M: Automaton>(doc: &mut Doc, operands: &[(Text, &M)]) {
    let column = |(index, (label, machine)): (usize, &(Text, &M))| {
        let mut column = Doc::of(label.clone().toned(colour(index)));
        match toned_diagram(*machine, |_| colour(index), |_| Tone::Normal) {
            Some(picture) => column.push(picture),
            None => column.paragraph(format!(
                "It has {}, too many to draw.",
                plural(machine.size(), "state")
            )),
        };
        column
    };
    doc.columns(
        operands
            .iter()
            .enumerate()
            .take(MOST_OPERANDS_DRAWN)
            .map(column),
    );
    doc.left_out(
        operands.len().saturating_sub(MOST_OPERANDS_DRAWN),
        "machine",
    );
}

/// The title, the rule and the operands, with which each construction starts.
pub fn opening<M: Automaton>(title: Text, rule: Text, operands: &[(Text, &M)]) -> Doc {
    let mut doc = Doc::new();
    push_operands(doc.title(title).paragraph(rule), operands);
    doc
}

/// What was added to the copies of the operands to make `result`.
pub fn assembly(result: &Nfa, steps: &[AssemblyStep]) -> Doc {
    let mut doc = Doc::new();
    if result.size() > MOST_STATES_DRAWN {
        return doc;
    }
    let mut tones = vec![Tone::Normal; result.size()];
    let mut added = Vec::new();
    for step in steps {
        match step {
            AssemblyStep::Copied {
                operand, states, ..
            } => tones[states.clone()].fill(colour(*operand)),
            AssemblyStep::Linked(edge) => added.push(*edge),
            _ => {}
        }
    }
    let state = |state: StateId| result.state(state).toned(tones[state.index()]);
    let new_states = result
        .states()
        .ids()
        .filter(|state| tones[state.index()] == Tone::Normal);
    let new_moves = added
        .iter()
        .map(|edge| tuple([state(edge.from), result.label(edge.symbol), state(edge.to)]));
    let mut facts = Vec::new();
    if tones.contains(&Tone::Normal) {
        facts.push(text!["New states: ", result.state_set(new_states), "."]);
    }
    if !added.is_empty() {
        facts.push(text!["New moves: ", summarised(new_moves), "."]);
    }
    facts.push(text!["Start state: ", state(result.start()), "."]);
    let finals = abridged_set(result.accepting().map(state));
    facts.push(text!["Final states: ", finals, "."]);
    doc.step("The new machine").bullets(facts);
    let added: HashSet<Edge> = added.iter().copied().collect();
    let picture = toned_diagram(
        result,
        |state| tones[state.index()],
        |edge| tone_if(added.contains(&edge), Tone::Good),
    );
    if let Some(picture) = picture {
        doc.push(picture);
    }
    doc
}

/// The final states of a machine that differs from its operand in those alone.
pub fn new_finals(result: &Nfa) -> Doc {
    let mut doc = Doc::new();
    doc.step("The new final states")
        .paragraph(text![math("F′ = "), result.state_set(result.accepting())]);
    push_marked(&mut doc, result, Tone::Accent, |state| {
        result.is_accepting(state)
    });
    doc
}

/// The states at which a quotient cuts, each with a word that shows why.
pub fn cuts(operand: &Nfa, heading: &str, steps: &[QuotientStep], left_out: usize) -> Doc {
    let mut doc = Doc::new();
    doc.step("Where words can be cut");
    if steps.is_empty() {
        doc.paragraph("There is no such state, so the quotient is empty.");
        return doc;
    }
    let mut table = Table::new(["state", heading]).with_row_heads();
    table.left_out = steps.len().saturating_sub(MOST_STATES_WORKED) + left_out;
    let mut shown: Vec<&QuotientStep> = steps.iter().take(MOST_STATES_WORKED).collect();
    shown.sort_by_key(|step| step.state);
    for step in shown {
        table.row([
            operand.state(step.state).toned(colour(0)),
            Text::from(&step.word).toned(colour(1)),
        ]);
    }
    doc.push(table);
    doc
}

/// `h(a) = 01, h(b) = ε`.
pub fn images(images: &BTreeMap<Symbol, Word>) -> Text {
    let image = |(symbol, word): (&Symbol, &Word)| text![math("h("), symbol, math(") = "), word];
    let more = (images.len() > MOST_STATES_WORKED).then(|| math("…"));
    Text::join(
        images
            .iter()
            .take(MOST_STATES_WORKED)
            .map(image)
            .chain(more),
        ", ",
    )
}

/// The moves of `result`, the inverse image of `operand`, as runs of `operand`.
pub fn preimage(operand: &Dfa, result: &Dfa, images: &BTreeMap<Symbol, Word>) -> Result<Doc> {
    let heading = |(symbol, word): (&Symbol, &Word)| {
        text![math("δ′(q, "), symbol, math(") = δ̂(q, "), word, math(")")]
    };
    let head = [math("q")]
        .into_iter()
        .chain(images.iter().take(MOST_SYMBOLS_WORKED).map(heading));
    let table = state_table(operand, head, |state| {
        let cell = |symbol| {
            result
                .next(state, symbol)
                .map_or_else(|| math("–"), |to| result.state(to))
        };
        Ok(result
            .alphabet()
            .ids()
            .take(MOST_SYMBOLS_WORKED)
            .map(cell)
            .collect())
    })?;
    let mut doc = Doc::new();
    doc.step("The new moves").push(table);
    doc.left_out(images.len().saturating_sub(MOST_SYMBOLS_WORKED), "symbol");
    Ok(doc)
}
