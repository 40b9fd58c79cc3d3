//! Which states can be reached, and by which shortest words.

use std::collections::VecDeque;

use super::{Dfa, Nfa};
use crate::{Alphabet, Budget, Result, StateId, Symbol, SymbolId, Word};

/// The distance of a state that cannot be reached.
pub(super) const NEVER: u32 = u32::MAX;

/// The fewest symbols that lead from one of `sources` to each state.
pub(super) fn distances(
    nfa: &Nfa,
    sources: impl IntoIterator<Item = StateId>,
    budget: &Budget,
) -> Result<Vec<u32>> {
    let mut distance = vec![NEVER; nfa.states().len()];
    let mut queue: VecDeque<StateId> = sources.into_iter().collect();
    for source in queue.iter() {
        distance[source.index()] = 0;
    }
    // Breadth-first search in which an ε-move costs nothing, and so jumps the queue.
    while let Some(state) = queue.pop_front() {
        budget.tick()?;
        for edge in nfa.edges_from(state) {
            let through = distance[state.index()] + edge.symbols_read() as u32;
            if through < distance[edge.to.index()] {
                distance[edge.to.index()] = through;
                if edge.symbol.is_some() {
                    queue.push_back(edge.to);
                } else {
                    queue.push_front(edge.to);
                }
            }
        }
    }
    Ok(distance)
}

/// The fewest symbols that lead from each state to a final one.
pub(super) fn distances_to_accept(nfa: &Nfa, budget: &Budget) -> Result<Vec<u32>> {
    distances(&nfa.flipped(budget)?, nfa.accepting(), budget)
}

/// For each state, whether some word leads to it from the start.
pub fn reachable_states(nfa: &Nfa, budget: &Budget) -> Result<Vec<bool>> {
    Ok(distances(nfa, [nfa.start()], budget)?
        .into_iter()
        .map(|distance| distance != NEVER)
        .collect())
}

/// For each state, whether some word leads from it to a final state.
pub fn live_states(nfa: &Nfa, budget: &Budget) -> Result<Vec<bool>> {
    Ok(distances_to_accept(nfa, budget)?
        .into_iter()
        .map(|distance| distance != NEVER)
        .collect())
}

/// The first word that `nfa` accepts, shortest first and then in code-point order.
pub fn shortest_word(nfa: &Nfa, budget: &Budget) -> Result<Option<Word>> {
    descend(nfa, nfa.start(), &distances_to_accept(nfa, budget)?, budget)
}

/// The first word that leads from `from` to a state whose `distance` is 0.
pub(super) fn descend(
    nfa: &Nfa,
    from: StateId,
    distance: &[u32],
    budget: &Budget,
) -> Result<Option<Word>> {
    if distance[from.index()] == NEVER {
        return Ok(None);
    }
    // Only states on a shortest path are followed, so each is met at most once.
    let mut met = vec![false; distance.len()];
    let mut current = vec![from];
    let mut word = Vec::new();
    for left in (1..=distance[from.index()]).rev() {
        let mut moves = Vec::new();
        while let Some(state) = current.pop() {
            budget.tick()?;
            if met[state.index()] {
                continue;
            }
            met[state.index()] = true;
            for edge in nfa.edges_from(state) {
                match edge.symbol {
                    None if distance[edge.to.index()] == left => current.push(edge.to),
                    Some(symbol) if distance[edge.to.index()] == left - 1 => {
                        moves.push((symbol, edge.to))
                    }
                    _ => {}
                }
            }
        }
        let least = moves.iter().map(|&(symbol, _)| symbol).min();
        current.extend(
            moves
                .iter()
                .filter(|&&(symbol, _)| Some(symbol) == least)
                .map(|&(_, to)| to),
        );
        word.extend(least);
    }
    Ok(Some(nfa.alphabet().decode(&word)))
}

/// The words by which a breadth-first search met its nodes, stored as a tree. Node 0 is ε.
pub(super) struct WordTree(Vec<(u32, SymbolId)>);

impl WordTree {
    pub fn new() -> Self {
        Self(vec![(0, SymbolId::new(0))])
    }

    /// Adds the word of `parent` followed by `symbol`, and gives its node.
    pub fn extend(&mut self, parent: usize, symbol: SymbolId) -> usize {
        self.0.push((parent as u32, symbol));
        self.0.len() - 1
    }

    pub fn word(&self, mut node: usize, alphabet: &Alphabet) -> Word {
        let mut symbols = Vec::new();
        while node != 0 {
            let (parent, symbol) = self.0[node];
            symbols.push(symbol);
            node = parent as usize;
        }
        symbols.reverse();
        alphabet.decode(&symbols)
    }
}

/// The first `most` reachable states, each with the first word that leads to it, in the order of
/// those words.
pub fn access_words(dfa: &Dfa, most: usize, budget: &Budget) -> Result<Vec<(StateId, Word)>> {
    let mut met = vec![false; dfa.states().len()];
    met[dfa.start().index()] = true;
    let mut found = vec![(dfa.start(), Word::empty())];
    let mut explored = 0;
    while explored < found.len() && found.len() < most {
        for symbol in dfa.alphabet().ids() {
            budget.tick()?;
            let (state, word) = &found[explored];
            if let Some(to) = dfa.next(*state, symbol)
                && !met[to.index()]
            {
                met[to.index()] = true;
                budget.reserve(word.len() * size_of::<Symbol>())?;
                let longer = word.concat(std::slice::from_ref(dfa.alphabet().symbol(symbol)));
                found.push((to, longer));
            }
        }
        explored += 1;
    }
    found.truncate(most);
    Ok(found)
}
