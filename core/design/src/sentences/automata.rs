//! Operations on automata that give a minimal DFA, with no working.

use deltahat_core::finite::{self, Dfa, Nfa, Operation};
use deltahat_core::{Budget, ErrorKind, Language, Recorder, Result, StateId, StateNames};

/// `None` if the work met a limit, which only rules out one way of going on.
pub fn unless_too_large<T>(result: Result<T>) -> Result<Option<T>> {
    use deltahat_core::Limit::{Nesting, RegexSize, Search, States, Words};
    match result {
        Ok(value) => Ok(Some(value)),
        Err(error) => match error.kind {
            ErrorKind::Limit(Nesting | RegexSize | Search | States | Words) => Ok(None),
            _ => Err(error),
        },
    }
}

/// Complete, with its states q0, q1, … in the order of the first words that reach them.
pub fn minimal(language: &dyn Language, budget: &Budget) -> Result<Dfa> {
    let dfa = finite::complete(&language.to_dfa(budget)?, budget)?;
    let dfa = finite::minimize(&dfa, budget, &mut Recorder::off())?;
    let mut order = vec![dfa.start()];
    let mut numbers = vec![None; dfa.states().len()];
    numbers[dfa.start().index()] = Some(StateId::new(0));
    let mut explored = 0;
    while let Some(&state) = order.get(explored) {
        budget.tick()?;
        explored += 1;
        for edge in dfa.edges_from(state) {
            numbers[edge.to.index()].get_or_insert_with(|| {
                order.push(edge.to);
                StateId::new(order.len() - 1)
            });
        }
    }
    Dfa::new(
        dfa.alphabet().clone(),
        StateNames::numbered(order.len()),
        StateId::new(0),
        |state| dfa.is_accepting(order[state.index()]),
        |state, symbol| numbers[dfa.next(order[state.index()], symbol)?.index()],
    )
}

pub fn reversed(dfa: &Dfa, budget: &Budget) -> Result<Dfa> {
    let nfa = finite::reverse(&dfa.to_nfa(budget)?, budget, &mut Recorder::off())?;
    minimal(&nfa, budget)
}

pub fn minus(left: &Dfa, right: &Dfa, budget: &Budget) -> Result<Dfa> {
    let mut off = Recorder::off();
    let product = finite::product(left, right, Operation::Difference, budget, &mut off)?;
    minimal(&product, budget)
}

pub fn concat(left: &Dfa, right: &Dfa, budget: &Budget) -> Result<Dfa> {
    let left = left.to_nfa(budget)?;
    let right = right.to_nfa(budget)?;
    minimal(
        &finite::concat(&left, &right, budget, &mut Recorder::off())?,
        budget,
    )
}

/// The words of `length` symbols, over the alphabet of `like`.
pub fn of_length(length: usize, like: &Dfa) -> Result<Dfa> {
    Dfa::new(
        like.alphabet().clone(),
        StateNames::numbered(length + 2),
        StateId::new(0),
        |state| state.index() == length,
        |state, _| Some(StateId::new(state.index().min(length) + 1)),
    )
}

/// The words that are accepted from `state`.
pub fn onward_from(nfa: &Nfa, state: StateId, budget: &Budget) -> Result<Dfa> {
    let alphabet = nfa.alphabet().clone();
    let edges = nfa.edges().to_vec();
    let moved = Nfa::new(
        alphabet,
        nfa.states().clone(),
        state,
        nfa.accepting(),
        edges,
    )?;
    minimal(&moved, budget)
}

pub fn is_within(small: &Dfa, large: &Dfa, budget: &Budget) -> Result<bool> {
    let mut off = Recorder::off();
    Ok(finite::search_pairs(small, large, Operation::Difference, budget, &mut off)?.is_none())
}

/// In a minimal DFA, whether nothing is accepted from `state`.
pub fn is_dead(dfa: &Dfa, state: StateId) -> bool {
    !dfa.is_accepting(state) && dfa.edges_from(state).all(|edge| edge.to == state)
}
