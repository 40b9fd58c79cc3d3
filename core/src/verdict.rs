//! Answers that say how far they can be trusted.

use std::fmt;

use crate::Word;

/// Yes, no or unknown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Answer {
    /// It holds.
    Yes,
    /// It does not hold.
    No,
    /// The search ended without settling it.
    Unknown,
}

/// Where a search stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Bound {
    /// After all words of at most this length.
    Length(usize),
    /// After this many steps of a run.
    Steps(usize),
    /// After this many of something else, named by a plural noun.
    Count(usize, &'static str),
}

impl fmt::Display for Bound {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Bound::Length(length) => write!(f, "length {length}"),
            Bound::Steps(1) => f.write_str("1 step"),
            Bound::Steps(steps) => write!(f, "{steps} steps"),
            Bound::Count(1, unit) => {
                let (noun, rest) = unit.split_at(unit.find(" of ").unwrap_or(unit.len()));
                write!(f, "1 {}{rest}", noun.strip_suffix('s').unwrap_or(noun))
            }
            Bound::Count(count, unit) => write!(f, "{count} {unit}"),
        }
    }
}

/// The answer to a question, which is a proof only if it has no [`Bound`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Verdict {
    answer: Answer,
    bound: Option<Bound>,
    witness: Option<Word>,
}

impl Verdict {
    /// A proved yes or no.
    pub fn exact(holds: bool) -> Self {
        Self {
            answer: if holds { Answer::Yes } else { Answer::No },
            bound: None,
            witness: None,
        }
    }

    /// A proved yes if there is no counterexample, and otherwise a no with that witness.
    pub fn unless(counterexample: Option<Word>) -> Self {
        Self {
            witness: counterexample.clone(),
            ..Self::exact(counterexample.is_none())
        }
    }

    /// A yes that was checked only as far as `bound`.
    pub fn holds_up_to(bound: Bound) -> Self {
        Self {
            answer: Answer::Yes,
            bound: Some(bound),
            witness: None,
        }
    }

    /// No answer within `bound`.
    pub fn unknown(bound: Bound) -> Self {
        Self {
            answer: Answer::Unknown,
            bound: Some(bound),
            witness: None,
        }
    }

    /// Adds the word that shows why.
    #[must_use]
    pub fn with_witness(mut self, witness: Word) -> Self {
        self.witness = Some(witness);
        self
    }

    /// The verdict on the opposite question, with the same bound and witness.
    #[must_use]
    pub fn negated(mut self) -> Self {
        self.answer = match self.answer {
            Answer::Yes => Answer::No,
            Answer::No => Answer::Yes,
            Answer::Unknown => Answer::Unknown,
        };
        self
    }

    /// The answer, proved or not.
    pub fn answer(&self) -> Answer {
        self.answer
    }

    /// The answer, only if it is proved.
    pub fn proved(&self) -> Option<bool> {
        self.bound.is_none().then_some(self.answer == Answer::Yes)
    }

    /// Where the search stopped, if the answer is not proved.
    pub fn bound(&self) -> Option<Bound> {
        self.bound
    }

    /// The shortest word that shows why.
    pub fn witness(&self) -> Option<&Word> {
        self.witness.as_ref()
    }
}
