//! Patterns whose blocks all grow with one variable, as in aⁿb²ⁿcⁿ.

use deltahat_core::language::description::syntax::{Cond, Form, Num, Op, Relation};
use deltahat_core::{Result, Word};

use super::layout::{Layout, Part, Sums};
use super::sum::Sum;

/// `unit`, repeated `factor` · n + `constant` times.
pub struct Block {
    pub unit: Word,
    pub factor: usize,
    pub constant: i64,
}

/// The blocks in a row, for each n from `least` on.
pub struct EqualBlocks {
    pub blocks: Vec<Block>,
    pub least: i64,
}

pub fn equal_blocks(form: &Form) -> Result<Option<EqualBlocks>> {
    let [head] = &form.heads[..] else {
        return Ok(None);
    };
    let Ok(mut layout) = Layout::new(form, &head.pattern, &[], Sums::Joined) else {
        return Ok(None);
    };
    // Each of these must not be negative.
    let mut bounds = Vec::new();
    for cond in form.conditions(head) {
        let Cond::Compare(left, relation, right) = cond else {
            return Ok(None);
        };
        let Some(excess) =
            layout.linear(&Num::binary(Op::Subtract, left.clone(), right.clone()))?
        else {
            return Ok(None);
        };
        let strictness = Sum::constant(i64::from(!relation.equal))?;
        match *relation {
            Relation::EQUAL => match layout.solution.assume(&excess)? {
                Some(left) if left != Sum::zero() => return Ok(None),
                _ => {}
            },
            _ if excess.divisor != 1 => return Ok(None),
            Relation::AT_LEAST | Relation::GREATER => bounds.push(excess.minus(&strictness)?),
            Relation::AT_MOST | Relation::LESS => {
                bounds.push(excess.scaled(-1, 1)?.minus(&strictness)?)
            }
            _ => return Ok(None),
        }
    }
    bounds.extend(layout.solution.values.values().cloned());

    let mut variable = None;
    let mut in_one_variable = |sum: &Sum| -> Result<Option<(i64, i64)>> {
        let sum = layout.solution.applied_to(sum)?;
        let factor = match sum.numbers().next() {
            Some((index, factor)) if *variable.get_or_insert(index) == index => factor,
            _ => 0,
        };
        let fits = sum.divisor == 1 && factor >= 0 && sum.terms.len() == usize::from(factor > 0);
        Ok(fits.then_some((factor, sum.constant)))
    };
    let mut blocks = Vec::new();
    for part in &layout.parts {
        let (unit, exponent) = match part {
            Part::Fixed(word) => (word, Some(Sum::constant(1)?)),
            Part::Block(unit, exponent) => (unit, layout.linear(exponent)?),
            _ => return Ok(None),
        };
        let Some((factor, constant)) = exponent
            .as_ref()
            .map(&mut in_one_variable)
            .transpose()?
            .flatten()
        else {
            return Ok(None);
        };
        blocks.push(Block {
            unit: form.word(unit),
            factor: factor as usize,
            constant,
        });
    }
    let mut least = 0;
    for bound in &bounds {
        match in_one_variable(bound)? {
            Some((0, 0..)) => {}
            Some((factor @ 1.., constant)) => least = least.max(-constant.div_euclid(factor)),
            _ => return Ok(None),
        }
    }
    Ok(Some(EqualBlocks { blocks, least }))
}
