//! The regular languages that are parts of a design.

use std::collections::BTreeSet;
use std::sync::Arc;

use deltahat_core::finite::{self, Dfa};
use deltahat_core::regex::{self, Regex};
use deltahat_core::{
    Alphabet, Budget, Language, Limit, Recorder, Result, StateId, StateNames, Symbol,
};

use super::agenda::Agenda;

/// Beyond these, an expression says less than the automaton does.
const MOST_STATES_AS_REGEX: usize = 8;
const LARGEST_REGEX: usize = 32;

pub type States = BTreeSet<StateId>;

/// The words that take a DFA from one state to any of some others.
#[derive(Clone, Debug)]
pub struct Paths {
    /// The automaton.
    pub dfa: Arc<Dfa>,
    /// Where the words start.
    pub from: StateId,
    /// Where they may end.
    pub to: BTreeSet<StateId>,
}

impl Paths {
    pub(super) fn new(dfa: &Arc<Dfa>, from: StateId, to: States) -> Self {
        Self {
            dfa: dfa.clone(),
            from,
            to,
        }
    }

    /// The words that `dfa` accepts from `state`.
    pub(super) fn onward(dfa: &Arc<Dfa>, state: StateId) -> Self {
        Self::new(dfa, state, dfa.accepting().collect())
    }

    /// The words that lead to `state`, unless there is no other state.
    pub(super) fn reaching(dfa: &Arc<Dfa>, state: StateId) -> Option<Self> {
        (dfa.states().len() > 1).then(|| Self::new(dfa, dfa.start(), [state].into()))
    }

    /// The smallest DFA for them.
    pub fn to_dfa(&self, budget: &Budget) -> Result<Arc<Dfa>> {
        let next = |&state: &StateId, symbol: &Symbol| step(&self.dfa, state, symbol);
        explore(
            self.dfa.alphabet(),
            self.from,
            next,
            |state| self.to.contains(state),
            budget,
        )
    }

    /// An expression for them, if a short one is found.
    pub fn short_regex(&self, budget: &Budget) -> Result<Option<Regex>> {
        let dfa = self.to_dfa(budget)?;
        let is_chain = dfa.edges().count() <= dfa.states().len() + 2;
        let most = if is_chain {
            LARGEST_REGEX
        } else {
            MOST_STATES_AS_REGEX
        };
        if dfa.states().len() > most {
            return Ok(None);
        }
        let nfa = dfa.to_nfa(budget)?;
        let found = regex::eliminate_states(&nfa, &[], budget, &mut Recorder::off())?;
        let found = regex::shorter_regex(&nfa, &found, budget)?.unwrap_or(found);
        Ok((found.term().size() <= LARGEST_REGEX).then_some(found))
    }
}

pub fn step(dfa: &Dfa, state: StateId, symbol: &Symbol) -> Option<StateId> {
    dfa.next(state, dfa.alphabet().id(symbol)?)
}

/// The moves that leave `state`.
pub fn arrows(dfa: &Dfa, state: StateId) -> impl Iterator<Item = (&Symbol, StateId)> {
    let symbols = dfa.alphabet().symbols().iter();
    symbols.filter_map(move |symbol| Some((symbol, step(dfa, state, symbol)?)))
}

/// The states from which `symbol` leads into `targets`.
pub fn before(dfa: &Dfa, symbol: &Symbol, targets: &States) -> States {
    let leads_in =
        |&state: &StateId| step(dfa, state, symbol).is_some_and(|to| targets.contains(&to));
    dfa.states().ids().filter(leads_in).collect()
}

pub fn is_empty(dfa: &Dfa) -> bool {
    dfa.accepting().next().is_none()
}

/// The smallest DFA for the language of `dfa`. It has no dead state, and its states are numbered
/// as they are reached, so equal languages give equal DFAs.
pub fn reduced(dfa: &Dfa, budget: &Budget) -> Result<Arc<Dfa>> {
    let minimal = finite::minimize(
        &finite::complete(dfa, budget)?,
        budget,
        &mut Recorder::off(),
    )?;
    let live = finite::trim_dfa(&minimal, budget)?;
    let next =
        |&state: &StateId, symbol: &Symbol| step(&live, state, symbol).filter(|_| !is_empty(&live));
    let accepts = |&state: &StateId| live.is_accepting(state);
    reachable(live.alphabet(), live.start(), next, accepts, budget).map(Arc::new)
}

/// The smallest DFA that behaves as `next` and `accepts` say.
pub fn explore<Key: Clone + Ord>(
    alphabet: &Alphabet,
    start: Key,
    next: impl Fn(&Key, &Symbol) -> Option<Key>,
    accepts: impl Fn(&Key) -> bool,
    budget: &Budget,
) -> Result<Arc<Dfa>> {
    reduced(&reachable(alphabet, start, next, accepts, budget)?, budget)
}

fn reachable<Key: Clone + Ord>(
    alphabet: &Alphabet,
    start: Key,
    next: impl Fn(&Key, &Symbol) -> Option<Key>,
    accepts: impl Fn(&Key) -> bool,
    budget: &Budget,
) -> Result<Dfa> {
    let mut rows: Vec<(bool, Vec<Option<StateId>>)> = Vec::new();
    let mut agenda = Agenda::new();
    agenda.place(start, &mut rows);
    while let Some((key, state)) = agenda.take() {
        budget.check(Limit::States, rows.len())?;
        let mut targets = Vec::new();
        for symbol in alphabet.symbols() {
            let target = next(&key, symbol).map(|target| agenda.place(target, &mut rows));
            targets.push(target.map(StateId::new));
        }
        rows[state] = (accepts(&key), targets);
    }
    Dfa::new(
        alphabet.clone(),
        StateNames::numbered(rows.len()),
        StateId::new(0),
        |state| rows[state.index()].0,
        |state, symbol| rows[state.index()].1[symbol.index()],
    )
}

pub fn reversed(dfa: &Dfa, budget: &Budget) -> Result<Arc<Dfa>> {
    let next = |states: &States, symbol: &Symbol| Some(before(dfa, symbol, states));
    let accepts = |states: &States| states.contains(&dfa.start());
    explore(
        dfa.alphabet(),
        dfa.accepting().collect(),
        next,
        accepts,
        budget,
    )
}
