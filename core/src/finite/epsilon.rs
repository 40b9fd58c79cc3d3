//! Removing ε-moves.

use super::run::StateSet;
use super::{Edge, Nfa};
use crate::{Budget, Result};

/// The NFA with the same states and no ε-moves: with E for ε-closure, δ′(q, a) = E(δ(E(q), a)),
/// and q is final if E(q) holds a final state.
pub fn remove_epsilon(nfa: &Nfa, budget: &Budget) -> Result<Nfa> {
    let mut before = StateSet::new(nfa);
    let mut after = StateSet::new(nfa);
    let mut edges = Vec::new();
    let mut accepting = Vec::new();
    for from in nfa.states().ids() {
        before.close(nfa, [from], budget)?;
        if before
            .members()
            .iter()
            .any(|&state| nfa.is_accepting(state))
        {
            accepting.push(from);
        }
        for symbol in nfa.alphabet().ids() {
            after.close(nfa, before.moved(nfa, symbol), budget)?;
            edges.extend(after.sorted().into_iter().map(|to| Edge {
                from,
                symbol: Some(symbol),
                to,
            }));
        }
        // There can be a move for every pair of states, and the list doubles as it grows.
        budget.reserve(size_of_val(edges.as_slice()))?;
    }
    Nfa::build(
        nfa.alphabet().clone(),
        nfa.states().clone(),
        nfa.start(),
        accepting,
        edges,
        budget,
    )
}
