//! Interleaving the words of two languages.

use hashbrown::HashMap;

use super::{Edge, Nfa, Pair, names};
use crate::{Budget, Limit, Recorder, Result, StateId};

/// The NFA whose states are pairs, in which either machine may take the next move. The working is
/// the pair that each state stands for.
pub fn shuffle(
    left: &Nfa,
    right: &Nfa,
    budget: &Budget,
    working: &mut Recorder<Pair>,
) -> Result<Nfa> {
    let alphabet = left.alphabet().union(right.alphabet());
    let left = left.over(&alphabet, budget)?;
    let right = right.over(&alphabet, budget)?;
    let mut pairs = vec![(left.start(), right.start())];
    let mut ids: HashMap<_, _> = HashMap::from([(pairs[0], StateId::new(0))]);
    let mut edges = Vec::new();
    let mut accepting = Vec::new();
    let mut explored = 0;
    while let Some(&(p, q)) = pairs.get(explored) {
        budget.check(Limit::States, pairs.len())?;
        working.record(|| (Some(p), Some(q)));
        let from = StateId::new(explored);
        if left.is_accepting(p) && right.is_accepting(q) {
            accepting.push(from);
        }
        let by_left = left
            .edges_from(p)
            .iter()
            .map(|edge| (edge.symbol, (edge.to, q)));
        let by_right = right
            .edges_from(q)
            .iter()
            .map(|edge| (edge.symbol, (p, edge.to)));
        for (symbol, pair) in by_left.chain(by_right) {
            let to = *ids.entry(pair).or_insert_with(|| {
                pairs.push(pair);
                StateId::new(pairs.len() - 1)
            });
            edges.push(Edge { from, symbol, to });
        }
        explored += 1;
    }
    let left = left.states().clone();
    let right = right.states().clone();
    let names = names::derived(explored, move |state| {
        let (p, q) = pairs[state.index()];
        Some(format!("({},{})", left.peek(p), right.peek(q)))
    });
    Nfa::build(alphabet, names, StateId::new(0), accepting, edges, budget)
}
