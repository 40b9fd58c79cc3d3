//! Reads a comparison as a condition on the letter counts of the items of a pattern.

use std::collections::BTreeMap;
use std::ops::Range;

use deltahat_core::language::description::syntax::{Cond, Form, Item, Letter, Num, Relation};
use deltahat_core::{Error, Result};

use super::clause::{Clause, as_variable};
use super::sum::{Sum, bounded};
use crate::context_free::totals::{Totals, Weights};

/// A constant or weight becomes that many symbols in a rule, or that many states.
const LARGEST_CONSTANT: i64 = 60;
const LARGEST_WEIGHT: i64 = 12;

type Table = BTreeMap<(usize, Letter), i64>;

/// That the weighted letters of the pattern add up to one of `totals`.
#[derive(Clone)]
pub struct Measure {
    /// By item and letter. They have no common factor, and the first is positive.
    weights: Table,
    pub totals: Totals,
}

/// The number variable of an exponent such as `2n + 1`, with its factor and the constant.
pub fn simple_exponent(exponent: &Num) -> Option<(usize, i64, i64)> {
    let sum = Sum::of(exponent)?;
    match sum.terms[..] {
        [(factor @ 1.., Num::Variable(index))] => Some((index, factor, sum.constant)),
        _ => None,
    }
}

impl Measure {
    /// `condition` may join comparisons with `and` and `or`, if they all weigh the letters alike.
    pub fn of(condition: &Cond, clause: &Clause, form: &Form) -> Option<Self> {
        let (parts, join): (_, fn(bool, bool) -> bool) = match condition {
            Cond::Compare(left, relation, right) => {
                return Self::comparison(left, *relation, right, clause, form);
            }
            Cond::All(parts) => (parts, |one, other| one && other),
            Cond::Any(parts) => (parts, |one, other| one || other),
            _ => return None,
        };
        let mut whole = Self::of(parts.first()?, clause, form)?;
        for part in &parts[1..] {
            let part = Self::of(part, clause, form).filter(|part| part.weights == whole.weights)?;
            whole.totals = whole.totals.combined(&part.totals, join);
        }
        Some(whole)
    }

    fn comparison(
        left: &Num,
        relation: Relation,
        right: &Num,
        clause: &Clause,
        form: &Form,
    ) -> Option<Self> {
        let sum = Sum::difference(left, right)?;
        if let [(factor, Num::Abs(inner))] = &sum.terms[..] {
            let passes = |value: i64, scale: i64| {
                relation.allows((factor * value.abs() + sum.constant * scale).cmp(&0))
            };
            let edge = sum.constant / factor;
            let edges = [edge - 1, edge, edge + 1, -edge - 1, -edge, 1 - edge];
            return Self::scaled(&Sum::of(inner)?, &edges, passes, clause, form);
        }
        Self::scaled(
            &sum,
            &[0],
            |value, _| relation.allows(value.cmp(&0)),
            clause,
            form,
        )
    }

    /// `passes` is given `sum` times a scale, and that scale. It changes only near `edges`.
    fn scaled(
        sum: &Sum,
        edges: &[i64],
        passes: impl Fn(i64, i64) -> bool,
        clause: &Clause,
        form: &Form,
    ) -> Option<Self> {
        // An exponent is a fraction of a count, so everything is scaled to stay whole.
        let mut scale = 1;
        for (_, term) in &sum.terms {
            if let Num::Variable(index) = term {
                scale = bounded(scale * Exponent::of(*index, clause)?.step)?;
            }
        }
        let mut constant = bounded(sum.constant * scale)?;
        let mut weights = Table::new();
        for (factor, term) in &sum.terms {
            let factor = bounded(factor * scale)?;
            let (word, letters) = match term {
                Num::Variable(index) => {
                    let exponent = Exponent::of(*index, clause)?;
                    *weights.entry(exponent.counted).or_default() += factor / exponent.step;
                    constant = bounded(constant - factor / exponent.step * exponent.base)?;
                    continue;
                }
                Num::Length(word) => (word, form.letters_of(word)),
                Num::Count(word, part) => match &part[..] {
                    [Item::Letters(letters)] if letters.len() == 1 => (word, letters.clone()),
                    _ => return None,
                },
                _ => return None,
            };
            let (item, _) = clause.place_of(as_variable(word)?.0)?;
            for letter in letters
                .into_iter()
                .filter(|letter| form.letters_of(word).contains(letter))
            {
                *weights.entry((item, letter)).or_default() += factor;
            }
        }
        weights.retain(|_, weight| *weight != 0);
        let sign = weights.values().next()?.signum();
        let step = sign
            * weights
                .values()
                .fold(0, |divisor, weight| gcd(divisor, weight.abs()));
        for weight in weights.values_mut() {
            *weight /= step;
        }
        let mut candidates = Vec::new();
        for edge in edges {
            let near = bounded((bounded(edge * scale)? - constant) / step)?;
            candidates.extend(near - 1..=near + 2);
        }
        let totals = Totals::passing(candidates, |total| passes(step * total + constant, scale));
        Some(Self { weights, totals })
    }

    /// Weights that serve for all the items in `range` at once, if there are such, and how much
    /// they give to the fixed letters there, which the comparison does not count.
    pub fn weights_in(
        &self,
        range: Range<usize>,
        clause: &Clause,
        form: &Form,
    ) -> Option<(Weights, i64)> {
        let mut weights = BTreeMap::new();
        let mut fixed = Vec::new();
        for item in range {
            if let Item::Letters(letters) = &clause.pattern[item] {
                fixed.extend(letters);
                continue;
            }
            for letter in form.letters_of(&clause.pattern[item..=item]) {
                let weight = self.weights.get(&(item, letter)).copied().unwrap_or(0);
                if *weights.entry(letter).or_insert(weight) != weight {
                    return None;
                }
            }
        }
        let excess = fixed
            .into_iter()
            .map(|letter| *weights.entry(letter).or_insert(0))
            .sum();
        let named = weights
            .into_iter()
            .map(|(letter, weight)| (form.symbols[letter as usize].clone(), weight));
        let mut named: Vec<_> = named.collect();
        named.sort();
        Some((Weights(named), excess))
    }

    pub fn refuse_if_large(&self) -> Result<()> {
        // `n > 60` changes at 61.
        let is_large = self
            .totals
            .changes()
            .iter()
            .any(|change| change.abs() > LARGEST_CONSTANT + 1)
            || self
                .weights
                .values()
                .any(|weight| weight.abs() > LARGEST_WEIGHT);
        if !is_large {
            return Ok(());
        }
        Err(Error::new(
            "the numbers in this condition are too large \
 to design for",
        )
        .with_hint(format!(
            "a constant can be at most {LARGEST_CONSTANT}, and a factor at most {LARGEST_WEIGHT}"
        )))
    }
}

/// A number variable n, for which one letter of one item occurs `step`·n + `base` times.
struct Exponent {
    counted: (usize, Letter),
    step: i64,
    base: i64,
}

impl Exponent {
    fn of(variable: usize, clause: &Clause) -> Option<Self> {
        clause.pattern.iter().enumerate().find_map(|(at, item)| {
            let Item::Repeat(body, exponent) = item else {
                return None;
            };
            let [Item::Letters(unit)] = &body[..] else {
                return None;
            };
            let (_, factor, constant) =
                simple_exponent(exponent).filter(|found| found.0 == variable)?;
            let first = *unit.first()?;
            let copies = unit.iter().filter(|letter| **letter == first).count() as i64;
            Some(Self {
                counted: (at, first),
                step: bounded(copies * factor)?,
                base: bounded(copies * constant)?,
            })
        })
    }
}

fn gcd(one: i64, other: i64) -> i64 {
    if other == 0 {
        one
    } else {
        gcd(other, one % other)
    }
}
