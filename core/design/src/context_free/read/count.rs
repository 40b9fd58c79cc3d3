//! Recognises a condition on the letter counts of a whole word, or of its prefixes.

use deltahat_core::Result;
use deltahat_core::language::description::syntax::{Binder, Cond, Form, Part, lone_word};

use super::clause::{Clause, as_variable};
use super::context::Context;
use super::measure::Measure;
use super::normal::conjuncts;
use crate::context_free::plan::{Count, Extra};
use crate::context_free::totals::{Totals, Weights};

/// `clause` as a count, if its pattern is one word variable.
pub fn count(clause: &Clause, context: &Context) -> Result<Option<Count>> {
    let form = &context.form;
    let Some((word, reversed)) = as_variable(&clause.pattern) else {
        return Ok(None);
    };
    // The comparisons, with those that weigh the letters alike made into one.
    let mut sums: Vec<(Weights, Totals)> = Vec::new();
    let mut floors = Vec::new();
    for condition in &clause.conditions {
        if let Some((weights, totals)) = comparison(condition, clause, form)? {
            match sums.iter_mut().find(|(known, _)| *known == weights) {
                Some((_, known)) => *known = known.combined(&totals, |one, other| one && other),
                None => sums.push((weights, totals)),
            }
        } else if let Some(floor) = Floor::of(condition, word, reversed, form)? {
            floors.push(floor);
        } else {
            return Ok(None);
        }
    }
    let found = match (&sums[..], &floors[..]) {
        ([(weights, totals)], []) => Some((weights.clone(), totals.clone(), Extra::Nothing)),
        ([one, other], []) => between(one, other).or_else(|| between(other, one)),
        ([] | [_], [floor]) => floor.with(sums.first()),
        _ => None,
    };
    let word = form.words[word].name.clone();
    Ok(found.map(|(weights, totals, extra)| Count {
        word,
        weights,
        totals,
        extra,
    }))
}

fn comparison(condition: &Cond, clause: &Clause, form: &Form) -> Result<Option<(Weights, Totals)>> {
    let Some(measure) = Measure::of(condition, clause, form) else {
        return Ok(None);
    };
    measure.refuse_if_large()?;
    Ok(measure
        .weights_in(0..1, clause, form)
        .map(|(weights, _)| (weights, measure.totals)))
}

/// If the total is at most k by the low weights and at least k by the high ones, then it is
/// exactly k for some choice of weights in between.
fn between(low: &(Weights, Totals), high: &(Weights, Totals)) -> Option<(Weights, Totals, Extra)> {
    let [(None, Some(most))] = low.1.ranges()[..] else {
        return None;
    };
    let is_lower = low
        .0
        .0
        .iter()
        .all(|(symbol, weight)| *weight <= high.0.of(symbol));
    (is_lower && high.1.ranges() == [(Some(most), None)]).then(|| {
        (
            low.0.clone(),
            Totals::only(most),
            Extra::UpTo(high.0.clone()),
        )
    })
}

/// That no prefix, or no suffix, has a total below `least`.
struct Floor {
    is_of_prefixes: bool,
    weights: Weights,
    least: i64,
}

impl Floor {
    fn of(condition: &Cond, word: usize, reversed: bool, form: &Form) -> Result<Option<Self>> {
        let Cond::Not(inner) = condition else {
            return Ok(None);
        };
        let Cond::Exists(exists) = &**inner else {
            return Ok(None);
        };
        let Binder::Word {
            index,
            part: part @ (Part::Prefix | Part::Suffix),
            of,
        } = &exists.binder
        else {
            return Ok(None);
        };
        let Some((_, flipped)) = as_variable(of).filter(|(whole, _)| *whole == word) else {
            return Ok(None);
        };
        let required = Cond::All(conjuncts(&exists.body, true, form));
        let piece = Clause::new(&lone_word(*index), Vec::new());
        let Some((weights, totals)) = comparison(&required, &piece, form)? else {
            return Ok(None);
        };
        let own_letters = form.alphabet_of(&form.words[word].letters);
        let weights = own_letters
            .symbols()
            .iter()
            .map(|symbol| (symbol.clone(), weights.of(symbol)));
        let weights = Weights(weights.collect());
        let is_of_prefixes = (*part == Part::Prefix) == (flipped == reversed);
        Ok(match totals.ranges()[..] {
            [(Some(least), None)] => Some(Self {
                is_of_prefixes,
                weights,
                least,
            }),
            [(None, Some(most))] => Some(Self {
                is_of_prefixes,
                weights: weights.negated(),
                least: -most,
            }),
            _ => None,
        })
    }

    /// Together with a condition on the whole word, if there is one.
    fn with(&self, whole: Option<&(Weights, Totals)>) -> Option<(Weights, Totals, Extra)> {
        let weights = self.weights.clone();
        let totals = match whole {
            None => Totals::all(),
            Some((same, totals)) if *same == weights => totals.clone(),
            Some((opposite, totals)) if opposite.negated() == weights => totals.negated(),
            Some(_) => return None,
        };
        let nothing = (
            weights.clone(),
            Totals::passing(Vec::new(), |_| false),
            Extra::Nothing,
        );
        Some(match totals.ranges()[..] {
            // The empty prefix has the total 0.
            _ if self.least > 0 => nothing,
            _ if self.is_of_prefixes => (weights, totals, Extra::PrefixFloor(self.least)),
            [(None, None)] => (weights, totals, Extra::SuffixFloor(self.least)),
            // A suffix has what its prefix leaves of a known total.
            [(Some(total), Some(most))] if total == most => match self.least - total {
                1.. => nothing,
                least => (
                    weights.negated(),
                    totals.negated(),
                    Extra::PrefixFloor(least),
                ),
            },
            _ => return None,
        })
    }
}
