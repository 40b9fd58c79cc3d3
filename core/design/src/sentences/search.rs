//! Fits a property to sample words, and adds to the sample until the property is right.

use std::collections::BTreeSet;

use deltahat_core::finite::{self, Dfa, Operation};
use deltahat_core::language::{Topic, compare};
use deltahat_core::{
    Alphabet, Answer, Budget, Language, Limit, Random, Recorder, Result, SymbolId, Word,
};

use super::automata::{is_dead, unless_too_large};
use super::fitting::{Samples, Statement, fit};
use super::property::{self, Atom, Property};
use super::stock::{Clues, short_words};

const MOST_ROUNDS: usize = 12;
const MOST_SHORT_SAMPLES: usize = 130;
const MOST_SAMPLES_LISTED: usize = 520;
const MOST_MEMBERS_SAMPLED: usize = 100;
const RANDOM_SAMPLES: usize = 120;
const MOST_STATES_SAMPLED: usize = 70;
const MOST_SYMBOLS: usize = 16;
const MOST_STATES_COMPARED: usize = 5_000;
/// About four statements.
const TOO_COSTLY: usize = 72;
/// About three. With only a bounded comparison, more could fit by accident.
const TOO_COSTLY_UNPROVED: usize = 44;

pub struct Search<'b> {
    alphabet: Alphabet,
    samples: Vec<Vec<SymbolId>>,
    statements: Vec<Statement<Atom>>,
    budget: &'b Budget,
}

impl<'b> Search<'b> {
    /// For the language of the minimal `dfa`, and for others that have to do with its states.
    pub fn around(dfa: &Dfa, topics: &[Topic], budget: &'b Budget) -> Result<Self> {
        let alphabet = dfa.alphabet();
        let mut samples = BTreeSet::from_iter(short_words(alphabet, MOST_SHORT_SAMPLES, 12));
        let mut telling = Vec::new();
        for (state, word) in finite::access_words(dfa, MOST_STATES_SAMPLED, budget)? {
            let word = alphabet.encode(&word).unwrap_or_default();
            for symbol in alphabet.ids().take(4) {
                samples.insert([&word[..], &[symbol]].concat());
            }
            if telling.len() < 3 && (dfa.is_accepting(state) || is_dead(dfa, state)) {
                telling.push(word);
            }
        }
        let mut random = Random::new(1);
        for sample in 0..RANDOM_SAMPLES {
            samples.insert(wander(dfa, 4 + sample % 14, &mut random));
        }
        let clues = Clues {
            alphabet,
            topics,
            words: telling,
            states: Some(dfa.states().len()),
        };
        Self::new(&clues, samples, budget)
    }

    /// For a language whose words up to `length` are `members`.
    pub fn among(
        alphabet: &Alphabet,
        members: &[Word],
        length: usize,
        budget: &'b Budget,
    ) -> Result<Self> {
        let mut samples = BTreeSet::from_iter(short_words(alphabet, MOST_SAMPLES_LISTED, length));
        let step = members.len().div_ceil(MOST_MEMBERS_SAMPLED).max(1);
        let spread = members.iter().step_by(step);
        samples.extend(spread.filter_map(|word| alphabet.encode(word).ok()));
        let first = members
            .iter()
            .take(2)
            .filter_map(|word| alphabet.encode(word).ok());
        let clues = Clues {
            alphabet,
            topics: &[],
            words: first.collect(),
            states: None,
        };
        Self::new(&clues, samples, budget)
    }

    fn new(clues: &Clues, samples: BTreeSet<Vec<SymbolId>>, budget: &'b Budget) -> Result<Self> {
        let mut statements = Vec::new();
        if clues.alphabet.len() <= MOST_SYMBOLS {
            for (atom, cost) in clues.statements() {
                budget.tick()?;
                let truth = Samples::of(samples.iter().map(|word| atom.holds(word)));
                statements.push(Statement { atom, cost, truth });
            }
        }
        Ok(Self {
            alphabet: clues.alphabet.clone(),
            samples: samples.into_iter().collect(),
            statements,
            budget,
        })
    }

    fn add(&mut self, word: &Word) {
        let word = self.alphabet.encode(word).unwrap_or_default();
        for statement in &mut self.statements {
            statement
                .truth
                .push(self.samples.len(), statement.atom.holds(&word));
        }
        self.samples.push(word);
    }

    fn guess(&self, answers: &[bool], too_costly: usize) -> Result<Option<Property>> {
        let wanted = Samples::of(answers.iter().copied());
        let unwanted = Samples::of(answers.iter().map(|answer| !answer));
        fit(
            &self.statements,
            &wanted,
            &unwanted,
            too_costly,
            self.budget,
        )
    }

    /// The minimal DFA of the words that have `property`, if it is small.
    pub fn automaton(&self, property: &Property) -> Result<Option<Dfa>> {
        let source = property::source(property, &self.alphabet);
        let Some(description) = property::read(&source, self.budget)? else {
            return Ok(None);
        };
        let budget = self.budget.narrowed(Limit::States, MOST_STATES_COMPARED);
        unless_too_large(description.to_dfa(&budget))
    }

    /// A property that is proved to hold of exactly the words that `target` accepts.
    pub fn exactly(&mut self, target: &Dfa) -> Result<Option<Property>> {
        let accepts = |word: &Vec<SymbolId>| {
            let step = |state, symbol: &SymbolId| target.next(state, *symbol);
            let end = word.iter().try_fold(target.start(), step);
            end.is_some_and(|state| target.is_accepting(state))
        };
        for _ in 0..MOST_ROUNDS {
            let answers: Vec<bool> = self.samples.iter().map(accepts).collect();
            let Some(property) = self.guess(&answers, TOO_COSTLY)? else {
                break;
            };
            let Some(dfa) = self.automaton(&property)? else {
                break;
            };
            let either = Operation::SymmetricDifference;
            match finite::search_pairs(&dfa, target, either, self.budget, &mut Recorder::off())? {
                Some(word) => self.add(&word),
                None => return Ok(Some(property)),
            }
        }
        Ok(None)
    }

    /// A property that a bounded comparison cannot tell from `target`. `members` must hold each
    /// sample that is in it.
    pub fn roughly(&mut self, target: &dyn Language, members: &[Word]) -> Result<Option<Property>> {
        let encode = |word: &Word| self.alphabet.encode(word).ok();
        let members: BTreeSet<_> = members.iter().filter_map(encode).collect();
        let mut answers: Vec<_> = self
            .samples
            .iter()
            .map(|word| members.contains(word))
            .collect();
        for _ in 0..MOST_ROUNDS {
            let Some(property) = self.guess(&answers, TOO_COSTLY_UNPROVED)? else {
                break;
            };
            let source = property::source(&property, &self.alphabet);
            let Some(description) = property::read(&source, self.budget)? else {
                break;
            };
            let verdict = compare(&description, target, None, self.budget)?.verdict();
            match (verdict.answer(), verdict.witness()) {
                (Answer::Yes, _) => return Ok(Some(property)),
                (Answer::No, Some(word)) => {
                    answers.push(description.contains(word, self.budget)?.proved() != Some(true));
                    self.add(word);
                }
                _ => break,
            }
        }
        Ok(None)
    }
}

/// A random word that mostly keeps out of the dead state, where there is nothing to learn.
fn wander(dfa: &Dfa, length: usize, random: &mut Random) -> Vec<SymbolId> {
    let mut word = Vec::new();
    let mut state = dfa.start();
    for _ in 0..length {
        let mut edges: Vec<_> = dfa.edges_from(state).collect();
        if random.chance(95) {
            edges.retain(|edge| !is_dead(dfa, edge.to));
        }
        if !edges.is_empty() {
            let edge = random.pick(&edges);
            word.extend(edge.symbol);
            state = edge.to;
        }
    }
    word
}
