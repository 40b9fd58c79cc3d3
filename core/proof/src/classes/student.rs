//! Whether a word that a student has chosen makes a pumping proof.

use std::collections::HashSet;
use std::ops::Range;

use deltahat_core::language::Description;
use deltahat_core::{Budget, Error, Result, Word};

use super::analysis::{Analysis, LARGE, factorial_times, least_bound, likely_times};
use super::check::{Checker, STEPS_TO_CHECK, hypotheses};
use super::proof::{Argument, Disproof, Family, Lemma, MOST_BLOCKS, Times, n, variable};
use super::search::lowered;
use crate::symbolic::{Blocks, Claim, Reasoner, Subject, Sum, Test};

const STEPS_FOR_A_DEFEAT: usize = 40_000;
const LARGEST_MODULUS: i64 = 6;

/// What is found out about a word in terms of n.
pub enum Finding {
    Works(Disproof),
    /// From this n on, it has fewer than n symbols.
    TooShort(i64),
    /// From `least` on, it is outside the language whenever n leaves `remainder` by `modulus`.
    Outside {
        least: i64,
        remainder: i64,
        modulus: i64,
    },
    Defeated(Defeat),
    Unknown,
}

/// A legal split that stays in the language for every i, for all n from `least` on.
pub struct Defeat {
    pub least: i64,
    /// x, y, z; or u, v, w, x, y.
    pub parts: Vec<Blocks>,
    /// In terms of n and i.
    pub pumped: Blocks,
}

/// Reads the likes of `a^n b^(2n)`, where `constant` is the name of n. Another name, `p`, stands
/// for a prime of at least n + 2.
pub fn read_word(text: &str, constant: &str, budget: &Budget) -> Result<Blocks> {
    let not_one_word = || {
        let example = format!("a^{constant} b^(2{constant} + 1)");
        Error::new(format!("this is not one word in terms of {constant}"))
            .with_hint(format!("write it as {example}, with no other variable"))
    };
    let description = Description::parse(&format!("{text} | {constant} >= 0"), budget);
    let description = description.map_err(|mut error| {
        error.span = None;
        error
    })?;
    let form = description.value.form();
    let mut numbers = Vec::new();
    for name in &form.numbers {
        numbers.push(Sum::variable(match name.as_str() {
            _ if name == constant => variable::N,
            "p" => variable::PRIME,
            _ => return Err(not_one_word()),
        }));
    }
    let ([head], [], [_]) = (&form.heads[..], &form.words[..], &form.clauses[..]) else {
        return Err(not_one_word());
    };
    let large = [variable::N, variable::PRIME].map(|it| Sum::variable(it).at_least(&LARGE.into()));
    let word = Reasoner::new(budget).spelled(form, &head.pattern, numbers, &large)?;
    word.filter(|word| word.len() <= MOST_BLOCKS)
        .ok_or_else(|| {
            Error::new("this word cannot be followed for every value of its exponents").with_hint(
                "use a few blocks, each a fixed word with an exponent such as 2n + 1 or n!",
            )
        })
}

pub fn judge_word(
    subject: &Subject,
    family: Family,
    word: &Blocks,
    budget: &Budget,
) -> Result<Finding> {
    let reasoner = Reasoner::new(budget);
    let judge = Judge {
        checker: Checker {
            reasoner: &reasoner,
            subject,
        },
        family,
        word,
    };
    let stages = [
        (STEPS_FOR_A_DEFEAT, Judge::objection as fn(_) -> _),
        (STEPS_TO_CHECK, Judge::proof),
        (STEPS_FOR_A_DEFEAT, Judge::defeat),
    ];
    for (steps, stage) in stages {
        if let Some(Some(finding)) = reasoner.within(steps, || stage(&judge))? {
            return Ok(finding);
        }
    }
    Ok(Finding::Unknown)
}

struct Judge<'j> {
    checker: Checker<'j>,
    family: Family,
    word: &'j Blocks,
}

impl Judge<'_> {
    fn lemma(&self) -> Lemma {
        match self.family {
            Family::Regular => Lemma::Regular,
            Family::ContextFree => Lemma::ContextFree,
        }
    }

    /// That the lemma does not speak of the word.
    fn objection(&self) -> Result<Option<Finding>> {
        let reasoner = self.checker.reasoner;
        let facts = |least: i64| hypotheses(reasoner, self.word, least);
        let is_short = |least| reasoner.proves(&facts(least)?, n().exceeds(&self.word.length()));
        if is_short(LARGE)? {
            return Ok(Some(Finding::TooShort(least_bound(is_short)?)));
        }
        if self.checker.is_inside(&facts(LARGE)?, self.word)? {
            return Ok(None);
        }
        for modulus in 1..=LARGEST_MODULUS {
            for remainder in 0..modulus {
                let is_outside = |least: i64| {
                    let mut facts = facts(least)?;
                    facts.push(n().shifted(-remainder).is(Test::Multiple(modulus)));
                    Ok(reasoner.proves(&facts, is_spelled(self.word))?
                        && self.checker.is_outside(&facts, self.word)?)
                };
                if is_outside(LARGE)? {
                    return Ok(Some(Finding::Outside {
                        least: least_bound(is_outside)?,
                        remainder,
                        modulus,
                    }));
                }
            }
        }
        Ok(Some(Finding::Unknown))
    }

    fn proof(&self) -> Result<Option<Finding>> {
        let mut times = likely_times(self.lemma(), self.word);
        times.extend(factorial_times());
        // A word that is far from the edge of the language needs a large i.
        times.extend([4, 5, 10, 100].map(|many| Times::Of(many.into())));
        times.extend([1, 2, 10].map(|factor| Times::Of(n().times(factor).shifted(2))));
        let analysis = Analysis::new(self.checker, self.lemma(), self.word)?;
        let Some(partial) = analysis.without_crossings(&times)? else {
            return Ok(None);
        };
        for is_by_form in [true, false] {
            if let Some(pumping) = analysis.with_crossings(partial.clone(), is_by_form)? {
                let proof = Disproof {
                    family: self.family,
                    steps: Vec::new(),
                    argument: Argument::Pumping(pumping),
                };
                let checked = lowered(self.checker.reasoner, self.checker.subject, proof)?;
                return Ok(checked.map(Finding::Works));
            }
        }
        Ok(None)
    }

    /// Tries the splits that pump a few symbols where one growing block ends and the next begins.
    fn defeat(&self) -> Result<Option<Finding>> {
        let growing = self.word.growing();
        let mut seen = HashSet::new();
        let seams = match self.family {
            Family::Regular => 0..1,
            Family::ContextFree => 0..growing.len() + 1,
        };
        // A narrow margin comes first, since less of the word is then written out.
        let margins: &[i64] = match self.family {
            Family::Regular => &[1, 2, 3, 12],
            Family::ContextFree => &[4],
        };
        let mut splits = Vec::new();
        for seam in seams {
            let before = seam.checked_sub(1).map(|at| growing[at]);
            for &margin in margins {
                splits.extend(self.splits_between(before, growing.get(seam).copied(), margin));
            }
        }
        splits.sort_by_cached_key(|parts| pumped_length(parts));
        for parts in splits {
            let Some(pumped) = pumped(&parts, &Sum::variable(variable::I)) else {
                continue;
            };
            if seen.insert(pumped.clone()) && self.survives(&parts, &pumped, LARGE)? {
                let least = least_bound(|least| self.survives(&parts, &pumped, least))?;
                return Ok(Some(Finding::Defeated(Defeat {
                    least,
                    parts,
                    pumped,
                })));
            }
        }
        Ok(None)
    }

    fn survives(&self, parts: &[Blocks], for_any_i: &Blocks, least: i64) -> Result<bool> {
        let reasoner = self.checker.reasoner;
        let facts = hypotheses(reasoner, self.word, least)?;
        let window = match self.family {
            Family::Regular => &parts[..2],
            Family::ContextFree => &parts[1..4],
        };
        let width = (window.iter()).fold(Sum::default(), |sum, part| sum.plus(&part.length()));
        let is_legal = Claim::all(parts.iter().map(is_spelled)).and(width.at_most(&n()).into());
        // One i is quicker to try than all, and settles most splits.
        Ok(reasoner.proves(&facts, is_legal)?
            && (self.checker).is_inside(&facts, &for_any_i.with(variable::I, &2.into()))?
            && self.checker.is_inside(&facts, for_any_i)?)
    }

    /// The splits that pump within a margin of the fixed symbols between two growing blocks.
    fn splits_between(
        &self,
        before: Option<usize>,
        after: Option<usize>,
        margin: i64,
    ) -> Vec<Vec<Blocks>> {
        let word = self.word;
        let longest = match self.family {
            Family::Regular => 60,
            Family::ContextFree => 20,
        };
        let part_of = |block: Option<usize>, count: &dyn Fn(&Sum) -> Sum| {
            let block = block.map(|at| Blocks::power(&word[at].unit, &count(&word[at].count)));
            block.unwrap_or_default()
        };
        let near = |block| part_of(block, &|_| margin.into());
        let far = |block| part_of(block, &|count| count.shifted(-margin));
        let fixed = &word[before.map_or(0, |at| at + 1)..after.unwrap_or(word.len())];
        let left = Blocks::from(&word[..before.unwrap_or(0)]).then(&far(before));
        let right = far(after).then(&word[after.map_or(word.len(), |at| at + 1)..]);
        let middle = near(before).then(fixed).then(&near(after)).as_word(longest);
        let middle = middle.unwrap_or_else(Word::empty);

        let piece = |span: Range<usize>| Blocks::of_word(&middle[span]);
        let mut splits = Vec::new();
        for first in spans(0, middle.len()) {
            let start = left.clone().then(&piece(0..first.start));
            let end = |from: usize| piece(from..middle.len()).then(&right);
            if self.family == Family::Regular {
                splits.push(vec![start, piece(first.clone()), end(first.end)]);
                continue;
            }
            for second in
                std::iter::once(first.end..first.end).chain(spans(first.end, middle.len()))
            {
                splits.push(vec![
                    start.clone(),
                    piece(first.clone()),
                    piece(first.end..second.start),
                    piece(second.clone()),
                    end(second.end),
                ]);
            }
        }
        splits
    }
}

/// The ranges between `from` and `to` that are not empty.
fn spans(from: usize, to: usize) -> impl Iterator<Item = Range<usize>> {
    (from..to).flat_map(move |start| (start + 1..=to).map(move |end| start..end))
}

/// That no exponent is negative.
fn is_spelled(word: &Blocks) -> Claim {
    Claim::all(word.iter().map(|it| it.count.is(Test::NotNegative).into()))
}

/// How much is pumped, and then how much lies between the pumped parts.
fn pumped_length(parts: &[Blocks]) -> [i64; 2] {
    let length = |at: usize| {
        parts[..parts.len() - 1]
            .get(at)
            .map_or(0, |it| it.length().constant())
    };
    [length(1) + length(3), length(2)]
}

fn pumped(parts: &[Blocks], times: &Sum) -> Option<Blocks> {
    let mut word = Blocks::default();
    for (at, part) in parts.iter().enumerate() {
        word = match at % 2 {
            0 => word.then(part),
            _ => word.then(&part.repeated(times)?),
        };
    }
    Some(word)
}
