//! Descriptions such as `a^n b^(2n) | n >= 1`, fitted to the short words of a language.
//!
//! First come the words that are repeated. Then each choice of exponents is a sample, which is
//! wanted if it spells a word of the language, and linear conditions are fitted to the samples.

use std::collections::{BTreeSet, HashMap};

use deltahat_core::{Alphabet, Budget, Result, Symbol, Word};

use crate::sentences::Formula;
use crate::sentences::fitting::{Samples, Statement, fit};
use crate::sentences::property::{free_names, spelled};

const MOST_BLOCKS: usize = 5;
const LONGEST_UNIT: usize = 3;
const MOST_WORDS_CUT: usize = 40;
const MOST_SHAPES: usize = 3;
const MOST_SAMPLES: usize = 2_000;
const TOO_COSTLY: usize = 56;

/// A constant and a multiple of each exponent.
#[derive(Clone, Debug, PartialEq)]
pub struct Sum {
    pub times: Vec<i64>,
    pub constant: i64,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Constraint {
    Zero(Sum),
    NotNegative(Sum),
    Multiple(Sum, i64),
}

pub struct Block {
    pub unit: Word,
    pub exponent: Sum,
}

pub struct Blocks {
    pub blocks: Vec<Block>,
    pub condition: Formula<Constraint>,
    names: Vec<char>,
}

impl Sum {
    fn of(terms: &[(usize, i64)], constant: i64, variables: usize) -> Self {
        let mut times = vec![0; variables];
        for &(variable, coefficient) in terms {
            times[variable] = coefficient;
        }
        Self { times, constant }
    }

    fn at(&self, exponents: &[i64]) -> i64 {
        let terms = self.times.iter().zip(exponents);
        self.constant + terms.map(|(times, exponent)| times * exponent).sum::<i64>()
    }

    fn each(&self, change: impl Fn(i64) -> i64) -> Self {
        Self {
            times: self.times.iter().map(|&times| change(times)).collect(),
            constant: change(self.constant),
        }
    }

    fn substituted(&self, variable: usize, value: &Self) -> Self {
        let mut sum = value.each(|own| own * self.times[variable]);
        for (at, times) in self
            .times
            .iter()
            .enumerate()
            .filter(|(at, _)| *at != variable)
        {
            sum.times[at] += times;
        }
        sum.constant += self.constant;
        sum
    }

    /// Its value, if it has no variable.
    pub fn fixed(&self) -> Option<i64> {
        self.times
            .iter()
            .all(|&times| times == 0)
            .then_some(self.constant)
    }
}

impl Constraint {
    fn holds(&self, exponents: &[i64]) -> bool {
        match self {
            Self::Zero(sum) => sum.at(exponents) == 0,
            Self::NotNegative(sum) => sum.at(exponents) >= 0,
            Self::Multiple(sum, modulus) => sum.at(exponents) % modulus == 0,
        }
    }

    fn substituted(&self, variable: usize, value: &Sum) -> Self {
        match self {
            Self::Zero(sum) => Self::Zero(sum.substituted(variable, value)),
            Self::Multiple(sum, by) => Self::Multiple(sum.substituted(variable, value), *by),
            Self::NotNegative(sum) => {
                // 2n ≥ 1 is n ≥ 1.
                let sum = sum.substituted(variable, value);
                let divides = |by: &i64| sum.times.iter().all(|times| times % by == 0);
                let common = (1..=6).rev().find(divides).unwrap_or(1);
                Self::NotNegative(sum.each(|own| own.div_euclid(common)))
            }
        }
    }
}

impl Blocks {
    /// Such as `2n+1`. Nothing in `sum` is negative.
    pub fn spell(&self, sum: &Sum) -> String {
        let mut terms = Vec::new();
        for (times, name) in sum.times.iter().zip(&self.names) {
            match times {
                0 => {}
                1 => terms.push(name.to_string()),
                _ => terms.push(format!("{times}{name}")),
            }
        }
        if sum.constant != 0 || terms.is_empty() {
            terms.push(sum.constant.to_string());
        }
        terms.join("+")
    }

    fn spell_constraint(&self, constraint: &Constraint, holds: bool) -> String {
        let equals = if holds { "==" } else { "!=" };
        let (sum, relation, turned) = match constraint {
            Constraint::Multiple(sum, modulus) => {
                let remainder = (-sum.constant).rem_euclid(*modulus);
                let number = self.spell(&Sum {
                    times: sum.times.clone(),
                    constant: 0,
                });
                let number = if number.len() > 1 {
                    format!("({number})")
                } else {
                    number
                };
                return format!("{number} % {modulus} {equals} {remainder}");
            }
            Constraint::Zero(sum)
                if !holds && sum.constant == 0 && sum.times.iter().all(|&times| times >= 0) =>
            {
                return format!("{} >= 1", self.spell(&sum.each(i64::signum)));
            }
            Constraint::Zero(sum) => (sum.clone(), equals, equals),
            Constraint::NotNegative(sum) => {
                let mut sum = sum.clone();
                if !holds {
                    sum = sum.each(|own| -own);
                    sum.constant -= 1;
                }
                if sum.constant == -1 && sum.times.iter().any(|&times| times < 0) {
                    sum.constant = 0;
                    (sum, ">", "<")
                } else {
                    (sum, ">=", "<=")
                }
            }
        };
        let left = self.spell(&sum.each(|own| own.max(0)));
        let right = self.spell(&sum.each(|own| (-own).max(0)));
        match sum.times.iter().find(|&&times| times != 0) {
            Some(..0) => format!("{right} {turned} {left}"),
            _ => format!("{left} {relation} {right}"),
        }
    }

    /// The condition as it is typed.
    pub fn condition_source(&self) -> String {
        let condition = self
            .condition
            .source(&|own, holds| self.spell_constraint(own, holds));
        if !condition.is_empty() {
            return condition;
        }
        let names: Vec<String> = self
            .variables()
            .map(|at| self.names[at].to_string())
            .collect();
        format!("{} >= 0", names.join(", "))
    }

    pub fn source(&self) -> String {
        let mut pattern = Vec::new();
        for block in &self.blocks {
            let unit: String = block.unit.iter().map(spelled).collect();
            let base = if block.unit.len() > 1 {
                format!("({unit})")
            } else {
                unit.clone()
            };
            pattern.push(match self.spell(&block.exponent).as_str() {
                "1" => unit,
                exponent if exponent.len() == 1 => format!("{base}^{exponent}"),
                exponent => format!("{base}^({exponent})"),
            });
        }
        format!("{} | {}", pattern.join(" "), self.condition_source())
    }

    fn variables(&self) -> impl Iterator<Item = usize> {
        let is_used = |at: &usize| self.blocks.iter().any(|own| own.exponent.times[*at] != 0);
        (0..self.blocks.len()).filter(is_used)
    }

    /// Moves equations into the pattern, so that `a^i b^j | j == 2i` becomes `a^n b^(2n)`.
    fn new(units: &[Word], condition: Formula<Constraint>, alphabet: &Alphabet) -> Self {
        let block = |(at, unit): (usize, &Word)| Block {
            unit: unit.clone(),
            exponent: Sum::of(&[(at, 1)], 0, units.len()),
        };
        let mut blocks: Vec<Block> = units.iter().enumerate().map(block).collect();
        let mut parts = match condition {
            Formula::All(parts) => parts,
            other => vec![other],
        };
        while let Some((at, (variable, value))) = parts
            .iter()
            .enumerate()
            .find_map(|(at, part)| Some((at, solved(part)?)))
        {
            parts.remove(at);
            for part in &mut parts {
                *part = part.map(&|own: &Constraint| own.substituted(variable, &value));
            }
            for block in &mut blocks {
                block.exponent = block.exponent.substituted(variable, &value);
            }
        }
        let names = vec!['?'; units.len()];
        let mut found = Self {
            blocks,
            condition: Formula::all(parts),
            names,
        };
        let used: Vec<usize> = found.variables().collect();
        let wishes = if used.len() > 2 { "ijklm" } else { "nm" };
        for (at, name) in used.into_iter().zip(free_names(wishes, alphabet)) {
            found.names[at] = name;
        }
        found
    }
}

/// A variable and its value, if `part` is an equation that gives one without subtracting.
fn solved(part: &Formula<Constraint>) -> Option<(usize, Sum)> {
    let Formula::Is(Constraint::Zero(sum)) = part else {
        return None;
    };
    let mut lone = (0..sum.times.len())
        .rev()
        .filter(|&at| sum.times[at].abs() == 1);
    lone.find_map(|variable| {
        let mut value = sum.each(|own| -own * sum.times[variable]);
        value.times[variable] = 0;
        let is_natural = value.constant >= 0 && value.times.iter().all(|&times| times >= 0);
        is_natural.then_some((variable, value))
    })
}

/// Descriptions that fit `members`, which are all the words of a language up to `length`.
pub fn fitting_blocks(
    alphabet: &Alphabet,
    members: &[Word],
    length: usize,
    budget: &Budget,
) -> Result<Vec<Blocks>> {
    let mut shapes = BTreeSet::new();
    for word in members
        .iter()
        .rev()
        .step_by(members.len().div_ceil(MOST_WORDS_CUT).max(1))
    {
        budget.tick()?;
        add_shapes(word, &mut Vec::new(), &mut shapes);
    }
    let mut shapes: Vec<Vec<Word>> = shapes.into_iter().collect();
    shapes.sort_by_key(|units| units.iter().map(|unit| unit.len() + 1).sum::<usize>());
    let mut found = Vec::new();
    let mut tried = 0;
    for units in shapes {
        budget.tick()?;
        if tried < MOST_SHAPES && members.iter().rev().all(|word| has_shape(word, &units)) {
            tried += 1;
            let condition = condition(&units, members, length, budget)?;
            found.extend(condition.map(|condition| Blocks::new(&units, condition, alphabet)));
        }
    }
    found.sort_by_key(|blocks| blocks.source().len());
    Ok(found)
}

/// The ways to cut `rest` into a few runs of a short word each.
fn add_shapes(rest: &[Symbol], units: &mut Vec<Word>, shapes: &mut BTreeSet<Vec<Word>>) {
    if rest.is_empty() && !units.is_empty() {
        shapes.insert(units.clone());
    }
    if units.len() == MOST_BLOCKS {
        return;
    }
    for length in 1..=rest.len().min(LONGEST_UNIT) {
        let unit = &rest[..length];
        let repeats = rest
            .chunks(length)
            .take_while(|chunk| *chunk == unit)
            .count();
        if length == 1 || (repeats > 1 && unit.iter().any(|symbol| *symbol != unit[0])) {
            units.push(Word::from(unit));
            add_shapes(&rest[repeats * length..], units, shapes);
            units.pop();
        }
    }
}

fn has_shape(word: &[Symbol], units: &[Word]) -> bool {
    let Some((unit, later)) = units.split_first() else {
        return word.is_empty();
    };
    has_shape(word, later) || (word.starts_with(unit) && has_shape(&word[unit.len()..], units))
}

/// Each choice of exponents that spells at most `length` symbols, with its word.
fn choices(units: &[Word], length: usize, budget: &Budget) -> Result<Vec<(Vec<i64>, Word)>> {
    let mut choices = vec![(Vec::new(), Word::empty())];
    for unit in units {
        for (exponents, mut word) in std::mem::take(&mut choices) {
            for exponent in 0..=(length - word.len()) / unit.len() {
                budget.tick()?;
                choices.push(([&exponents[..], &[exponent as i64]].concat(), word.clone()));
                word = word.concat(unit);
            }
        }
    }
    Ok(choices)
}

fn condition(
    units: &[Word],
    members: &[Word],
    length: usize,
    budget: &Budget,
) -> Result<Option<Formula<Constraint>>> {
    let length = length.min([24, 24, 24, 20, 14, 12][units.len()]);
    let choices = choices(units, length, budget)?;
    let mut spellings: HashMap<&Word, usize> = members.iter().map(|word| (word, 0)).collect();
    for (_, word) in &choices {
        spellings.entry(word).and_modify(|count| *count += 1);
    }
    // A member with several spellings needs only one of them, so it is no sample.
    let mut samples: Vec<(&[i64], bool)> = Vec::new();
    for (exponents, word) in &choices {
        match spellings.get(word) {
            None => samples.push((exponents, false)),
            Some(1) => samples.push((exponents, true)),
            Some(_) => {}
        }
    }
    samples.sort_by_key(|(exponents, is_member)| (!is_member, exponents.iter().sum::<i64>()));
    samples.truncate(MOST_SAMPLES);
    let mut statements = Vec::new();
    for (atom, cost) in constraints(units.len()) {
        budget.tick()?;
        let truth = Samples::of(samples.iter().map(|(exponents, _)| atom.holds(exponents)));
        statements.push(Statement { atom, cost, truth });
    }
    let wanted = Samples::of(samples.iter().map(|(_, is_member)| *is_member));
    let unwanted = Samples::of(samples.iter().map(|(_, is_member)| !is_member));
    let found = fit(&statements, &wanted, &unwanted, TOO_COSTLY, budget)?;
    Ok(found.filter(|condition| *condition != Formula::Any(Vec::new())))
}

/// The conditions on so many exponents that are worth trying, with their costs.
fn constraints(variables: usize) -> Vec<(Constraint, usize)> {
    // The terms of a sum, and the constants to try with them.
    let mut sides: Vec<(Vec<_>, Vec<i64>)> = Vec::new();
    let mut found = Vec::new();
    let mut add_multiples = |terms: &[(usize, i64)]| {
        for (modulus, remainder) in [(2, 0), (2, 1), (3, 0), (3, 1), (3, 2), (4, 0), (5, 0)] {
            let sum = Sum::of(terms, -remainder, variables);
            found.push((
                Constraint::Multiple(sum, modulus),
                10 + terms.len() + modulus as usize,
            ));
        }
    };
    for i in 0..variables {
        sides.push((vec![(i, 1)], (-6..=0).collect()));
        add_multiples(&[(i, 1)]);
        for j in i + 1..variables {
            add_multiples(&[(i, 1), (j, 1)]);
            sides.push((vec![(i, 1), (j, 1)], vec![-1, -2]));
            sides.push((vec![(i, 1), (j, -1)], (-3..=3).collect()));
            for (p, q) in [(2, 1), (1, 2), (3, 1), (1, 3), (2, 3), (3, 2)] {
                sides.push((vec![(i, p), (j, -q)], vec![-1, 0, 1]));
            }
            for k in (0..variables).filter(|&k| k != i && k != j) {
                sides.push((vec![(i, 1), (j, 1), (k, -1)], vec![-1, 0, 1]));
                sides.push((vec![(i, 2), (j, 1), (k, -1)], vec![0]));
                sides.push((vec![(i, 1), (j, 2), (k, -1)], vec![0]));
                for l in (k + 1..variables).filter(|&l| k > i && l != j) {
                    sides.push((vec![(i, 1), (j, 1), (k, -1), (l, -1)], vec![0]));
                }
            }
        }
    }
    for (terms, constants) in sides {
        for constant in constants {
            let sum = Sum::of(&terms, constant, variables);
            let weight: i64 = terms.iter().map(|(_, times)| times.abs()).sum();
            let cost = 8 + (weight + constant.abs()) as usize;
            found.push((Constraint::Zero(sum.clone()), cost));
            found.push((Constraint::NotNegative(sum.each(|own| -own)), cost + 1));
            found.push((Constraint::NotNegative(sum), cost + 1));
        }
    }
    found
}
