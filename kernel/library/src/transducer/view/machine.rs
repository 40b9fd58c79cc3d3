//! A machine with output as a diagram and a table, and its trace.

use deltahat_core::transducer::{Run, Transducer};
use deltahat_core::{Result, StateId, SymbolId, Word};
use deltahat_doc::{
    Diagram, DiagramKind, Doc, Equation, Frame, Node, Stepper, Strip, Table, Text, Tone, math,
    name, plural, text, tuple,
};

use crate::finite::view::alphabet;
use crate::machine::view::{MOST_ROWS, MOST_STATES_DRAWN, abridged_set, definition, marked_state};

const MOST_MOVES_DRAWN: usize = 2_000;
pub(super) const MOST_COLUMNS: usize = 32;
/// A stepper repeats the input and the output in every frame.
const LONGEST_STEPPED: usize = 120;

pub(super) fn is_moore(machine: &dyn Transducer) -> bool {
    machine.state_output(machine.start()).is_some()
}

pub(super) fn state(machine: &dyn Transducer, state: StateId) -> Text {
    name(machine.states().get(state))
}

/// The state that a move enters; for a Mealy machine, with what the move writes.
pub(super) fn cell(machine: &dyn Transducer, from: StateId, symbol: SymbolId) -> Text {
    match machine.step(from, symbol) {
        None => math("–"),
        Some((to, _)) if is_moore(machine) => state(machine, to),
        Some((to, output)) => text![state(machine, to), math(" / "), output],
    }
}

/// The state diagram, if the machine is small enough to draw. Node i is state i.
pub fn diagram(machine: &dyn Transducer) -> Option<Diagram> {
    let states = machine.states();
    let symbols = machine.alphabet();
    if states.len() > MOST_STATES_DRAWN || states.len() * symbols.len() > MOST_MOVES_DRAWN {
        return None;
    }
    let kind = if is_moore(machine) { "Moore" } else { "Mealy" };
    let mut diagram = Diagram::new(
        DiagramKind::Machine,
        format!("A {kind} machine with {}", plural(states.len(), "state")),
    );
    for from in states.ids() {
        let output = machine
            .state_output(from)
            .map(|output| text![math(" / "), output])
            .unwrap_or_default();
        diagram.node(Node {
            label: text![state(machine, from), output],
            start: from == machine.start(),
            ..Node::default()
        });
        for symbol in symbols.ids() {
            let Some((to, output)) = machine.step(from, symbol) else {
                continue;
            };
            let output = if is_moore(machine) {
                Text::default()
            } else {
                text![math(" / "), output]
            };
            diagram.link(
                from.index(),
                to.index(),
                text![symbols.symbol(symbol), output],
                Tone::Normal,
            );
        }
    }
    diagram.arrangement = states.into();
    Some(diagram)
}

pub(super) fn table(machine: &dyn Transducer) -> Table {
    let columns = || machine.alphabet().ids().take(MOST_COLUMNS);
    let more = (machine.alphabet().len() > MOST_COLUMNS).then(|| math("…"));
    let symbols = columns()
        .map(|symbol| Text::from(machine.alphabet().symbol(symbol)))
        .chain(more.clone());
    let corner = math(if is_moore(machine) { "δ" } else { "δ / λ" });
    let mut table = Table::new(
        [corner]
            .into_iter()
            .chain(symbols)
            .chain(is_moore(machine).then(|| "out".into())),
    );
    table.left_out = machine.states().len().saturating_sub(MOST_ROWS);
    for from in machine.states().ids().take(MOST_ROWS) {
        let head = marked_state(machine.states().get(from), from == machine.start(), false);
        let cells = columns()
            .map(|symbol| cell(machine, from, symbol))
            .chain(more.clone());
        table.row(
            [head]
                .into_iter()
                .chain(cells)
                .chain(machine.state_output(from).map(Text::from)),
        );
    }
    table.with_row_heads()
}

/// The diagram beside the table and the tuple.
pub fn show(machine: &dyn Transducer, called: Option<&str>) -> Result<Doc> {
    let parts = ["Q", "Σ", "Δ", "δ", "λ"]
        .map(math)
        .into_iter()
        .chain([state(machine, machine.start())]);
    let six_tuple = vec![
        Equation::new(name(called.unwrap_or("M")), "=", tuple(parts)),
        Equation::new(
            math("Q"),
            "=",
            abridged_set(machine.states().ids().map(|id| state(machine, id))),
        ),
        Equation::new(math("Σ"), "=", alphabet(machine.alphabet())),
        Equation::new(math("Δ"), "=", alphabet(&machine.output_alphabet())),
    ];
    let picture = diagram(machine);
    let is_drawn = picture.is_some();
    let mut doc = definition(picture, table(machine), six_tuple);
    if !is_drawn {
        doc.callout(
            Tone::Muted,
            format!(
                "With {} it is too large to draw.",
                plural(machine.states().len(), "state")
            ),
        );
    }
    if !machine.is_complete() {
        doc.callout(
            Tone::Muted,
            "This machine is partial: a run stops at a missing move.",
        );
    }
    Ok(doc)
}

/// Every step of `run`, as a table and, if it is short, as a stepper.
pub fn trace(machine: &dyn Transducer, input: &Word, run: &Run) -> Doc {
    let written = |step: usize| match step.checked_sub(1) {
        None => machine.state_output(machine.start()),
        Some(before) => Some(
            machine
                .step(run.states[before], machine.alphabet().id(&input[before])?)?
                .1,
        ),
    };
    let mut table = Table::new(["Step", "Reads", "Enters", "Writes"]).with_row_heads();
    table.left_out = run.states.len().saturating_sub(MOST_ROWS);
    for (step, &entered) in run.states.iter().enumerate().take(MOST_ROWS) {
        let read = step
            .checked_sub(1)
            .map(|before| Text::from(&input[before]))
            .unwrap_or_default();
        table.row([
            step.into(),
            read,
            state(machine, entered),
            written(step).map(Text::from).unwrap_or_default(),
        ]);
    }
    if input.len().max(run.output.len()) > LONGEST_STEPPED {
        return Doc::of(table);
    }
    let cells = |word: &Word| word.iter().map(ToString::to_string).collect::<Vec<_>>();
    let mut frames = Vec::new();
    let mut so_far = Vec::new();
    let picture = diagram(machine);
    for (step, &entered) in run.states.iter().enumerate() {
        so_far.extend(written(step).map(cells).unwrap_or_default());
        let writes = written(step)
            .map(|word| text![" and write ", word])
            .unwrap_or_default();
        let caption = match step.checked_sub(1) {
            None => text!["Start in ", state(machine, entered), writes, "."],
            Some(before) => text![
                "Read ",
                &input[before],
                ", enter ",
                state(machine, entered),
                writes,
                "."
            ],
        };
        let strips = vec![
            Strip {
                label: "input".into(),
                cells: cells(input),
                heads: vec![step],
                consumed: step,
                ..Strip::default()
            },
            Strip {
                label: "output".into(),
                cells: so_far.clone(),
                ..Strip::default()
            },
        ];
        let taken = step.checked_sub(1).and_then(|before| {
            let read = Text::from(&input[before]);
            picture.as_ref()?.edges.iter().position(|link| {
                link.from == run.states[before].index() && link.label.runs.starts_with(&read.runs)
            })
        });
        frames.push(Frame {
            caption,
            nodes: vec![entered.index()],
            links: taken.into_iter().collect(),
            strips,
            ..Frame::default()
        });
    }
    Doc::of(Stepper {
        diagram: picture,
        frames,
        fallback: Doc::of(table),
        ..Stepper::default()
    })
}
