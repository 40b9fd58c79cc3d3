//! FIRST, FOLLOW and the LL(1) table.

use deltahat_core::grammar::{Grammar, Ll1Table, LookaheadStep, Lookaheads, VariableId};
use deltahat_core::{Recorder, SymbolId};
use deltahat_doc::{Doc, Table, Text, Tone, math, symbols, text};

use super::notation::{listed, marked_form, next_symbol, table};
use super::stages::prose;
use super::{end_mark, form, letter, rule};
use crate::machine::view::{MOST_ROWS, abridged_set};

const MOST_COLUMNS: usize = 40;
pub(super) const MOST_CONFLICTS_LISTED: usize = 8;

/// Which sets a table or its working shows.
#[derive(Clone, Copy, PartialEq)]
pub enum Wanted {
    First,
    FirstAndFollow,
}

fn first_set(grammar: &Grammar, members: &[Option<SymbolId>]) -> Text {
    abridged_set(
        members
            .iter()
            .map(|member| member.map_or_else(|| math("ε"), |terminal| letter(grammar, terminal))),
    )
}

fn follow_set(grammar: &Grammar, members: &[Option<SymbolId>]) -> Text {
    abridged_set(members.iter().map(|&member| next_symbol(grammar, member)))
}

/// A row for each variable, with FIRST and, if it is wanted, FOLLOW.
pub fn sets(grammar: &Grammar, sets: &Lookaheads, wanted: Wanted) -> Doc {
    let first = |variable: VariableId| first_set(grammar, &sets.first(&[variable.into()]));
    let table = if wanted == Wanted::FirstAndFollow {
        let rows = grammar.variables().map(|one| {
            [
                letter(grammar, one),
                first(one),
                follow_set(grammar, &sets.follow(one)),
            ]
        });
        table(["", "FIRST", "FOLLOW"], rows, 0)
    } else {
        table(
            ["", "FIRST"],
            grammar
                .variables()
                .map(|one| [letter(grammar, one), first(one)]),
            0,
        )
    };
    Doc::of(table.with_row_heads())
}

pub fn sets_working(
    called: Text,
    grammar: &Grammar,
    steps: &Recorder<LookaheadStep>,
    wanted: Wanted,
) -> Doc {
    let (firsts, follows): (Vec<&LookaheadStep>, Vec<_>) =
        steps.steps().iter().partition(|step| step.place.is_none());
    let mut doc = Doc::new();
    let title = match wanted {
        Wanted::First => "FIRST for ",
        Wanted::FirstAndFollow => "FIRST and FOLLOW for ",
    };
    doc.title(text![title, called]);
    doc.paragraph(prose(
        "FIRST($α$) holds the terminals that can start what $α$ derives, and $ε$ if $α ⇒* ε$. \
         Each rule $A → α$ adds FIRST($α$) to FIRST($A$): read $α$ from the left for as long as \
         its symbols can vanish. Go through the rules until nothing changes.",
    ));
    let rows = firsts.iter().map(|step| {
        let set = text![
            "FIRST(",
            form(grammar, grammar.rules()[step.rule].left()),
            ")"
        ];
        [
            step.round.into(),
            rule(grammar, step.rule),
            set,
            first_set(grammar, &step.added),
        ]
    });
    // The steps that were not recorded are counted once, under the last table.
    let left_out = if follows.is_empty() {
        steps.left_out()
    } else {
        0
    };
    doc.push(table(["Pass", "Rule", "Set", "Gains"], rows, left_out));
    if wanted == Wanted::First {
        return doc;
    }
    doc.paragraph(text![
        prose("FOLLOW($B$) holds what can come straight after $B$. The end mark "),
        symbols(end_mark(grammar)),
        " follows ",
        letter(grammar, grammar.start()),
        prose(
            ". Each rule $A → αBβ$ adds the terminals of FIRST($β$) to FOLLOW($B$), and all of \
             FOLLOW($A$) too if $β$ can vanish."
        ),
    ]);
    let rows = follows.iter().map(|step| {
        let rule = &grammar.rules()[step.rule];
        let at = step.place.unwrap_or(0);
        let marked = text![
            form(grammar, rule.left()),
            math(" → "),
            marked_form(grammar, rule.right(), at..at + 1)
        ];
        [
            step.round.into(),
            marked,
            text!["FOLLOW(", letter(grammar, rule.right()[at]), ")"],
            follow_set(grammar, &step.added),
        ]
    });
    if !follows.is_empty() {
        doc.push(table(
            ["Pass", "Rule", "Set", "Gains"],
            rows,
            steps.left_out(),
        ));
    }
    doc
}

/// The columns of a parsing table that are shown: the terminals, and the end of the input.
pub(super) fn columns(grammar: &Grammar) -> Vec<Option<SymbolId>> {
    grammar
        .alphabet()
        .ids()
        .take(MOST_COLUMNS)
        .map(Some)
        .chain([None])
        .collect()
}

pub(super) fn note_columns_left_out(doc: &mut Doc, wanted: usize, shown: usize) {
    if wanted > shown {
        doc.callout(
            Tone::Muted,
            format!("{} of the {wanted} columns are left out.", wanted - shown),
        );
    }
}

/// The entries of one cell, marked if there is more than one.
pub(super) fn entries(entries: impl ExactSizeIterator<Item = Text>, separator: &str) -> Text {
    let tone = if entries.len() > 1 {
        Tone::Bad
    } else {
        Tone::Normal
    };
    let more = entries.len() > MOST_CONFLICTS_LISTED;
    Text::join(
        entries
            .take(MOST_CONFLICTS_LISTED)
            .chain(more.then(|| math("…"))),
        separator,
    )
    .toned(tone)
}

pub fn ll1_table(grammar: &Grammar, ll1: &Ll1Table) -> Doc {
    let columns = columns(grammar);
    let head = [Text::default()]
        .into_iter()
        .chain(columns.iter().map(|&next| next_symbol(grammar, next)));
    let mut table = Table::new(head).with_row_heads();
    for variable in grammar.variables().take(MOST_ROWS) {
        let cell = |&next: &Option<SymbolId>| {
            entries(
                ll1.rules(variable, next)
                    .iter()
                    .map(|&one| rule(grammar, one)),
                ",  ",
            )
        };
        table.row(
            [letter(grammar, variable)]
                .into_iter()
                .chain(columns.iter().map(cell)),
        );
    }
    table.left_out = grammar.variables().len().saturating_sub(MOST_ROWS);
    let mut doc = Doc::of(table);
    note_columns_left_out(&mut doc, grammar.alphabet().len() + 1, columns.len());
    doc
}

/// A sentence for each of the first conflicts.
pub fn ll1_conflicts(grammar: &Grammar, ll1: &Ll1Table) -> Vec<Text> {
    let sentence = |(variable, next)| {
        let rules = ll1
            .rules(variable, next)
            .iter()
            .map(|&one| rule(grammar, one))
            .collect();
        text![
            "For ",
            letter(grammar, variable),
            " with ",
            next_symbol(grammar, next),
            " next, there is a choice of ",
            listed(rules, "and"),
            "."
        ]
    };
    ll1.conflicts()
        .take(MOST_CONFLICTS_LISTED)
        .map(sentence)
        .collect()
}

pub fn ll1_working(called: Text, grammar: &Grammar, lookaheads: &Lookaheads) -> Doc {
    let mut doc = sets(grammar, lookaheads, Wanted::FirstAndFollow);
    doc.title(text!["The LL(1) table of ", called])
        .paragraph(prose(
            "Enter $A → α$ in row $A$ under each terminal of FIRST($α$), and under all of \
             FOLLOW($A$) too if $α$ can vanish. The grammar is LL(1) if no cell gets two rules.",
        ));
    let rows = grammar.rules().iter().enumerate().map(|(index, one)| {
        let under = lookaheads.predict(one.head().unwrap_or(grammar.start()), one.right());
        [
            rule(grammar, index),
            first_set(grammar, &lookaheads.first(one.right())),
            follow_set(grammar, &under),
        ]
    });
    doc.push(table(
        ["Rule", "FIRST of its right side", "Entered under"],
        rows,
        0,
    ));
    doc
}
