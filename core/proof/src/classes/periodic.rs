//! The words of one shape that are in a language are regular exactly when each exponent matters
//! only up to a threshold, and beyond that only by its remainder.

use std::collections::HashMap;

use deltahat_core::finite::Dfa;
use deltahat_core::{Result, StateId};

use super::machines::Sketch;
use super::proof::variable;
use crate::symbolic::{Atom, Blocks, Claim, Reasoner, Subject, Sum, Test};

const HIGHEST_THRESHOLD: i64 = 2_048;
const LONGEST_PERIOD: i64 = 5_040;

/// From `threshold` on, adding `period` to an exponent never changes whether a word belongs.
#[derive(Clone, Copy, Debug, Default)]
pub struct Cycle {
    pub threshold: i64,
    pub period: i64,
}

/// What the exponents of `shape` must satisfy for it to be in `subject`, if that is linear.
pub fn condition(reasoner: &Reasoner, subject: &Subject, shape: &Blocks) -> Result<Option<Claim>> {
    let belongs = reasoner.simplified(&reasoner.belongs(&[], subject, shape)?)?;
    let is_linear = belongs.atoms().into_iter().all(Atom::is_linear);
    if belongs.is_exact() && is_linear {
        return Ok(Some(belongs));
    }
    // It may ask nothing at all, as "a product of two numbers" does.
    Ok(reasoner.proves(&[], belongs)?.then(|| Claim::always(true)))
}

/// The automaton for the words of `shape` that meet `condition`, with a cycle for each block.
pub fn automaton(
    reasoner: &Reasoner,
    shape: &Blocks,
    condition: &Claim,
) -> Result<Option<(Dfa, Vec<Cycle>)>> {
    let mut cycles = vec![Cycle::default(); shape.len()];
    for at in shape.growing() {
        let Some(found) = cycle(reasoner, condition, variable::EXPONENT + at)? else {
            return Ok(None);
        };
        cycles[at] = found;
    }
    let alphabet = shape.alphabet();
    let mut sketch = Sketch::new(&alphabet, reasoner.budget);
    let start = sketch.state()?;
    // Before each block there is a state for each thing that may still be asked.
    let mut layer = vec![(condition.clone(), start)];
    for (at, block) in shape.iter().enumerate() {
        let mut next = Vec::new();
        let mut states: HashMap<Claim, StateId> = HashMap::new();
        for (asked, entry) in layer {
            let Cycle { threshold, period } = cycles[at];
            let fixed = block.count.as_constant();
            let mut chain = vec![entry];
            for _ in 0..fixed.unwrap_or(threshold + period - 1) {
                let further = sketch.state()?;
                sketch.path(chain[chain.len() - 1], &block.unit, further)?;
                chain.push(further);
            }
            if fixed.is_none() {
                sketch.path(
                    chain[chain.len() - 1],
                    &block.unit,
                    chain[threshold as usize],
                )?;
            }
            for (count, &state) in chain.iter().enumerate().skip(fixed.unwrap_or(0) as usize) {
                reasoner.spend(1)?;
                let left = asked.with(variable::EXPONENT + at, &(count as i64).into());
                if !left.is_always(false) && !states.contains_key(&left) {
                    let new = sketch.state()?;
                    states.insert(left.clone(), new);
                    next.push((left.clone(), new));
                }
                if let Some(&target) = states.get(&left) {
                    sketch.path(state, &[], target)?;
                }
            }
        }
        layer = next;
    }
    let end = sketch.state()?;
    for (asked, state) in layer {
        if !asked.is_always(true) {
            return Ok(None);
        }
        sketch.path(state, &[], end)?;
    }
    Ok(Some((sketch.between(start, end)?, cycles)))
}

/// The least threshold and period that are proved for `exponent`.
fn cycle(reasoner: &Reasoner, condition: &Claim, exponent: usize) -> Result<Option<Cycle>> {
    let value = Sum::variable(exponent);
    let holds = |threshold: i64, period: i64| {
        let later = condition.with(exponent, &value.shifted(period));
        let is_beyond = [value.at_least(&threshold.into())];
        reasoner.refutes(&is_beyond, &condition.differs_from(&later))
    };
    let mut longest = 1;
    for atom in condition.atoms() {
        if let Test::Multiple(modulus) | Test::NotMultiple(modulus) = atom.test {
            let mut multiples = (longest..=LONGEST_PERIOD).step_by(longest as usize);
            longest = multiples.find(|it| it % modulus == 0).unwrap_or(longest);
        }
    }
    if !holds(HIGHEST_THRESHOLD, longest)? {
        return Ok(None);
    }
    let mut period = longest;
    for divisor in (1..longest).filter(|divisor| longest % divisor == 0) {
        if holds(HIGHEST_THRESHOLD, divisor)? {
            period = divisor;
            break;
        }
    }
    let mut failing = -1;
    let mut threshold = HIGHEST_THRESHOLD;
    while threshold - failing > 1 {
        let tried = i64::midpoint(failing, threshold).min(2 * failing + 2);
        match holds(tried, period)? {
            true => threshold = tried,
            false => failing = tried,
        }
    }
    Ok(Some(Cycle { threshold, period }))
}
