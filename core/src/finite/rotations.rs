//! The rotations, or cyclic shifts, of the words of a regular language.

use std::collections::HashMap;

use super::{Edge, Nfa, live_states, names, trim_nfa};
use crate::{Budget, Limit, Result, StateId};

/// Which part of yx is being read.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Part {
    Y,
    X,
}

/// A state of the result, other than its start.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Guess {
    /// Where the old machine is.
    state: StateId,
    /// Where it is guessed to be between x and y.
    cut: StateId,
    part: Part,
}

/// The words yx such that xy is accepted.
///
/// The result guesses the state p that x leads to, reads y from p to a final state, and then reads
/// x from the start back to p. States that lead to no acceptance are left out.
pub fn rotations(nfa: &Nfa, budget: &Budget) -> Result<Nfa> {
    let start = StateId::new(0);
    // The start is state 0, so `guesses[i]` is state i + 1.
    let mut guesses = Vec::new();
    let mut ids = HashMap::new();
    let mut id_of = |guess: Guess, guesses: &mut Vec<Guess>| {
        *ids.entry(guess).or_insert_with(|| {
            guesses.push(guess);
            StateId::new(guesses.len())
        })
    };
    let mut edges = Vec::new();
    let mut link = |from, symbol, to| edges.push(Edge { from, symbol, to });

    let live = live_states(nfa, budget)?;
    for cut in nfa.states().ids().filter(|state| live[state.index()]) {
        budget.tick()?;
        let first = Guess {
            state: cut,
            cut,
            part: Part::Y,
        };
        link(start, None, id_of(first, &mut guesses));
    }
    let mut accepting = Vec::new();
    let mut done = 0;
    while let Some(&guess) = guesses.get(done) {
        budget.check(Limit::States, guesses.len())?;
        done += 1;
        let from = StateId::new(done);
        for edge in nfa.edges_from(guess.state) {
            let moved = Guess {
                state: edge.to,
                ..guess
            };
            link(from, edge.symbol, id_of(moved, &mut guesses));
        }
        if guess.part == Part::Y && nfa.is_accepting(guess.state) {
            let restarted = Guess {
                state: nfa.start(),
                part: Part::X,
                ..guess
            };
            link(from, None, id_of(restarted, &mut guesses));
        }
        if guess.part == Part::X && guess.state == guess.cut {
            accepting.push(from);
        }
    }

    let old_names = nfa.states().clone();
    let names = names::derived(guesses.len() + 1, move |id| {
        let Some(guess) = id.index().checked_sub(1).map(|index| guesses[index]) else {
            return Some("s".to_owned());
        };
        let state = old_names.peek(guess.state);
        let cut = old_names.peek(guess.cut);
        let part = if guess.part == Part::Y { 'y' } else { 'x' };
        Some(format!("({state},{cut},{part})"))
    });
    let whole = Nfa::build(
        nfa.alphabet().clone(),
        names,
        start,
        accepting,
        edges,
        budget,
    )?;
    trim_nfa(&whole, budget)
}
