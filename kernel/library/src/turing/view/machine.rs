//! A Turing machine as a diagram, a table and a tuple.

use deltahat_core::turing::{Action, TapeKind, Tm, Transition};
use deltahat_core::{StateId, SymbolId};
use deltahat_doc::{
    Diagram, DiagramKind, Doc, Equation, Node, Table, Text, Tone, math, name, plural, set, text,
    tuple,
};

use crate::machine::view::{self, MOST_ROWS, MOST_STATES_DRAWN, abridged_set, marked_state};

/// With more moves, the labels bury the diagram.
const MOST_MOVES_DRAWN: usize = 100;
/// With more characters in all its labels, a diagram cannot be read once it is shrunk to a page.
const MOST_LEGIBLE_CHARACTERS: usize = 1_000;
const MOST_COLUMNS: usize = 14;
const MOST_MOVES_LISTED: usize = 24;

pub fn state(machine: &Tm, state: StateId) -> Text {
    name(machine.states().get(state))
}

pub fn symbol(machine: &Tm, id: SymbolId) -> Text {
    Text::from(machine.symbol(id))
}

/// `δ(q, a)`.
pub fn delta(machine: &Tm, from: StateId, scanned: impl Iterator<Item = SymbolId>) -> Text {
    text![
        math("δ"),
        tuple(
            [state(machine, from)]
                .into_iter()
                .chain(scanned.map(|id| symbol(machine, id)))
        )
    ]
}

/// `(p, x, R)`.
pub fn result(machine: &Tm, transition: &Transition) -> Text {
    let effect = |action: &Action| [symbol(machine, action.write), math(action.shift.letter())];
    let effects: Vec<Text> = match &*transition.actions {
        [only] => effect(only).into(),
        several => several.iter().map(|action| tuple(effect(action))).collect(),
    };
    tuple([state(machine, transition.to)].into_iter().chain(effects))
}

/// `δ(q, a) = (p, x, R)`, with ∋ if the machine has choices.
pub fn equation(machine: &Tm, transition: &Transition) -> Text {
    let relation = if machine.is_deterministic() {
        " = "
    } else {
        " ∋ "
    };
    text![
        delta(machine, transition.from, transition.reads()),
        math(relation),
        result(machine, transition)
    ]
}

pub fn diagram(machine: &Tm) -> Option<Diagram> {
    let states = machine.states();
    let moves = machine.transitions();
    if states.len() > MOST_STATES_DRAWN || moves.len() > MOST_MOVES_DRAWN {
        return None;
    }
    let description = format!("A {} with {}", sort(machine), plural(states.len(), "state"));
    let mut diagram = Diagram::new(DiagramKind::Machine, description);
    for id in states.ids() {
        let tone = if machine.is_rejecting(id) {
            Tone::Bad
        } else {
            Tone::Normal
        };
        let start = id == machine.start();
        let accepting = machine.is_accepting(id);
        diagram.node(Node {
            label: state(machine, id),
            start,
            accepting,
            tone,
            ..Node::default()
        });
    }
    let part = |action: &Action| {
        let read = symbol(machine, action.read);
        let write = symbol(machine, action.write);
        text![
            read,
            math(" / "),
            write,
            math(format!(", {}", action.shift.letter()))
        ]
    };
    for transition in moves {
        let label = Text::join(transition.actions.iter().map(part), math(" | "));
        diagram.link(
            transition.from.index(),
            transition.to.index(),
            label,
            Tone::Normal,
        );
    }
    diagram.arrangement = states.into();
    Some(diagram)
}

fn label_lengths(diagram: &Diagram) -> impl Iterator<Item = usize> {
    diagram
        .edges
        .iter()
        .map(|link| link.label.plain().chars().count())
}

/// The diagram, if it is fit to show to a reader who did not ask for it.
pub fn legible_diagram(machine: &Tm) -> Option<Diagram> {
    diagram(machine)
        .filter(|diagram| label_lengths(diagram).sum::<usize>() <= MOST_LEGIBLE_CHARACTERS)
}

pub fn definition(machine: &Tm, called: Option<&str>) -> Doc {
    let legible = legible_diagram(machine);
    let is_held_back = legible.is_none() && diagram(machine).is_some();
    let mut doc = view::definition(legible, table(machine), parts(machine, called));
    let states = plural(machine.states().len(), "state");
    let moves = plural(machine.transitions().len(), "move");
    let mut about = text![format!(
        "A {} with {states} and {moves}{}.",
        sort(machine),
        tapes(machine)
    )];
    about.push(text![
        " The blank is ",
        symbol(machine, machine.blank()),
        "."
    ]);
    if !machine.declares_alphabet() {
        about.push(" Σ is a guess from the moves; an alphabet line sets it.");
    }
    if is_held_back {
        about.push(" Its diagram is too large for a page; draw(…) shows it.");
    }
    doc.callout(Tone::Muted, about);
    doc
}

fn sort(machine: &Tm) -> String {
    let noun = if machine.tape_kind() == TapeKind::Bounded {
        "linear bounded automaton"
    } else {
        "Turing machine"
    };
    format!(
        "{}deterministic {noun}",
        if machine.is_deterministic() {
            ""
        } else {
            "non"
        }
    )
}

fn tapes(machine: &Tm) -> String {
    let reach = match machine.tape_kind() {
        TapeKind::OneWay => "one-way ",
        TapeKind::OneWayStrict => "strict one-way ",
        TapeKind::Bounded => "bounded ",
        _ => "two-way ",
    };
    let mut tapes = format!(", on {}", plural(machine.tapes(), &format!("{reach}tape")));
    if machine.tracks() > 1 {
        tapes += &format!(" of {} tracks", machine.tracks());
    }
    if machine.heads() > machine.tapes() {
        tapes += &format!(" with {} heads", machine.heads());
    }
    tapes
}

fn table(machine: &Tm) -> Table {
    let row_head = |id| {
        marked_state(
            machine.states().get(id),
            id == machine.start(),
            machine.is_accepting(id),
        )
    };
    if machine.heads() > 1 || machine.tape_alphabet().len() > MOST_COLUMNS {
        let mut table = Table::new(["State", "Reads", "Then"]).with_row_heads();
        // A machine that is not drawn is too large to read through; `source` has all of it.
        let most = if machine.transitions().len() > MOST_MOVES_DRAWN {
            MOST_MOVES_LISTED
        } else {
            MOST_MOVES_DRAWN
        };
        for transition in machine.transitions().iter().take(most) {
            let reads = Text::join(transition.reads().map(|id| symbol(machine, id)), math(", "));
            table.row([
                row_head(transition.from),
                reads,
                result(machine, transition),
            ]);
        }
        table.left_out = machine.transitions().len() - table.rows.len();
        return table;
    }
    let mut columns: Vec<SymbolId> = machine.tape_alphabet().ids().collect();
    columns.sort_by_key(|&id| {
        (
            id == machine.blank(),
            !machine.alphabet().contains(machine.symbol(id)),
        )
    });
    let mut table = Table::new(
        [math("δ")]
            .into_iter()
            .chain(columns.iter().map(|&id| symbol(machine, id))),
    )
    .with_row_heads();
    for from in machine.states().ids().take(MOST_ROWS) {
        let cell = |&read: &SymbolId| match machine.choices(from, [read].into_iter()) {
            [] => math("–"),
            [only] if machine.is_deterministic() => result(machine, only),
            several => abridged_set(several.iter().map(|transition| result(machine, transition))),
        };
        table.row([row_head(from)].into_iter().chain(columns.iter().map(cell)));
    }
    table.left_out = machine.states().len().saturating_sub(MOST_ROWS);
    table
}

fn parts(machine: &Tm, called: Option<&str>) -> Vec<Equation> {
    let states = |keep: &dyn Fn(StateId) -> bool| {
        abridged_set(
            machine
                .states()
                .ids()
                .filter(|&id| keep(id))
                .map(|id| state(machine, id)),
        )
    };
    let start = state(machine, machine.start());
    let blank = symbol(machine, machine.blank());
    let members = ["Q", "Σ", "Γ", "δ"]
        .map(math)
        .into_iter()
        .chain([start, blank, math("F")]);
    let mut lines = vec![
        Equation::new(name(called.unwrap_or("M")), "=", tuple(members)),
        Equation::new(math("Q"), "=", states(&|_| true)),
        Equation::new(
            math("Σ"),
            "=",
            abridged_set(machine.alphabet().symbols().iter().map(Text::from)),
        ),
        Equation::new(
            math("Γ"),
            "=",
            abridged_set(machine.tape_alphabet().symbols().iter().map(Text::from)),
        ),
        Equation::new(math("F"), "=", states(&|id| machine.is_accepting(id))),
    ];
    let rejecting = states(&|id| machine.is_rejecting(id));
    if rejecting != set([]) {
        lines.push(Equation::new("rejecting", "=", rejecting));
    }
    lines
}
