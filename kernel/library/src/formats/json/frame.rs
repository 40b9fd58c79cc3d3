//! The keys that the JSON of every machine has.

use deltahat_core::{Alphabet, Budget, Limit, Result, StateId, StateNames, Symbol, SymbolId};
use serde_json::{Value as Json, json};

use super::fields::{Fields, States, names};

/// A machine being written.
pub struct Frame<'a> {
    pub keyword: &'a str,
    pub states: &'a StateNames,
    pub start: StateId,
    pub alphabet: &'a Alphabet,
}

impl Frame<'_> {
    pub fn around(&self, transitions: impl Iterator<Item = Json>, budget: &Budget) -> Result<Json> {
        let states = self.states;
        let mut keys = json!({
            "kind": self.keyword,
            "states": those(states, |_| true),
            "alphabet": names(self.alphabet.symbols()),
            "start": states.get(self.start),
        });
        super::layout::write(states, &mut keys);
        let mut listed = Vec::new();
        for transition in transitions {
            budget.check(Limit::Rules, listed.len())?;
            listed.push(transition);
        }
        keys["transitions"] = listed.into();
        Ok(keys)
    }

    /// Every state with every symbol.
    pub fn cells(&self) -> impl Iterator<Item = (StateId, SymbolId)> {
        self.states
            .ids()
            .flat_map(|state| self.alphabet.ids().map(move |symbol| (state, symbol)))
    }
}

pub fn arrow(states: &StateNames, from: StateId, read: Option<&Symbol>, to: StateId) -> Json {
    json!({ "from": states.get(from), "read": read.map(Symbol::as_str), "to": states.get(to) })
}

/// The names of the states that pass `test`.
pub fn those(states: &StateNames, test: impl Fn(StateId) -> bool) -> Json {
    states
        .ids()
        .filter(|&state| test(state))
        .map(|state| states.get(state))
        .collect()
}

/// A machine being read, before its labels are.
pub struct Skeleton<'a> {
    pub fields: Fields<'a>,
    pub states: States,
    pub start: StateId,
    pub arrows: Vec<Arrow<'a>>,
}

pub struct Arrow<'a> {
    pub from: StateId,
    pub to: StateId,
    pub keys: Fields<'a>,
}

impl<'a> Skeleton<'a> {
    pub fn read(fields: Fields<'a>, budget: &Budget) -> Result<Self> {
        let states = States::new(fields)?;
        let mut arrows = Vec::new();
        for keys in fields.list("transitions")?.iter().map(Fields) {
            budget.check(Limit::Rules, arrows.len())?;
            let from = states.one(keys, "from")?;
            let to = states.one(keys, "to")?;
            arrows.push(Arrow { from, to, keys });
        }
        let start = states.one(fields, "start")?;
        Ok(Self {
            fields,
            states,
            start,
            arrows,
        })
    }

    pub fn finals(&self) -> Result<Vec<StateId>> {
        self.states.several(self.fields, "accept")
    }
}
