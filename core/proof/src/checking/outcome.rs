//! What a comparison found, and how.

use deltahat_core::language::{self, Tally};
use deltahat_core::{Answer, Bound, Verdict, Word};

use crate::probing::Trials;

/// What gave an inclusion its verdict.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Method {
    /// Both languages are regular, and their automata were searched together.
    Automata,
    /// The first is context-free and the second regular, so a grammar for their difference was
    /// built.
    Product,
    /// One of them is made by repeating these blocks, and the possible counts were compared.
    Counting(Vec<Word>),
    /// The second grammar can follow every rule of the first.
    Imitation,
    /// They are the same but for names.
    Sameness,
    /// The first language listed its words, and each was put to the second.
    Listing,
    /// The first language could not list its words, so every word over its alphabet was tried.
    Trying,
    /// A counterexample turned up among longer words, so it need not be the first.
    Probing,
}

/// Whether every word of one language is in another.
#[derive(Clone, Debug)]
pub struct Inclusion {
    /// A no is always exact. A bound on length says that every word up to it was examined.
    pub verdict: Verdict,
    /// How it was reached.
    pub method: Method,
    /// The least word that might be a counterexample, but whose membership is unknown.
    pub undecided: Option<Word>,
    /// The words that were examined in turn, by length.
    pub tallies: Vec<Tally>,
    /// The longer words that were tried after those.
    pub trials: Option<Trials>,
}

impl From<language::Inclusion> for Inclusion {
    fn from(found: language::Inclusion) -> Self {
        let method = match found.method {
            language::Method::Automata => Method::Automata,
            language::Method::Product => Method::Product,
            language::Method::Listing => Method::Listing,
            _ => Method::Trying,
        };
        Self {
            verdict: found.verdict,
            method,
            undecided: found.undecided,
            tallies: found.tallies,
            trials: None,
        }
    }
}

impl Inclusion {
    /// The result of a method that covers all words at once.
    pub(super) fn proved(counterexample: Option<Word>, method: Method) -> Self {
        Self {
            verdict: Verdict::unless(counterexample),
            method,
            undecided: None,
            tallies: Vec::new(),
            trials: None,
        }
    }

    /// A word proved to be in the first language and not in the second.
    pub fn counterexample(&self) -> Option<&Word> {
        self.verdict
            .witness()
            .filter(|_| self.verdict.answer() == Answer::No)
    }

    /// Whether it is certain that no counterexample comes before the one given.
    pub fn has_first_counterexample(&self) -> bool {
        self.undecided.is_none() && self.method != Method::Probing
    }
}

/// Two languages, each examined for inclusion in the other.
#[derive(Clone, Debug)]
pub struct Comparison {
    /// Whether the left one is included in the right.
    pub left_in_right: Inclusion,
    /// Whether the right one is included in the left.
    pub right_in_left: Inclusion,
}

impl Comparison {
    /// Whether the languages are equal. The witness of a no is the lesser counterexample.
    pub fn verdict(&self) -> Verdict {
        // A no stands for both, or else the weaker: unknown, then the shorter search, then a proof.
        let rank = |verdict: &&Verdict| match (verdict.answer(), verdict.bound()) {
            (Answer::No, _) => (0, 0, verdict.witness().cloned()),
            (Answer::Unknown, _) => (1, 0, verdict.witness().cloned()),
            (_, Some(Bound::Length(length))) => (2, length, None),
            _ => (3, 0, None),
        };
        let left = &self.left_in_right.verdict;
        std::cmp::min_by_key(left, &self.right_in_left.verdict, rank).clone()
    }

    /// The longer words that were tried, for whichever inclusions needed them.
    pub fn trials(&self) -> Option<&Trials> {
        let left = self.left_in_right.trials.as_ref();
        left.or(self.right_in_left.trials.as_ref())
    }
}
