//! Seeded random automata, for tests and practice.

use super::dfa::tabulate;
use super::{Dfa, Edge, Nfa};
use crate::{Alphabet, Budget, Error, Limit, Random, Result, StateId, StateNames};

/// Chances in a hundred. A state has two tries at a move on each symbol.
const CHANCE_OF_MOVE: usize = 35;
const CHANCE_OF_EPSILON_MOVE: usize = 20;
const CHANCE_OF_FINAL: usize = 35;

/// A complete DFA with states `q0`, `q1`, …, all reachable. If there are two or more, some are
/// final and some are not.
pub fn random_dfa(
    states: usize,
    alphabet: &Alphabet,
    random: &mut Random,
    budget: &Budget,
) -> Result<Dfa> {
    check_size(states, alphabet, budget)?;
    let mut table = tabulate(states, alphabet, budget, |_, _| {
        Some(StateId::new(random.below(states)))
    })?;
    // Each state in turn takes over one unused move of an earlier state.
    let mut unused = Vec::new();
    for state in 1..states {
        budget.tick()?;
        unused.extend((state - 1) * alphabet.len()..state * alphabet.len());
        table[unused.swap_remove(random.below(unused.len()))] = StateId::new(state);
    }
    let accepting = final_states(states, random);
    let names = StateNames::numbered(states);
    Ok(Dfa::from_table(
        alphabet.clone(),
        names,
        StateId::new(0),
        |state| accepting[state.index()],
        table,
    ))
}

/// An NFA with states `q0`, `q1`, …, all reachable, and about one move for each state and symbol.
/// With `epsilon`, about one state in three also has an ε-move.
pub fn random_nfa(
    states: usize,
    alphabet: &Alphabet,
    epsilon: bool,
    random: &mut Random,
    budget: &Budget,
) -> Result<Nfa> {
    check_size(states, alphabet, budget)?;
    let names = StateNames::numbered(states);
    let mut edges = Vec::new();
    for state in names.ids() {
        budget.tick()?;
        if state.index() > 0 {
            // A move from one of the two states before it makes it reachable.
            let from = StateId::new(state.index() - 1 - random.below(state.index().min(2)));
            edges.push(Edge {
                from,
                symbol: alphabet.ids().nth(random.below(alphabet.len())),
                to: state,
            });
        }
        for symbol in alphabet.ids().map(Some).chain(epsilon.then_some(None)) {
            for _ in 0..2 {
                let to = StateId::new(random.below(states));
                let chance = match symbol {
                    Some(_) => CHANCE_OF_MOVE,
                    None => CHANCE_OF_EPSILON_MOVE,
                };
                let is_epsilon_loop = symbol.is_none() && to == state;
                if random.chance(chance) && !is_epsilon_loop {
                    edges.push(Edge {
                        from: state,
                        symbol,
                        to,
                    });
                }
            }
        }
    }
    let accepting = final_states(states, random);
    let finals = names.ids().filter(|state| accepting[state.index()]);
    Nfa::build(
        alphabet.clone(),
        names,
        StateId::new(0),
        finals,
        edges,
        budget,
    )
}

fn check_size(states: usize, alphabet: &Alphabet, budget: &Budget) -> Result<()> {
    if states == 0 || alphabet.is_empty() {
        return Err(Error::new(
            "a random automaton needs at least one state and one symbol",
        ));
    }
    budget.check(Limit::States, states)?;
    budget.reserve(
        states
            .saturating_mul(alphabet.len())
            .saturating_mul(size_of::<Edge>()),
    )
}

fn final_states(states: usize, random: &mut Random) -> Vec<bool> {
    let mut accepting: Vec<bool> = (0..states)
        .map(|_| random.chance(CHANCE_OF_FINAL))
        .collect();
    let all_alike = accepting.iter().all(|&is_final| is_final == accepting[0]);
    if states > 1 && all_alike {
        let changed = random.below(states);
        accepting[changed] = !accepting[changed];
    }
    accepting
}
