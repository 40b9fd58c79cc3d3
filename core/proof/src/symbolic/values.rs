//! The words and numbers that the parts of a description stand for. The ways that are given for
//! one part exclude each other, cover all cases, and bring in no variable.

use deltahat_core::Result;
use deltahat_core::language::description::syntax::{Form, Item, Num, Op};

use super::blocks::{Blocks, Place};
use super::claim::{Atom, Facts, Test};
use super::reasoner::{Reasoner, Ways};
use super::scope::{Read, Scope, Stop, known};
use super::sum::{Function, Sum};

const LARGEST_MODULUS: i64 = 64;
const HIGHEST_POWER: i64 = 8;
pub(super) const LONGEST_PART: usize = 64;

impl Reasoner<'_> {
    /// What `pattern` spells with these values of the numbers of `form`, if that is one word.
    pub fn spelled(
        &self,
        form: &Form,
        pattern: &[Item],
        numbers: Vec<Sum>,
        facts: &[Atom],
    ) -> Result<Option<Blocks>> {
        let mut scope = Scope::new(self, form, &[]);
        scope.numbers = numbers;
        let ways = known(scope.word(facts, pattern))?.unwrap_or_default();
        Ok(match &ways[..] {
            [(_, word)] => Some(word.clone()),
            _ => None,
        })
    }
}

impl Scope<'_> {
    /// Those of `options` whose conditions may hold.
    fn possible<T>(&self, facts: &[Atom], options: Vec<(Facts, T)>) -> Read<Ways<T>> {
        let mut ways = Vec::new();
        for (more, value) in options {
            let facts = self.reasoner.assume(facts, &more)?;
            ways.extend(facts.map(|facts| (facts, value)));
        }
        Ok(ways)
    }

    /// As [`spell`](Self::spell), where the word must exist.
    pub fn word(&self, facts: &[Atom], pattern: &[Item]) -> Read<Ways<Blocks>> {
        let ways = self.spell(facts, pattern)?.into_iter();
        ways.map(|(facts, word)| Ok((facts, word.ok_or(Stop::Unknown)?)))
            .collect()
    }

    /// There is no word where the pattern uses a position outside a word.
    pub fn spell(&self, facts: &[Atom], pattern: &[Item]) -> Read<Ways<Option<Blocks>>> {
        let mut ways = vec![(facts.to_vec(), Some(Blocks::default()))];
        for item in pattern {
            let mut longer = Vec::new();
            for (facts, so_far) in ways {
                for (facts, part) in self.spell_item(&facts, item)? {
                    let both = so_far.clone().zip(part);
                    longer.push((facts, both.map(|(so_far, part)| so_far.then(&part))));
                }
            }
            ways = longer;
        }
        Ok(ways)
    }

    fn spell_item(&self, facts: &[Atom], item: &Item) -> Read<Ways<Option<Blocks>>> {
        let value = |index: usize| self.words[index].as_ref().ok_or(Stop::Unknown);
        let only = |word: Blocks| Ok(vec![(facts.to_vec(), Some(word))]);
        let mut ways = Vec::new();
        match item {
            Item::Letters(letters) => return only(Blocks::of_word(&self.form.word(letters))),
            Item::Variable { index, reversed } if *reversed => {
                return only(value(*index)?.reversed());
            }
            Item::Variable { index, .. } => return only(value(*index)?.clone()),
            Item::Repeat(body, count) => {
                for (facts, body) in self.word(facts, body)? {
                    for (facts, count) in self.number(&facts, count)? {
                        for (facts, count) in self.apply(&facts, Op::Max, &count, &0.into())? {
                            ways.push((facts, Some(body.repeated(&count).ok_or(Stop::Unknown)?)));
                        }
                    }
                }
            }
            Item::At(index, position) => {
                for (facts, position) in self.number(facts, position)? {
                    ways.extend(self.possible(&facts, symbols_at(value(*index)?, &position))?);
                }
            }
        }
        Ok(ways)
    }

    pub fn number(&self, facts: &[Atom], number: &Num) -> Read<Ways<Sum>> {
        self.reasoner.budget.tick()?;
        let mut ways = Vec::new();
        match number {
            Num::Constant(constant) => ways.push((facts.to_vec(), (*constant).into())),
            Num::Variable(index) => {
                let value = self.numbers.get(*index).ok_or(Stop::Unknown)?;
                ways.push((facts.to_vec(), value.clone()));
            }
            Num::Binary(op, left, right) => {
                for (facts, left) in self.number(facts, left)? {
                    for (facts, right) in self.number(&facts, right)? {
                        ways.extend(self.apply(&facts, *op, &left, &right)?);
                    }
                }
            }
            Num::Abs(inner) => {
                for (facts, value) in self.number(facts, inner)? {
                    ways.extend(self.apply(&facts, Op::Max, &value, &value.times(-1))?);
                }
            }
            Num::Factorial(inner) => {
                for (facts, value) in self.number(facts, inner)? {
                    ways.push((facts, Sum::call(Function::Factorial, vec![value])));
                }
            }
            Num::Length(word) => {
                for (facts, word) in self.word(facts, word)? {
                    ways.push((facts, word.length()));
                }
            }
            Num::Count(word, part) => {
                for (facts, word) in self.word(facts, word)? {
                    for (facts, part) in self.word(&facts, part)? {
                        let part = part.as_word(LONGEST_PART).ok_or(Stop::Unknown)?;
                        ways.extend(self.reasoner.occurrences(&facts, &word, &part)?);
                    }
                }
            }
            Num::Value(word, base) => {
                for (facts, word) in self.word(facts, word)? {
                    ways.push((facts, self.numeral(&word, *base).ok_or(Stop::Unknown)?));
                }
            }
        }
        if ways.iter().any(|(_, value)| value.is_lost()) {
            return Err(Stop::Unknown);
        }
        Ok(ways)
    }

    /// The value of `word` in `base`, if each growing block is of the least or the greatest digit.
    fn numeral(&self, word: &Blocks, base: i64) -> Option<Sum> {
        let mut value = Sum::default();
        for block in word.iter() {
            let [letter] = self.form.letters(&block.unit).filter(|_| base >= 2)?[..] else {
                return None;
            };
            let digit = i64::from(self.form.digit(letter)?);
            let shift = Sum::call(Function::Power(base), vec![block.count.clone()]);
            let own = match shift.as_constant() {
                Some(power) => Sum::from((power - 1) / (base - 1)).times(digit),
                None if digit % (base - 1) == 0 => shift.shifted(-1).times(digit / (base - 1)),
                None => return None,
            };
            value = value.product(&shift).plus(&own);
        }
        Some(value)
    }

    fn apply(&self, facts: &[Atom], op: Op, left: &Sum, right: &Sum) -> Read<Ways<Sum>> {
        let call = |function| Sum::call(function, vec![left.clone(), right.clone()]);
        let value = match (op, left.as_constant(), right.as_constant()) {
            (Op::Add, ..) => left.plus(right),
            (Op::Subtract, ..) => left.minus(right),
            (Op::Multiply, ..) => left.product(right),
            (Op::Power, _, Some(exponent @ ..=HIGHEST_POWER)) => {
                (0..exponent).fold(1.into(), |power, _| left.product(&power))
            }
            (Op::Power, Some(base @ 2..), _) => {
                Sum::call(Function::Power(base), vec![right.clone()])
            }
            (Op::Power, ..) => return Err(Stop::Unknown),
            (Op::Min | Op::Max, ..) => {
                let mut values = [left.clone(), right.clone()];
                if op == Op::Min {
                    values.reverse();
                }
                let conditions = [vec![left.at_least(right)], vec![right.exceeds(left)]];
                return self.possible(facts, conditions.into_iter().zip(values).collect());
            }
            (Op::Remainder, _, Some(modulus @ 1..=LARGEST_MODULUS)) => {
                let leaves = |rest: i64| left.shifted(-rest).is(Test::Multiple(modulus));
                let options = (0..modulus).map(|rest| (vec![leaves(rest)], rest.into()));
                return self.possible(facts, options.collect());
            }
            (Op::Remainder, ..) => {
                let is_negative = left.times(-1).positive();
                if self.reasoner.assume(facts, &[is_negative])?.is_some() {
                    return Err(Stop::Unknown);
                }
                call(Function::Remainder)
            }
            (Op::Gcd, ..) => call(Function::Gcd),
        };
        Ok(vec![(facts.to_vec(), value)])
    }
}

/// What may stand at `position`, which counts from 1 at the start and from −1 at the end.
fn symbols_at(word: &Blocks, position: &Sum) -> Vec<(Facts, Option<Blocks>)> {
    let length = word.length();
    let mut options = vec![
        (vec![position.is(Test::Zero)], None),
        (vec![position.exceeds(&length)], None),
        (vec![position.times(-1).exceeds(&length)], None),
    ];
    let from_start = (position.positive(), position.shifted(-1));
    let from_end = (position.times(-1).positive(), length.plus(position));
    for (sign, before) in [from_start, from_end] {
        for (at, block) in word.iter().enumerate() {
            let inside = before.minus(&word.position(&Place::start_of(at)));
            let width = block.unit.len() as i64;
            for (offset, symbol) in block.unit.chunks(1).enumerate() {
                let facts = vec![
                    sign.clone(),
                    inside.is(Test::NotNegative),
                    block.length().exceeds(&inside),
                    inside.shifted(-(offset as i64)).is(Test::Multiple(width)),
                ];
                options.push((facts, Some(Blocks::of_word(symbol))));
            }
        }
    }
    options
}
