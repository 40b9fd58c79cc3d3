//! Post machines and their runs.

use deltahat_core::pushdown::Acceptance;
use deltahat_core::turing::{PostMachine, QueueConfiguration, QueueRun};
use deltahat_core::{Symbol, Word};
use deltahat_doc::{
    Diagram, Doc, Equation, Frame, Stepper, Strip, Table, Text, Tone, math, name, plural, text,
    tuple,
};

use crate::machine::view::{self, MOST_ROWS, abridged_set};
use crate::pushdown;

const MOST_CELLS: usize = 32;

fn string(symbols: &[Symbol]) -> Text {
    let shown = Word::from(&symbols[..symbols.len().min(MOST_CELLS)]);
    text![
        &shown,
        math(if shown.len() < symbols.len() {
            "…"
        } else {
            ""
        })
    ]
}

pub fn diagram(machine: &PostMachine) -> Option<Diagram> {
    let description = format!(
        "A Post machine with {}",
        plural(machine.program().states().len(), "state")
    );
    pushdown::view::diagram(machine.program()).map(|diagram| Diagram {
        description,
        ..diagram
    })
}

pub fn definition(machine: &PostMachine) -> Doc {
    let program = machine.program();
    let mut table =
        Table::new(["State", "Read", "From the front", "Next", "To the back"]).with_row_heads();
    for step in program.moves().iter().take(MOST_ROWS) {
        let from = view::marked_state(
            program.states().get(step.from),
            step.from == program.start(),
            program.is_accepting(step.from),
        );
        let taken = string(&step.pop);
        let added = string(&step.push);
        table.row([
            from,
            string(step.read.as_slice()),
            taken,
            name(program.states().get(step.to)),
            added,
        ]);
    }
    table.left_out = program.moves().len() - table.rows.len();
    let alphabets =
        [("Σ", program.alphabet()), ("Γ", program.stack_alphabet())].map(|(letter, all)| {
            Equation::new(
                math(letter),
                "=",
                abridged_set(all.symbols().iter().map(Text::from)),
            )
        });
    let by = if *program.acceptance() == Acceptance::EmptyStack {
        "empty queue"
    } else {
        "final state"
    };
    let mut doc = view::definition(diagram(machine), table, alphabets.into());
    doc.callout(
        Tone::Muted,
        text![
            format!("A Post machine that accepts by {by}. Its queue starts as "),
            program.bottom().map_or(math("ε"), Text::from),
            "."
        ],
    );
    doc
}

fn description(machine: &PostMachine, input: &Word, now: &QueueConfiguration) -> Text {
    let program = machine.program();
    let unread = string(&input[now.read..]);
    tuple([
        name(program.states().get(now.state)),
        unread,
        string(&now.queue),
    ])
}

pub fn reason(machine: &PostMachine, input: &Word, run: &QueueRun) -> Text {
    let last = run
        .branch
        .last()
        .map(|now| description(machine, input, now))
        .unwrap_or_default();
    match (run.verdict.proved(), run.verdict.bound()) {
        (Some(true), _) => text![
            format!("After {} it is in ", plural(run.branch.len() - 1, "step")),
            last,
            "."
        ],
        (_, Some(bound)) => {
            format!("No branch accepts within {bound}. That proves nothing either way.").into()
        }
        _ => {
            let seen = format!(
                "No branch accepts: the search saw all that can be reached, {}.",
                plural(run.explored, "configuration")
            );
            text![seen, " One that reads the most gets to ", last, "."]
        }
    }
}

/// The index of a move that leads from one configuration to the next.
fn move_between(
    machine: &PostMachine,
    input: &Word,
    before: &QueueConfiguration,
    now: &QueueConfiguration,
) -> Option<usize> {
    machine.program().moves().iter().position(|step| {
        let kept = before.queue.strip_prefix(&step.pop[..]);
        (step.from, step.to) == (before.state, now.state)
            && step.read.as_slice() == &input[before.read..now.read]
            && kept.is_some_and(|kept| [kept, &step.push[..]].concat() == now.queue[..])
    })
}

/// The configurations as (state, unread input, queue from the front), and a stepper through them.
pub fn trace(machine: &PostMachine, input: &Word, run: &QueueRun) -> Doc {
    let mut lines = Vec::new();
    let mut frames = Vec::new();
    let cells = |symbols: &[Symbol]| -> Vec<String> {
        let more = (symbols.len() > MOST_CELLS).then(|| "…".to_owned());
        symbols
            .iter()
            .take(MOST_CELLS)
            .map(Symbol::to_string)
            .chain(more)
            .collect()
    };
    for (step, now) in run.branch.iter().take(MOST_ROWS).enumerate() {
        let skipped = now.read.saturating_sub(MOST_CELLS / 2);
        let before = step.checked_sub(1).map(|at| &run.branch[at]);
        let caption = description(machine, input, now);
        let head = now.read - skipped;
        lines.push(Equation::new(
            "",
            if step == 0 { "" } else { "⊢" },
            &caption,
        ));
        let strips = vec![
            Strip {
                label: "input".into(),
                cells: cells(&input[skipped..]),
                heads: vec![head],
                consumed: head,
                upright: false,
            },
            Strip {
                label: "queue".into(),
                cells: cells(&now.queue),
                heads: vec![0],
                ..Strip::default()
            },
        ];
        let taken = before.and_then(|before| move_between(machine, input, before, now));
        frames.push(Frame {
            caption,
            nodes: vec![now.state.index()],
            links: taken.into_iter().collect(),
            strips,
            ..Frame::default()
        });
    }
    let mut doc = Doc::of(lines);
    if run.branch.len() > MOST_ROWS {
        doc.callout(
            Tone::Muted,
            format!(
                "The first {MOST_ROWS} of {} configurations.",
                run.branch.len()
            ),
        );
    }
    Doc::of(Stepper {
        diagram: diagram(machine),
        frames,
        fallback: doc,
        ..Stepper::default()
    })
}
