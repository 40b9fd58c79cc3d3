//! Linear expressions, taken apart into their terms.

use deltahat_core::language::description::syntax::{Item, Num, Op};

/// Beyond this a number is not worked with, so that no product overflows.
const LARGEST: i64 = 1 << 30;

/// A constant plus different terms. A length or count in a term is of one item.
#[derive(Default)]
pub struct Sum {
    pub constant: i64,
    pub terms: Vec<(i64, Num)>,
}

pub fn bounded(number: i64) -> Option<i64> {
    (-LARGEST..=LARGEST).contains(&number).then_some(number)
}

impl Sum {
    pub fn of(number: &Num) -> Option<Self> {
        Self::difference(number, &Num::Constant(0))
    }

    pub fn difference(left: &Num, right: &Num) -> Option<Self> {
        let mut sum = Self::default();
        sum.add(1, left)?;
        sum.add(-1, right)?;
        sum.terms.retain(|(factor, _)| *factor != 0);
        Some(sum)
    }

    pub fn constant_of(number: &Num) -> Option<i64> {
        Self::of(number)
            .filter(|sum| sum.terms.is_empty())
            .map(|sum| sum.constant)
    }

    /// The sum of its parts that have this sign, made positive.
    pub fn side(&self, sign: i64) -> Num {
        let own = self.terms.iter().filter(|(factor, _)| factor * sign > 0);
        let terms = own.map(|(factor, term)| match factor.abs() {
            1 => term.clone(),
            factor => Num::binary(Op::Multiply, Num::Constant(factor), term.clone()),
        });
        let total = terms.reduce(|sum, term| Num::binary(Op::Add, sum, term));
        total
            .unwrap_or(Num::Constant(0))
            .plus((self.constant * sign).max(0))
    }

    fn add(&mut self, factor: i64, number: &Num) -> Option<()> {
        match number {
            Num::Constant(value) => {
                self.constant = bounded(self.constant + factor * bounded(*value)?)?
            }
            Num::Binary(op @ (Op::Add | Op::Subtract), left, right) => {
                self.add(factor, left)?;
                self.add(if *op == Op::Add { factor } else { -factor }, right)?;
            }
            Num::Binary(Op::Multiply, left, right) => match (&**left, &**right) {
                (Num::Constant(times), other) | (other, Num::Constant(times)) => {
                    self.add(bounded(factor * bounded(*times)?)?, other)?;
                }
                _ => self.add_term(factor, number.clone())?,
            },
            Num::Length(word) => self.add_items(factor, word, None)?,
            Num::Count(word, part) => match &part[..] {
                [Item::Letters(letters)] if letters.len() == 1 => {
                    self.add_items(factor, word, Some(letters[0]))?
                }
                _ => self.add_term(factor, number.clone())?,
            },
            _ => self.add_term(factor, number.clone())?,
        }
        Some(())
    }

    /// Adds how often `word` has the letter `only`, or any letter.
    fn add_items(&mut self, factor: i64, word: &[Item], only: Option<u32>) -> Option<()> {
        for item in word {
            let mut item = item.clone();
            match &mut item {
                Item::Letters(letters) => {
                    letters.retain(|letter| only.is_none_or(|only| only == *letter));
                    self.add(factor, &Num::Constant(letters.len() as i64))?;
                    continue;
                }
                Item::Variable { reversed, .. } => *reversed = false,
                _ => {}
            }
            let term = match only {
                Some(letter) => Num::Count(vec![item], vec![Item::Letters(vec![letter])]),
                None => Num::Length(vec![item]),
            };
            self.add_term(factor, term)?;
        }
        Some(())
    }

    fn add_term(&mut self, factor: i64, term: Num) -> Option<()> {
        match self.terms.iter_mut().find(|(_, known)| *known == term) {
            Some((total, _)) => *total = bounded(*total + factor)?,
            None => self.terms.push((factor, term)),
        }
        Some(())
    }
}
