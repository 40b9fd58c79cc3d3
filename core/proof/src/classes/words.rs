//! Words in terms of n that are worth trying: those of one shape that lie in the language.

use std::collections::HashSet;

use deltahat_core::Result;
use deltahat_core::arithmetic::LinearSet;

use super::proof::{n, n_factorial, variable};
use crate::symbolic::{
    Atom, Block, Blocks, Claim, FIRST_FRESH, Factor, Facts, Function, Reasoner, Subject, Sum, Test,
};

const MOST_CASES: usize = 60;
const MOST_SETS: usize = 300;
const MOST_PERIODS: usize = 6;
const MOST_WORDS: usize = 300;
const MOST_FREE_VARIABLES: usize = 4;

/// Each list has the simplest first.
#[derive(Default)]
pub struct Words {
    pub plain: Vec<Blocks>,
    /// With n! in some exponents.
    pub factorial: Vec<Blocks>,
}

impl Words {
    pub fn sort(&mut self) {
        for words in [&mut self.plain, &mut self.factorial] {
            let mut seen = HashSet::new();
            words.retain(|word| !word.length().is_lost() && seen.insert(word.clone()));
            words.sort_by_cached_key(cost);
        }
        // Pumping adds a multiple of n!, which seldom helps where a constant is left over.
        let has_constant = |block: &Block| !block.is_fixed() && block.count.constant() != 0;
        (self.factorial).sort_by_key(|word| word.iter().any(has_constant));
    }
}

fn cost(word: &Blocks) -> (usize, i64, usize, i64) {
    let length = word.length();
    let growth = length.terms().iter().map(|(_, number)| number.abs());
    (
        word.growing().len(),
        growth.fold(0, i64::saturating_add),
        word.len(),
        length.constant().abs(),
    )
}

/// Words of `shape`. Those that are linear in n have at least `least_growing` growing blocks.
pub fn words(
    reasoner: &Reasoner,
    subject: &Subject,
    shape: &Blocks,
    may_vanish: bool,
    least_growing: usize,
) -> Result<Words> {
    let growing = shape.growing();
    let present = growing.iter().filter(|_| !may_vanish);
    let facts: Facts = present.map(|&at| shape[at].count.positive()).collect();
    let variables: Vec<usize> = (0..shape.len()).map(|it| variable::EXPONENT + it).collect();
    let belongs = reasoner.belongs(&facts, subject, shape)?;
    let mut words = Words::default();
    let special = special_values(&belongs);
    if growing.len() < least_growing && belongs.atoms().into_iter().all(Atom::is_linear) {
        return Ok(words);
    }
    for case in reasoner.cases(&facts, &belongs)?.iter().take(MOST_CASES) {
        let case = [&facts[..], case].concat();
        if !case.iter().all(Atom::is_linear) {
            words.plain.extend(by_trial(reasoner, shape, case)?);
            continue;
        }
        let sets = reasoner.solutions(&case, &variables)?.unwrap_or_default();
        for set in sets.iter().take(MOST_SETS) {
            along_periods(reasoner, shape, set, &special, least_growing, &mut words)?;
        }
    }
    words.sort();
    words.plain.truncate(MOST_WORDS);
    words.factorial.truncate(MOST_WORDS);
    Ok(words)
}

/// For a shape whose condition is too hard to solve: its words with the exponents n and 1 alone,
/// and those with a multiple of n! added to the last n.
pub fn guesses(shape: &Blocks, growing: usize) -> Words {
    let mut words = Words::default();
    if shape.len() > MOST_PERIODS {
        return words;
    }
    for choice in (0..1_u32 << shape.len()).filter(|it| it.count_ones() as usize == growing) {
        let word = |extra: i64| {
            shape.recounted(|at, block| match choice >> at {
                _ if block.is_fixed() => block.count.clone(),
                1 => n().plus_multiple(extra, &n_factorial()),
                later if later % 2 == 1 => n(),
                _ => 1.into(),
            })
        };
        words.plain.push(word(0));
        words.factorial.extend([1, 2].map(word));
    }
    words
}

/// The blocks and exponents that the condition singles out, as "if i = 1" does.
fn special_values(belongs: &Claim) -> Vec<(usize, i64)> {
    let mut special = Vec::new();
    for atom in belongs.atoms() {
        if let [index @ variable::EXPONENT..FIRST_FRESH] = atom.sum.variables()[..]
            && let Some(factor) = atom.sum.coefficient(index)
        {
            let value = -atom.sum.constant() / factor;
            let near = (value - 1..=value + 1).filter(|&it| it > 0);
            special.extend(near.map(|it| (index - variable::EXPONENT, it)));
        }
    }
    special.sort_unstable();
    special.dedup();
    special
}

/// The words base + n · d, and base + n · d + n! · e, where d and e are sums of periods.
fn along_periods(
    reasoner: &Reasoner,
    shape: &Blocks,
    set: &LinearSet,
    special: &[(usize, i64)],
    least_growing: usize,
    words: &mut Words,
) -> Result<()> {
    let periods = &set.periods[..set.periods.len().min(MOST_PERIODS)];
    let base = &set.base[..shape.len()];
    let nothing = vec![0; shape.len()];
    let used = |direction: &[i64]| direction.iter().filter(|&&step| step > 0).count();
    let word = |base: &[i64], direction: &[i64], extra: &[i64]| {
        // n is large, so the base need not hold what n steps add anyway.
        let steps = base.iter().zip(direction).filter(|(_, step)| **step > 0);
        let spare = steps.map(|(start, step)| start / step).min().unwrap_or(0);
        shape.recounted(|at, block| match block.is_fixed() {
            true => block.count.clone(),
            false => (n().shifted(-spare).times(direction[at]))
                .plus_multiple(extra[at], &n_factorial())
                .shifted(base[at]),
        })
    };
    let is_repeated = |at: usize| shape[..at].iter().any(|it| it.unit == shape[at].unit);
    let has_repeated_unit = (0..shape.len()).any(is_repeated);
    let most_uses = if periods.len() <= 2 { 2 } else { 1 };
    for direction in sums(periods, shape.len(), most_uses) {
        if used(&direction) >= least_growing {
            reasoner.spend(1)?;
            let mut plain = vec![word(base, &direction, &nothing)];
            for &(at, value) in special.iter().filter(|(at, _)| direction[*at] == 0) {
                let mut base = base.to_vec();
                base[at] = value;
                plain.push(word(&base, &direction, &nothing));
            }
            if has_repeated_unit {
                // One unit more keeps a block from being pumped away, which would join two others.
                plain.push(plain[0].with(variable::N, &n().shifted(1)));
            }
            // Blocks join where one between them is empty.
            plain.retain(|word| word.growing().len() >= least_growing);
            words.plain.extend(plain);
        }
    }
    let directions = sums(&periods[..periods.len().min(4)], shape.len(), 1);
    for extra in &directions {
        let rest: Vec<i64> = base.iter().zip(extra).map(|(it, less)| it - less).collect();
        if used(extra) == 0 || rest.iter().any(|&start| start < 0) {
            continue;
        }
        for direction in directions.iter().filter(|it| used(it) >= least_growing) {
            if used(extra) < used(direction) {
                reasoner.spend(1)?;
                words.factorial.push(word(&rest, direction, extra));
            }
        }
    }
    Ok(())
}

/// The first `width` places of each sum that uses no period more than `most_uses` times.
fn sums(periods: &[Vec<i64>], width: usize, most_uses: i64) -> Vec<Vec<i64>> {
    let mut sums = vec![vec![0; width]];
    for period in periods {
        for sum in sums.clone() {
            for uses in 1..=most_uses {
                let places = sum.iter().zip(period);
                let step = |(at, by): (&i64, &i64)| at.saturating_add(by.saturating_mul(uses));
                sums.push(places.map(step).collect());
            }
        }
    }
    sums
}

/// For a case that is not linear: solve for the variables that can be solved for, as if each
/// bound were met exactly, and try simple values for the others.
fn by_trial(reasoner: &Reasoner, shape: &Blocks, mut case: Facts) -> Result<Vec<Blocks>> {
    let solution = |atom: &Atom| {
        let is_tight =
            atom.test == Test::Zero || atom.test == Test::NotNegative && !atom.is_linear();
        let mut variables = atom.sum.variables().into_iter().rev().filter(|_| is_tight);
        variables.find_map(|variable| Some((variable, atom.sum.solved_for(variable)?)))
    };
    let mut word = shape.clone();
    while let Some((variable, value)) = case.iter().find_map(solution) {
        case = case.iter().map(|it| it.with(variable, &value)).collect();
        word = word.with(variable, &value);
    }
    let mut free: Vec<usize> = word.iter().flat_map(|it| it.count.variables()).collect();
    free.sort_unstable();
    free.dedup();
    if free.len() > MOST_FREE_VARIABLES {
        return Ok(Vec::new());
    }
    let is_gcd = |factor: &&Factor| matches!(factor, Factor::Call(Function::Gcd, _));
    let needs_prime = |it: &Atom| it.test == Test::Prime || it.sum.factors().iter().any(is_gcd);
    let mut values = vec![n(), 0.into(), 1.into(), 2.into(), n().shifted(1)];
    if free.len() == 1 || case.iter().any(needs_prime) {
        values.push(Sum::variable(variable::PRIME));
    }
    let mut trials = vec![(word, case)];
    for variable in free {
        let mut further = Vec::new();
        for (word, case) in &trials {
            for value in &values {
                reasoner.spend(1)?;
                let case: Facts = case.iter().map(|it| it.with(variable, value)).collect();
                if case.iter().all(|atom| atom.evident() != Some(false)) {
                    further.push((word.with(variable, value), case));
                }
            }
        }
        trials = further;
    }
    let words = trials.into_iter().map(|(word, _)| word);
    Ok(words.filter(|word| !word.growing().is_empty()).collect())
}
