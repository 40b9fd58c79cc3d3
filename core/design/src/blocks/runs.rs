//! Recognises a regular language such as `a*b*c*` or `a⁺b*`: one run of each symbol, in order.

use std::collections::BTreeSet;

use deltahat_core::finite::{Dfa, shortest_word, trim_dfa};
use deltahat_core::{Budget, Class, Language, Result, StateId, Symbol, SymbolId};

/// The symbol of each run and its least length, if `language` has that form.
pub fn runs(language: &dyn Language, budget: &Budget) -> Result<Option<Vec<(Symbol, usize)>>> {
    if language.class() != Class::Regular {
        return Ok(None);
    }
    let dfa = trim_dfa(&language.to_dfa(budget)?, budget)?;
    let Some(shortest) = shortest_word(&dfa.to_nfa(budget)?, budget)? else {
        return Ok(None);
    };
    // Guess the runs, then test the guess. An earlier symbol has more that can follow it.
    let mut guess = Vec::new();
    for id in dfa.alphabet().ids() {
        let followers = followers(&dfa, id, budget)?;
        let symbol = dfa.alphabet().symbol(id);
        let least = shortest.iter().filter(|other| *other == symbol).count();
        if followers > 0 {
            guess.push((followers, id, least));
        }
    }
    guess.sort_by_key(|&(followers, ..)| std::cmp::Reverse(followers));
    let guess: Vec<_> = guess
        .into_iter()
        .map(|(_, id, least)| (id, least))
        .collect();
    if !accepts_exactly(&dfa, &guess, budget)? {
        return Ok(None);
    }
    let named = |&(id, least)| (dfa.alphabet().symbol(id).clone(), least);
    Ok(Some(guess.iter().map(named).collect()))
}

/// How many different symbols can come somewhere after `symbol`.
fn followers(dfa: &Dfa, symbol: SymbolId, budget: &Budget) -> Result<usize> {
    let states = dfa.states().ids();
    let mut waiting: Vec<StateId> = states.filter_map(|state| dfa.next(state, symbol)).collect();
    let mut seen = BTreeSet::new();
    let mut found = BTreeSet::new();
    while let Some(state) = waiting.pop() {
        budget.tick()?;
        if !seen.insert(state) {
            continue;
        }
        for id in dfa.alphabet().ids() {
            if let Some(next) = dfa.next(state, id) {
                found.insert(id);
                waiting.push(next);
            }
        }
    }
    Ok(found.len())
}

/// Runs `dfa`, which has no dead states, beside a reader of `runs` to see whether they agree.
fn accepts_exactly(dfa: &Dfa, runs: &[(SymbolId, usize)], budget: &Budget) -> Result<bool> {
    let mut seen = BTreeSet::new();
    let mut waiting = vec![(dfa.start(), 0, 0)];
    while let Some((state, run, length)) = waiting.pop() {
        budget.tick()?;
        if !seen.insert((state, run, length)) {
            continue;
        }
        let length_of = |index| if index == run { length } else { 0 };
        let can_reach = |end| (run..end).all(|index| length_of(index) >= runs[index].1);
        if dfa.is_accepting(state) != can_reach(runs.len()) {
            return Ok(false);
        }
        for symbol in dfa.alphabet().ids() {
            let place = (run..runs.len()).find(|&at| runs[at].0 == symbol && can_reach(at));
            match (dfa.next(state, symbol), place) {
                (Some(next), Some(at)) => {
                    waiting.push((next, at, runs[at].1.min(length_of(at) + 1)));
                }
                (None, None) => {}
                _ => return Ok(false),
            }
        }
    }
    Ok(true)
}
