//! The small languages that a claim is tried on, in order of size.

use std::collections::HashSet;
use std::ops::ControlFlow;

use deltahat_core::regex::Term;
use deltahat_core::{Alphabet, Budget, Result, Word};

use super::sample::{Sample, Sampler};

const LARGEST: usize = 14;

/// The finite languages of each size, from 0, as far as about `most` of them go. A word counts one,
/// and one more for each of its symbols.
pub fn finite_sets(
    alphabet: &Alphabet,
    most: usize,
    budget: &Budget,
) -> Result<Vec<Vec<Vec<Word>>>> {
    let mut by_size: Vec<Vec<Vec<Word>>> = vec![vec![Vec::new()]];
    let mut count = 1;
    for size in 1..=LARGEST {
        let mut sets = Vec::new();
        // A set is its first word, and a smaller set of later ones.
        for first in alphabet
            .words(size - 1)
            .take_while(|word| word.len() < size)
        {
            for rest in &by_size[size - 1 - first.len()] {
                budget.tick()?;
                if rest.first().is_none_or(|next| first < *next) {
                    sets.push([std::slice::from_ref(&first), rest].concat());
                }
            }
            // The words of one symbol are always tried.
            if count + sets.len() > most && size > 2 {
                return Ok(by_size);
            }
        }
        count += sets.len();
        by_size.push(sets);
    }
    Ok(by_size)
}

#[derive(Clone)]
pub struct Expression {
    pub term: Term,
    pub sample: Sample,
    is_infinite: bool,
}

/// Regular expressions for infinite languages, by their number of symbols, `+` and `*`, as far as
/// about `most` of them go. Of those with the same short words, only the first is kept.
pub fn expressions(
    alphabet: &Alphabet,
    sampler: &Sampler,
    most: usize,
    budget: &Budget,
) -> Result<Vec<Vec<Expression>>> {
    let atom = |term, sample| Expression {
        term,
        sample,
        is_infinite: false,
    };
    let mut atoms = Vec::new();
    for symbol in alphabet.symbols() {
        let sample = sampler.word(std::slice::from_ref(symbol));
        atoms.push(atom(Term::symbol(symbol.clone()), sample));
    }
    atoms.push(atom(Term::epsilon(), 1));
    let mut seen: HashSet<_> = atoms.iter().map(|atom| (atom.sample, false)).collect();
    let mut by_size = vec![Vec::new(), atoms];
    for size in 2..=LARGEST {
        let mut level = Vec::new();
        let mut add = |sample, is_infinite, term: &dyn Fn() -> Term| {
            if seen.len() < most && seen.insert((sample, is_infinite)) {
                level.push(Expression {
                    term: term(),
                    sample,
                    is_infinite,
                });
            }
            seen.len() < most
        };
        let mut has_room = true;
        for inner in by_size[size - 1]
            .iter()
            .filter(|inner| !inner.term.is_epsilon())
        {
            has_room = add(sampler.star(inner.sample), true, &|| {
                inner.term.clone().star()
            });
        }
        for left_size in 1..size {
            for left in &by_size[left_size] {
                budget.tick()?;
                if !has_room {
                    break;
                }
                let both = |right: &Expression| [left.term.clone(), right.term.clone()];
                for right in &by_size[size - left_size] {
                    let sample = sampler.concat(left.sample, right.sample);
                    let is_infinite = left.is_infinite || right.is_infinite;
                    has_room = add(sample, is_infinite, &|| Term::concat(both(right)));
                }
                for right in &by_size[size - 1 - left_size] {
                    let is_infinite = left.is_infinite || right.is_infinite;
                    has_room = add(left.sample | right.sample, is_infinite, &|| {
                        Term::union(both(right))
                    });
                }
            }
        }
        by_size.push(level);
    }
    for level in &mut by_size {
        level.retain(|expression| expression.is_infinite);
    }
    Ok(by_size)
}

/// The choices for one variable, by size.
pub type Pool<T> = Vec<Vec<T>>;
pub type Visit<'a, T, B> = dyn FnMut(&[&T]) -> Result<ControlFlow<B>> + 'a;

/// Visits each way to take one choice from each pool, in order of total size, until told to stop.
pub fn each_tuple<T, B>(
    pools: &[Pool<T>],
    budget: &Budget,
    visit: &mut Visit<T, B>,
) -> Result<ControlFlow<B>> {
    if pools.iter().any(|pool| pool.iter().all(Vec::is_empty)) {
        return Ok(ControlFlow::Continue(()));
    }
    for total in 0..=greatest_size(pools) {
        if let stop @ ControlFlow::Break(_) = extend(pools, total, &mut Vec::new(), budget, visit)?
        {
            return Ok(stop);
        }
    }
    Ok(ControlFlow::Continue(()))
}

fn greatest_size<T>(pools: &[Pool<T>]) -> usize {
    pools.iter().map(|pool| pool.len() - 1).sum()
}

fn extend<'p, T, B>(
    pools: &'p [Pool<T>],
    total: usize,
    chosen: &mut Vec<&'p T>,
    budget: &Budget,
    visit: &mut Visit<T, B>,
) -> Result<ControlFlow<B>> {
    budget.tick()?;
    let Some((pool, later)) = pools.split_first() else {
        return visit(chosen);
    };
    let least = total.saturating_sub(greatest_size(later));
    for (size, choices) in pool.iter().enumerate().take(total + 1).skip(least) {
        for choice in choices {
            chosen.push(choice);
            let flow = extend(later, total - size, chosen, budget, visit)?;
            chosen.pop();
            if flow.is_break() {
                return Ok(flow);
            }
        }
    }
    Ok(ControlFlow::Continue(()))
}
