//! The search for a proof that a language is not regular, or not context-free.
//!
//! It takes shapes in rounds, the likeliest first. From each round it gets words of the language
//! in terms of n, and tries each kind of argument on them, the plainest first.

use deltahat_core::language::listing::attempt;
use deltahat_core::{Budget, Result};

use super::analysis::{Analysis, factorial_times, least_bound, likely_times};
use super::check::{Checker, STEPS_TO_CHECK, check, follow, is_valid};
use super::frame::enclosure;
use super::nerode;
use super::proof::{Argument, Disproof, Family, Lemma, Step, Times, generic};
use super::shapes::{pairs_of_powers, runs, sampled, suggested, tidied};
use super::words::{Words, guesses, words};
use crate::symbolic::{Blocks, Reasoner, Subject};

const STEPS_FOR_A_SHAPE: usize = 3_000;
const STEPS_FOR_A_WORD: usize = 8_000;
const STEPS_FOR_CROSSINGS: usize = 40_000;
/// For listing the words of one round, and for each argument that is tried on them.
const STEPS_FOR_A_TASK: usize = 12_000;
const STEPS_IN_ALL: usize = 130_000;
/// After this many words have needed a closure property, no word is sought that needs none.
const MOST_DETOURS: usize = 3;

/// The kind of argument that is asked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    Pumping,
    Closure,
    Nerode,
    Ogden,
}

#[derive(Clone, Copy, PartialEq)]
enum Tactic {
    /// Pump, in the language itself if that works, and else within the word's shape.
    Pump,
    PumpDirectly,
    PumpWithin,
    /// Pump up by n!.
    Factorial,
    Complement,
    Nerode,
    Ogden,
    Unary,
}

fn tactics(family: Family, method: Option<Method>) -> &'static [Tactic] {
    use Tactic::*;
    match (family, method) {
        (Family::Regular, None) => &[PumpDirectly, Factorial, PumpWithin, Complement, Nerode],
        (Family::Regular, Some(Method::Pumping)) => &[PumpDirectly, Factorial],
        (Family::Regular, Some(Method::Closure)) => &[PumpWithin, Complement],
        (Family::Regular, Some(Method::Nerode)) => &[Nerode],
        (Family::ContextFree, None) => &[Pump, Ogden, Unary],
        (Family::ContextFree, Some(Method::Pumping)) => &[PumpDirectly],
        (Family::ContextFree, Some(Method::Closure)) => &[PumpWithin, Unary],
        (Family::ContextFree, Some(Method::Ogden)) => &[Ogden],
        (Family::Regular, Some(Method::Ogden)) | (Family::ContextFree, Some(Method::Nerode)) => &[],
    }
}

/// A proof that `subject` is not in `family`, which the checker has accepted.
pub fn disprove(
    subject: &Subject,
    family: Family,
    method: Option<Method>,
    budget: &Budget,
) -> Result<Option<Disproof>> {
    let reasoner = Reasoner::new(budget);
    let search = Search {
        reasoner: &reasoner,
        subject,
        family,
        enclosure: attempt(enclosure(subject, budget))?.flatten(),
    };
    let mut seen = Vec::new();
    for number in 0..3 {
        if reasoner.spent() > STEPS_IN_ALL {
            break;
        }
        let mut shapes = search.shapes(number)?;
        shapes.retain(|shape| !seen.contains(shape));
        seen.extend(shapes.iter().cloned());
        let mut round = Round {
            search: &search,
            shapes,
            words: [None, None],
        };
        for &tactic in tactics(family, method) {
            if let Some(proof) = round.by(tactic)? {
                return lowered(&reasoner, subject, proof);
            }
        }
    }
    Ok(None)
}

/// `proof` with the least bound on n that it needs, if the checker accepts it.
pub(super) fn lowered(
    reasoner: &Reasoner,
    subject: &Subject,
    proof: Disproof,
) -> Result<Option<Disproof>> {
    let from = |least: i64| {
        let mut proof = proof.clone();
        match &mut proof.argument {
            Argument::Pumping(pumping) => pumping.least = least,
            Argument::Nerode(nerode) => nerode.least = least - 1,
        }
        proof
    };
    let least = least_bound(|least| {
        let work = || is_valid(reasoner, subject, &from(least));
        Ok(reasoner.within(STEPS_TO_CHECK, work)? == Some(true))
    })?;
    let proof = from(least);
    Ok(check(subject, &proof, reasoner.budget)?.then_some(proof))
}

struct Search<'s> {
    reasoner: &'s Reasoner<'s>,
    subject: &'s Subject,
    family: Family,
    /// Shapes that hold all its words.
    enclosure: Option<Vec<Blocks>>,
}

impl Search<'_> {
    fn shapes(&self, round: usize) -> Result<Vec<Blocks>> {
        let budget = self.reasoner.budget;
        let symbols = self.subject.alphabet().symbols();
        Ok(match (&self.enclosure, round) {
            (Some(shapes), 0) => shapes.clone(),
            (Some(_), _) => Vec::new(),
            (None, 0) => suggested(self.subject, false, budget)?,
            (None, 1) => tidied([runs(symbols), sampled(self.subject, false, budget)?].concat()),
            (None, _) => {
                let mut shapes = suggested(self.subject, true, budget)?;
                shapes.extend(sampled(self.subject, true, budget)?);
                shapes.extend(pairs_of_powers(symbols));
                tidied(shapes)
            }
        })
    }

    /// The first result that `work` gives for one of `words`, within the effort for a task.
    fn first<T>(
        &self,
        words: &[Blocks],
        mut work: impl FnMut(&Blocks) -> Result<Option<T>>,
    ) -> Result<Option<T>> {
        let end = self.reasoner.spent() + STEPS_FOR_A_TASK;
        for word in words.iter().take_while(|_| self.reasoner.spent() < end) {
            if let Some(Some(found)) = self.reasoner.within(STEPS_FOR_A_WORD, || work(word))? {
                return Ok(Some(found));
            }
        }
        Ok(None)
    }

    /// A proof by `word` for the language that `steps` lead to, or else for its part within the
    /// shape of `word`, as far as `tactic` allows.
    fn pump(
        &self,
        steps: &[Step],
        lemma: Lemma,
        word: &Blocks,
        times: &[Times],
        tactic: Tactic,
    ) -> Result<Option<Disproof>> {
        let mut routes = Vec::new();
        if tactic != Tactic::PumpWithin {
            routes.push(steps.to_vec());
        }
        let changes_nothing = steps.is_empty() && self.enclosure == Some(vec![generic(word)]);
        if tactic != Tactic::PumpDirectly && !changes_nothing {
            routes.push([steps, &[Step::Within(word.clone())]].concat());
        }
        let mut cases = None;
        for steps in routes {
            let followed = follow(self.subject, self.family, &steps, self.reasoner.budget)?;
            let Some((subject, _)) = followed else {
                break;
            };
            let checker = Checker {
                reasoner: self.reasoner,
                subject: &subject,
            };
            let analysis = Analysis::new(checker, lemma, word)?;
            // These splits stay within the shape, so the routes share them.
            if cases.is_none() {
                cases = analysis.without_crossings(times)?;
            }
            let Some(partial) = cases.clone() else {
                break;
            };
            let complete = || analysis.with_crossings(partial, true);
            if let Some(Some(pumping)) = self.reasoner.within(STEPS_FOR_CROSSINGS, complete)? {
                return Ok(Some(Disproof {
                    family: self.family,
                    steps,
                    argument: Argument::Pumping(pumping),
                }));
            }
        }
        Ok(None)
    }

    /// Prefers a word that needs no more closure properties than `steps`.
    fn pump_any(
        &self,
        steps: &[Step],
        lemma: Lemma,
        words: &[Blocks],
        tactic: Tactic,
    ) -> Result<Option<Disproof>> {
        let mut detours = Vec::new();
        let direct = self.first(words, |word| {
            if detours.len() >= MOST_DETOURS {
                return Ok(None);
            }
            let found = self.pump(steps, lemma, word, &likely_times(lemma, word), tactic)?;
            Ok(match found {
                Some(proof) if tactic == Tactic::Pump && proof.steps.len() > steps.len() => {
                    detours.push(proof);
                    None
                }
                _ => found,
            })
        })?;
        Ok(direct.or(detours.into_iter().next()))
    }
}

struct Round<'r> {
    search: &'r Search<'r>,
    shapes: Vec<Blocks>,
    /// Those outside the language and those in it, once they are needed.
    words: [Option<Words>; 2],
}

impl Round<'_> {
    fn words(&mut self, belongs: bool) -> Result<&Words> {
        let known = &mut self.words[usize::from(belongs)];
        if let Some(words) = known {
            return Ok(words);
        }
        let search = self.search;
        let subject = match belongs {
            true => search.subject.clone(),
            false => search.subject.complement(search.subject.alphabet()),
        };
        let least_growing = match search.family {
            Family::Regular => 2,
            Family::ContextFree => 3,
        };
        let may_vanish = search.enclosure.is_some();
        let mut all = Words::default();
        let end = search.reasoner.spent() + STEPS_FOR_A_TASK;
        let steps = STEPS_FOR_A_SHAPE.max(STEPS_FOR_A_TASK / self.shapes.len().max(1));
        for shape in &self.shapes {
            let list = || words(search.reasoner, &subject, shape, may_vanish, least_growing);
            let listed = match search.reasoner.spent() < end {
                true => search.reasoner.within(steps, list)?,
                false => None,
            };
            let found = listed.unwrap_or_else(|| guesses(shape, least_growing));
            all.plain.extend(found.plain);
            all.factorial.extend(found.factorial);
        }
        all.sort();
        Ok(known.insert(all))
    }

    fn by(&mut self, tactic: Tactic) -> Result<Option<Disproof>> {
        let search = self.search;
        let lemma = match search.family {
            Family::Regular => Lemma::Regular,
            Family::ContextFree => Lemma::ContextFree,
        };
        match tactic {
            Tactic::Pump | Tactic::PumpDirectly | Tactic::PumpWithin => {
                search.pump_any(&[], lemma, &self.words(true)?.plain, tactic)
            }
            Tactic::Factorial => {
                let times: Vec<Times> = factorial_times().collect();
                search.first(&self.words(true)?.factorial, |word| {
                    search.pump(&[], lemma, word, &times, Tactic::PumpDirectly)
                })
            }
            Tactic::Complement => {
                let words = &self.words(false)?.plain;
                search.pump_any(&[Step::Complement], lemma, words, Tactic::Pump)
            }
            Tactic::Nerode => match self.by_nerode(true)? {
                None => self.by_nerode(false),
                found => Ok(found),
            },
            Tactic::Ogden => self.by_ogden(),
            Tactic::Unary => self.by_one_exponent(),
        }
    }

    fn by_nerode(&mut self, belongs: bool) -> Result<Option<Disproof>> {
        let search = self.search;
        let checker = Checker {
            reasoner: search.reasoner,
            subject: search.subject,
        };
        let words = &self.words(belongs)?.plain;
        let found = search.first(words, |word| nerode::from_word(checker, word, belongs))?;
        Ok(found.map(|nerode| Disproof {
            family: Family::Regular,
            steps: Vec::new(),
            argument: Argument::Nerode(nerode),
        }))
    }

    fn by_ogden(&mut self) -> Result<Option<Disproof>> {
        let search = self.search;
        let words = self.words(true)?;
        for words in [&words.factorial, &words.plain] {
            let found = search.first(words, |word| {
                let linear = word
                    .growing()
                    .into_iter()
                    .filter(|&at| word[at].count.is_linear());
                for marked in linear {
                    let lemma = Lemma::Ogden(marked);
                    let mut times = likely_times(lemma, word);
                    times.extend(factorial_times());
                    if let Some(proof) = search.pump(&[], lemma, word, &times, Tactic::Pump)? {
                        return Ok(Some(proof));
                    }
                }
                Ok(None)
            })?;
            if found.is_some() {
                return Ok(found);
            }
        }
        Ok(None)
    }

    /// For the likes of the composite numbers, which only the complement shows up.
    fn by_one_exponent(&mut self) -> Result<Option<Disproof>> {
        let search = self.search;
        let is_unary = search.subject.alphabet().len() == 1;
        let mut words = self.words(false)?.plain.clone();
        words.retain(|word| word.growing().len() == 1);
        search.first(&words, |word| {
            let steps = [Step::Within(word.clone()), Step::Unary, Step::Complement];
            let steps = &steps[usize::from(is_unary)..];
            let times = likely_times(Lemma::Regular, word);
            search.pump(steps, Lemma::Regular, word, &times, Tactic::Pump)
        })
    }
}
