//! From an automaton to an expression by removing states. Solving Arden's equations one unknown
//! at a time does the same arithmetic, so both methods are written out from these steps.

use std::collections::{BTreeMap, BTreeSet};

use super::simplify::Simplifier;
use super::{Regex, Term};
use crate::finite::Nfa;
use crate::{Budget, ErrorKind, Limit, Recorder, Result, StateId};

/// With at most so many states to order, every order is tried.
const MOST_PERMUTED: usize = 4;
/// With at most so many, each is tried as the first.
const MOST_TRIED_FIRST: usize = 10;

/// The expressions on the arrows of a generalised automaton, by source and target. If the NFA
/// has n states, then n is the new start state and n + 1 the new final state.
pub type Arrows = BTreeMap<(usize, usize), Term>;

/// A step of [`eliminate_states`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum EliminationStep {
    /// The generalised automaton, which has only the states on some accepting path.
    Start(Arrows),
    /// One state is bypassed and removed.
    #[non_exhaustive]
    Remove {
        /// The state.
        state: StateId,
        /// The arrows that change, with their new expressions.
        bypasses: Arrows,
    },
}

/// An expression for the language of `nfa`, over its alphabet. The states in `order` are removed
/// first, and the others in an order that is chosen to keep the result short.
pub fn eliminate_states(
    nfa: &Nfa,
    order: &[StateId],
    budget: &Budget,
    working: &mut Recorder<EliminationStep>,
) -> Result<Regex> {
    let graph = Generalised::of(nfa, budget)?;
    let mut trials = Simplifier::new(budget);
    let free: Vec<StateId> = graph
        .states()
        .map(StateId::new)
        .filter(|state| !order.contains(state))
        .collect();
    let mut best_order = order.to_vec();
    let mut least_weight = usize::MAX;
    for opening in openings(&free) {
        let order = [order, &opening].concat();
        match graph
            .clone()
            .reduce(&order, &mut trials, budget, &mut Recorder::off())
        {
            Ok(term) if term.weight() < least_weight => {
                least_weight = term.weight();
                best_order = order;
            }
            Err(error) if error.kind != ErrorKind::Limit(Limit::RegexSize) => return Err(error),
            _ => {}
        }
    }
    working.record(|| EliminationStep::Start(graph.arrows()));
    let term = graph.reduce(&best_order, &mut Simplifier::new(budget), budget, working)?;
    Ok(Regex::new(term, nfa.alphabet().clone()))
}

/// The beginnings of orders that are worth a trial. The greedy order comes first, and wins ties.
fn openings(free: &[StateId]) -> Vec<Vec<StateId>> {
    let length = match free.len() {
        len if len <= MOST_PERMUTED => len.saturating_sub(1),
        len if len <= MOST_TRIED_FIRST => 1,
        _ => return Vec::new(),
    };
    let mut openings = vec![Vec::new()];
    for _ in 0..length {
        let extended = openings.iter().flat_map(|opening: &Vec<StateId>| {
            free.iter()
                .filter(|state| !opening.contains(state))
                .map(|&state| [opening.as_slice(), &[state]].concat())
        });
        openings = extended.collect();
    }
    openings.insert(0, Vec::new());
    openings
}

/// An automaton with an expression on each arrow, and at most one arrow from a state to another.
#[derive(Clone)]
pub(super) struct Generalised {
    pub leaving: Vec<BTreeMap<usize, Term>>,
    entering: Vec<BTreeSet<usize>>,
    /// Of all the labels. Each ends up in the result, so this foretells a blow-up early.
    size: usize,
}

impl Generalised {
    /// Every state and move of `nfa`, between a new start state and a new final state.
    pub fn whole(nfa: &Nfa, budget: &Budget) -> Result<Self> {
        let len = nfa.states().len();
        budget.check(Limit::Rules, nfa.edges().len())?;
        let mut graph = Self {
            leaving: vec![BTreeMap::new(); len + 2],
            entering: vec![BTreeSet::new(); len + 2],
            size: 0,
        };
        let symbols: Vec<Term> = nfa
            .alphabet()
            .symbols()
            .iter()
            .cloned()
            .map(Term::symbol)
            .collect();
        graph.set(len, nfa.start().index(), Term::epsilon());
        for state in nfa.states().ids() {
            budget.tick()?;
            let mut labels: BTreeMap<usize, Vec<Term>> = BTreeMap::new();
            for edge in nfa.edges_from(state) {
                let label = edge
                    .symbol
                    .map_or_else(Term::epsilon, |symbol| symbols[symbol.index()].clone());
                labels.entry(edge.to.index()).or_default().push(label);
            }
            if nfa.is_accepting(state) {
                labels.insert(len + 1, vec![Term::epsilon()]);
            }
            for (to, labels) in labels {
                graph.set(state.index(), to, Term::union(labels));
            }
        }
        Ok(graph)
    }

    /// As `whole`, without the states that are on no accepting path.
    pub fn of(nfa: &Nfa, budget: &Budget) -> Result<Self> {
        let mut graph = Self::whole(nfa, budget)?;
        let len = nfa.states().len();
        let reached = |root: usize, neighbours: &dyn Fn(usize) -> Vec<usize>| {
            let mut seen = vec![false; len + 2];
            let mut pending = vec![root];
            while let Some(node) = pending.pop() {
                if !seen[node] {
                    seen[node] = true;
                    pending.extend(neighbours(node));
                }
            }
            seen
        };
        let forwards = reached(len, &|node| graph.leaving[node].keys().copied().collect());
        let backwards = reached(len + 1, &|node| {
            graph.entering[node].iter().copied().collect()
        });
        for state in (0..len).filter(|&state| !(forwards[state] && backwards[state])) {
            graph.detach(state);
        }
        Ok(graph)
    }

    /// The states of the NFA that are still there.
    pub fn states(&self) -> impl Iterator<Item = usize> {
        (0..self.leaving.len() - 2).filter(|&state| !self.leaving[state].is_empty())
    }

    fn arrows(&self) -> Arrows {
        let rows = self.leaving.iter().enumerate();
        rows.flat_map(|(from, row)| {
            row.iter()
                .map(move |(&to, label)| ((from, to), label.clone()))
        })
        .collect()
    }

    fn set(&mut self, from: usize, to: usize, label: Term) {
        self.size += label.size();
        if let Some(old) = self.leaving[from].insert(to, label) {
            self.size -= old.size();
        }
        self.entering[to].insert(from);
    }

    /// Takes away every arrow at `state`: those from other states, and those that leave it.
    fn detach(&mut self, state: usize) -> (Vec<(usize, Term)>, BTreeMap<usize, Term>) {
        let leaving = std::mem::take(&mut self.leaving[state]);
        for &to in leaving.keys() {
            self.entering[to].remove(&state);
        }
        let sources = std::mem::take(&mut self.entering[state]);
        let entering: Vec<_> = sources
            .into_iter()
            .filter_map(|from| Some((from, self.leaving[from].remove(&state)?)))
            .collect();
        self.size -= entering
            .iter()
            .map(|(_, label)| label)
            .chain(leaving.values())
            .map(Term::size)
            .sum::<usize>();
        (entering, leaving)
    }

    /// How much removing `state` would add to all the labels; then how much it would join, so
    /// that a long chain is joined in halves rather than one link at a time.
    fn cost(&self, state: usize) -> (usize, usize) {
        let total = |(count, sum): (usize, usize), label: &Term| (count + 1, sum + label.weight());
        let sources = self.entering[state].iter().filter(|&&from| from != state);
        let (ins, into) = sources
            .map(|&from| &self.leaving[from][&state])
            .fold((0, 0), total);
        let targets = self.leaving[state].iter().filter(|(to, _)| **to != state);
        let (outs, out_of) = targets.map(|(_, label)| label).fold((0, 0), total);
        let around = self.leaving[state].get(&state).map_or(0, Term::weight);
        let copies = |count: usize| count.saturating_sub(1);
        // Each label is copied into every bypass that uses it, and the original goes.
        let added = into * copies(outs) + out_of * copies(ins) + around * copies(ins * outs);
        (added, into + out_of)
    }

    /// Removes the states in `order`, and then always the cheapest, until one arrow is left.
    fn reduce(
        mut self,
        order: &[StateId],
        simplifier: &mut Simplifier,
        budget: &Budget,
        working: &mut Recorder<EliminationStep>,
    ) -> Result<Term> {
        let len = self.leaving.len() - 2;
        let mut costs: Vec<(usize, usize)> = (0..len).map(|state| self.cost(state)).collect();
        let mut queue: BTreeSet<_> = self.states().map(|state| (costs[state], state)).collect();
        let mut given = order
            .iter()
            .map(|state| state.index())
            .filter(|&state| state < len);
        while let Some(state) = given
            .next()
            .or_else(|| queue.first().map(|&(_, cheapest)| cheapest))
        {
            if !queue.remove(&(costs[state], state)) {
                continue;
            }
            let (entering, mut leaving) = self.detach(state);
            let around = leaving.remove(&state).map(Term::star);
            let mut bypasses = Arrows::new();
            // A path p → state → q becomes part of the arrow p → q: direct + into around* out_of.
            for (from, into) in &entering {
                for (&to, out_of) in &leaving {
                    let parts = [Some(into), around.as_ref(), Some(out_of)];
                    let through = Term::concat(parts.into_iter().flatten().cloned());
                    let direct = self.leaving[*from].get(&to).cloned();
                    let label =
                        simplifier.shorten(Term::union(direct.into_iter().chain([through])))?;
                    if working.is_on() {
                        bypasses.insert((*from, to), label.clone());
                    }
                    self.set(*from, to, label);
                    budget.check(Limit::RegexSize, self.size)?;
                }
            }
            working.record(|| EliminationStep::Remove {
                state: StateId::new(state),
                bypasses,
            });
            // Only the neighbours have new arrows, and so new costs.
            let sources = entering.iter().map(|(from, _)| *from);
            for neighbour in sources.chain(leaving.into_keys()) {
                if neighbour < len && queue.remove(&(costs[neighbour], neighbour)) {
                    costs[neighbour] = self.cost(neighbour);
                    queue.insert((costs[neighbour], neighbour));
                }
            }
        }
        Ok(self.leaving[len]
            .remove(&(len + 1))
            .unwrap_or_else(Term::empty))
    }
}
