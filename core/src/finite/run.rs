//! Running an NFA on a word, along all its paths at once.

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use fixedbitset::FixedBitSet;

use super::{Edge, Nfa};
use crate::{Budget, Limit, Recorder, Result, StateId, Symbol, SymbolId};

/// An ε-closed set of states that is cheap to refill.
pub(super) struct StateSet {
    members: Vec<StateId>,
    present: FixedBitSet,
}

impl StateSet {
    pub fn new(nfa: &Nfa) -> Self {
        Self {
            members: Vec::new(),
            present: FixedBitSet::with_capacity(nfa.states().len()),
        }
    }

    /// Becomes the ε-closure of `states`.
    pub fn close(
        &mut self,
        nfa: &Nfa,
        states: impl IntoIterator<Item = StateId>,
        budget: &Budget,
    ) -> Result<()> {
        for state in self.members.drain(..) {
            self.present.remove(state.index());
        }
        for state in states {
            self.insert(state);
        }
        // The members are their own worklist: the ε-moves of the first `closed` have been followed.
        let mut closed = 0;
        while let Some(&state) = self.members.get(closed) {
            budget.tick()?;
            let silent = nfa
                .edges_from(state)
                .iter()
                .take_while(|edge| edge.symbol.is_none());
            for edge in silent {
                self.insert(edge.to);
            }
            closed += 1;
        }
        Ok(())
    }

    fn insert(&mut self, state: StateId) {
        if !self.present.put(state.index()) {
            self.members.push(state);
        }
    }

    /// In the order in which they were found.
    pub fn members(&self) -> &[StateId] {
        &self.members
    }

    pub fn contains(&self, state: StateId) -> bool {
        self.present[state.index()]
    }

    /// Where its members move on `symbol`, before any ε-move, maybe with repeats.
    pub fn moved(&self, nfa: &Nfa, symbol: SymbolId) -> impl Iterator<Item = StateId> {
        self.members
            .iter()
            .flat_map(move |&state| nfa.next(state, Some(symbol)))
    }

    pub fn sorted(&self) -> Vec<StateId> {
        let mut members = self.members.clone();
        members.sort_unstable();
        members
    }
}

/// The states that ε-moves reach from `states`, those included, in order.
pub fn epsilon_closure(nfa: &Nfa, states: &[StateId], budget: &Budget) -> Result<Vec<StateId>> {
    let mut closure = StateSet::new(nfa);
    closure.close(nfa, states.iter().copied(), budget)?;
    Ok(closure.sorted())
}

/// How a run ended.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Run {
    /// Whether all the word was read, and a final state reached.
    pub accepted: bool,
    /// The number of symbols read. It is less than the length of the word if no state had a move
    /// on the next.
    pub read: usize,
    /// The states that it could be in after those symbols, in order.
    pub states: Vec<StateId>,
}

/// Where a run is at the start, and then after each symbol that it reads.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RunStep {
    /// The states that it could be in, ε-moves included, in order.
    pub states: Vec<StateId>,
}

/// Runs `nfa` on `word`.
pub fn run(
    nfa: &Nfa,
    word: &[Symbol],
    budget: &Budget,
    working: &mut Recorder<RunStep>,
) -> Result<Run> {
    let mut current = StateSet::new(nfa);
    let mut next = StateSet::new(nfa);
    let mut read = 0;
    current.close(nfa, [nfa.start()], budget)?;
    working.record(|| RunStep {
        states: current.sorted(),
    });
    for symbol in word.iter().map_while(|symbol| nfa.alphabet().id(symbol)) {
        next.close(nfa, current.moved(nfa, symbol), budget)?;
        if next.members.is_empty() {
            break;
        }
        std::mem::swap(&mut current, &mut next);
        read += 1;
        working.record(|| RunStep {
            states: current.sorted(),
        });
    }
    let accepted =
        read == word.len() && current.members.iter().any(|&state| nfa.is_accepting(state));
    Ok(Run {
        accepted,
        read,
        states: current.sorted(),
    })
}

/// The moves of a shortest path that accepts `word`, if there is one.
pub fn accepting_path(nfa: &Nfa, word: &[Symbol], budget: &Budget) -> Result<Option<Vec<Edge>>> {
    let Ok(word) = nfa.alphabet().encode(word) else {
        return Ok(None);
    };
    // Breadth-first search through configurations: a state, and how many symbols have been read.
    let mut queue = vec![(nfa.start(), 0)];
    let mut entered_by: HashMap<(StateId, usize), Option<Edge>> = HashMap::from([(queue[0], None)]);
    let mut explored = 0;
    while let Some(&(mut state, mut read)) = queue.get(explored) {
        budget.check(Limit::Search, queue.len())?;
        if read == word.len() && nfa.is_accepting(state) {
            let mut path = Vec::new();
            while let Some(edge) = entered_by[&(state, read)] {
                state = edge.from;
                read -= edge.symbols_read();
                path.push(edge);
            }
            path.reverse();
            return Ok(Some(path));
        }
        let can_take =
            |edge: &&Edge| edge.symbol.is_none() || edge.symbol.as_ref() == word.get(read);
        for edge in nfa.edges_from(state).iter().filter(can_take) {
            let next = (edge.to, read + edge.symbols_read());
            if let Entry::Vacant(entry) = entered_by.entry(next) {
                entry.insert(Some(*edge));
                queue.push(next);
            }
        }
        explored += 1;
    }
    Ok(None)
}
