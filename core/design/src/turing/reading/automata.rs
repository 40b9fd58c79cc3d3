//! DFAs that read kinds of cell: the symbol at position k stands for kind k.

use std::collections::HashMap;
use std::hash::Hash;

use deltahat_core::finite::{Dfa, minimize};
use deltahat_core::{Alphabet, Budget, Recorder, Result, StateId, StateNames, Symbol, SymbolId};

use crate::turing::draft::too_large;

const MOST_STATES: usize = 5_000;

/// The minimal complete DFA of the memories that `next` leads to from `start`.
pub fn explore<Memory: Clone + Eq + Hash>(
    kinds: usize,
    start: Memory,
    next: impl Fn(&Memory, usize) -> Memory,
    accepts: impl Fn(&Memory) -> bool,
    budget: &Budget,
) -> Result<Dfa> {
    let mut ids = HashMap::from([(start.clone(), StateId::new(0))]);
    let mut memories = vec![start];
    let mut rows: Vec<Vec<StateId>> = Vec::new();
    while let Some(memory) = memories.get(rows.len()).cloned() {
        budget.tick()?;
        if memories.len() > MOST_STATES {
            return Err(too_large());
        }
        let target = |kind| {
            *ids.entry(next(&memory, kind)).or_insert_with_key(|new| {
                memories.push(new.clone());
                StateId::new(memories.len() - 1)
            })
        };
        rows.push((0..kinds).map(target).collect());
    }
    // The zeros in front keep the symbols in the order of their kinds.
    let alphabet: Alphabet = (0..kinds)
        .map(|kind| Symbol::new(&format!("{kind:08}")))
        .collect();
    let dfa = Dfa::new(
        alphabet,
        StateNames::numbered(rows.len()),
        StateId::new(0),
        |state| accepts(&memories[state.index()]),
        |state, symbol| Some(rows[state.index()][symbol.index()]),
    )?;
    minimize(&dfa, budget, &mut Recorder::off())
}

/// Runs both, and accepts as `join` says.
pub fn joined(
    one: &Dfa,
    other: &Dfa,
    join: impl Fn(bool, bool) -> bool,
    budget: &Budget,
) -> Result<Dfa> {
    let step = |dfa: &Dfa, state, kind| dfa.next(state, SymbolId::new(kind)).unwrap_or(state);
    explore(
        one.alphabet().len(),
        (one.start(), other.start()),
        |&(left, right), kind| (step(one, left, kind), step(other, right, kind)),
        |&(left, right)| join(one.is_accepting(left), other.is_accepting(right)),
        budget,
    )
}

/// Runs `dfa` on the symbols that the kinds stand for. A kind without one is passed over.
pub fn lifted(dfa: &Dfa, symbols: &[Option<Symbol>], budget: &Budget) -> Result<Dfa> {
    let next = |state: &Option<StateId>, kind: usize| match &symbols[kind] {
        Some(symbol) => dfa.next((*state)?, dfa.alphabet().id(symbol)?),
        None => *state,
    };
    let accepts = |state: &Option<StateId>| state.is_some_and(|state| dfa.is_accepting(state));
    explore(symbols.len(), Some(dfa.start()), next, accepts, budget)
}

pub fn all_words(alphabet: Alphabet) -> Result<Dfa> {
    Dfa::new(
        alphabet,
        StateNames::numbered(1),
        StateId::new(0),
        |_| true,
        |state, _| Some(state),
    )
}
