//! Turns one pattern and its conditions into a walk with trackers, if they are finite-state.
//!
//! The pattern becomes a row of segments, which is possible if each variable is read just once.
//! The conditions are then rewritten to speak only of trackers: in `|w| % 2 = 0`, the length
//! becomes a tracker, and the remainder tells it to count modulo 2. Whatever has no such rewriting
//! ends the attempt.

use super::linear::{Sum, small};
use super::precision::Precision;
use super::tracker::{Quantity, Tracker};
use crate::language::description::evaluate::{Scope, Spelling};
use crate::language::description::syntax::{
    Cond, Item, Letter, Num, Op, Relation, WordTest, has_position, lone_word,
};
use crate::{Class, Error, Result};

/// A stretch of the pattern.
#[derive(Clone)]
pub enum Segment {
    /// A word, so many times.
    Fixed(Vec<Letter>, u64),
    /// A word, `times` times for each step of a number variable beyond `first`.
    Loop {
        unit: Vec<Letter>,
        times: u64,
        variable: usize,
        first: u64,
    },
    /// Any value of a word variable, and its name as it is read.
    Word(usize, String),
    /// Any stretch of a word variable, which the trackers of `piece` read as well.
    Piece { word: usize, piece: usize },
}

/// A finite-state part of a description.
#[derive(Clone)]
pub struct Case {
    pub segments: Vec<Segment>,
    pub trackers: Vec<Tracker>,
    /// Its variables are the readings of the trackers.
    pub test: Cond,
    /// For each quantifier, the words in which it finds what it looks for.
    pub searches: Vec<Case>,
}

pub enum Failure {
    NotFiniteState,
    Error(Error),
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Error(error)
    }
}

pub type Planned<T> = std::result::Result<T, Failure>;

pub fn require(holds: bool) -> Planned<()> {
    if holds {
        Ok(())
    } else {
        Err(Failure::NotFiniteState)
    }
}

/// Plans `pattern` with the variables that `scope` knows held constant.
pub fn plan(pattern: &[Item], conditions: &[Cond], scope: &Scope) -> Result<Option<Case>> {
    let mut planner = Planner::new(scope.clone());
    let tests = planner
        .walk(pattern)
        .and_then(|()| planner.conditions(conditions));
    match tests {
        Ok(tests) => Ok(Some(planner.finish(Cond::All(tests)))),
        Err(Failure::NotFiniteState) => Ok(None),
        Err(Failure::Error(error)) => Err(error),
    }
}

/// A word that a quantifier cuts up. Each piece is tracked as if it were a word variable.
pub struct Cut {
    pub word: usize,
    pub pieces: Vec<usize>,
    /// A number variable that is the length of the first piece, with its least value.
    pub position: Option<(usize, i64)>,
}

pub struct Planner<'f> {
    pub scope: Scope<'f>,
    /// It knows nothing of any variable.
    blank: Scope<'f>,
    pub segments: Vec<Segment>,
    trackers: Vec<Tracker>,
    pub searches: Vec<Case>,
    /// For each number variable, whether a segment counts it already.
    looped: Vec<bool>,
    /// For each word variable in the pattern, whether it is reversed there.
    pub backwards: Vec<Option<bool>>,
    pub cut: Option<Cut>,
}

impl<'f> Planner<'f> {
    pub fn new(scope: Scope<'f>) -> Self {
        Self {
            blank: Scope::new(scope.form, scope.budget),
            segments: Vec::new(),
            trackers: Vec::new(),
            searches: Vec::new(),
            looped: vec![false; scope.numbers.len()],
            backwards: vec![None; scope.words.len()],
            cut: None,
            scope,
        }
    }

    pub fn finish(self, test: Cond) -> Case {
        Case {
            segments: self.segments,
            trackers: self.trackers,
            searches: self.searches,
            test,
        }
    }

    fn constant(&self, pattern: &[Item]) -> Planned<Option<Vec<Letter>>> {
        Ok(match self.scope.spell(pattern)? {
            Spelling::Known(letters) => Some(letters.into_owned()),
            _ => None,
        })
    }

    fn word_name(&self, index: usize) -> String {
        match self.scope.form.words.get(index) {
            Some(word) if self.backwards[index] == Some(true) => format!("{}^R", word.name),
            Some(word) => word.name.clone(),
            // A piece of a cut word, which is never shown.
            None => String::new(),
        }
    }

    fn walk(&mut self, pattern: &[Item]) -> Planned<()> {
        for item in pattern {
            match item {
                Item::Variable { index, reversed } if self.scope.words[*index].is_none() => {
                    require(self.backwards[*index].is_none())?;
                    self.backwards[*index] = Some(*reversed);
                    self.segments
                        .push(Segment::Word(*index, self.word_name(*index)));
                }
                Item::Repeat(body, count) => {
                    match (self.constant(body)?, self.scope.range(count)?.value()) {
                        (Some(unit), _) => self.repeat(unit, count)?,
                        (None, Some(1)) => self.walk(body)?,
                        (None, count) => require(count == Some(0))?,
                    }
                }
                _ => {
                    let letters = self.constant(std::slice::from_ref(item))?;
                    self.segments
                        .push(Segment::Fixed(letters.ok_or(Failure::NotFiniteState)?, 1));
                }
            }
        }
        Ok(())
    }

    fn repeat(&mut self, unit: Vec<Letter>, count: &Num) -> Planned<()> {
        if unit.is_empty() {
            return Ok(());
        }
        let sum = Sum::difference(count, &Num::Constant(0), &self.scope)?
            .ok_or(Failure::NotFiniteState)?;
        let mut constant = sum.constant;
        for &(coefficient, term) in &sum.terms {
            let (Num::Variable(variable), 1..) = (term, coefficient) else {
                return require(false);
            };
            require(!self.looped[*variable])?;
            self.looped[*variable] = true;
            // In `a^(n-2)`, n starts at 2. With two variables, either could make up the shortfall.
            require(constant >= 0 || sum.terms.len() == 1)?;
            let times = coefficient.unsigned_abs();
            let shortfall = constant.min(0).unsigned_abs();
            let first = shortfall.div_ceil(times);
            constant += (times * first) as i64;
            self.segments.push(Segment::Loop {
                unit: unit.clone(),
                times,
                variable: *variable,
                first,
            });
        }
        // A count that is still negative fails its guard.
        self.segments
            .push(Segment::Fixed(unit, constant.max(0).unsigned_abs()));
        Ok(())
    }

    /// The reading of the tracker for `quantity`, which is added if there is none yet.
    pub fn tracker(&mut self, quantity: Quantity, variable: usize) -> Num {
        let is_same = |known: &Tracker| known.variable == variable && known.quantity == quantity;
        if let Some(known) = self.trackers.iter().position(is_same) {
            return Num::Variable(known);
        }
        let name = match quantity {
            Quantity::Exponent => self.scope.form.numbers[variable].clone(),
            _ => self.word_name(variable),
        };
        self.trackers.push(Tracker {
            quantity,
            variable,
            name,
            threshold: 0,
            period: 1,
        });
        Num::Variable(self.trackers.len() - 1)
    }

    /// The word variable that `pattern` is, and whether the automaton reads it in the other
    /// direction.
    pub fn subject(&self, pattern: &[Item]) -> Planned<(usize, bool)> {
        let [Item::Variable { index, reversed }] = *pattern else {
            return Err(Failure::NotFiniteState);
        };
        let is_read_backwards = self.backwards[index].ok_or(Failure::NotFiniteState)?;
        Ok((index, reversed != is_read_backwards))
    }

    /// A word variable, and a constant word to find in it, turned the way the variable is read.
    fn search(&self, word: &[Item], part: &[Item]) -> Planned<(usize, bool, Vec<Letter>)> {
        let (variable, flipped) = self.subject(word)?;
        let mut part = self.constant(part)?.ok_or(Failure::NotFiniteState)?;
        if flipped {
            part.reverse();
        }
        Ok((variable, flipped, part))
    }

    fn length(&mut self, pattern: &[Item]) -> Planned<Num> {
        let mut sum = Num::Constant(0);
        for item in pattern {
            let alone = std::slice::from_ref(item);
            let length = match (self.scope.length(alone)?.value().and_then(small), item) {
                (Some(length), _) => Num::Constant(length),
                (_, Item::Repeat(body, count)) => {
                    require(!count.may_be_negative())?;
                    Num::binary(Op::Multiply, self.length(body)?, self.number(count)?)
                }
                _ => self.length_of_variable(self.subject(alone)?.0),
            };
            sum = Num::binary(Op::Add, sum, length);
        }
        Ok(sum)
    }

    /// A cut word is as long as its pieces together, so that `i < |w|` asks only about the rest.
    fn length_of_variable(&mut self, variable: usize) -> Num {
        let pieces = match &self.cut {
            Some(cut) if cut.word == variable => cut.pieces.clone(),
            _ => vec![variable],
        };
        let mut sum = Num::Constant(0);
        for piece in pieces {
            sum = Num::binary(Op::Add, sum, self.tracker(Quantity::Length, piece));
        }
        sum
    }

    /// The value of a number variable.
    fn counter(&mut self, variable: usize) -> Num {
        if let Some(cut) = &self.cut
            && cut.position.is_some_and(|(index, _)| index == variable)
        {
            return self.tracker(Quantity::Length, cut.pieces[0]);
        }
        // One that the pattern lacks may count up to any value, reading nothing.
        if !self.looped[variable] {
            self.looped[variable] = true;
            self.segments.push(Segment::Loop {
                unit: Vec::new(),
                times: 1,
                variable,
                first: 0,
            });
        }
        self.tracker(Quantity::Exponent, variable)
    }

    /// `number` in terms of trackers.
    fn number(&mut self, number: &Num) -> Planned<Num> {
        if let Some(value) = self.scope.range(number)?.value() {
            return Ok(Num::Constant(value as i64));
        }
        Ok(match number {
            Num::Constant(_) => number.clone(),
            Num::Variable(variable) => self.counter(*variable),
            Num::Binary(op, left, right) => {
                Num::binary(*op, self.number(left)?, self.number(right)?)
            }
            Num::Abs(inner) => Num::Abs(Box::new(self.number(inner)?)),
            Num::Factorial(inner) => Num::Factorial(Box::new(self.number(inner)?)),
            Num::Length(word) => self.length(word)?,
            Num::Count(word, part) => match self.search(word, part)? {
                (_, _, part) if part.is_empty() => {
                    Num::binary(Op::Add, self.length(word)?, Num::Constant(1))
                }
                (variable, _, part) => self.tracker(Quantity::Count(part), variable),
            },
            Num::Value(word, base) => {
                let (variable, backwards) = self.subject(word)?;
                self.tracker(
                    Quantity::Value {
                        base: *base,
                        backwards,
                    },
                    variable,
                )
            }
        })
    }

    fn precision(&mut self) -> Precision<'_, '_> {
        Precision {
            trackers: &mut self.trackers,
            scope: &self.blank,
        }
    }

    /// That a tracker which answers yes or no says yes.
    pub fn flag(&mut self, quantity: Quantity, variable: usize) -> Cond {
        self.tracker(quantity, variable)
            .compared(Relation::EQUAL, 1)
    }

    fn conditions(&mut self, conditions: &[Cond]) -> Planned<Vec<Cond>> {
        conditions
            .iter()
            .map(|condition| self.condition(condition))
            .collect()
    }

    /// `condition` in terms of trackers.
    pub fn condition(&mut self, condition: &Cond) -> Planned<Cond> {
        if let Some(holds) = self.scope.truth(condition)? {
            return Ok(Cond::always(holds));
        }
        Ok(match condition {
            Cond::All(parts) => Cond::All(self.conditions(parts)?),
            Cond::Any(parts) => Cond::Any(self.conditions(parts)?),
            Cond::Not(inner) => self.condition(inner)?.negated_if(true),
            Cond::Compare(left, relation, right) => {
                let left = self.number(left)?;
                let right = self.number(right)?;
                require(self.precision().comparison(&left, *relation, &right)?)?;
                Cond::Compare(left, *relation, right)
            }
            Cond::Prime(number) | Cond::Square(number) => {
                let number = self.number(number)?;
                require(self.precision().exactly(&number))?;
                if matches!(condition, Cond::Prime(_)) {
                    Cond::Prime(number)
                } else {
                    Cond::Square(number)
                }
            }
            Cond::Words(test, word, part) => self.words(*test, word, part)?,
            Cond::Over(word, letters) => self.over(word, letters)?,
            Cond::Exists(exists) => self.exists(exists)?,
            Cond::Member(word, language) => {
                require(self.scope.form.languages[*language].language.class() == Class::Regular)?;
                let (variable, backwards) = self.subject(word)?;
                self.flag(
                    Quantity::Member {
                        language: *language,
                        backwards,
                    },
                    variable,
                )
            }
        })
    }

    fn over(&mut self, word: &[Item], letters: &[Letter]) -> Planned<Cond> {
        if let [Item::At(..)] = word {
            let mut choices = Vec::new();
            for &letter in letters {
                choices.push(self.words(WordTest::Equals, word, &[Item::Letters(vec![letter])])?);
            }
            return Ok(Cond::Any(choices));
        }
        let possible = self.scope.form.letters_of(word);
        if possible.iter().all(|letter| letters.contains(letter)) {
            require(!has_position(word))?;
            return Ok(Cond::always(true));
        }
        let (variable, _) = self.subject(word)?;
        Ok(self.flag(Quantity::Over(letters.to_vec()), variable))
    }

    /// The letter at a position of a word variable, as [`Quantity::Position`] reads it.
    fn position(&mut self, index: usize, at: &Num, only: Option<Letter>) -> Planned<Num> {
        let (index, at) = self.fixed_position(index, at)?;
        let (variable, flipped) = self.subject(&lone_word(index))?;
        if at == 0 {
            return Ok(Num::Constant(0));
        }
        let at = if flipped { -at } else { at };
        Ok(self.tracker(Quantity::Position { at, only }, variable))
    }

    fn words(&mut self, test: WordTest, word: &[Item], part: &[Item]) -> Planned<Cond> {
        if test == WordTest::Equals {
            if self.constant(word)?.is_some() && self.constant(part)?.is_none() {
                return self.words(test, part, word);
            }
            match (word, part, self.constant(part)?.as_deref()) {
                ([Item::At(index, at)], _, Some(&[letter])) => {
                    return Ok(self
                        .position(*index, at, Some(letter))?
                        .compared(Relation::EQUAL, 1));
                }
                ([Item::At(index, at)], [Item::At(other, other_at)], _) => {
                    let one = self.position(*index, at, None)?;
                    let other = self.position(*other, other_at, None)?;
                    return Ok(Cond::All(vec![
                        one.clone().compared(Relation::UNEQUAL, 0),
                        Cond::Compare(one, Relation::EQUAL, other),
                    ]));
                }
                _ => {}
            }
        }
        let (variable, flipped, letters) = self.search(word, part)?;
        Ok(match test {
            WordTest::Contains => self.condition(
                &Num::Count(word.to_vec(), part.to_vec()).compared(Relation::AT_LEAST, 1),
            )?,
            WordTest::Equals => {
                let length = self.condition(
                    &Num::Length(word.to_vec()).compared(Relation::EQUAL, letters.len() as i64),
                )?;
                Cond::All(vec![length, self.flag(Quantity::Starts(letters), variable)])
            }
            _ if flipped == (test == WordTest::Ends) => {
                self.flag(Quantity::Starts(letters), variable)
            }
            _ => self.flag(Quantity::Ends(letters), variable),
        })
    }
}
