//! The Myhill–Nerode classes of a regular language.

use deltahat_core::finite::{Dfa, MinimizeStep};
use deltahat_core::{StateId, Word};
use deltahat_doc::{Doc, Table, Text, math, text};

use super::minimization::{marks, triangle};
use super::{Automaton, MOST_SYMBOLS_WORKED, diagram};

/// One class: a state of the minimal DFA.
pub struct Class {
    pub state: StateId,
    /// The first word that leads there.
    pub representative: Word,
    /// All the words that do, if that can be said briefly.
    pub description: Option<Text>,
}

/// The first `classes` of `minimal`, and if `marking` has any, the suffixes that tell them apart.
pub fn classes(label: Text, minimal: &Dfa, classes: &[Class], marking: &[MinimizeStep]) -> Doc {
    let bracketed = |class: &Class| text![math("["), &class.representative, math("]")];
    let of_state = |state| {
        classes
            .iter()
            .find(|class| class.state == state)
            .map_or_else(|| math("…"), bracketed)
    };
    let described = classes.iter().any(|class| class.description.is_some());
    let symbols = minimal.alphabet().ids().take(MOST_SYMBOLS_WORKED);
    let head = ["class".into(), text!["in ", &label]]
        .into_iter()
        .chain(described.then(|| "its words".into()));
    let mut table = Table::new(
        head.chain(
            symbols
                .clone()
                .map(|id| text!["then ", minimal.label(Some(id))]),
        ),
    )
    .with_row_heads();
    table.left_out = minimal.size() - classes.len();
    for class in classes {
        let accepted = Text::from(if minimal.is_accepting(class.state) {
            "yes"
        } else {
            "no"
        });
        let description = described.then(|| class.description.clone().unwrap_or_else(|| math("…")));
        let moves = symbols
            .clone()
            .filter_map(|symbol| minimal.next(class.state, symbol))
            .map(of_state);
        table.row(
            [bracketed(class), accepted]
                .into_iter()
                .chain(description)
                .chain(moves),
        );
    }
    let picture = diagram(minimal)
        .filter(|_| table.left_out == 0)
        .map(|mut picture| {
            for class in classes {
                picture.nodes[class.state.index()].label = bracketed(class);
            }
            Doc::of(picture)
        });
    let count = if minimal.size() == 1 {
        "one class".to_owned()
    } else {
        format!("{} classes", minimal.size())
    };
    let mut doc = Doc::of(text![
        &label,
        " has ",
        count,
        ", each named by its first word."
    ]);
    doc.columns(picture.into_iter().chain([Doc::of(table)]));
    doc.left_out(
        minimal.alphabet().len().saturating_sub(MOST_SYMBOLS_WORKED),
        "symbol",
    );
    if !marking.is_empty() && classes.len() > 1 {
        let heads: Vec<_> = classes
            .iter()
            .map(|class| (class.state, bracketed(class)))
            .collect();
        doc.paragraph(text![
            "For each two classes, a suffix that takes just one of them into ",
            label,
            ":"
        ]);
        doc.push(triangle(&heads, &marks(marking)));
    }
    doc
}
