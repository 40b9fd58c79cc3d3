//! Looking for a counterexample. Each case that is reported was evaluated as a cell would be.

use std::ops::ControlFlow;

use deltahat_core::{Alphabet, Answer, Budget, Error, ErrorKind, Limit, Limits, Result};
use deltahat_doc::Text;
use deltahat_lang::claim::Trial;
use deltahat_lang::{Call, Value, when};
use deltahat_proof::laws::candidates::{Pool, each_tuple};
use deltahat_proof::laws::{Law, Sample, Sampler};

use super::choices::{Choice, Chooser, Stage};
use super::setting::{Setting, widened};
use crate::explore::view::counterexample::assignment;

/// How far one stage goes. It counts work and not time, so that the answer is always the same.
#[derive(Clone, Copy)]
struct Effort {
    /// Calls of builtins, in the cases that are evaluated.
    calls: usize,
    /// Further cases, which are evaluated only if they look wrong on short words.
    samples: usize,
    /// Finite languages for each variable.
    sets: usize,
}

const GLANCE: Effort = Effort {
    calls: 200,
    samples: 0,
    sets: 40,
};
const THOROUGH: Effort = Effort {
    calls: 2_400,
    samples: 25_000,
    sets: 1_500,
};
const MODERATE: Effort = Effort {
    calls: 1_400,
    samples: 10_000,
    sets: 300,
};
const SLIGHT: Effort = Effort {
    calls: 400,
    samples: 5_000,
    sets: 200,
};
const SLOW_CASES: Effort = Effort {
    calls: 200,
    samples: 0,
    sets: 1,
};

/// Where samples can pick out the cases to evaluate, they take over after this part of the calls.
const SHARE_BEFORE_SAMPLING: usize = 3;

impl Effort {
    /// Raising the `search` limit makes each stage go as many times further.
    fn within(self, budget: &Budget) -> Self {
        let times = (budget.limit(Limit::Search) / Limits::default().get(Limit::Search)).max(1);
        Self {
            calls: self.calls.saturating_mul(times),
            samples: self.samples.saturating_mul(times),
            sets: self.sets * times.min(20),
        }
    }
}

pub struct Counterexample {
    pub values: Vec<Value>,
    pub alphabet: Option<Alphabet>,
    pub trial: Trial,
}

/// What a search has tried.
#[derive(Default)]
pub struct Tally {
    /// The cases evaluated in which every language is finite, and the rest.
    pub finite: usize,
    pub infinite: usize,
    pub has_irregular: bool,
    /// The cases that were only compared on short words, and the greatest length of those.
    pub sampled: usize,
    pub sample_length: Option<usize>,
    pub alphabets: Vec<Alphabet>,
    /// The first case that was not settled, or else the first that holds only within a bound.
    pub doubtful: Option<(Text, Trial)>,
}

impl Tally {
    pub fn cases(&self) -> usize {
        self.finite + self.infinite
    }
}

/// A quick test of a law on the short words of its languages.
struct Sieve<'a> {
    law: &'a Law,
    sampler: &'a Sampler,
    constants: Vec<Sample>,
}

impl<'a> Sieve<'a> {
    /// `None` if short words tell nothing of this law or these choices.
    fn new(
        law: &'a Law,
        sampler: &'a Sampler,
        pools: &[Pool<Choice>],
        budget: &Budget,
    ) -> Result<Option<Self>> {
        let is_sampled =
            |pool: &Pool<Choice>| pool.iter().flatten().any(|choice| choice.sample.is_some());
        if !sampler.can_test(law, pools.len()) || !pools.iter().all(is_sampled) {
            return Ok(None);
        }
        let constants = sampler.constants(law, budget)?;
        Ok(Some(Self {
            law,
            sampler,
            constants,
        }))
    }

    fn passes(&self, choices: &[&Choice]) -> bool {
        let samples: Option<Vec<_>> = choices.iter().map(|choice| choice.sample).collect();
        let holds = |samples: Vec<_>| {
            self.sampler
                .holds(&self.law.formula, &samples, &self.constants)
        };
        samples.and_then(holds) == Some(true)
    }
}

pub struct Search<'a, 'b, 'c> {
    call: &'a Call<'b, 'c>,
    setting: &'a Setting<'a>,
    pub tally: Tally,
}

impl<'a, 'b, 'c> Search<'a, 'b, 'c> {
    pub fn new(call: &'a Call<'b, 'c>, setting: &'a Setting<'a>) -> Self {
        Self {
            call,
            setting,
            tally: Tally::default(),
        }
    }

    /// For a claim whose variables all go through lists.
    pub fn every_case(&mut self) -> Result<Option<Counterexample>> {
        let members = self.setting.members.iter().flatten();
        let pools: Vec<_> = members
            .map(|members| vec![members.values.clone()])
            .collect();
        let budget = self.call.budget();
        let over = self.setting.over.as_ref();
        let flow = each_tuple(&pools, budget, &mut |values: &[&Value]| {
            self.tally.finite += 1;
            budget.check(Limit::Search, self.tally.finite)?;
            let values = values.iter().map(|&value| value.clone()).collect();
            Ok(self.test(values, over, true)?.0)
        })?;
        Ok(flow.break_value())
    }

    pub fn smallest_cases(&mut self) -> Result<Option<Counterexample>> {
        let found = self.stage(Stage::Finite, &self.setting.first_alphabet(), GLANCE)?;
        // The longer search starts from these again.
        self.tally = Tally::default();
        Ok(found)
    }

    pub fn larger_cases(&mut self) -> Result<Option<Counterexample>> {
        let setting = self.setting;
        let first = setting.first_alphabet();
        let is_free = |place: usize| setting.members[place].is_none() && setting.is_language(place);
        let can_widen = setting.over.is_none() && (0..setting.members.len()).any(is_free);
        let mut stages = vec![(Stage::Finite, first.clone(), THOROUGH)];
        if can_widen {
            stages.push((Stage::Finite, widened(&first, 1), SLIGHT));
        }
        if !setting.constants.is_empty() {
            stages.push((Stage::Constants, first.clone(), SLIGHT));
        }
        for len in [1, 2].into_iter().filter(|_| can_widen) {
            let alphabet = widened(&setting.symbols, len * setting.members.len());
            stages.push((Stage::Distinct(len), alphabet, GLANCE));
        }
        stages.push((Stage::Regular, first.clone(), MODERATE));
        // Only such a question is likely to tell these from regular languages, and they are slow.
        if setting.calls(&["is_regular", "is_context_free"]) {
            let letters = Alphabet::of_chars("ab");
            let alphabet = setting
                .over
                .clone()
                .unwrap_or(setting.symbols.union(&letters));
            stages.push((Stage::NotRegular, alphabet, SLOW_CASES));
        }
        for (stage, alphabet, effort) in stages {
            if let Some(found) = self.stage(stage, &alphabet, effort.within(self.call.budget()))? {
                return Ok(Some(found));
            }
        }
        Ok(None)
    }

    fn stage(
        &mut self,
        stage: Stage,
        alphabet: &Alphabet,
        effort: Effort,
    ) -> Result<Option<Counterexample>> {
        let budget = self.call.budget();
        let sampler = Sampler::new(alphabet);
        let chooser = Chooser {
            call: self.call,
            setting: self.setting,
            alphabet,
            sampler: &sampler,
        };
        let pools = chooser.pools(stage, effort.sets)?;
        let is_new = |choice: &Choice| choice.is_new || stage == Stage::Finite;
        if !pools.iter().flatten().flatten().any(is_new) {
            return Ok(None);
        }
        let sieve = match &self.setting.translation {
            Some(translation) if effort.samples > 0 => {
                Sieve::new(&translation.law, &sampler, &pools, budget)?
            }
            _ => None,
        };
        let mut calls = 0;
        let mut sampled = 0;
        let flow = each_tuple(&pools, budget, &mut |choices: &[&Choice]| {
            if !choices.iter().any(|choice| is_new(choice)) {
                return Ok(ControlFlow::Continue(()));
            }
            if calls >= effort.calls || sampled > 0 && sampled >= effort.samples {
                return Ok(ControlFlow::Break(None));
            }
            if calls >= effort.calls / SHARE_BEFORE_SAMPLING
                && sieve.as_ref().is_some_and(|sieve| sieve.passes(choices))
            {
                sampled += 1;
                return Ok(ControlFlow::Continue(()));
            }
            let values = choices
                .iter()
                .map(|choice| choice.value(alphabet))
                .collect();
            let (flow, work) = self.test_at(stage, values, alphabet)?;
            calls += work;
            Ok(flow.map_break(Some))
        })?;
        if sampled > 0 {
            self.tally.sampled += sampled;
            self.tally.sample_length = self.tally.sample_length.max(Some(sampler.length()));
        }
        if !self.tally.alphabets.contains(alphabet) && !matches!(stage, Stage::Distinct(_)) {
            self.tally.alphabets.push(alphabet.clone());
        }
        Ok(flow.break_value().flatten())
    }

    fn test_at(&mut self, stage: Stage, values: Vec<Value>, alphabet: &Alphabet) -> Result<Tested> {
        let is_finite = values
            .iter()
            .all(|value| !matches!(value, Value::Object(_)));
        // Not every builtin takes a language that is not regular, or can answer for one.
        let is_strict = stage != Stage::NotRegular;
        let tested = match self.test(values, Some(alphabet), is_strict) {
            Err(error) if !is_strict && error.kind == ErrorKind::Invalid => {
                return Ok((ControlFlow::Continue(()), 1));
            }
            tested => tested?,
        };
        self.tally.has_irregular |= !is_strict;
        self.tally.finite += usize::from(is_finite);
        self.tally.infinite += usize::from(!is_finite);
        Ok(tested)
    }

    fn test(
        &mut self,
        values: Vec<Value>,
        alphabet: Option<&Alphabet>,
        counts_doubt: bool,
    ) -> Result<Tested> {
        let claim = self.setting.claim;
        let budget = self.call.budget();
        budget.progress(self.tally.cases(), "cases")?;
        let blame = |error: Error| match assignment(claim, &values, budget) {
            // A misspelt name has nothing to do with the values.
            _ if error.message.ends_with("is not defined")
                || error.message.contains("no function") =>
            {
                error
            }
            Ok(assignment) => when(&assignment, with_sort_hint(error)),
            Err(_) => error,
        };
        let trial = claim.test(self.call, &values, alphabet).map_err(blame)?;
        let work = trial.work;
        match trial.judgement.verdict.proved().filter(|_| trial.is_sure) {
            Some(true) => {}
            Some(false) => {
                let alphabet = alphabet.cloned();
                let found = Counterexample {
                    values,
                    alphabet,
                    trial,
                };
                return Ok((ControlFlow::Break(found), work));
            }
            None => {
                let is_yes = |trial: &Trial| trial.judgement.verdict.answer() == Answer::Yes;
                let earlier = self.tally.doubtful.as_ref();
                let is_worse =
                    earlier.is_none_or(|(_, earlier)| is_yes(earlier) && !is_yes(&trial));
                if counts_doubt && is_worse {
                    self.tally.doubtful = Some((assignment(claim, &values, budget)?, trial));
                }
            }
        }
        Ok((ControlFlow::Continue(()), work))
    }
}

/// The counterexample, if the case is one, and the calls that it took.
type Tested = (ControlFlow<Counterexample>, usize);

fn with_sort_hint(error: Error) -> Error {
    let wants_other = error.message.contains("a word") || error.message.contains("a number");
    if wants_other && error.message.ends_with("not a set") {
        return error.with_hint(
            "a variable is a language, unless it is declared as in forall w word, n number: …",
        );
    }
    error
}
