//! The working of conversion, minimisation and equivalence.

use std::collections::HashMap;

use deltahat_core::transducer::{Mealy, Moore, Partition, StatePair, Transducer};
use deltahat_core::{Recorder, StateId, Symbol, Word};
use deltahat_doc::{Doc, Equation, Table, Text, Tone, math, name, plural, sub, text, tuple};

use super::machine::{MOST_COLUMNS, is_moore, state, table};
use crate::finite::view::conversion::remark;
use crate::machine::view::{MOST_ROWS, abridged_set};

const MOST_ROUNDS: usize = 20;
const LARGEST_TRIANGLE: usize = 30;

pub fn to_mealy(moore: &Moore) -> Doc {
    let mut doc = Doc::new();
    doc.title("From a Moore machine to a Mealy machine")
        .paragraph(text![
            "Keep the states and the moves. Each move writes the output of the state that it \
             enters: ",
            math("λ′(q, a) = λ(δ(q, a))"),
            "."
        ]);
    let all = moore
        .states()
        .ids()
        .flat_map(|from| moore.alphabet().ids().map(move |symbol| (from, symbol)));
    let mut moves =
        all.filter_map(|(from, symbol)| Some((from, symbol, moore.next(from, symbol)?)));
    let lines = moves.by_ref().take(MOST_ROWS).map(|(from, symbol, to)| {
        let left = text![
            math("λ′"),
            tuple([state(moore, from), moore.alphabet().symbol(symbol).into()])
        ];
        Equation::new(
            left,
            "=",
            text![math("λ("), state(moore, to), math(") = "), moore.output(to)],
        )
    });
    doc.columns([Doc::of(table(moore)), Doc::of(lines.collect::<Vec<_>>())]);
    doc.left_out(moves.count(), "move");
    doc
}

pub fn to_moore(mealy: &Mealy, copies: &[(StateId, Word)], moore: &Moore) -> Doc {
    let mut doc = Doc::new();
    doc.title("From a Mealy machine to a Moore machine")
        .paragraph(
            "A Moore state has one output, so each state gets a copy for each output that it is \
             entered with. Nothing is written before the first symbol, so the start state has a \
             copy with the output ε.",
        );
    let mut split = Table::new(["State", "Entered with", "Becomes"]).with_row_heads();
    split.left_out = mealy.states().len().saturating_sub(MOST_ROWS);
    let mut ids = moore.states().ids();
    for group in copies.chunk_by(|one, next| one.0 == next.0).take(MOST_ROWS) {
        let named: Vec<StateId> = ids.by_ref().take(group.len()).collect();
        let becomes = abridged_set(named.into_iter().map(|copy| state(moore, copy)));
        split.row([
            state(mealy, group[0].0),
            abridged_set(group.iter().map(|(_, output)| output.into())),
            becomes.toned(if group.len() > 1 {
                Tone::Accent
            } else {
                Tone::Normal
            }),
        ]);
    }
    doc.columns([Doc::of(table(mealy)), Doc::of(split)]);
    doc.paragraph(
        "Every copy has the moves of its original. A move that wrote b on entering q now enters \
         the copy of q with the output b.",
    );
    doc
}

fn block_numbers(partition: &Partition) -> HashMap<StateId, usize> {
    partition
        .iter()
        .enumerate()
        .flat_map(|(number, block)| block.iter().map(move |&id| (id, number)))
        .collect()
}

fn blocks(machine: &dyn Transducer, partition: &Partition) -> Text {
    abridged_set(
        partition
            .iter()
            .map(|block| abridged_set(block.iter().map(|&id| state(machine, id)))),
    )
}

/// The title and the states that are dropped; and what tells two states apart at once.
fn opening(machine: &dyn Transducer, title: &str, first: &Partition) -> (Doc, &'static str) {
    let mut doc = Doc::new();
    let kept = block_numbers(first);
    doc.title(title);
    if kept.len() < machine.states().len() {
        let dropped = machine
            .states()
            .ids()
            .filter(|id| !kept.contains_key(id))
            .map(|id| state(machine, id));
        doc.paragraph(text![
            "No input leads to ",
            abridged_set(dropped),
            ", so these are dropped."
        ]);
    }
    (
        doc,
        if is_moore(machine) {
            "the same output"
        } else {
            "the same output on every symbol"
        },
    )
}

fn too_long(machine: &dyn Transducer) -> Doc {
    remark(
        "Minimising",
        format!(
            "With {} the working is too long to show.",
            plural(machine.states().len(), "state")
        ),
    )
}

pub fn by_partition(machine: &dyn Transducer, working: &Recorder<Partition>) -> Doc {
    let Some(first) = working.steps().first() else {
        return too_long(machine);
    };
    let (mut doc, alike) = opening(machine, "Minimising by refining a partition", first);
    doc.paragraph(format!(
        "Begin with states together if they have {alike}. Then split a block whenever a symbol \
         takes its states to different blocks."
    ));
    doc.push(table(machine));
    let rounds = working.steps().len() + working.left_out();
    for (round, partition) in working.steps().iter().enumerate().take(MOST_ROUNDS) {
        let numbers = block_numbers(partition);
        let called = |round: usize| text![math("Π"), sub(round.to_string())];
        let block = |id: StateId| {
            name(format!("B{}", numbers[&id] + 1)).toned(Tone::Series(numbers[&id] as u8))
        };
        doc.step(text![
            called(round),
            math(" = "),
            blocks(machine, partition)
        ]);
        let columns = || machine.alphabet().ids().take(MOST_COLUMNS);
        let heads = columns().map(|symbol| text!["on ", machine.alphabet().symbol(symbol)]);
        let mut targets =
            Table::new(["State".into(), "Block".into()].into_iter().chain(heads)).with_row_heads();
        targets.left_out = numbers.len().saturating_sub(MOST_ROWS);
        for &from in partition.iter().flatten().take(MOST_ROWS) {
            let cells = columns().map(|symbol| {
                machine
                    .step(from, symbol)
                    .map_or_else(|| math("–"), |(to, _)| block(to))
            });
            targets.row([state(machine, from), block(from)].into_iter().chain(cells));
        }
        doc.push(targets).paragraph(if round + 1 == rounds {
            "Within each block the rows agree, so nothing splits. Each block becomes one state."
        } else {
            "States of one block whose rows differ are parted."
        });
    }
    doc.left_out(rounds.saturating_sub(MOST_ROUNDS), "round");
    doc.left_out(
        machine.alphabet().len().saturating_sub(MOST_COLUMNS),
        "symbol",
    );
    doc
}

/// The same refinement, seen pair by pair.
pub fn by_table(machine: &dyn Transducer, working: &Recorder<Partition>) -> Doc {
    let rounds @ [first, ..] = working.steps() else {
        return too_long(machine);
    };
    let last = &rounds[rounds.len() - 1];
    let (mut doc, alike) = opening(machine, "Minimising by table filling", first);
    let mut states: Vec<StateId> = first.concat();
    states.sort_unstable();
    if states.len() > LARGEST_TRIANGLE {
        doc.callout(Tone::Muted, "The table of pairs is too large to show.");
        return doc;
    }
    doc.paragraph(format!(
        "Mark each pair of states that do not have {alike}. Then, until nothing changes, mark \
         each pair that some symbol takes to a marked pair. A mark is an input that tells the two \
         states apart."
    ));
    let rounds: Vec<_> = rounds.iter().map(block_numbers).collect();
    let heads = states[..states.len() - 1]
        .iter()
        .map(|&id| state(machine, id));
    let mut triangle = Table::new([Text::default()].into_iter().chain(heads)).with_row_heads();
    for (index, &row) in states.iter().enumerate().skip(1) {
        let mark = |&column: &StateId| match telling_input(machine, &rounds, (row, column)) {
            Some(input) => Text::from(&input),
            None => math("≡").toned(Tone::Good),
        };
        triangle.row(
            [state(machine, row)]
                .into_iter()
                .chain(states[..index].iter().map(mark)),
        );
    }
    doc.columns([Doc::of(table(machine)), Doc::of(triangle)]);
    doc.paragraph(text![
        "The pairs with ≡ stay unmarked and are merged, which leaves ",
        blocks(machine, last),
        "."
    ]);
    doc
}

/// Follows a pair down through the rounds in which it and its successors were parted.
fn telling_input(
    machine: &dyn Transducer,
    rounds: &[HashMap<StateId, usize>],
    mut pair: StatePair,
) -> Option<Word> {
    let parted = rounds
        .iter()
        .position(|numbers| numbers[&pair.0] != numbers[&pair.1])?;
    let mut input: Vec<Symbol> = Vec::new();
    // Round 0 parts the states of a Moore machine by their own outputs, with no input.
    let first_round = if is_moore(machine) { 1 } else { 0 };
    for round in (first_round..=parted).rev() {
        let moves = |symbol| [pair.0, pair.1].map(|from| machine.step(from, symbol));
        let symbol = machine
            .alphabet()
            .ids()
            .find(|&symbol| match moves(symbol) {
                [Some((_, one)), Some((_, other))] if round == 0 => one != other,
                [Some((p, _)), Some((q, _))] => rounds[round - 1][&p] != rounds[round - 1][&q],
                [one, other] => one.is_some() != other.is_some(),
            })?;
        input.push(machine.alphabet().symbol(symbol).clone());
        let [Some((p, _)), Some((q, _))] = moves(symbol) else {
            break;
        };
        pair = (p, q);
    }
    Some(input.into())
}

pub fn equivalence(
    left: &dyn Transducer,
    right: &dyn Transducer,
    working: &Recorder<StatePair>,
) -> Doc {
    let mut doc = Doc::new();
    doc.title("Comparing two machines with output").paragraph(
        "Run them side by side from their start states, and list each pair of states that an \
         input reaches. They are equivalent if every move from every pair writes the same in both.",
    );
    let alphabet = left.alphabet().union(right.alphabet());
    let columns = &alphabet.symbols()[..alphabet.len().min(MOST_COLUMNS)];
    let mut pairs = Table::new(
        ["Pair".into()]
            .into_iter()
            .chain(columns.iter().map(|symbol| text!["on ", symbol])),
    );
    pairs.left_out = working.steps().len().saturating_sub(MOST_ROWS) + working.left_out();
    for &(p, q) in working.steps().iter().take(MOST_ROWS) {
        let cell = |symbol: &Symbol| {
            let one = left.alphabet().id(symbol).and_then(|id| left.step(p, id));
            let other = right.alphabet().id(symbol).and_then(|id| right.step(q, id));
            let written = |step: Option<(StateId, &Word)>| {
                step.map_or_else(|| "no move".into(), |(_, word)| Text::from(word))
            };
            match (one, other) {
                (None, None) => math("–"),
                (Some((p, a)), Some((q, b))) if a == b => {
                    text![tuple([state(left, p), state(right, q)]), math(" / "), a]
                }
                _ => text![written(one), math(" ≠ "), written(other)].toned(Tone::Bad),
            }
        };
        pairs.row(
            [tuple([state(left, p), state(right, q)])]
                .into_iter()
                .chain(columns.iter().map(cell)),
        );
    }
    if pairs.rows.is_empty() {
        doc.paragraph("Their start states already have different outputs.");
    } else {
        doc.push(pairs.with_row_heads());
        doc.left_out(alphabet.len() - columns.len(), "symbol");
    }
    doc
}
