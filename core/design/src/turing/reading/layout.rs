//! A pattern as a row of parts, and numbers as sums of the cells in them.

use std::ops::Range;

use deltahat_core::finite::Dfa;
use deltahat_core::language::description::function::Numeral;
use deltahat_core::language::description::syntax::{Form, Item, Letter, Num, Op};
use deltahat_core::{Budget, Error, Result};

use super::automata::explore;
use super::sum::{Solution, Sum, Unknown};
use crate::turing::draft::too_large;
use crate::turing::plan::PartName;

const MOST_PARTS: usize = 40;

#[derive(Clone, PartialEq)]
pub enum Part {
    Fixed(Vec<Letter>),
    Block(Vec<Letter>, Num),
    Word {
        index: usize,
        reversed: bool,
    },
    /// A word variable that holds this number in binary.
    Numeral {
        index: usize,
        value: Num,
    },
}

/// A letter in a part; or, without a letter, a tally for a part that is a numeral.
#[derive(Clone, Copy, PartialEq)]
pub struct Kind {
    pub part: usize,
    pub letter: Option<Letter>,
}

/// How to read `a^(i+j)`.
#[derive(Clone, Copy, PartialEq)]
pub enum Sums {
    /// As one block, whose length the tape shows.
    Joined,
    /// As `a^i a^j`, where the cut must be searched for.
    Split,
}

pub struct Layout<'f> {
    pub form: &'f Form,
    pub parts: Vec<Part>,
    /// In the order of their parts.
    pub kinds: Vec<Kind>,
    pub solution: Solution,
}

/// Adds the parts of `pattern`.
pub fn flatten(pattern: &[Item], sums: Sums, parts: &mut Vec<Part>) -> Result<()> {
    for item in pattern {
        match item {
            Item::Letters(letters) => match parts.last_mut() {
                Some(Part::Fixed(word)) => word.extend(letters),
                _ => parts.push(Part::Fixed(letters.clone())),
            },
            &Item::Variable { index, reversed } => parts.push(Part::Word { index, reversed }),
            Item::Repeat(body, Num::Constant(count @ 0..1000)) => {
                for _ in 0..*count {
                    flatten(body, sums, parts)?;
                }
            }
            Item::Repeat(body, count) => {
                let mut inside = Vec::new();
                flatten(body, sums, &mut inside)?;
                match &inside[..] {
                    [] => {}
                    [Part::Fixed(unit)] => push_block(unit, count, sums, parts),
                    _ => return Err(Error::new("it repeats a part that is not a fixed word")),
                }
            }
            Item::At(..) => return Err(Error::new("it uses a position in a word")),
        }
        if parts.len() > MOST_PARTS
            || matches!(parts.last(), Some(Part::Fixed(word)) if word.len() > 1000)
        {
            return Err(too_large());
        }
    }
    parts.retain(|part| *part != Part::Fixed(Vec::new()));
    Ok(())
}

fn push_block(unit: &[Letter], count: &Num, sums: Sums, parts: &mut Vec<Part>) {
    match count {
        Num::Binary(Op::Add, left, right) if sums == Sums::Split && !count.may_be_negative() => {
            push_block(unit, left, sums, parts);
            push_block(unit, right, sums, parts);
        }
        _ => parts.push(Part::Block(unit.to_vec(), count.clone())),
    }
}

/// Makes one block of `a a^m a^n`, as the tape does not show where they meet.
fn join_neighbours(parts: Vec<Part>) -> Vec<Part> {
    let mut joined: Vec<Part> = Vec::new();
    let add = |count: &mut Num, more: Num| *count = Num::binary(Op::Add, count.clone(), more);
    for mut part in parts {
        match (joined.last_mut(), &mut part) {
            (Some(Part::Block(unit, count)), Part::Fixed(word)) => {
                while word.starts_with(unit) {
                    word.drain(..unit.len());
                    add(count, Num::Constant(1));
                }
            }
            (Some(Part::Fixed(word)), Part::Block(unit, count)) => {
                while word.ends_with(unit) {
                    word.truncate(word.len() - unit.len());
                    add(count, Num::Constant(1));
                }
            }
            _ => {}
        }
        joined.push(part);
        joined.retain(|part| *part != Part::Fixed(Vec::new()));
        if let [.., Part::Block(unit, count), Part::Block(next, more)] = &mut joined[..]
            && unit == next
        {
            add(count, more.clone());
            joined.pop();
        }
    }
    joined
}

impl<'f> Layout<'f> {
    pub fn new(form: &'f Form, pattern: &[Item], numerals: &[Numeral], sums: Sums) -> Result<Self> {
        let mut parts = Vec::new();
        flatten(pattern, sums, &mut parts)?;
        if sums == Sums::Joined {
            parts = join_neighbours(parts);
        }
        let mut kinds = Vec::new();
        for (position, part) in parts.iter_mut().enumerate() {
            let mut letters = match part {
                Part::Fixed(word) | Part::Block(word, _) => word.clone(),
                Part::Word { index, .. } | Part::Numeral { index, .. } => {
                    form.words[*index].letters.clone()
                }
            };
            letters.sort_by_key(|&letter| &form.symbols[letter as usize]);
            letters.dedup();
            kinds.extend(letters.into_iter().map(|letter| Kind {
                part: position,
                letter: Some(letter),
            }));
            let is_here = |numeral: &&Numeral| {
                *part
                    == Part::Word {
                        index: numeral.word,
                        reversed: false,
                    }
            };
            if let Some(numeral) = numerals.iter().find(is_here) {
                *part = Part::Numeral {
                    index: numeral.word,
                    value: numeral.value.clone(),
                };
                kinds.push(Kind {
                    part: position,
                    letter: None,
                });
            }
        }
        Ok(Self {
            form,
            parts,
            kinds,
            solution: Solution::default(),
        })
    }

    pub fn kinds_of(&self, part: usize) -> Range<usize> {
        self.kinds.partition_point(|kind| kind.part < part)
            ..self.kinds.partition_point(|kind| kind.part <= part)
    }

    /// The first part that is this word variable, and whether it is reversed there.
    pub fn place_of(&self, variable: usize) -> Option<(usize, bool)> {
        self.parts
            .iter()
            .enumerate()
            .find_map(|(position, part)| match *part {
                Part::Word { index, reversed } if index == variable => Some((position, reversed)),
                _ => None,
            })
    }

    pub fn names(&self) -> Vec<PartName> {
        let name = |(position, part): (usize, &Part)| {
            let is_alike = |other: &&Part| match (part, other) {
                (Part::Word { index, .. }, Part::Word { index: other, .. }) => index == other,
                _ => std::mem::discriminant(part) == std::mem::discriminant(other),
            };
            let number = self.parts[..=position].iter().filter(is_alike).count();
            let has_others = self.parts.iter().filter(is_alike).count() > 1;
            match part {
                Part::Fixed(_) => PartName::Fixed,
                Part::Block(..) => PartName::Block(number),
                Part::Numeral { .. } => PartName::Numeral(number),
                Part::Word { index, .. } => PartName::Word(
                    self.form.words[*index].name.clone(),
                    has_others.then_some(number),
                ),
            }
        };
        self.parts.iter().enumerate().map(name).collect()
    }

    /// The number that the tape shows for a block or a numeral, and what the pattern says it is.
    pub fn measure(&self, position: usize) -> Result<Option<(Sum, &Num)>> {
        let kinds = self.kinds_of(position);
        let count = |kind| Sum::of([Unknown::Count(kind)]);
        Ok(match &self.parts[position] {
            Part::Numeral { value, .. } => Some((count(kinds.end - 1), value)),
            Part::Block(unit, exponent) => {
                let uses = |kind: usize| {
                    unit.iter()
                        .filter(|&&letter| Some(letter) == self.kinds[kind].letter)
                        .count()
                };
                let rarest = kinds
                    .clone()
                    .min_by_key(|&kind| uses(kind))
                    .unwrap_or(kinds.start);
                Some((count(rarest).scaled(1, uses(rarest) as i64)?, exponent))
            }
            Part::Fixed(_) | Part::Word { .. } => None,
        })
    }

    /// `number` in terms of counts and of the variables that are still open, if it is linear.
    pub fn linear(&self, number: &Num) -> Result<Option<Sum>> {
        Ok(match number {
            Num::Constant(constant) => Some(Sum::constant(*constant)?),
            Num::Variable(index) => Some(
                self.solution
                    .applied_to(&Sum::of([Unknown::Number(*index)]))?,
            ),
            Num::Binary(op, left, right) => match (self.linear(left)?, self.linear(right)?) {
                (Some(left), Some(right)) => combined(*op, &left, &right)?,
                _ => None,
            },
            Num::Length(pattern) => self.occurrences(pattern, None)?,
            Num::Count(pattern, part) => match &part[..] {
                [Item::Letters(letters)] if letters.len() == 1 => {
                    self.occurrences(pattern, Some(letters[0]))?
                }
                _ => None,
            },
            _ => None,
        })
    }

    /// The same, if the tape alone gives it.
    pub fn counted(&self, number: &Num) -> Result<Option<Sum>> {
        Ok(self
            .linear(number)?
            .filter(|sum| sum.numbers().next().is_none()))
    }

    /// How often `pattern` has `wanted`, or any letter.
    pub fn occurrences(&self, pattern: &[Item], wanted: Option<Letter>) -> Result<Option<Sum>> {
        let is_wanted = |letter: Letter| wanted.is_none_or(|wanted| wanted == letter);
        let mut total = Sum::zero();
        for item in pattern {
            let term = match item {
                Item::Letters(word) => Some(Sum::constant(
                    word.iter().filter(|&&letter| is_wanted(letter)).count() as i64,
                )?),
                Item::Variable { index, .. } => self.place_of(*index).map(|(part, _)| {
                    let kinds = self
                        .kinds_of(part)
                        .filter(|&kind| self.kinds[kind].letter.is_some_and(is_wanted));
                    Sum::of(kinds.map(Unknown::Count))
                }),
                Item::Repeat(body, count) => {
                    match (self.occurrences(body, wanted)?, self.linear(count)?) {
                        (Some(each), Some(count)) => combined(Op::Multiply, &each, &count)?,
                        _ => None,
                    }
                }
                Item::At(..) => None,
            };
            let Some(term) = term else {
                return Ok(None);
            };
            total = total.plus(&term)?;
        }
        Ok(Some(total))
    }

    /// Accepts the rows of kinds that spell the parts in order, whatever the exponents.
    pub fn shape(&self, budget: &Budget) -> Result<Dfa> {
        let is_whole = |part: usize, read: usize| match &self.parts[part] {
            Part::Fixed(word) => read == word.len(),
            Part::Numeral { .. } => read > 0,
            Part::Block(..) | Part::Word { .. } => read == 0,
        };
        let can_skip_to = |(part, read): (usize, usize), next: usize| {
            (part..next).all(|skipped| is_whole(skipped, if skipped == part { read } else { 0 }))
        };
        // The memory is a part, and how far into its word the input has come.
        let next = |memory: &Option<(usize, usize)>, kind: usize| {
            let (current, read) = (*memory)?;
            let Kind { part, letter } = self.kinds[kind];
            let letter =
                letter.filter(|_| part >= current && can_skip_to((current, read), part))?;
            let read = if part == current { read } else { 0 };
            match &self.parts[part] {
                Part::Fixed(word) => (word.get(read) == Some(&letter)).then_some((part, read + 1)),
                Part::Block(unit, _) => {
                    (unit[read] == letter).then_some((part, (read + 1) % unit.len()))
                }
                Part::Word { .. } => Some((part, 0)),
                Part::Numeral { .. } => Some((part, 1)),
            }
        };
        let accepts =
            |memory: &Option<_>| memory.is_some_and(|place| can_skip_to(place, self.parts.len()));
        explore(self.kinds.len(), Some((0, 0)), next, accepts, budget)
    }
}

fn combined(op: Op, left: &Sum, right: &Sum) -> Result<Option<Sum>> {
    Ok(match (op, left.as_constant(), right.as_constant()) {
        (Op::Add, ..) => Some(left.plus(right)?),
        (Op::Subtract, ..) => Some(left.minus(right)?),
        (Op::Multiply, Some(factor), _) => Some(right.scaled(factor, 1)?),
        (Op::Multiply, _, Some(factor)) => Some(left.scaled(factor, 1)?),
        (Op::Power, Some(base), Some(exponent @ 0..64)) => Some(Sum::constant(
            base.checked_pow(exponent as u32).ok_or_else(too_large)?,
        )?),
        _ => None,
    })
}
