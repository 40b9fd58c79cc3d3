//! The share of words that an answer gets right.
//!
//! Nearly every word is outside aⁿbⁿ, so an answer that accepts nothing is right on nearly all of
//! them. So at each length we ask two things: of the words that either side accepts, how many do
//! both accept? And likewise for rejecting. The lower of the two averages is the share.

use std::collections::{BTreeMap, BTreeSet};

use deltahat_core::language::listing::attempt;
use deltahat_core::{Alphabet, Budget, Class, Language, Limit, Result, StateId, Word};

const LEAST_LENGTH: usize = 12;
const GREATEST_LENGTH: usize = 200;
/// Where words must be listed, the lists stop at about this many.
const MOST_WORDS: usize = 5_000;
const MOST_CANDIDATES: usize = 100_000;

/// Of the words of one length, the fractions that are in both languages, in one, and in neither.
#[derive(Default)]
struct Fractions {
    both: f64,
    one: f64,
    neither: f64,
}

/// From 0 to 1. `wrong` is a word on which the two differ; lengths up to twice its own count.
pub fn overlap(
    answer: &dyn Language,
    wanted: &dyn Language,
    wrong: &Word,
    budget: &Budget,
) -> Result<f64> {
    let alphabet = answer.alphabet().union(wanted.alphabet());
    let longest = (2 * wrong.len()).clamp(LEAST_LENGTH, GREATEST_LENGTH);
    let lengths = if answer.class() == Class::Regular && wanted.class() == Class::Regular {
        by_automata(answer, wanted, &alphabet, longest, budget)?
    } else {
        by_listing(answer, wanted, &alphabet, longest, budget)?
    };
    // Lengths that could not be listed earn nothing, since the fault may be there.
    let needed = (2 * wrong.len()).min(longest) + 1;
    let unseen = needed.saturating_sub(lengths.len());
    let average = |agreed: fn(&Fractions) -> f64| {
        let counted = lengths.iter().filter(|all| agreed(all) + all.one > 0.0);
        let shares: Vec<f64> = counted
            .map(|all| agreed(all) / (agreed(all) + all.one))
            .collect();
        shares.iter().sum::<f64>() / (shares.len() + unseen).max(1) as f64
    };
    Ok(average(|all| all.both).min(average(|all| all.neither)))
}

/// Follows a random word through both DFAs at once.
fn by_automata(
    answer: &dyn Language,
    wanted: &dyn Language,
    alphabet: &Alphabet,
    longest: usize,
    budget: &Budget,
) -> Result<Vec<Fractions>> {
    let answer = answer.to_dfa(budget)?.over(alphabet, budget)?;
    let wanted = wanted.to_dfa(budget)?.over(alphabet, budget)?;
    let mut chances = BTreeMap::from([((Some(answer.start()), Some(wanted.start())), 1.0)]);
    let mut lengths = Vec::new();
    for _ in 0..=longest {
        let mut fractions = Fractions::default();
        let mut next = BTreeMap::<(Option<StateId>, Option<StateId>), f64>::new();
        for ((left, right), chance) in chances {
            budget.tick()?;
            let is_accepted = left.is_some_and(|state| answer.is_accepting(state));
            let is_wanted = right.is_some_and(|state| wanted.is_accepting(state));
            match (is_accepted, is_wanted) {
                (true, true) => fractions.both += chance,
                (false, false) => fractions.neither += chance,
                _ => fractions.one += chance,
            }
            for symbol in alphabet.ids() {
                let left = left.and_then(|state| answer.next(state, symbol));
                let right = right.and_then(|state| wanted.next(state, symbol));
                *next.entry((left, right)).or_default() += chance / alphabet.len() as f64;
            }
        }
        lengths.push(fractions);
        chances = next;
    }
    Ok(lengths)
}

fn by_listing(
    answer: &dyn Language,
    wanted: &dyn Language,
    alphabet: &Alphabet,
    longest: usize,
    budget: &Budget,
) -> Result<Vec<Fractions>> {
    let budget = budget
        .narrowed(Limit::Words, MOST_WORDS)
        .narrowed(Limit::Search, MOST_CANDIDATES);
    let mut lengths = Vec::new();
    for length in 0..=longest {
        let listed = |language: &dyn Language| -> Result<BTreeSet<Word>> {
            let words = language.words(length, &budget)?.into_iter();
            Ok(words.filter(|word| word.len() == length).collect())
        };
        let Some(accepted) = attempt(listed(answer))? else {
            break;
        };
        let Some(needed) = attempt(listed(wanted))? else {
            break;
        };
        let all = (alphabet.len() as f64).powi(length as i32).max(1.0);
        let both = accepted.intersection(&needed).count() as f64;
        let one = accepted.symmetric_difference(&needed).count() as f64;
        lengths.push(Fractions {
            both: both / all,
            one: one / all,
            neither: 1.0 - (both + one) / all,
        });
    }
    Ok(lengths)
}
