//! Writes states, symbols and words so that they read back.

use std::borrow::Cow;
use std::fmt;

use super::spellings::twins;
use super::{Syntax, is_empty_set, is_epsilon, layouts, quote};
use crate::{StateId, StateNames, Symbol};

/// A symbol as a label, a column heading or an entry of a list.
pub(crate) fn symbol_text(symbol: &Symbol) -> Cow<'_, str> {
    let name = symbol.as_str();
    let is_sign = !symbol.is_long() && name.starts_with(|c| "#$+@&%!?.<>^~□␣⊔⊢⊣¢".contains(c));
    let is_heading = ["δ", "Δ", "delta", "state", "states", "out", "output"]
        .iter()
        .any(|w| w.eq_ignore_ascii_case(name));
    let is_alphabet = matches!(name, "Σ" | "Γ");
    if is_sign || (is_plain(name) && !is_epsilon(name) && !is_heading && !is_alphabet) {
        name.into()
    } else {
        quote(name).into()
    }
}

/// Symbols separated by commas, as a directive lists them.
pub(crate) fn symbol_list(symbols: &[Symbol]) -> String {
    symbol_texts(symbols).join(", ")
}

/// The texts of symbols that stand side by side. Among words, a bare `#` looks like a comment.
pub(crate) fn symbol_texts(symbols: &[Symbol]) -> Vec<Cow<'_, str>> {
    let has_words = symbols.iter().any(Symbol::is_long);
    let text = |symbol| match symbol_text(symbol) {
        hash if hash == "#" && has_words => quote(&hash).into(),
        other => other,
    };
    symbols.iter().map(text).collect()
}

/// A word for `Cursor::word`, where unquoted text is split into characters.
pub(crate) fn word_text(word: &[Symbol]) -> String {
    if word.is_empty() {
        return "ε".into();
    }
    let joined: String = word.iter().map(Symbol::as_str).collect();
    if word
        .iter()
        .all(|s| !s.is_long() && symbol_text(s) == s.as_str())
        && is_stable(&joined)
        && !is_epsilon(&joined)
    {
        return joined;
    }
    let pieces = word.iter().map(|s| {
        if s.is_long() {
            quote(s.as_str()).into()
        } else {
            symbol_text(s)
        }
    });
    pieces.collect::<Vec<_>>().join(" ")
}

/// Whether a name is letters, digits and final primes.
fn is_plain(name: &str) -> bool {
    let stem = name.trim_end_matches('\'');
    !stem.is_empty()
        && stem.chars().all(is_letter)
        && !is_empty_set(name)
        && !matches!(name, "Ø" | "ø")
        && is_stable(name)
}

/// Subscripts, superscripts and styled letters are left out, since pasted text has them rewritten.
fn is_letter(character: char) -> bool {
    let rewritten = matches!(
        character,
        '\u{aa}'..='\u{be}'
            | '\u{2b0}'..='\u{2ff}'
            | '\u{1d2c}'..='\u{1dbf}'
            | '\u{2070}'..='\u{218f}'
            | '\u{ff00}'..
    );
    character == '_' || (character.is_alphanumeric() && !rewritten)
}

/// Whether the text has no `q_0`, which would be read as `q0`.
fn is_stable(text: &str) -> bool {
    !text
        .split('_')
        .skip(1)
        .any(|after| after.starts_with(|c: char| c.is_ascii_digit() || c == '{'))
}

/// Whether the name is one bracketed group, properly nested.
fn brackets_match(name: &str) -> bool {
    let mut open = Vec::new();
    for (at, character) in name.char_indices() {
        match character {
            _ if at > 0 && open.is_empty() => return false,
            '(' => open.push(')'),
            '[' => open.push(']'),
            '{' => open.push('}'),
            ')' | ']' | '}' if open.pop() != Some(character) => return false,
            _ => {}
        }
    }
    open.is_empty()
}

impl Syntax {
    /// A state's name wherever it may stand: in a directive, a move or a table.
    pub fn state_text<'n>(&self, name: &'n str) -> Cow<'n, str> {
        let is_keyword = || {
            self.keywords()
                .flat_map(|k| k.split(' '))
                .any(|word| word.eq_ignore_ascii_case(name))
        };
        let is_bare = if name.starts_with(['(', '[', '{']) {
            name.chars().all(|c| is_letter(c) || "()[]{},∅".contains(c))
                && brackets_match(name)
                && (self.braces_name_states || !name.contains('{'))
                && is_stable(name)
                && name != "{}"
        } else {
            is_plain(name)
                && !is_keyword()
                && !matches!(name, "δ" | "Δ")
                && !name.eq_ignore_ascii_case("delta")
        };
        if is_bare {
            name.into()
        } else {
            quote(name).into()
        }
    }

    /// Writes the `states` line if it is needed, then `start`, any `accept` and any `layout`.
    /// `sources` are the states that the moves to be printed leave, in that order.
    pub fn write_states(
        &self,
        out: &mut impl fmt::Write,
        states: &StateNames,
        start: StateId,
        accepting: impl IntoIterator<Item = StateId>,
        sources: impl IntoIterator<Item = StateId>,
    ) -> fmt::Result {
        let accepting: Vec<StateId> = accepting.into_iter().collect();
        let list = |ids: &mut dyn Iterator<Item = StateId>| {
            ids.map(|state| self.state_text(states.get(state)))
                .collect::<Vec<_>>()
                .join(", ")
        };
        // The `states` line is needed unless reading the rest would meet every state, in order.
        let mut met = 0;
        let mut in_order = true;
        let sources = sources.into_iter().map(|state| (state, true));
        let directed = [&start].into_iter().chain(&accepting);
        for (state, is_source) in sources.chain(directed.map(|&state| (state, false))) {
            // A set that no move leaves would be taken for a list, or for another order of a known
            // set.
            in_order &= state.index() < met
                || (state.index() == met && (is_source || !states.get(state).starts_with('{')));
            met = met.max(state.index() + 1);
        }
        let names: Vec<&str> = states.ids().map(|state| states.get(state)).collect();
        if !in_order || met < states.len() || twins(&names).is_some() {
            writeln!(out, "states {}", list(&mut states.ids()))?;
        }
        writeln!(out, "start {}", self.state_text(states.get(start)))?;
        if !accepting.is_empty() {
            writeln!(out, "accept {}", list(&mut accepting.iter().copied()))?;
        }
        layouts::write(out, states, self)
    }
}
