//! Fits a description's pattern to a word in every possible way, or spells out every word that it
//! fits. The two differ only in the tape, which is given in one and written in the other.
//!
//! It is a backtracking search. Each step makes one choice, such as the value of a word variable,
//! calls `next` to do the rest, and undoes the choice. Once the pattern is used up, the variables
//! that are still open are chosen to satisfy the conditions. The search is cut short wherever what
//! is known already breaks a condition or leaves no room on the tape.

use super::choices::Choices;
use super::demand::Demand;
use super::evaluate::{Scope, Spelling};
use super::numbers::{self, Solution};
use super::range::Range;
use super::syntax::{Cond, Form, Item, Letter, Mentions, Num, Variable, WordTest, has_position};
use crate::{Budget, Limit, Result};

/// How many families of numbers are tried for one way of fitting the pattern.
pub const MOST_TRIALS: usize = 50_000;
/// How many words are tried for a variable that the pattern does not fix.
const MOST_FREE_WORDS: usize = 5_000;
const LONGEST_FREE_WORD: usize = 64;

/// Whether to stop searching.
type Stop = Result<bool>;
/// The rest of the search.
type Next<'n, 'f> = &'n mut dyn FnMut(&mut Search<'f>) -> Stop;
/// The index of a demand, its open side, and the word that its other side spells.
type Equation<'f> = (usize, &'f [Item], Vec<Letter>);

#[derive(Clone)]
struct Tape {
    letters: Vec<Letter>,
    /// Whether `letters` is the word to fit, and not the word so far.
    given: bool,
    at: usize,
    end: usize,
}

impl Tape {
    fn given(letters: Vec<Letter>) -> Self {
        Self {
            end: letters.len(),
            letters,
            given: true,
            at: 0,
        }
    }

    fn room(&self) -> usize {
        self.end - self.at
    }

    /// Reads or writes `part`, if it can come next.
    fn take(&mut self, part: &[Letter]) -> bool {
        if part.len() > self.room() {
            return false;
        }
        if !self.given {
            self.letters.truncate(self.at);
            self.letters.extend_from_slice(part);
        } else if !self.letters[self.at..].starts_with(part) {
            return false;
        }
        self.at += part.len();
        true
    }
}

pub struct Search<'f> {
    scope: Scope<'f>,
    tape: Tape,
    demands: Vec<Demand<'f>>,
    choices: Choices,
    /// Ways of fitting that have been tried, or words spelled.
    tried: usize,
    free_words: usize,
    gave_up: bool,
    found: Option<Scope<'f>>,
}

/// What a search says of one word.
pub enum Fit<'f> {
    /// With values for the variables that matter.
    Yes(Box<Scope<'f>>),
    No,
    Unknown,
}

impl<'f> Search<'f> {
    pub fn new(form: &'f Form, conditions: Vec<&'f Cond>, budget: &'f Budget) -> Self {
        Self {
            scope: Scope::new(form, budget),
            tape: Tape::given(Vec::new()),
            demands: conditions.into_iter().map(Demand::Holds).collect(),
            choices: Choices::default(),
            tried: 0,
            free_words: 0,
            gave_up: false,
            found: None,
        }
    }

    pub fn fit(mut self, pattern: &'f [Item], word: &[Letter]) -> Result<Fit<'f>> {
        self.whole(pattern, word.to_vec(), &mut |search| search.satisfy(0))?;
        Ok(self.conclusion())
    }

    /// Shows `visit` each word of at most `max_len` letters that might belong, perhaps several
    /// times.
    pub fn spell(
        mut self,
        pattern: &'f [Item],
        max_len: usize,
        visit: &mut dyn FnMut(&[Letter], Fit) -> Result<()>,
    ) -> Result<()> {
        self.tape = Tape {
            letters: Vec::new(),
            given: false,
            at: 0,
            end: max_len,
        };
        let mut finish = |search: &mut Self| {
            search.satisfy(0)?;
            let fit = search.conclusion();
            visit(&search.tape.letters[..search.tape.at], fit)?;
            Ok(false)
        };
        self.items(pattern, false, &mut finish).map(drop)
    }

    /// What has been found out about the word on the tape. It clears the way for the next word.
    fn conclusion(&mut self) -> Fit<'f> {
        let fit = match self.found.take() {
            Some(scope) => Fit::Yes(Box::new(scope)),
            None if self.gave_up => Fit::Unknown,
            None => Fit::No,
        };
        self.free_words = 0;
        self.gave_up = false;
        fit
    }

    fn count_try(&mut self) -> Result<()> {
        self.tried += 1;
        let limit = if self.tape.given {
            Limit::Steps
        } else {
            Limit::Search
        };
        self.scope.budget.check(limit, self.tried)
    }

    /// Fits `pattern` to all of `word`, on a tape of its own.
    fn whole(&mut self, pattern: &'f [Item], word: Vec<Letter>, next: Next<'_, 'f>) -> Stop {
        let outer = std::mem::replace(&mut self.tape, Tape::given(word));
        let stop = self.items(pattern, true, &mut |search| {
            Ok(search.tape.room() == 0 && next(search)?)
        });
        self.tape = outer;
        stop
    }

    /// `fills` says that `items` must reach the end of the tape.
    fn items(&mut self, items: &'f [Item], fills: bool, next: Next<'_, 'f>) -> Stop {
        let Some((first, rest)) = items.split_first() else {
            return next(self);
        };
        if !self.has_room(items, fills)? {
            return Ok(false);
        }
        let at = self.tape.at;
        let then = &mut |search: &mut Self| search.items(rest, fills, next);
        let stop = match first {
            Item::Repeat(body, count) => self.repeat(body, count, rest, then),
            Item::Variable { index, reversed } if self.scope.words[*index].is_none() => {
                self.choose_word(*index, *reversed, items, fills, then)
            }
            _ => match self.scope.spell(std::slice::from_ref(first))? {
                Spelling::Known(part) if self.tape.take(&part) => then(self),
                _ => Ok(false),
            },
        };
        self.tape.at = at;
        stop
    }

    fn has_room(&self, items: &[Item], fills: bool) -> Result<bool> {
        let length = self.scope.length(items)?;
        let room = self.tape.room() as i128;
        Ok(length.low <= room && (!fills || length.high >= room))
    }

    /// Whether what is known so far breaks a condition.
    fn is_hopeless(&self) -> Result<bool> {
        Ok(numbers::unsettled(&self.scope, self.demands.iter().copied())?.is_none())
    }

    /// Whether `items` or the conditions rule out every size of `variable` from `least` on.
    fn is_exhausted(&mut self, variable: Variable, least: usize, items: &[Item]) -> Result<bool> {
        let before = std::mem::replace(self.scope.size_mut(variable), Range::from(least as i128));
        let exhausted = !self.has_room(items, false)? || self.is_hopeless()?;
        *self.scope.size_mut(variable) = before;
        Ok(exhausted)
    }

    /// Tries each value of the word variable that `items` start with, shortest first.
    fn choose_word(
        &mut self,
        index: usize,
        reversed: bool,
        items: &[Item],
        fills: bool,
        next: Next<'_, 'f>,
    ) -> Stop {
        let at = self.tape.at;
        let is_spelling = !self.tape.given;
        let mut stop = false;
        for length in 0..=self.longest_value(index) {
            self.count_try()?;
            if stop || is_spelling && self.is_exhausted(Variable::Word(index), length, items)? {
                break;
            }
            self.scope.lengths[index] = Range::of(length);
            if !self.has_room(items, fills)? || length > 0 && is_spelling && self.is_hopeless()? {
                continue;
            }
            for value in self.values(index, reversed, length)? {
                self.count_try()?;
                self.tape.take(&oriented(&value, reversed));
                self.scope.words[index] = Some(value);
                stop = next(self)?;
                self.tape.at = at;
                self.scope.words[index] = None;
            }
        }
        self.scope.lengths[index] = Range::NATURAL;
        Ok(stop)
    }

    /// How far along the tape a word variable could reach.
    fn longest_value(&self, index: usize) -> usize {
        if !self.tape.given {
            return self.tape.room();
        }
        let allowed = &self.scope.form.words[index].letters;
        let ahead = self.tape.letters[self.tape.at..].iter();
        ahead.take_while(|letter| allowed.contains(letter)).count()
    }

    /// The values of `length` that a word variable could have here. A given tape allows just one.
    fn values(
        &mut self,
        index: usize,
        reversed: bool,
        length: usize,
    ) -> Result<Box<dyn Iterator<Item = Vec<Letter>>>> {
        if !self.tape.given {
            return self
                .choices
                .of(self.scope.form, index, length, self.scope.budget);
        }
        let ahead = &self.tape.letters[self.tape.at..][..length];
        Ok(Box::new(std::iter::once(oriented(ahead, reversed))))
    }

    /// Tries no copy of `body`; then, for each way of fitting one copy, more and more of them.
    fn repeat(
        &mut self,
        body: &'f [Item],
        count: &'f Num,
        rest: &[Item],
        next: Next<'_, 'f>,
    ) -> Stop {
        let start = self.tape.at;
        if self.assume(count, Range::of(0), next)? {
            return Ok(true);
        }
        self.items(body, false, &mut |search| {
            let end = search.tape.at;
            let unit = search.tape.letters[start..search.tape.at].to_vec();
            if unit.is_empty() {
                return search.assume(count, Range::from(1), next);
            }
            let range = search.scope.range(count)?;
            let mut stop = false;
            for times in 1..=range.high {
                search.count_try()?;
                stop = times >= range.low && search.assume(count, Range::point(times), next)?;
                let is_last = match count {
                    Num::Variable(index) if !search.tape.given && range.value().is_none() => {
                        search.is_exhausted(Variable::Number(*index), times as usize + 1, rest)?
                    }
                    _ => false,
                };
                if stop || is_last || !search.tape.take(&unit) {
                    break;
                }
            }
            search.tape.at = end;
            Ok(stop)
        })
    }

    /// Goes on as if `count` were within `allowed`.
    fn assume(&mut self, count: &'f Num, allowed: Range, next: Next<'_, 'f>) -> Stop {
        let before = self.scope.range(count)?;
        let Some(common) = before.meet(allowed) else {
            return Ok(false);
        };
        if let Num::Variable(index) = *count {
            self.scope.numbers[index] = common;
            let stop = next(self);
            self.scope.numbers[index] = before;
            return stop;
        }
        self.demands.push(Demand::Within(count, allowed));
        let stop = next(self);
        self.demands.pop();
        stop
    }

    /// Looks for values of the variables that are still open. Bit `i` of `fitted` says that
    /// demand `i` is an equation between words that has been fitted like a pattern.
    fn satisfy(&mut self, fitted: u64) -> Stop {
        let Some(open) = numbers::unsettled(&self.scope, self.demands.iter().copied())? else {
            return Ok(false);
        };
        if open.is_empty() {
            self.found = Some(self.scope.clone());
            return Ok(true);
        }
        if let Some((at, pattern, word)) = self.equation(fitted)? {
            return self.whole(pattern, word, &mut |search| {
                search.satisfy(fitted | (1 << at))
            });
        }
        let free_word =
            open.iter()
                .flat_map(Demand::variables)
                .find_map(|variable| match variable {
                    Variable::Word(index) if !self.scope.is_known(variable) => Some(index),
                    _ => None,
                });
        if let Some(index) = free_word {
            return self.try_words(index, fitted);
        }
        // Once the answer cannot be no, only a quick yes is worth looking for.
        let trials = if self.gave_up {
            MOST_TRIALS / 100
        } else {
            MOST_TRIALS
        };
        match numbers::solve(&self.scope, open, trials)? {
            Solution::Found(numbers) => {
                self.found = Some(Scope {
                    numbers,
                    ..self.scope.clone()
                })
            }
            Solution::Impossible => {}
            Solution::GaveUp => self.gave_up = true,
        }
        Ok(self.found.is_some())
    }

    /// An equation such as `w = x y x` with one side known, to which the other can be fitted.
    fn equation(&self, fitted: u64) -> Result<Option<Equation<'f>>> {
        for (at, demand) in self.demands.iter().enumerate().take(u64::BITS as usize) {
            let is_fitted = fitted & (1 << at) != 0;
            if is_fitted {
                continue;
            }
            let Demand::Holds(Cond::Words(WordTest::Equals, left, right)) = *demand else {
                continue;
            };
            for (known, pattern) in [(left, right), (right, left)] {
                let is_open = pattern
                    .variables()
                    .iter()
                    .any(|&variable| !self.scope.is_known(variable));
                if let Spelling::Known(word) = self.scope.spell(known)?
                    && is_open
                    && !has_position(pattern)
                {
                    return Ok(Some((at, pattern, word.into_owned())));
                }
            }
        }
        Ok(None)
    }

    /// Tries the values of a word that nothing fixes, shortest first.
    fn try_words(&mut self, index: usize, fitted: u64) -> Stop {
        let mut stop = false;
        'lengths: for length in 0.. {
            if self.is_exhausted(Variable::Word(index), length, &[])? {
                break;
            }
            if length > LONGEST_FREE_WORD + self.tape.at || self.free_words > MOST_FREE_WORDS {
                self.gave_up = true;
                break;
            }
            self.scope.lengths[index] = Range::of(length);
            if self.is_hopeless()? {
                continue;
            }
            let values = self
                .choices
                .of(self.scope.form, index, length, self.scope.budget)?;
            for value in values {
                self.free_words += 1;
                self.scope.words[index] = Some(value);
                stop = self.satisfy(fitted)?;
                self.scope.words[index] = None;
                if stop {
                    break 'lengths;
                }
                if self.free_words > MOST_FREE_WORDS {
                    self.gave_up = true;
                    break 'lengths;
                }
            }
        }
        self.scope.lengths[index] = Range::NATURAL;
        Ok(stop)
    }
}

fn oriented(word: &[Letter], reversed: bool) -> Vec<Letter> {
    let mut word = word.to_vec();
    if reversed {
        word.reverse();
    }
    word
}
