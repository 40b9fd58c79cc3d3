//! Working for emptiness, finiteness, universality, determinism and counting.

use std::collections::HashSet;

use deltahat_core::finite::{
    Cycle, Dfa, Edge, Extent, Nfa, accepting_path, count_table, epsilon_closure,
};
use deltahat_core::{Budget, Result, StateId, Word};
use deltahat_doc::{Doc, Equation, Table, Text, Tone, math, sub, sup, text};

use super::conversion::{state_table, usefulness};
use super::{Automaton, MOST_STATES_WORKED, applied, tone_if, toned_diagram};
use crate::machine::view::MOST_STATES_DRAWN;

/// The greatest length in a table of counts.
const LONGEST_COUNTED: usize = 12;

/// Adds the diagram with an accepting path for `word` marked.
fn push_path(doc: &mut Doc, nfa: &Nfa, word: Option<&Word>, budget: &Budget) -> Result<()> {
    if nfa.size() > MOST_STATES_DRAWN {
        return Ok(());
    }
    let path = word
        .map(|word| accepting_path(nfa, word, budget))
        .transpose()?
        .flatten();
    let on_path = |state| {
        path.as_ref()
            .is_some_and(|path| state == nfa.start() || path.iter().any(|edge| edge.to == state))
    };
    let taken: HashSet<Edge> = path.iter().flatten().copied().collect();
    let picture = toned_diagram(
        nfa,
        |q| tone_if(on_path(q), Tone::Accent),
        |edge| tone_if(taken.contains(&edge), Tone::Accent),
    );
    if let Some(picture) = picture {
        doc.push(picture);
    }
    Ok(())
}

/// The states first reached by words of each length, until one is `wanted` or none is new.
fn layers(
    nfa: &Nfa,
    heading: &str,
    wanted: impl Fn(StateId) -> bool,
    budget: &Budget,
) -> Result<Table> {
    let mut table = Table::new(["length", "states first reached", heading]);
    let mut met = vec![false; nfa.size()];
    let mut layer = vec![nfa.start()];
    for length in 0.. {
        layer = epsilon_closure(nfa, &layer, budget)?;
        layer.retain(|state| !met[state.index()]);
        for state in &layer {
            met[state.index()] = true;
        }
        let found: Vec<StateId> = layer
            .iter()
            .copied()
            .filter(|&state| wanted(state))
            .collect();
        if length == MOST_STATES_WORKED {
            table.row([math("…"), math("…"), math("…")]);
            break;
        }
        let hits = nfa
            .state_set(found.iter().copied())
            .toned(tone_if(!found.is_empty(), Tone::Accent));
        table.row([length.into(), nfa.state_set(layer.iter().copied()), hits]);
        if layer.is_empty() || !found.is_empty() {
            break;
        }
        layer = layer
            .iter()
            .flat_map(|&state| nfa.edges_from(state))
            .map(|edge| edge.to)
            .collect();
    }
    Ok(table)
}

/// The search for `first`, the first word of `nfa`.
pub fn first_word(title: Text, nfa: &Nfa, first: Option<&Word>, budget: &Budget) -> Result<Doc> {
    let mut doc = Doc::new();
    doc.title(title).paragraph(
        "The machine accepts some word exactly if a final state can be reached. Search outwards \
         from the start, one symbol at a time.",
    );
    let table = layers(nfa, "final", |state| nfa.is_accepting(state), budget)?;
    doc.push(table).paragraph(match first {
        Some(word) => text![
            "A final state is first reached at length ",
            word.len(),
            ", and the first word that does it is ",
            word,
            "."
        ],
        None => "The search runs out of new states without meeting a final one.".into(),
    });
    push_path(&mut doc, nfa, first, budget)?;
    Ok(doc)
}

/// The search for `missing`, the first word that a complete DFA rejects.
pub fn universality(
    title: Text,
    total: &Nfa,
    missing: Option<&Word>,
    budget: &Budget,
) -> Result<Doc> {
    let mut doc = Doc::new();
    doc.title(title).paragraph(
        "A complete DFA accepts every word exactly if all its reachable states are final. Search \
         outwards from the start for one that is not.",
    );
    let table = layers(
        total,
        "not final",
        |state| !total.is_accepting(state),
        budget,
    )?;
    doc.push(table).paragraph(match missing {
        Some(word) => text!["The first word that leads to such a state is ", word, "."],
        None => "The search runs out of new states, and all of them are final.".into(),
    });
    super::push_marked(&mut doc, total, Tone::Bad, |state| {
        !total.is_accepting(state)
    });
    Ok(doc)
}

/// `x(y)ⁱz`.
pub fn pumped([x, y, z]: &[Word; 3]) -> Text {
    let unless_empty = |word: &Word| {
        if word.is_empty() {
            Text::default()
        } else {
            word.into()
        }
    };
    text![
        unless_empty(x),
        math("("),
        y,
        math(")"),
        sup("i"),
        unless_empty(z)
    ]
}

/// Why the witness, split as `first`, is not the word that goes round `cycle`, if it is not.
pub fn earlier_pumpable(cycle: &Cycle, first: &[Word; 3]) -> Doc {
    let mut doc = Doc::new();
    if [&cycle.prefix, &cycle.repeated, &cycle.suffix] != first.each_ref() {
        doc.paragraph(text![
            "That settles it. An earlier word can be pumped too, as ",
            pumped(first),
            ", and is the witness."
        ]);
    }
    doc
}

pub fn finiteness(label: Text, nfa: &Nfa, extent: &Extent, budget: &Budget) -> Result<Doc> {
    let mut doc = Doc::new();
    doc.title(text!["Is ", label, " finite?"]);
    doc.paragraph(
        "The language is infinite exactly if some useful state lies on a loop that reads a symbol.",
    );
    usefulness(doc.step("Useful states"), nfa, budget)?;
    doc.step("Loops");
    let Extent::Infinite(cycle) = extent else {
        doc.paragraph(
            "No loop among the useful states reads a symbol, so an accepted word has fewer \
             symbols than there are useful states.",
        );
        push_path(&mut doc, nfa, None, budget)?;
        return Ok(doc);
    };
    let state = nfa.state(cycle.state);
    doc.bullets([
        text![
            math("x = "),
            &cycle.prefix,
            " leads from the start to ",
            &state,
            "."
        ],
        text![
            math("y = "),
            &cycle.repeated,
            " leads from ",
            &state,
            " back to ",
            &state,
            "."
        ],
        text![
            math("z = "),
            &cycle.suffix,
            " leads from ",
            &state,
            " to a final state."
        ],
    ]);
    let mut word = cycle.prefix.clone();
    let mut examples = Vec::new();
    for _ in 0..3 {
        examples.push(Text::from(&word.concat(&cycle.suffix)));
        word = word.concat(&cycle.repeated);
    }
    doc.paragraph(text![
        "So every ",
        math("x"),
        math("y"),
        sup("i"),
        math("z"),
        " is accepted: ",
        Text::join(examples, ", "),
        ", and so on."
    ]);
    super::push_marked(&mut doc, nfa, Tone::Accent, |state| state == cycle.state);
    Ok(doc)
}

/// The choice that `edge` is part of, as `δ(q, a) = {p, r}`.
pub fn choice(nfa: &Nfa, edge: Edge) -> Text {
    let targets = nfa.state_set(nfa.next(edge.from, edge.symbol));
    text![
        applied("δ", nfa.state(edge.from), nfa.label(edge.symbol)),
        math(" = "),
        targets
    ]
}

pub fn determinism(label: Text, nfa: &Nfa) -> Doc {
    let mut doc = Doc::new();
    doc.title(text!["Is ", label, " deterministic?"]);
    doc.paragraph("It is if it has no ε-move, and no state has two moves on one symbol.");
    let mut choices: Vec<Edge> = nfa.choices().take(MOST_STATES_WORKED).collect();
    choices.dedup_by_key(|edge| (edge.from, edge.symbol));
    if !choices.is_empty() {
        let more = nfa.choices().nth(MOST_STATES_WORKED).map(|_| math("…"));
        doc.paragraph("These moves break that rule:")
            .bullets(choices.iter().map(|&edge| choice(nfa, edge)).chain(more));
    }
    let is_choice =
        |edge: Edge| edge.symbol.is_none() || nfa.next(edge.from, edge.symbol).nth(1).is_some();
    let picture = toned_diagram(
        nfa,
        |_| Tone::Normal,
        |edge| tone_if(is_choice(edge), Tone::Bad),
    );
    doc.columns(
        picture
            .map(Doc::of)
            .into_iter()
            .chain([Doc::of(super::table(nfa))]),
    );
    doc
}

/// The recurrence that counts the words of one length, and its first values.
pub fn counting(title: Text, dfa: &Dfa, length: usize, budget: &Budget) -> Result<Doc> {
    let count =
        |index: &str, state: Text| text![math("N"), sub(index), math("("), state, math(")")];
    let mut doc = Doc::new();
    doc.title(title).paragraph(text![
        "In a DFA each word has one path, so it is enough to count paths. Let ",
        count("k", math("q")),
        " be the number of words of length k that lead from q to a final state. Then ",
        count("0", math("q")),
        " is 1 if q is final and 0 if not, and each move adds the count of its target."
    ]);
    if dfa.size() > MOST_STATES_WORKED {
        doc.paragraph(format!(
            "With {} states, the table of counts is too large to show.",
            dfa.size()
        ));
        return Ok(doc);
    }
    let equation = |state| {
        let mut targets: Vec<StateId> = dfa.edges_from(state).map(|edge| edge.to).collect();
        targets.sort_unstable();
        let term = |same: &[StateId]| {
            text![
                math(if same.len() > 1 {
                    format!("{} ", same.len())
                } else {
                    String::new()
                }),
                count("k", dfa.state(same[0]))
            ]
        };
        let sum = Text::join(
            targets.chunk_by(|one, other| one == other).map(term),
            math(" + "),
        );
        Equation::new(
            count("k+1", dfa.state(state)),
            "=",
            if sum.is_empty() { math("0") } else { sum },
        )
    };
    doc.push(dfa.states().ids().map(equation).collect::<Vec<_>>());
    let counts = count_table(dfa, length.min(LONGEST_COUNTED), budget)?;
    let head = [math("k")]
        .into_iter()
        .chain((0..counts.len()).map(Text::from));
    let table = state_table(dfa, head, |state| {
        let tone = |k| tone_if(k == length && state == dfa.start(), Tone::Accent);
        Ok(counts
            .iter()
            .enumerate()
            .map(|(k, row)| math(row[state.index()].to_string()).toned(tone(k)))
            .collect())
    })?;
    let lead = if length > LONGEST_COUNTED {
        "The table goes on in the same way. The count is "
    } else {
        "The count is "
    };
    doc.push(table).paragraph(text![
        lead,
        count(&length.to_string(), dfa.state(dfa.start())),
        "."
    ]);
    Ok(doc)
}
