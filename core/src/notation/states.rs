//! The states that a machine's text names.

use std::collections::HashMap;

use super::spellings::twins;
use super::{Cursor, Name};
use crate::{Error, Result, Span, StateId, StateNames, Warning};

/// Numbers states as they are met, and notices the names that look like slips.
#[derive(Debug, Default)]
pub(crate) struct StateTable {
    ids: HashMap<String, StateId>,
    /// States named by sets, under their sorted members, so that `{q1,q0}` finds `{q0,q1}`.
    sets: HashMap<Vec<String>, StateId>,
    entries: Vec<Entry>,
    /// The names that stand for others, as `q_f` may for `qf`.
    respellings: HashMap<String, String>,
    /// Whether a `states` line has listed them all.
    closed: bool,
}

#[derive(Debug)]
struct Entry {
    name: String,
    first_seen: Span,
    used: bool,
}

impl StateTable {
    /// Reads a state's name and gives its id.
    pub fn read(&mut self, cursor: &mut Cursor) -> Result<StateId> {
        self.id(&cursor.state()?)
    }

    /// The id of a state, which is added if it is new.
    pub fn id(&mut self, name: &Name) -> Result<StateId> {
        let id = self.mention(name)?;
        self.entries[id.index()].used = true;
        Ok(id)
    }

    /// The state that goes by this name, if there is one yet.
    pub fn find(&self, name: &Name) -> Option<StateId> {
        self.ids
            .get(self.spelling(name))
            .or_else(|| self.sets.get(&members(name)?))
            .copied()
    }

    pub fn name(&self, state: StateId) -> &str {
        &self.entries[state.index()].name
    }

    /// Where the state was first named.
    pub fn span(&self, state: StateId) -> Span {
        self.entries[state.index()].first_seen.clone()
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    /// The names so far, in the order of their ids.
    pub fn names(&self) -> StateNames {
        StateNames::listed(self.entries.iter().map(|entry| entry.name.as_str()))
    }

    /// Like [`id`](Self::id), for a mention that does not connect the state to the others.
    pub(super) fn mention(&mut self, name: &Name) -> Result<StateId> {
        match self.find(name) {
            Some(id) => Ok(id),
            None => self.add(name, false),
        }
    }

    /// Like [`id`](Self::id), for a name that introduces a state and so is taken letter for letter.
    pub(super) fn define(&mut self, name: &Name) -> Result<StateId> {
        match self.ids.get(self.spelling(name)) {
            Some(&id) => Ok(id),
            None if self.closed => self.id(name),
            None => self.add(name, true),
        }
    }

    pub(super) fn respell(&mut self, respellings: HashMap<String, String>) {
        self.respellings = respellings;
    }

    fn spelling<'n>(&'n self, name: &'n Name) -> &'n str {
        let respelt = self.respellings.get(&name.text).filter(|_| !name.quoted);
        respelt.unwrap_or(&name.text)
    }

    /// A warning if two states, which no `states` line lists, look like one name spelt two ways.
    pub(super) fn look_alike(&self) -> Option<Warning> {
        let names: Vec<&str> = self.entries.iter().map(|entry| &*entry.name).collect();
        let (first, second) = twins(&names).filter(|_| !self.closed)?;
        let message = format!(
            "{} and {} are read as two states. If they are one, spell them alike; if not, list \
             them in a `states` line.",
            names[first], names[second]
        );
        Some(Warning::new(
            message,
            Some(self.entries[second].first_seen.clone()),
        ))
    }

    pub(super) fn close(&mut self) {
        self.closed = true;
    }

    pub(super) fn unused(&self) -> impl Iterator<Item = Warning> {
        self.entries
            .iter()
            .filter(|entry| !entry.used)
            .map(|entry| {
                let message = format!(
                    "No move enters or leaves the state {}. Check its spelling.",
                    entry.name
                );
                Warning::new(message, Some(entry.first_seen.clone()))
            })
    }

    fn add(&mut self, name: &Name, used: bool) -> Result<StateId> {
        if self.closed {
            return Err(Error::new(format!(
                "the state {} is not in the `states` line",
                name.text
            ))
            .at(name.span.clone())
            .with_hint("check its spelling, or add it there"));
        }
        if !name.quoted && name.text.ends_with('.') {
            return Err(Error::new(format!(
                "the name of the state {} ends in a full stop",
                name.text
            ))
            .at(name.span.clone())
            .with_hint(format!("leave it out, or quote the name: '{}'", name.text)));
        }
        let id = StateId::new(self.entries.len());
        let text = self.spelling(name).to_owned();
        self.ids.insert(text.clone(), id);
        if let Some(members) = members(name) {
            self.sets.entry(members).or_insert(id);
        }
        self.entries.push(Entry {
            name: text,
            first_seen: name.span.clone(),
            used,
        });
        Ok(id)
    }
}

fn members(name: &Name) -> Option<Vec<String>> {
    let inside = name.text.strip_prefix('{')?.strip_suffix('}')?;
    if name.quoted || inside.contains(['{', '(', '[']) {
        return None;
    }
    let mut members: Vec<String> = inside.split(',').map(String::from).collect();
    members.sort_unstable();
    Some(members)
}
