//! The keys of one JSON object, with an error that names the key when one is wrong.

use std::collections::HashMap;

use deltahat_core::layout::Layout;
use deltahat_core::{Alphabet, Error, Result, StateId, StateNames, Symbol, Word};
use serde_json::Value as Json;

pub fn names(symbols: &[Symbol]) -> Json {
    symbols.iter().map(Symbol::as_str).collect()
}

#[derive(Clone, Copy)]
pub struct Fields<'a>(pub &'a Json);

impl<'a> Fields<'a> {
    fn wrong(self, key: &str, wanted: &str) -> Error {
        match self.0.get(key) {
            None => Error::new(format!("an object lacks \"{key}\", which must be {wanted}")),
            Some(_) => Error::new(format!("\"{key}\" must be {wanted}")),
        }
    }

    pub fn text(self, key: &str) -> Result<&'a str> {
        self.0[key]
            .as_str()
            .ok_or_else(|| self.wrong(key, "a string"))
    }

    pub fn count(self, key: &str) -> Result<Option<usize>> {
        let count = |json: &Json| {
            json.as_u64()
                .and_then(|count| count.try_into().ok())
                .ok_or_else(|| self.wrong(key, "a whole number"))
        };
        self.0.get(key).map(count).transpose()
    }

    pub fn list(self, key: &str) -> Result<&'a [Json]> {
        self.0[key]
            .as_array()
            .map(Vec::as_slice)
            .ok_or_else(|| self.wrong(key, "a list"))
    }

    /// A list of names, which is empty if the key is absent.
    pub fn symbols(self, key: &str) -> Result<Word> {
        if self.0[key].is_null() {
            Ok(Word::empty())
        } else {
            symbols(&self.0[key]).ok_or_else(|| self.wrong(key, "a list of names"))
        }
    }

    pub fn alphabet(self, key: &str) -> Result<Alphabet> {
        Ok(self.symbols(key)?.iter().cloned().collect())
    }

    /// A name, or `None` for `null`, `""` or an absent key.
    pub fn symbol(self, key: &str) -> Result<Option<Symbol>> {
        if self.0[key].is_null() {
            Ok(None)
        } else {
            Ok(Some(self.text(key)?)
                .filter(|name| !name.is_empty())
                .map(Symbol::new))
        }
    }
}

pub fn symbols(json: &Json) -> Option<Word> {
    json.as_array()?
        .iter()
        .map(|name| {
            name.as_str()
                .filter(|name| !name.is_empty())
                .map(Symbol::new)
        })
        .collect()
}

/// The `states` of a machine, with its `layout`.
pub struct States {
    pub names: StateNames,
    pub layout: Layout,
    ids: HashMap<Symbol, StateId>,
}

impl States {
    pub fn new(machine: Fields) -> Result<Self> {
        let listed = machine.symbols("states")?;
        let ids: HashMap<Symbol, StateId> = listed
            .iter()
            .cloned()
            .zip((0..).map(StateId::new))
            .collect();
        if ids.is_empty() || ids.len() < listed.len() {
            return Err(machine.wrong("states", "a list of one or more different names"));
        }
        let find = |name: &str| ids.get(&Symbol::new(name)).copied();
        let layout = super::layout::read(machine.0, listed.len(), find);
        Ok(Self {
            names: StateNames::listed(listed.iter().map(Symbol::as_str))
                .with_layout(layout.clone()),
            layout,
            ids,
        })
    }

    fn find(&self, name: &Symbol) -> Result<StateId> {
        self.ids
            .get(name)
            .copied()
            .ok_or_else(|| Error::new(format!("the state {name} is not in \"states\"")))
    }

    pub fn one(&self, fields: Fields, key: &str) -> Result<StateId> {
        self.find(&fields.text(key)?.into())
    }

    pub fn several(&self, fields: Fields, key: &str) -> Result<Vec<StateId>> {
        fields
            .symbols(key)?
            .iter()
            .map(|name| self.find(name))
            .collect()
    }
}
