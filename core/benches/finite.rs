//! Times the main constructions on "the nth symbol from the end is a", whose DFA has 2ⁿ states.
//!
//! `cargo bench -p deltahat-core --bench finite -- 18 22` chooses the values of n.

#![allow(clippy::disallowed_types, reason = "a benchmark reads the clock")]

use std::time::Instant;

use deltahat_core::finite::{Nfa, determinize, equivalent, minimize, random_dfa};
use deltahat_core::{Alphabet, Budget, Language, Random, Recorder, Result};

fn nth_from_end(n: usize, budget: &Budget) -> Result<Nfa> {
    let chain: String = (1..n)
        .map(|state| format!("{state} -> {} : a, b\n", state + 1))
        .collect();
    Ok(Nfa::parse(
        &format!("start 0; accept {n}; 0 -> 0 : a, b; 0 -> 1 : a\n{chain}"),
        budget,
    )?
    .value)
}

fn timed<T>(task: &str, work: impl FnOnce() -> Result<T>) -> Result<T> {
    let started = Instant::now();
    let result = work()?;
    println!(
        "  {task:<32}{:>9.1} ms",
        started.elapsed().as_secs_f64() * 1000.0
    );
    Ok(result)
}

fn main() -> Result<()> {
    let chosen: Vec<usize> = std::env::args()
        .filter_map(|argument| argument.parse().ok())
        .collect();
    let budget = &Budget::default();
    for n in if chosen.is_empty() {
        vec![16, 18]
    } else {
        chosen
    } {
        println!("n = {n}");
        let nfa = nth_from_end(n, budget)?;
        let dfa = timed("determinize", || {
            determinize(&nfa, budget, &mut Recorder::off())
        })?;
        let minimal = timed("minimize", || minimize(&dfa, budget, &mut Recorder::off()))?;
        assert_eq!(minimal.states().len(), 1 << n);
        assert_eq!(
            timed("NFA == NFA", || equivalent(&nfa, &nfa, budget))?.proved(),
            Some(true)
        );
        let deterministic = minimal.to_nfa(budget)?;
        assert_eq!(
            timed("NFA == DFA", || equivalent(&nfa, &deterministic, budget))?.proved(),
            Some(true)
        );
        let random = random_dfa(
            1 << n,
            &Alphabet::of_chars("ab"),
            &mut Random::new(1),
            budget,
        )?;
        timed("minimize a random DFA as large", || {
            minimize(&random, budget, &mut Recorder::off())
        })?;
    }
    Ok(())
}
