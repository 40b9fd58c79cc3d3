//! Symbols, sentential forms and rules as text.

use deltahat_core::SymbolId;
use deltahat_core::grammar::{Grammar, Letter};
use deltahat_doc::{Doc, Equation, Table, Text, Tone, math, name, symbols, text};

use crate::machine::view::MOST_ROWS;

const LONGEST_FORM_SHOWN: usize = 80;
const MOST_ALTERNATIVES_SHOWN: usize = 60;
/// A longer line of alternatives is continued on the next.
const LINE_WIDTH: usize = 64;

pub fn letter(grammar: &Grammar, letter: impl Into<Letter>) -> Text {
    match letter.into() {
        Letter::Variable(variable) => name(grammar.name(variable)),
        Letter::Terminal(terminal) => Text::from(grammar.alphabet().symbol(terminal)),
    }
}

/// Whether a name needs no space beside it to be told from its neighbours.
pub(super) fn is_short(name: &str) -> bool {
    name.trim_end_matches('\'').chars().nth(1).is_none()
}

/// Whether its forms are written with spaces. A large grammar is judged by its first names.
pub(super) fn has_long_names(grammar: &Grammar) -> bool {
    let variables = grammar
        .variables()
        .map(Letter::from)
        .take(MOST_ALTERNATIVES_SHOWN);
    let terminals = grammar
        .alphabet()
        .ids()
        .map(Letter::from)
        .take(MOST_ALTERNATIVES_SHOWN);
    !variables
        .chain(terminals)
        .all(|one| is_short(grammar.name(one)))
}

/// Symbols side by side, or with spaces if `spaced`; ε if there are none.
pub(super) fn sequence(symbols: Vec<Text>, spaced: bool) -> Text {
    if symbols.is_empty() {
        math("ε")
    } else {
        Text::join(symbols, math(if spaced { " " } else { "" }))
    }
}

/// A sentential form, with the letters at `marked` in the accent colour. A long one is cut around
/// them.
pub(super) fn marked_form(
    grammar: &Grammar,
    letters: &[Letter],
    marked: std::ops::Range<usize>,
) -> Text {
    let from = marked
        .start
        .saturating_sub(LONGEST_FORM_SHOWN / 2)
        .min(letters.len().saturating_sub(LONGEST_FORM_SHOWN));
    let shown = from..letters.len().min(from + LONGEST_FORM_SHOWN);
    let spaced = has_long_names(grammar)
        || !letters[shown.clone()]
            .iter()
            .all(|&one| is_short(grammar.name(one)));
    let tone = |at| {
        if marked.contains(&at) {
            Tone::Accent
        } else {
            Tone::Normal
        }
    };
    let before = (from > 0).then(|| math("…"));
    let after = (shown.end < letters.len()).then(|| math("…"));
    let symbols = shown.map(|at| letter(grammar, letters[at]).toned(tone(at)));
    sequence(
        before.into_iter().chain(symbols).chain(after).collect(),
        spaced,
    )
}

/// A sentential form, or one side of a rule.
pub fn form(grammar: &Grammar, letters: &[Letter]) -> Text {
    marked_form(grammar, letters, 0..0)
}

/// `A → α`, for the rule with this index.
pub fn rule(grammar: &Grammar, index: usize) -> Text {
    let rule = &grammar.rules()[index];
    text![
        form(grammar, rule.left()),
        math(" → "),
        form(grammar, rule.right())
    ]
}

/// `left → a | b | c`, over as many lines as it needs.
pub(super) fn alternatives(
    left: Text,
    rights: impl IntoIterator<Item = Text>,
    left_out: usize,
) -> Vec<Equation> {
    let mut lines = vec![Equation::new(left, "→", "")];
    let mut width = 0;
    let more = (left_out > 0).then(|| format!("… ({left_out} more)").into());
    for right in rights.into_iter().chain(more) {
        let len = right.plain().chars().count() + 3;
        match lines.last_mut() {
            Some(line) if width == 0 => line.right = right,
            Some(line) if width + len <= LINE_WIDTH => line.right.push(text![math(" | "), right]),
            _ => {
                lines.push(Equation::new("", "|", right));
                width = 0;
            }
        }
        width += len;
    }
    lines
}

/// The rules, a line for each left side.
pub fn rules(grammar: &Grammar) -> Doc {
    let mut lines = Vec::new();
    let mut shown = 0;
    let mut doc = Doc::new();
    for group in grammar
        .rules()
        .chunk_by(|one, other| one.left() == other.left())
    {
        if lines.len() >= MOST_ROWS {
            break;
        }
        let rights = group
            .iter()
            .take(MOST_ALTERNATIVES_SHOWN)
            .map(|rule| form(grammar, rule.right()));
        let left_out = group.len().saturating_sub(MOST_ALTERNATIVES_SHOWN);
        lines.extend(alternatives(
            form(grammar, group[0].left()),
            rights,
            left_out,
        ));
        shown += group.len();
    }
    if lines.is_empty() {
        doc.paragraph("There are no rules, so the language is empty.");
    } else {
        doc.push(lines);
    }
    doc.left_out(grammar.rules().len().saturating_sub(shown), "rule");
    doc
}

/// A table of the first rows, which counts the rest and `more` besides.
pub(super) fn table<const COLUMNS: usize>(
    head: [&str; COLUMNS],
    mut rows: impl ExactSizeIterator<Item = [Text; COLUMNS]>,
    more: usize,
) -> Table {
    let mut table = Table::new(head);
    for row in rows.by_ref().take(MOST_ROWS) {
        table.row(row);
    }
    table.left_out = rows.len() + more;
    table
}

/// `a, b or c`, with `joint` before the last; a long list is cut short.
pub(super) fn listed(mut members: Vec<Text>, joint: &str) -> Text {
    const MOST_LISTED: usize = 12;
    if members.len() > MOST_LISTED {
        let more = members.split_off(MOST_LISTED - 1).len();
        members.push(format!("{more} others").into());
    }
    match members.pop() {
        Some(last) if !members.is_empty() => {
            text![Text::join(members, ", "), format!(" {joint} "), last]
        }
        last => last.unwrap_or_default(),
    }
}

/// The mark for the end of the input: `$`, unless that is a terminal.
pub fn end_mark(grammar: &Grammar) -> &'static str {
    ["$", "⊣", "#"]
        .into_iter()
        .find(|mark| grammar.alphabet().find(mark).is_none())
        .unwrap_or("<end>")
}

/// A terminal, or the end of the input.
pub(super) fn next_symbol(grammar: &Grammar, next: Option<SymbolId>) -> Text {
    next.map_or_else(
        || symbols(end_mark(grammar)),
        |terminal| letter(grammar, terminal),
    )
}
