//! The directives of a machine's text, common and particular.

use super::Cursor;

/// The kinds of machine whose tuples and tables differ.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Family {
    Dfa,
    Nfa,
    Moore,
    Mealy,
    /// With a stack or a queue.
    Pushdown,
    Turing,
}

/// What is particular to one kind of machine.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Syntax {
    pub family: Family,
    /// Its own directives, in lower case. One may have several words, and then goes before any
    /// that it starts with; all are tried before the common ones, so `accept by` can be one.
    pub directives: &'static [&'static str],
    /// Headings of a last table column that says something about the state, such as `out`.
    pub state_columns: &'static [&'static str],
    /// Whether `{p,q}` is one state's name, and not a set of two states.
    pub braces_name_states: bool,
    /// A move as an arrow, for hints: `q0 -> q1 : a`.
    pub example: &'static str,
}

/// One of a kind's own directives.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Directive<'a> {
    /// As it is spelt in [`Syntax::directives`].
    pub keyword: &'static str,
    /// What follows the keyword and any `:` or `=`.
    pub value: Cursor<'a>,
    /// The whole directive.
    pub whole: Cursor<'a>,
}

pub(super) const START: [&str; 4] = ["start state", "initial state", "start", "initial"];
pub(super) const ACCEPT: [&str; 9] = [
    "accept states",
    "accept state",
    "accepting states",
    "accepting state",
    "final states",
    "final state",
    "accept",
    "accepting",
    "final",
];
pub(super) const ALPHABET: [&str; 2] = ["input alphabet", "alphabet"];
pub(super) const STATES: [&str; 1] = ["states"];

// The keywords of directives that only a tuple can give.
pub(crate) const EMPTY_STORE: &str = "empty store";
pub(crate) const HALTING: &str = "halting states";
pub(crate) const LEFT_MARKER: &str = "left marker";
pub(crate) const RIGHT_MARKER: &str = "right marker";

/// Whether every kind of machine has this directive.
pub(super) fn is_common(keyword: &str) -> bool {
    let lists: [&[&str]; 4] = [&START, &ACCEPT, &ALPHABET, &STATES];
    lists.iter().any(|list| list.contains(&keyword))
}

impl Syntax {
    pub(super) fn keywords(&self) -> impl Iterator<Item = &'static str> {
        self.directives
            .iter()
            .chain(&START)
            .chain(&ACCEPT)
            .chain(&ALPHABET)
            .chain(&STATES)
            .copied()
    }

    pub(super) fn directive<'a>(&self, whole: Cursor<'a>) -> Option<Directive<'a>> {
        self.keywords().find_map(|keyword| {
            let mut value = whole;
            if !value.eat_keyword(keyword)
                || (value.rest().starts_with('*') && !self.takes_symbols(keyword))
            {
                return None;
            }
            // In `alphabet =, +` and `blank =` the sign is a symbol.
            let mut after = value;
            if (after.eat(":") || after.eat("=")) && !after.rest().starts_with(',') {
                value = if after.is_at_end() && self.takes_symbols(keyword) {
                    value
                } else {
                    after
                };
            }
            let names_a_state =
                keyword.ends_with(" state") && (value.is_at_end() || value.rest().starts_with(','));
            (!names_a_state).then_some(Directive {
                keyword,
                value,
                whole,
            })
        })
    }

    fn takes_symbols(&self, keyword: &str) -> bool {
        ALPHABET.contains(&keyword) || self.directives.contains(&keyword)
    }
}
