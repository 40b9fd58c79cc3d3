//! For one word: the fewest cases that cover its splits, each with an i that breaks it.

use deltahat_core::Result;

use super::check::{Checker, hypotheses};
use super::proof::{Case, Crossing, Guard, Lemma, Pumping, Reach, Times, n, variable};
use super::splits::splits;
use crate::symbolic::{Blocks, Facts, Place, Sum};

/// Proofs are sought for n at least this, which is beyond the constants of any exercise. The bound
/// is lowered afterwards.
pub const LARGE: i64 = 10_000;

/// Ways to divide the splits that pump two blocks, the simplest first.
const DIVISIONS: [&[Guard]; 6] = [
    &[Guard::Any],
    &[Guard::SomeFirst, Guard::OnlySecond],
    &[Guard::OnlyFirst, Guard::SomeSecond],
    &[Guard::Equal, Guard::Unequal],
    &[Guard::OnlyFirst, Guard::OnlySecond, Guard::Both],
    &[Guard::Equal, Guard::Less, Guard::Greater],
];

/// The least bound on n for which `holds` does, given that it does for [`LARGE`].
pub fn least_bound(mut holds: impl FnMut(i64) -> Result<bool>) -> Result<i64> {
    let mut failing = 0;
    let mut holding = LARGE;
    while holding - failing > 1 {
        // The bound is nearly always small, so double before halving.
        let tried = i64::midpoint(failing, holding).min((2 * failing).max(1));
        match holds(tried)? {
            true => holding = tried,
            false => failing = tried,
        }
    }
    Ok(holding)
}

/// The values of i that are worth trying on `word`, in the order in which a reader expects them.
pub fn likely_times(lemma: Lemma, word: &Blocks) -> Vec<Times> {
    let length = word.length();
    let mut times: Vec<Sum> = match lemma == Lemma::ContextFree && length.is_linear() {
        true => vec![0.into(), 2.into()],
        false => vec![2.into(), 0.into()],
    };
    if length.mentions(variable::PRIME) {
        times.push(Sum::variable(variable::PRIME).shifted(1));
    }
    times.push(3.into());
    times.into_iter().map(Times::Of).collect()
}

pub fn factorial_times() -> impl Iterator<Item = Times> {
    (1..=3).map(Times::Factorial)
}

pub struct Analysis<'a> {
    checker: Checker<'a>,
    lemma: Lemma,
    word: &'a Blocks,
    facts: Facts,
}

impl<'a> Analysis<'a> {
    pub fn new(checker: Checker<'a>, lemma: Lemma, word: &'a Blocks) -> Result<Self> {
        Ok(Self {
            checker,
            lemma,
            word,
            facts: hypotheses(checker.reasoner, word, LARGE)?,
        })
    }

    /// A proof as far as the splits that change only exponents go, with values of i from `times`.
    pub fn without_crossings(&self, times: &[Times]) -> Result<Option<Pumping>> {
        let windows = self.windows()?;
        // Most words fail already where a single block is pumped, which is quick to see.
        let mut singles: Vec<usize> = windows.iter().map(|(first, _)| *first).collect();
        if self.lemma == Lemma::ContextFree {
            singles.extend(windows.iter().filter_map(|(_, second)| *second));
        }
        singles.sort_unstable();
        singles.dedup();
        for block in singles {
            if self.case((block, None), Guard::Any, times)?.is_none() {
                return Ok(None);
            }
        }
        if !self
            .checker
            .is_admissible(&self.facts, self.lemma, self.word)?
        {
            return Ok(None);
        }
        let mut cases = Vec::new();
        for window in windows {
            let Some(found) = self.cases_of(window, times)? else {
                return Ok(None);
            };
            cases.extend(found);
        }
        Ok(Some(Pumping {
            lemma: self.lemma,
            least: LARGE,
            word: self.word.clone(),
            crossing: None,
            cases,
        }))
    }

    /// `proof` with what is to be said of the other splits, if they all fail in one way.
    pub fn with_crossings(&self, mut proof: Pumping, is_by_form: bool) -> Result<Option<Pumping>> {
        let splits = splits(self.checker.reasoner, &self.facts, self.lemma, self.word)?;
        let mut crossings = vec![None];
        for (reach, times) in [(Reach::Fixed, [0, 2]), (Reach::All, [2, 0])] {
            crossings.extend(times.map(|times| {
                Some(Crossing {
                    reach,
                    times,
                    is_by_form,
                })
            }));
        }
        crossings.retain(|crossing| is_by_form || crossing.is_some_and(|it| it.times > 0));
        for crossing in crossings {
            proof.crossing = crossing;
            if self.checker.covers(&proof, &splits)? {
                return Ok(Some(proof));
            }
        }
        Ok(None)
    }

    /// The growing blocks, one or two at a time, that a split can pump.
    fn windows(&self) -> Result<Vec<(usize, Option<usize>)>> {
        let growing = self.word.growing();
        let start = |block: usize| self.word.position(&Place::start_of(block));
        let may_fit = |length: Sum| {
            let fits = length.at_most(&n()).into();
            let is_too_long = self.checker.reasoner.refutes(&self.facts, &fits);
            is_too_long.map(|is_too_long| !is_too_long)
        };
        let mut windows = Vec::new();
        for &first in &growing {
            let mut partners = Vec::new();
            match self.lemma {
                Lemma::Regular if !may_fit(start(first).shifted(1))? => continue,
                Lemma::Regular => {}
                Lemma::Ogden(marked) if marked != first => continue,
                Lemma::Ogden(_) => partners.extend(growing.iter().filter(|&&it| it != first)),
                Lemma::ContextFree => {
                    for &second in growing.iter().filter(|&&second| second > first) {
                        if may_fit(start(second).minus(&start(first + 1)).shifted(2))? {
                            partners.push(second);
                        }
                    }
                }
            }
            if partners.is_empty() && !windows.iter().any(|(_, it)| *it == Some(first)) {
                windows.push((first, None));
            }
            windows.extend(partners.into_iter().map(|second| (first, Some(second))));
        }
        Ok(windows)
    }

    fn cases_of(
        &self,
        window: (usize, Option<usize>),
        times: &[Times],
    ) -> Result<Option<Vec<Case>>> {
        let is_marked = matches!(self.lemma, Lemma::Ogden(_));
        'divisions: for division in DIVISIONS {
            if is_marked && division.contains(&Guard::OnlySecond) {
                continue;
            }
            let mut cases = Vec::new();
            for &guard in division {
                let Some(case) = self.case(window, guard, times)? else {
                    continue 'divisions;
                };
                cases.push(case);
            }
            return Ok(Some(cases));
        }
        Ok(None)
    }

    fn case(
        &self,
        (first, second): (usize, Option<usize>),
        guard: Guard,
        times: &[Times],
    ) -> Result<Option<Case>> {
        for times in times {
            let case = Case {
                first,
                second,
                guard,
                times: times.clone(),
            };
            if self
                .checker
                .breaks(&self.facts, self.lemma, self.word, &case)?
            {
                return Ok(Some(case));
            }
        }
        Ok(None)
    }
}
