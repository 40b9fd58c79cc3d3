//! The minimal DFA of an NFA that has many useless or like states.
//!
//! A description's NFA goes on tracking x long after x has been read, so it holds many copies of
//! what follows, some of which can never accept. The subset construction is exponential in all of
//! them, so they are removed first.

use hashbrown::HashMap;

use crate::finite::{self, Dfa, Edge, Nfa};
use crate::language::listing::attempt;
use crate::{Budget, Language, Limit, Recorder, Result, StateId, StateNames};

/// With so few subsets, there is nothing to gain.
const FEW_SUBSETS: usize = 2_000;
/// Merging takes quadratic time at worst.
const MOST_STATES_TO_MERGE: usize = 3_000;

/// Complete, with its states numbered in the order of the first words that reach them.
pub fn minimal(nfa: &Nfa, budget: &Budget) -> Result<Dfa> {
    let dfa = match attempt(nfa.to_dfa(&budget.narrowed(Limit::States, FEW_SUBSETS)))? {
        Some(dfa) => dfa,
        None => reduced(nfa, budget)?.to_dfa(budget)?,
    };
    let dfa = finite::complete(&dfa, budget)?;
    let dfa = finite::minimize(&dfa, budget, &mut Recorder::off())?;
    renumbered(&dfa, budget)
}

/// Without the moves to states that cannot accept, and with like states merged.
fn reduced(nfa: &Nfa, budget: &Budget) -> Result<Nfa> {
    let live = finite::live_states(nfa, budget)?;
    let groups = if live.len() <= MOST_STATES_TO_MERGE {
        like_states(nfa, &live, budget)?
    } else {
        (0..live.len()).collect()
    };
    let merged = |state: StateId| StateId::new(groups[state.index()]);
    let useful = nfa.edges().iter().filter(|edge| live[edge.to.index()]);
    let edges = useful.map(|edge| Edge {
        from: merged(edge.from),
        symbol: edge.symbol,
        to: merged(edge.to),
    });
    Nfa::build(
        nfa.alphabet().clone(),
        StateNames::numbered(live.len()),
        merged(nfa.start()),
        nfa.accepting().map(merged).collect::<Vec<_>>(),
        edges.collect::<Vec<_>>(),
        budget,
    )
}

/// A group for each state. As in minimising a DFA, groups are split until the states of each have
/// the same moves into the same groups.
fn like_states(nfa: &Nfa, live: &[bool], budget: &Budget) -> Result<Vec<usize>> {
    let states = || nfa.states().ids();
    let mut groups: Vec<usize> = states()
        .map(|state| nfa.is_accepting(state).into())
        .collect();
    let mut count = 0;
    loop {
        let mut numbers = HashMap::new();
        let mut finer = Vec::new();
        for state in states() {
            budget.tick()?;
            let useful = nfa
                .edges_from(state)
                .iter()
                .filter(|edge| live[edge.to.index()]);
            let mut moves: Vec<_> = useful
                .map(|edge| (edge.symbol, groups[edge.to.index()]))
                .collect();
            moves.sort_unstable();
            moves.dedup();
            let fresh = numbers.len();
            finer.push(
                *numbers
                    .entry((groups[state.index()], moves))
                    .or_insert(fresh),
            );
        }
        if numbers.len() == count {
            return Ok(finer);
        }
        count = numbers.len();
        groups = finer;
    }
}

/// With its states in the order in which a breadth-first search meets them.
fn renumbered(dfa: &Dfa, budget: &Budget) -> Result<Dfa> {
    let mut order = vec![dfa.start()];
    let mut numbers = vec![None; dfa.states().len()];
    numbers[dfa.start().index()] = Some(StateId::new(0));
    for at in 0..dfa.states().len() {
        budget.tick()?;
        for edge in dfa.edges_from(order[at]) {
            if numbers[edge.to.index()].is_none() {
                numbers[edge.to.index()] = Some(StateId::new(order.len()));
                order.push(edge.to);
            }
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
