//! Working for ε-closures, the subset construction, ε-removal, trimming, completing and renaming.

use deltahat_core::finite::{Dfa, Nfa, SubsetStep, epsilon_closure, live_states, reachable_states};
use deltahat_core::{Budget, Result, StateId, SymbolId};
use deltahat_doc::{Doc, Equation, Table, Text, Tone, math, plural, text};

use super::scenes::{self, push_stepped};
use super::{Automaton, MOST_STATES_WORKED, MOST_SYMBOLS_WORKED, applied, tone_if, toned_diagram};
use crate::working::summarised;

/// The members of a set whose moves are all written out, empty or not.
const MOST_TERMS_IN_FULL: usize = 4;

/// `A ∪ B ∪ …`, or `∅` if there are no terms.
pub(super) fn union_of(mut terms: impl Iterator<Item = Text>) -> Text {
    let mut listed: Vec<Text> = terms.by_ref().take(3 * MOST_TERMS_IN_FULL).collect();
    if terms.next().is_some() {
        listed.push(math("…"));
    }
    if listed.is_empty() {
        math("∅")
    } else {
        Text::join(listed, math(" ∪ "))
    }
}

fn closure_of(inner: Text) -> Text {
    text![math("E("), inner, math(")")]
}

fn moved(nfa: &Nfa, states: &[StateId], symbol: Option<SymbolId>) -> Vec<StateId> {
    let mut targets: Vec<StateId> = states
        .iter()
        .flat_map(|&state| nfa.next(state, symbol))
        .collect();
    targets.sort_unstable();
    targets.dedup();
    targets
}

/// A table with a row for each of the first states.
pub(super) fn state_table<M: Automaton>(
    machine: &M,
    head: impl IntoIterator<Item = Text>,
    mut cells: impl FnMut(StateId) -> Result<Vec<Text>>,
) -> Result<Table> {
    let mut table = Table::new(head).with_row_heads();
    table.left_out = machine.size().saturating_sub(MOST_STATES_WORKED);
    for state in machine.names().ids().take(MOST_STATES_WORKED) {
        table.row([machine.row_head(state)].into_iter().chain(cells(state)?));
    }
    Ok(table)
}

/// The ε-closure of each state.
pub fn closure_table(nfa: &Nfa, budget: &Budget) -> Result<Table> {
    state_table(nfa, [math("q"), math("δ(q, ε)"), math("E(q)")], |state| {
        Ok(vec![
            nfa.state_set(nfa.next(state, None)),
            nfa.state_set(epsilon_closure(nfa, &[state], budget)?),
        ])
    })
}

pub fn closure_rule() -> Text {
    text![
        "The ε-closure ",
        math("E(q)"),
        " holds q and every state that ε-moves alone lead to from q."
    ]
}

/// The ε-closure of `states`, grown one ε-move at a time.
pub fn closing(nfa: &Nfa, states: &[StateId], budget: &Budget) -> Result<Doc> {
    let mut doc = Doc::new();
    doc.title(text![
        "The ε-closure of ",
        nfa.state_set(states.iter().copied())
    ]);
    doc.paragraph(
        "Start from the states themselves, and add the targets of their ε-moves until nothing is \
         new.",
    );
    let mut known: std::collections::BTreeSet<StateId> = states.iter().copied().collect();
    let mut table = Table::new(["round", "new states", "so far"]);
    let mut newest = states.to_vec();
    for round in 0.. {
        budget.tick()?;
        if round < MOST_STATES_WORKED {
            table.row([
                round.into(),
                nfa.state_set(newest.iter().copied()),
                nfa.state_set(known.iter().copied()),
            ]);
        } else {
            table.left_out += 1;
        }
        if newest.is_empty() {
            break;
        }
        newest = moved(nfa, &newest, None)
            .into_iter()
            .filter(|&state| known.insert(state))
            .collect();
    }
    let inside = |state| known.contains(&state);
    let followed = |edge: deltahat_core::finite::Edge| {
        tone_if(edge.symbol.is_none() && inside(edge.from), Tone::Accent)
    };
    let picture = toned_diagram(nfa, |state| tone_if(inside(state), Tone::Accent), followed);
    doc.columns(picture.map(Doc::of).into_iter().chain([Doc::of(table)]));
    Ok(doc)
}

/// The subset construction of `dfa` from `nfa`.
pub fn subsets(nfa: &Nfa, dfa: &Dfa, steps: &[SubsetStep], budget: &Budget) -> Result<Doc> {
    let mut doc = Doc::new();
    let silent = nfa.has_epsilon();
    let short = super::abbreviations(dfa)
        .map(|names| dfa.renamed(names))
        .transpose()?;
    let members = |state: StateId| match steps.get(state.index()) {
        Some(step) => nfa.state_set(step.members.iter().copied()),
        None => dfa.state(state),
    };
    let called = |state| {
        short
            .as_ref()
            .map_or_else(|| members(state), |short| short.state(state))
    };
    let in_full = |state| {
        if short.is_some() {
            text![members(state), math(" = "), called(state)]
        } else {
            members(state)
        }
    };
    doc.title("Subset construction");
    doc.paragraph(text![
        "Each state of the DFA is a set of states that the NFA could be in. Its move on a symbol ",
        if silent {
            "is the ε-closure of the union of "
        } else {
            "is the union of "
        },
        "the moves of its members. Only the sets that are reached are built."
    ]);
    if silent {
        doc.step("ε-closures")
            .paragraph(closure_rule())
            .push(closure_table(nfa, budget)?);
    }
    let start = if silent {
        text![closure_of(nfa.state(nfa.start())), math(" = ")]
    } else {
        Text::default()
    };
    let start = text!["The DFA starts in ", start, in_full(dfa.start()), "."];
    let mut moves = Doc::new();
    moves.step("Start state").paragraph(&start);
    moves.step("Moves of each new set");
    let worked = &steps[..steps.len().min(MOST_STATES_WORKED)];
    if worked
        .iter()
        .any(|step| step.members.len() > MOST_TERMS_IN_FULL)
    {
        moves.paragraph("In the larger sets, a state with no move on the symbol is not written.");
    }
    let mut rows = Vec::new();
    let mut met = 1;
    for (state, step) in dfa.states().ids().zip(worked) {
        let mut lines = Vec::new();
        for (column, edge) in dfa.edges_from(state).enumerate() {
            let is_new = edge.to.index() == met;
            if is_new {
                met += 1;
            }
            if column >= MOST_SYMBOLS_WORKED {
                continue;
            }
            budget.tick()?;
            let matters = |&q: &StateId| {
                step.members.len() <= MOST_TERMS_IN_FULL
                    || nfa.next(q, edge.symbol).next().is_some()
            };
            let sources = step.members.iter().copied().filter(matters);
            let terms = union_of(
                sources
                    .clone()
                    .map(|q| applied("δ", nfa.state(q), nfa.label(edge.symbol))),
            );
            let mut sides = match sources.clone().count() {
                0 => Vec::new(),
                _ if silent => {
                    vec![
                        closure_of(terms),
                        closure_of(nfa.state_set(moved(nfa, &step.members, edge.symbol))),
                    ]
                }
                1 => vec![terms],
                _ => vec![
                    terms,
                    union_of(sources.map(|q| nfa.state_set(nfa.next(q, edge.symbol)))),
                ],
            };
            sides.push(if is_new {
                in_full(edge.to).toned(Tone::Accent)
            } else {
                called(edge.to)
            });
            let line = Equation::new(
                applied("δ′", called(state), nfa.label(edge.symbol)),
                "=",
                Text::join(sides, math(" = ")),
            );
            lines.push(line.because(if is_new { "new" } else { "" }));
        }
        rows.push(lines);
    }
    moves.push(rows.concat());
    let drawn = short.as_ref().unwrap_or(dfa);
    let scenes = scenes::subsets(nfa, drawn, steps, &start, &rows);
    push_stepped(&mut doc, moves, scenes);
    doc.left_out(dfa.size() - worked.len(), "set");
    doc.left_out(
        dfa.alphabet().len().saturating_sub(MOST_SYMBOLS_WORKED),
        "symbol",
    );
    let reached = if nfa.size() <= 20 {
        let all = 1_u64 << nfa.size();
        format!(
            "Every set now has its moves: {} of the {all} subsets can be reached.",
            dfa.size()
        )
    } else {
        format!(
            "Every set now has its moves: {} can be reached.",
            plural(dfa.size(), "subset")
        )
    };
    let finals = crate::machine::view::abridged_set(dfa.accepting().map(called));
    doc.step("Final states").paragraph(text![
        reached,
        " A set is final if it holds a state of ",
        math("F = "),
        nfa.state_set(nfa.accepting()),
        ", so ",
        math("F′ = "),
        finals,
        "."
    ]);
    Ok(doc)
}

/// The removal of the ε-moves of `nfa`, which gave `result`.
pub fn epsilon_removal(nfa: &Nfa, result: &Nfa, budget: &Budget) -> Result<Doc> {
    let mut doc = Doc::new();
    doc.title("Removing ε-moves");
    if !nfa.has_epsilon() {
        doc.paragraph("The machine has no ε-moves, so nothing changes.");
        return Ok(doc);
    }
    let rule = math("δ′(q, a) = E(δ(E(q), a))");
    doc.paragraph(text![
        "The states stay. A new move takes any ε-moves, one symbol, and any ε-moves again: ",
        rule,
        "."
    ]);
    doc.step("ε-closures")
        .paragraph(closure_rule())
        .push(closure_table(nfa, budget)?);
    let mut rows = Vec::new();
    for state in nfa.states().ids().take(MOST_STATES_WORKED) {
        let mut lines = Vec::new();
        let closure = epsilon_closure(nfa, &[state], budget)?;
        for symbol in nfa.alphabet().ids().take(MOST_SYMBOLS_WORKED).map(Some) {
            budget.tick()?;
            let sides = [
                closure_of(applied(
                    "δ",
                    nfa.state_set(closure.iter().copied()),
                    nfa.label(symbol),
                )),
                closure_of(nfa.state_set(moved(nfa, &closure, symbol))),
                nfa.state_set(result.next(state, symbol)),
            ];
            lines.push(Equation::new(
                applied("δ′", nfa.state(state), nfa.label(symbol)),
                "=",
                Text::join(sides, math(" = ")),
            ));
        }
        rows.push((closure, lines));
    }
    let lines: Vec<Equation> = rows.iter().flat_map(|(_, lines)| lines.clone()).collect();
    let mut moves = Doc::new();
    moves.step("New moves").push(lines);
    let scenes = scenes::epsilon_removal(nfa, result, &rows);
    push_stepped(&mut doc, moves, scenes);
    doc.left_out(nfa.size().saturating_sub(MOST_STATES_WORKED), "state");
    doc.left_out(
        nfa.alphabet().len().saturating_sub(MOST_SYMBOLS_WORKED),
        "symbol",
    );
    let finals = text![math("F′ = "), nfa.state_set(result.accepting())];
    doc.step("Final states").paragraph(text![
        "A state is final if its ε-closure holds a final state, so ",
        finals,
        "."
    ]);
    Ok(doc)
}

/// Adds which states are reachable and which can accept, and gives for each whether it is both.
pub(super) fn usefulness(doc: &mut Doc, nfa: &Nfa, budget: &Budget) -> Result<Vec<bool>> {
    let reachable = reachable_states(nfa, budget)?;
    let live = live_states(nfa, budget)?;
    let useful: Vec<bool> = reachable
        .iter()
        .zip(&live)
        .map(|(&reachable, &live)| reachable && live)
        .collect();
    let those =
        |flags: &[bool]| nfa.state_set(nfa.states().ids().filter(|state| flags[state.index()]));
    doc.bullets([
        text!["Reachable from the start: ", those(&reachable), "."],
        text!["Able to reach a final state: ", those(&live), "."],
        text!["Both, and so useful: ", those(&useful), "."],
    ]);
    Ok(useful)
}

pub fn trimming(nfa: &Nfa, budget: &Budget) -> Result<Doc> {
    let mut doc = Doc::new();
    doc.title("Trimming")
        .paragraph("A state is useful if it lies on a path from the start to a final state.");
    let useful = usefulness(&mut doc, nfa, budget)?;
    let goes = |state: StateId| !useful[state.index()];
    if !useful.contains(&false) {
        doc.paragraph("Every state is useful, so nothing changes.");
    } else if goes(nfa.start()) {
        doc.paragraph(
            "The language is empty. Only the start state stays, because a machine needs one.",
        );
    } else {
        let gone = nfa.state_set(nfa.states().ids().filter(|&state| goes(state)));
        doc.paragraph(text!["Remove ", gone, " and every move that touches them."]);
        let cut = |edge: deltahat_core::finite::Edge| {
            tone_if(goes(edge.from) || goes(edge.to), Tone::Bad)
        };
        let picture = toned_diagram(nfa, |state| tone_if(goes(state), Tone::Bad), cut);
        if let Some(picture) = picture {
            doc.push(picture);
        }
    }
    Ok(doc)
}

/// Adds how `partial` became `total`, whose last state is new if any move was missing.
pub(super) fn push_completion(doc: &mut Doc, partial: &Dfa, total: &Dfa) {
    let Some(dead) = total.states().ids().nth(partial.size()) else {
        doc.paragraph("Every state has a move on every symbol, so the DFA is already complete.");
        return;
    };
    let missing = total
        .edges()
        .filter(|edge| edge.to == dead && edge.from != dead);
    let missing = summarised(
        missing.map(|edge| applied("δ", total.state(edge.from), total.label(edge.symbol))),
    );
    doc.paragraph(text![
        "The missing moves are ",
        missing,
        ". They go to a new state, ",
        total.state(dead),
        ", which is not final and loops on every symbol."
    ]);
    let picture = toned_diagram(
        total,
        |q| tone_if(q == dead, Tone::Accent),
        |edge| tone_if(edge.to == dead, Tone::Accent),
    );
    if let Some(picture) = picture {
        doc.push(picture);
    }
}

pub fn completion(partial: &Dfa, total: &Dfa) -> Doc {
    let mut doc = Doc::new();
    push_completion(doc.title("Completing the DFA"), partial, total);
    doc
}

pub fn renaming<M: Automaton>(old: &M, new: &M) -> Result<Doc> {
    let table = state_table(old, ["old name".into(), "new name".into()], |state| {
        Ok(vec![new.state(state)])
    })?;
    let mut doc = Doc::new();
    doc.title("Renaming the states")
        .paragraph("Only the names change.")
        .push(table);
    Ok(doc)
}

/// Working that is one remark.
pub fn remark(title: &str, remark: impl Into<Text>) -> Doc {
    let mut doc = Doc::new();
    doc.title(title).paragraph(remark);
    doc
}
