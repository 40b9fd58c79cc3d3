//! One pass to the right, as a DFA makes.

use std::collections::VecDeque;

use deltahat_core::finite::Dfa;
use deltahat_core::{Result, StateId, SymbolId};

use super::Exits;
use crate::turing::cell::Content;
use crate::turing::draft::{Draft, State};
use crate::turing::plan::Job;

/// How a symbol of the DFA appears on the tape, before and after the pass.
#[derive(Clone, Copy)]
pub struct Spelling {
    pub symbol: SymbolId,
    pub read: Content,
    pub write: Content,
}

/// What to do with a cell that is no symbol of the DFA.
#[derive(Clone, Copy, PartialEq)]
pub enum Strangers {
    Refuse,
    Pass,
}

/// Whether no word leads out of `state`.
pub fn is_sink(dfa: &Dfa, state: StateId) -> bool {
    dfa.alphabet()
        .ids()
        .all(|symbol| dfa.next(state, symbol).is_none_or(|to| to == state))
}

/// The move of a minimal DFA, unless it leads to the dead state.
pub fn live_move(dfa: &Dfa, state: StateId, symbol: SymbolId) -> Option<StateId> {
    dfa.next(state, symbol)
        .filter(|&to| dfa.is_accepting(to) || !is_sink(dfa, to))
}

/// `dfa` is minimal and complete. Where a cell spells several symbols, only one may be live.
pub fn scan(
    draft: &mut Draft,
    dfa: &Dfa,
    spellings: &[Spelling],
    strangers: Strangers,
    exits: Exits,
) -> Result<State> {
    let exits = exits.unmarked(draft, 0);
    let mut states = vec![None; dfa.states().len()];
    states[dfa.start().index()] = Some(draft.reserve(Job::Read(Vec::new())));
    let mut waiting = VecDeque::from([(dfa.start(), Vec::new())]);
    while let Some((from, example)) = waiting.pop_front() {
        draft.check_size()?;
        let mut moves = Vec::new();
        for spelling in spellings {
            let Some(to) = live_move(dfa, from, spelling.symbol) else {
                continue;
            };
            let next = *states[to.index()].get_or_insert_with(|| {
                let mut longer = example.clone();
                longer.extend(spelling.read.letter());
                waiting.push_back((to, longer.clone()));
                draft.reserve(Job::Read(longer))
            });
            moves.push((*spelling, next));
        }
        let known: Vec<Content> = spellings.iter().map(|spelling| spelling.read).collect();
        let at_end = exits.on(dfa.is_accepting(from));
        let this = states[from.index()].unwrap_or(exits.no);
        draft.define(this, move |cell| {
            match moves
                .iter()
                .find(|(spelling, _)| spelling.read == cell.content)
            {
                Some((spelling, next)) => cell.holding(spelling.write).right(*next),
                None if cell.is_blank() => cell.stay(at_end),
                None if strangers == Strangers::Pass && !known.contains(&cell.content) => {
                    cell.right(this)
                }
                None => cell.stay(exits.no),
            }
        });
    }
    Ok(states[dfa.start().index()].unwrap_or(exits.no))
}
