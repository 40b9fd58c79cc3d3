//! Cook's formula, and the tableau that a satisfying assignment spells out.

use deltahat_core::complexity::{Cook, Row};
use deltahat_doc::{Doc, Table, Text, Tone, code, math, name, plural, strong, text};

use super::formulas::formula;
use crate::machine::view::MOST_ROWS;

const MOST_CELLS: usize = 60;

fn claim(cook: &Cook) -> Text {
    text![
        "the machine can accept ",
        cook.input(),
        " within ",
        plural(cook.steps(), "step")
    ]
}

pub fn show(cook: &Cook, variables: usize) -> Doc {
    let clauses = cook.groups().iter().map(|(_, clauses)| clauses.len()).sum();
    let size = format!(
        "{} in {}",
        plural(variables, "variable"),
        plural(clauses, "clause")
    );
    let mut doc = Doc::of(text![
        strong("Satisfiability."),
        " ",
        size,
        ", which can be satisfied exactly if ",
        claim(cook),
        "."
    ]);
    let mut table = Table::new(["What they ensure", "Clauses", "For example"]);
    for (purpose, clauses) in cook.groups() {
        table.row([
            (*purpose).into(),
            clauses.len().into(),
            clauses
                .get(1)
                .or(clauses.first())
                .map(formula)
                .unwrap_or_default(),
        ]);
    }
    doc.push(table);
    doc
}

pub fn working(cook: &Cook) -> Doc {
    let mut doc = Doc::new();
    let positions = cook.positions();
    let machine = cook.machine();
    doc.title("Cook's tableau").paragraph(format!(
        "A run of at most {} fits a table with a row for each time t from 0 to {}, and a column \
         for each cell i from {} to {}, where cell 0 has the first input symbol. A run that \
         accepts early repeats its last row. The variables describe this table:",
        plural(cook.steps(), "step"),
        cook.steps(),
        positions.start(),
        positions.end()
    ));
    doc.bullets([
        text![code("state[t,q]"), ": at time t the state is q."],
        text![code("head[t,i]"), ": at time t the head is on cell i."],
        text![code("cell[t,i,a]"), ": at time t cell i holds a."],
        text![
            code("move[t,k]"),
            ": the next row follows by move k below, where move 0 repeats an accepting row."
        ],
    ]);
    let moves: Vec<_> = machine
        .states()
        .ids()
        .flat_map(|state| machine.transitions_from(state))
        .collect();
    let mut table =
        Table::new(["Move", "State", "Reads", "Writes", "Goes", "Next state"]).with_row_heads();
    table.left_out = moves.len().saturating_sub(MOST_ROWS);
    for (made, number) in moves.into_iter().zip(1_usize..).take(MOST_ROWS) {
        let action = made.actions[0];
        let state = |state| name(machine.states().get(state));
        let read = Text::from(machine.symbol(action.read));
        let write = Text::from(machine.symbol(action.write));
        table.row([
            number.into(),
            state(made.from),
            read,
            write,
            math(action.shift.letter()),
            state(made.to),
        ]);
    }
    doc.push(table).paragraph(text![
        "The clauses allow exactly the tables that are accepting runs, so they can be satisfied \
         if and only if ",
        claim(cook),
        ". Their number is polynomial in the bound and the length of the word."
    ]);
    doc
}

pub fn no_tableau(cook: &Cook) -> Text {
    text![
        " So no run accepts ",
        cook.input(),
        " within ",
        plural(cook.steps(), "step"),
        "; a longer one might."
    ]
}

pub fn tableau(cook: &Cook, rows: &[Row]) -> Doc {
    let mut doc = Doc::new();
    let machine = cook.machine();
    doc.step("Back to the machine").paragraph(
        "The true variables spell out an accepting run. The head is on the marked cell.",
    );
    let is_used = |&(column, position): &(usize, isize)| {
        rows.iter()
            .any(|row| row.head == position || row.cells[column] != machine.blank())
    };
    let used: Vec<(usize, isize)> = cook.positions().enumerate().filter(is_used).collect();
    let first = used.first().map_or(0, |cell| cell.0);
    let last = used.last().map_or(0, |cell| cell.0);
    let columns: Vec<(usize, isize)> = cook
        .positions()
        .enumerate()
        .take(last + 2)
        .skip(first.saturating_sub(1))
        .take(MOST_CELLS)
        .collect();
    let heads = columns
        .iter()
        .map(|(_, position)| math(position.to_string()));
    let mut table =
        Table::new([math("t"), "State".into()].into_iter().chain(heads)).with_row_heads();
    table.left_out = rows.len().saturating_sub(MOST_ROWS);
    for (time, row) in rows.iter().enumerate().take(MOST_ROWS) {
        let cell = |&(column, position): &(usize, isize)| match Text::from(
            machine.symbol(row.cells[column]),
        ) {
            symbol if position == row.head => text![math("▸"), symbol].toned(Tone::Accent),
            symbol => symbol,
        };
        let tone = if machine.is_accepting(row.state) {
            Tone::Good
        } else {
            Tone::Normal
        };
        table.row(
            [
                time.into(),
                name(machine.states().get(row.state)).toned(tone),
            ]
            .into_iter()
            .chain(columns.iter().map(cell)),
        );
    }
    doc.push(table);
    if columns.len() < cook.positions().count() {
        let rest = if last - first < MOST_CELLS - 1 {
            "The other cells stay blank."
        } else {
            "Only the first cells are shown."
        };
        doc.callout(Tone::Muted, rest);
    }
    doc
}
