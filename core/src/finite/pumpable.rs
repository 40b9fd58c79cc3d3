//! The first word of a language that can be pumped.
//!
//! It need not go round a loop: in a* + aab the word a can be pumped, though no DFA for the
//! language meets a state twice on it. What matters of y is only how it maps states to states, so
//! one word is tried for each such map.

use std::collections::{BTreeSet, HashSet, VecDeque};

use super::reach::{access_words, distances_to_accept};
use super::{Cycle, Dfa, Nfa, dfa_within, minimize};
use crate::{Budget, Language, Recorder, Result, StateId, SymbolId, Word};

const LARGEST_DFA: usize = 500;
/// There can be exponentially many maps, so the search ends after following this many moves.
const MOST_MOVES: usize = 1_000_000;

/// x, y and z such that y is not empty and every x yⁱ z is accepted, given one `cycle` of `nfa`.
/// The word xyz is the first that can be so split; for a large machine, the first that was found.
pub fn first_pumpable(nfa: &Nfa, cycle: &Cycle, budget: &Budget) -> Result<[Word; 3]> {
    let mut best = [&cycle.prefix, &cycle.repeated, &cycle.suffix].map(Word::clone);
    let Some(dfa) = dfa_within(nfa, LARGEST_DFA, budget)? else {
        return Ok(best);
    };
    let dfa = minimize(&dfa, budget, &mut Recorder::off())?;
    let to_accept = distances_to_accept(&dfa.to_nfa(budget)?, budget)?;
    let mut search = Search {
        dfa: &dfa,
        to_accept,
        moves: 0,
        budget,
    };
    let prefixes = access_words(&dfa, usize::MAX, budget)?;
    let mut first = joined(&best);
    let mut maps = HashSet::new();
    let mut queue = VecDeque::from([(dfa.states().ids().collect::<Vec<_>>(), Word::empty())]);
    // Each candidate for y, shortest first, with the state to which it takes each state.
    while let Some((shorter_map, shorter)) = queue.pop_front()
        && shorter.len() < first.len()
    {
        for symbol in dfa.alphabet().ids() {
            if search.moves > MOST_MOVES {
                return Ok(best);
            }
            let map: Vec<StateId> = search.moved(&shorter_map, symbol)?;
            if !maps.insert(map.clone()) {
                continue;
            }
            let repeated = shorter.concat(&dfa.alphabet().decode(&[symbol]));
            for (state, prefix) in &prefixes {
                let Some(room) = first.len().checked_sub(prefix.len() + repeated.len()) else {
                    break;
                };
                let Some(suffix) = search.common_suffix(*state, &map, room)? else {
                    continue;
                };
                let split = [prefix.clone(), repeated.clone(), suffix];
                if joined(&split) < first {
                    first = joined(&split);
                    best = split;
                }
            }
            queue.push_back((map, repeated));
        }
    }
    Ok(best)
}

fn joined([x, y, z]: &[Word; 3]) -> Word {
    x.concat(y).concat(z)
}

struct Search<'a> {
    /// Complete.
    dfa: &'a Dfa,
    to_accept: Vec<u32>,
    moves: usize,
    budget: &'a Budget,
}

impl Search<'_> {
    fn moved<'s, C: FromIterator<StateId>>(
        &mut self,
        states: impl IntoIterator<Item = &'s StateId>,
        symbol: SymbolId,
    ) -> Result<C> {
        self.budget.tick()?;
        let step = |&state| {
            self.moves += 1;
            self.dfa.next(state, symbol)
        };
        Ok(states.into_iter().filter_map(step).collect())
    }

    fn is_within(&self, state: StateId, room: usize) -> bool {
        self.to_accept[state.index()] as usize <= room
    }

    /// The first word of at most `room` symbols that is accepted from `state` and from everywhere
    /// that repeating `map` takes it.
    fn common_suffix(
        &mut self,
        mut state: StateId,
        map: &[StateId],
        room: usize,
    ) -> Result<Option<Word>> {
        let mut orbit = BTreeSet::new();
        while orbit.insert(state) {
            self.moves += 1;
            if !self.is_within(state, room) || self.moves > MOST_MOVES {
                return Ok(None);
            }
            state = map[state.index()];
        }
        let mut met = HashSet::new();
        let mut queue = VecDeque::from([(orbit, Vec::new())]);
        while self.moves <= MOST_MOVES
            && let Some((states, word)) = queue.pop_front()
        {
            if states.iter().all(|&state| self.dfa.is_accepting(state)) {
                return Ok(Some(self.dfa.alphabet().decode(&word)));
            }
            // A state that is not final but within the room leaves room for a symbol.
            let room = room - word.len() - 1;
            for symbol in self.dfa.alphabet().ids() {
                let next: BTreeSet<StateId> = self.moved(&states, symbol)?;
                if next.iter().all(|&state| self.is_within(state, room)) && met.insert(next.clone())
                {
                    self.moves += word.len();
                    queue.push_back((next, [word.as_slice(), &[symbol]].concat()));
                }
            }
        }
        Ok(None)
    }
}
