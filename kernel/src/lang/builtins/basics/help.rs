//! The reference, built from the table of builtins.

use crate::lang::table::{self, Builtin, Notation};
use crate::view::{Block, Doc, Table, Text, code, strong, text};

/// Prose in which `backticks` mark code.
pub fn prose(summary: &str) -> Text {
    let parts = summary.split('`').enumerate();
    Text::join(
        parts.map(|(index, part)| {
            if index % 2 == 1 {
                code(part)
            } else {
                part.into()
            }
        }),
        "",
    )
}

fn builtin_entry(doc: &mut Doc, builtin: &Builtin) {
    doc.step(code(builtin.signature()))
        .paragraph(prose(builtin.summary));
    let params = builtin
        .params
        .iter()
        .map(|(name, accepts)| text![code(*name), ": ", accepts.label]);
    let options = builtin
        .options
        .iter()
        .map(|option| text![code(format!("{}=", option.name)), ": ", prose(option.about)]);
    if !builtin.params.is_empty() || !builtin.options.is_empty() {
        doc.bullets(params.chain(options));
    }
    doc.push(Block::Code(builtin.example.to_owned()));
}

fn notation_entry(doc: &mut Doc, notation: &Notation) {
    doc.step(code(format!("{} Name {{ … }}", notation.keyword)))
        .paragraph(prose(notation.summary));
    doc.push(Block::Code(notation.example.to_owned()));
}

/// The entries for a block keyword or for every overload of a function; empty for any other name.
pub fn entry(name: &str) -> Doc {
    let mut doc = Doc::new();
    table::notation(name)
        .into_iter()
        .for_each(|notation| notation_entry(&mut doc, notation));
    table::overloads(name).for_each(|builtin| builtin_entry(&mut doc, builtin));
    doc
}

/// The names in each topic.
pub fn index() -> Doc {
    let mut table = Table::new(["Topic", "Blocks and functions"]);
    for topic in table::topics() {
        let mut names: Vec<String> = topic
            .notations
            .iter()
            .map(|block| format!("{} {{ }}", block.keyword))
            .collect();
        for builtin in topic.builtins {
            if !names.iter().any(|name| name == builtin.name) {
                names.push(builtin.name.to_owned());
            }
        }
        table.row([
            strong(topic.title),
            Text::join(names.into_iter().map(code), ", "),
        ]);
    }
    let mut doc = Doc::of(table);
    doc.paragraph(prose(
        "`help(minimize)` shows one entry. `explain` before a call shows its working.",
    ));
    doc
}

/// Every entry, topic by topic.
pub fn reference() -> Doc {
    let mut doc = Doc::new();
    for topic in table::topics() {
        doc.title(topic.title);
        topic
            .notations
            .iter()
            .for_each(|notation| notation_entry(&mut doc, notation));
        topic
            .builtins
            .iter()
            .for_each(|builtin| builtin_entry(&mut doc, builtin));
    }
    doc
}
