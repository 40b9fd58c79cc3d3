//! The tables of Kleene's recurrence.

use std::collections::BTreeMap;

use deltahat_core::finite::Nfa;
use deltahat_core::regex::{PathStep, Regex, Term};
use deltahat_core::{Recorder, StateId};
use deltahat_doc::{Doc, Equation, Table, Text, Tone, math, name, sub, sup, text};

use super::{factor, starred, term};

const MOST_ENTRIES: usize = 36;
const MOST_TABLES: usize = 11;

fn paths(from: impl ToString, to: impl ToString, through: impl ToString) -> Text {
    let from = from.to_string();
    let to = to.to_string();
    let comma = if from.len() + to.len() > 2 { "," } else { "" };
    text![
        math("R"),
        sub(format!("{from}{comma}{to}")),
        sup(format!("({})", through.to_string()))
    ]
}

pub fn working(nfa: &Nfa, working: &Recorder<PathStep>, result: &Regex) -> Doc {
    let mut doc = Doc::new();
    doc.title("The k-path construction");
    let Some((PathStep::Numbering(states), tables)) = working.steps().split_first() else {
        return doc;
    };
    let numbered = states.iter().zip(1_usize..).take(MOST_ENTRIES);
    let numbering = Text::join(
        numbered.map(|(&state, number)| text![name(nfa.states().get(state)), math(" ↦ "), number]),
        ", ",
    );
    let dropped = if states.len() < nfa.states().len() {
        " States on no accepting path are left out."
    } else {
        ""
    };
    doc.paragraph(text![
        "Number the states: ",
        numbering,
        if states.len() > MOST_ENTRIES {
            ", and so on."
        } else {
            "."
        },
        dropped,
        " Then ",
        paths("i", "j", "k"),
        " describes the paths from i to j that pass through no state above k on the way."
    ]);
    let earlier = |from, to| paths(from, to, "k−1");
    let recurrence = text![
        earlier("i", "j"),
        math(" + "),
        earlier("i", "k"),
        math("("),
        earlier("k", "k"),
        math(")*"),
        earlier("k", "j")
    ];
    doc.push(vec![Equation::new(paths("i", "j", "k"), "=", recurrence)]);
    let mut before: BTreeMap<(usize, usize), &Term> = BTreeMap::new();
    for (k, step) in tables.iter().enumerate().take(MOST_TABLES) {
        let PathStep::Table(entries) = step else {
            continue;
        };
        doc.step(format!("k = {k}"));
        if k == 0 {
            doc.paragraph("These are the single moves, with ε from each state to itself.");
        } else if entries.len() < before.len() {
            doc.paragraph("Only the entries that lead to the answer are needed.");
        }
        let head: &[&str] = if k == 0 {
            &["", "Expression"]
        } else {
            &["", "By the recurrence", "Simplified"]
        };
        let mut table = Table::new(head.iter().copied()).with_row_heads();
        table.left_out = entries.len().saturating_sub(MOST_ENTRIES);
        for (i, j, entry) in entries.iter().take(MOST_ENTRIES) {
            let substituted = k.checked_sub(1).map(|via| {
                let part = |from, to, write: fn(&Term) -> Text| {
                    before
                        .get(&(from, to))
                        .map(|known| write(known))
                        .unwrap_or_default()
                };
                let through = [
                    part(*i, via, factor),
                    part(via, via, starred),
                    part(via, *j, factor),
                ];
                text![
                    part(*i, *j, term),
                    math(" + "),
                    Text::join(through, math("·"))
                ]
            });
            table.row(
                [paths(i + 1, j + 1, k)]
                    .into_iter()
                    .chain(substituted)
                    .chain([term(entry)]),
            );
        }
        doc.push(table);
        before = entries
            .iter()
            .map(|(i, j, entry)| ((*i, *j), entry))
            .collect();
    }
    if tables.is_empty() {
        doc.callout(Tone::Muted, "The tables are too large to show.");
    }
    doc.left_out(tables.len().saturating_sub(MOST_TABLES), "table");
    let number = |state: StateId| {
        states
            .iter()
            .position(|&listed| listed == state)
            .map(|index| index + 1)
    };
    let ends = nfa
        .accepting()
        .take(MOST_ENTRIES)
        .filter_map(|end| Some(paths(number(nfa.start())?, number(end)?, states.len())));
    let mut sum = Text::join(ends, math(" + "));
    sum.push(math(if nfa.accepting().nth(MOST_ENTRIES).is_some() {
        " + …"
    } else {
        ""
    }));
    doc.step("From the start state to the final states");
    doc.push(vec![Equation::new(
        if sum.is_empty() { math("L") } else { sum },
        "=",
        term(result.term()),
    )]);
    doc
}
