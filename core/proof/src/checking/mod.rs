//! Whether two languages have the same words, by the strongest method that applies.
//!
//! Each of the two inclusions goes through these stages until one settles it:
//!
//! 1. the very short words, since most wrong answers fail on one;
//! 2. the proofs of [`exact`](crate::exact);
//! 3. every word up to a length that suits the alphabet and the cost of asking;
//! 4. longer words, drawn from both sides by `probing`.
//!
//! Every stage gives up after a number of steps, never of seconds, so a verdict is the same on
//! every computer.

mod metered;
mod outcome;
mod proving;

use deltahat_core::language::listing::default_length;
use deltahat_core::language::{self, Inclusion as Searched};
use deltahat_core::{Alphabet, Answer, Bound, Budget, Class, Result, Verdict, Word};
use metered::Metered;
pub use outcome::{Comparison, Inclusion, Method};
use proving::Prover;

use crate::probing;
pub use crate::probing::Trials;
pub use crate::subject::Subject;

/// The first stage stops at this length.
const FIRST_LENGTH: usize = 5;

/// Each language's inclusion in the other. With `upto`, no word longer than that is considered,
/// unless both languages are regular.
pub fn compare(
    left: &Subject,
    right: &Subject,
    upto: Option<usize>,
    budget: &Budget,
) -> Result<Comparison> {
    let [left_in_right, right_in_left] = if is_plain(left, right, upto) {
        let found = language::compare(
            left.language.as_ref(),
            right.language.as_ref(),
            upto,
            budget,
        )?;
        [found.left_in_right.into(), found.right_in_left.into()]
    } else {
        let mut stages = Stages::new([left, right], budget)?;
        let early = [stages.early(0)?, stages.early(1)?];
        let mut found = match early {
            [Some(one), Some(other)] => [one, other],
            [Some(one), None] => [one, stages.search(1)?],
            [None, Some(other)] => [stages.search(0)?, other],
            [None, None] => stages.search_both()?,
        };
        stages.probe(&mut found)?;
        found
    };
    Ok(Comparison {
        left_in_right,
        right_in_left,
    })
}

/// Whether every word of `left` is in `right`, found as in [`compare`].
pub fn inclusion(
    left: &Subject,
    right: &Subject,
    upto: Option<usize>,
    budget: &Budget,
) -> Result<Inclusion> {
    if is_plain(left, right, upto) {
        let found = language::inclusion(
            left.language.as_ref(),
            right.language.as_ref(),
            upto,
            budget,
        );
        return Ok(found?.into());
    }
    let mut stages = Stages::new([left, right], budget)?;
    let mut found = [match stages.early(0)? {
        Some(found) => found,
        None => stages.search(0)?,
    }];
    stages.probe(&mut found)?;
    let [found] = found;
    Ok(found)
}

/// At most `most` words of `subject`, short and long, in order. They are the same every time.
pub fn sample_words(subject: &Subject, most: usize, budget: &Budget) -> Result<Vec<Word>> {
    let metered = Metered::new(subject, budget)?;
    metered.list_for_examples(default_length(subject.language.alphabet()), budget)?;
    probing::members(subject, &metered.examples(), most, budget)
}

/// Whether automata decide it, or the words up to a length are all that is asked about.
fn is_plain(left: &Subject, right: &Subject, upto: Option<usize>) -> bool {
    let is_regular = |side: &Subject| side.language.class() == Class::Regular;
    upto.is_some() || is_regular(left) && is_regular(right)
}

/// What the stages share. Inclusion number i is that of subject number i in the other.
struct Stages<'a> {
    subjects: [&'a Subject; 2],
    metered: [Metered<'a>; 2],
    alphabet: Alphabet,
    prover: Prover<'a>,
    budget: &'a Budget,
}

impl<'a> Stages<'a> {
    fn new(subjects: [&'a Subject; 2], budget: &'a Budget) -> Result<Self> {
        let [left, right] = subjects;
        let alphabet = left.language.alphabet().union(right.language.alphabet());
        Ok(Self {
            subjects,
            metered: [Metered::new(left, budget)?, Metered::new(right, budget)?],
            prover: Prover::new(subjects, alphabet.clone()),
            alphabet,
            budget,
        })
    }

    /// A very short counterexample, or a proof either way.
    fn early(&mut self, side: usize) -> Result<Option<Inclusion>> {
        let length = default_length(&self.alphabet).min(FIRST_LENGTH);
        let short = self.include(side, Some(length))?;
        if short.verdict.proved().is_some() {
            return Ok(Some(short.into()));
        }
        self.prover.settle(side, self.budget)
    }

    fn include(&self, side: usize, upto: Option<usize>) -> Result<Searched> {
        let metered = &self.metered;
        language::inclusion(&metered[side], &metered[1 - side], upto, self.budget)
    }

    fn search(&self, side: usize) -> Result<Inclusion> {
        Ok(self.as_far_as_settled(self.include(side, None)?))
    }

    /// As two searches, which share their lists of words.
    fn search_both(&self) -> Result<[Inclusion; 2]> {
        let found = language::compare(&self.metered[0], &self.metered[1], None, self.budget)?;
        Ok([found.left_in_right, found.right_in_left].map(|one| self.as_far_as_settled(one)))
    }

    /// A word that was only too costly to ask about ends the search, and casts no doubt on it.
    fn as_far_as_settled(&self, searched: Searched) -> Inclusion {
        let mut found = Inclusion::from(searched);
        if found.verdict.answer() == Answer::Unknown
            && let Some(length) = found.undecided.as_ref().map(|word| word.len())
            && self.metered.iter().any(|side| side.gave_up_at(length))
        {
            found.verdict = Verdict::holds_up_to(Bound::Length(length - 1));
            found.undecided = None;
            found.tallies.truncate(length);
        }
        found
    }

    /// Tries longer words on the inclusions that are still open, unless one is refuted already.
    fn probe(&self, found: &mut [Inclusion]) -> Result<()> {
        let is_open = |one: &Inclusion| one.verdict.proved().is_none();
        let open = [0, 1].map(|side| found.get(side).is_some_and(is_open));
        if open == [false; 2] || found.iter().any(|one| one.counterexample().is_some()) {
            return Ok(());
        }
        let searched = |one: &Inclusion| match one.verdict.bound() {
            Some(Bound::Length(length)) => length + 1,
            _ => one.undecided.as_ref().map_or(usize::MAX, |word| word.len()),
        };
        let task = probing::Task {
            subjects: self.subjects,
            alphabet: &self.alphabet,
            open,
            shortest_new: found.iter().map(searched).min().unwrap_or(0),
            examples: self.metered.iter().flat_map(Metered::examples).collect(),
        };
        let (trials, difference) = probing::probe(&task, self.budget)?;
        for one in found.iter_mut().filter(|one| is_open(one)) {
            one.trials = Some(trials.clone());
        }
        if let Some((side, word)) = difference {
            found[side].verdict = Verdict::unless(Some(word));
            found[side].method = Method::Probing;
        }
        Ok(())
    }
}
