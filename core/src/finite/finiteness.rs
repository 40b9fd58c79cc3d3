//! Whether an automaton accepts finitely many words.

use super::reach::{NEVER, descend, distances, distances_to_accept};
use super::{Edge, Nfa};
use crate::{Budget, Result, StateId, Word};

/// How large a regular language is.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Extent {
    /// It has no words.
    Empty,
    /// It is finite, and this is the length of its longest word.
    Longest(usize),
    /// It is infinite.
    Infinite(Cycle),
}

/// A loop on an accepting path, so that every x yⁱ z is accepted. No other loop has a shorter xz.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cycle {
    /// Where the loop starts and ends.
    pub state: StateId,
    /// x, which leads to it from the start.
    pub prefix: Word,
    /// y, which is not empty.
    pub repeated: Word,
    /// z, which leads from it to a final state.
    pub suffix: Word,
}

/// Looks for a loop that reads a symbol, among the states on accepting paths.
pub fn extent(nfa: &Nfa, budget: &Budget) -> Result<Extent> {
    let from_start = distances(nfa, [nfa.start()], budget)?;
    let to_accept = distances_to_accept(nfa, budget)?;
    if to_accept[nfa.start().index()] == NEVER {
        return Ok(Extent::Empty);
    }
    let flipped = nfa.flipped(budget)?;
    let (order, component) = components(nfa, &flipped, budget)?;
    let component_of = |state: StateId| component[state.index()] as usize;
    let useful =
        |state: StateId| from_start[state.index()] != NEVER && to_accept[state.index()] != NEVER;
    // A move lies on a loop exactly if both its ends are in one component.
    let loops = |edge: &&Edge| {
        edge.symbol.is_some()
            && useful(edge.from)
            && component_of(edge.from) == component_of(edge.to)
    };
    let through = |edge: &&Edge| from_start[edge.from.index()] + to_accept[edge.from.index()];
    let nearest_loop = nfa.edges().iter().filter(loops).min_by_key(through);
    let Some(&Edge { from: state, .. }) = nearest_loop else {
        // No useful component reads a symbol inside itself, so a longest word is a longest path
        // between components, which come in topological order.
        let mut longest = vec![0; nfa.states().len()];
        let edges = order.iter().flat_map(|&state| nfa.edges_from(state));
        for edge in edges.filter(|edge| useful(edge.to)) {
            let length = longest[component_of(edge.from)] + edge.symbols_read();
            longest[component_of(edge.to)] = longest[component_of(edge.to)].max(length);
        }
        return Ok(Extent::Longest(longest.into_iter().max().unwrap_or(0)));
    };
    // y is a move of the loop followed by the shortest way back.
    let to_state = distances(&flipped, [state], budget)?;
    let spell =
        |from, distance| descend(nfa, from, distance, budget).map(Option::unwrap_or_default);
    let first_move = nfa
        .edges_from(state)
        .iter()
        .filter(loops)
        .min_by_key(|edge| to_state[edge.to.index()]);
    let repeated = match first_move {
        Some(edge) => nfa
            .alphabet()
            .decode(edge.symbol.as_slice())
            .concat(&spell(edge.to, &to_state)?),
        None => Word::empty(),
    };
    let prefix = spell(nfa.start(), &to_state)?;
    let suffix = spell(state, &to_accept)?;
    Ok(Extent::Infinite(Cycle {
        state,
        prefix,
        repeated,
        suffix,
    }))
}

/// Kosaraju's strongly connected components of the reachable states: those states, component by
/// component in topological order, and the component of each state.
fn components(nfa: &Nfa, flipped: &Nfa, budget: &Budget) -> Result<(Vec<StateId>, Vec<u32>)> {
    let (finished, reached) = depth_first(nfa, budget)?;
    // No component that is left has a move into that of the last state to finish, so a backward
    // search from that state finds just its component.
    let mut order = Vec::new();
    let mut component = vec![NEVER; reached.len()];
    for &root in finished.iter().rev() {
        let mut stack = vec![root];
        while let Some(state) = stack.pop() {
            budget.tick()?;
            if reached[state.index()] && component[state.index()] == NEVER {
                component[state.index()] = root.index() as u32;
                order.push(state);
                stack.extend(flipped.edges_from(state).iter().map(|edge| edge.to));
            }
        }
    }
    Ok((order, component))
}

/// The states in the order in which a depth-first search from the start finishes with them, and
/// for each state whether it was reached.
fn depth_first(nfa: &Nfa, budget: &Budget) -> Result<(Vec<StateId>, Vec<bool>)> {
    let mut reached = vec![false; nfa.states().len()];
    reached[nfa.start().index()] = true;
    let mut stack = vec![(nfa.start(), nfa.edges_from(nfa.start()).iter())];
    let mut finished = Vec::new();
    while let Some((state, untried)) = stack.last_mut() {
        budget.tick()?;
        if let Some(edge) = untried.find(|edge| !reached[edge.to.index()]) {
            reached[edge.to.index()] = true;
            stack.push((edge.to, nfa.edges_from(edge.to).iter()));
        } else {
            finished.push(*state);
            stack.pop();
        }
    }
    Ok((finished, reached))
}
