//! Parts of words: quotients, prefixes, suffixes and substrings. Each only moves the start or the
//! final states.

use hashbrown::HashSet;

use super::assembly::Assembly;
use super::reach::WordTree;
use super::{AssemblyStep, Nfa, live_states, reachable_states};
use crate::{Budget, Limit, Recorder, Result, StateId, Word};

/// A state at which a quotient cuts words.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct QuotientStep {
    /// A state of the first operand.
    pub state: StateId,
    /// A word of the second that leads from it to a final state, or for a left quotient, from the
    /// start to it.
    pub word: Word,
}

/// L/K, the words x such that xy is in L for some y in K.
pub fn right_quotient(
    nfa: &Nfa,
    by: &Nfa,
    budget: &Budget,
    working: &mut Recorder<QuotientStep>,
) -> Result<Nfa> {
    let alphabet = nfa.alphabet().union(by.alphabet());
    let nfa = nfa.over(&alphabet, budget)?;
    let by = by.over(&alphabet, budget)?;
    // Run both machines backwards from their final states, reading y from its end.
    let ends = nfa
        .accepting()
        .flat_map(|p| by.accepting().map(move |q| (p, q)));
    let machines = [&nfa.flipped(budget)?, &by.flipped(budget)?];
    let cuts = cuts(
        machines,
        ends,
        |q| q == by.start(),
        budget,
        |state, word| {
            working.record(|| QuotientStep {
                state,
                word: word().reversed(),
            });
        },
    )?;
    Ok(nfa.with_accepting(|state| cuts[state.index()]))
}

/// K\L, the words y such that xy is in L for some x in K. Its start state is new, and comes first.
pub fn left_quotient(
    nfa: &Nfa,
    by: &Nfa,
    budget: &Budget,
    working: &mut Recorder<QuotientStep>,
) -> Result<Nfa> {
    let alphabet = nfa.alphabet().union(by.alphabet());
    let nfa = nfa.over(&alphabet, budget)?;
    let by = by.over(&alphabet, budget)?;
    let cuts = cuts(
        [&nfa, &by],
        [(nfa.start(), by.start())],
        |q| by.is_accepting(q),
        budget,
        |state, word| {
            working.record(|| QuotientStep {
                state,
                word: word(),
            });
        },
    )?;
    starting_anywhere(&nfa, &cuts, budget, &mut Recorder::off())
}

/// Runs two machines side by side, and marks the states that the first is in when the second is at
/// a goal.
fn cuts(
    [left, right]: [&Nfa; 2],
    starts: impl IntoIterator<Item = (StateId, StateId)>,
    is_goal: impl Fn(StateId) -> bool,
    budget: &Budget,
    mut found: impl FnMut(StateId, &dyn Fn() -> Word),
) -> Result<Vec<bool>> {
    let mut queue = std::collections::VecDeque::new();
    let mut met = HashSet::new();
    let mut words = WordTree::new();
    for pair in starts {
        budget.check(Limit::States, queue.len())?;
        queue.push_back((pair, 0));
    }
    let mut cuts = vec![false; left.states().len()];
    while let Some(((p, q), word)) = queue.pop_front() {
        budget.check(Limit::States, met.len())?;
        if !met.insert((p, q)) {
            continue;
        }
        if is_goal(q) && !cuts[p.index()] {
            cuts[p.index()] = true;
            found(p, &|| words.word(word, left.alphabet()));
        }
        // An ε-move of either machine leaves the word as it is, so it jumps the queue.
        for q in right.next(q, None) {
            queue.push_front(((p, q), word));
        }
        for edge in left.edges_from(p) {
            let Some(symbol) = edge.symbol else {
                queue.push_front(((edge.to, q), word));
                continue;
            };
            let pairs = right
                .next(q, edge.symbol)
                .map(|q| (edge.to, q))
                .filter(|pair| !met.contains(pair));
            queue.extend(pairs.map(|pair| (pair, words.extend(word, symbol))));
        }
    }
    Ok(cuts)
}

/// The prefixes of its words: each state that can reach a final state becomes final.
pub fn prefixes(nfa: &Nfa, budget: &Budget) -> Result<Nfa> {
    let live = live_states(nfa, budget)?;
    Ok(nfa.with_accepting(|state| live[state.index()]))
}

/// The suffixes of its words: a new start state has an ε-move to each reachable state.
pub fn suffixes(nfa: &Nfa, budget: &Budget, working: &mut Recorder<AssemblyStep>) -> Result<Nfa> {
    starting_anywhere(nfa, &reachable_states(nfa, budget)?, budget, working)
}

/// The substrings of its words, which are the suffixes of their prefixes.
pub fn substrings(nfa: &Nfa, budget: &Budget, working: &mut Recorder<AssemblyStep>) -> Result<Nfa> {
    suffixes(&prefixes(nfa, budget)?, budget, working)
}

fn starting_anywhere(
    operand: &Nfa,
    starts: &[bool],
    budget: &Budget,
    working: &mut Recorder<AssemblyStep>,
) -> Result<Nfa> {
    let mut nfa = Assembly::new(operand.alphabet().clone(), budget, working);
    let start = nfa.state("s")?;
    let inner = nfa.copy(0, operand)?;
    for state in operand.states().ids().filter(|state| starts[state.index()]) {
        nfa.link(start, None, inner.state(state));
    }
    nfa.finish(start, inner.accepting())
}
