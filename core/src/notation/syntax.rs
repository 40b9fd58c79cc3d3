//! The directives of a machine's text, common and particular.

use super::Cursor;

/// What is particular to one kind of machine.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Syntax {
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

    /// `Q = {…}`, `Σ = {…}`, `Γ = {…}` or `F = {…}`, as a blackboard has them.
    fn tuple_part<'a>(&self, whole: Cursor<'a>) -> Option<Directive<'a>> {
        let gamma = self
            .directives
            .iter()
            .find(|keyword| keyword.ends_with(" alphabet"))
            .copied();
        let mut value = whole;
        let signs = [
            ("Q", Some("states")),
            ("Σ", Some("alphabet")),
            ("F", Some("accept")),
            ("Γ", gamma),
        ];
        let keyword = signs.into_iter().find(|(sign, _)| value.eat(sign))?.1?;
        (value.eat("=") && value.rest().starts_with(['{', '∅'])).then_some(Directive {
            keyword,
            value,
            whole,
        })
    }

    pub(super) fn directive<'a>(&self, whole: Cursor<'a>) -> Option<Directive<'a>> {
        if let Some(part) = self.tuple_part(whole) {
            return Some(part);
        }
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
