//! What a state stands for: exactly which words lead to it.

use std::collections::BTreeSet;

use deltahat_core::finite::{self, Dfa, Nfa};
use deltahat_core::language::Topic;
use deltahat_core::regex::Regex;
use deltahat_core::{Budget, Language, Limit, Result, Word};

use super::expression::{nested_stars, quick_regex};
use crate::sentences::Property;
use crate::sentences::automata::{minimal, unless_too_large};
use crate::sentences::search::Search;

const MOST_STATES: usize = 64;
const MOST_STATES_BUILT: usize = 2_000;
/// After so many sets with no short account, the rest are not searched.
const MOST_FAILURES: usize = 4;
const LARGEST_FORM: usize = 24;
/// An expression of this size is as easy to read as one statement.
const SIZE_OF_STATEMENT: usize = 4;

/// A set of words.
#[derive(Clone, Debug)]
pub enum Meaning {
    /// Exactly the words with this property.
    Property(Property),
    /// Exactly the words of this form.
    Form(Regex),
    /// No short account was found. This is the first of the words, if there are any.
    Example(Option<Word>),
}

/// For each of the first states of `machine`, the words that can lead to it.
pub fn state_meanings(machine: &Nfa, topics: &[Topic], budget: &Budget) -> Result<Vec<Meaning>> {
    let states = machine.states().ids().take(MOST_STATES);
    let sets = states.map(|state| machine.with_accepting(|other| other == state));
    meanings(machine, &sets.collect::<Vec<_>>(), topics, budget)
}

/// The meanings of `sets`, which are languages that have to do with the states of `machine`.
pub fn meanings(
    machine: &Nfa,
    sets: &[Nfa],
    topics: &[Topic],
    budget: &Budget,
) -> Result<Vec<Meaning>> {
    let narrow = budget.narrowed(Limit::States, MOST_STATES_BUILT);
    let mut search = match unless_too_large(machine.to_dfa(&narrow))? {
        Some(dfa) => Some(Search::around(&dfa, topics, budget)?),
        None => None,
    };
    let mut failures = 0;
    let mut meanings = Vec::new();
    for set in sets {
        let mut found = None;
        if let Some(search) = search.as_mut().filter(|_| failures < MOST_FAILURES)
            && let Some(dfa) = unless_too_large(minimal(set, &narrow))?
        {
            found = meaning(&dfa, search, !topics.is_empty(), budget)?;
        }
        failures += usize::from(found.is_none());
        meanings.push(match found {
            Some(meaning) => meaning,
            None => Meaning::Example(finite::shortest_word(set, budget)?),
        });
    }
    Ok(meanings)
}

fn meaning(
    set: &Dfa,
    search: &mut Search,
    prefers_words: bool,
    budget: &Budget,
) -> Result<Option<Meaning>> {
    let property = search.exactly(set)?;
    let largest = match property.as_ref().map(|property| property.atoms().len()) {
        None => LARGEST_FORM,
        Some(statements) if statements > 1 && !prefers_words => statements * SIZE_OF_STATEMENT,
        Some(_) => return Ok(property.map(Meaning::Property)),
    };
    let is_clearer = |form: &Regex| property.is_none() || nested_stars(form.term()) == 0;
    let form = quick_regex(set, largest, budget)?
        .filter(is_clearer)
        .map(Meaning::Form);
    Ok(form.or(property.map(Meaning::Property)))
}

/// A short statement that is true of exactly the words of `dfa`, if one is found.
pub fn property(dfa: &Dfa, topics: &[Topic], budget: &Budget) -> Result<Option<Property>> {
    Search::around(dfa, topics, budget)?.exactly(dfa)
}

/// A short accepted word that shows the machine at work.
pub fn example(dfa: &Dfa, budget: &Budget) -> Result<Option<Word>> {
    const MOST_TRIED: usize = 1_500;
    const ENOUGH: usize = 4;
    let mut best = finite::shortest_word(&dfa.to_nfa(budget)?, budget)?;
    let interest = |word: &Word| {
        let states: BTreeSet<_> = dfa.walk(word).collect();
        let symbols: BTreeSet<_> = word.iter().collect();
        (
            states.len().min(ENOUGH),
            symbols.len().min(2),
            word.len().min(ENOUGH),
        )
    };
    for word in dfa.alphabet().words(7).take(MOST_TRIED) {
        budget.tick()?;
        if dfa.accepts(&word) && Some(interest(&word)) > best.as_ref().map(interest) {
            best = Some(word);
        }
    }
    Ok(best)
}
