//! The product of two NFAs, which accepts their intersection with no subset construction.

use hashbrown::HashMap;

use super::{Edge, Nfa};
use crate::{Budget, Limit, Result, StateId, StateNames};

/// An NFA for the words that both machines accept. Its states are the reachable pairs of theirs,
/// numbered as they are found: on a symbol both machines move, and on ε either moves alone.
pub fn intersect_nfas(left: &Nfa, right: &Nfa, budget: &Budget) -> Result<Nfa> {
    let alphabet = left.alphabet().union(right.alphabet());
    let left = left.over(&alphabet, budget)?;
    let right = right.over(&alphabet, budget)?;
    let mut pairs = vec![(left.start(), right.start())];
    let mut ids = HashMap::new();
    ids.insert(pairs[0], StateId::new(0));
    let mut edges = Vec::new();
    let mut explored = 0;
    while let Some(&(p, q)) = pairs.get(explored) {
        budget.check(Limit::States, pairs.len())?;
        let from = StateId::new(explored);
        let mut add_edge = |symbol, pair| {
            let to = *ids.entry(pair).or_insert_with(|| {
                pairs.push(pair);
                StateId::new(pairs.len() - 1)
            });
            edges.push(Edge { from, symbol, to });
            budget.tick()
        };
        for edge in left.edges_from(p) {
            if edge.symbol.is_none() {
                add_edge(None, (edge.to, q))?;
                continue;
            }
            for target in right.next(q, edge.symbol) {
                add_edge(edge.symbol, (edge.to, target))?;
            }
        }
        for target in right.next(q, None) {
            add_edge(None, (p, target))?;
        }
        explored += 1;
    }
    let names = StateNames::numbered(pairs.len());
    let finals = names.ids().filter(|state| {
        let (p, q) = pairs[state.index()];
        left.is_accepting(p) && right.is_accepting(q)
    });
    let finals: Vec<StateId> = finals.collect();
    Nfa::build(alphabet, names, StateId::new(0), finals, edges, budget)
}
