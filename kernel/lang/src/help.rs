//! The reference, built from the table of builtins.

use deltahat_doc::{Block, Doc, Table, Text, code, strong, text};

use crate::{Builtin, Kind, Library};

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
    let signature = builtin.signature();
    doc.step(code(builtin.usage()))
        .paragraph(prose(builtin.summary));
    let params = signature
        .parameters
        .iter()
        .map(|(name, accepts)| text![code(*name), ": ", accepts.label]);
    let options = signature
        .options
        .iter()
        .map(|option| text![code(format!("{}=", option.name)), ": ", prose(option.about)]);
    if !signature.parameters.is_empty() || !signature.options.is_empty() {
        doc.bullets(params.chain(options));
    }
    doc.push(Block::Code(builtin.example.to_owned()));
}

fn notation_entry(doc: &mut Doc, kind: &Kind) {
    let Some(notation) = &kind.notation else {
        return;
    };
    doc.step(code(format!("{} Name {{ … }}", kind.keyword)))
        .paragraph(prose(notation.summary));
    doc.push(Block::Code(notation.example.to_owned()));
}

/// The entries for a block keyword or for every overload of a function; empty for any other name.
pub fn entry(library: &Library, name: &str) -> Doc {
    let mut doc = crate::forms::entry(name);
    if let Some(kind) = library.block(name) {
        notation_entry(&mut doc, kind);
    }
    for builtin in library.overloads(name) {
        builtin_entry(&mut doc, builtin);
    }
    doc
}

/// The names in each topic.
pub fn index(library: &Library) -> Doc {
    let mut table = Table::new(["Topic", "Blocks and functions"]);
    for topic in library.topics() {
        let mut names: Vec<String> = topic
            .blocks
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
        "`help(minimize)` shows one entry. `explain` before a call shows its working. \
         `help(functions)`, `help(for)` and `help(if)` tell how to write your own.",
    ));
    doc
}

/// Every entry, topic by topic.
pub fn reference(library: &Library) -> Doc {
    let mut doc = Doc::new();
    for topic in library.topics() {
        doc.title(topic.title);
        for kind in topic.blocks {
            notation_entry(&mut doc, kind);
        }
        for builtin in topic.builtins {
            builtin_entry(&mut doc, builtin);
        }
    }
    doc
}
