//! The SLR(1), LALR(1) and canonical LR(1) tables.

use deltahat_core::SymbolId;
use deltahat_core::grammar::{Action, Grammar, LrMethod, LrTable, VariableId};
use deltahat_doc::{Doc, Table, Text, text};

use super::items::set_name;
use super::lookahead::{MOST_CONFLICTS_LISTED, columns, entries, note_columns_left_out};
use super::notation::{listed, next_symbol, table};
use super::stages::prose;
use super::{letter, rule};
use crate::machine::view::MOST_ROWS;

const MOST_GOTO_COLUMNS: usize = 30;

pub fn state_names(lr: &LrTable) -> Vec<String> {
    (0..lr.states().len())
        .map(|state| lr.state_name(state))
        .collect()
}

pub fn table_working(called: Text, method: LrMethod) -> Doc {
    let class = method.to_string();
    let columns = match method {
        LrMethod::Slr => "symbol of FOLLOW($A$)",
        _ => "of its lookaheads",
    };
    let mut doc = Doc::new();
    doc.title(text!["The ", class.as_str(), " table of ", called])
        .paragraph(text![
            prose(
                "A move to state $j$ on a terminal is a shift, s$j$; on a variable it is a GOTO \
                 entry. An item $A → α•$ of rule $n$ is a reduction, r$n$, under each "
            ),
            prose(columns),
            ". The finished item of the added rule accepts at the end of the input. The grammar \
             is ",
            class,
            " if no cell gets two actions.",
        ]);
    doc
}

pub fn action_table(grammar: &Grammar, lr: &LrTable) -> Doc {
    let columns = columns(grammar);
    let variables = grammar.variables().take(MOST_GOTO_COLUMNS);
    let terminals = columns.iter().map(|&next| next_symbol(grammar, next));
    let head = [Text::from("State")]
        .into_iter()
        .chain(terminals)
        .chain(variables.clone().map(|one| letter(grammar, one)));
    let mut actions = Table::new(head).with_row_heads();
    let short = |action: &Action| match action {
        Action::Shift(Some(to)) => Text::from(format!("s{}", lr.state_name(*to))),
        Action::Reduce(rule) => Text::from(format!("r{}", rule + 1)),
        _ => Text::from("acc"),
    };
    for state in 0..lr.states().len().min(MOST_ROWS) {
        let action =
            |&next: &Option<SymbolId>| entries(lr.actions(state, next).iter().map(short), " / ");
        let goto = |variable: VariableId| {
            lr.goto(state, variable)
                .map(|to| Text::from(lr.state_name(to)))
                .unwrap_or_default()
        };
        actions.row(
            [Text::from(lr.state_name(state))]
                .into_iter()
                .chain(columns.iter().map(action))
                .chain(variables.clone().map(goto)),
        );
    }
    actions.left_out = lr.states().len().saturating_sub(MOST_ROWS);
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

/// A sentence for each of the first conflicts. With the LR(1) table that an LALR table was merged
/// from, it also says which conflicts come of the merging.
pub fn conflicts(grammar: &Grammar, lr: &LrTable, unmerged: Option<&LrTable>) -> Vec<Text> {
    let sentence = |(state, next)| {
        let actions = lr.actions(state, next);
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
        let mut sentence = text![
            format!("State {} has a {kind} conflict on ", lr.state_name(state)),
            next_symbol(grammar, next),
            ": ",
            listed(choices.collect(), "or"),
            "."
        ];
        let members = lr.merged_from(state);
        let is_new = |lr1: &LrTable| members.iter().all(|&one| lr1.actions(one, next).len() < 2);
        if unmerged.is_some_and(is_new) {
            let names = members.iter().map(|member| set_name(&member.to_string()));
            sentence.push(text![
                " It comes from merging the LR(1) sets ",
                listed(names.collect(), "and"),
                ", which do not have it."
            ]);
        }
        sentence
    };
    lr.conflicts()
        .take(MOST_CONFLICTS_LISTED)
        .map(sentence)
        .collect()
}
