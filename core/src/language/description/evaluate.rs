//! The value of a description's parts when its variables are known, or known only in part.
//!
//! A number is known as a range, and a word either exactly or by a range of lengths. A condition
//! is `Some(true)` or `Some(false)` only if it is so for every value that is still possible, and
//! otherwise `None`. That lets a search rule out whole families of values at once.

use std::borrow::Cow;

use num_bigint::BigInt;

use super::exact;
use super::range::Range;
use super::syntax::{
    Binder, Cond, Exists, Form, Item, Letter, Named, Num, Op, Part, Relation, Variable, WordTest,
};
use crate::{Budget, Limit, Result};

/// What is known of the variables.
#[derive(Clone)]
pub struct Scope<'f> {
    pub form: &'f Form,
    pub budget: &'f Budget,
    /// A variable beyond the end may be any natural number.
    pub numbers: Vec<Range>,
    pub words: Vec<Option<Vec<Letter>>>,
    /// For the words that are not known.
    pub lengths: Vec<Range>,
}

pub enum Spelling<'s> {
    Known(Cow<'s, [Letter]>),
    /// It uses a position outside a word.
    Undefined,
    Open,
}

impl<'f> Scope<'f> {
    pub fn new(form: &'f Form, budget: &'f Budget) -> Self {
        let numbers = vec![Range::NATURAL; form.numbers.len()];
        let words = vec![None; form.words.len()];
        Self {
            form,
            budget,
            numbers,
            words,
            lengths: vec![Range::NATURAL; form.words.len()],
        }
    }

    pub fn is_known(&self, variable: Variable) -> bool {
        match variable {
            Variable::Number(index) => self.numbers[index].value().is_some(),
            Variable::Word(index) => self.words[index].is_some(),
        }
    }

    /// The range of a number, or of a word's length.
    pub fn size_mut(&mut self, variable: Variable) -> &mut Range {
        match variable {
            Variable::Number(index) => &mut self.numbers[index],
            Variable::Word(index) => &mut self.lengths[index],
        }
    }

    pub fn length(&self, pattern: &[Item]) -> Result<Range> {
        self.budget.tick()?;
        pattern.iter().try_fold(Range::of(0), |sum, item| {
            let length = match item {
                Item::Letters(letters) => Range::of(letters.len()),
                Item::Variable { index, .. } => self.words[*index]
                    .as_ref()
                    .map_or(self.lengths[*index], |word| Range::of(word.len())),
                Item::Repeat(body, count) => self
                    .length(body)?
                    .apply(Op::Multiply, self.range(count)?.clamped()),
                Item::At(..) => Range::of(1),
            };
            Ok(sum.apply(Op::Add, length))
        })
    }

    pub fn spell<'s>(&'s self, pattern: &'s [Item]) -> Result<Spelling<'s>> {
        if let [only] = pattern {
            return self.spell_item(only);
        }
        let mut letters = Vec::new();
        for item in pattern {
            match self.spell_item(item)? {
                Spelling::Known(part) => letters.extend_from_slice(&part),
                other => return Ok(other),
            }
            if letters.len() > self.budget.limit(Limit::WordLength) {
                return Ok(Spelling::Open);
            }
        }
        Ok(Spelling::Known(letters.into()))
    }

    fn spell_item<'s>(&'s self, item: &'s Item) -> Result<Spelling<'s>> {
        self.budget.tick()?;
        Ok(match item {
            Item::Letters(letters) => Spelling::Known(letters.into()),
            Item::Variable { index, reversed } => match &self.words[*index] {
                Some(word) if *reversed => Spelling::Known(word.iter().rev().copied().collect()),
                Some(word) => Spelling::Known(word.into()),
                None => Spelling::Open,
            },
            Item::Repeat(body, count) => self.spell_repeat(body, count)?,
            Item::At(index, position) => self.spell_position(*index, position)?,
        })
    }

    fn spell_repeat<'s>(&'s self, body: &'s [Item], count: &Num) -> Result<Spelling<'s>> {
        let unit = match self.spell(body)? {
            Spelling::Known(unit) if !unit.is_empty() => unit,
            // Any number of ε's is ε.
            other => return Ok(other),
        };
        let longest = self.budget.limit(Limit::WordLength) as i128;
        Ok(match self.range(count)?.clamped().value() {
            Some(count) if count * unit.len() as i128 <= longest => {
                Spelling::Known(unit.repeat(count as usize).into())
            }
            _ => Spelling::Open,
        })
    }

    /// Positions count from 1 at the start, and from -1 at the end.
    fn spell_position(&self, index: usize, position: &Num) -> Result<Spelling<'_>> {
        let Some(word) = &self.words[index] else {
            return Ok(Spelling::Open);
        };
        let position = self.range(position)?;
        let len = word.len() as i128;
        if position.low > len || position.high < -len {
            return Ok(Spelling::Undefined);
        }
        let offset = match position.value() {
            None => return Ok(Spelling::Open),
            Some(0) => return Ok(Spelling::Undefined),
            Some(at @ 1..) => at - 1,
            Some(at) => len + at,
        };
        Ok(Spelling::Known(vec![word[offset as usize]].into()))
    }

    /// A range that holds every value that `number` may still have.
    pub fn range(&self, number: &Num) -> Result<Range> {
        Ok(match number {
            Num::Constant(constant) => Range::point((*constant).into()),
            Num::Variable(index) => self.numbers.get(*index).copied().unwrap_or(Range::NATURAL),
            Num::Binary(op, left, right) => {
                let left = self.range(left)?;
                let right = self.range(right)?;
                let range = left.apply(*op, right);
                // The remainder of a huge number, or a power of a negative one, may be known all
                // the same.
                let is_blurred = matches!(op, Op::Remainder | Op::Power) && right.value().is_some();
                let exact = if is_blurred && range.value().is_none() {
                    self.exact(number)?
                } else {
                    None
                };
                exact
                    .and_then(|exact| i64::try_from(exact).ok())
                    .map_or(range, |exact| Range::point(exact.into()))
            }
            Num::Abs(inner) => self.range(inner)?.abs(),
            Num::Factorial(inner) => self.range(inner)?.factorial(),
            Num::Length(word) => self.length(word)?,
            Num::Count(word, part) => match (self.spell(word)?, self.spell(part)?) {
                (Spelling::Known(word), Spelling::Known(part)) => {
                    Range::of(self.occurrences(&word, &part)?)
                }
                (_, Spelling::Undefined) => Range::of(0),
                _ => {
                    let starting_points = self.length(word)?.high + 1 - self.length(part)?.low;
                    Range::new(0, starting_points.max(0))
                }
            },
            Num::Value(word, base) => match self.spell(word)? {
                Spelling::Known(word) => {
                    let add = |sum: Range, digit: u32| {
                        sum.apply(Op::Multiply, Range::point((*base).into()))
                            .apply(Op::Add, Range::point(digit.into()))
                    };
                    self.digits(&word).fold(Range::of(0), add)
                }
                _ => Range::NATURAL,
            },
        })
    }

    /// Its value, if its variables are known and it is not too large.
    pub fn exact(&self, number: &Num) -> Result<Option<BigInt>> {
        Ok(match number {
            Num::Constant(constant) => Some((*constant).into()),
            Num::Binary(op, left, right) => {
                let Some(left) = self.exact(left)? else {
                    return Ok(None);
                };
                let Some(right) = self.exact(right)? else {
                    return Ok(None);
                };
                exact::apply(*op, left, right, self.budget)?
            }
            Num::Abs(inner) => self.exact(inner)?.as_ref().map(exact::abs),
            Num::Factorial(inner) => self.exact(inner)?.and_then(exact::factorial),
            Num::Value(word, base) => match self.spell(word)? {
                Spelling::Known(word) => exact::numeral(self.digits(&word), *base, self.budget)?,
                _ => None,
            },
            Num::Variable(_) | Num::Length(_) | Num::Count(..) => {
                self.range(number)?.value().map(BigInt::from)
            }
        })
    }

    fn digits(&self, word: &[Letter]) -> impl Iterator<Item = u32> {
        word.iter()
            .map(|&letter| self.form.digit(letter).unwrap_or(0))
    }

    fn occurrences(&self, word: &[Letter], part: &[Letter]) -> Result<usize> {
        match part {
            [] => Ok(word.len() + 1),
            [only] => Ok(word.iter().filter(|letter| *letter == only).count()),
            _ => word.windows(part.len()).try_fold(0, |sum, window| {
                self.budget.tick()?;
                Ok(sum + usize::from(window == part))
            }),
        }
    }

    /// Whether all of `conditions` hold, if that is the same however the unknowns turn out.
    pub fn all<'c>(&self, conditions: impl IntoIterator<Item = &'c Cond>) -> Result<Option<bool>> {
        self.joined(conditions, true)
    }

    /// `and` has `true` as its neutral value, and `or` has `false`.
    fn joined<'c>(
        &self,
        conditions: impl IntoIterator<Item = &'c Cond>,
        neutral: bool,
    ) -> Result<Option<bool>> {
        let mut result = Some(neutral);
        for condition in conditions {
            match self.truth(condition)? {
                Some(holds) if holds != neutral => return Ok(Some(holds)),
                Some(_) => {}
                None => result = None,
            }
        }
        Ok(result)
    }

    pub fn truth(&self, condition: &Cond) -> Result<Option<bool>> {
        self.budget.tick()?;
        Ok(match condition {
            Cond::All(parts) => self.joined(parts, true)?,
            Cond::Any(parts) => self.joined(parts, false)?,
            Cond::Not(inner) => self.truth(inner)?.map(|holds| !holds),
            Cond::Compare(left, relation, right) => self.compare(left, *relation, right)?,
            Cond::Prime(number) => self
                .exact(number)?
                .map_or(Ok(None), |n| exact::is_prime(&n, self.budget))?,
            Cond::Square(number) => self.exact(number)?.as_ref().map(exact::is_square),
            Cond::Words(test, word, part) => self.compare_words(*test, word, part)?,
            Cond::Exists(exists) => self.exists(exists)?,
            Cond::Over(word, letters) => self.is_over(word, letters)?,
            Cond::Member(word, index) => self.is_member(word, &self.form.languages[*index])?,
        })
    }

    fn is_over(&self, word: &[Item], letters: &[Letter]) -> Result<Option<bool>> {
        let allows = |own: &[Letter]| own.iter().all(|letter| letters.contains(letter));
        Ok(match (self.spell(word)?, word) {
            (Spelling::Known(word), _) => Some(allows(&word)),
            (Spelling::Undefined, _) => Some(false),
            (_, [Item::Variable { index, .. }]) if allows(&self.form.words[*index].letters) => {
                Some(true)
            }
            _ => None,
        })
    }

    fn is_member(&self, word: &[Item], named: &Named) -> Result<Option<bool>> {
        let shortest = self.length(word)?.low;
        let is_too_long = named
            .longest
            .is_some_and(|longest| shortest > longest as i128);
        Ok(match self.spell(word)? {
            Spelling::Known(word) => named
                .language
                .contains(&self.form.word(&word), self.budget)?
                .proved(),
            Spelling::Undefined => Some(false),
            Spelling::Open if is_too_long => Some(false),
            Spelling::Open => None,
        })
    }

    /// Tries each value of a quantifier's variable, once it is known what they are.
    fn exists(&self, Exists { binder, body }: &Exists) -> Result<Option<bool>> {
        let mut inner = self.clone();
        let mut answer = Some(false);
        match binder {
            Binder::Number { index, from, to } => {
                let Some(from) = self.range(from)?.value() else {
                    return Ok(None);
                };
                let Some(to) = self.range(to)?.value() else {
                    return Ok(None);
                };
                // Like every number variable, it is never negative.
                for (tried, value) in (from.max(0)..=to).enumerate() {
                    self.budget.check(Limit::Steps, tried)?;
                    inner.numbers[*index] = Range::point(value);
                    match inner.truth(body)? {
                        Some(true) => return Ok(Some(true)),
                        Some(false) => {}
                        None => answer = None,
                    }
                }
            }
            Binder::Word { index, part, of } => {
                let Spelling::Known(word) = self.spell(of)? else {
                    return Ok(None);
                };
                for span in spans(*part, word.len()) {
                    inner.words[*index] = Some(word[span].to_vec());
                    match inner.truth(body)? {
                        Some(true) => return Ok(Some(true)),
                        Some(false) => {}
                        None => answer = None,
                    }
                }
            }
        }
        Ok(answer)
    }

    fn compare(&self, left: &Num, relation: Relation, right: &Num) -> Result<Option<bool>> {
        if let Some(holds) = self.range(left)?.compare(relation, self.range(right)?) {
            return Ok(Some(holds));
        }
        let Some(left) = self.exact(left)? else {
            return Ok(None);
        };
        Ok(self
            .exact(right)?
            .map(|right| relation.allows(left.cmp(&right))))
    }

    fn compare_words(&self, test: WordTest, word: &[Item], part: &[Item]) -> Result<Option<bool>> {
        let lengths = if test == WordTest::Equals {
            Relation::EQUAL
        } else {
            Relation::AT_LEAST
        };
        if self.length(word)?.compare(lengths, self.length(part)?) == Some(false) {
            return Ok(Some(false));
        }
        Ok(match (self.spell(word)?, self.spell(part)?) {
            (Spelling::Known(word), Spelling::Known(part)) => Some(match test {
                WordTest::Equals => word == part,
                WordTest::Contains => self.occurrences(&word, &part)? > 0,
                WordTest::Starts => word.starts_with(&part),
                WordTest::Ends => word.ends_with(&part),
            }),
            (Spelling::Undefined, _) | (_, Spelling::Undefined) => Some(false),
            _ => None,
        })
    }
}

/// Where such parts lie in a word of `len` letters.
fn spans(part: Part, len: usize) -> impl Iterator<Item = std::ops::Range<usize>> {
    let last_start = if part == Part::Prefix { 0 } else { len };
    (0..=last_start).flat_map(move |start| {
        let first_end = if part == Part::Suffix { len } else { start };
        (first_end..=len).map(move |end| start..end)
    })
}
