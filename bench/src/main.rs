//! Builds the DFA of a pattern, and prints how many of its live states words over {a, b} reach.
//! It does not minimise: on the benchmark's pattern that takes minutes, and merges nothing.

use std::collections::HashSet;
use std::error::Error;

use regex_automata::Anchored;
use regex_automata::dfa::{Automaton, StartKind, dense};
use regex_automata::util::{start, syntax};

fn main() -> Result<(), Box<dyn Error>> {
    let pattern = std::env::args()
        .nth(1)
        .ok_or("usage: regex-automata-peer PATTERN")?;
    let dfa = dense::Builder::new()
        .configure(dense::Config::new().start_kind(StartKind::Anchored))
        .syntax(syntax::Config::new().unicode(false))
        .build(&pattern)?;
    let start = dfa.start_state(&start::Config::new().anchored(Anchored::Yes))?;
    let mut seen = HashSet::from([start]);
    let mut pending = vec![start];
    while let Some(state) = pending.pop() {
        let successors = b"ab".iter().map(|&byte| dfa.next_state(state, byte));
        pending.extend(successors.filter(|&next| !dfa.is_dead_state(next) && seen.insert(next)));
    }
    println!("{}", seen.len());
    Ok(())
}
