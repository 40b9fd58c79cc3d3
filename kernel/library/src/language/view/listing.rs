//! Lists of words.

use deltahat_core::{Alphabet, Class, Word};
use deltahat_doc::{Doc, Table, Text, math, text};

use crate::machine::view::MOST_ROWS;

const WORDS_IN_A_ROW: usize = 16;

/// At most `most` words, then `…` if `total` is more; `none` if there are none.
pub fn some_words(words: &[Word], most: usize, total: usize) -> Text {
    if total == 0 {
        return "none".into();
    }
    let more = (total > most.min(words.len())).then(|| math("…"));
    Text::join(
        words.iter().take(most).map(Text::from).chain(more),
        math(", "),
    )
}

/// The working of a list: where the words come from, and those of each length.
pub fn by_length(
    language: &Text,
    class: Class,
    alphabet: &Alphabet,
    words: &[Word],
    max_len: usize,
) -> Doc {
    let mut doc = Doc::new();
    doc.title(text!["The words of ", language, " up to length ", max_len]);
    let source = match class {
        Class::Regular => "Each is the label of a path from the start state to a final state.",
        Class::ContextFree => {
            "Each is derived from the start symbol, and no longer word is followed up."
        }
        _ => "Each is tested against the definition.",
    };
    doc.paragraph(text![
        "Take the words over ",
        alphabet,
        " by length, then in alphabetical order. ",
        source
    ]);
    let mut table = Table::new(["Length", "How many", "Words"]).with_row_heads();
    let groups = words.chunk_by(|one, other| one.len() == other.len());
    table.left_out = groups.clone().count().saturating_sub(MOST_ROWS);
    for group in groups.take(MOST_ROWS) {
        table.row([
            group[0].len().into(),
            group.len().into(),
            some_words(group, WORDS_IN_A_ROW, group.len()),
        ]);
    }
    if words.is_empty() {
        doc.paragraph("No word of these lengths belongs.");
    } else {
        doc.push(table);
    }
    doc
}
