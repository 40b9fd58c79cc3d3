//! What an automaton can remember about one variable in finitely many states.
//!
//! A cell is brought up to date one letter at a time. The invariant: it holds the quantity for the
//! letters read so far, *reduced*: exact below the tracker's threshold, and from there on only
//! modulo its period. Reducing before adding or multiplying gives the same as reducing afterwards,
//! so the true number is never needed.

use std::sync::Arc;

use crate::finite::{self, Dfa};
use crate::language::description::syntax::{Form, Letter};
use crate::{Budget, Language, Limit, Recorder, Result, StateId};

#[derive(Clone, Debug, PartialEq)]
pub enum Quantity {
    Exponent,
    Length,
    Count(Vec<Letter>),
    Value {
        base: i64,
        backwards: bool,
    },
    /// The rest read as 1 for yes and 0 for no.
    Starts(Vec<Letter>),
    Ends(Vec<Letter>),
    Over(Vec<Letter>),
    Member {
        language: usize,
        backwards: bool,
    },
    /// Whether the word is among those that this one of its case's searches finds.
    Found {
        search: usize,
        backwards: bool,
    },
    /// Reads as 0 outside the word, and otherwise as one more than the letter there. With `only`,
    /// other letters read as 0 too, which saves states.
    Position {
        at: i64,
        only: Option<Letter>,
    },
}

#[derive(Clone, Debug)]
pub struct Tracker {
    pub quantity: Quantity,
    /// A number variable for an exponent, and otherwise a word variable.
    pub variable: usize,
    /// What to call the variable, which is `w^R` if the pattern reads it backwards.
    pub name: String,
    pub threshold: u64,
    pub period: u64,
}

/// The quantity so far, and what else is needed to keep it up to date: how much of a counted
/// substring is matched, the weight of the next digit, or how many letters have been read.
pub type Cell = [u64; 2];

/// A tracker that is ready to run.
pub struct Gauge {
    pub tracker: Tracker,
    /// For a membership or a search.
    pub dfa: Option<Arc<Dfa>>,
    /// For a substring: the longest proper prefix that ends each of its prefixes.
    borders: Vec<usize>,
    /// For a position from the end: the base in which the last letters are stored, and their
    /// capacity.
    pub window: (u64, u64),
}

/// A membership's automaton has met a missing move, or a prefix has failed to match.
pub const FAILED: u64 = u64::MAX;

impl Gauge {
    /// `searches` are the automata of the quantifiers in the tracker's case.
    pub fn new(tracker: &Tracker, searches: &[Dfa], form: &Form, budget: &Budget) -> Result<Self> {
        let mut gauge = Self {
            tracker: tracker.clone(),
            dfa: None,
            borders: vec![0, 0],
            window: (1, 1),
        };
        match &tracker.quantity {
            Quantity::Count(part) | Quantity::Ends(part) => {
                for (at, &letter) in part.iter().enumerate().skip(1) {
                    gauge
                        .borders
                        .push(gauge.advance(part, gauge.borders[at], letter));
                }
            }
            Quantity::Member {
                language,
                backwards,
            } => {
                let language = form.languages[*language].language.as_ref();
                gauge.dfa = Some(oriented(language, *backwards, budget)?);
            }
            Quantity::Found { search, backwards } => {
                gauge.dfa = Some(oriented(&searches[*search], *backwards, budget)?);
            }
            Quantity::Position { at: at @ ..0, only } => {
                let base = if only.is_some() {
                    2
                } else {
                    form.symbols.len() as u64 + 1
                };
                let capacity = u32::try_from(at.unsigned_abs())
                    .ok()
                    .and_then(|len| base.checked_pow(len));
                gauge.window = (
                    base,
                    capacity.ok_or_else(|| budget.exceeded(Limit::States))?,
                );
            }
            _ => {}
        }
        Ok(gauge)
    }

    /// The least number that this tracker cannot tell from `value`.
    pub fn reduce(&self, value: u128) -> u64 {
        let threshold = u128::from(self.tracker.threshold);
        let period = u128::from(self.tracker.period);
        (if value < threshold {
            value
        } else {
            threshold + (value - threshold) % period
        }) as u64
    }

    pub fn start(&self) -> Cell {
        match &self.tracker.quantity {
            Quantity::Value {
                backwards: true, ..
            } => [0, self.reduce(1)],
            Quantity::Over(_) => [1, 0],
            _ => [
                self.dfa
                    .as_ref()
                    .map_or(0, |dfa| dfa.start().index() as u64),
                0,
            ],
        }
    }

    pub fn increased(&self, value: u64) -> u64 {
        self.reduce(u128::from(value) + 1)
    }

    /// How much of `part` ends the word after `letter`, given that `matched` letters of it did
    /// before. This is the step of Knuth, Morris and Pratt.
    fn advance(&self, part: &[Letter], mut matched: usize, letter: Letter) -> usize {
        while matched > 0 && part.get(matched) != Some(&letter) {
            matched = self.borders[matched];
        }
        if part.get(matched) == Some(&letter) {
            matched + 1
        } else {
            matched
        }
    }

    /// Whether no further letter can change a count of `value`.
    pub fn is_settled(&self, value: u64) -> bool {
        self.increased(value) == value
    }

    /// Counts the occurrences of `part`, which may overlap.
    fn count(&self, part: &[Letter], [mut count, matched]: Cell, letter: Letter) -> Cell {
        let mut matched = self.advance(part, matched as usize, letter);
        if matched == part.len() {
            count = self.increased(count);
            matched = self.borders[matched];
        }
        if self.is_settled(count) {
            // Remembering the match would only add states.
            matched = 0;
        }
        [count, matched as u64]
    }

    /// The cell after one more letter of the variable.
    pub fn read(&self, [value, extra]: Cell, letter: Letter, form: &Form) -> Cell {
        match &self.tracker.quantity {
            Quantity::Exponent => [value, extra],
            Quantity::Length => [self.increased(value), 0],
            Quantity::Count(part) => self.count(part, [value, extra], letter),
            Quantity::Value { base, backwards } => {
                let base = *base as u128;
                let digit = u128::from(form.digit(letter).unwrap_or(0));
                let value = u128::from(value);
                let weight = u128::from(extra);
                if *backwards {
                    // The new digit is the most significant one.
                    [
                        self.reduce(value + digit * weight),
                        self.reduce(weight * base),
                    ]
                } else {
                    [self.reduce(value * base + digit), 0]
                }
            }
            Quantity::Starts(part) if value == FAILED || value == part.len() as u64 => [value, 0],
            Quantity::Starts(part) if part[value as usize] == letter => [value + 1, 0],
            Quantity::Starts(_) => [FAILED, 0],
            Quantity::Ends(part) => [self.advance(part, value as usize, letter) as u64, 0],
            Quantity::Over(letters) if letters.contains(&letter) => [value, 0],
            Quantity::Over(_) => [0, 0],
            Quantity::Member { .. } | Quantity::Found { .. } => {
                let next = self
                    .dfa
                    .as_ref()
                    .filter(|_| value != FAILED)
                    .and_then(|dfa| {
                        dfa.next(
                            StateId::new(value as usize),
                            dfa.alphabet().id(&form.symbols[letter as usize])?,
                        )
                    });
                [next.map_or(FAILED, |state| state.index() as u64), 0]
            }
            Quantity::Position { at, only } => {
                let code = only.map_or(u64::from(letter) + 1, |only| u64::from(only == letter));
                let (base, capacity) = self.window;
                match u64::try_from(*at) {
                    // From the end: the last letters are the digits of a number, and the oldest
                    // drops out.
                    Err(_) => [value % (capacity / base) * base + code, 0],
                    // From the front: count letters up to the place, and keep the one there.
                    Ok(at) if extra == at => [value, extra],
                    Ok(at) => [if extra + 1 == at { code } else { 0 }, extra + 1],
                }
            }
        }
    }

    /// What the condition sees.
    pub fn reading(&self, [value, _]: Cell) -> u64 {
        match &self.tracker.quantity {
            Quantity::Starts(part) | Quantity::Ends(part) => u64::from(value == part.len() as u64),
            Quantity::Member { .. } | Quantity::Found { .. } => u64::from(
                value != FAILED
                    && self
                        .dfa
                        .as_ref()
                        .is_some_and(|dfa| dfa.is_accepting(StateId::new(value as usize))),
            ),
            Quantity::Position { at: ..0, .. } => value / (self.window.1 / self.window.0),
            _ => value,
        }
    }
}

/// A DFA for `language`, or for its reversal.
fn oriented(language: &dyn Language, backwards: bool, budget: &Budget) -> Result<Arc<Dfa>> {
    if !backwards {
        return language.to_dfa(budget).map(Arc::new);
    }
    let reversal = finite::reverse(&language.to_nfa(budget)?, budget, &mut Recorder::off())?;
    reversal.to_dfa(budget).map(Arc::new)
}
