//! Puts a PDA together move by move, and records what each move is for.

use std::hash::Hash;

use hashbrown::HashMap;

use super::{Acceptance, Move, Pda};
use crate::{Alphabet, Budget, Limit, Recorder, Result, StateId, StateNames, Symbol};

/// A step of a construction: one move of the machine that it builds.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct AddedMove {
    /// The part of the construction that calls for it.
    pub purpose: Purpose,
    /// The move, with the states of the new machine.
    pub added: Move,
}

/// The parts that constructions of PDAs are made of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Purpose {
    /// Sets up the stack and enters the machine proper.
    Start,
    /// Does what a move of the given machine does.
    Simulate,
    /// Replaces a variable by the right side of one of its rules.
    Expand,
    /// Pops a terminal against the input.
    Match,
    /// Loads symbols into the state.
    Load,
    /// Notices that the moment to accept or to reject has come.
    Finish,
    /// Empties the stack.
    Drain,
    /// Joins two machines, or a machine's end to its start.
    Link,
    /// Replaces a missing move or an endless loop by a move to a dead state.
    Escape,
}

pub(super) struct Builder<'a> {
    names: Vec<String>,
    /// The states of each machine that was copied, and the number of the first.
    copies: Vec<(StateNames, usize)>,
    moves: Vec<Move>,
    budget: &'a Budget,
    recorder: &'a mut Recorder<AddedMove>,
}

impl<'a> Builder<'a> {
    pub fn new(budget: &'a Budget, recorder: &'a mut Recorder<AddedMove>) -> Self {
        Self {
            names: Vec::new(),
            copies: Vec::new(),
            moves: Vec::new(),
            budget,
            recorder,
        }
    }

    pub fn state(&mut self, name: impl Into<String>) -> StateId {
        self.names.push(name.into());
        StateId::new(self.names.len() - 1)
    }

    /// A new state whose name is `base`, primed until none of `machines` has it.
    pub fn fresh_state(&mut self, base: &str, machines: &[&Pda]) -> StateId {
        self.state(fresh(base, |name| {
            machines.iter().any(|pda| pda.states().find(name).is_some())
        }))
    }

    /// Adds the states of `pda`, and gives the map to their new ids.
    pub fn states_of(&mut self, pda: &Pda) -> impl Fn(StateId) -> StateId + Copy + use<> {
        let offset = self.names.len();
        self.copies.push((pda.states().clone(), offset));
        self.names.extend(
            pda.states()
                .ids()
                .map(|state| pda.states().get(state).to_owned()),
        );
        move |state| StateId::new(offset + state.index())
    }

    /// Adds the moves of `pda`, between the states that `renumber` gives.
    pub fn simulate(&mut self, pda: &Pda, renumber: impl Fn(StateId) -> StateId) -> Result<()> {
        let copy = |step: &Move| step.between(renumber(step.from), renumber(step.to));
        pda.moves()
            .iter()
            .try_for_each(|step| self.add(Purpose::Simulate, copy(step)))
    }

    /// Adds a move that reads nothing.
    pub fn silent(
        &mut self,
        purpose: Purpose,
        from: StateId,
        pop: &[Symbol],
        to: StateId,
        push: &[Symbol],
    ) -> Result<()> {
        self.add(purpose, Move::new(from, None, pop, to, push))
    }

    pub fn add(&mut self, purpose: Purpose, added: Move) -> Result<()> {
        self.budget.check(Limit::States, self.names.len())?;
        self.budget.check(Limit::Rules, self.moves.len() + 1)?;
        self.recorder.record(|| AddedMove {
            purpose,
            added: added.clone(),
        });
        self.moves.push(added);
        Ok(())
    }

    /// The machine, which starts in the first state that was added.
    pub fn finish(
        self,
        alphabet: &Alphabet,
        bottom: Option<Symbol>,
        acceptance: Acceptance,
    ) -> Result<Pda> {
        let mut names = StateNames::listed(self.names);
        // A machine that is built round one other is drawn as that was.
        if let [(old, offset)] = &self.copies[..] {
            names = names.laid_out_as(old, |state| Some(StateId::new(offset + state.index())));
        }
        let pda = Pda::new(names, StateId::new(0), bottom, acceptance, self.moves)?;
        Ok(pda.widened(alphabet, &Alphabet::default()))
    }
}

/// The states of a construction that builds only what its start reaches.
pub(super) struct Reached<Key> {
    ids: HashMap<Key, StateId>,
    keys: Vec<(Key, StateId)>,
    visited: usize,
}

impl<Key: Clone + Eq + Hash> Reached<Key> {
    pub fn new() -> Self {
        Self {
            ids: HashMap::new(),
            keys: Vec::new(),
            visited: 0,
        }
    }

    pub fn state(
        &mut self,
        builder: &mut Builder,
        key: Key,
        name: impl FnOnce(&Key) -> String,
    ) -> StateId {
        *self.ids.entry(key).or_insert_with_key(|key| {
            let state = builder.state(name(key));
            self.keys.push((key.clone(), state));
            state
        })
    }

    /// The next state whose moves are still to be built.
    pub fn visit(&mut self) -> Option<(Key, StateId)> {
        let next = self.keys.get(self.visited)?.clone();
        self.visited += 1;
        Some(next)
    }

    pub fn those(&self, test: impl Fn(&Key) -> bool) -> Vec<StateId> {
        self.keys
            .iter()
            .filter(|(key, _)| test(key))
            .map(|&(_, state)| state)
            .collect()
    }
}

/// `base` with as many primes as make it new.
pub(super) fn fresh(base: &str, is_taken: impl Fn(&str) -> bool) -> String {
    let mut name = base.to_owned();
    while is_taken(&name) {
        name.push('\'');
    }
    name
}

/// A stack symbol that none of `machines` uses.
pub(super) fn marker(machines: &[&Pda]) -> Symbol {
    Symbol::new(&fresh("X0", |name| {
        machines
            .iter()
            .any(|pda| pda.stack_alphabet().find(name).is_some())
    }))
}
