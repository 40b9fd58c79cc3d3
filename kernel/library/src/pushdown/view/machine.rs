//! The diagram, table and tuple of a PDA.

use deltahat_core::pushdown::{Acceptance, Move, Pda};
use deltahat_core::{Alphabet, StateId, Symbol};
use deltahat_doc::{
    Diagram, DiagramKind, Doc, Equation, Node, Table, Text, Tone, math, name, plural, text, tuple,
};

use crate::machine::view::{MOST_ROWS, MOST_STATES_DRAWN, abridged_set, marked_state};

const MOST_MOVES_DRAWN: usize = 400;
const LONGEST_STRING_SHOWN: usize = 40;

pub fn state(pda: &Pda, state: StateId) -> Text {
    name(pda.states().peek(state))
}

/// `Z0` is set like a variable, with its subscript; an input symbol stands as it is.
pub fn stack_symbol(pda: &Pda, symbol: &Symbol) -> Text {
    let is_name = symbol.is_long() || symbol.as_str().starts_with(char::is_uppercase);
    if is_name && !pda.alphabet().contains(symbol) {
        name(symbol.as_str())
    } else {
        symbol.into()
    }
}

/// Symbols side by side, with spaces if they could be misread, and cut short if there are many.
pub fn string<'s>(
    symbols: impl Iterator<Item = &'s Symbol>,
    set: impl Fn(&Symbol) -> Text,
) -> Text {
    let shown: Vec<&Symbol> = symbols.take(LONGEST_STRING_SHOWN + 1).collect();
    let stem = |symbol: &Symbol| {
        symbol
            .as_str()
            .trim_end_matches(|c: char| c.is_ascii_digit() || c == '\'')
            .chars()
            .count()
    };
    let runs_on = shown.windows(2).any(|pair| {
        pair[0].is_long() && pair[1].as_str().starts_with(|c: char| c.is_ascii_digit())
    });
    let gap = if runs_on
        || shown
            .iter()
            .any(|symbol| stem(symbol) > 1 || (symbol.is_long() && stem(symbol) == 0))
    {
        " "
    } else {
        ""
    };
    let parts = shown.iter().enumerate().map(|(at, symbol)| {
        if at < LONGEST_STRING_SHOWN {
            set(symbol)
        } else {
            math("…")
        }
    });
    if shown.is_empty() {
        math("ε")
    } else {
        Text::join(parts, math(gap))
    }
}

pub fn stack<'s>(pda: &Pda, symbols: impl IntoIterator<Item = &'s Symbol>) -> Text {
    string(symbols.into_iter(), |symbol| stack_symbol(pda, symbol))
}

pub fn read(step: &Move) -> Text {
    step.read.as_ref().map_or_else(|| math("ε"), Text::from)
}

/// `δ(p, a, X) ∋ (q, γ)`.
pub fn equation(pda: &Pda, step: &Move) -> Equation {
    let left = text![
        math("δ"),
        tuple([state(pda, step.from), read(step), stack(pda, &*step.pop)])
    ];
    Equation::new(
        left,
        "∋",
        tuple([state(pda, step.to), stack(pda, &*step.push)]),
    )
}

/// The equation of the move with this position, as running text.
pub fn move_text(pda: &Pda, index: usize) -> Text {
    let Equation { left, right, .. } = equation(pda, &pda.moves()[index]);
    text![left, math(" ∋ "), right]
}

fn acceptance(pda: &Pda) -> &'static str {
    if *pda.acceptance() == Acceptance::EmptyStack {
        "empty stack"
    } else {
        "final state"
    }
}

/// The state diagram, if the machine is small enough to draw. Node i is state i, and edge i move i.
pub fn diagram(pda: &Pda) -> Option<Diagram> {
    if pda.states().len() > MOST_STATES_DRAWN || pda.moves().len() > MOST_MOVES_DRAWN {
        return None;
    }
    let states = plural(pda.states().len(), "state");
    let moves = plural(pda.moves().len(), "move");
    let description = format!(
        "A PDA with {states} and {moves}, which accepts by {}",
        acceptance(pda)
    );
    let mut diagram = Diagram::new(DiagramKind::Machine, description);
    for id in pda.states().ids() {
        let start = id == pda.start();
        let accepting = pda.is_accepting(id);
        diagram.node(Node {
            label: state(pda, id),
            start,
            accepting,
            ..Node::default()
        });
    }
    diagram.arrangement = pda.states().into();
    for step in pda.moves() {
        let label = text![
            read(step),
            math(", "),
            stack(pda, &*step.pop),
            math(" / "),
            stack(pda, &*step.push)
        ];
        diagram.link(step.from.index(), step.to.index(), label, Tone::Normal);
    }
    Some(diagram)
}

fn table(pda: &Pda) -> Table {
    let mut table = Table::new(["Move", "State", "Read", "Pop", "Next", "Push"]).with_row_heads();
    table.left_out = pda.moves().len().saturating_sub(MOST_ROWS);
    for (index, step) in pda.moves().iter().enumerate().take(MOST_ROWS) {
        let from = marked_state(
            &pda.states().peek(step.from),
            step.from == pda.start(),
            pda.is_accepting(step.from),
        );
        table.row([
            (index + 1).into(),
            from,
            read(step),
            stack(pda, &*step.pop),
            state(pda, step.to),
            stack(pda, &*step.push),
        ]);
    }
    table
}

/// The diagram beside the numbered moves and the tuple.
pub fn definition(pda: &Pda, called: Option<&str>) -> Doc {
    let by_state = *pda.acceptance() != Acceptance::EmptyStack;
    let symbols = |alphabet: &Alphabet| {
        abridged_set(
            alphabet
                .symbols()
                .iter()
                .map(|symbol| stack_symbol(pda, symbol)),
        )
    };
    let parts = ["Q", "Σ", "Γ", "δ"]
        .map(math)
        .into_iter()
        .chain([state(pda, pda.start())]);
    let parts = parts
        .chain(pda.bottom().map(|bottom| stack_symbol(pda, bottom)))
        .chain(by_state.then(|| math("F")));
    let mut lines = vec![
        Equation::new(name(called.unwrap_or("P")), "=", tuple(parts)),
        Equation::new(
            math("Q"),
            "=",
            abridged_set(pda.states().ids().map(|id| state(pda, id))),
        ),
        Equation::new(math("Σ"), "=", symbols(pda.alphabet())),
        Equation::new(math("Γ"), "=", symbols(pda.stack_alphabet())),
    ];
    let finals = abridged_set(pda.final_states().iter().map(|&id| state(pda, id)));
    if by_state {
        lines.push(Equation::new(math("F"), "=", finals));
    }
    let picture = diagram(pda);
    let size = if picture.is_none() {
        " It is too large to draw."
    } else {
        ""
    };
    let start = if pda.bottom().is_none() {
        " Its stack starts empty."
    } else {
        ""
    };
    let mut doc = crate::machine::view::definition(picture, table(pda), lines);
    doc.callout(
        Tone::Muted,
        format!("It accepts by {}.{start}{size}", acceptance(pda)),
    );
    doc
}

/// Pairs of moves that clash, and what allows both.
pub fn clash_table(pda: &Pda, mut clashes: impl Iterator<Item = (usize, usize)>) -> Doc {
    const MOST_CLASHES: usize = 20;
    let mut table = Table::new(["One move", "Another", "Both apply"]);
    for (first, second) in clashes.by_ref().take(MOST_CLASHES) {
        let one = &pda.moves()[first];
        let other = &pda.moves()[second];
        let input = one
            .read
            .as_ref()
            .or(other.read.as_ref())
            .map_or("any input".into(), |symbol| text![symbol, " next"]);
        let deeper = if one.pop.len() > other.pop.len() {
            &one.pop
        } else {
            &other.pop
        };
        let top = if deeper.is_empty() {
            "any stack".into()
        } else {
            text![stack(pda, &**deeper), " on top"]
        };
        let numbered = |index: usize| text![format!("({}) ", index + 1), move_text(pda, index)];
        table.row([
            numbered(first),
            numbered(second),
            text!["in ", state(pda, one.from), " with ", input, " and ", top],
        ]);
    }
    let mut doc = Doc::of(table);
    if clashes.next().is_some() {
        doc.callout(
            Tone::Muted,
            format!("These are the first {MOST_CLASHES} pairs that clash."),
        );
    }
    doc
}
