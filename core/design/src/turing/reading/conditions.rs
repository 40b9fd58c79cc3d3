//! Turns the conditions of a description into tests on the tape.
//!
//! The lengths of the blocks are equations in the variables. Solving them gives each variable as a
//! sum of counts, which is then put into the conditions.

use deltahat_core::language::description::function::Numeral;
use deltahat_core::language::description::syntax::{
    Cond, Form, Head, Mentions, Num, Op, Relation, Variable, WordTest,
};
use deltahat_core::{Budget, Error, ErrorKind, Result};

use super::comparisons::plain_count;
use super::formula::Formula;
use super::layout::{Layout, Sums};
use super::reader::Reader;
use super::sum::Sum;
use crate::turing::draft::too_large;

/// The parts of one pattern, and what must hold of them.
pub fn read<'f>(
    form: &'f Form,
    head: &'f Head,
    numerals: &[Numeral],
    budget: &Budget,
) -> Result<(Layout<'f>, Formula)> {
    let read_as = |sums| {
        let layout = Layout::new(form, &head.pattern, numerals, sums)?;
        let mut reader = Reader {
            layout,
            head,
            budget,
            cases: 0,
        };
        let formula = reader.whole(numerals)?;
        Ok((reader.layout, formula))
    };
    read_as(Sums::Joined).or_else(|error: Error| match error.kind {
        ErrorKind::Invalid => read_as(Sums::Split).map_err(|_| error),
        _ => Err(error),
    })
}

impl Reader<'_, '_> {
    fn whole(&mut self, numerals: &[Numeral]) -> Result<Formula> {
        let mut conditions = self.layout.form.conditions(self.head);
        let is_numeral = |variable: &Variable| {
            numerals
                .iter()
                .any(|numeral| *variable == Variable::Word(numeral.word))
        };
        conditions.retain(|cond| !cond.variables().iter().any(is_numeral));
        let mut tests = Vec::new();
        let mut nonlinear = self.solve_blocks(&mut tests)?;
        let mut others = Vec::new();
        for cond in conditions {
            if !self.solve_equation(cond, &mut nonlinear)? {
                others.push(cond);
            }
        }
        for (count, number) in &nonlinear {
            let is_alone = |index| {
                let uses =
                    |(_, other): &&(Sum, Num)| other.variables().contains(&Variable::Number(index));
                nonlinear.iter().filter(uses).count() == 1
            };
            let count = self.layout.solution.applied_to(count)?;
            tests.push(
                match self.open_variable(number).filter(|&index| is_alone(index)) {
                    Some(index) => {
                        self.for_some(&count, number, index, take_least(&mut others, index))?
                    }
                    None => self.against(&count, Relation::EQUAL, number)?,
                },
            );
        }
        for (&index, value) in &self.layout.solution.values {
            if value.numbers().next().is_some() {
                return Err(self.not_fixed(index));
            }
            tests.push(self.compare_sum(value, Relation::AT_LEAST)?);
            tests.push(Formula::leaves(
                value,
                0,
                1,
                self.layout.kinds.len(),
                self.budget,
            )?);
        }
        tests.extend(self.copies());
        for cond in others {
            tests.push(self.condition(cond)?);
        }
        Formula::all(tests, self.budget)
    }

    /// Gives the exponents that are not linear, each with the count that must equal it.
    fn solve_blocks(&mut self, tests: &mut Vec<Formula>) -> Result<Vec<(Sum, Num)>> {
        let mut equations = Vec::new();
        let mut nonlinear = Vec::new();
        for part in 0..self.layout.parts.len() {
            if let Some((count, exponent)) = self.layout.measure(part)? {
                match self.layout.linear(exponent)? {
                    Some(exponent) => equations.push(count.minus(&exponent)?),
                    None => nonlinear.push((count, exponent.clone())),
                }
            }
        }
        // The simplest first, so that n comes from b^n and not from a^(2n).
        equations.sort_by_key(|zero| zero.numbers().map(|(_, factor)| factor.abs()).sum::<i64>());
        for zero in equations {
            if let Some(left) = self.layout.solution.assume(&zero)? {
                tests.push(self.compare_sum(&left, Relation::EQUAL)?);
            }
        }
        Ok(nonlinear)
    }

    /// Takes `cond` if it is an equation with a variable that is still open.
    fn solve_equation(&mut self, cond: &Cond, nonlinear: &mut Vec<(Sum, Num)>) -> Result<bool> {
        let Cond::Compare(left, Relation::EQUAL, right) = cond else {
            return Ok(false);
        };
        match (self.layout.linear(left)?, self.layout.linear(right)?) {
            (Some(left), Some(right)) => {
                return Ok(self.layout.solution.assume(&left.minus(&right)?)?.is_none());
            }
            (Some(sum), None) if self.open_variable(right).is_some() => {
                nonlinear.push((sum, right.clone()))
            }
            (None, Some(sum)) if self.open_variable(left).is_some() => {
                nonlinear.push((sum, left.clone()))
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    /// The n of n² or bⁿ, if no equation has fixed it.
    fn open_variable(&self, number: &Num) -> Option<usize> {
        let Num::Binary(op, left, right) = number else {
            return None;
        };
        let index = match (op, &**left, &**right) {
            (Op::Power, Num::Variable(index), Num::Constant(2))
            | (Op::Power, Num::Constant(2..), Num::Variable(index)) => *index,
            (Op::Multiply, Num::Variable(index), _) if left == right => *index,
            _ => return None,
        };
        (!self.layout.solution.values.contains_key(&index)).then_some(index)
    }

    /// That `count` is `number`, a square or a power, for some value from `least` on.
    fn for_some(&self, count: &Sum, number: &Num, index: usize, least: i64) -> Result<Formula> {
        let kinds = plain_count(count).ok_or_else(|| self.not_fixed(index))?;
        let base = match number {
            Num::Binary(_, left, _) => self
                .layout
                .counted(left)?
                .and_then(|base| base.as_constant()),
            _ => None,
        };
        let (test, smallest) = match base {
            Some(base) => {
                let smallest = u32::try_from(least)
                    .ok()
                    .and_then(|least| base.checked_pow(least));
                let smallest = smallest.map(|smallest| if least == 0 { 0 } else { smallest });
                (
                    Formula::Power {
                        kinds,
                        base: base as usize,
                        exponent: None,
                    },
                    smallest,
                )
            }
            None => (Formula::Square(kinds), least.checked_pow(2)),
        };
        let excess = count.minus(&Sum::constant(smallest.ok_or_else(too_large)?)?)?;
        Formula::all(
            vec![self.compare_sum(&excess, Relation::AT_LEAST)?, test],
            self.budget,
        )
    }

    fn condition(&mut self, cond: &Cond) -> Result<Formula> {
        self.budget.tick()?;
        if let Some(dfa) = self.regular(cond)? {
            return Ok(Formula::scan(dfa));
        }
        let formula = match cond {
            Cond::All(parts) => Some(Formula::all(self.conditions(parts)?, self.budget)?),
            Cond::Any(parts) => Some(Formula::any(self.conditions(parts)?, self.budget)?),
            Cond::Not(inner) => Some(self.condition(inner)?.negated()),
            Cond::Compare(left, relation, right) => Some(self.compare(left, *relation, right)?),
            Cond::Prime(number) => self.kinds_counted(number)?.map(Formula::Prime),
            Cond::Square(number) => self.kinds_counted(number)?.map(Formula::Square),
            Cond::Words(WordTest::Equals, left, right) => self.equal_words(left, right),
            Cond::Exists(exists) => self.some_prefix(exists)?,
            _ => None,
        };
        let reason = "a condition on its words is none of: finite-state, a count, equality, \
             balanced prefixes";
        formula.ok_or_else(|| self.unsupported(&cond.variables(), reason))
    }

    fn conditions(&mut self, conds: &[Cond]) -> Result<Vec<Formula>> {
        conds.iter().map(|cond| self.condition(cond)).collect()
    }
}

/// Takes the conditions `n >= c` and `n > c` out, and gives the least value that they allow.
fn take_least(conditions: &mut Vec<&Cond>, index: usize) -> i64 {
    let mut least = 0;
    conditions.retain(|cond| match **cond {
        Cond::Compare(Num::Variable(variable), relation, Num::Constant(bound))
            if variable == index && relation.greater && !relation.less =>
        {
            least = least.max(bound + i64::from(!relation.equal));
            false
        }
        _ => true,
    });
    least
}
