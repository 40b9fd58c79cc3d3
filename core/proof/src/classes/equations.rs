//! Solves a grammar as equations over regular languages, where that can be done.
//!
//! Each variable starts with no words. A round keeps the recursion at one end of each rule, and
//! puts the words found so far for the other variables; that system is linear, so an automaton
//! solves it. Every word found is generated. If a round finds no new word, the languages satisfy
//! all the rules, so they also hold every word that is generated.

use deltahat_core::finite::Dfa;
use deltahat_core::grammar::Grammar;
use deltahat_core::{Budget, Result};

use super::machines::{Sketch, is_within, trivial};

const MOST_VARIABLES: usize = 40;
const SPARE_ROUNDS: usize = 4;
const MOST_STATES: usize = 150;

pub fn solve(grammar: &Grammar, budget: &Budget) -> Result<Option<Dfa>> {
    let count = grammar.variables().count();
    if count > MOST_VARIABLES {
        return Ok(None);
    }
    let mut found = vec![trivial(grammar.alphabet(), false)?; count];
    for number in 0..count + SPARE_ROUNDS {
        let more = round(grammar, &found, number % 2 == 0, budget)?;
        let mut is_settled = true;
        for (new, old) in more.iter().zip(&found) {
            if new.states().len() > MOST_STATES {
                return Ok(None);
            }
            is_settled = is_settled && is_within(new, old, budget)?;
        }
        if is_settled {
            return Ok(Some(found.swap_remove(grammar.start().index())));
        }
        found = more;
    }
    Ok(None)
}

/// With recursion on the right, a variable's words lead from its state to a common end. With
/// recursion on the left, they lead from a common start to its state.
fn round(grammar: &Grammar, found: &[Dfa], on_right: bool, budget: &Budget) -> Result<Vec<Dfa>> {
    let mut sketch = Sketch::new(grammar.alphabet(), budget);
    let common = sketch.state()?;
    let states = found.iter().map(|_| sketch.state());
    let states = states.collect::<Result<Vec<_>>>()?;
    let ends = |own, other| if on_right { (own, other) } else { (other, own) };
    for variable in grammar.variables() {
        let own = states[variable.index()];
        let (from, to) = ends(own, common);
        sketch.paths(from, &found[variable.index()], to)?;
        for rule in grammar.rules_of(variable) {
            let letters = rule.right();
            let outermost = match on_right {
                true => letters.split_last(),
                false => letters.split_first(),
            };
            let recursion = outermost.and_then(|(it, rest)| Some((it.variable()?, rest)));
            let (other, letters) = match recursion {
                Some((next, rest)) => (states[next.index()], rest),
                None => (common, letters),
            };
            let (mut at, to) = ends(own, other);
            for &letter in letters {
                let next = sketch.state()?;
                match letter.variable() {
                    Some(inner) => sketch.paths(at, &found[inner.index()], next)?,
                    None => {
                        let word = grammar.alphabet().decode(letter.terminal().as_slice());
                        sketch.path(at, &word, next)?;
                    }
                }
                at = next;
            }
            sketch.path(at, &[], to)?;
        }
    }
    let words_of = |&own| {
        let (from, to) = ends(own, common);
        sketch.between(from, to)
    };
    states.iter().map(words_of).collect()
}
