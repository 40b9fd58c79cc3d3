//! Working for minimisation, by partitions and by table filling.

use std::collections::HashMap;

use deltahat_core::finite::{Dfa, MinimizeStep};
use deltahat_core::{StateId, Word};
use deltahat_doc::{Doc, Equation, Scene, Table, Text, Tone, math, plural, set, sub, text, tuple};

use super::scenes::{self, push_stepped};
use super::{Automaton, MOST_STATES_WORKED, applied, tone_if, toned_diagram};
use crate::working::summarised;

/// The most states in a triangular table.
pub const MOST_STATES_IN_TRIANGLE: usize = 24;
/// The most states whose minimisation is recorded at all.
pub const MOST_STATES_RECORDED: usize = 900;

/// The members of each block.
fn blocks(block_of: &[StateId]) -> Vec<Vec<StateId>> {
    let mut blocks = vec![Vec::new(); block_of.iter().max().map_or(0, |last| last.index() + 1)];
    for (state, block) in block_of.iter().enumerate() {
        blocks[block.index()].push(StateId::new(state));
    }
    blocks
}

fn round_name(round: usize) -> Text {
    text![math("P"), sub(round.to_string())]
}

/// The working of either method, from the steps that turned `input` into `minimal`.
pub fn working(input: &Dfa, minimal: &Dfa, steps: &[MinimizeStep], by_table: bool) -> Doc {
    let mut doc = Doc::new();
    doc.title(if by_table {
        "Minimisation by table filling"
    } else {
        "Minimisation by partitions"
    });
    doc.paragraph(
        "Two states are equivalent if they accept the same words. The minimal DFA has one state \
         for each class of equivalent reachable states.",
    );
    let Some(MinimizeStep::Prepared {
        unreachable,
        dfa,
        dead,
        ..
    }) = steps.first()
    else {
        let before = plural(input.size(), "state");
        let after = minimal.size();
        doc.paragraph(format!(
            "With {before} the working is too long to show. The minimal DFA has {after}."
        ));
        return doc;
    };
    doc.step("Unreachable states")
        .paragraph(match unreachable.as_slice() {
            [] => "Every state can be reached from the start.".into(),
            [only] => text!["No word leads to ", input.state(*only), ", so remove it."],
            states => text![
                "No word leads to any of ",
                input.state_set(states.iter().copied()),
                ", so remove them."
            ],
        });
    if let Some(dead) = dead {
        let fate = ", which is not final and loops on every symbol.";
        doc.step("Missing moves").paragraph(text![
            "They go to a new state, ",
            dfa.state(*dead),
            fate
        ]);
    }
    if dead.is_some() || !unreachable.is_empty() {
        doc.push(super::table(dfa));
    }
    if by_table {
        push_marking(&mut doc, dfa, steps);
    } else {
        push_rounds(&mut doc, dfa, steps);
    }
    if let Some(MinimizeStep::Merged(classes)) = steps.last() {
        push_merging(&mut doc, dfa, minimal, classes);
    }
    doc
}

fn push_rounds(doc: &mut Doc, dfa: &Dfa, steps: &[MinimizeStep]) {
    let rounds: Vec<&[StateId]> = steps
        .iter()
        .filter_map(|step| {
            if let MinimizeStep::Partition(blocks) = step {
                Some(blocks.as_slice())
            } else {
                None
            }
        })
        .collect();
    doc.step("Partitions").paragraph(text![
        round_name(0),
        " parts the final states from the rest. In each later round, two states stay together \
         only if every symbol takes them into the same block of the round before."
    ]);
    if dfa.size() > MOST_STATES_WORKED {
        let mut table = Table::new(["partition", "blocks"]).with_row_heads();
        table.left_out = rounds.len().saturating_sub(MOST_STATES_WORKED);
        for (round, block_of) in rounds.iter().enumerate().take(MOST_STATES_WORKED) {
            table.row([round_name(round), blocks(block_of).len().into()]);
        }
        doc.paragraph(format!(
            "With {} states, the blocks are only counted.",
            dfa.size()
        ))
        .push(table);
        return;
    }
    let mut all_rounds = Doc::new();
    let mut scenes = Vec::new();
    for (round, block_of) in rounds.iter().enumerate() {
        let mut words = Doc::new();
        if round > 0 {
            words.push(splits(dfa, round - 1, rounds[round - 1], block_of));
        }
        let whole = |(index, block): (usize, &Vec<StateId>)| {
            set(block.iter().map(|&state| dfa.state(state))).toned(Tone::Series(index as u8))
        };
        words.push(vec![Equation::new(
            round_name(round),
            "=",
            set(blocks(block_of).iter().enumerate().map(whole)),
        )]);
        all_rounds.append(words.clone());
        scenes.push(scenes::partition(dfa, round_name(round), words, block_of));
    }
    push_stepped(doc, all_rounds, scenes.into_iter().collect());
    let last = rounds.len().saturating_sub(1);
    doc.paragraph(text![
        "No block splits again, so ",
        round_name(last + 1),
        math(" = "),
        round_name(last),
        ", and its blocks are the classes."
    ]);
}

/// The blocks of `old` that split, with the blocks that each of their parts moves into.
fn splits(dfa: &Dfa, round: usize, old: &[StateId], new: &[StateId]) -> Table {
    let old_blocks = blocks(old);
    let new_blocks = blocks(new);
    let block_of = |part: &[StateId]| old[part[0].index()].index();
    let target =
        |part: &[StateId], symbol| dfa.next(part[0], symbol).map_or(0, |to| block_of(&[to]));
    let mut parts: Vec<&[StateId]> = new_blocks.iter().map(Vec::as_slice).collect();
    parts.retain(|part| part.len() < old_blocks[block_of(part)].len());
    parts.sort_by_key(|part| block_of(part));
    // Enough symbols to tell apart every two parts of one block.
    let mut telling = Vec::new();
    for (index, one) in parts.iter().enumerate() {
        for other in parts[..index]
            .iter()
            .filter(|other| block_of(other) == block_of(one))
        {
            let differs = |&symbol: &_| target(one, symbol) != target(other, symbol);
            if !telling.iter().any(differs) {
                telling.extend(dfa.alphabet().ids().find(differs));
            }
        }
    }
    telling.sort_unstable();
    let old_block = |index: usize| {
        dfa.state_set(old_blocks[index].iter().copied())
            .toned(Tone::Series(index as u8))
    };
    let moves = telling
        .iter()
        .map(|&symbol| text!["which on ", dfa.label(Some(symbol)), " moves into"]);
    let mut table = Table::new(
        [text!["block of ", round_name(round)], "splits into".into()]
            .into_iter()
            .chain(moves),
    );
    for (index, part) in parts.iter().enumerate() {
        let is_first = index == 0 || block_of(parts[index - 1]) != block_of(part);
        let block = if is_first {
            old_block(block_of(part))
        } else {
            Text::default()
        };
        let moves = telling
            .iter()
            .map(|&symbol| old_block(target(part, symbol)));
        table.row(
            [block, dfa.state_set(part.iter().copied())]
                .into_iter()
                .chain(moves),
        );
    }
    table
}

/// The word that tells each marked pair apart.
pub(super) fn marks(steps: &[MinimizeStep]) -> HashMap<(StateId, StateId), &Word> {
    let mark = |step| {
        if let &MinimizeStep::Marked { pair, ref word, .. } = step {
            Some((pair, word))
        } else {
            None
        }
    };
    steps.iter().filter_map(mark).collect()
}

/// A cell for each pair of `states`: the word that tells them apart, or ≡.
pub(super) fn triangle(
    states: &[(StateId, Text)],
    marks: &HashMap<(StateId, StateId), &Word>,
) -> Table {
    let columns = &states[..states.len().saturating_sub(1)];
    let mut table = Table::new(
        [Text::default()]
            .into_iter()
            .chain(columns.iter().map(|(_, head)| head.clone())),
    )
    .with_row_heads();
    for (index, (row, head)) in states.iter().enumerate().skip(1) {
        let cell = |(column, _): &(StateId, Text)| match marks
            .get(&(*column.min(row), *column.max(row)))
        {
            Some(&word) => word.into(),
            None => math("≡").toned(Tone::Good),
        };
        table.row(
            [head.clone()]
                .into_iter()
                .chain(states[..index].iter().map(cell)),
        );
    }
    table
}

fn push_marking(doc: &mut Doc, dfa: &Dfa, steps: &[MinimizeStep]) {
    if dfa.size() > MOST_STATES_IN_TRIANGLE || dfa.size() == 1 {
        let why = if dfa.size() == 1 {
            "there are no pairs to mark"
        } else {
            "the table is too large to show"
        };
        doc.step("The table")
            .paragraph(format!("With {}, {why}.", plural(dfa.size(), "state")));
        return;
    }
    let pair_text = |p, q| tuple([dfa.state(p), dfa.state(q)]);
    let mut first = Vec::new();
    let mut later = Table::new(["round", "pair", "moves to a marked pair", "told apart by"]);
    for step in steps {
        let &MinimizeStep::Marked {
            pair: (p, q),
            ref word,
            symbol,
            ..
        } = step
        else {
            continue;
        };
        let Some(symbol) = symbol else {
            first.push(pair_text(p, q));
            continue;
        };
        let moves = [p, q].map(|from| {
            let to = dfa.next(from, symbol).unwrap_or(from);
            text![
                applied("δ", dfa.state(from), dfa.label(Some(symbol))),
                math(" = "),
                dfa.state(to)
            ]
        });
        later.row([
            word.len().into(),
            pair_text(p, q),
            Text::join(moves, math(", ")),
            word.into(),
        ]);
    }
    let first = match first.len() {
        0 => "The states are all final or all not, so ε tells no pair apart.".into(),
        _ => text![
            "Round 0 marks each pair of a final state and another, which ε tells apart: ",
            summarised(first.into_iter()),
            "."
        ],
    };
    let heads: Vec<_> = dfa
        .states()
        .ids()
        .map(|state| (state, dfa.state(state)))
        .collect();
    let finished = triangle(&heads, &marks(steps));
    let scenes = marking_scenes(dfa, &first, &later, steps, &finished);
    let mut marking = Doc::of(first);
    if !later.rows.is_empty() {
        marking.paragraph(LATER_ROUNDS).push(later);
    }
    marking.paragraph(LAST_ROUND);
    marking.step("The table").paragraph(CELLS).push(finished);
    push_stepped(doc.step("Marking pairs"), marking, Some(scenes));
}

const LATER_ROUNDS: &str = "Each later round marks a pair if some symbol takes it to a pair that \
                            is already marked. That symbol and then the other pair's word tell it \
                            apart.";
const LAST_ROUND: &str = "The next round marks nothing, so the table is finished.";
const CELLS: &str = "A cell holds the shortest word that just one of its two states accepts, or ≡ \
                     if there is none.";

/// The triangle fills, a round at a time.
fn marking_scenes(
    dfa: &Dfa,
    first: &Text,
    later: &Table,
    steps: &[MinimizeStep],
    finished: &Table,
) -> Vec<Scene> {
    let marks = marks(steps);
    let beside_dfa = |table: Table| {
        let mut picture = Doc::new();
        picture.columns(
            super::diagram(dfa)
                .map(Doc::of)
                .into_iter()
                .chain([Doc::of(table)]),
        );
        picture
    };
    let after = |round: usize| {
        let mut table = finished.clone();
        for (row, cells) in (1..).zip(&mut table.rows) {
            for (column, cell) in cells[1..].iter_mut().enumerate() {
                let word = marks.get(&(StateId::new(column), StateId::new(row)));
                *cell = match word.map(|word| word.len()) {
                    Some(len) if len < round => cell.clone(),
                    Some(len) if len == round => cell.clone().toned(Tone::Accent),
                    _ => "\u{a0}".into(),
                };
            }
        }
        beside_dfa(table)
    };
    let mut scenes = vec![Scene::new("Round 0", Doc::of(first.clone())).beside(after(0))];
    for (round, rows) in (1..).zip(later.rows.chunk_by(|one, next| one[0] == next[0])) {
        let mut words = Doc::new();
        if round == 1 {
            words.paragraph(LATER_ROUNDS);
        }
        let mut table = Table::new(&later.head[1..]);
        table.rows = rows.iter().map(|row| row[1..].to_vec()).collect();
        words.push(table);
        scenes.push(Scene::new(format!("Round {round}"), words).beside(after(round)));
    }
    let mut words = Doc::new();
    words.paragraph(LAST_ROUND).paragraph(CELLS);
    scenes.push(Scene::new("The table", words).beside(beside_dfa(finished.clone())));
    scenes
}

fn push_merging(doc: &mut Doc, dfa: &Dfa, minimal: &Dfa, class_of: &[StateId]) {
    doc.step("Merging");
    if minimal.size() == dfa.size() {
        doc.paragraph("Each class has one state, so nothing merges.");
        return;
    }
    let classes = blocks(class_of);
    let tone = |(index, class): (usize, &Vec<StateId>)| {
        tone_if(class.len() > 1, Tone::Series(index as u8))
    };
    let tones: Vec<Tone> = classes.iter().enumerate().map(tone).collect();
    let mut table = Table::new(["class", "new state"]);
    table.left_out = classes.len().saturating_sub(MOST_STATES_WORKED);
    for (state, class) in minimal
        .states()
        .ids()
        .zip(&classes)
        .take(MOST_STATES_WORKED)
    {
        table.row([
            dfa.state_set(class.iter().copied())
                .toned(tones[state.index()]),
            minimal.row_head(state),
        ]);
    }
    doc.paragraph("Each class becomes one state, which moves as any of its members does.");
    let picture = toned_diagram(
        dfa,
        |state| tones[class_of[state.index()].index()],
        |_| Tone::Normal,
    );
    doc.columns(picture.map(Doc::of).into_iter().chain([Doc::of(table)]));
}
