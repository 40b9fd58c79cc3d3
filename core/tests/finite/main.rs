//! Finite automata against brute force over short words.

mod closure;
mod conversion;
mod decision;
mod equations;
mod layout;
mod notation;
mod operations;
mod textbook;

use std::collections::BTreeSet;

use deltahat_core::finite::{Dfa, Edge, Nfa, random_nfa};
use deltahat_core::{Alphabet, Budget, Random, StateId, StateNames, Symbol, SymbolId, Word};

/// Membership by a plain search of the configurations, which shares no code with the library.
fn accepts(nfa: &Nfa, word: &[Symbol]) -> bool {
    let mut stack = vec![(nfa.start(), 0)];
    let mut seen = BTreeSet::new();
    while let Some((state, read)) = stack.pop() {
        if read == word.len() && nfa.is_accepting(state) {
            return true;
        }
        if !seen.insert((state, read)) {
            continue;
        }
        for edge in nfa.edges_from(state) {
            match edge.symbol {
                None => stack.push((edge.to, read)),
                Some(id) if word.get(read) == Some(nfa.alphabet().symbol(id)) => {
                    stack.push((edge.to, read + 1))
                }
                Some(_) => {}
            }
        }
    }
    false
}

fn words(symbols: &str, max_len: usize) -> impl Iterator<Item = Word> + use<> {
    Alphabet::of_chars(symbols).words(max_len)
}

/// An NFA of one to five states. Some of its moves are dropped, so that there are useless states
/// and finite languages too.
fn nfa(seed: u64, symbols: &str) -> Nfa {
    let mut random = Random::new(seed);
    let size = 1 + random.below(5);
    let epsilon = random.chance(60);
    let kept = *random.pick(&[50, 85, 100]);
    let full = random_nfa(
        size,
        &Alphabet::of_chars(symbols),
        epsilon,
        &mut random,
        &Budget::default(),
    )
    .unwrap();
    let edges = full
        .edges()
        .iter()
        .copied()
        .filter(|_| random.chance(kept))
        .collect();
    Nfa::new(
        full.alphabet().clone(),
        full.states().clone(),
        StateId::new(random.below(size)),
        full.accepting(),
        edges,
    )
    .unwrap()
}

/// A DFA of one to eight states that may be partial and have unreachable ones.
fn dfa(seed: u64, symbols: &str) -> Dfa {
    let mut random = Random::new(seed);
    let mut finals = Random::new(!seed);
    let size = 1 + random.below(8);
    let filled = *random.pick(&[70, 100]);
    let start = StateId::new(random.below(size));
    let delta = |_, _| {
        random
            .chance(filled)
            .then(|| StateId::new(random.below(size)))
    };
    Dfa::new(
        Alphabet::of_chars(symbols),
        StateNames::numbered(size),
        start,
        |_| finals.chance(45),
        delta,
    )
    .unwrap()
}

/// The words over {a, b} whose nth symbol from the end is a. Its minimal DFA has 2ⁿ states.
fn nth_from_end(n: usize) -> Nfa {
    let edge = |from, symbol, to| Edge {
        from: StateId::new(from),
        symbol: Some(SymbolId::new(symbol)),
        to: StateId::new(to),
    };
    let chain = (1..n).flat_map(|state| [edge(state, 0, state + 1), edge(state, 1, state + 1)]);
    let edges = [edge(0, 0, 0), edge(0, 1, 0), edge(0, 0, 1)]
        .into_iter()
        .chain(chain)
        .collect();
    Nfa::new(
        Alphabet::of_chars("ab"),
        StateNames::numbered(n + 1),
        StateId::new(0),
        [StateId::new(n)],
        edges,
    )
    .unwrap()
}
