//! Words to show and to test a design with. They reach the constants, however large those are.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use deltahat_core::arithmetic::{LinearSet, Pairing, Vector, solve};
use deltahat_core::language::Description;
use deltahat_core::language::listing::attempt;
use deltahat_core::{Budget, Result, Word};

use super::case::Unit;
use super::read::read;

/// The most words that are tried, beside all short ones.
const MOST_TRIALS: usize = 60;
/// The fewest, however long they are.
const FEWEST_TRIALS: usize = 6;
/// Trying a word can take as many steps as the cube of its length. This many may be spent.
const MOST_STEPS: usize = 10_000_000;
/// An example shorter than this shows too little.
const SHORTEST_EXAMPLE: usize = 4;

/// Words of a block language, and words that nearly are.
#[derive(Clone, Debug, Default)]
pub struct Samples {
    /// A short member that uses as many periods as any does.
    pub example: Option<Word>,
    /// Members, and members with one block longer or shorter by one.
    pub trials: Vec<Word>,
}

/// Samples of `description`; there are none if it is not a block language.
pub fn samples(description: &Description, budget: &Budget) -> Result<Samples> {
    let mut examples = Vec::new();
    let mut trials = BTreeSet::new();
    for case in read(description, budget)?.unwrap_or_default() {
        let units = case.units();
        let sets = solve(&case.atoms, case.names.len(), Pairing::Outermost, budget);
        let sets = attempt(sets)?.unwrap_or_default();
        for set in spread(&sets, MOST_TRIALS) {
            let set = set.image(&case.exponents())?;
            let mut example = with_each_period(&set, 1)?;
            if spell(&units, &example).len() < SHORTEST_EXAMPLE {
                example = with_each_period(&set, 2)?;
            }
            examples.push((set.periods.len(), spell(&units, &example)));
            for member in [set.base.clone(), with_each_period(&set, 2)?] {
                trials.extend(
                    neighbours(&member)
                        .iter()
                        .map(|counts| spell(&units, counts)),
                );
            }
        }
    }
    let best = examples
        .into_iter()
        .min_by_key(|(periods, word)| (Reverse(*periods), word.len()));
    let trials = Vec::from_iter(trials);
    let longest = trials.iter().map(|word| word.len()).max().unwrap_or(0);
    let affordable = MOST_STEPS / longest.saturating_pow(3).max(1);
    let count = affordable.clamp(FEWEST_TRIALS, MOST_TRIALS);
    Ok(Samples {
        example: best.map(|(_, word)| word),
        trials: spread(&trials, count).cloned().collect(),
    })
}

/// At most `count` evenly spaced items, from the last backwards.
fn spread<T>(items: &[T], count: usize) -> impl Iterator<Item = &T> {
    items
        .iter()
        .rev()
        .step_by(items.len().div_ceil(count).max(1))
}

fn with_each_period(set: &LinearSet, times: i64) -> Result<Vector> {
    let mut advanced = set.clone();
    for period in &set.periods {
        advanced = advanced.advanced(times, period)?;
    }
    Ok(advanced.base)
}

fn neighbours(counts: &Vector) -> Vec<Vector> {
    let mut found = vec![counts.clone()];
    for place in 0..counts.len() {
        for change in [-1, 1] {
            let mut near = counts.clone();
            near[place] += change;
            found.push(near);
        }
    }
    found
}

fn spell(units: &[Unit], counts: &[i64]) -> Word {
    let mut symbols = Vec::new();
    for (unit, &count) in units.iter().zip(counts) {
        for copy in 0..count.max(0) as usize {
            let positions = unit.positions();
            symbols.extend(
                positions
                    .iter()
                    .map(|choices| choices[(copy + 1) % choices.len()].clone()),
            );
        }
    }
    symbols.into()
}
