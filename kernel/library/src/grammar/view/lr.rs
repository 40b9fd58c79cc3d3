//! LR(0) items and the SLR(1) table.

use deltahat_core::SymbolId;
use deltahat_core::grammar::{Action, Grammar, Letter, LrItem, LrState, SlrTable, VariableId};
use deltahat_doc::{
    Diagram, DiagramKind, Doc, Equation, Node, Table, Text, Tone, math, name, strong, text,
};

use super::lookahead::{MOST_CONFLICTS_LISTED, columns, entries, note_columns_left_out};
use super::notation::{listed, next_symbol, table};
use super::stages::prose;
use super::{form, letter, rule};
use crate::machine::view::MOST_ROWS;

const MOST_STATES_SHOWN: usize = 60;
const MOST_ITEMS_SHOWN: usize = 40;
const STATES_IN_A_ROW: usize = 4;
const MOST_GOTO_COLUMNS: usize = 30;

/// `S'`, with as many primes as it takes to be new.
fn new_start(grammar: &Grammar) -> Text {
    let mut primed = format!("{}'", grammar.name(grammar.start()));
    while grammar.find(&primed).is_some() {
        primed.push('\'');
    }
    name(primed)
}

fn item(grammar: &Grammar, item: &LrItem, new_start: &Text) -> Equation {
    let start = [Letter::from(grammar.start())];
    let (left, right) = match item.rule.map(|index| &grammar.rules()[index]) {
        Some(rule) => (form(grammar, rule.left()), rule.right()),
        None => (new_start.clone(), &start[..]),
    };
    let part = |letters: &[Letter]| (!letters.is_empty()).then(|| form(grammar, letters));
    let parts = [
        part(&right[..item.dot]),
        Some(math("•")),
        part(&right[item.dot..]),
    ];
    Equation::new(
        left,
        "→",
        Text::join(parts.into_iter().flatten(), math(" ")),
    )
}

fn state_name(state: usize) -> Text {
    name(format!("I{state}"))
}

/// Each set with its items and where each leads, and the automaton that they make.
pub fn item_sets(grammar: &Grammar, states: &[LrState]) -> Doc {
    let mut doc = Doc::new();
    let new_start = new_start(grammar);
    let show = |(number, state): (usize, &LrState)| {
        let lines = state
            .items
            .iter()
            .take(MOST_ITEMS_SHOWN)
            .enumerate()
            .map(|(index, one)| {
                let mut line = item(grammar, one, &new_start);
                if index < state.kernel {
                    line.left = line.left.toned(Tone::Accent);
                    line.right = line.right.toned(Tone::Accent);
                }
                let target = state
                    .moves
                    .iter()
                    .find(|(letter, _)| Some(*letter) == one.next(grammar));
                line.because(
                    target
                        .map(|&(_, to)| text!["to ", state_name(to)])
                        .unwrap_or_default(),
                )
            });
        let more = (state.items.len() > MOST_ITEMS_SHOWN).then(|| Equation::new("", "", math("…")));
        let mut column = Doc::of(text![strong("State "), state_name(number)]);
        column.push(lines.chain(more).collect::<Vec<Equation>>());
        column
    };
    let shown: Vec<Doc> = states
        .iter()
        .enumerate()
        .take(MOST_STATES_SHOWN)
        .map(show)
        .collect();
    for row in shown.chunks(STATES_IN_A_ROW) {
        doc.columns(row.iter().cloned());
    }
    if states.len() > MOST_STATES_SHOWN {
        doc.left_out(states.len() - MOST_STATES_SHOWN, "state");
        return doc;
    }
    let mut diagram = Diagram::new(
        DiagramKind::Machine,
        "The automaton of the sets of LR(0) items",
    );
    for (number, state) in states.iter().enumerate() {
        let accepting = state.items.iter().any(|item| item.next(grammar).is_none());
        diagram.node(Node {
            label: state_name(number),
            start: number == 0,
            accepting,
            ..Node::default()
        });
        for &(on, to) in &state.moves {
            diagram.link(number, to, letter(grammar, on), Tone::Normal);
        }
    }
    doc.push(diagram).callout(
        Tone::Muted,
        "Kernel items are in colour. A double circle has an item with the dot at its end.",
    );
    doc
}

pub fn items_working(called: Text, grammar: &Grammar) -> Doc {
    let mut doc = Doc::new();
    doc.title(text!["The LR(0) items of ", called])
        .paragraph(text![
            "Add the rule ",
            new_start(grammar),
            math(" → "),
            letter(grammar, grammar.start()),
            prose(
                ", and start from its item with the dot in front. To close a set, add $B → •γ$ \
                 for each rule of each variable $B$ that stands after a dot. To move on a symbol \
                 $X$, take the items with $X$ after the dot, move the dot over it, and close the \
                 set. Repeat until no set is new."
            ),
        ]);
    doc
}

pub fn slr_working(called: Text) -> Doc {
    let mut doc = Doc::new();
    doc.title(text!["The SLR(1) table of ", called])
        .paragraph(prose(
            "A move to state $j$ on a terminal is a shift, s$j$; on a variable it is a GOTO \
             entry. An item $A → α•$ of rule $n$ is a reduction, r$n$, under each symbol of \
             FOLLOW($A$). The finished item of the added rule accepts at the end of the input. \
             The grammar is SLR(1) if no cell gets two actions.",
        ));
    doc
}

pub fn slr_table(grammar: &Grammar, slr: &SlrTable) -> Doc {
    let columns = columns(grammar);
    let variables = grammar.variables().take(MOST_GOTO_COLUMNS);
    let terminals = columns.iter().map(|&next| next_symbol(grammar, next));
    let head = [Text::from("State")]
        .into_iter()
        .chain(terminals)
        .chain(variables.clone().map(|one| letter(grammar, one)));
    let mut actions = Table::new(head).with_row_heads();
    let short = |action: &Action| match action {
        Action::Shift(Some(to)) => Text::from(format!("s{to}")),
        Action::Reduce(rule) => Text::from(format!("r{}", rule + 1)),
        _ => Text::from("acc"),
    };
    for state in 0..slr.states().len().min(MOST_ROWS) {
        let action =
            |&next: &Option<SymbolId>| entries(slr.actions(state, next).iter().map(short), " / ");
        let goto = |variable: VariableId| {
            slr.goto(state, variable)
                .map(Text::from)
                .unwrap_or_default()
        };
        actions.row(
            [Text::from(state)]
                .into_iter()
                .chain(columns.iter().map(action))
                .chain(variables.clone().map(goto)),
        );
    }
    actions.left_out = slr.states().len().saturating_sub(MOST_ROWS);
    let numbered =
        (0..grammar.rules().len()).map(|index| [Text::from(index + 1), rule(grammar, index)]);
    let mut doc = Doc::new();
    doc.columns([
        Doc::of(actions),
        Doc::of(table(["", "Rule"], numbered, 0).with_row_heads()),
    ]);
    note_columns_left_out(
        &mut doc,
        grammar.alphabet().len() + 1 + grammar.variables().len(),
        columns.len() + variables.len(),
    );
    doc
}

/// A sentence for each of the first conflicts.
pub fn slr_conflicts(grammar: &Grammar, slr: &SlrTable) -> Vec<Text> {
    let sentence = |(state, next)| {
        let actions = slr.actions(state, next);
        let kind = if matches!(actions[0], Action::Shift(_)) {
            "shift/reduce"
        } else {
            "reduce/reduce"
        };
        let choices = actions.iter().map(|action| match action {
            Action::Reduce(index) => text!["reduce by ", rule(grammar, *index)],
            Action::Accept => text!["accept"],
            _ => text!["shift"],
        });
        text![
            "State ",
            state,
            " has a ",
            kind,
            " conflict on ",
            next_symbol(grammar, next),
            ": ",
            listed(choices.collect(), "or"),
            "."
        ]
    };
    slr.conflicts()
        .take(MOST_CONFLICTS_LISTED)
        .map(sentence)
        .collect()
}
