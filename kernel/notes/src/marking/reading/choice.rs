//! Which of the things in a notebook is the answer to an exercise.
//!
//! In order: the last `answer(Name, X)`; a value with the exercise's name; the last fitting value
//! in its answer cell; the last one anywhere below its question.

use std::collections::{BTreeMap, BTreeSet};

use deltahat_library::exercises::Exercise;

use super::{Attempt, HandedIn, Writing};

/// Each costs a check.
const MOST_ALTERNATIVES: usize = 4;
/// The name that notebooks of earlier releases suggest for every answer.
const STOCK_NAME: &str = "X";

/// Where in a notebook something stands.
#[derive(Clone, Default)]
pub struct Place {
    /// The exercise whose question or answer cell came last.
    pub section: Option<String>,
    pub is_answer_cell: bool,
}

impl Place {
    fn is_in(&self, exercise: &str) -> bool {
        self.section.as_deref() == Some(exercise)
    }

    fn answers(&self, exercise: &str) -> bool {
        self.is_answer_cell && self.is_in(exercise)
    }
}

/// A value that the student defined or wrote, or failed to.
pub struct Candidate {
    pub attempt: Attempt,
    pub name: Option<String>,
    pub place: Place,
}

/// A call to `answer`.
pub struct Claim {
    pub exercise: String,
    pub attempt: Attempt,
    /// The index of the candidate that it hands in.
    pub origin: Option<usize>,
    pub place: Place,
}

#[derive(Default)]
pub struct Findings {
    pub candidates: Vec<Candidate>,
    /// The candidates whose names an exercise then took.
    pub withdrawn: BTreeSet<usize>,
    pub claims: Vec<Claim>,
    /// The values that end up with the name of an exercise.
    pub namesakes: BTreeMap<String, Attempt>,
    /// The exercises that have an answer cell.
    pub answer_cells: BTreeSet<String>,
    /// The student's own cells, by the hand-marked exercise that they stand under.
    pub written: BTreeMap<Option<String>, Vec<Writing>>,
}

impl Findings {
    pub fn choose(
        &self,
        name: &str,
        exercise: &Exercise,
        report: &mut dyn FnMut(String),
    ) -> HandedIn {
        let mut handed_in = HandedIn::default();
        if exercise.is_marked_by_hand() {
            let own = self.written.get(&Some(name.to_owned()));
            let written = own.or(self.written.get(&None));
            handed_in.written = written.cloned().unwrap_or_default();
            return handed_in;
        }
        let free = self.free(name, exercise);
        let own = self.own(name, &free);
        let mut claim = self.last_claim(name);
        if let Some(last) = claim
            && let Some(other) = self.stale_from(last)
        {
            let label = &last.attempt.label;
            let doubt = format!("`answer({name}, …)` hands in {label}, the answer to `{other}`");
            report(doubt.clone());
            handed_in.doubt = Some(doubt);
            if own.is_some() || last.origin.is_some_and(|at| self.has_stock_name(at)) {
                claim = None;
            }
        }
        // The call may stand above the definition that it was meant for.
        let claim = claim.filter(|claim| claim.attempt.value.is_ok() || own.is_none());
        let mut chosen = claim.and_then(|claim| claim.origin);
        handed_in.answer = claim.map(|claim| claim.attempt.clone());
        if handed_in.answer.is_none() {
            handed_in.answer = self.namesakes.get(name).cloned();
        }
        if handed_in.answer.is_none()
            && let Some(own) = own
        {
            chosen = Some(own);
            let candidate = &self.candidates[own];
            handed_in.answer = Some(candidate.attempt.clone());
            if !candidate.place.is_answer_cell {
                let label = &candidate.attempt.label;
                report(format!(
                    "{label} is taken as the answer to `{name}`, since it follows that"
                ));
            }
        }
        // A call says what the student meant, unless they went on to change their mind.
        let is_open = |index: &usize| match claim {
            Some(_) => Some(*index) > chosen && self.candidates[*index].place.answers(name),
            None if handed_in.answer.is_none() => true,
            None => Some(*index) != chosen && self.candidates[*index].place.is_in(name),
        };
        let others = free.iter().copied().rev().filter(is_open);
        let others = others.map(|index| &self.candidates[index].attempt);
        let sound = others.filter(|attempt| attempt.value.is_ok() && attempt.maker.is_none());
        let alternatives = sound.take(MOST_ALTERNATIVES).cloned().collect();
        HandedIn {
            alternatives,
            ..handed_in
        }
    }

    /// The candidates that could answer `exercise`, and that no call gives to another.
    fn free(&self, name: &str, exercise: &Exercise) -> Vec<usize> {
        let mut taken = self.withdrawn.clone();
        for claim in &self.claims {
            let is_other = claim.exercise != name && !self.is_slip(claim);
            if is_other && self.stale_from(claim).is_none() {
                taken.extend(claim.origin);
            }
        }
        let is_free = |index: &usize| {
            let candidate = &self.candidates[*index];
            let is_for_other = |own: &String| own != name && self.namesakes.contains_key(own);
            let is_elsewhere = candidate.place.is_answer_cell && !candidate.place.is_in(name);
            let fits = match &candidate.attempt.value {
                Ok(value) => exercise.may_be_answered_by(value),
                Err(_) => true,
            };
            fits && !taken.contains(index)
                && !candidate.name.as_ref().is_some_and(is_for_other)
                && (!is_elsewhere || candidate.name.is_some())
        };
        (0..self.candidates.len()).filter(is_free).collect()
    }

    /// The last of `free` in the answer cell of `exercise`, or else below its question. A bare
    /// calculation, such as `minimize(M)`, is only an experiment if there is anything else.
    fn own(&self, exercise: &str, free: &[usize]) -> Option<usize> {
        let rank = |index: &usize| {
            let candidate = &self.candidates[*index];
            let is_experiment = candidate.name.is_none() && candidate.attempt.maker.is_some();
            (candidate.place.is_answer_cell, !is_experiment, *index)
        };
        let is_own = |index: &usize| self.candidates[*index].place.is_in(exercise);
        free.iter().copied().filter(is_own).max_by_key(rank)
    }

    fn has_stock_name(&self, candidate: usize) -> bool {
        self.candidates[candidate].name.as_deref() == Some(STOCK_NAME)
    }

    fn last_claim(&self, exercise: &str) -> Option<&Claim> {
        let mut claims = self.claims.iter();
        claims.rfind(|claim| claim.exercise == exercise && !self.is_slip(claim))
    }

    /// Whether `claim` was copied into another exercise's answer cell, and its name left unchanged.
    fn is_slip(&self, claim: &Claim) -> bool {
        let here = claim.place.section.as_ref();
        let Some(here) = here.filter(|here| claim.place.is_answer_cell && **here != claim.exercise)
        else {
            return false;
        };
        let mut places = self.candidates.iter().map(|candidate| &candidate.place);
        places.any(|place| place.answers(&claim.exercise))
            && self.claims.iter().all(|other| other.exercise != *here)
    }

    /// The other exercise whose answer `claim` hands in again, as a leftover `X` would.
    fn stale_from(&self, claim: &Claim) -> Option<&str> {
        let origin = claim.origin?;
        let place = &self.candidates[origin].place;
        let other = place.section.as_deref()?;
        if other == claim.exercise || !claim.place.is_in(&claim.exercise) {
            return None;
        }
        let is_from_there = |at: &usize| self.candidates[*at].place.is_in(other);
        let theirs = self.last_claim(other).and_then(|theirs| theirs.origin);
        let is_its_answer = match theirs.filter(is_from_there) {
            Some(theirs) => theirs == origin,
            None => place.is_answer_cell || self.has_stock_name(origin),
        };
        is_its_answer.then_some(other)
    }
}
