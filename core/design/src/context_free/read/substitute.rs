//! Replaces parts of patterns and conditions.

use deltahat_core::language::description::syntax::{
    Binder, Cond, Exists, Item, Num, Pattern, reverse,
};

use super::clause::{Clause, as_variable};

/// Each method gives `None` if the result cannot be written, as for `w[i]` with a pattern for `w`.
pub enum Substitution<'a> {
    Word(usize, &'a [Item]),
    /// The first number becomes the second.
    Number(&'a Num, &'a Num),
    /// The first item becomes the second.
    Item(&'a Item, &'a Item),
}

impl Substitution<'_> {
    pub fn clause(&self, clause: &Clause) -> Option<Clause> {
        Some(Clause {
            pattern: self.pattern(&clause.pattern)?,
            conditions: self.conditions(&clause.conditions)?,
        })
    }

    fn pattern(&self, pattern: &[Item]) -> Option<Pattern> {
        let mut result = Vec::new();
        for item in pattern {
            match (self, item) {
                (Self::Item(old, new), _) if *old == item => result.push(Item::clone(new)),
                (Self::Word(word, value), Item::Variable { index, reversed }) if word == index => {
                    let mut value = value.to_vec();
                    if *reversed {
                        reverse(&mut value);
                    }
                    result.extend(value);
                }
                (Self::Word(word, value), Item::At(index, position)) if word == index => {
                    let (other, _) = as_variable(value).filter(|(_, reversed)| !reversed)?;
                    result.push(Item::At(other, self.number(position)?));
                }
                (_, Item::At(index, position)) => {
                    result.push(Item::At(*index, self.number(position)?))
                }
                (_, Item::Repeat(body, count)) => {
                    result.push(Item::Repeat(self.pattern(body)?, self.number(count)?));
                }
                _ => result.push(item.clone()),
            }
        }
        Some(result)
    }

    fn number(&self, number: &Num) -> Option<Num> {
        if let Self::Number(old, new) = self
            && *old == number
        {
            return Some(Num::clone(new));
        }
        Some(match number {
            Num::Constant(_) | Num::Variable(_) => number.clone(),
            Num::Binary(op, left, right) => {
                Num::binary(*op, self.number(left)?, self.number(right)?)
            }
            Num::Abs(inner) => Num::Abs(Box::new(self.number(inner)?)),
            Num::Factorial(inner) => Num::Factorial(Box::new(self.number(inner)?)),
            Num::Length(word) => Num::Length(self.pattern(word)?),
            Num::Count(word, part) => Num::Count(self.pattern(word)?, self.pattern(part)?),
            Num::Value(word, base) => Num::Value(self.pattern(word)?, *base),
        })
    }

    fn conditions(&self, conditions: &[Cond]) -> Option<Vec<Cond>> {
        conditions
            .iter()
            .map(|condition| self.condition(condition))
            .collect()
    }

    pub fn condition(&self, condition: &Cond) -> Option<Cond> {
        Some(match condition {
            Cond::All(parts) => Cond::All(self.conditions(parts)?),
            Cond::Any(parts) => Cond::Any(self.conditions(parts)?),
            Cond::Not(inner) => self.condition(inner)?.negated_if(true),
            Cond::Compare(left, relation, right) => {
                Cond::Compare(self.number(left)?, *relation, self.number(right)?)
            }
            Cond::Prime(number) => Cond::Prime(self.number(number)?),
            Cond::Square(number) => Cond::Square(self.number(number)?),
            Cond::Words(test, word, part) => {
                Cond::Words(*test, self.pattern(word)?, self.pattern(part)?)
            }
            Cond::Over(word, letters) => Cond::Over(self.pattern(word)?, letters.clone()),
            Cond::Member(word, language) => Cond::Member(self.pattern(word)?, *language),
            Cond::Exists(exists) => {
                let binder = match &exists.binder {
                    Binder::Number { index, from, to } => Binder::Number {
                        index: *index,
                        from: self.number(from)?,
                        to: self.number(to)?,
                    },
                    Binder::Word { index, part, of } => Binder::Word {
                        index: *index,
                        part: *part,
                        of: self.pattern(of)?,
                    },
                };
                Cond::Exists(Box::new(Exists {
                    binder,
                    body: self.condition(&exists.body)?,
                }))
            }
        })
    }
}
